import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Page } from '@playwright/test';
import { result } from './canvas.ts';
import { downloaded } from './download.ts';
import { expectColours } from './figure.ts';
import { chooseFromMenu, expect, figureNamed, nodeNamed, openNodes, paste, test, titleField } from './page.ts';

type Files = Record<string, string | Buffer>;

const fromDisk = (...paths: string[]): Files =>
  Object.fromEntries(paths.map((path) => [basename(path), readFileSync(path)]));
const fixtures = (...names: string[]) => fromDisk(...names.map((name) => `engine/io/formats/fixtures/${name}.h5`));

async function drop(page: Page, files: Files) {
  const encoded = Object.entries(files).map(([name, contents]) => [name, Buffer.from(contents).toString('base64')]);
  const dataTransfer = await page.evaluateHandle((entries) => {
    const transfer = new DataTransfer();
    for (const [name, base64] of entries)
      transfer.items.add(new File([Uint8Array.from(atob(base64), (char) => char.charCodeAt(0))], name));
    return transfer;
  }, encoded);
  await page.dispatchEvent('body', 'dragenter', { dataTransfer });
  await expect(page.getByText('Drop to open')).toBeVisible();
  await page.dispatchEvent('body', 'drop', { dataTransfer });
}

const SCRIPT = `import underworld as uw
mesh = uw.mesh.FeMesh_Cartesian(elementRes=(8, 4))
heat = mesh.add_variable(1)
heat.load("output/temperature.h5")
`;

test('a checkpoint is drawn, exported, saved and opened again', async ({ page }) => {
  await page.goto('');
  await expect(nodeNamed(page, 'conductivity')).toBeVisible();
  const temperature = figureNamed(page, 'temperature_figure');
  const expectTemperature = () =>
    expectColours(temperature, [-2, 2], (x, y) => x + 2 * y, [
      [0.3, -0.8],
      [1.8, -0.2],
      [1.8, -1.3],
    ]);

  await test.step('dropped on the first example, it becomes a model of its own', async () => {
    await drop(page, fixtures('temperature', 'mesh'));
    await expectTemperature();
    for (const name of ['mesh', 'temperature_data', 'temperature_figure'])
      await expect(nodeNamed(page, name)).toBeInViewport({ ratio: 0.99 });
  });

  await test.step('a file that fits nothing says so', async () => {
    await drop(page, fixtures('material'));
    await expect(page.getByRole('alert')).toContainText('128 particles, and no swarm has that many');
  });

  await test.step('export', async () => {
    await page.keyboard.press('ControlOrMeta+K');
    await page.getByRole('dialog').getByRole('combobox').fill('paraview');
    await page.getByRole('option', { name: 'Export data…' }).click();
    await page.getByRole('radio', { name: 'CSV' }).check();
    const { name, contents } = await downloaded(page, 'Export');
    expect(name).toBe('temperature.csv');
    expect(String(contents).split('\n').slice(0, 3)).toEqual(['x,y,temperature', '0,-1,-2', '0.25,-1.0625,-1.875']);
  });

  await test.step('save and open', async () => {
    const { name, contents } = await downloaded(page, () => page.keyboard.press('ControlOrMeta+S'));
    await drop(page, { 'later.json': '{ "format": "lithograph", "version": 99 }' });
    await expect(page.getByRole('alert').filter({ hasText: 'saved by a newer Lithograph' })).toBeVisible();
    await expect(temperature).toBeVisible();

    const buffer = Buffer.from(`\uFEFF${String(contents).replace('Checkpoint', 'Opened again')}`, 'utf16le');
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), chooseFromMenu(page, 'File', 'Open…')]);
    await chooser.setFiles({ name, buffer, mimeType: 'application/json' });
    await expect(titleField(page)).toHaveValue('Opened again');
    await expectTemperature();
  });
});

const CONVECTION = '../shared/data/tempfield_inp_64_Ra1e4.h5';

