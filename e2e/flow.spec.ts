import { formula, wire } from '../engine/testing.ts';
import { chooseFromMenu, expect, figureNamed, inspector, nodeNamed, openNodes, test } from './page.ts';

test('Add flow asks which nodes to use, and its walls are changed on the figure', async ({ page }) => {
  await openNodes(page, {
    mesh: { type: 'mesh', inputs: { resolution: '(8, 8)' } },
    a: formula('1 + y'),
    b: formula('sin(3*x)'),
    picture: { type: 'surface', inputs: { value: wire('b') } },
  });
  await chooseFromMenu(page, 'Run', 'Add flow');
  const dialog = page.getByRole('dialog', { name: 'Add flow' });
  await dialog.getByRole('combobox', { name: 'Viscosity' }).selectOption('a');
  await dialog.getByRole('combobox', { name: 'Density' }).selectOption('b');
  await dialog.getByRole('button', { name: 'Add flow' }).click();
  const wall = (words: string) => figureNamed(page, 'flow').getByRole('button', { name: `velocity on the ${words}` });

  await wall('bottom wall: free slip').click();
  await page.getByRole('menuitemcheckbox', { name: 'No slip' }).click();
  await expect(wall('bottom wall: no slip')).toBeVisible();

  await wall('top wall: free slip').press('Enter');
  await page.getByRole('menuitemcheckbox', { name: 'Velocity', exact: true }).press('Enter');
  await expect(wall('top wall: velocity (1, 0)')).toBeFocused();
  await expect(inspector(page).getByLabel('top velocity', { exact: true })).toHaveValue('(1, 0)');

  for (let i = 0; i < 3; i++) await page.keyboard.press('ControlOrMeta+Z');
  await expect(figureNamed(page, 'picture')).toBeVisible();
  await expect(nodeNamed(page, 'stokes')).toHaveCount(0);
});
