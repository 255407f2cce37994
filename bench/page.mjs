// The page's targets, in headless Chromium with software WebGL.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { chromium } from '@playwright/test';
import { preview } from 'vite';
import { launchOptions } from '../.ci/browser.mjs';
import { lithograph, printTable, ROOT, rounded, verdict, workloadPath } from './common.mjs';
import { watch, watchWorker } from './watch.mjs';

const EDITS = 15;

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
const example = (name) => JSON.parse(readFileSync(join(ROOT, 'public/examples', `${name}.json`), 'utf8'));
const watched = (page, name) => page.evaluate((list) => window.watched[list], name);
const nodeNamed = (page, name) => page.locator(`.react-flow__node[data-id="${name}"]`);
const fieldOf = (page, name) => nodeNamed(page, name).locator('input:not([type]), textarea').first();

const settled = (page) =>
  page.waitForFunction(() => window.watched.paintings.length > 0 && !document.querySelector('figure[aria-busy=true]'));

async function open(browser, url, model) {
  console.error(`the page, with ${model.nodes.length} nodes`);
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  page.setDefaultTimeout(60_000);
  await page.addInitScript(watch);
  await page.route('**/bench.json', (route) => route.fulfill({ json: model }));
  await page.goto(`${url}?model=bench.json`);
  await settled(page);
  return page;
}

/** Types texts into a node's field. Gives the median times to the first new pixels and to the last, and long tasks. */
async function timeEdits(page, node, textFor) {
  const [firsts, lasts] = [[], []];
  // Far out, nodes do not show their fields.
  await page.keyboard.press('ControlOrMeta+K');
  await page.getByRole('dialog').getByRole('combobox').fill(node);
  await page.keyboard.press('Enter');
  await fieldOf(page, node).click();
  await settled(page);
  for (let edit = 1; edit <= EDITS; edit++) {
    const before = await watched(page, 'paintings');
    const { checksum } = before.at(-1);
    await fieldOf(page, node).fill(textFor(edit));
    await page.waitForFunction((old) => window.watched.paintings.at(-1).checksum !== old, checksum, { polling: 50 });
    await settled(page);
    // The last painting is noted a frame after the figure stops being busy.
    await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
    const typedAt = (await watched(page, 'inputs')).at(-1);
    const paintings = (await watched(page, 'paintings')).slice(before.length);
    firsts.push(paintings.find((painting) => painting.checksum !== checksum).time - typedAt);
    lasts.push(paintings.at(-1).time - typedAt);
  }
  const start = (await watched(page, 'inputs')).at(-EDITS);
  const longTasks = (await watched(page, 'longTasks')).filter(({ time }) => time >= start);
  await page.close();
  return { first: median(firsts), last: median(lasts), longTasks: longTasks.map(({ duration }) => duration) };
}

/** The median time from a move of a slider to the first frame whose figures show its solve. */
async function timeSolvedEdits(page, constant) {
  const slider = page.getByRole('slider', { name: `${constant} slider` });
  const most = Number(await slider.getAttribute('max'));
  const times = [];
  for (let edit = 1; edit <= EDITS; edit++) {
    await slider.evaluate((input, value) => window.watched.drag(input, value), Math.round(most * (0.3 + edit / 40)));
    times.push(await page.evaluate(() => window.watched.solved));
  }
  await page.close();
  return median(times);
}

/** Plays the `convection` workload to its end. Gives the steps a second, and the long tasks. */
async function timePlaying(browser, url, scratch) {
  const path = join(scratch, 'convection.json');
  lithograph(['convert', workloadPath('runs/convection'), path]);
  const page = await open(browser, url, JSON.parse(readFileSync(path, 'utf8')));
  const now = () => page.evaluate(() => performance.now());
  const start = await now();
  await page.getByRole('button', { name: 'Play', exact: true }).click();
  await page.waitForFunction(() => document.querySelector('[aria-label="Step shown"]').textContent === '100');
  const rate = 100_000 / ((await now()) - start);
  const longTasks = (await watched(page, 'longTasks')).filter(({ time }) => time >= start);
  await page.close();
  return { rate, longTasks: longTasks.map(({ duration }) => duration) };
}

