import { ModelError } from '../../../model/problem.ts';
import {
  arrayOf,
  commonType,
  copyOf,
  countNum,
  elementwise,
  offsets,
  shapeOf,
  steps,
  stridesOf,
  toArray,
  unwrapped,
} from '../core/arrays.ts';
import { sizeOf, spelledOut, valuesOf } from '../core/columns.ts';
import { checkedIndex, fill } from '../core/indexing.ts';
import { native, Native, spellings, type Members } from '../core/natives.ts';
import { applyFunction, arithmetic, fromNum, toBool, wholeOf } from '../core/numbers.ts';
import { itemsOf, operate } from '../core/operators.ts';
import { wholeView } from '../core/rows.ts';
import type { Run } from '../core/run.ts';
import { outputOf, sym } from '../core/terms.ts';
import { int, list, NdArray, Num, PyError, Seq, tuple, type NumType, type Value } from '../core/values.ts';

export function dtypeOf(value: Value, usual: NumType): NumType {
  const name = value instanceof Native ? value.className : value;
  if (typeof name !== 'string') return usual;
  return name.startsWith('b') ? 'bool' : /^(u?i|long)/.test(name) ? 'int' : 'float';
}

/** A view with its axes in another order. */
export function permuted(run: Run, whole: NdArray, order: readonly number[]): NdArray {
  const { buffer, shape, at, over } = whole;
  const strides = stridesOf(shape);
  const places = offsets(
    run,
    order.map((axis) => steps(shape[axis], strides[axis])),
  );
  return new NdArray(
    buffer,
    order.map((axis) => shape[axis]),
    over,
    at ? places.map((place) => at[place]) : places,
  );
}

export function transposed(run: Run, array: NdArray): Value {
  const { buffer, shape, at, over } = array;
  // The columns of an array of points, each of which still stands for all the points.
  if (over && shape.length === 1)
    return new Seq(
      'list',
      steps(shape[0], 1).map((i) => new NdArray(buffer, [], over, [at?.[i] ?? i])),
    );
  if (over && shape.length === 0) return array;
  const whole = wholeView(run, array);
  return permuted(run, whole, steps(whole.shape.length, 1).toReversed());
}

function reshaped(run: Run, array: NdArray, wanted: readonly Value[]): NdArray {
  const { buffer, at, over } = array;
  const [first] = wanted;
  const pointsFirst =
    first instanceof Num &&
    (first.value === -1 || first.countOf) &&
    wanted.slice(1).map((length) => wholeOf(run, length));
  if (over && pointsFirst) {
    const size = sizeOf(array.shape);
    const rest = first.countOf
      ? pointsFirst.map((length) => (length === -1 ? size / -sizeOf(pointsFirst) : length))
      : pointsFirst;
    if (sizeOf(rest) === size) return new NdArray(buffer, rest, over, at);
  }
  const whole = wholeView(run, array);
  const lengths = wanted.map((length) => wholeOf(run, length));
  const shape = lengths.map((length) => (length === -1 ? sizeOf(whole.shape) / -sizeOf(lengths) : length));
  if (sizeOf(shape) !== sizeOf(whole.shape) || !shape.every((length) => Number.isInteger(length) && length >= 0))
    throw new PyError('ValueError', `${sizeOf(whole.shape)} numbers do not fit the shape (${lengths.join(', ')})`);
  return new NdArray(whole.buffer, shape, undefined, whole.at);
}

export const flattened = (run: Run, array: NdArray): NdArray => reshaped(run, array, [int(-1)]);
export const lengthsOf = (run: Run, shape: Value): Value[] => (shape instanceof Num ? [shape] : itemsOf(run, shape));

const STEPS = { sum: '+', prod: '*', min: 'min', max: 'max', any: '|', all: '&', mean: '+' };
export type Reduction = keyof typeof STEPS;
export const REDUCTIONS = Object.keys(STEPS) as Reduction[];

function folded(run: Run, which: Reduction, given: Num[]): Num {
  const isLogical = which === 'any' || which === 'all';
  const nums = isLogical ? given.map(toBool) : given;
  if (nums.length === 0 && which.startsWith('m')) throw new PyError('ValueError', `an empty array has no ${which}`);
  const start = Number(which === 'prod' || which === 'all');
  run.spend(2 * nums.length);
  const [first = new Num(isLogical ? 'bool' : 'int', start, isLogical ? start === 1 : start), ...rest] = nums;
  const total = rest.reduce((a, b) => arithmetic(run, STEPS[which], a, b), first);
  return which === 'mean' ? arithmetic(run, '/', total, int(nums.length)) : total;
}

