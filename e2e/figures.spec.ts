import { formula, wire } from '../engine/testing.ts';
import { distance, expectColours, hoverAt, photograph, plotOf, screenPoint } from './figure.ts';
import { expect, figureNamed, figuresDrawn, openNodes, test } from './page.ts';

const drawn = (type: string, value: string, settings = {}, inputs = {}) => ({
  type,
  inputs: { value: wire(value), ...inputs },
  settings,
});

const isRed = ([r, g, b]) => r > 200 && g < 130 && b < 130;
const isWhite = (colour) => distance(colour, [255, 255, 255]) < 6;
const POINTS = [
  [0.15, 0.8],
  [0.5, 0.3],
  [0.9, 0.6],
];

const DOZEN = {
  mesh: { type: 'mesh', inputs: { resolution: '(4, 4)' } },
  swarm: { type: 'swarm', inputs: { count: 2000 } },
  cube: { type: 'mesh', inputs: { resolution: '(2, 2, 2)' } },
  cloud: { type: 'swarm', inputs: { mesh: wire('cube'), count: 400 } },
  warp: formula('(x, y*(1 - x/2))'),
  bent: { type: 'deform', inputs: { position: wire('warp') } },
  left: { type: 'wall', settings: { wall: 'Left' } },
  ramp: formula('x + 2*y'),
  eta: formula('1e18*10**(7*x)'),
  root: formula('sqrt(x - 0.249)'),
  upper: formula('y > 0.5'),
  wind: formula('(max(x - 0.5, 0), 0)'),
  height: formula('z'),
  low: formula('z < 0.5'),
  linear: drawn('surface', 'ramp'),
  logarithmic: drawn('surface', 'eta', { log: true, colourMap: 'magma' }),
  flawed: drawn('surface', 'root'),
  categories: drawn('surface', 'upper', { colours: ['#0000ff', '#ff0000'], names: ['mantle', 'crust'] }),
  deformed: drawn('surface', 'ramp', {}, { mesh: wire('bent') }),
  particles: drawn('points', 'ramp', { min: '0', max: '3', pointSize: 4 }, { mask: wire('upper') }),
  ground: drawn('surface', 'ramp', { colourMap: 'blues' }),
  contours: drawn('contours', 'ramp', { levels: ['1.5'], colour: 'red', labels: false }, { over: wire('ground') }),
  arrows: drawn('arrows', 'wind', { colour: 'red', count: 8 }),
  lines: { type: 'meshLines', inputs: { set: wire('left') }, settings: { colour: 'red' } },
  relief: drawn('surface', 'ramp', { relief: true }),
  box: drawn('surface', 'height', {}, { mesh: wire('cube') }),
  solid: drawn('points', 'height', { min: '0', max: '1' }, { swarm: wire('cloud'), mask: wire('low') }),
  spread: drawn('histogram', 'upper'),
  section: { type: 'profile', inputs: { 'value.r1': wire('ramp'), mesh: wire('other') } },
  other: { type: 'mesh' },
  broken: drawn('surface', 'wind'),
};

