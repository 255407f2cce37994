import { expect, test } from 'vitest';
import { valuesOf } from '../../testing.ts';

const SIDE = 100;
const onGrid = (settings, inputs = {}, max = '(1, 1)') =>
  valuesOf(
    {
      mesh: { type: 'mesh', inputs: { resolution: `(${SIDE - 1}, ${SIDE - 1})`, max } },
      noise: { type: 'random', inputs, settings },
    },
    'noise',
    'mesh',
  ).flat();
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const covariance = (a, b) => mean(a.map((value, i) => value * b[i])) - mean(a) * mean(b);

test.each(['(1, 1)', '(0.01, 0.01)', '(6e6, 6e5)'])(
  'uniform noise fills its range evenly, with no pattern, up to %s',
  (max) => {
    const values = onGrid({}, { low: 2, high: 12 }, max);
    const counts = Array.from(
      { length: 10 },
      (_, bin) => values.filter((value) => Math.floor(value) === bin + 2).length,
    );
    // Chi-squared with nine degrees of freedom is below 27.9 in 999 draws of 1,000.
    expect(counts.reduce((sum, count) => sum + (count - 1000) ** 2 / 1000, 0)).toBeLessThan(27.9);
    expect(counts.reduce((sum, count) => sum + count)).toBe(SIDE ** 2);
    for (const lag of [1, 2, SIDE, SIDE + 1])
      expect(Math.abs(covariance(values.slice(lag), values.slice(0, -lag)) / covariance(values, values))).toBeLessThan(
        0.04,
      );
  },
);

test('normal noise has its mean, its deviation and its tails', () => {
  const values = onGrid({ distribution: 'normal' }, { mean: 5, deviation: 2 });
  expect(mean(values)).toBeCloseTo(5, 1);
  expect(Math.sqrt(covariance(values, values))).toBeCloseTo(2, 1);
  expect(mean(values.map((value) => Number(Math.abs(value - 5) > 4)))).toBeCloseTo(0.0455, 2);
});

test('a seed repeats its draw, and the next seed has another', () => {
  const [first, again, next] = [3, 3, 4].map((seed) => onGrid({ seed }));
  expect(again).toEqual(first);
  expect(Math.abs(12 * covariance(first, next))).toBeLessThan(0.04);
});

test('the last digits of a position do not change its draw', () => {
  const [a, b] = valuesOf({ noise: { type: 'random' } }, 'noise', [
    [0.1 + 0.2, 1e-17],
    [0.3, 0],
  ]);
  expect(a).toEqual(b);
});
