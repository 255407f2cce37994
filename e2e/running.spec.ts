import { flowIn } from '../engine/graph/nodes/systems/testing.ts';
import { sinker } from '../engine/graph/simulation/testing.ts';
import { formula, wire } from '../engine/testing.ts';
import { expect, figureNamed, figuresDrawn, inspectorField, nodeNamed, openNodes, test } from './page.ts';

const SPEED = {
  size: formula('sqrt(dot(v, v))', { v: wire('v') }),
  speed: { type: 'surface', inputs: { value: wire('size') } },
  total: { type: 'integral', inputs: { value: wire('size') } },
};
const timelineOf = (page) => page.getByRole('region', { name: 'Timeline' });
const totalOf = (page) => nodeNamed(page, 'total').locator('.readings:not(.is-stale) .numeric').first();

test('figures show the solve of a coarser preview, or the state before it, and a failed solve is mended', async ({
  page,
}) => {
  const force = formula('(0.0, sin(pi*y)*cos(pi*x))');
  const others = {
    ...SPEED,
    force,
    place: { type: 'surface', inputs: { value: wire('height') } },
    height: formula('y'),
  };
  await openNodes(page, flowIn({ mesh: { resolution: '(4096, 32)' } }, others));
  const timeline = timelineOf(page);
  await expect(timeline).toContainText('Coarser preview: 512 × 32 elements instead of 4096 × 32');
  await figuresDrawn(page);
  await expect(totalOf(page)).toHaveText(/^0\.017/);

  await timeline.getByRole('button', { name: 'Before the solve' }).click();
  await expect(figureNamed(page, 'speed')).toContainText('0 everywhere');
  await page.keyboard.press('b');
  await expect(totalOf(page)).toHaveText(/^0\.017/);

  const viscosity = await inspectorField(page, 'stokes', 'viscosity');
  await viscosity.fill('0');
  await viscosity.press('Enter');
  await expect(timeline.getByRole('alert')).toContainText('viscosity');
  await expect(figureNamed(page, 'speed')).toContainText('Go to stokes');
  await expect(figureNamed(page, 'place').locator('canvas')).toBeVisible();
  await viscosity.fill('2');
  await viscosity.press('Enter');
  await expect(totalOf(page)).toHaveText(/^0\.008/);
  await expect(timeline.getByRole('alert')).toHaveCount(0);
});

test('a run is played, stepped and scrubbed, and none of that is an edit', async ({ page }) => {
  const plot = { type: 'history', inputs: { 'value.r1': wire('total') } };
  await openNodes(page, sinker({ ...SPEED, plot }, { steps: 12 }, { leftOut: ['line 9'] }));
  const timeline = timelineOf(page);
  const step = timeline.getByLabel('Step shown');
  await expect(timeline).toContainText('leaves out line 9');
  await figuresDrawn(page);
  const first = await totalOf(page).textContent();

  await timeline.getByRole('button', { name: 'Play', exact: true }).click();
  await expect(timeline.getByLabel('Solver')).toHaveText('Finished');
  await expect(step).toHaveText('12');
  await expect(totalOf(page)).not.toHaveText(first);
  await expect(timeline.getByRole('img')).toHaveAccessibleName('13 steps are kept');

  await page.keyboard.press(',');
  await expect(step).toHaveText('11');
  await timeline.getByRole('slider').click();
  await expect(step).toHaveText('6');
  await figureNamed(page, 'plot')
    .locator('.figure-plot')
    .click({ position: { x: 1, y: 10 } });
  await expect(step).toHaveText('0');
  await expect(totalOf(page)).toHaveText(first);
  await page.keyboard.press('Space');
  await expect(step).toHaveText('12');
  await expect(page.getByRole('button', { name: /^Undo/ })).toBeDisabled();

  const title = await inspectorField(page, 'speed', 'Title');
  await title.fill('Speed');
  await title.press('Enter');
  await expect(figureNamed(page, 'speed')).toContainText('Speed');
  await expect(step).toHaveText('12');
  const count = await inspectorField(page, 'swarm', 'per cell');
  await count.fill('12');
  await count.press('Enter');
  await expect(step).toHaveText('0');
});
