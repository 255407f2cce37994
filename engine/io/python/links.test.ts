import { expect, test } from 'vitest';
import { withValue } from '../../service/api/address.ts';
import { problemsOf } from '../../testing.ts';
import { flatValues, MESH, read } from './testing.ts';

const warningsOf = (code) => read(code).warnings.map(({ line, reason }) => `${line}: ${reason}`);

test.each([
  'a = math.gamma(p)',
  'a = 0.\nfor k in range(40): a += p*k',
  'a = np.linalg.solve([[p, 1.], [0., 2.]], [1., 1.])',
  'a = np.polyfit([0, 1, 2], [0, p, 1], 2)',
  'from scipy.optimize import brentq; a = brentq(lambda z: z*z - p, 0, 3)',
  'a = 1. if p > 0.5 else 2.',
  'a = 1.\nif 2*p < 1: a = 2.',
  'a = [1., 2.][int(p)]',
  'a = sum(range(int(10*p)))',
  'a = {0.7: 1., 0.8: 2.}[p]',
  'a = sorted([p, 0.5])[0]',
  'a = np.arange(0., 2., p).sum()',
  'a = np.linspace(0., p, 50)[3]',
  'a = (np.ones(100)*p)[3]',
  `${MESH}; a = np.interp(mesh.data[:, 0], np.arange(9.), [p, 1, 2, 3, 4, 5, 6, 7, 8])`,
  'u = uw.scaling.units; a = 1. if p*u.km > 1*u.m else 2.',
  'uw.scaling.get_coefficients()["[length]"] = p*uw.scaling.units.km',
])('a result that does not follow its Constant is warned of, by name: %s', (code) => {
  expect(warningsOf(`p = 0.7\n${code}`)).toEqual([expect.stringMatching(/does not follow a change in p$/)]);
});

test.each(['1/len(mesh.data)', 'mesh.data[1][0]', 'mesh.data[:, 0].mean()'])('%s does not follow the mesh', (code) => {
  expect(warningsOf(`${MESH}\na = ${code}`)).toEqual([expect.stringMatching(/^3: .* a change in mesh$/)]);
});

test.each([
  ['arithmetic', 'a = max(int(3*p), 1) + np.linspace(0, p, 5)[2]'],
  ['the extreme of a column', 'a = p*mesh.data[:, 0].max()'],
  ['a loop over the nodes', 'for i in range(len(mesh.data)):\n  if mesh.data[i][0] > p: T.data[i] = 1.'],
  ['a check', 'if p > 1: raise ValueError()\nelse: print("fine")'],
  ["a file's name", 'name = "run_%.1f" % p'],
  ['a key that is the Constant itself', 'a = {p: 1.}[p]'],
  ["a map's key", 'k = 1; f = fn.branching.map(fn_key=T, mapping={k: p}, fn_default=0.)'],
  ['the size of a blank array', 'n = 3; log = np.zeros(n)'],
  ['what is plotted after a solver', 'uw.systems.Solver(None).solve()\nz = np.linspace(0, p, 99)'],
  ['the time loop', 'while p < 5:\n  uw.systems.Solver(None).solve()\nif p > 1: b = 1.'],
])('%s brings no warning', (_, code) => {
  expect(warningsOf(`${MESH}; p = 0.7\n${code}`)).toEqual([]);
});

test('what is set up after a solver is warned of', () => {
  const code = `${MESH}; p = 0.7\nuw.systems.Solver(None).solve()\nT.data[:] = 1. if p > 1 else 2.`;
  expect(warningsOf(code)).toEqual([expect.stringMatching(/^4: .* in p$/)]);
});

test('a Constant is named once, at the first statement or loop that loses it', () => {
  const code = 'p, q = 1., 2.\nfor k in range(2):\n  a = 1. if p > k else 0.\nb = 1. if p > q else 0.';
  expect(warningsOf(code)).toEqual([expect.stringMatching(/^3: .* in p$/), expect.stringMatching(/^5: .* in q$/)]);
});

