// The parts of NumPy that treat an array as a series of numbers, or as a set.
import { ModelError } from '../../../base/model/problem.ts';
import { productOf } from '../../../compute/mesh/grid.ts';
import { arrayFrom, arrayOf, commonType, elementwise, shapeOf, steps, toArray } from '../core/arrays.ts';
import { materialized, valuesOf } from '../core/columns.ts';
import type { Context } from '../core/context.ts';
import { itemsOf } from '../core/items.ts';
import { unlessNan } from '../core/nan.ts';
import { native, withAliases, type Members, type Native } from '../core/natives.ts';
import { arithmetic, negation, numberOf, toNum, wholeOf } from '../core/numbers.ts';
import { operate } from '../core/operators.ts';
import { int, list, Num, numOf, Slice, tuple, type NdArray, type PyValue } from '../core/values.ts';
import { axisOf, rankOf, reshaped } from '../core/views.ts';
import { taken } from './array-methods.ts';
import { alongAxis, ascending, byValue, LAST_AXIS, reduced, type LineRule } from './axes.ts';

function quantile(values: number[], share: number): number {
  if (values.some(Number.isNaN)) return NaN;
  const sorted = ascending(values);
  const at = share * (sorted.length - 1);
  const below = sorted[Math.floor(at)];
  return below + (sorted[Math.ceil(at)] - below) * (at % 1);
}

/** Second-order differences inside, and first-order ones at the ends. */
const slopes = (values: number[], at: (i: number) => number): number[] =>
  values.map((value, i) => {
    const [back, ahead] = [i > 0 ? at(i) - at(i - 1) : 0, i < values.length - 1 ? at(i + 1) - at(i) : 0];
    const [before, after] = [(value - values[i - 1]) / back, (values[i + 1] - value) / ahead];
    return back === 0 ? after : ahead === 0 ? before : (before * ahead + after * back) / (back + ahead);
  });

/** `mode` says how much is kept of where the two overlap only in part. */
function convolved(a: number[], b: number[], mode: PyValue): number[] {
  const sums = steps(a.length + b.length - 1, 0);
  a.forEach((left, i) => b.forEach((right, j) => (sums[i + j] += left * right)));
  const partial = Math.min(a.length, b.length) - 1;
  if (mode === 'same') return sums.slice(Math.floor(partial / 2), sums.length - Math.ceil(partial / 2));
  return mode === 'valid' ? sums.slice(partial, sums.length - partial) : sums;
}

/** Where the samples of a series are, from their places or from one spacing. */
function placesOf(ctx: Context, spacing: PyValue): (i: number) => number {
  const places = valuesOf(ctx, arrayFrom(ctx, spacing ?? int(1)));
  return places.length === 1 ? (i) => i * places[0] : (i) => places[i];
}

function areasUpTo(values: number[], at: (i: number) => number): number[] {
  let total = 0;
  return values.map((value, i) => (i === 0 ? 0 : (total += ((at(i) - at(i - 1)) * (value + values[i - 1])) / 2)));
}

export const cumulativeTrapezoid = (ctx: Context): Native =>
  native('y x dx axis initial', (y, x, dx, axis, initial) =>
    alongAxis(ctx, arrayFrom(ctx, y), axis ?? int(-1), {
      type: 'float',
      plain: (values) =>
        areasUpTo(values, placesOf(ctx, x ?? dx))
          .slice(initial === null ? 1 : 0)
          .map((area, i) => (i === 0 && initial !== null ? numberOf(ctx, initial) : area)),
    }),
  );

