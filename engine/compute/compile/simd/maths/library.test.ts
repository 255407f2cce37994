import { expect, test } from 'vitest';
import { BINARY, UNARY } from '../../../../base/arithmetic/operations.ts';
import { binary, input, parameter, unary } from '../../expression.ts';
import { randomNumbers, runOn, simdKernel, ulpsApart } from '../../testing.ts';

const random = randomNumbers(5);
const signed = (size) => (random() < 0.5 ? -size : size);

const EDGES = [0, 5e-324, 2 ** -1022, 0.5, 1, 2, 6, 20, 26.5, 27.3, 700, 709.78, 710.4, 745.1, 746, 5e5, 2 ** 1023];
const SPECIAL = [...EDGES, Number.MAX_VALUE, Infinity, NaN].flatMap((x) => [x, -x]);
const SPREADS = [
  () => signed(2 ** (2099 * random() - 1075)),
  () => signed(2 ** (16 * random() - 12)),
  () => signed(30 * random()),
  () => signed(750 * random()),
  () => 1 + signed(2 ** (-50 * random())),
  () => (Math.round(2 ** (19 * random())) * Math.PI) / 2,
];
const ARGUMENTS = [...SPECIAL, ...SPREADS.flatMap((spread) => Array.from({ length: 3000 }, spread))];

const vector = (expr, xs) => [...runOn(simdKernel, [expr], 1, xs).values];

/** The plain functions are themselves up to an ulp or two from the truth. */
const misses = (values, expected) =>
  values.flatMap((value, i) => (ulpsApart(value, expected(i)) > 3 ? [[i, value, expected(i)]] : []));

test.each(Object.keys(UNARY).filter((op) => op !== 'not'))('%s agrees with the plain one over all doubles', (op) => {
  expect(misses(vector(unary(op, input(0)), ARGUMENTS), (i) => UNARY[op](ARGUMENTS[i]))).toEqual([]);
});

test.each([0, 1, 2, 3, 4, 5, 12, -1, -2, -3, 0.5, 1.5, -0.5, 1 / 3.5 - 1, 63.7, 1000.5, 1e300, Infinity, NaN])(
  'pow with the uniform exponent %d agrees with the plain one',
  (y) => {
    const values = vector(binary('pow', input(0), parameter(y)), ARGUMENTS);
    expect(misses(values, (i) => BINARY.pow(ARGUMENTS[i], y))).toEqual([]);
  },
);

test('pow with a varying exponent agrees with the plain one', () => {
  const pairs = [
    ...SPECIAL.flatMap((x) => [...SPECIAL, 3, -3].map((y) => [x, y])),
    ...ARGUMENTS.map((x) => [x, signed(70 * random())]),
  ];
  const { values } = runOn(simdKernel, [binary('pow', input(0), input(1))], 2, pairs.flat());
  expect(misses([...values], (i) => BINARY.pow(...pairs[i]))).toEqual([]);
});

test('results that users know to be exact are exact', () => {
  const whole = Array.from({ length: 23 }, (_, n) => n);
  const tens = whole.map((n) => Number(`1e${n}`));
  const twos = whole.map((n) => 2 ** n);
  expect(vector(unary('log10', input(0)), tens)).toEqual(whole);
  expect(vector(unary('log2', input(0)), twos)).toEqual(whole);
  expect(vector(binary('pow', 10, input(0)), whole)).toEqual(tens);
  expect(vector(binary('pow', input(0), 5), whole)).toEqual(whole.map((n) => n * n * n * n * n));
  expect(vector(unary('cos', input(0)), [0, Math.PI, 2 * Math.PI])).toEqual([1, -1, 1]);
  expect(vector(unary('sin', input(0)), [Math.PI / 2, Math.PI])).toEqual([1, Math.sin(Math.PI)]);
  expect(vector(unary('exp', input(0)), [0])).toEqual([1]);
});