test.each([
  ['eta = np.array([2., 3.])', 'eta', 'eta'],
  ['eta = 2*np.array([[1.], [1.5]])[:, 0].copy()', 'eta', 'eta'],
  [`eta = [2., 3.${', 1.'.repeat(12)}]`, 'eta', 'eta'],
  ['p = dict(eta=np.array([2., 3.]))', 'p["eta"]', 'p_eta'],
  ['p = {}; p["eta"] = (2., 3.)', 'p["eta"]', 'p_eta'],
])('what uses a short row of numbers follows it: %s', (code, row, name) => {
  const { model } = read(`${code}\nf = ${row}[1]*fn.input()`);
  expect(flatValues(model, 'f', [[10]])).toEqual([30]);
  const { inputs } = model.nodes.find((node) => node.name === name);
  inputs.value = inputs.value.replace('3', '7');
  expect(flatValues(model, 'f', [[10]])).toEqual([70]);
});

test('what a script spells twice is one node, under its name', () => {
  const { model } = read(`nx, ny = 2, 1; size = (nx, ny)
mesh = uw.mesh.FeMesh_Cartesian(elementRes=size); T = mesh.add_variable(1)
T.data[mesh.specialSets["MaxJ_VertexSet"].data] = 1.
top = mesh.specialSets["MaxJ_VertexSet"]`);
  const inputsOf = (name) => model.nodes.find((node) => node.name === name).inputs;
  expect([inputsOf('mesh').resolution, inputsOf('T')['on.r1']]).toEqual([{ from: 'size' }, { from: 'top' }]);
});

test.each([
  ['np.floor(d)', 50_000],
  ['np.round(d)', 50_000],
  ['np.append(np.array([1., 2.])*u.m, d).max()', 50_200],
  ['np.interp(d, np.array([0., 100.])*u.km, np.array([0., 1.])*u.m)', 0.502],
])('%s follows its quantity', (code, expected) => {
  const { model } = read(`u = uw.scaling.units; d = 35.5*u.km\na = uw.scaling.non_dimensionalise(${code})`);
  expect(flatValues(withValue(model, 'd', '50.2 km'), 'a')[0]).toBeCloseTo(expected, 9);
});

test.each([
  ['math.ceil(d.m)', (km) => km],
  ['int(d.m)', (km) => km],
  ['d.m // 5', (km) => km / 5],
  ['d.m % 5', () => 0],
  ['round(d.m / 10)', (km) => (km % 10 === 0 ? km / 10 : 2 * Math.round(km / 20))],
])('%s is not tipped over a step by the scaling', (code, expected) => {
  for (const scale of [660, 2891, 360])
    for (let km = 5; km <= 75; km += 5) {
      const setUp = `u = uw.scaling.units; uw.scaling.get_coefficients()["[length]"] = ${scale}.*u.km`;
      const { model } = read(`${setUp}\nd = ${km}.*u.km\na = 1.*(${code})`);
      expect(flatValues(model, 'a')[0], `${km} km of ${scale}`).toBeCloseTo(expected(km), 9);
    }
});

test('a scaling does not make floors of plain numbers too costly for a long loop', () => {
  const { model } = read(`uw.scaling.get_coefficients()["[length]"] = 660.*uw.scaling.units.km
h = 0.5; total = 0
for i in range(10000): total += math.floor(i*h)`);
  expect(flatValues(model, 'total')).toEqual([4999 * 5000]);
});

test.each(['a = 1. if p > 0.5 else 2.', 'a = 1.; T.data[1] = p'])(
  'a Constant that not all of its graph follows is not pinned, and warns once it is changed: %s',
  (code) => {
    const { model } = read(`${MESH}; p = 0.7; q = 2.\n${code}\nT.data[:] += a*p*q`);
    const settingsOf = (name) => model.nodes.find((node) => node.name === name).settings;
    expect([settingsOf('p'), settingsOf('q')]).toEqual([
      { unlinked: 'line 3 of the script does not follow it', readAs: '0.7' },
      { pinned: true },
    ]);
    expect(problemsOf(model)).toEqual([]);
    expect(problemsOf(withValue(model, 'p', 0.2))).toMatchObject([
      { node: 'p', code: 'not-linked', severity: 'warning' },
    ]);
  },
);
