import { PNG } from 'pngjs';
import { formula } from '../engine/testing.ts';
import { chooseFromMenu, expect, inspectorField, openNodes, test } from './page.ts';

/** How much lighter a thumbnail is above its middle than below, and to the right than to the left. */
async function slopesOf(thumbnail) {
  await expect(thumbnail).toHaveAttribute('aria-busy', 'false');
  const { data, width, height } = PNG.sync.read(await thumbnail.screenshot());
  const step = Math.floor(height / 3);
  const green = (right, down) => data[4 * (((height >> 1) + down * step) * width + (width >> 1) + right * step) + 1];
  return { up: green(0, -1) - green(0, 1), across: green(1, 0) - green(-1, 0) };
}

test("a thumbnail shows its node's own field, and follows an edit", async ({ page }) => {
  await openNodes(page, { mesh: { type: 'mesh' }, field: formula('y') });
  await chooseFromMenu(page, 'View', 'Thumbnails on nodes');
  const thumbnail = page.getByRole('img', { name: 'Thumbnail of field' });
  const before = await slopesOf(thumbnail);
  expect(before.up).toBeGreaterThan(80);
  expect(Math.abs(before.across)).toBeLessThan(10);

  await (await inspectorField(page, 'field', 'Formula')).fill('x');
  await expect.poll(async () => (await slopesOf(thumbnail)).across).toBeGreaterThan(80);
});
