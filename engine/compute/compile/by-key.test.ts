import { expect, test } from 'vitest';
import { byKey } from './by-key.ts';
import { input, mul, parameter } from './expression.ts';
import { fold } from './fold.ts';
import { plainBackEnd } from './plain.ts';
import { buildProgram } from './program.ts';
import { runOn, simdKernel } from './testing.ts';

const KEYS = [7, 0, 3, 1e9, 2, 12, 5, 9];
const mapOf = (key, keys = KEYS) =>
  byKey(
    key,
    keys,
    keys.map((k) => (k === 3 ? mul(key, 100) : parameter(k + 0.5))),
    parameter(-1),
  );

test.each([plainBackEnd, simdKernel])('keys in the table, beside it and missing all get their value', (backEnd) => {
  const missing = [1, 13, 14, -1, -2, 1e300, Infinity, -Infinity, NaN];
  const { values } = runOn(backEnd, [mapOf(input(0))], 1, [-0, ...KEYS, ...missing]);
  expect([...values]).toEqual([0.5, 7.5, 0.5, 300, 1e9 + 0.5, 2.5, 12.5, 5.5, 9.5, ...missing.map(() => -1)]);
});

test('more rows of numbers make no more steps, and a fixed key still folds', () => {
  const structureOf = (keys) => buildProgram([mapOf(input(0), keys)]).structure;
  expect(structureOf([...KEYS, 20, 21, 22])).toBe(structureOf(KEYS));
  expect(fold([mapOf(parameter(12))])).toEqual([12.5]);
});
