import { expect, test } from 'vitest';
import { flatValues, read } from './testing.ts';

const project = (code, files) => read(code, { text: (path) => files[path] });

function answerOf(code, files) {
  const { model, skipped } = project(code, files);
  expect(skipped).toEqual([]);
  return flatValues(model, 'answer');
}

const ROCKS = {
  'rocks/__init__.py': 'from .crust import *\nfrom . import mantle',
  'rocks/crust.py': '__all__ = ["granite"]\nfrom .base import light\ngranite = light + 1.\nsecret = 5.',
  'rocks/base.py': 'light = 2.',
  'rocks/mantle.py': 'import base\nolivine = 2*base.light',
  'rocks/deep/core.py': 'from ..base import light\niron = 10*light',
};

test.each([
  ['a package', 'import rocks\nanswer = rocks.granite + rocks.mantle.olivine', 7],
  ['__all__', 'secret = 1.\nfrom rocks.crust import *\nanswer = granite + secret', 4],
  ['a folder with no __init__.py', 'import rocks.deep.core\nanswer = rocks.deep.core.iron', 20],
  ['a module of such a folder', 'from rocks.deep import core as c\nanswer = c.iron', 20],
  ['sys.path', 'import sys\nsys.path.insert(0, "rocks")\nimport base\nanswer = base.light', 2],
  [
    'a dot in the script itself',
    'from .rocks import granite\nfrom . import rocks\nanswer = granite + rocks.granite',
    6,
  ],
])('%s is imported', (_, code, wanted) => expect(answerOf(code, ROCKS)).toEqual([wanted]));

test('a module and the script see the changes that each makes to its names', () => {
  const files = { 'p.py': 'gain = 1.\ndef scaled(x): return gain*x\ndef double():\n  global gain\n  gain *= 2' };
  expect(answerOf('import p\np.gain = 3.\np.double()\nanswer = (p.scaled(10.), p.gain)', files)).toEqual([60, 6]);
});

test.each([
  'import p\nanswer = p.depth*p.rock["k"]*fn.input()',
  'from p import *\nanswer = depth*rock["k"]*fn.input()',
])('the numbers of a module are Constants, if they are used: %s', (code) => {
  const { model } = project(code, { 'p.py': 'depth = 660.\nrock = {"k": 3.}\nspare = 1.' });
  const constants = model.nodes.filter(({ type }) => type === 'constant');
  expect(constants.map(({ name }) => name).toSorted()).toEqual(['depth', 'rock_k']);
  constants.find(({ name }) => name === 'depth').inputs.value = 100;
  expect(flatValues(model, 'answer', [[2]])).toEqual([600]);
});

test('a failure in a module names its file and line, at the line that led there', () => {
  const files = { 'lib/p.py': 'import private\ndef depth():\n  return np.pi' };
  const { model, skipped } = project('import lib.p as p\nanswer = p.depth()', files);
  expect(skipped).toEqual([
    { line: 2, code: 'missing-module', file: 'private', reason: 'the module private is not known (lib/p.py, line 1)' },
    { line: 3, code: 'not-read', reason: 'np is not defined (lib/p.py, line 3), so answer is not known' },
  ]);
  expect(model.nodes[0].settings.reason).toBe('np is not defined (lib/p.py, line 3)');
});

test('a function keeps attributes, and an attrs class its fields', () => {
  const code = `import attr
def count():
    count.calls = getattr(count, "calls", 0) + 1
count(); count()
@attr.s(frozen=True)
class Rock:
    k = attr.ib(validator=attr.validators.instance_of(float))
    rho = attr.ib(default=3.)
answer = count.calls*Rock(k=5.).k*Rock(1.).rho`;
  expect(answerOf(code, {})).toEqual([30]);
});
