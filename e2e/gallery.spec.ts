import { readFileSync } from 'node:fs';
import { GALLERY } from '../app/gallery/examples.ts';
import { distance, expectColours, photograph } from './figure.ts';
import { expect, figureNamed, nodeNamed, test, titleField } from './page.ts';

const examples = Object.values(GALLERY).flat();
const isNear = (wanted: number[]) => (colour: number[]) => distance(colour, wanted) < 12;

/** What each of the guide's pictures must show. */
const PICTURES = {
  conductivity: (figure) =>
    expectColours(figure, [13, 5 + 8 * Math.exp(5)], (_, y) => 5 + 8 * Math.exp(5 * y), [
      [0.3, 0.2],
      [0.8, 0.7],
      [0.1, 0.93],
    ]),
  ripple: (figure) =>
    expectColours(figure, [-1, 1], (x) => Math.sin(8 * Math.PI * x), [
      [1 / 16, 0.2],
      [3 / 16, 0.5],
      [13 / 16, 0.9],
    ]),
  algebra: (figure) =>
    expectColours(figure, [0, 2], (x) => Math.sin(2 * Math.PI * x) + 1, [
      [0.25, 0.3],
      [0.5, 0.5],
      [0.7, 0.8],
    ]),
  async circles(figure) {
    const { colourAt, shareOf } = await photograph(figure);
    const isBlue = isNear([0, 0, 255]);
    // Inside none of the six shapes, one, two, three and four.
    const points = [
      [0.03, 0.03],
      [0.8, 0.8],
      [0.6, 0.88],
      [0.5, 0.8],
      [0.5, 0.65],
    ];
    const colours = await Promise.all(points.map(colourAt));
    expect(colours.map(isBlue)).toEqual([false, true, false, true, false]);
    expect(shareOf(isBlue) + shareOf(isNear([255, 255, 255]))).toBeGreaterThan(0.95);
  },
  async materials(figure) {
    const { colourAt, placeOnBar } = await photograph(figure);
    // A pixel shows a particle near it, and the bar runs from −1 to 1.
    for (const [x, y, value] of [
      [0.9, -0.8, -0.8],
      [-0.9, 0.6, 0.6],
      [1 / 16, -0.5, 1],
      [-1 / 16, 0.5, -1],
    ])
      expect(Math.abs(2 * placeOnBar(await colourAt([x, y])) - 1 - value)).toBeLessThan(0.25);
  },
};

for (const { name, title, figure: pictured } of examples) {
  test(`the ${name} example opens with no problem and no blank figure`, async ({ page }) => {
    await page.goto(`?example=${name}`);
    await expect(titleField(page)).toHaveValue(title);
    await expect(figureNamed(page, pictured)).toBeVisible();
    const { nodes } = JSON.parse(readFileSync(`public/examples/${name}.json`, 'utf8'));
    for (const figure of await page.getByRole('figure').all()) {
      const label = await figure.getAttribute('aria-label');
      if (nodes.find((node) => node.name === label).type === 'history') {
        await expect(figure).toContainText('It is plotted as the model runs');
        continue;
      }
      const { inPlot, shareOf } = await photograph(figure);
      const isLikeCorner = isNear(inPlot(0.03, 0.03));
      expect(shareOf((colour) => !isLikeCorner(colour))).toBeGreaterThan(0.015);
    }
    await PICTURES[name]?.(figureNamed(page, name));
    await expect(page.getByRole('tab', { name: /^Problems/ })).toHaveText('Problems');

    for (const node of nodes) await expect(nodeNamed(page, node.name)).toBeInViewport({ ratio: 0.99 });
    await expect(page.locator('.compact-card')).toHaveCount(0);
    const isCut = (all) =>
      all
        .filter((each) => each.scrollWidth > each.clientWidth || each.scrollHeight > each.clientHeight + 1)
        .map((each) => each.textContent);
    expect(await page.locator('.card-label, .card-name, .card .socket-source').evaluateAll(isCut)).toEqual([]);
  });
}

test('the gallery shows a picture of each example, and opens one', async ({ page }) => {
  await page.goto('./');
  await page.getByRole('menuitem', { name: 'Examples' }).click();
  const gallery = page.getByRole('dialog', { name: 'Examples' });
  const loaded = () =>
    gallery.locator('img').evaluateAll((all) => all.filter((image) => image.naturalWidth > 0).length);
  await expect.poll(loaded).toBe(examples.length);
  await gallery.getByRole('button', { name: /^Topography/ }).click();
  await expect(gallery).toBeHidden();
  await expect(titleField(page)).toHaveValue('Topography');
});
