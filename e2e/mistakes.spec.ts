import type { Page } from '@playwright/test';
import { wire } from '../engine/base/model/build.ts';
import { boxOf, canvas, drag, header, retype, field, spot } from './canvas.ts';
import { expect, figureNamed, figuresDrawn, inspector, nodeNamed, openNodes, test } from './page.ts';

const mesh = { type: 'mesh', inputs: { resolution: '(8, 8)' } };
const position = { type: 'input' };

const problems = (page: Page) => page.getByRole('tabpanel', { name: 'Problems' }).getByRole('listitem');

test("the guide's three mistakes show on their nodes and in the list, each with its fix", async ({ page }) => {
  await openNodes(page, {
    mesh,
    position,
    two: { type: 'constant', inputs: { value: 2 }, settings: { type: 'int' } },
    sum: { type: 'add', inputs: { a: wire('position'), b: wire('two') } },
    flow: { type: 'surface', inputs: { value: wire('position') } },
    swarm: { type: 'swarm' },
    tracer: { type: 'swarmVariable', inputs: { value: wire('position', 'x') } },
    smear: { type: 'surface', inputs: { value: wire('tracer') } },
    height: { type: 'surface', inputs: { value: wire('position', 'y') } },
  });
  await page.getByRole('tab', { name: 'Problems 3' }).click();
  await figuresDrawn(page);
  await expect(figureNamed(page, 'height').locator('canvas').first()).toBeVisible();

  for (const [node, message] of [
    ['sum', 'Cannot add a 2-vector and an int'],
    ['flow', 'must be a scalar, but it is a 2-vector'],
    ['tracer', 'A swarm variable has values only at its particles'],
  ]) {
    await problems(page).getByText(message).click();
    await expect(nodeNamed(page, node)).toBeInViewport();
    await expect(nodeNamed(page, node)).toContainText(message);
    await expect(inspector(page)).toContainText(message);
  }

  for (const fix of ['Make the int a double', /^Spread/, 'Take the magnitude', 'Use the nearest particle'])
    await problems(page).getByRole('button', { name: fix }).click();
  await expect(page.getByRole('tabpanel')).toContainText('No problems');

  await page.keyboard.press('ControlOrMeta+Z');
  await expect(problems(page)).toHaveText([/^tracer/]);
});

test('a node that a fix adds is brought into view', async ({ page }) => {
  await openNodes(page, {
    tracer: { type: 'swarmVariable' },
    once: { type: 'negate', inputs: { value: wire('tracer') } },
    twice: { type: 'negate', inputs: { value: wire('once') } },
    mesh,
  });
  await nodeNamed(page, 'tracer').getByRole('button', { name: 'Add a swarm' }).click();
  await expect(nodeNamed(page, 'swarm')).toBeInViewport({ ratio: 1 });
  await expect(nodeNamed(page, 'tracer')).toBeInViewport({ ratio: 1 });
});

test('a failure at a point offers to put the probe there', async ({ page }) => {
  await openNodes(page, {
    mesh,
    left: { type: 'formula', settings: { text: 'x < 0.5' } },
    pick: { type: 'conditional', inputs: { 'when.r1': wire('left'), 'then.r1': 1 } },
    stored: { type: 'meshVariable', inputs: { value: wire('pick') } },
  });
  await page.getByRole('tab', { name: 'Problems 1' }).click();
  await expect(problems(page)).toContainText('points failed. First at (0.5, 0).');
  await problems(page).getByRole('button', { name: 'Show point' }).click();
  await expect(inspector(page).getByLabel('Name', { exact: true })).toHaveValue('pick');
  await expect(nodeNamed(page, 'left')).toContainText('false');
});

test('a NaN is told where it starts, and where a limit hides it', async ({ page }) => {
  await openNodes(page, {
    mesh,
    swarm: { type: 'swarm', inputs: { count: 2 }, settings: { layout: 'Gauss' } },
    logged: { type: 'formula', settings: { text: 'log(x - 0.5)' } },
    limited: { type: 'clamp', inputs: { value: wire('logged'), low: -3 } },
    carried: { type: 'swarmVariable', inputs: { value: wire('limited') } },
    picture: { type: 'points', inputs: { value: wire('carried') } },
  });
  await expect(nodeNamed(page, 'logged')).toContainText('NaN at 128 of 256 particles: the input of log is negative');
  await page.getByRole('tab', { name: 'Problems 2' }).click();
  await expect(problems(page).last()).toContainText('It hides a NaN from logged at 128 of 256 particles');
  await problems(page).last().getByRole('button', { name: 'Show point' }).click();
  await expect(nodeNamed(page, 'logged').locator('.readings')).toContainText('NaN');
});

test('a mistake made at the foot of the canvas is shown above its node', async ({ page }) => {
  await openNodes(page, { sum: { type: 'add', inputs: { a: '(1, 2)', b: '(3, 4)' } } });
  const [node, whole] = [await boxOf(nodeNamed(page, 'sum')), await boxOf(canvas(page))];
  await drag(page, header(page, 'sum'), await spot(page, 0.5, 1 - node.height / whole.height));
  await retype(field(page, 'sum', 'b'), '(1, 2, 3)');
  const message = await boxOf(nodeNamed(page, 'sum').locator('.card-problems'));
  expect(message.y + message.height).toBeLessThan((await boxOf(nodeNamed(page, 'sum'))).y);
  await expect(inspector(page).locator('.katex-html')).toContainText('(1,2,3)');
});