test('a variable alone shows its convection cell', async ({ page }) => {
  test.skip(!existsSync(CONVECTION), `${CONVECTION} is absent`);
  await openNodes(page, {});
  await drop(page, fromDisk(CONVECTION));
  await expect(page.getByRole('status').getByText('64 × 64 Q1 elements fit')).toBeVisible();
  // A hot bottom, a cold top and a mixed core.
  await expectColours(figureNamed(page, 'tempfield_inp_64_Ra1e4_figure'), [0, 1], (_, y) => 1 - y, [[0.5, 0.5]]);
});

test('a file in LZF is read, though the plug-in for it is linked as the page runs', async ({ page }) => {
  await openNodes(page, {});
  await drop(page, fixtures('bare-lzf'));
  await expectColours(figureNamed(page, 'bare_lzf_figure'), [0, 12], (_, y) => 12 * y, [[0.25, 0.7]]);
});

test('a table is previewed, and becomes what is chosen', async ({ page }) => {
  await openNodes(page, {});
  await drop(page, { 'relief.csv': 'Survey 7\nHeight;Y;X\n0;0;0\n1,5;0;1\n0,5;1;0\n2;1;1\n' });
  const dialog = page.getByRole('dialog', { name: 'relief.csv' });
  await expect(dialog).toContainText('4 rows · UTF-8 · separated by semicolons · decimal commas · header on line 2');
  await expect(dialog.getByRole('radio', { name: 'Grid' })).toBeChecked();

  await dialog.getByRole('radio', { name: 'Profile' }).check();
  await dialog.getByRole('button', { name: 'Add' }).click();
  await expect(dialog.getByRole('alert')).toContainText('two rows where x is 0');

  await dialog.getByRole('radio', { name: 'Grid' }).check();
  await dialog.getByRole('button', { name: 'Add' }).click();
  await expectColours(figureNamed(page, 'relief_figure'), [0, 2], (x, y) => 1.5 * x + 0.5 * y, [
    [0.2, 0.8],
    [0.9, 0.3],
  ]);

  await test.step('a matrix is spread over the mesh', async () => {
    await drop(page, { 'heights.txt': '0 1\n2 3\n' });
    await page.getByRole('radio', { name: 'Matrix' }).check();
    await page.getByLabel('Coordinates').selectOption('bottom first');
    await page.getByRole('button', { name: 'Add', exact: true }).click();
    await expectColours(figureNamed(page, 'heights_figure'), [0, 3], (x, y) => x + 2 * y, [[0.2, 0.8]]);
  });
});

test('a pasted script reports a missing file, and takes it when it is dropped', async ({ page }) => {
  await openNodes(page, {});
  await paste(page, SCRIPT);
  const report = page.getByRole('tabpanel', { name: 'Import' });
  await expect(report.getByRole('row')).toContainText([/temperature\.h5.*line 4 heat\.load/]);
  await expect(nodeNamed(page, 'heat')).toBeVisible();

  await drop(page, fixtures('temperature'));
  await expect(report.getByRole('row')).toHaveText([/temperature\.h5 beside the script is read in its place/]);
  await expect(figureNamed(page, 'heat_figure')).toBeVisible();
});

const PROFILE = {
  'profile.py':
    'import underworld as uw, numpy as np\nanswer = 2*np.loadtxt("k.csv", delimiter=",")[1, 1]\ngain = 3.\nf = uw.function.misc.constant(answer*gain)',
};

test('a missing table can be dropped after a reload, and files that are not used are named', async ({ page }) => {
  await openNodes(page, {});
  await drop(page, { ...PROFILE, 'wells.csv': 'x,y\n1,2\n3,4\n' });
  await expect(page.getByText(/Not used, because .*profile\.py.*: wells\.csv\./)).toBeVisible();
  await page.getByRole('button', { name: 'Add it' }).click();
  await page.getByRole('dialog', { name: 'wells.csv' }).getByRole('button', { name: 'Cancel' }).click();

  await page.reload();
  await expect(nodeNamed(page, 'f')).toBeVisible();
  await drop(page, { 'k.csv': '1,2\n3,4\n' });
  await expect(result(page, 'f')).toHaveText('=24');

  await test.step('after an edit, it asks first', async () => {
    await drop(page, PROFILE);
    await expect(page.getByRole('tabpanel', { name: 'Import' })).toContainText('k.csv');
    await titleField(page).fill('Edited');
    await drop(page, { 'k.csv': '1,2\n3,5\n' });
    await page.getByRole('button', { name: 'Read it again' }).click();
    await expect(result(page, 'f')).toHaveText('=30');
  });
});

