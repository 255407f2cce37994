import { ModelError } from '../../../base/model/problem.ts';
// Work along one axis of an array: sums and extremes, sorting, running totals.
import { productOf } from '../../../compute/mesh/grid.ts';
import { arrayOf, commonType, elementwise, shapeOf, steps, toArray, unwrapped } from '../core/arrays.ts';
import { known, spelledOut } from '../core/columns.ts';
import { extremeOf, hasNan } from '../core/nan.ts';
import { native, type Native } from '../core/natives.ts';
import { applyFunction, arithmetic, OPERATIONS, select, toBool, wholeOf } from '../core/numbers.ts';
import { operate } from '../core/operators.ts';
import { checkedIndex } from '../core/picks.ts';
import type { Run } from '../core/run.ts';
import { outputOf, sym } from '../core/terms.ts';
import { int, NdArray, Num, numOf, PyError, type Cell, type NumType, type Value } from '../core/values.ts';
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
export function alongAxis(run: Run, given: NdArray, axis: Value, rule: LineRule): Value {
  const wanted = axis === null || rankOf(given) === 0 ? undefined : axisOf(run, given, axis);
  const whole = wanted && rule.linked ? given : spelledOut(run, given);
  const array = wanted === undefined ? flattened(run, whole) : whole;
  const { shape, over, buffer } = array;
  const along = (wanted ?? 0) - (over ? 1 : 0);
  const others = steps(shape.length, 1).filter((other) => other !== along);
  const { cells } = others.length === 0 ? array : permuted(run, array, [...others, along]);
  const kept = others.map((other) => shape[other]);
  const results = steps(productOf(kept), shape[along]).map((start): Cell | Cell[] => {
    const line = cells.slice(start, start + shape[along]);
    const isKnown = line.every((cell) => typeof cell === 'number' || cell.value !== undefined);
    const isPlain = !rule.linked || (isKnown && (line.length > LONGEST_LINKED || line.length === 0 || run.isUnlinked));
    run.spend(line.length * (isPlain ? 0.05 : 2));
    if (!isPlain && rule.linked) return rule.linked(line.map((cell) => array.numOf(cell)));
    return rule.plain(line.map((cell) => (typeof cell === 'number' ? cell : known(run, cell))));
  });
  const [first] = results;
  const type = rule.type ?? buffer.type;
  if (!Array.isArray(first)) return unwrapped(arrayOf(type, results as Cell[], kept, over));
  const order = steps(kept.length, 1).toSpliced(along, 0, kept.length);
  return permuted(run, arrayOf(type, results.flat(), [...kept, first.length], over), order);
}

const STEPS = { sum: '+', prod: '*', min: 'min', max: 'max', any: '|', all: '&', mean: '+' };
type Reduction = keyof typeof STEPS;

function reduction(run: Run, which: Reduction, { buffer }: NdArray): LineRule {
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
        (isExtreme ? extremeOf : arithmetic)(run, STEPS[which], a, b),
      );
      return which === 'mean' ? arithmetic(run, '/', total, int(nums.length)) : total;
    },
  };
}

/** An array's sum, extreme or the like. An extreme over all the points is a node, and so follows the resolution. */
export function reduced(run: Run, which: Reduction, array: NdArray, axis: Value): Value {
  const { over, shape, buffer } = array;
  if (over && run.depth.walks > 0) run.readElsewhere.add(buffer);
  const isOverPoints = over && (axis === null || axisOf(run, array, axis) === 0);
  if (!isOverPoints || over.mask || (which !== 'min' && which !== 'max') || run.isCountingOff(over.place))
    return alongAxis(run, array, axis, reduction(run, which, array));
  const { place } = over;
  function overPoints(num: Num): Num {
    if (!num.place) return num;
    if (hasNan(run, num)) return numOf(NaN);
    return new Num(num.type, undefined, outputOf(sym('minMax', { value: num.term, over: place.sym() }), which));
  }
  const columns = arrayOf(buffer.type, array.nums.map(overPoints), shape);
  return axis === null ? reduced(run, which, columns, null) : unwrapped(columns);
}

function placeOfExtreme(run: Run, which: 'min' | 'max'): LineRule {
  const beats = which === 'min' ? '<' : '>';
  return {
    type: 'int',
    plain: (values) =>
      values.some(Number.isNaN)
        ? values.findIndex(Number.isNaN)
        : values.reduce((best, value, i) => (OPERATIONS[beats][0](value, values[best]) ? i : best), 0),
    linked(nums) {
      const extreme = nums.reduce((a, b) => arithmetic(run, which, a, b));
      const last = int(nums.length - 1);
      return nums
        .slice(0, -1)
        .reduceRight((rest, num, i) => select(arithmetic(run, '==', num, extreme), int(i), rest), last);
    },
  };
}

