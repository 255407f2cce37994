import { expect, test } from 'vitest';
import { Session } from '../../graph/lowering/session.ts';
import { buildModel, formula, wire } from '../../testing.ts';
import { rowShares } from './branches.ts';
import { findCause } from './cause.ts';
import { probe } from './probe.ts';
import { resultsOf } from './results.ts';
import { rowsOf } from './rows.ts';
import { statistics, volumeIntegral } from './statistics.ts';

const layers = {
  mesh: { type: 'mesh', inputs: { resolution: '(4, 4)' } },
  high: formula('y > 0.75'),
  never: formula('y > 2'),
  crust: formula('10*x'),
  mantle: formula('sqrt(y - 0.1)'),
  choice: {
    type: 'conditional',
    inputs: {
      'when.r1': wire('high'),
      'then.r1': wire('crust'),
      'when.r2': wire('never'),
      'then.r2': 0,
      otherwise: wire('mantle'),
    },
  },
  doubled: formula('2*c', { c: wire('choice') }),
};

function run(nodes, work) {
  const session = new Session(buildModel(nodes));
  return session.runtime.run(work(session));
}

test('the probe reads every node upstream, and tells taken from untaken', () => {
  const probes = run(layers, (session) => probe(session, 'doubled', { point: [0.5, 0.9] }));
  expect(probes.doubled.readings).toMatchObject([{ values: [10] }]);
  expect(probes.high).toMatchObject({ readings: [{ type: 'bool', values: [1] }], isUntaken: false });
  expect(probes.choice.taken).toBe('r1');
  expect([probes.never.isUntaken, probes.mantle.isUntaken, probes.crust.isUntaken]).toEqual([true, true, false]);
});

test('a node that fails at the probe hides no other', () => {
  const nodes = { ...layers, T: { type: 'meshVariable' }, total: formula('T + c', { T: wire('T'), c: wire('crust') }) };
  const probes = run(nodes, (session) => probe(session, 'total', { point: [3, 0] }));
  expect([probes.T, probes.total, probes.crust].map(({ readings }) => readings[0].values)).toEqual([
    undefined,
    undefined,
    [30],
  ]);
});

test("a row's share is its part of the domain, and 0 if it never fires", () => {
  expect(run(layers, ({ lowering }) => rowShares(lowering))).toEqual({ choice: { r1: 0.25, r2: 0, otherwise: 0.75 } });
});

test('the cause of a NaN is found through a branch, and through a variable that spread it', () => {
  const nodes = {
    ...layers,
    stored: { type: 'meshVariable', inputs: { value: wire('doubled') } },
    last: formula('s + 1', { s: wire('stored') }),
  };
  const cause = run(nodes, (session) => findCause(session, 'last', { point: [0.3, 0.2] }));
  expect(cause).toMatchObject({ node: 'mantle', what: 'gives NaN', spot: { point: [0.25, 0] } });
});

test('statistics leave out bad values, and say where the extremes are', () => {
  const found = run(layers, ({ lowering }) => statistics(lowering, 'choice'));
  expect(found).toMatchObject({
    over: { count: 25, name: 'mesh' },
    bad: { count: 5 },
    max: { value: 10, spot: { point: [1, 1] } },
  });
  expect(run(layers, ({ lowering }) => volumeIntegral(lowering, 'crust'))).toMatchObject({
    value: expect.closeTo(5, 12),
  });
});

test('a page of rows on an index set has the indices of its nodes', () => {
  const page = run({ ...layers, top: { type: 'wall' } }, ({ lowering }) =>
    rowsOf(lowering, { node: 'crust', on: 'top', start: 3, count: 10 }),
  );
  expect(page.total).toBe(5);
  expect(page.rows).toMatchObject([
    { index: 23, values: [7.5] },
    { index: 24, values: [10] },
  ]);
});

test("an Evaluate node's rows fail one by one", () => {
  const nodes = {
    ...layers,
    T: { type: 'meshVariable', inputs: { value: 3 } },
    at: { type: 'evaluate', inputs: { value: wire('T'), 'at.r1': '(2, 2)', 'at.r2': '(0, 0)' } },
  };
  expect(run(nodes, ({ lowering }) => resultsOf(lowering, 'at'))).toMatchObject([
    { label: '(2, 2)', values: undefined },
    { values: [3] },
  ]);
});

test('statistics are over the mesh that a function reads', () => {
  const nodes = {
    ...layers,
    fine: { type: 'mesh', inputs: { resolution: '(8, 8)' } },
    T: { type: 'meshVariable', inputs: { mesh: wire('fine') } },
    warmer: formula('T + 1', { T: wire('T') }),
  };
  expect(run(nodes, ({ lowering }) => statistics(lowering, 'warmer')).over).toMatchObject({ name: 'fine', count: 81 });
});

test('after a swarm changes, the probe reads the particle that is nearest to where it was', () => {
  const nodes = { mesh: layers.mesh, swarm: { type: 'swarm' }, height: formula('y') };
  const spot = { point: [0.9, 0.9], particle: { swarm: 'swarm', index: 0 } };
  const { height } = run(nodes, (session) => probe(session, 'height', spot));
  expect(height.readings[0].values[0]).toBeCloseTo(0.9, 1);
});
