import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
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
} from './page.ts';

const CASE = join(import.meta.dirname, '../conformance/cases/results');
const OUTPUT = join(CASE, 'output');
const timelineOf = (page) => page.getByRole('region', { name: 'Timeline' });
const reading = (page, label) => timelineOf(page).getByLabel(label, { exact: true });

async function openFolder(page, folder) {
  const choosing = page.waitForEvent('filechooser');
  await chooseFromMenu(page, 'File', 'Open folder');
  await (await choosing).setFiles(folder);
}

test('a folder fills its model, whose functions follow the playhead, or opens by itself', async ({ page }) => {
  await openNodes(page, {
    mesh: { type: 'mesh', inputs: { resolution: '(6, 6)' } },
    velocity: { type: 'meshVariable', inputs: { value: '(0, 0)' } },
    square: { type: 'formula', inputs: { v: wire('velocity') }, settings: { text: 'dot(v, v)' } },
    energy: { type: 'integral', inputs: { value: wire('square') } },
    plot: { type: 'history', inputs: { 'value.r1': wire('energy') } },
  });
  const energy = nodeNamed(page, 'energy').locator('.readings:not(.is-stale) .numeric').first();
  await openFolder(page, OUTPUT);
  await expect(timelineOf(page)).toContainText('Results in output: 3 steps of velocity');
  await expect(energy).toHaveText(/^0\.074/);
  await timelineOf(page).getByRole('button', { name: 'Next step' }).click();
  await expect(reading(page, 'Model time')).toHaveText('0.08');
  await expect(energy).toHaveText(/^0\.1099/);

  await test.step('an edit stays on its step', async () => {
    const name = await inspectorField(page, 'velocity', 'Name in checkpoints');
    await name.fill('velocity');
    await name.press('Enter');
    await figuresDrawn(page);
    await expect(reading(page, 'Step shown')).toHaveText('2');
  });

  await figureNamed(page, 'plot')
    .locator('.figure-plot')
    .click({ position: { x: 250, y: 40 } });
  await expect(reading(page, 'Step shown')).toHaveText('10');

  await timelineOf(page).getByRole('button', { name: 'Open the folder by itself' }).click();
  await expect(page).toHaveTitle('output · Lithograph');
  await expect(figureNamed(page, 'material_figure').locator('canvas')).toBeVisible();
  await timelineOf(page).getByRole('button', { name: 'Close the results' }).click();
  await expect(timelineOf(page)).toHaveCount(0);
});

test('a served folder grows on the timeline, and a half-written file spoils only its step', async ({ page }) => {
  const folder = test.info().outputPath('job');
  mkdirSync(folder, { recursive: true });
  const copy = (pattern) =>
    readdirSync(OUTPUT)
      .filter((name) => pattern.test(name))
      .forEach((name) => copyFileSync(join(OUTPUT, name), join(folder, name)));
  copy(/mesh|0000[02]/);
  const server = spawn(process.execPath, [join(import.meta.dirname, '../lib/cli.js'), folder, '--port', '0']);
  try {
    await page.goto(String((await once(server.stdout, 'data'))[0]).trim());
    await expect(timelineOf(page)).toContainText('2 steps');
    writeFileSync(join(folder, 'swarm.00010.h5'), readFileSync(join(OUTPUT, 'swarm.00010.h5')).subarray(0, 3000));
    copy(/(velocity|material).00010/);
    await expect(timelineOf(page)).toContainText('3 steps');
    await page.keyboard.press('>');
    await expect(timelineOf(page).getByRole('alert').first()).toContainText('cut short');
    await expect(figureNamed(page, 'velocity_arrows').locator('canvas').first()).toBeVisible();
    copy(/swarm.00010/);
    await expect(timelineOf(page).getByRole('alert')).toHaveCount(0);
    await page.reload();
    await expect(timelineOf(page)).toContainText('3 steps');
    await page.goto('about:blank');
  } finally {
    server.kill();
  }
});
