import { expect, test } from 'vitest';
import { withValue } from '../../service/api/address.ts';
import { flatValues, read, typesIn } from './testing.ts';

const SET_UP = 'import random; mesh = uw.mesh.FeMesh_Cartesian(elementRes=(40, 40)); T = mesh.add_variable(1)';
const drawn = (code) => flatValues(read(`${SET_UP}\n${code}`).model, 'T', 'mesh');

test.each([
  ['T.data[:] = np.random.rand(*T.data.shape)', 0.5, 0.289],
  ['T.data[:, 0] = np.random.uniform(-1., 3., len(mesh.data))', 1, 1.155],
  ['T.data[:] = np.random.default_rng(4).normal(2., 0.5, size=T.data.shape)', 2, 0.5],
  ['T.data[:, 0] = np.random.normal(0.*mesh.data[:, 0], 2.)', 0, 2],
  ['T.data[:, 0] = np.random.randn(mesh.nodesLocal, 2).sum(axis=1)', 0, 1.414],
  ['for i in range(len(mesh.data)): T.data[i] = random.gauss(1., 2.)', 1, 2],
  ['T.data[:, 0] = [random.randint(1, 6) for _ in mesh.data]', 3.5, 1.708],
  ['T.data[:, 0] = np.vectorize(lambda x: 0*x + random.random())(mesh.data[:, 0])', 0.5, 0.289],
  ['T.data[:, 0] = np.random.rand(41*41)', 0.5, 0.289],
])('%s has its mean and its deviation', (code, mean, deviation) => {
  const values = drawn(code);
  const average = (of) => values.reduce((sum, value) => sum + of(value), 0) / values.length;
  expect(Math.abs(average((value) => value) - mean)).toBeLessThan(0.08 * deviation);
  expect(Math.sqrt(average((value) => (value - mean) ** 2)) / deviation).toBeCloseTo(1, 1);
});

test('a single draw is the same everywhere', () => {
  expect(new Set(drawn('T.data[:] = random.random()')).size).toBe(1);
});

test('draws differ, unless the script seeds them alike', () => {
  const draw = 'np.random.rand(len(mesh.data), 1)';
  expect(drawn(`T.data[:] = ${draw} - ${draw}`)).not.toContain(0);
  expect(new Set(drawn(`np.random.seed(2); a = ${draw}\nnp.random.seed(2); T.data[:] = a - ${draw}`))).toEqual(
    new Set([0]),
  );
});

test.each([
  ['T.data[:] = 2*np.random.rand(len(mesh.data), 1)', 'random'],
  ['noise = np.random.rand(len(mesh.data))\nT.data[:, 0] = 2*noise', 'noise'],
  ['noise = np.random.rand(len(mesh.data), 2)\nT.data[:, 0] = 2*noise[:, 1]', 'noise'],
  ['phase = random.uniform(0., 9.)\nT.data[:] = 2*phase', 'phase'],
])('%s can be set as %s', (code, name) => {
  const { model } = read(`${SET_UP}\n${code}`);
  expect(typesIn(model)).toContain('random');
  expect(new Set(flatValues(withValue(model, name, 0.25), 'T', 'mesh'))).toEqual(new Set([0.5]));
});
