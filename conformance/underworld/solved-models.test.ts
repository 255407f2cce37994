import { expect, test } from 'vitest';
import { Simulation } from '../../engine/graph/simulation/simulation.ts';
import { stateOf } from '../../engine/graph/simulation/step.ts';
import { writeScript } from '../../engine/io/export/index.ts';
import { readScript } from '../../engine/io/python/index.ts';
import { answerOf, snapped } from '../answers.ts';
import { FLOW_MODELS, RUNS } from './solved-models.ts';

const MODELS = {
  ...FLOW_MODELS,
  ...Object.fromEntries(Object.entries(RUNS).map(([name, { model }]) => [name, model])),
};

const typesIn = (model, kinds) => model.nodes.filter(({ type }) => kinds.includes(type)).map(({ name }) => name);

/** What a Run does and when it stops. A condition's changing values read back as updates of their own. */
function outline(model) {
  const { run, sources } = new Simulation(model).plan;
  const types = run?.actions.map((socket) => model.nodes.find(({ name }) => name === sources.get(socket)).type);
  const { steps, until, hasTest, every, solveFirst, finalSolve } = run ?? {};
  const stops = { steps, until: until?.toPrecision(10), hasTest };
  return { actions: types?.filter((type) => type !== 'update'), ...stops, every, solveFirst, finalSolve };
}

test.each(Object.entries(MODELS))('the export of %s reads back with its Run and its numbers', (_, model) => {
  const { model: again, skipped } = readScript({ name: 'model.py', text: writeScript(model).text });
  expect(skipped.filter(({ code }) => code !== 'passed-over')).toEqual([]);
  expect(outline(again)).toEqual(outline(model));
  expect(typesIn(again, ['history'])).toEqual(typesIn(model, ['history']));

  const [before, after] = [model, again].map((each) => {
    const simulation = new Simulation(each);
    return simulation.sessionIn(stateOf(simulation.runtime.run(simulation.stepAt(3))));
  });
  for (const name of typesIn(model, ['meshVariable', 'projection', 'integral', 'evaluate'])) {
    const question = { at: [[0.3, 0.6, 0.4].slice(0, before.place('mesh').dimension)], tolerance: 1e-7, answers: {} };
    const wanted = answerOf(before, name, question);
    expect(wanted).not.toBe('refused');
    expect([name, snapped(answerOf(after, name, question), wanted, question)]).toEqual([name, wanted]);
  }
});
