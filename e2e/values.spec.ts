import { wire } from '../engine/base/model/build.ts';
import { drag, field, header, input, nodes, output, paletteItem, result, retype } from './canvas.ts';
import { chooseFromPalette, expect, inspector, inspectorField, nodeNamed, openNodes, test } from './page.ts';

test('what is typed stays, and what follows the mesh says so', async ({ page }) => {
  await openNodes(page, { mesh: { type: 'mesh' }, circle: { type: 'circle' } });
  const [centre, radius] = ['centre', 'radius'].map((socket) => field(page, 'circle', socket));
  await expect(radius).toHaveAccessibleDescription(/^Follows the mesh/);
  await retype(centre, '(0.5, 0.5)');
  await radius.fill('0.2');
  await retype(field(page, 'mesh', 'max'), '(4, 2)');
  await expect(centre).toHaveValue('(0.5, 0.5)');
  await expect(radius).toHaveValue('0.2');

  await radius.fill('');
  await radius.press('Enter');
  await expect(radius).toHaveValue('0.4');

  await field(page, 'mesh', 'resolution').fill('64 x 64');
  await page.getByRole('button', { name: 'Make it (64, 64)' }).click();
  await expect(field(page, 'mesh', 'resolution')).toHaveValue('(64, 64)');
});

test('a difference is in kelvin, and a lost unit is offered back', async ({ page }) => {
  await openNodes(page, {
    hot: { type: 'constant', inputs: { value: '1300 °C' } },
    excess: { type: 'subtract', inputs: { a: wire('hot'), b: '1200 °C' } },
  });
  await expect(result(page, 'excess')).toContainText('100 K');
  await retype(field(page, 'hot', 'value'), '1350');
  await page.getByRole('button', { name: 'Make it 1350 °C' }).click();
  await expect(result(page, 'excess')).toContainText('150 K');
});

test('nodes are added once, from either palette, and a refusal goes with the next edit', async ({ page }) => {
  await openNodes(page, { sum: { type: 'add' } });
  await chooseFromPalette(page, 'Add Mesh');
  await drag(page, output(page, 'mesh'), input(page, 'sum', 'a'));
  await expect(page.locator('.notice')).toContainText('not a mesh');
  await paletteItem(page, 'Points').dblclick();
  await expect(page.locator('.notice')).toHaveCount(0);
  await expect(input(page, 'points', 'value')).toBeAttached();
  await expect(nodes(page)).toHaveCount(3);
});

test("the inspector's Group field renames the group", async ({ page }) => {
  await openNodes(page, { sum: { type: 'add', inputs: { a: 2, b: 3 } } });
  await header(page, 'sum').click();
  await page.keyboard.press('ControlOrMeta+G');
  await inspectorField(page, 'sum', 'Group');
  await retype(inspector(page).getByLabel('Group', { exact: true }), 'total');
  await expect(nodeNamed(page, 'sum')).toContainText('total');
  await expect(result(page, 'sum')).toContainText('5');
});
