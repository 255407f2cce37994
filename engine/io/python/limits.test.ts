import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseModel, serialiseModel } from '../../base/model/file.ts';
import { check } from '../../graph/lowering/check.ts';
import { Lowering } from '../../graph/lowering/lowering.ts';
import { readScript } from './index.ts';
import { flatValues, MESH, read, typesIn } from './testing.ts';

test.each([
  ['while True: pass', 'never ends'],
  ['def f(): f()\nf()', 'too deeply'],
  ['def f(n): return n and f(n - 1) + f(n - 1)\nf(99)', 'never ends'],
  ['a = [0] * 10**10', 'too large'],
  ['a = np.zeros((10**5, 10**5))', 'too large'],
  ['a = "ab"\nfor i in range(99): a += a', 'stopped'],
  ['a = list(range(10**12))', 'never ends'],
  ['a = []\na.append(a)\nb = np.array(a)', 'too deeply'],
  ['f = fn.input()\nwhile True: f = f + f', 'never ends'],
  ['while True: uw.mesh.FeMesh_Cartesian().add_variable(1)', 'never ends'],
  [`a = ${'('.repeat(5000)}1${')'.repeat(5000)}`, 'Python'],
])('%# stops with a message, and the rest is read', (code, words) => {
  const { model, skipped } = read(`${code}\nafter = 2.`);
  expect(skipped.map(({ reason }) => reason).join()).toContain(words);
  expect(flatValues(model, 'after')).toEqual([2]);
});

test('what a stopped loop had changed is unknown, and not half done', () => {
  const { model } = read(`${MESH}\ndef heat(): T.data[:] = 1.\nwhile True:\n  heat()\n  np.zeros(10**6)`);
  expect(() => flatValues(model, 'T', 'mesh')).toThrow('stopped');
});

test('a huge mesh is read without being built', () => {
  const { model, skipped } = read(
    'mesh = uw.mesh.FeMesh_Cartesian(elementRes=(10**5, 10**5)); T = mesh.add_variable(1)\nfor i, p in enumerate(mesh.data): T.data[i] = p[0]',
  );
  expect(skipped).toEqual([]);
  expect(check(new Lowering(model)).problems[0].message).toContain('the limit is');
});

test('a long sum is split into formulae that can be read', () => {
  const { model } = read('f = x = fn.input()[0]\nfor k in range(2000): f = f + x');
  expect(flatValues(model, 'f', [[1]])).toEqual([2001]);
});

const SCRIPTS = [
  'idioms/arrays',
  'idioms/loops',
  'idioms/tables',
  'models/rift_with_units',
  'mesh/deformed',
  'swarm/tracers',
  'functions/guards',
].map((name) =>
  readFileSync(new URL(`../../../conformance/cases/${name}.py`, import.meta.url), 'utf8')
    .split(/(\w+|\n *)/)
    .filter(Boolean),
);

test('a script that is cut short or altered gives a model that can be checked and saved', () => {
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.constantFrom('swap', 'swap', 'drop', 'cut')), {
    minLength: 1,
    maxLength: 4,
  });
  fc.assert(
    fc.property(fc.constantFrom(...SCRIPTS), edits, (script, changes) => {
      const tokens = [...script];
      for (const [at, from, how] of changes) {
        const place = at % (tokens.length + 1);
        tokens.splice(place, how === 'cut' ? Infinity : 1, how === 'swap' ? script[from % script.length] : '');
      }
      const { model, skipped } = readScript({ name: 'altered.py', text: tokens.join('') });
      expect(skipped.filter((each) => each.code === 'internal')).toEqual([]);
      expect(parseModel(serialiseModel(model)).nodes).toHaveLength(
        Object.keys(check(new Lowering(model)).nodes).length,
      );
    }),
    { seed: 4, numRuns: 80 },
  );
});

test('a loop that never ends inside a function costs only itself', () => {
  const { model, skipped } = read(`def main():\n  ${MESH}\n  while True: pass\n  T.data[:] = 2.\nmain()`);
  expect(skipped.map(({ line }) => line)).toEqual([4]);
  expect(flatValues(model, 'T', [[0, 0]])).toEqual([2]);
});

test('a mesh that is moved a column at a time is read whole, and later loops are functions of position again', () => {
  const { model, skipped } = read(`def main():
  mesh = uw.mesh.FeMesh_Cartesian(elementRes=(150, 8)); T = mesh.add_variable(1)
  with mesh.deform_mesh():
    for i in range(151):
      rows = np.where(abs(mesh.data[:, 0] - i/150) < 1e-3)[0]
      column = mesh.data[rows, 1]
      for k in range(len(column)): column[k] *= 1 + i/150
      mesh.data[rows, 1] = column
  for k in range(2): T.data[mesh.data[:, 1] > 1.5*k] = k
main()`);
  expect(skipped).toEqual([]);
  expect(
    flatValues(model, 'T', [
      [0.9, 1.8],
      [0.9, 1],
    ]),
  ).toEqual([1, 0]);
  expect(typesIn(model).filter((type) => type === 'data')).toHaveLength(1);
});
