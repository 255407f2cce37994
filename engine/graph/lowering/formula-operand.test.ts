import { produce } from 'immer';
import { expect, test } from 'vitest';
import { freeNames } from '../../base/syntax/parser.ts';
import { buildModel, formula, problemsOf, valuesOf, wire } from '../../testing.ts';
import { applyFix } from '../edit/add.ts';

const SOURCES = { v: formula('(x, y)'), a: formula('x*y'), index: formula('int(1) if x > 0.5 else int(0)') };

function modelWith(text) {
  const wires = freeNames(text).flatMap((name) => (name in SOURCES ? [[name, wire(name)]] : []));
  return buildModel({ ...SOURCES, f: formula(text, Object.fromEntries(wires)) });
}

test.each([
  ['a + int(1)', 3, 'a + 1'],
  ['v+1', 2, 'v+(1, 1)'],
  ['(x>1e-3) * 3', 10, 'double(x>1e-3) * 3'],
  ['1 if a+1 else 2', 3, '1 if a+1 > 0 else 2'],
  ['int(1) if x>1 else int(2) if y>1 else 3', 8, 'int(1) if x>1 else int(2) if y>1 else int(3)'],
  ['2 + clamp(index, 0, 1)', 5, '2 + clamp(double(index), 0, 1)'],
  ['v[0]*np.minimum(1, v*2, 3)', 6, 'v[0]*np.minimum(1, magnitude(v*2), 3)'],
  ['a*5 cm/yr', undefined, 'a*"5 cm/yr"'],
])('the mistake in %s is mended in its text', (text, column, mended) => {
  const model = modelWith(text);
  const [problem] = problemsOf(model);
  expect(problem.column).toBe(column);
  const after = produce(model, (draft) => applyFix(draft, problem.fixes[0]));
  expect(after.nodes.at(-1).settings.text).toBe(mended);
  expect(problemsOf(after)).toEqual([]);
});

test('a fix adds the brackets that it needs', () => {
  const { fixes } = problemsOf(modelWith('floor(v*2)'))[0];
  expect(fixes.map(({ settings }) => settings.text)).toContain('floor((v*2)[0])');
});

test.each([
  ['sin(x > 1)', 1, '"x > 1" is a bool'],
  ['1 + 2x', 6, 'To multiply, write 2*x'],
  ['2*"5 cm/foo"', 3, '"foo" is not a known unit'],
  ['a + (1 km + 1 s)', 11, 'adds a length and a time'],
  ['a > 0 && x > 0', 8, 'write and'],
])('what is wrong with %s is said at its column', (text, column, words) => {
  expect(problemsOf(modelWith(text))).toMatchObject([{ node: 'f', column, message: expect.stringContaining(words) }]);
});

test("a formula's mistake inside a group names the formula and the column", () => {
  const inside = buildModel({ f: formula('1 + (1, 2)'), out: { type: 'groupOutput', inputs: { value: wire('f') } } });
  const groups = [{ name: 'g', nodes: inside.nodes }];
  const [problem] = problemsOf(buildModel({ use: { type: 'group', settings: { group: 'g' } } }, { groups }));
  expect(problem).toMatchObject({ node: 'use', column: undefined, path: 'use/f' });
  expect(problem.message).toMatch(/\(column 3\) \(in f\)$/);
});

test("a script's own spellings and degrees can be typed", () => {
  expect(valuesOf(modelWith('fn.math.cos(180°)*math.pi + 20 °C/1 K'), 'f')[0][0]).toBeCloseTo(293.15 - Math.PI, 12);
});
