import { PNG } from 'pngjs';
import { formula, wire } from '../engine/testing.ts';
import { drag, hold } from './canvas.ts';
import { downloaded } from './download.ts';
import { distance, dragIn, expectColours, hoverAt, photograph, plotOf, screenPoint, shownIn } from './figure.ts';
import { chooseFromPalette, expect, figureNamed, inspectorField, nodeNamed, openNodes, test } from './page.ts';

test('zooming resamples, cameras are shared, and a figure fills the window', async ({ page }) => {
  await openNodes(page, {
    mesh: { type: 'mesh' },
    layer: formula('abs(y - 0.6013) < 0.0003'),
    ramp: formula('x + y'),
    thin: {
      type: 'surface',
      inputs: { value: wire('layer') },
      settings: { colours: ['white', 'red'], shareCamera: true },
    },
    other: { type: 'surface', inputs: { value: wire('ramp') } },
  });
  const [thin, other] = [figureNamed(page, 'thin'), figureNamed(page, 'other')];
  const spanOf = async (figure) => shownIn(figure).then(({ low, high }) => high[1] - low[1]);

  await hoverAt(thin, [0.4, 0.6013]);
  await page.mouse.wheel(0, -2000);
  await expect.poll(() => spanOf(thin)).toBeCloseTo(Math.exp(-4), 4);
  const { colourAt } = await photograph(thin);
  expect([await colourAt([0.4, 0.6013]), await colourAt([0.4, 0.6019])]).toEqual([
    [255, 0, 0],
    [255, 255, 255],
  ]);

  const before = await shownIn(thin);
  await dragIn(thin, [0.4, 0.6], [0.405, 0.6]);
  await expect.poll(async () => (await shownIn(thin)).low[0]).toBeCloseTo(before.low[0] - 0.005, 3);

  expect(await spanOf(other)).toBe(1);
  await other.getByRole('button', { name: 'Share the camera' }).click();
  await expect.poll(() => spanOf(other)).toBeCloseTo(Math.exp(-4), 4);
  await other.getByRole('button', { name: 'Reset the view' }).click();
  await expect.poll(() => spanOf(thin)).toBe(1);

  await other.getByRole('button', { name: 'Maximise' }).click();
  await expect.poll(async () => (await plotOf(other).boundingBox()).height).toBeGreaterThan(750);
  await expectColours(other, [0, 2], (x, y) => x + y, [[0.7, 0.6]]);
  await page.keyboard.press('Escape');
  await expect(other.getByRole('button', { name: 'Maximise' })).toBeVisible();
});

test('a figure reads in units, gives a profile along a dragged line, and saves', async ({ page }) => {
  await openNodes(
    page,
    {
      mesh: { type: 'mesh', inputs: { min: '(0, -100) km', max: '(200, 0) km' } },
      T: formula('top - gradient*y', { top: '0 °C', gradient: '10 K/km' }),
      temperature: { type: 'surface', inputs: { value: wire('T') } },
    },
    { scaling: { length: '100 km', temperature: '1000 K' } },
  );
  const [figure, profile] = [figureNamed(page, 'temperature'), figureNamed(page, 'profile')];
  await expect(figure.locator('canvas')).toHaveAccessibleName(
    'x from 0 to 200 km; y from −100 to 0 km; T from 0 to 1000 °C',
  );
  await expect(await hoverAt(figure, [0.5, -0.3])).toHaveText('(50, −30) kmT = 300 °C (scaled 0.57315)');

  await test.step('a picture', async () => {
    await figure.getByRole('button', { name: 'Save the figure' }).click();
    await page.getByLabel('Width (mm)').fill('76.2');
    await page.getByLabel('Height (mm)').fill('50.8');
    const { width, height, data } = PNG.sync.read((await downloaded(page, 'Save PNG')).contents);
    const pixel = (x, y) => [...data.subarray(4 * (y * width + x), 4 * (y * width + x) + 3)];
    const title = Array.from({ length: 200 * 30 }, (_, i) => pixel(260 + (i % 200), 25 + Math.floor(i / 200)));
    expect([width, height, pixel(2, 2)]).toEqual([900, 600, [255, 255, 255]]);
    expect(distance(pixel(500, 195), [33, 145, 140])).toBeLessThan(25);
    expect(title.some(([red]) => red < 60)).toBe(true);
  });

  await test.step('a profile', async () => {
    await figure.getByRole('button', { name: 'Draw a profile' }).click();
    await dragIn(figure, [0.5, -0.1], [0.5, -0.6]);
    await expect(profile.locator('canvas')).toHaveAccessibleName('T against depth');
    await photograph(figure);
    await hold(page, await screenPoint(figure, [0.5, -0.6]), await screenPoint(figure, [0.2, -0.3]));
    await page.keyboard.press('Escape');
    await page.mouse.up();
    await dragIn(figure, [0.5, -0.6], [0.5, -0.9]);
    await expect(await inspectorField(page, 'profile', 'to')).toHaveValue('(50, -90) km');
    await expect(profile).toHaveAttribute('aria-busy', 'false');

    await profile.getByRole('button', { name: 'Save the figure' }).click();
    const [header, ...rows] = String((await downloaded(page, 'Save CSV')).contents)
      .trim()
      .split('\n');
    expect([header, rows.length]).toEqual(['depth (km),x (km),y (km),T (°C)', 501]);
    expect(rows[250].split(',').map(Number)).toEqual([50, 50, -50, 500].map((value) => expect.closeTo(value, 9)));
  });
});

test('a box turns and its slice moves', async ({ page }) => {
  await openNodes(page, {
    mesh: { type: 'mesh', inputs: { resolution: '(2, 2, 2)' } },
    across: formula('y'),
    box: { type: 'surface', inputs: { value: wire('across') }, settings: { faces: false } },
  });
  const box = figureNamed(page, 'box');
  const middleValue = async () => photograph(box).then(({ placeOnBar, inPlot }) => placeOnBar(inPlot(0.5, 0.55)));
  await expect(plotOf(box)).toBeVisible();
  expect(await middleValue()).toBeCloseTo(0, 1);

  const { x, y, width, height } = await plotOf(box).boundingBox();
  await drag(page, { x: x + 5, y: y + height / 2 }, { x: x + 5 + Math.PI / 0.009, y: y + height / 2 });
  expect(await middleValue()).toBeCloseTo(1, 1);

  await box.getByRole('button', { name: 'y', exact: true }).click();
  await box.getByRole('slider', { name: 'Slice position' }).fill('80');
  await expect(box.getByRole('group')).toContainText('0.4');
  expect(await middleValue()).toBeCloseTo(0.4, 1);
  await page.mouse.move(x + width / 2, y + height / 2);
  await expect(box.getByRole('status')).toContainText('across = 0.4');
});

test('any node can be previewed with no mesh, and kept', async ({ page }) => {
  await openNodes(page, { wave: formula('x*y') });
  await inspectorField(page, 'wave', 'Name');
  await chooseFromPalette(page, 'Preview');
  const preview = figureNamed(page, 'Preview of wave');
  await expectColours(preview, [0, 1], (x, y) => x * y, [[0.8, 0.7]]);
  await preview.getByRole('button', { name: 'Keep as a node' }).click();
  await expect(nodeNamed(page, 'mesh')).toBeAttached();
  await expect(preview).toHaveCount(0);
  await expectColours(figureNamed(page, 'wave_figure'), [0, 1], (x, y) => x * y, [[0.8, 0.7]]);
});
