import { expect, test } from 'vitest';
import { emptySeries, MOST_POINTS, record } from './time-series.ts';

test('steps are recorded once each, and in order', () => {
  const series = emptySeries();
  for (const step of [4, 0, 2, 4]) record(series, step, step / 2, 10 * step);
  expect(series).toEqual({ steps: [0, 2, 4], times: [0, 1, 2], values: [0, 20, 40] });
});

test('a long series stays short and even, and keeps its ends and its peaks', () => {
  const series = emptySeries();
  const spikes = { 777: 9, 31_234: -9 };
  for (let step = 0; step <= 100_000; step++) record(series, step, step, spikes[step] ?? Math.sin(step / 500));
  const { steps, values } = series;
  expect(steps.length).toBeLessThanOrEqual(MOST_POINTS);
  expect([steps[0], steps.at(-1), Math.max(...values), Math.min(...values)]).toEqual([0, 100_000, 9, -9]);
  expect(Math.max(...steps.slice(1).map((step, i) => step - steps[i]))).toBeLessThan(300);
});
