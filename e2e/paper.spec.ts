import { unzipSync } from 'fflate';
import { PNG } from 'pngjs';
import { sinker } from '../engine/graph/simulation/testing.ts';
import { formula, wire } from '../engine/testing.ts';
import { downloaded } from './download.ts';
import { chooseFromMenu, expect, figureNamed, figuresDrawn, openNodes, test } from './page.ts';

test('a section and its profile are saved as two panels, with text and lines as vectors', async ({ page }) => {
  await openNodes(page, {
    mesh: { type: 'mesh', inputs: { min: '(0, -100) km', max: '(200, 0) km' } },
    T: { type: 'linearGeotherm' },
    colours: { type: 'surface', inputs: { value: wire('T') }, settings: { colourMap: 'batlow' } },
    section: { type: 'contours', inputs: { value: wire('T'), over: wire('colours') } },
    geotherm: { type: 'profile', inputs: { 'value.r1': wire('T') } },
  });
  await figuresDrawn(page);
  await chooseFromMenu(page, 'File', 'Save figures…');
  const fields = page.getByRole('dialog').getByRole('group', { name: 'section' });
  await fields.getByLabel('Title').fill('Θ <b>温度</b>');
  await fields.getByLabel('Horizontal axis').fill('Расстояние');
  await fields.getByLabel('Vertical as depth').check();
  await expect(page.getByRole('img', { name: /^Preview/ })).toHaveAccessibleName(
    /Расстояние from 0 to 200 km; depth from 0 to 100 km/,
  );

  const svg = String((await downloaded(page, 'Save SVG')).contents);
  const found = await page.evaluate((text) => {
    const root = new DOMParser().parseFromString(text, 'image/svg+xml').documentElement;
    const all = (name: string) => [...root.querySelectorAll(name)];
    const heightsOf = (words: string) =>
      all('text').flatMap((each) =>
        each.textContent === words && each.getAttribute('text-anchor') === 'end'
          ? each.getAttribute('transform').split(' ')[1]
          : [],
      );
    return {
      width: root.getAttribute('width'),
      texts: all('text').map((each) => each.textContent),
      images: all('image').length,
      level: heightsOf('100'),
    };
  }, svg);
  expect(found).toMatchObject({ width: '180mm', images: 2, level: [found.level[0], found.level[0]] });
  expect(found.texts).toEqual(
    expect.arrayContaining(['(a)', '(b)', 'Θ <b>温度</b>', 'Расстояние (km)', 'depth (km)', 'T (°C)', '600']),
  );

  await chooseFromMenu(page, 'File', 'Save figures…');
  const pdf = (await downloaded(page, 'Save PDF')).contents.toString('latin1');
  expect(pdf).toMatch(/MediaBox \[0 0 510\.2/);
  expect(pdf).toMatch(/FontName \/\w+\+Arimo/);
  await expect(figureNamed(page, 'section').locator('canvas')).toHaveAccessibleName(/depth from 0 to 100 km/);
});

test('a run is saved as numbered frames on one colour scale, and as a movie', async ({ page }) => {
  const clock = { clock: { type: 'time' }, age: formula('n + 0*x', { n: wire('clock', 'step') }) };
  await openNodes(page, sinker({ ...clock, shown: { type: 'surface', inputs: { value: wire('age') } } }, { steps: 2 }));
  await expect(page.getByRole('region', { name: 'Timeline' }).getByLabel('Step shown')).toBeVisible();
  await chooseFromMenu(page, 'File', 'Save a movie…');
  await page.getByLabel('Width (pixels)').selectOption('960');
  const files = unzipSync((await downloaded(page, 'Save frames')).contents);
  expect(Object.keys(files)).toEqual(['frame-00000.png', 'frame-00001.png', 'frame-00002.png']);
  const middles = Object.values(files).map((bytes) => {
    const { width, height, data } = PNG.sync.read(Buffer.from(bytes));
    const at = 4 * (width * (height >> 1) + (width >> 1));
    return [width, data.toString('hex', at, at + 3)];
  });
  expect(middles).toEqual(['440154', '21918c', 'fde725'].map((colour) => [960, colour]));
  await expect(page.getByLabel('Step shown')).toHaveText('0');

  await chooseFromMenu(page, 'File', 'Save a movie…');
  const { name, contents } = await downloaded(page, 'Save movie');
  expect(name).toMatch(/^shown\.(mp4|webm)$/);
  expect(contents.toString('latin1', 0, 40)).toMatch(/ftyp|webm/);
});
