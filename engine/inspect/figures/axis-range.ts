import type { Range } from '../../graph/declaration/figure.ts';
import type { AxisRange } from './picture.ts';

/** Values that differ by less than this share of their size differ by rounding alone. */
const ROUNDING = 1e-13;

export const differs = (a: number, b: number): boolean => Math.abs(a - b) > ROUNDING * Math.abs(b);

/** Whether a range is linear, and follows the data at both ends. */
export const isAutomatic = ({ log, min, max }: Range): boolean => !log && min === undefined && max === undefined;

/** The span that a range gives to some data. For a constant, `min` equals `max`. */
export function axisRangeOf(range: Range, data: Pick<AxisRange, 'min' | 'max'>): AxisRange {
  const { log } = range;
  const [least, most] = data.min <= data.max ? [data.min, data.max] : log ? [1, 10] : [0, 1];
  if (range.symmetric) {
    const fixed = [range.min, range.max].filter((end) => end !== undefined);
    const reach = Math.max(...(fixed.length > 0 ? fixed : [least, most]).map(Math.abs));
    return { min: -reach, max: reach, log };
  }
  const [min, max] = [range.min ?? least, range.max ?? most];
  if (max - min > ROUNDING * Math.abs(max)) return { min, max, log };
  // One fixed end can lie beyond all the data.
  if (range.min !== undefined) return { min, max: log ? 10 * min : min + (Math.abs(min) || 1), log };
  if (range.max !== undefined) return { min: log ? max / 10 : max - (Math.abs(max) || 1), max, log };
  return { min: max, max, log };
}

/** A span that an axis can show: that of a constant gets some room on each side. */
export function widened({ min, max, log }: AxisRange): AxisRange {
  if (min < max) return { min, max, log };
  const room = Math.abs(min) / 10 || 1;
  return log ? { min: min / 10, max: max * 10, log } : { min: min - room, max: max + room, log };
}

/** How far along a span values lie. Halving keeps the widest spans finite. */
export function fractionIn({ min, max, log }: AxisRange): (value: number) => number {
  if (min === max) return () => 0.5;
  const [start, end] = log ? [Math.log(min), Math.log(max)] : [min / 2, max / 2];
  const length = end - start;
  return log ? (value) => (Math.log(value) - start) / length : (value) => (value / 2 - start) / length;
}

export const valueIn = ({ min, max, log }: AxisRange, fraction: number): number =>
  log ? min ** (1 - fraction) * max ** fraction : min * (1 - fraction) + max * fraction;