function running(run: Run, operator: string, { buffer }: NdArray): LineRule {
  function scan<T>(items: T[], step: (a: T, b: T) => T): T[] {
    for (let i = 1; i < items.length; i++) items[i] = step(items[i - 1], items[i]);
    return items;
  }
  return {
    type: commonType([buffer.type, 'int']),
    plain: (values) => scan(values, OPERATIONS[operator][0]),
    linked: (nums) => scan(nums, (a, b) => arithmetic(run, operator, a, b)),
  };
}

/** The same, with an axis of length 1 where one was reduced. */
export function keepingAxis(run: Run, array: NdArray, result: Value, axis: Value): NdArray {
  const { buffer, shape, over, at } = toArray(run, result);
  if (axis === null)
    return new NdArray(
      buffer,
      steps(rankOf(array), 0).map(() => 1),
      undefined,
      at,
    );
  return new NdArray(buffer, shape.toSpliced(axisOf(run, array, axis) - (over ? 1 : 0), 0, 1), over, at);
}

function variance(run: Run, array: NdArray, axis: Value, lost: Value): Value {
  const offsets = operate(run, '-', array, keepingAxis(run, array, reduced(run, 'mean', array, axis), axis));
  const total = reduced(run, 'sum', toArray(run, operate(run, '*', offsets, offsets)), axis);
  const lengths = shapeOf(array);
  const count = (axis === null ? lengths : [lengths[checkedIndex(wholeOf(run, axis), lengths.length)]]).reduce<Value>(
    (a, b) => operate(run, '*', a, b),
    int(1),
  );
  return operate(run, '/', total, operate(run, '-', count, lost ?? int(0)));
}

export const rootOf = (run: Run, value: Value): Value =>
  elementwise(run, [value], {
    linked: (num) => applyFunction(run, 'sqrt', num),
    plain: { type: 'float', compute: Math.sqrt },
  });

export const LAST_AXIS = { axis: int(-1) };

/** NumPy sorts a NaN last. */
export const byValue = (a: number, b: number): number => a - b || Number(Number.isNaN(a)) - Number(Number.isNaN(b));

export const ascending = (values: number[]): number[] => [...Float64Array.from(values).sort()];

type Method = (run: Run, array: NdArray) => Native;

const reducing =
  (reduce: (run: Run, array: NdArray, axis: Value, ddof: Value) => Value): Method =>
  (run, array) =>
    native('axis dtype out ddof keepdims', (axis, type, out, ddof, keeps) => {
      const isAsUsual = out === null && [array.buffer.type, 'float'].includes(dtypeOf(run, type, 'float'));
      if (!isAsUsual && array.buffer.type !== 'bool')
        throw new ModelError('the arguments dtype and out are not read here');
      const result = reduce(run, array, axis, ddof);
      return keeps === true ? keepingAxis(run, array, result, axis) : result;
    });

/** Those that are both methods of an array and functions of NumPy. */
export const AXIS_METHODS: Record<string, Method> = {
  ...Object.fromEntries(
    Object.keys(STEPS).map((which) => [
      which,
      reducing((run, array, axis) => reduced(run, which as Reduction, array, axis)),
    ]),
  ),
  argmin: reducing((run, array, axis) => alongAxis(run, array, axis, placeOfExtreme(run, 'min'))),
  argmax: reducing((run, array, axis) => alongAxis(run, array, axis, placeOfExtreme(run, 'max'))),
  ptp: reducing((run, array, axis) =>
    operate(run, '-', reduced(run, 'max', array, axis), reduced(run, 'min', array, axis)),
  ),
  var: reducing(variance),
  std: reducing((run, ...rest) => rootOf(run, variance(run, ...rest))),
  cumsum: (run, array) => native('axis', (axis) => alongAxis(run, array, axis, running(run, '+', array))),
  cumprod: (run, array) => native('axis', (axis) => alongAxis(run, array, axis, running(run, '*', array))),
  argsort: (run, array) =>
    native(
      'axis kind',
      (axis) =>
        alongAxis(run, array, axis, {
          type: 'int',
          plain: (values) => [...values.keys()].toSorted((a, b) => byValue(values[a], values[b])),
        }),
      LAST_AXIS,
    ),
};
