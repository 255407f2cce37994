import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { serialiseModel } from '../../base/model/file.ts';
import { flowIn } from '../../graph/nodes/systems/testing.ts';
import { runOf } from '../../graph/simulation/testing.ts';
import { loadModel } from '../../index.ts';
import { buildModel, formula, wire } from '../../testing.ts';
import { command } from './testing.ts';

const folder = mkdtempSync(join(tmpdir(), 'lithograph-'));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(name: string, sketches) {
  writeFileSync(join(folder, name), serialiseModel(buildModel(sketches)));
  return join(folder, name);
}

/** Simple shear, whose lid moves at 1 + t until its viscosity runs out at t = 2. */
const SHEAR = flowIn(
  {
    meshSettings: { periodic: 'x' },
    walls: { left: 'open', right: 'open', bottom: 'no slip', top: 'velocity' },
    wallValues: { top: wire('lid') },
  },
  {
    clock: { type: 'time' },
    lid: formula('(1 + t, 0.0)', { t: wire('clock') }),
    viscosity: formula('2 - t', { t: wire('clock') }),
    flux: { type: 'integral', inputs: { value: wire('v') } },
    dt: { type: 'timeStep', inputs: { 'limit.r1': 0.5 } },
  },
);
const STILL = saved('still.json', SHEAR);
const MODEL = saved('shear.json', { ...SHEAR, run: runOf(['stokes', 'dt'], { steps: 2 }) });
const rowAt = (step) => ({
  step,
  time: step / 2,
  vrms: expect.closeTo((1 + step / 2) / Math.sqrt(3), 9),
  flux: [expect.closeTo((1 + step / 2) / 2, 9), expect.closeTo(0, 9)],
});

test.each([
  [[], 2],
  [['--steps', '3'], 3],
  [['--until', '0.5'], 1],
])('run %s gives a row for each step to %i', async (options, last) => {
  const { status, out } = await command('run', MODEL, '--node', 'flux', '--format', 'json', ...options);
  expect(status).toBe(0);
  expect(JSON.parse(out)).toEqual({
    seconds: expect.any(Number),
    rows: Array.from({ length: last + 1 }, (_, i) => rowAt(i)),
  });
});

test('a run that fails gives its good rows, and says where it stopped', async () => {
  const { status, out, err } = await command('run', MODEL, '--steps', '9', '--format', 'csv');
  expect(out.split('\n').map((line) => line.split(',')[0])).toEqual(['step', '0', '1', '2', '3', '']);
  expect([status, err]).toEqual([
    1,
    expect.stringMatching(/^stokes: after step 3, the viscosity .* zero everywhere\nfix: /),
  ]);
});

test.each([
  [['run', STILL, '--steps', '2'], 1, 'has no Run'],
  [['run', MODEL, '--steps', 'many'], 2, 'whole number'],
  [['run', MODEL, '--node', 'v'], 1, 'an Integral'],
  [['run', saved('endless.json', { ...SHEAR, run: runOf(['stokes']) })], 2, 'no rule for stopping'],
  [['eval', MODEL, '--node', 'flux', '--step', '5'], 2, 'the run ends at step 2'],
  [['eval', MODEL, '--node', 'flux', '--step', '5', '--set', 'run.steps=9'], 1, 'after step 3'],
  [['eval', MODEL, '--node', 'flux', '--step', 'last'], 2, 'a whole number from 0, or end'],
])('%#: %s', async (args, status, message) => {
  expect(await command(...args)).toMatchObject({ status, err: expect.stringContaining(message) });
});

test('check finds what goes wrong only on the way to a step', async () => {
  const statusAt = async (...step) => (await command('check', MODEL, '--set', 'run.steps=9', ...step)).status;
  expect([await statusAt(), await statusAt('--step', '3'), await statusAt('--step', '4')]).toEqual([0, 0, 1]);
});

test('the API gives the same', async () => {
  const model = await loadModel(MODEL);
  const rows = [];
  for await (const row of model.run({ nodes: ['flux'] })) rows.push(row);
  expect(rows).toEqual([0, 1, 2].map(rowAt));
  expect([undefined, 1, 'end'].map((step) => model.evaluate('flux', undefined, step).values[0])).toEqual([
    0,
    rows[1].flux[0],
    rows[2].flux[0],
  ]);
  expect(model.set('run.steps', 9).check('end')).toMatchObject([{ node: 'stokes', code: 'bad-coefficient' }]);
});