/** The distinct entries of an array in order, or with `ofRows` its distinct rows. */
function unique(ctx: Context, array: NdArray, ofRows: boolean, wanted: readonly PyValue[]): PyValue {
  const whole = materialized(ctx, array);
  const [values, rowShape] = [valuesOf(ctx, whole), ofRows ? whole.shape.slice(1) : []];
  const width = productOf(rowShape);
  function compare(a: number, b: number): number {
    let column = 0;
    while (column < width - 1 && values[a * width + column] === values[b * width + column]) column++;
    return byValue(values[a * width + column], values[b * width + column]);
  }
  const rows = steps(values.length / (width || 1), 1);
  ctx.budget.spend(rows.length / 2);
  const [firsts, inverse, counts]: number[][] = [[], [...rows], []];
  for (const row of rows.toSorted(compare)) {
    if (firsts.length === 0 || compare(firsts[firsts.length - 1], row) !== 0) counts[firsts.push(row) - 1] = 0;
    counts[(inverse[row] = firsts.length - 1)]++;
  }
  const distinct = firsts.flatMap((row) => values.slice(row * width, (row + 1) * width));
  const result = arrayOf(whole.buffer.type, distinct, [firsts.length, ...rowShape]);
  const extras = [firsts, inverse, counts].filter((_, i) => wanted[i] === true).map((each) => arrayOf('int', each));
  return extras.length > 0 ? tuple([result, ...extras]) : result;
}

/** Sets of points that masks pick stay so. */
function combined(ctx: Context, operator: '&' | '|' | '-', a: NdArray, b: NdArray): NdArray {
  if (a.over && b.over && a.nums[0].rowOf && a.nums[0].rowOf.place === b.nums[0].rowOf?.place) {
    const [left, right] = [a.over.mask ?? toNum(true), b.over.mask ?? toNum(true)];
    const mask =
      operator === '-' ? arithmetic(ctx, '&', left, negation(right)) : arithmetic(ctx, operator, left, right);
    return arrayOf('int', [a.nums[0]], [], { place: a.over.place, mask });
  }
  const [own, others] = [valuesOf(ctx, a), new Set(valuesOf(ctx, b))];
  const kept = operator === '|' ? [...own, ...others] : own.filter((value) => others.has(value) === (operator === '&'));
  return arrayOf(a.buffer.type, ascending([...new Set(kept)]));
}

