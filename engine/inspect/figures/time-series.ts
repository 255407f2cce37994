import { groupedBy } from '../../base/util/lists.ts';

/** One number's values through a run, in order of step. */
export interface TimeSeries {
  steps: number[];
  times: number[];
  /** NaN where it failed. */
  values: number[];
  /** Its times are not known, and the steps stand in for them. */
  isByStep?: boolean;
}

/** By the keys of the series of History figures. */
export type Histories = Partial<Record<string, TimeSeries>>;

/** Several for each pixel of a wide plot. */
export const MOST_POINTS = 4096;

export const emptySeries = (): TimeSeries => ({ steps: [], times: [], values: [] });

/** Keeps the ends, and the least and the greatest value in each equal span of steps, so that no peak is lost. */
function thin(series: TimeSeries): void {
  const { steps, values } = series;
  const last = steps.length - 1;
  const span = 2 ** Math.ceil(Math.log2((4 * (steps[last] + 1)) / MOST_POINTS));
  const spans = groupedBy(steps.keys(), (i) => Math.floor(steps[i] / span));
  const extremes = spans.flatMap((rows) => [
    rows.reduce((best, i) => (values[i] < values[best] ? i : best)),
    rows.reduce((best, i) => (values[i] > values[best] ? i : best)),
  ]);
  const kept = new Set([0, ...extremes, last]);
  for (const column of ['steps', 'times', 'values'] as const)
    series[column] = series[column].filter((_, i) => kept.has(i));
}

/** Adds a step's value in its place, unless the series has it. */
export function record(series: TimeSeries, step: number, time: number, value: number): void {
  const before = series.steps.findLastIndex((other) => other <= step);
  if (series.steps[before] === step) return;
  series.steps.splice(before + 1, 0, step);
  series.times.splice(before + 1, 0, time);
  series.values.splice(before + 1, 0, value);
  if (series.steps.length > MOST_POINTS) thin(series);
}
