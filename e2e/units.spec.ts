import { wire } from '../engine/base/model/build.ts';
import { hoverAt } from './figure.ts';
import { chooseFromMenu, expect, figureNamed, nodeNamed, openNodes, test } from './page.ts';

test('a model in kilometres is scaled, shown in chosen units, and checked', async ({ page }) => {
  await openNodes(page, {
    mesh: { type: 'mesh', inputs: { min: '(0, -100) km', max: '(200, 0) km' } },
    T: { type: 'linearGeotherm' },
    geotherm: { type: 'surface', inputs: { value: wire('T') } },
  });
  const figure = figureNamed(page, 'geotherm');
  const picture = figure.getByRole('img').first();
  const dialog = page.getByRole('dialog', { name: 'Scaling and units' });
  await expect(await hoverAt(figure, [100e3, -50e3])).toContainText('650 °C');

  await test.step('scales follow from a length, a velocity and a viscosity', async () => {
    await chooseFromMenu(page, 'Edit', 'Scaling and units…');
    await dialog.getByRole('button', { name: 'Use mantle scales' }).click();
    await dialog.getByLabel('Velocity scale').fill('5 cm');
    await dialog.getByLabel('Velocity scale').press('Enter');
    await expect(page.getByText('it should be a velocity, but it is a length')).toBeVisible();
    await dialog.getByLabel('Velocity scale').fill('5 cm/yr');
    await expect(dialog.getByRole('row', { name: /^Time/ })).toContainText('2 Myr');
    await expect(dialog.getByRole('row', { name: /^Viscosity/ })).toContainText('1e21 Pa s');
    await dialog.getByLabel('Unit for a temperature').selectOption('K');
    await dialog.getByRole('button', { name: 'Done' }).click();
  });

  await test.step('the figure shows physical values, or the scaled ones', async () => {
    await expect(picture).toHaveAccessibleName(/from 0 to 200.*from 273.15 to 1573/);
    await figure.getByLabel('Unit for a length').selectOption('scaled');
    await expect(picture).toHaveAccessibleName(/x from 0 to 2;/);
  });

  await test.step('a wrong dimension is a warning on its node', async () => {
    const thickness = nodeNamed(page, 'T').getByRole('textbox', { name: /thickness/ });
    await thickness.fill('100 Myr');
    await page.getByRole('tab', { name: /^Problems/ }).click();
    await expect(page.getByRole('tabpanel')).toContainText('should be a length, but it is a time');
  });

  await test.step('the choice of unit is remembered', async () => {
    await page.reload();
    await expect(figure.getByLabel('Unit for a temperature')).toHaveValue('K');
  });
});