test('a dozen figures open together, and each kind shows its function', async ({ page }) => {
  await openNodes(page, DOZEN);
  await expect(page.getByRole('figure')).toHaveCount(15);
  // Pixels are counted below, so the figures get some of the inspector's room.
  for (let i = 0; i < 3; i++)
    await page.getByRole('separator', { name: 'Resize the inspector panel' }).press('ArrowDown');
  await page.getByRole('button', { name: 'Show broken' }).click();
  await expect(figureNamed(page, 'broken')).toBeInViewport({ ratio: 0.99 });
  await figuresDrawn(page);
  const named = (name: string) => figureNamed(page, name);
  const ramp = (x: number, y: number) => x + 2 * y;

  await test.step('surfaces', async () => {
    await expectColours(named('linear'), [0, 3], ramp, POINTS);
    await expectColours(named('logarithmic'), [18, 25], (x) => 18 + 7 * x, POINTS);
    await expect(named('logarithmic').locator('canvas')).toHaveAccessibleName(/eta from 10\^18 to 10\^25, on a log/);

    expect(await (await photograph(named('flawed'))).colourAt([0.1, 0.5])).toEqual([154, 160, 168]);
    await expect(named('flawed').getByRole('button', { name: '10,050 NaN' })).toBeVisible();

    const { colourAt } = await photograph(named('categories'));
    expect([await colourAt([0.5, 0.2]), await colourAt([0.5, 0.8])]).toEqual([
      [0, 0, 255],
      [255, 0, 0],
    ]);
    await expect(await hoverAt(named('categories'), [0.5, 0.8])).toContainText('upper = true · crust');

    await expectColours(named('deformed'), [0, 2], ramp, POINTS.slice(0, 2));
    expect((await photograph(named('deformed'))).shareOf(isWhite)).toBeCloseTo(0.25, 1);
  });

  await test.step('points', async () => {
    await expectColours(named('particles'), [0, 3], ramp, [POINTS[0], POINTS[2]]);
    expect((await photograph(named('particles'))).shareOf(isWhite)).toBeCloseTo(0.5, 1);
  });

  await test.step('contours, arrows and mesh lines', async () => {
    const contours = await photograph(named('contours'));
    const reddest = (picture, pixels) =>
      Math.max(...pixels.map(([x, y]) => picture.inPlot(x, y)).map(([r, g]) => r - g));
    const around = (x, y) => [-0.006, -0.003, 0, 0.003, 0.006].map((step) => [x + step, y - step]);
    expect(reddest(contours, around(0.3, 0.4))).toBeGreaterThan(60);
    expect(reddest(contours, around(0.3, 0.6))).toBeLessThan(0);

    const arrows = await photograph(named('arrows'));
    expect(reddest(arrows, around(15 / 16, 7 / 16))).toBeGreaterThan(100);
    expect(reddest(arrows, around(3.2 / 16, 7.5 / 16))).toBe(0);

    const lines = await photograph(named('lines'));
    expect(isRed(lines.inPlot(0.003, 0.5))).toBe(true);
    expect(around(0.75, 0.6).some(([x, y]) => !isWhite(lines.inPlot(x, y)))).toBe(true);
    expect(around(0.62, 0.6).every(([x, y]) => isWhite(lines.inPlot(x, y)))).toBe(true);
  });

  await test.step('a relief, a box and particles in 3D', async () => {
    const middle = async (name: string, down = 0.5) => {
      const { width, height } = await plotOf(named(name)).boundingBox();
      await plotOf(named(name)).hover({ position: { x: width / 2, y: down * height } });
      const text = await named(name).getByRole('status').innerText();
      return text.match(/[\d.]+(e−\d+)?/g).map(Number);
    };
    expect((await photograph(named('relief'))).shareOf((colour) => !isWhite(colour))).toBeGreaterThan(0.1);
    const [x, y, value] = await middle('relief');
    expect(value).toBeCloseTo(ramp(x, y), 3);

    const box = await photograph(named('box'));
    const [, , z, height] = await middle('box', 0.6);
    expect([height, box.placeOnBar(box.inPlot(0.5, 0.6))]).toEqual([expect.closeTo(z, 3), expect.closeTo(z, 1)]);

    const solid = await photograph(named('solid'));
    expect(solid.shareOf(([r, g, b]) => b > r + 40 && b > g - 20)).toBeGreaterThan(0.05);
    expect(solid.shareOf(([r, , b]) => r > b + 100)).toBe(0);
  });

  await test.step('a histogram and a profile', async () => {
    const spread = await photograph(named('spread'));
    expect([spread.inPlot(0.25, 0.2), spread.inPlot(0.75, 0.2), spread.inPlot(0.75, 0.5)].map(isWhite)).toEqual([
      false,
      true,
      false,
    ]);
    await plotOf(named('spread')).hover({ position: { x: 30, y: 30 } });
    await expect(named('spread').getByRole('status')).toHaveText('false15 nodes');

    const section = await photograph(named('section'));
    const isCurve = (x, y) =>
      [-0.004, 0, 0.004].some((step) => distance(section.inPlot(x + step, y), [78, 121, 167]) < 70);
    expect([isCurve(0.5 + 0.3 / 1.08, 0.2), isCurve(0.5 - 0.3 / 1.08, 0.2)]).toEqual([true, false]);
    await plotOf(named('section')).hover();
    await expect(named('section').getByRole('status')).toHaveText(/depth 0\.(49|5)\d*ramp = 1\.(49|5)/);
  });

  await test.step('a broken figure says why, and its fix mends it', async () => {
    await expect(named('broken')).toContainText('must be a scalar, but it is a 2-vector');
    await named('broken').getByRole('button', { name: 'Take component x' }).click();
    await expect(plotOf(named('broken'))).toBeVisible();
    await expectColours(named('broken'), [0, 0.5], (x) => Math.max(x - 0.5, 0), [[0.8, 0.5]]);
  });

  await test.step('the count of NaNs leads to their cause, and every figure of a 2D mesh marks the probe', async () => {
    await named('flawed').getByRole('button', { name: 'NaN' }).click();
    await expect(page.getByText('It starts at root')).toBeVisible();
    await expect(page.getByRole('img', { name: 'Probe' })).toHaveCount(11);
    const edge = await screenPoint(named('flawed'), [0.25, 0.5]);
    expect((await named('flawed').getByRole('img', { name: 'Probe' }).boundingBox()).x + 7).toBeLessThan(edge.x);
  });
});
