// Work along one axis of an array: sums and extremes, sorting, running totals.
import { ModelError } from '../../../base/model/problem.ts';
import { productOf } from '../../../compute/mesh/grid.ts';
import { arrayOf, commonType, elementwise, shapeOf, steps, toArray, unwrapped } from '../core/arrays.ts';
import { concretize, materialized } from '../core/columns.ts';
import type { Context } from '../core/context.ts';
import { extremeOf, hasNan } from '../core/nan.ts';
import { native, type Native } from '../core/natives.ts';
import { applyFunction, arithmetic, OPERATIONS, select, toBool, wholeOf } from '../core/numbers.ts';
import { operate } from '../core/operators.ts';
import { checkedIndex } from '../core/selection.ts';
import { outputOf, sym } from '../core/terms.ts';
import { int, NdArray, Num, numOf, PyError, type Cell, type NumType, type PyValue } from '../core/values.ts';
import { axisOf, flattened, permuted, rankOf } from '../core/views.ts';
import { dtypeOf } from './dtypes.ts';

/** Longer lines of known numbers are done in plain numbers, with no links. */
const LONGEST_LINKED = 32;

/** What becomes of each line: one number, or another line. */
export interface LineRule {
  /** That of the array, when left out. */
  type?: NumType;
  plain(values: number[]): number | number[];
  /** The same in terms of its numbers, which may then depend on position. */
  linked?(nums: Num[]): Num | Num[];
}

/** Applies a rule along an axis, or with none to the flattened array. */
export function alongAxis(ctx: Context, given: NdArray, axis: PyValue, rule: LineRule): PyValue {
  const wanted = axis === null || rankOf(given) === 0 ? undefined : axisOf(ctx, given, axis);
  const whole = wanted && rule.linked ? given : materialized(ctx, given);
  const array = wanted === undefined ? flattened(ctx, whole) : whole;
  const { shape, over, buffer } = array;
  const along = (wanted ?? 0) - (over ? 1 : 0);
  const others = steps(shape.length, 1).filter((other) => other !== along);
  const { cells } = others.length === 0 ? array : permuted(ctx, array, [...others, along]);
  const kept = others.map((other) => shape[other]);
  const results = steps(productOf(kept), shape[along]).map((start): Cell | Cell[] => {
    const line = cells.slice(start, start + shape[along]);
    const isKnown = line.every((cell) => typeof cell === 'number' || cell.value !== undefined);
    const isPlain =
      !rule.linked || (isKnown && (line.length > LONGEST_LINKED || line.length === 0 || ctx.flow.isUnlinked));
    ctx.budget.spend(line.length * (isPlain ? 0.05 : 2));
    if (!isPlain && rule.linked) return rule.linked(line.map((cell) => array.numOf(cell)));
    return rule.plain(line.map((cell) => (typeof cell === 'number' ? cell : concretize(ctx, cell))));
  });
  const [first] = results;
  const type = rule.type ?? buffer.type;
  if (!Array.isArray(first)) return unwrapped(arrayOf(type, results as Cell[], kept, over));
  const order = steps(kept.length, 1).toSpliced(along, 0, kept.length);
  return permuted(ctx, arrayOf(type, results.flat(), [...kept, first.length], over), order);
}

const STEPS = { sum: '+', prod: '*', min: 'min', max: 'max', any: '|', all: '&', mean: '+' };
type Reduction = keyof typeof STEPS;

function reduction(ctx: Context, which: Reduction, { buffer }: NdArray): LineRule {
  const isLogical = which === 'any' || which === 'all';
  const isExtreme = which === 'min' || which === 'max';
  const compute = isExtreme ? Math[which] : OPERATIONS[STEPS[which]][0];
  return {
    type: isLogical ? 'bool' : which === 'mean' ? 'float' : isExtreme ? buffer.type : commonType([buffer.type, 'int']),
    plain(values) {
      if (values.length === 0 && isExtreme) throw new PyError('ValueError', `an empty array has no ${which}`);
      let total = isExtreme ? values[0] : Number(which === 'prod' || which === 'all');
      for (const value of values) total = compute(total, isLogical ? Number(value !== 0) : value);
      return which === 'mean' ? total / values.length : total;
    },
    linked(nums) {
      const total = (isLogical ? nums.map(toBool) : nums).reduce((a, b) =>
        (isExtreme ? extremeOf : arithmetic)(ctx, STEPS[which], a, b),
      );
      return which === 'mean' ? arithmetic(ctx, '/', total, int(nums.length)) : total;
    },
  };
}

/** An array's sum, extreme or the like. An extreme over all the points is a node, and so follows the resolution. */
export function reduced(ctx: Context, which: Reduction, array: NdArray, axis: PyValue): PyValue {
  const { over, shape, buffer } = array;
  if (over && ctx.flow.isIn('symbolicLoop')) ctx.flow.readElsewhere.add(buffer);
  const isOverPoints = over && (axis === null || axisOf(ctx, array, axis) === 0);
  if (!isOverPoints || over.mask || (which !== 'min' && which !== 'max') || ctx.flow.isUnrolling(over.place))
    return alongAxis(ctx, array, axis, reduction(ctx, which, array));
  const { place } = over;
  function overPoints(num: Num): Num {
    if (!num.place) return num;
    if (hasNan(ctx, num)) return numOf(NaN);
    const extremes = sym('minMax', { value: ctx.timeline.atPoints(num.term, place.sym()), over: place.sym() });
    return new Num(num.type, undefined, ctx.timeline.reading(outputOf(extremes, which)));
  }
  const columns = arrayOf(buffer.type, array.nums.map(overPoints), shape);
  return axis === null ? reduced(ctx, which, columns, null) : unwrapped(columns);
}