/** An array's sum, extreme or the like: of all its numbers, or along one axis. */
export function reduced(run: Run, which: Reduction, array: NdArray, axis: Value): Value {
  const { over, shape } = array;
  const rank = shape.length + (over ? 1 : 0);
  const along = axis === null || rank <= 1 ? undefined : checkedIndex(wholeOf(run, axis), rank) - (over ? 1 : 0);
  if (over && (along === undefined || along < 0)) {
    if (over.mask || (which !== 'min' && which !== 'max')) return reduced(run, which, spelledOut(run, array), axis);
    const extremeOf = ({ term, type, place }: Num): Num =>
      new Num(type, undefined, place ? outputOf(sym('minMax', { value: term, over: over.place.sym() }), which) : term);
    const columns = array.nums.map((num) => (num.value === undefined ? extremeOf(num) : num));
    return along === undefined ? folded(run, which, columns) : arrayOf(array.buffer.type, columns, shape);
  }
  if (along === undefined) return fromNum(folded(run, which, array.nums));
  const others = steps(shape.length, 1).filter((other) => other !== along);
  const { nums } = permuted(run, array, [...others, along]);
  const kept = others.map((other) => shape[other]);
  const cells = steps(sizeOf(kept), shape[along]).map((start) =>
    folded(run, which, nums.slice(start, start + shape[along])),
  );
  return unwrapped(arrayOf(commonType(cells.map(({ type }) => type)), cells, kept, over));
}

export function dot(run: Run, left: Value, right: Value): Value {
  const [a, b] = [toArray(run, left), toArray(run, right)];
  if (b.over || a.shape.length + b.shape.length < 2)
    return reduced(run, 'sum', toArray(run, operate(run, '*', a, b)), null);
  if (b.shape.length > 2) throw new ModelError('a product of arrays with three axes is not read');
  const wide = b.shape.length === 2 ? new NdArray(a.buffer, [...a.shape, 1], a.over, a.at) : a;
  return reduced(run, 'sum', toArray(run, operate(run, '*', wide, b)), int(-b.shape.length));
}

export const norm = (run: Run, value: Value, axis: Value): Value =>
  elementwise(run, [reduced(run, 'sum', toArray(run, operate(run, '**', toArray(run, value), int(2))), axis)], {
    linked: (num) => applyFunction(run, 'sqrt', num),
  });

export function clipped(run: Run, value: Value, low: Value, high: Value): Value {
  const limit = (which: string, limited: Value, bound: Value): Value =>
    bound === null ? limited : elementwise(run, [limited, bound], { linked: (a, b) => arithmetic(run, which, a, b) });
  return limit('min', limit('max', value, low), high);
}

function toList(run: Run, array: NdArray): Value {
  if (array.shape.length === 0 || array.over) return unwrapped(array);
  return list(itemsOf(run, array).map((item) => (item instanceof NdArray ? toList(run, item) : item)));
}

function placeOfExtreme(run: Run, array: NdArray, sign: number): Num {
  const values = valuesOf(run, array);
  return int(values.reduce((best, value, i) => (sign * value > sign * values[best] ? i : best), 0));
}

function changeInUnknownWay(run: Run, array: NdArray): void {
  fill(run, array, run.unknown('a method that rearranges an array in place is not read'));
}

export function arrayMembers(run: Run, array: NdArray): Members {
  const { buffer, shape, over, at } = array;
  const flat = (): Native => native('', () => flattened(run, array));
  return {
    ...Object.fromEntries(
      REDUCTIONS.map((which) => [which, () => native('axis', (axis) => reduced(run, which, array, axis))]),
    ),
    shape: () => tuple(shapeOf(array)),
    ndim: int(shape.length + (over ? 1 : 0)),
    size: () =>
      over && sizeOf(shape) === 1
        ? countNum(over)
        : shapeOf(array).reduce((a, b) => arithmetic(run, '*', a, b), int(1)),
    dtype: `${buffer.type}64`,
    T: () => transposed(run, array),
    transpose: () => native('', () => transposed(run, array)),
    copy: () => native('', () => unwrapped(copyOf(run, array))),
    astype: () => native('dtype **', (type) => unwrapped(copyOf(run, array, dtypeOf(type, 'float')))),
    flatten: () => native('', () => copyOf(run, flattened(run, array))),
    ravel: flat,
    flat: () => flattened(run, array),
    squeeze: () =>
      native('', () =>
        unwrapped(
          new NdArray(
            buffer,
            shape.filter((length) => length !== 1),
            over,
            at,
          ),
        ),
      ),
    reshape: () =>
      new Native(({ positional }) =>
        reshaped(
          run,
          array,
          positional.flatMap((lengths) => lengthsOf(run, lengths)),
        ),
      ),
    fill: () => native('value', (value) => fill(run, array, value)),
    ...spellings([['sort put itemset resize partition', () => native('**', () => changeInUnknownWay(run, array))]]),
    tolist: () => native('', () => toList(run, array)),
    item: () => native('', () => fromNum(array.nums[0] ?? int(0))),
    clip: () => native('min max', (low, high) => clipped(run, array, low, high)),
    dot: () => native('other', (other) => dot(run, array, other)),
    argmin: () => native('', () => placeOfExtreme(run, array, -1)),
    argmax: () => native('', () => placeOfExtreme(run, array, 1)),
    is_integer: () => native('', () => valuesOf(run, array).every(Number.isInteger)),
  };
}
