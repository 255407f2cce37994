import { expect, test } from 'vitest';
import { isRun, listingOf } from './series.ts';

const list = (paths: string) => listingOf(paths.split(' ').map((path) => ({ path, size: 1, modified: 0 })));

function read(paths: string) {
  const { series } = list(paths);
  return Object.fromEntries(
    [...series].map(([name, { steps }]) => [name, [...steps.keys()].toSorted((a, b) => a - b)]),
  );
}

test.each([
  ['v.00010.h5 v.00002.h5 mesh.h5 v.00010.xdmf log.txt', { v: [2, 10], mesh: [] }],
  ['v-10.h5 v-2.h5 Moho_global_index-2.h5 XDMF.fields.00002.xmf', { v: [2, 10], Moho_global_index: [2] }],
  ['swarm10_2.h5 swarm10_10.h5 swarm1_2.hdf5 layer2.h5', { swarm10: [2, 10], swarm1: [2], layer2: [] }],
  ['v_step_2.h5 v_step10.h5', { v: [2, 10] }],
  ['00002_v.h5 00010_v.h5', { v: [2, 10] }],
  ['stress_2_0.35.h5 stress_10_1.5e-05.h5', { stress: [2, 10] }],
  ['swarm0.h5 swarm10.h5', { swarm: [0, 10] }],
  ['swarm0000 swarm0010 swarm10000 surfaceV20000 surfaceV20010', { swarm: [0, 10, 10000], surfaceV2: [0, 10] }],
  ['step_2/v.h5 step_10/v.h5 step_10/swarm2.h5 mesh.h5', { v: [2, 10], swarm2: [10], mesh: [] }],
  ['2/v.00002.h5 10/v.00010.h5 10/p.h5', { v: [2, 10], p: [10] }],
  ['run7/fields/v-1.h5 run7/swarms/swarm-1.h5 run7/mesh.h5', { v: [1], swarm: [1], mesh: [] }],
])('%s', (paths, series) => {
  expect(read(paths)).toEqual(series);
});

test('two runs are not taken for one', () => {
  expect(() => read('run1/v.0.h5 run1/v.1.h5 run2/v.0.h5 run2/v.1.h5')).toThrow(
    'more than one run: run1/v.0.h5 and run2/v.0.h5',
  );
});

test.each([
  ['mesh.h5 v.00000.h5 v.00010.h5', true],
  ['swarm-1.h5 swarm-2.h5 material-1.h5 material-2.h5', true],
  ['mesh.h5 v.00010.h5 swarm.00010.h5 material.00010.h5 material.00010.xdmf', false],
  ['mesh.h5 layer_1.h5 layer_2.h5', false],
  ['mesh.h5 T.h5 swarm.h5 material.h5 tracers0.h5 tracers1.h5', false],
])('%s: a run, %s', (paths, wanted) => {
  expect(isRun(list(paths))).toBe(wanted);
});