function placeOfExtreme(ctx: Context, which: 'min' | 'max'): LineRule {
  const beats = which === 'min' ? '<' : '>';
  return {
    type: 'int',
    plain: (values) =>
      values.some(Number.isNaN)
        ? values.findIndex(Number.isNaN)
        : values.reduce((best, value, i) => (OPERATIONS[beats][0](value, values[best]) ? i : best), 0),
    linked(nums) {
      const extreme = nums.reduce((a, b) => arithmetic(ctx, which, a, b));
      const orEarlier = (rest: Num, num: Num, i: number): Num =>
        select(arithmetic(ctx, '==', num, extreme), int(i), rest);
      return nums.slice(0, -1).reduceRight(orEarlier, int(nums.length - 1));
    },
  };
}

function running(ctx: Context, operator: string, { buffer }: NdArray): LineRule {
  function scan<T>(items: T[], step: (a: T, b: T) => T): T[] {
    for (let i = 1; i < items.length; i++) items[i] = step(items[i - 1], items[i]);
    return items;
  }
  return {
    type: commonType([buffer.type, 'int']),
    plain: (values) => scan(values, OPERATIONS[operator][0]),
    linked: (nums) => scan(nums, (a, b) => arithmetic(ctx, operator, a, b)),
  };
}

/** The same, with an axis of length 1 where one was reduced. */
export function keepingAxis(ctx: Context, array: NdArray, result: PyValue, axis: PyValue): NdArray {
  const { buffer, shape, over, at } = toArray(ctx, result);
  if (axis === null) return new NdArray(buffer, Array<number>(rankOf(array)).fill(1), undefined, at);
  return new NdArray(buffer, shape.toSpliced(axisOf(ctx, array, axis) - (over ? 1 : 0), 0, 1), over, at);
}

function variance(ctx: Context, array: NdArray, axis: PyValue, lost: PyValue): PyValue {
  const offsets = operate(ctx, '-', array, keepingAxis(ctx, array, reduced(ctx, 'mean', array, axis), axis));
  const total = reduced(ctx, 'sum', toArray(ctx, operate(ctx, '*', offsets, offsets)), axis);
  const lengths = shapeOf(array);
  const count = (axis === null ? lengths : [lengths[checkedIndex(wholeOf(ctx, axis), lengths.length)]]).reduce<PyValue>(
    (a, b) => operate(ctx, '*', a, b),
    int(1),
  );
  return operate(ctx, '/', total, operate(ctx, '-', count, lost ?? int(0)));
}

export const rootOf = (ctx: Context, value: PyValue): PyValue =>
  elementwise(ctx, [value], (num) => applyFunction(ctx, 'sqrt', num), { type: 'float', compute: Math.sqrt });

export const LAST_AXIS = { axis: int(-1) };

/** NumPy sorts a NaN last. */
export const byValue = (a: number, b: number): number => a - b || Number(Number.isNaN(a)) - Number(Number.isNaN(b));

export const ascending = (values: number[]): number[] => [...Float64Array.from(values).sort()];

type Method = (ctx: Context, array: NdArray) => Native;

const reducing =
  (reduce: (ctx: Context, array: NdArray, axis: PyValue, ddof: PyValue) => PyValue): Method =>
  (ctx, array) =>
    native('axis dtype out ddof keepdims', (axis, type, out, ddof, keeps) => {
      const isAsUsual = out === null && [array.buffer.type, 'float'].includes(dtypeOf(ctx, type, 'float'));
      if (!isAsUsual && array.buffer.type !== 'bool')
        throw new ModelError('the arguments dtype and out are not read here');
      const result = reduce(ctx, array, axis, ddof);
      return keeps === true ? keepingAxis(ctx, array, result, axis) : result;
    });

const reducingBy = (which: Reduction): Method => reducing((ctx, array, axis) => reduced(ctx, which, array, axis));

const SORTING_ORDER: LineRule = {
  type: 'int',
  plain: (values) => [...values.keys()].toSorted((a, b) => byValue(values[a], values[b])),
};

/** Those that are both methods of an array and functions of NumPy. */
export const AXIS_METHODS: Record<string, Method> = {
  ...Object.fromEntries(Object.keys(STEPS).map((which) => [which, reducingBy(which as Reduction)])),
  argmin: reducing((ctx, array, axis) => alongAxis(ctx, array, axis, placeOfExtreme(ctx, 'min'))),
  argmax: reducing((ctx, array, axis) => alongAxis(ctx, array, axis, placeOfExtreme(ctx, 'max'))),
  ptp: reducing((ctx, array, axis) =>
    operate(ctx, '-', reduced(ctx, 'max', array, axis), reduced(ctx, 'min', array, axis)),
  ),
  var: reducing(variance),
  std: reducing((ctx, ...rest) => rootOf(ctx, variance(ctx, ...rest))),
  cumsum: (ctx, array) => native('axis', (axis) => alongAxis(ctx, array, axis, running(ctx, '+', array))),
  cumprod: (ctx, array) => native('axis', (axis) => alongAxis(ctx, array, axis, running(ctx, '*', array))),
  argsort: (ctx, array) => native('axis kind', (axis) => alongAxis(ctx, array, axis, SORTING_ORDER), LAST_AXIS),
};