export function seriesMembers(ctx: Context): Members {
  const along = (value: PyValue, axis: PyValue, rule: LineRule): PyValue =>
    alongAxis(ctx, arrayFrom(ctx, value), axis, rule);
  const inFloats = (value: PyValue, axis: PyValue, plain: LineRule['plain']): PyValue =>
    along(value, axis, { type: 'float', plain });
  const quantiles = (whole: number): Native =>
    native('a q axis', (value, shares, axis) => {
      const at = (share: PyValue): PyValue =>
        inFloats(value, axis, (values) => quantile(values, numberOf(ctx, share) / whole));
      return shares instanceof Num ? at(shares) : toArray(ctx, list(itemsOf(ctx, shares).map(at)));
    });
  const ofSets = (operator: '&' | '|' | '-'): Native =>
    native('ar1 ar2 assume_unique', (a, b) => combined(ctx, operator, arrayFrom(ctx, a), arrayFrom(ctx, b)));
  const sum = (value: PyValue, axis: PyValue): PyValue => reduced(ctx, 'sum', arrayFrom(ctx, value), axis);
  const replacingNan = (value: PyValue, instead: number): PyValue =>
    elementwise(ctx, [arrayFrom(ctx, value)], (num) => unlessNan(ctx, num, num, numOf(instead)));
  const skippingNan = (which: 'min' | 'max' | 'sum', neutral: number): Native =>
    native('a axis', (value, axis) => reduced(ctx, which, toArray(ctx, replacingNan(value, neutral)), axis));
  return withAliases({
    nanmin: skippingNan('min', Infinity),
    nanmax: skippingNan('max', -Infinity),
    nansum: skippingNan('sum', 0),
    nanmean: native('a axis', (value, axis) => {
      const array = arrayFrom(ctx, value);
      return operate(ctx, '/', sum(replacingNan(array, 0), axis), sum(operate(ctx, '==', array, array), axis));
    }),
    sort: native('a axis kind', (value, axis) => along(value, axis, { plain: ascending }), LAST_AXIS),
    diff: native('a n axis', (value, times, axis) =>
      steps(Math.min(wholeOf(ctx, times ?? true), 32), 1).reduce((series: PyValue) => {
        const part = (...bounds: PyValue[]): PyValue =>
          taken(ctx, arrayFrom(ctx, series), new Slice(bounds), axis ?? int(-1));
        const operator = arrayFrom(ctx, series).buffer.type === 'bool' ? '!=' : '-';
        return operate(ctx, operator, part(int(1)), part(null, int(-1)));
      }, value),
    ),
    roll: native('a shift axis', (value, shift, axis) => {
      const by = wholeOf(ctx, shift);
      const plain = (values: number[]): number[] => values.map((_, i) => values.at((i - by) % values.length) as number);
      return reshaped(ctx, toArray(ctx, along(value, axis, { plain })), shapeOf(arrayFrom(ctx, value)));
    }),
    gradient: native('f spacing axis', (value, spacing, axis) => {
      if (axis === null && rankOf(arrayFrom(ctx, value)) > 1) throw new ModelError('this is read only along one axis');
      return inFloats(value, axis, (values) => slopes(values, placesOf(ctx, spacing)));
    }),
    'trapz trapezoid': native('y x dx axis', (y, x, dx, axis) =>
      inFloats(y, axis ?? int(-1), (values) => areasUpTo(values, placesOf(ctx, x ?? dx)).at(-1) ?? 0),
    ),
    median: native('a axis', (value, axis) => inFloats(value, axis, (values) => quantile(values, 0.5))),
    convolve: native('a v mode', (a, v, mode) => {
      const arrays = [arrayFrom(ctx, a), arrayFrom(ctx, v)];
      const [series, weights] = arrays.map((array) => valuesOf(ctx, array));
      ctx.budget.spend((series.length * weights.length) / 50);
      return arrayOf(commonType(arrays.map(({ buffer }) => buffer.type)), convolved(series, weights, mode));
    }),
    percentile: quantiles(100),
    quantile: quantiles(1),
    average: native('a axis weights', (value, axis, given) => {
      const array = arrayFrom(ctx, value);
      if (given === null) return reduced(ctx, 'mean', array, axis);
      const weights = arrayFrom(ctx, given);
      const own = axis === null || rankOf(weights) > 1 ? undefined : axisOf(ctx, array, axis);
      const lengths = steps(rankOf(array), 1)
        .slice(own)
        .map((each) => int(each === own ? -1 : 1));
      const total = sum(operate(ctx, '*', array, own === undefined ? weights : reshaped(ctx, weights, lengths)), axis);
      return operate(ctx, '/', total, sum(weights, own === undefined ? axis : null));
    }),
    unique: native('ar return_index return_inverse return_counts axis', (value, index, inverse, counts, axis) => {
      const array = arrayFrom(ctx, value);
      if (axis !== null && axisOf(ctx, array, axis) > 0) throw new ModelError('this is read only along the first axis');
      return unique(ctx, array, axis !== null, [index, inverse, counts]);
    }),
    intersect1d: ofSets('&'),
    union1d: ofSets('|'),
    setdiff1d: ofSets('-'),
    bincount: native('x weights minlength', (value, given, least) => {
      const [bins, weights] = [valuesOf(ctx, arrayFrom(ctx, value)), given && valuesOf(ctx, arrayFrom(ctx, given))];
      const length = bins.reduce((most, bin) => Math.max(most, bin + 1), wholeOf(ctx, least ?? false));
      ctx.budget.allocate(length);
      const totals = steps(length, 0);
      bins.forEach((bin, i) => (totals[bin] += weights ? weights[i] : 1));
      return arrayOf(weights ? 'float' : 'int', totals);
    }),
  });
}