/** The rheology workload as Points, times a factor that a number tilts. The import's own figures would crowd it out. */
function rheologyAsPoints(scratch) {
  const path = join(scratch, 'rheology.json');
  lithograph(['convert', workloadPath('rheology'), path]);
  const model = JSON.parse(readFileSync(path, 'utf8'));
  const added = [
    { name: 'tilt', type: 'constant', inputs: { value: 0 } },
    {
      name: 'tilted',
      type: 'formula',
      inputs: { result: { from: 'result' }, tilt: { from: 'tilt' } },
      settings: { text: 'result*(1 + tilt*x)' },
    },
    { name: 'dots', type: 'points', inputs: { value: { from: 'tilted' }, swarm: { from: 'swarm' } } },
  ];
  return {
    ...model,
    nodes: [
      ...model.nodes.filter(({ name }) => !name.endsWith('_figure')),
      ...added.map((node, i) => ({ ...node, position: { x: 250 * i, y: -300 } })),
    ],
  };
}

/** The longest wait for the first answer about a new model, while a variable of ten million particles is filled. */
async function timeAbandonment(browser, url) {
  const model = example('conductivity');
  const inputs = { value: { from: 'k' }, swarm: { from: 'crowd' } };
  model.nodes.push(
    { name: 'crowd', type: 'swarm', position: { x: 0, y: 400 }, inputs: { count: 2500 } },
    { name: 'stored', type: 'swarmVariable', position: { x: 250, y: 400 }, inputs },
  );
  const page = await open(browser, url, model);
  const [worker] = page.workers();
  await worker.evaluate(watchWorker);
  const waits = [];
  for (let edit = 0; edit <= EDITS; edit++) {
    await fieldOf(page, 'k').fill(`5 + 8*exp(${edit}*T) + asinh(T) + atanh(T/2)`);
    const { time, version } = (await watched(page, 'sent')).findLast(({ type }) => type === 'model');
    const sentAt = time + (await page.evaluate(() => performance.timeOrigin));
    const answeredAt = await worker.evaluate((wanted) => self.firstAnswer(wanted), version);
    // The first edit starts the work that the next supersedes.
    if (edit > 0) waits.push(answeredAt - sentAt);
    await settled(page);
  }
  await page.close();
  return Math.max(...waits);
}

/** Drags one of 500 nodes round a circle. Gives the frame rate, and how many messages went to the worker. */
async function timeDrag(browser, url) {
  const model = example('conductivity');
  for (let i = 0; model.nodes.length < 500; i++) {
    const position = { x: 220 * (i % 25), y: 450 + 130 * Math.floor(i / 25) };
    model.nodes.push({ name: `n${i}`, type: 'add', position, inputs: { a: { from: i ? `n${i - 1}` : 'k' }, b: i } });
  }
  const page = await open(browser, url, model);
  await page.keyboard.press('Home');
  const card = nodeNamed(page, 'n262');
  // Selecting a node asks for its statistics, which is no part of dragging it.
  await card.click();
  await page.waitForFunction(() => performance.now() - window.watched.sent.at(-1).time > 2000);
  const { x, y, width, height } = await card.boundingBox();
  const moveTo = (step) =>
    page.mouse.move(x + width / 2 + 60 * Math.sin(step / 9), y + height / 2 + 60 - 60 * Math.cos(step / 9));
  await moveTo(0);
  await page.mouse.down();
  await moveTo(2);
  await settled(page);
  const sentBefore = (await watched(page, 'sent')).length;
  await page.evaluate(() => window.watched.countFrames());
  for (let step = 3; step < 140; step++) await moveTo(step);
  const frames = await watched(page, 'frames');
  await page.mouse.up();
  if ((await card.boundingBox()).y === y) throw new Error('the node did not move');
  const messages = (await watched(page, 'sent')).slice(sentBefore).filter(({ type }) => type !== 'unsubscribe').length;
  await page.close();
  return { rate: (1000 * (frames.length - 1)) / (frames.at(-1) - frames[0]), messages };
}

