import type { Page } from '@playwright/test';
import { wire } from '../engine/base/model/build.ts';
import {
  chooseFromMenu,
  expect,
  figureNamed,
  figuresDrawn,
  inspectorField,
  nodeNamed,
  openNodes,
  test,
  titleField,
} from './page.ts';

const QUICK = {
  mesh: { type: 'mesh' },
  wave: { type: 'formula', settings: { text: 'sin(x)' } },
  picture: { type: 'surface', inputs: { value: wire('wave') } },
};

/** Many seconds of work on any machine, in little memory. */
const SLOW = {
  mesh: { type: 'mesh', inputs: { resolution: '(2000, 2000)' } },
  wave: {
    type: 'formula',
    settings: { text: Array.from({ length: 150 }, (_, i) => `erf(tan(x*y + ${i}))`).join(' + ') },
  },
  stored: { type: 'meshVariable', inputs: { value: wire('wave') } },
  picture: { type: 'surface', inputs: { value: wire('stored') } },
};

async function killWorker(page: Page) {
  const [worker] = page.workers();
  await Promise.all([worker.waitForEvent('close'), worker.evaluate(() => void setTimeout(() => close()))]);
}

const computing = (page: Page) => expect(page.getByRole('progressbar', { name: 'Computing stored' })).toBeVisible();

test('a worker that is killed, or hangs, is replaced', async ({ page }) => {
  await openNodes(page, QUICK);
  const formula = await inspectorField(page, 'wave', 'Formula');
  await figuresDrawn(page);
  await killWorker(page);
  await expect(page.getByText(/The engine stopped.* and was restarted/)).toBeVisible();
  await formula.fill('sin(');
  await expect(page.getByRole('tab', { name: 'Problems 1' })).toBeVisible();

  await page.clock.install();
  await killWorker(page);
  await expect.poll(() => page.workers().length).toBe(1);
  await formula.fill('cos(x)');
  await expect(page.getByRole('tab', { name: 'Problems', exact: true })).toBeVisible();
  await figuresDrawn(page);
  await page.workers()[0].evaluate(() => {
    addEventListener('message', () => {
      for (;;);
    });
  });
  await formula.fill('cos(2*x)');
  await page.clock.runFor(20_000);
  await expect(page.getByText(/The engine stopped responding.* and was restarted/)).toBeVisible();
  await figuresDrawn(page);
  await expect(figureNamed(page, 'picture')).toBeVisible();
  await expect(formula).toHaveValue('cos(2*x)');
});

test('long work shows progress, and the node that the worker dies on is named', async ({ page }) => {
  await openNodes(page, { ...SLOW, rate: { type: 'constant', settings: { pinned: true } } });
  await computing(page);
  await killWorker(page);
  await expect(page.getByText('The engine stopped while computing stored, and was restarted.')).toBeVisible();

  await computing(page);
  await killWorker(page);
  await expect(page.getByText('The engine stopped while computing stored, twice.')).toBeVisible();
  await expect(nodeNamed(page, 'stored')).toContainText('Evaluation stopped at this node');

  await page.getByRole('button', { name: 'Resume' }).click();
  await page.getByRole('button', { name: 'Sweep rate' }).click();
  await page.getByRole('button', { name: 'Stop', exact: true }).click();
  await expect(page.getByText('You stopped the engine while computing stored.')).toBeVisible();
  await expect(page.getByRole('button', { name: 'Sweep rate' })).toBeVisible();
  await (await inspectorField(page, 'mesh', 'resolution')).fill('(4, 4)');
  await page.getByRole('button', { name: 'Resume' }).click();
  await expect(page.getByRole('tab', { name: 'Problems', exact: true })).toBeVisible();
  await figuresDrawn(page);
});

test('a tab that is closed while it computes has not crashed', async ({ page, context }) => {
  await openNodes(page, SLOW);
  await computing(page);
  await page.close();
  const next = await context.newPage();
  await next.goto('');
  await computing(next);

  await next.getByRole('button', { name: 'Stop', exact: true }).click();
  await next.reload();
  await expect(next.getByText('You stopped the engine while computing stored.')).toBeVisible();
});

async function crashAndReturn(page: Page) {
  const session = await page.context().newCDPSession(page);
  session.send('Page.crash').catch(() => undefined);
  await page.waitForEvent('crash');
  const next = await page.context().newPage();
  await next.goto('');
  return next;
}

test('a model that killed the page opens paused, and after a second time not at all', async ({ page }) => {
  await openNodes(page, SLOW);
  await titleField(page).fill('Too heavy');
  await computing(page);

  const second = await crashAndReturn(page);
  await expect(titleField(second)).toHaveValue('Too heavy');
  await expect(second.getByText('the page stopped while computing stored')).toBeVisible();
  await expect.poll(() => second.workers()).toEqual([]);

  await test.step('it dies again before it has drawn the paused model', async () => {
    // With its timers held, the page never gets as far as noting that all is well.
    await second.addInitScript(() => Object.assign(window, { setTimeout: () => 0 }));
    await second.reload();
    await expect(second.getByText('the page stopped while computing stored')).toBeVisible();
    const third = await crashAndReturn(second);
    await expect(third.getByText('"Too heavy" stopped the page twice')).toBeVisible();
    await expect(titleField(third)).toHaveValue('Conductivity');
    await chooseFromMenu(third, 'File', 'Recent models');
    await expect(third.getByRole('dialog')).toContainText('Too heavy');
  });
});
