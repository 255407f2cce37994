import { expect, test } from 'vitest';
import { readScript } from './index.ts';
import { flatValues, MESH, read } from './testing.ts';

test.each([
  ['floats that end in a point', 'r = 1.e1 + 2. + .5', 12.5],
  ['not, which binds more tightly than and', 'r = 1 if not False and False else 2', 2],
  ['chained comparisons', 'r = int(1 < 3 < 2)', 0],
  ['division that rounds down', 'r = -7 // 2 + -7 % 3 + int(-2.5)', -4],
  ['starred unpacking', 'a, *b, c = range(5)\nr = a + len(b) + c', 7],
  [
    'defaults, keywords and closures',
    'def f(a, b=2, *c, **d):\n  return lambda e: a + b + len(c) + d["k"] + e\nr = f(1, k=10)(100)',
    113,
  ],
  ['global', 'r = 1\ndef f():\n  global r\n  r += 1\nf(); f()', 3],
  ['comprehensions', 'd = {k: v*v for k, v in zip("ab", [2, 3])}\nr = sum(v for v in d.values() if v > 4)', 9],
  ['while, break and else', 'r = 0\nwhile r < 9:\n  r += 2\n  if r == 4: break\nelse:\n  r = -1', 4],
  ['try', 'try:\n  r = {}["a"]\nexcept ValueError: r = 1\nexcept KeyError as e:\n  r = 2\nfinally:\n  r *= 3', 6],
  ['a sum of 1,000 terms', `x = 0.5\nr = ${Array(1000).fill('2.0*x*1.0000').join(' + ')}`, 1000],
  ['formatted text', 'n = 7\nr = {"007 2.50 a": 1}[f"{n:03d} " + "%.2f" % 2.5 + " {}".format("a")]', 1],
  [
    'classes',
    'class A:\n  def __init__(self, v): self.v = v\n  @property\n  def w(self): return 2*self.v\nclass B(A):\n  def __init__(self): super().__init__(4)\nr = B().w',
    8,
  ],
  [
    'dataclasses',
    'from dataclasses import dataclass\n@dataclass\nclass P:\n  a: float\n  b: float = 3.\nr = P(2.).a * P(1.).b',
    6,
  ],
  ['generators', 'def g():\n  for i in range(3): yield i + 1\nr = sum(g())', 6],
  [
    'functools and operator',
    'import functools, operator\nr = functools.reduce(operator.mul, [2, 3], functools.partial(pow, 2)(2))',
    24,
  ],
  [
    'rank 0 of 1, with no arguments',
    'import sys\nfrom mpi4py import MPI\nr = len(sys.argv) + uw.mpi.rank + MPI.COMM_WORLD.Get_size()',
    2,
  ],
  [
    "argparse's defaults",
    'import argparse\np = argparse.ArgumentParser()\np.add_argument("--the-res", default=5)\nr = p.parse_args().the_res',
    5,
  ],
  [
    'NumPy views and broadcasting',
    'a = np.zeros((2, 3))\nrow = a[1]\nrow += np.arange(3)\nr = (a * [[1], [2]]).sum() + a.T[2, 1]',
    8,
  ],
  [
    'NumPy shapes',
    'a = np.insert(np.vstack([[1, 2], [3, 4]]), 1, 9, axis=1)\nr = np.delete(a, 0, axis=0).dot([1, 1, 1])[0] + np.array((1, 2), ndmin=2).shape[0]',
    17,
  ],
  ["Python 2's print and division", 'print "a", 1\nr = 7 / 2', 3],
  ['scales that come with a value', 'u = uw.scaling.units\nr = uw.scaling.nd(6*u.km, {"[length]": 2000*u.m})', 3],
  ['lines that continue', 'r = (1 +  # one\n  2) + \\\n 3', 6],
])('reads %s', (_, code, wanted) => {
  const { model, skipped } = read(code);
  expect(skipped).toEqual([]);
  expect(flatValues(model, 'r')).toEqual([wanted]);
});

test.each(['b = 1 +* 2', 'b = (1, ', 'b = "open', 'b = 1)'])('the syntax error %s loses only its statement', (line) => {
  const { model, skipped } = read(`a = 1\nb = 2\n${line}\nc = a + 2\nd = b + 1`);
  expect(skipped).toEqual([{ line: 4, code: 'syntax', reason: 'this is not valid Python, so b is not known' }]);
  expect(flatValues(model, 'c')).toEqual([3]);
  expect(() => flatValues(model, 'd')).toThrow('not valid Python (line 4)');
});

test('a notebook reports by cell, and passes over magics and other languages', () => {
  const code = (...source) => ({ cell_type: 'code', source });
  const cells = [
    { cell_type: 'markdown', source: ['a = 9'] },
    code('%matplotlib inline\r\n', 'a = 2'),
    code('%%bash\n', 'a=5'),
    code('%%time\nb = a*3'),
  ];
  const { model, skipped } = readScript({ name: 'run/slab.ipynb', text: `\uFEFF${JSON.stringify({ cells })}` });
  expect(model.title).toBe('slab');
  expect(flatValues(model, 'b')).toEqual([6]);
  expect(skipped.map(({ cell, line }) => [cell, line])).toEqual([
    [2, 1],
    [3, 1],
    [4, 1],
  ]);
  expect(() => readScript({ name: 'cut.ipynb', text: '{"cells": [' })).toThrow('damaged or cut short');
});

test('a module beside the script is read too', () => {
  const text = (path) => (path === 'rocks.py' ? 'density = 3300.\ndef heavier(by): return density + by' : undefined);
  expect(flatValues(read('from rocks import *\nr = heavier(50.)', { text }).model, 'r')).toEqual([3350]);
});

