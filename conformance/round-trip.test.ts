// The models whose exports are run in Underworld must also read back as they were.
import { expect, test } from 'vitest';
import { Simulation } from '../engine/graph/simulation/simulation.ts';
import { writeScript } from '../engine/io/export/index.ts';
import { readScript } from '../engine/io/python/index.ts';
import { FLOW_MODELS, RUNS } from './underworld/solved-models.ts';

const MODELS = [
  ...Object.entries(FLOW_MODELS),
  ...Object.entries(RUNS).map(([name, { model }]) => [name, model] as const),
];

test.each(MODELS)('the export of %s reads back whole, and takes the same steps', (_, model) => {
  const again = readScript({ name: 'again.py', text: writeScript(model).text });
  expect(again.skipped.filter(({ code }) => code !== 'passed-over')).toEqual([]);
  const [before, after] = [model, again.model].map((each) => {
    const simulation = new Simulation(each);
    const { number, time, vrms = 0 } = simulation.runtime.run(simulation.stepAt(3));
    const { steps, until, hasTest, solveFirst, finalSolve } = simulation.plan.run ?? {};
    const numbers = [number, time, vrms].map((value) => value.toPrecision(6));
    return { numbers, steps, until, hasTest, solveFirst, finalSolve, failure: simulation.failure?.message };
  });
  expect(after).toEqual(before);
});
