import { drag, expectWire, field, header, input, output, paletteItem, retype, spot } from './canvas.ts';
import { expectColours, hoverAt } from './figure.ts';
import { chooseFromMenu, expect, figureNamed, nodeNamed, test } from './page.ts';

const POINTS = [
  [0.3, 0.2],
  [0.5, 0.65],
  [0.8, 0.85],
  [0.2, 0.95],
];

test('the conductivity model is built with the mouse, from an empty canvas', async ({ page }) => {
  await page.goto('');
  await expect(nodeNamed(page, 'conductivity')).toBeVisible();
  await chooseFromMenu(page, 'File', 'New model');
  await expect(page.getByText('Start with a node')).toBeVisible();

  const place = async (title: string, across: number, down: number) =>
    drag(page, paletteItem(page, title), await spot(page, across, down));
  await place('Mesh', 0.1, 0.08);
  await place('Coordinate', 0.1, 0.26);
  await place('Mesh variable', 0.36, 0.16);
  await page.getByRole('option', { name: 'Show the Maths family' }).click();
  await place('Multiply', 0.6, 0.16);
  await place('exp', 0.1, 0.6);
  await place('Multiply', 0.34, 0.6);
  await place('Add', 0.58, 0.6);
  await page.getByPlaceholder('Search nodes').fill('surf');
  await place('Surface', 0.82, 0.6);

  for (const [from, socket, to, into] of [
    ['mesh', 'value', 'mesh_variable', 'mesh'],
    ['coordinate', 'y', 'mesh_variable', 'value'],
    ['mesh_variable', 'value', 'multiply', 'a'],
    ['multiply', 'value', 'exp', 'value'],
    ['exp', 'value', 'multiply_2', 'a'],
    ['multiply_2', 'value', 'add', 'a'],
    ['add', 'value', 'surface', 'value'],
  ]) {
    await drag(page, output(page, from, socket), input(page, to, into));
    await expectWire(page, from, to, into);
  }

  await retype(field(page, 'mesh', 'resolution'), '64,64');
  await retype(field(page, 'multiply', 'b'), '5');
  await retype(field(page, 'multiply_2', 'b'), '8');
  await retype(field(page, 'add', 'b'), '5');
  await header(page, 'surface').dblclick();
  await page.keyboard.type('conductivity\n');

  const figure = figureNamed(page, 'conductivity');
  async function expectPicture(rate: number, valueAtProbe: string) {
    const k = (_: number, y: number) => 5 + 8 * Math.exp(rate * y);
    await expectColours(figure, [k(0, 0), k(0, 1)], k, POINTS);
    await expect(await hoverAt(figure, [0.3, 0.2])).toContainText(valueAtProbe);
  }

  await expectPicture(5, '26.746');
  await retype(field(page, 'multiply', 'b'), '1');
  await expectPicture(1, '14.771');
});
