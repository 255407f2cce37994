import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { strFromU8, unzipSync } from 'fflate';
import { wire } from '../engine/base/model/build.ts';
import { storeData } from '../engine/base/model/data.ts';
import { downloaded } from './download.ts';
import {
  chooseFromMenu,
  chooseFromPalette,
  expect,
  inspector,
  inspectorField,
  nodeNamed,
  openNodes,
  test,
} from './page.ts';

const MODEL = {
  mesh: { type: 'mesh', inputs: { resolution: '(4, 4)' } },
  gain: { type: 'constant', inputs: { value: 8 }, note: '<img src=x onerror=alert(1)>' },
  eta_0: { type: 'formula', settings: { text: '5 + gain*exp(5*y)' }, inputs: { gain: wire('gain') } },
  picture: { type: 'surface', inputs: { value: wire('eta_0') } },
};

test('the script follows the model, and is copied and saved', async ({ page, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await openNodes(page, MODEL);
  await page.getByRole('tab', { name: 'Python' }).click();
  const pane = page.getByRole('tabpanel');
  const script = pane.getByRole('textbox', { name: 'Python script' });
  const marked = pane.locator('.python-marked');

  await test.step('it is live, and marks the selected node', async () => {
    await (await inspectorField(page, 'gain', 'value')).fill('1e21');
    await page.keyboard.press('Enter');
    await expect(marked).toHaveText(['# <img src=x onerror=alert(1)>', 'gain = 1e21']);
    await chooseFromPalette(page, 'picture');
    await expect(marked.last()).toHaveText('picture.show()');
    await expect(marked.last()).toBeInViewport();
  });

  await test.step('it is highlighted, and cannot be typed in', async () => {
    const colour = (selector) =>
      pane
        .locator(selector)
        .first()
        .evaluate((element) => getComputedStyle(element).color);
    expect(await colour('.python-string')).not.toBe(await colour('.cm-content'));
    await marked.last().click();
    await page.keyboard.type('xyz');
    await expect(script).not.toContainText('xyz');
    await expect(nodeNamed(page, 'picture')).toHaveCount(1);
  });

  await test.step('axe finds nothing serious in either theme', async () => {
    await page.evaluate(await readFile(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8'));
    for (const colorScheme of ['dark', 'light'] as const) {
      await page.emulateMedia({ colorScheme });
      await expect(page.locator('html')).toHaveAttribute('data-theme', colorScheme);
      const { violations } = await page.evaluate(() => (window as any).axe.run('.python-pane'));
      expect(violations.filter(({ impact }) => /serious|critical/.test(impact)).map(({ id }) => id)).toEqual([]);
    }
  });

  await test.step('it is saved with its figures, or without', async () => {
    const saved = await downloaded(page, () => pane.getByRole('button', { name: 'Save .py' }).click());
    expect(saved.name).toBe('Test_model.py');
    expect(saved.contents.toString()).toContain('picture.show()');
    await pane.getByLabel('Include figures').uncheck();
    await expect(script).not.toContainText('vis.');
    const notebook = await downloaded(page, () => chooseFromMenu(page, 'File', 'Export Jupyter notebook'));
    expect(notebook.name).toBe('Test_model.ipynb');
    const lines = JSON.parse(notebook.contents.toString()).cells.flatMap(({ source }) => source);
    expect(lines.findLast((line) => /^[^#\s]/.test(line))).toMatch(/^eta_0 = /);
  });

  await test.step('it is copied', async () => {
    await pane.getByRole('button', { name: 'Copy' }).click();
    await expect(page.getByText('Copied the script.')).toBeVisible();
    expect(await page.evaluate(() => navigator.clipboard.readText())).toContain(
      'eta_0 = 5.0 + gain * fn.math.exp(5.0 * y)\n',
    );
  });
});

test('a script that loads arrays is saved with them, and says what it leaves out', async ({ page, context }) => {
  const data = {};
  const table = storeData(data, { source: 'T.h5', columns: 1, values: new Float64Array(31 * 31) });
  const nodes = {
    mesh: { type: 'mesh', inputs: { resolution: '(30, 30)' } },
    rows: { type: 'data', settings: { table } },
    T: { type: 'meshVariable', inputs: { value: wire('rows') } },
    broken: { type: 'formula', settings: { text: '1 +' } },
  };
  await openNodes(page, nodes, { data });
  const archive = unzipSync(
    (await downloaded(page, () => chooseFromMenu(page, 'File', 'Export Python script'))).contents,
  );
  expect(Object.keys(archive)).toEqual(['model.py', 'rows.npy']);
  expect(strFromU8(archive['model.py'])).toContain('np.load("rows.npy")');
  await page.getByRole('button', { name: 'Show why' }).click();
  await expect(page.locator('.python-marked')).toContainText('broken is left out: a value is missing');

  await test.step('a copy holds the arrays itself', async () => {
    await context.grantPermissions(['clipboard-read', 'clipboard-write']);
    await page.getByRole('tabpanel').getByRole('button', { name: 'Copy' }).click();
    await expect(page.getByText('Copied the script.')).toBeVisible();
    expect(await page.evaluate(() => navigator.clipboard.readText())).toContain('rows = np.array([');
  });
});

test('a formula is typeset, expanded into nodes and collapsed again', async ({ page }) => {
  await openNodes(page, MODEL);
  await chooseFromPalette(page, 'eta_0');
  const typeset = inspector(page).getByRole('group', { name: 'Typeset formula' }).locator('.katex-html');
  await expect(typeset).toContainText(/η0.*=5\+gain/);

  await chooseFromMenu(page, 'Node', 'Expand formula into nodes');
  await expect(nodeNamed(page, 'exp')).toBeVisible();
  await chooseFromMenu(page, 'Node', 'Collapse into a formula');
  await expect(nodeNamed(page, 'exp')).toHaveCount(0);
  await expect(inspector(page).getByLabel('Formula', { exact: true })).toHaveValue('5 + gain*exp(5*y)');

  await page.keyboard.press('ControlOrMeta+Z');
  await expect(nodeNamed(page, 'exp')).toBeVisible();

  await test.step('a mistake in a formula is mended in its text', async () => {
    await page.keyboard.press('ControlOrMeta+Z');
    await chooseFromPalette(page, 'eta_0');
    const text = inspector(page).getByLabel('Formula', { exact: true });
    await text.fill('gain*(y > 0.5)');
    await inspector(page).getByRole('button', { name: 'Make the bool a double' }).click();
    await expect(text).toHaveValue('gain*double(y > 0.5)');
  });
});

test('the script is shown and saved for Underworld 3 once that is chosen', async ({ page }) => {
  await openNodes(page, MODEL);
  await page.getByRole('tab', { name: 'Python' }).click();
  const pane = page.getByRole('tabpanel');
  await pane.getByLabel('Version of Underworld').selectOption('Underworld 3');
  await expect(pane.getByRole('list', { name: 'Cautions' })).toContainText('The script draws no figures.');
  const { contents } = await downloaded(page, 'Save .py');
  expect(String(contents)).toContain('import underworld3 as uw');
});
