import { formula, wire } from '../engine/testing.ts';
import { chooseFromMenu, chooseFromPalette, expect, nodeNamed, openNodes, test } from './page.ts';

test('a pinned constant is a slider that Play sweeps, each as one undo step', async ({ page }) => {
  await openNodes(page, {
    eta: { type: 'constant', inputs: { value: '1e21' }, settings: { from: '1e18', to: '1e24', log: true } },
    decades: formula('log10(eta)', { eta: wire('eta') }),
  });
  await chooseFromPalette(page, 'eta');
  await chooseFromMenu(page, 'Node', 'Pin or unpin as a slider');
  const slider = page.getByRole('slider', { name: 'eta slider' });
  const field = page.getByRole('textbox', { name: 'eta parameter' });
  const undo = page.getByRole('button', { name: /^Undo/ });

  const { x, y, width, height } = await slider.boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width + 20, y + height / 2, { steps: 5 });
  await page.mouse.up();
  await expect(field).toHaveValue('1e24');
  await expect(nodeNamed(page, 'decades').locator('.readings')).toHaveText('=24');
  await undo.click();
  await expect(field).toHaveValue('1e21');

  await page.getByRole('button', { name: 'Sweep eta' }).click();
  await expect(field).toHaveValue(/e2[23]$/);
  await page.getByRole('button', { name: 'Stop sweeping eta' }).click();
  await undo.click();
  await expect(field).toHaveValue('1e21');
});