test('the export follows a model that opens under it, and an archive of a script drops back', async ({ page }) => {
  await openNodes(page, { mesh: { type: 'mesh' } });
  await chooseFromMenu(page, 'File', 'Export data…');
  await expect(page.getByRole('dialog')).toContainText('only the points are written');
  await drop(page, fromDisk('public/examples/rift.json', 'public/examples/ripple.json'));
  await expect(page.getByText('Not used, because one model opens at a time: ripple.json.')).toBeVisible();
  await page.getByRole('checkbox', { name: /^T / }).check();
  await page.getByRole('radio', { name: 'CSV' }).check();
  const { contents } = await downloaded(page, 'Export');
  expect(String(contents).split('\n', 1)[0]).toMatch(/^x \(km\),y \(km\),.*T \(°C\)/);

  await chooseFromMenu(page, 'File', 'New model');
  const rows = Array.from({ length: 300 }, (_, i) => `${i},${i * i}`);
  await drop(page, { 'squares.csv': rows.join('\n') });
  await page.getByRole('button', { name: 'Add', exact: true }).click();
  const archive = await downloaded(page, () => chooseFromMenu(page, 'File', 'Export Python script'));
  await chooseFromMenu(page, 'File', 'New model');
  await drop(page, { [archive.name]: archive.contents });
  await expect(page.getByText('Read all of model.py')).toBeVisible();
  await expect(nodeNamed(page, 'squares')).toBeVisible();
});

test('a folder gives its script the packages and data in it', async ({ page }) => {
  const folder = test.info().outputPath('project');
  const model = (power: number) =>
    `import underworld as uw, numpy as np\nfrom rocks import gain\nanswer = gain*np.loadtxt("../data/k.txt")[1]**${power}`;
  function write(files: Files) {
    for (const [path, text] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), text);
    }
  }
  write({
    'run/first.py': model(1),
    'run/rocks/__init__.py': 'from .crust import gain',
    'run/rocks/crust.py': 'gain = 10.',
    'run/.ipynb_checkpoints/stale.py': model(3),
    'data/k.txt': '1\n2\n',
  });
  await openNodes(page, {});
  const devtools = await page.context().newCDPSession(page);
  const data = { items: [], files: [folder], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const)
    await devtools.send('Input.dispatchDragEvent', { type, x: 600, y: 400, data });
  await expect(result(page, 'answer')).toHaveText('=20');

  await test.step('of several scripts, one is chosen', async () => {
    write({ 'run/second.py': model(2) });
    const choosing = page.waitForEvent('filechooser');
    await chooseFromMenu(page, 'File', 'Open folder');
    await (await choosing).setFiles(folder);
    const scripts = page.getByRole('dialog').getByRole('listitem');
    await expect(scripts).toHaveText([/^first\.py/, /^second\.py/]);
    await scripts.last().getByRole('button').click();
    await expect(result(page, 'answer')).toHaveText('=40');
  });
});

test('the command line serves the editor with its model open', async ({ page }) => {
  const script = test.info().outputPath('served.py');
  writeFileSync(script, SCRIPT);
  const server = spawn(process.execPath, ['lib/cli.js', script, '--port', '0']);
  try {
    const [url] = await once(createInterface(server.stdout), 'line');
    await page.goto(url);
    await expect(nodeNamed(page, 'heat')).toBeVisible();
    await expect(page.getByRole('tabpanel', { name: 'Import' })).toContainText('temperature.h5');
  } finally {
    server.kill();
  }
});