/** Gzipped bytes of the scripts that the page and its worker ask for until the first figure is drawn. */
async function weighFirstLoad(browser, url) {
  const page = await browser.newPage();
  const scripts = new Set();
  page.context().on('request', (request) => scripts.add(new URL(request.url()).pathname));
  await page.addInitScript(watch);
  await page.goto(url);
  await page.waitForFunction(() => window.watched.paintings.length > 0);
  const paths = [...scripts].filter((path) => /\.(js|wasm)$/.test(path));
  await page.close();
  return paths.reduce((sum, path) => sum + gzipSync(readFileSync(join(ROOT, 'dist', path))).length, 0);
}

export async function measurePage(scratch) {
  const server = await preview({ root: ROOT, preview: { host: '127.0.0.1', port: Number(process.env.PORT ?? 4173) } });
  const [url] = server.resolvedUrls.local;
  const browser = await chromium.launch(launchOptions);
  try {
    const edit = async (model, node, textFor) => timeEdits(await open(browser, url, model), node, textFor);
    const conductivity = await edit(example('conductivity'), 'k', (n) => `5 + 8*exp(${5 + n / 4}*T)`);
    const circles = await edit(example('circles'), 'radius', (n) => String((25 + n) / 100));
    const rheology = await edit(rheologyAsPoints(scratch), 'tilt', String);
    const sinker = await timeSolvedEdits(await open(browser, url, example('sinker')), 'radius');
    const playing = await timePlaying(browser, url, scratch);
    const longTasks = [conductivity, circles, rheology].flatMap((edits) => edits.longTasks);
    const none = (tasks) => [
      'none',
      tasks.length > 0 ? `${tasks.length}, up to ${Math.max(...tasks)} ms` : 'none',
      verdict(tasks.length === 0),
    ];
    const abandoned = await timeAbandonment(browser, url);
    const { rate, messages } = await timeDrag(browser, url);
    const kilobytes = (await weighFirstLoad(browser, url)) / 1000;
    const under = (limit, value, unit) => [
      `under ${limit} ${unit}`,
      `${rounded(value)} ${unit}`,
      verdict(value < limit),
    ];
    printTable(
      [`measure, in Chromium ${browser.version().split('.')[0]}`, 'target', 'result', ''],
      [
        ['from a number to new pixels, `conductivity`', ...under(33, conductivity.first, 'ms')],
        ['the same, `circles`', ...under(33, circles.first, 'ms')],
        ['the same, `rheology` as a million Points', ...under(150, rheology.first, 'ms')],
        ['from there to all million drawn', '', `${rounded(rheology.last - rheology.first)} ms`, ''],
        ['main-thread tasks over 50 ms in those edits', ...none(longTasks)],
        ['from a slider to the solved `sinker`', ...under(100, sinker, 'ms')],
        [
          'playing the `convection` run',
          'at least 30 steps a second',
          rounded(playing.rate),
          verdict(playing.rate >= 30),
        ],
        ['main-thread tasks over 50 ms meanwhile', ...none(playing.longTasks)],
        ['abandoning a superseded evaluation, at worst', ...under(50, abandoned, 'ms')],
        ['dragging a node among 500', 'at least 30 frames a second', rounded(rate), verdict(rate >= 30)],
        ['evaluations during that drag', 'none', messages || 'none', verdict(messages === 0)],
        ['gzipped script before the first figure', ...under(500, kilobytes, 'kB')],
      ],
    );
  } finally {
    await browser.close();
    await server.close();
  }
}
