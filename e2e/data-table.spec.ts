import { formula } from '../engine/testing.ts';
import { chooseFromPalette, expect, openNodes, test } from './page.ts';

test('the data table scrolls to the last of a million rows', async ({ page }) => {
  await openNodes(page, {
    mesh: { type: 'mesh', inputs: { resolution: '(500, 500)' } },
    swarm: { type: 'swarm', inputs: { count: 2 }, settings: { layout: 'Gauss' } },
    total: formula('x + 10*y'),
  });
  await chooseFromPalette(page, 'total');
  await page.getByRole('tab', { name: 'Data' }).click();
  const panel = page.getByRole('tabpanel');
  await expect(panel.getByRole('row').nth(2).getByRole('cell')).toHaveText(['1', '0.002', '0', '0.002']);

  await panel.getByRole('combobox').selectOption('swarm');
  await expect(panel).toContainText('1,000,000 rows');
  await panel.getByRole('region', { name: 'Rows' }).press('End');
  const last = 1 - (1 - 1 / Math.sqrt(3)) / 1000;
  await expect(panel.getByRole('row').last().getByRole('cell')).toHaveText([
    '999999',
    last.toFixed(7),
    last.toFixed(7),
    (11 * last).toPrecision(10),
  ]);
  await expect(panel.getByRole('row').last()).toBeInViewport();
});
