import { boxOf, canvas, field, nodes, wireInto } from './canvas.ts';
import { expect, figureNamed, inspector, nodeNamed, openNodes, paste, test } from './page.ts';

const FIELDS = ['temperature', 'density', 'viscosity', 'strength'];

/** Fields of some numbers each, every one made from the last. */
const scriptOf = (fields: string[], letters: string) => `import underworld as uw
import underworld.visualisation as vis
from underworld import function as fn
resolutionAcross = 8
mesh = uw.mesh.FeMesh_Cartesian(elementRes=(resolutionAcross, 8))
${fields
  .map((name, i) => {
    const numbers = [...letters].map((letter) => name + letter);
    return `${numbers.map((number, k) => `${number} = ${k + 1}.5`).join('\n')}
${name} = ${fields[i - 1] ?? 'fn.input()[1]'}*(${numbers.join(' + ')})
${name}Figure = vis.Figure()
${name}Figure.append(vis.objects.Surface(mesh, ${name}))`;
  })
  .join('\n')}
strengthFigure.save("strength.png")
`;

/** The size of an element's text in pixels of the screen. */
const textSize = (locator) =>
  locator.evaluate(
    (element) =>
      (parseFloat(getComputedStyle(element).fontSize) * element.getBoundingClientRect().width) / element.offsetWidth,
  );

test('a script opens whole and legible, in sections, and is a double-click from its fields', async ({ page }) => {
  await openNodes(page, {});
  await paste(page, scriptOf(FIELDS, 'ABCDEF'));
  const report = page.getByRole('tabpanel', { name: 'Import' });
  await expect(report).toContainText('All of the set-up was read');
  expect((await boxOf(report)).height).toBeLessThan(80);

  await test.step('the graph', async () => {
    const labels = canvas(page).getByLabel('Label');
    await expect
      .poll(() => labels.evaluateAll((all) => all.map((each: any) => each.value)))
      .toEqual(['Mesh', ...FIELDS]);
    for (const frame of await page.locator('.frame').all()) await expect(frame).toBeInViewport({ ratio: 0.99 });
    expect(await textSize(nodeNamed(page, 'density').locator('.compact-card-name'))).toBeGreaterThan(10);
    await expect(wireInto(page, 'density', 'temperature').locator('.wire-line')).not.toHaveCSS('opacity', '1');
  });

  await test.step('figures show whole or not at all, and keep still when a node is selected', async () => {
    const [second, fourth] = [FIELDS[1], FIELDS[3]].map((name) => figureNamed(page, `${name}Figure`));
    await expect(second).toBeInViewport({ ratio: 0.99 });
    await expect(fourth).not.toBeInViewport({ ratio: 0.02 });
    const before = await boxOf(second);
    await nodeNamed(page, 'density').click();
    await expect(page.getByRole('slider').first()).toBeVisible();
    expect((await boxOf(inspector(page))).height).toBeGreaterThan(230);
    expect(await boxOf(second)).toEqual(before);
    await expect(wireInto(page, 'density', 'temperature').locator('.wire-line')).toHaveCSS('opacity', '1');
  });

  await test.step('near to', async () => {
    await nodeNamed(page, 'mesh').dblclick();
    await expect(field(page, 'mesh', 'min')).toBeVisible();
    const isCut = (all) => all.filter((each) => each.scrollWidth > each.clientWidth).map((each) => each.textContent);
    expect(await page.locator('.card .socket-source').evaluateAll(isCut)).toEqual([]);
    await page.keyboard.press('Home');
    await nodeNamed(page, 'densityA').press('Enter');
    await expect(field(page, 'densityA', 'value')).toBeFocused();
  });
});

test('a long script opens on its first field, and its outline leads to the others', async ({ page }) => {
  await openNodes(page, {});
  const others = Array.from({ length: 12 }, (_, i) => `field${i}`);
  await paste(page, scriptOf([...FIELDS, ...others], 'ABCDEFGHIJKL'));
  const outline = page.getByRole('list', { name: 'Frames' });
  await expect(outline.locator('[aria-current="true"]')).toHaveText('temperature');
  await expect(nodeNamed(page, 'temperatureA')).toBeInViewport({ ratio: 0.99 });
  expect(await textSize(nodeNamed(page, 'temperatureA').getByText('temperatureA'))).toBeGreaterThan(7);
  expect(await nodes(page).count()).toBeLessThan(100);

  await outline.getByRole('button', { name: 'field9', exact: true }).click();
  await expect(nodeNamed(page, 'field9')).toBeInViewport({ ratio: 0.99 });
  await outline.getByRole('button', { name: 'Preview viscosity' }).click();
  await expect(figureNamed(page, 'Preview of viscosity')).toBeInViewport();
});
