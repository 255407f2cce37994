// Ways of writing one thing must give one model.
import { describe, expect, test } from 'vitest';
import { flatValues, MESH, read, typesIn } from './testing.ts';

const WRITE = 'T.data[i] = mesh.data[i][0] + 2*mesh.data[i][1]';
const FOR = 'for p in mesh.data:';
const counted = (step: string, header = FOR) => `i = 0\n${header}\n  ${WRITE}\n  ${step}`;
const valuesOf = (code: string) => flatValues(read(`${MESH}\n${code}`).model, 'T', 'mesh');

describe('a counter in a loop over nodes', () => {
  const usual = read(`${MESH}\nfor i in range(len(mesh.data)): ${WRITE}`);

  test.each([
    ...['i += 1', 'i = i + 1', 'i = 1 + i', 'i = i - -1', 'j = i; i = j + 1', 'i += 3; i -= 2', 'i = int(i + 1)'].map(
      (step) => counted(step),
    ),
    counted('i += 1\n  done = True'),
    counted('if p[0] > 0.2: i += 1\n  else: i = 1 + i'),
    counted('if p[0] > 0.2:\n    i += 1\n    continue\n  i += 1'),
    `def after(n): return n + 1\n${counted('i = after(i)')}`,
    `def step():\n  global i\n  i += 1\n${counted('step()')}`,
    `i = -1\n${FOR}\n  i += 1\n  ${WRITE}`,
    `n = 1\n${FOR}\n  i = n - 1\n  ${WRITE}\n  n += 1`,
    `at = {'row': 0}\n${FOR}\n  i = at['row']\n  at['row'] += 1\n  ${WRITE}`,
    ...['i < len(mesh.data)', 'len(mesh.data) > i', 'i != mesh.data.shape[0]'].map((test) =>
      counted('i = 1 + i', `while ${test}:`),
    ),
  ])('%j is the index', (code) => {
    const { model, skipped, warnings } = read(`${MESH}\n${code}`);
    expect(flatValues(model, 'T', 'mesh')).toEqual([0, 0.5, 1, 2, 2.5, 3]);
    expect(model.nodes).toEqual(usual.model.nodes);
    expect([...skipped, ...warnings]).toEqual([]);
  });

  test.each([
    [counted('if p[0] > 0.2: i += 1'), [0, 0.5, 1, 2, 0, 0]],
    [counted('i += 2', 'while i < len(mesh.data):'), [0, 0, 1, 0, 2.5, 0]],
    [`i = 2\nwhile i < len(mesh.data):\n  ${WRITE}\n  i += 1`, [0, 0, 1, 2, 2.5, 3]],
    [`i = 0\nwhile i > len(mesh.data):\n  ${WRITE}\n  i += 1`, [0, 0, 0, 0, 0, 0]],
    [`i = 0; j = 0\n${FOR}\n  T.data[i] = 1 + p[0]\n  i, j = j + 1, i`, [1, 2, 1.5, 2, 0, 0]],
    [`i = -1\n${FOR}\n  T.data[i] = p[0]\n  i += 1`, [0.5, 1, 0, 0.5, 1, 0]],
    [`i = 0\n${FOR}\n  i += 1\n  T.data[i - 1] = i`, [1, 2, 3, 4, 5, 6]],
  ])('%j is not the index', (code, expected) => expect(valuesOf(code)).toEqual(expected));

  test('holds the count afterwards', () => {
    expect(valuesOf(`${counted('i += 1')}\nT.data[:] = i`)).toEqual([6, 6, 6, 6, 6, 6]);
    expect(valuesOf(`i = -1\n${FOR}\n  i += 1\n  ${WRITE}\nT.data[:] = i`)).toEqual([5, 5, 5, 5, 5, 5]);
  });

  test('leaves a while to its else', () => {
    const { model } = read(`${MESH}\n${counted('i += 1', 'while i < len(mesh.data):')}\nelse: T.data[:] += 1`);
    expect(flatValues(model, 'T', 'mesh')).toEqual([1, 1.5, 2, 3, 3.5, 4]);
    expect(typesIn(model)).not.toContain('data');
  });
});

test.each([
  'try: raise ValueError("no")\nexcept ValueError: a = 1.',
  'error = ValueError("no")\ntry: raise error\nexcept ValueError: a = 1.',
  'Bad = KeyError\ntry: raise Bad()\nexcept LookupError: a = 1.',
  'class Errors:\n  class Bad(ValueError): pass\ntry: raise Errors.Bad()\nexcept ValueError: a = 1.',
  'names = locals\ndef f(b): return names()["b"]\na = f(1.)',
  'def super(): return 1.\na = super()',
])('%j goes by what a name holds', (code) => {
  expect(flatValues(read(`a = 0.\n${code}`).model, 'a')).toEqual([1]);
});

test.each(['np.random.shuffle(a)', 'from numpy.random import shuffle as mix; mix(a)'])(
  '%j leaves a list unknown',
  (call) => {
    expect(() => flatValues(read(`a = [1., 2.]\n${call}\nb = a[0]`).model, 'b')).toThrow('random');
  },
);