test.each([
  ['(x > 0.) and (x < 1.)', 'always true'],
  ['1. if x > 0. else 2.', 'always true'],
  ['0. < x < 1.', 'always true'],
  ['max(x, 0.)', 'always true'],
  ['x == 1.', 'does not compare'],
])('warns of %s on a function', (trap, words) => {
  expect(read(`x = fn.input()[0]\nf = ${trap}`).warnings).toEqual([
    { line: 3, code: 'suspect', reason: expect.stringContaining(words) },
  ]);
});

test('the spellings of the first releases are read', () => {
  const { model, skipped } = read(`
%pylab inline
mesh = uw.mesh.FeMesh_Cartesian(elementType=('linear', 'constant'), elementRes=(2, 1))
T = uw.fevariable.FeVariable(feMesh=mesh, nodeDofCount=1)
T.data[:, 0] = 2*mesh.data[:, 0]*sqrt(4.)
eta = fn.branching.map(keyFunc=T, mappingDict={0: 5., 4: 7.}, defaultFunc=1.)
area = uw.utils.Integral(fn=3., feMesh=mesh).integrate()[0]
fig = uw.visualisation.Figure(); fig + uw.visualisation.objects.Surface(mesh, eta)`);
  expect(skipped).toEqual([]);
  expect(flatValues(model, 'eta', 'mesh').slice(0, 3)).toEqual([5, 1, 7]);
  expect(flatValues(model, 'area')[0]).toBeCloseTo(3);
  expect(model.nodes.at(-1)).toMatchObject({ name: 'fig', type: 'surface' });
});

test('a notebook that ran in Python 2 divides whole numbers as it did', () => {
  const cells = [{ cell_type: 'code', source: 'half = 3/2' }];
  const halfIn = (version) =>
    flatValues(
      readScript({ name: 'a.ipynb', text: JSON.stringify({ cells, metadata: { language_info: { version } } }) }).model,
      'half',
    );
  expect([halfIn('2.7.9'), halfIn('3.9.1')]).toEqual([[1], [1.5]]);
});

test.each([
  ['a = np.zeros(3, dtype=np.float32)', 'single precision'],
  ['a = np.array([10, 200], dtype=np.uint8) - 20', 'wrap round'],
  ['a = 10**np.array([21, 22])', 'int64'],
  ['pairs = zip([1], [2]); a = list(pairs) + list(pairs)', 'used up'],
  ['from scipy.interpolate import interp1d; a = interp1d([0, 1], [1, 2])(3.)', 'beyond this table'],
])('%s is not passed over in silence', (code, words) => {
  expect(read(code).warnings).toMatchObject([{ reason: expect.stringContaining(words) }]);
});

test.each(['np.random.shuffle(a)', 'a.append(1 + None)', 'a.sort(key=3)'])(
  'the list that %s would have changed is unknown, and not as it was',
  (code) => {
    expect(() => flatValues(read(`a = [2., 1.]\n${code}\nr = a[-1]`).model, 'r')).toThrow('fill it in');
  },
);

test('Python 2 has its own zip, round and division of arrays', () => {
  const code =
    'print "a"\npairs = zip([1], [2])\nr = len(list(pairs) + list(pairs)) + round(2.5) + (np.arange(4)/2)[3]';
  expect(flatValues(read(code).model, 'r')).toEqual([6]);
});

test('an argument that is not given says where it would come from', () => {
  expect(read('import sys; res = int(sys.argv[1])').skipped).toEqual([
    { line: 2, code: 'not-read', reason: 'this comes from the command line, so res is not known' },
  ]);
});

test('a notebook command leaves no node', () => {
  expect(read('%matplotlib inline\n!ls').model.nodes).toEqual([]);
});

test('a folder that the script has made is there, and empty', () => {
  const { model } = read(
    "import os\nos.makedirs('out')\nfor _, _, files in os.walk('out'): found = len(files)\nrestart = found + 1.",
    { list: () => undefined },
  );
  expect(flatValues(model, 'restart')).toEqual([1]);
});

test('the number of a quantity in a unit that pint chooses is not made up', () => {
  const { model } = read('u = uw.scaling.units\nlength = (3000*u.m).to_compact()\nsize = 2*length.magnitude');
  expect(() => flatValues(model, 'size')).toThrow(/to_compact/);
});

test('an import with a fallback is not answered, since the module may be installed', () => {
  const { model } = read('try:\n  from private import r\nexcept ImportError:\n  r = 4');
  expect(() => flatValues(model, 'r')).toThrow('the module private is not known');
});

test('a sum that is too long names the limit', () => {
  expect(read(`r = ${Array(3000).fill('1').join(' + ')}`).skipped).toMatchObject([
    { code: 'too-large', reason: expect.stringContaining('1,000 terms') },
  ]);
});

test('each skipped statement is listed, with the names that it leaves unknown', () => {
  const { skipped } = read(`${MESH}; p = {'k': 1.}
import tools
tools.warm(T); tools.tune(p)
if np.ones(2).strides:
    depth = np.loadtxt('gone.txt')`);
  expect(skipped.map(({ line, reason }) => `${line}: ${reason}`)).toEqual([
    '3: the module tools is not known',
    '4: the module tools is not known (line 3), so T is not known',
    '4: the module tools is not known (line 3), so p is not known',
    '5: the attribute strides of ndarray is not read, so depth is not known',
    '6: the file gone.txt is missing, so depth is not known',
  ]);
});
