import { ModelError } from '../../../base/model/problem.ts';
import { productOf } from '../../../compute/mesh/grid.ts';
import {
  arrayOf,
  copyOf,
  countNum,
  elementwise,
  shapeOf,
  steps,
  stridesOf,
  toArray,
  unwrapped,
} from '../core/arrays.ts';
import { indexIn, spelledOut, valuesOf } from '../core/columns.ts';
import { arrayItem, fill } from '../core/indexing.ts';
import { itemsOf } from '../core/items.ts';
import { extremeOf } from '../core/nan.ts';
import { native, Native } from '../core/natives.ts';
import { arithmetic, numberOf, rounded, toBool } from '../core/numbers.ts';
import { listedRows } from '../core/point-lists.ts';
import { wholeView } from '../core/rows.ts';
import type { Run } from '../core/run.ts';
import { int, list, NdArray, Seq, Slice, tuple, type Value } from '../core/values.ts';
import {
  axisOf,
  flattened,
  isContiguous,
  lengthAlong,
  lengthsOf,
  permuted,
  rankOf,
  reshaped,
  withAxesReversed,
  withShape,
} from '../core/views.ts';
import { alongAxis, ascending, AXIS_METHODS } from './axes.ts';
import { castTo } from './dtypes.ts';
import { dot } from './numpy-algebra.ts';
import { inUnitsOfFirst } from './quantity.ts';
import { transposed } from './transposed.ts';

export function clipped(run: Run, value: Value, low: Value, high: Value): Value {
  const limit = (which: string, limited: Value, bound: Value): Value =>
    bound === null ? limited : elementwise(run, [limited, bound], { linked: (a, b) => extremeOf(run, which, a, b) });
  return inUnitsOfFirst([value, low, high], (own, least, most) => limit('min', limit('max', own, least), most));
}

function toList(run: Run, array: NdArray): Value {
  if (array.over) return new Seq('list', listedRows(run, copyOf(run, array)));
  if (array.shape.length === 0) return unwrapped(array);
  return list(itemsOf(run, array).map((item) => (item instanceof NdArray ? toList(run, item) : item)));
}

/** The indices of the entries that are not 0. For points, they are an index under a mask. */
export function nonZero(run: Run, array: NdArray): Value[] {
  const { over, shape } = array;
  if (over && productOf(shape) === 1 && !over.mask) {
    const domain = { place: over.place, mask: toBool(array.nums[0]) };
    return [arrayOf('int', [indexIn(over)], [], domain), ...shape.map(() => int(0))];
  }
  const whole = spelledOut(run, array);
  const places = valuesOf(run, whole).flatMap((flag, i) => (flag === 0 ? [] : [i]));
  const strides = stridesOf(whole.shape);
  return whole.shape.map((length, axis) =>
    arrayOf(
      'int',
      places.map((place) => Math.floor(place / strides[axis]) % length),
    ),
  );
}

function repeated(run: Run, given: NdArray, times: Value, axis: Value): Value {
  const counts = valuesOf(run, toArray(run, times));
  const array = axis === null ? flattened(run, spelledOut(run, given)) : given;
  const length = lengthAlong(run, array, axis);
  run.allocate(counts.length === 1 ? counts[0] * length : counts.reduce((a, b) => a + b, 0));
  const indices = steps(length, 1).flatMap((i) => steps(counts[counts.length === 1 ? 0 : i], 0).map(() => i));
  return taken(run, array, arrayOf('int', indices), axis);
}

export function taken(run: Run, array: NdArray, indices: Value, axis: Value): Value {
  if (axis === null) return arrayItem(run, flattened(run, array), indices);
  const lead = steps(axisOf(run, array, axis), 0).map(() => new Slice([]));
  return arrayItem(run, array, tuple([...lead, indices]));
}

const reordered = (run: Run, array: NdArray, order: readonly Value[]): Value =>
  order.length === 0
    ? transposed(run, array)
    : permuted(
        run,
        wholeView(run, array),
        order.map((axis) => axisOf(run, array, axis)),
      );

/** A method whose arguments are whole numbers, singly or in a tuple. */
const ofLengths = (run: Run, body: (lengths: Value[], order: Value) => Value): Native =>
  new Native(({ positional, named }) => {
    const given = [...positional, ...[...named].flatMap(([name, value]) => (name === 'order' ? [] : [value]))];
    return body(
      given.flatMap((lengths) => lengthsOf(run, lengths)),
      named.get('order') ?? null,
    );
  });

/** An array whose last axis runs fastest, in the order that NumPy's `order` asks for. */
function inOrder(run: Run, array: NdArray, order: Value): NdArray {
  if (order !== null && order !== 'C' && order !== 'F') throw new ModelError('only the orders C and F are read');
  return order === 'F' && rankOf(array) > 1 ? withAxesReversed(run, array) : array;
}

type Member = (run: Run, array: NdArray) => Value;

const rearrange: Member = (run, array) =>
  native('**', () => fill(run, array, run.unknown('a method that rearranges an array in place is not read')));

/** Those that are functions of NumPy too, with the array as their first argument. */
export const SHARED_MEMBERS: Record<string, Member> = {
  ...AXIS_METHODS,
  shape: (_, array) => tuple(shapeOf(array)),
  ndim: (_, array) => int(rankOf(array)),
  size: (run, array) =>
    array.over && productOf(array.shape) === 1
      ? countNum(array.over)
      : shapeOf(array).reduce((a, b) => arithmetic(run, '*', a, b), int(1)),
  ravel: (run, array) =>
    native('order', (order) => {
      const ordered = inOrder(run, array, order);
      return flattened(run, isContiguous(ordered) ? ordered : copyOf(run, ordered));
    }),
  reshape: (run, array) =>
    ofLengths(run, (lengths, order) =>
      inOrder(run, reshaped(run, inOrder(run, array, order), order === 'F' ? lengths.toReversed() : lengths), order),
    ),
  squeeze: (run, array) =>
    native('axis', (axis) => {
      const only = axis === null ? undefined : axisOf(run, array, axis) - (array.over ? 1 : 0);
      return unwrapped(
        withShape(
          array,
          array.shape.filter((length, own) => length !== 1 || own !== (only ?? own)),
        ),
      );
    }),
  swapaxes: (run, array) =>
    native('axis1 axis2', (...given) => {
      const [a, b] = given.map((axis) => axisOf(run, array, axis));
      return reordered(run, array, steps(rankOf(array), 1).with(a, b).with(b, a).map(int));
    }),
  nonzero: (run, array) => native('', () => tuple(nonZero(run, array))),
  repeat: (run, array) => native('repeats axis', (times, axis) => repeated(run, array, times, axis)),
  take: (run, array) => native('indices axis', (indices, axis) => taken(run, array, indices, axis)),
  dot: (run, array) => native('b', (other) => dot(run, array, other)),
};

const MEMBERS: Record<string, Member> = {
  ...SHARED_MEMBERS,
  dtype: (_, { buffer }) => (buffer.type === 'bool' ? 'bool' : `${buffer.type}64`),
  T: transposed,
  transpose: (run, array) => ofLengths(run, (order) => reordered(run, array, order)),
  copy: (run, array) => native('order', () => unwrapped(copyOf(run, array))),
  astype: (run, array) => native('dtype **', (type) => unwrapped(castTo(run, array, type, 'float'))),
  flatten: (run, array) => native('order', (order) => copyOf(run, flattened(run, inOrder(run, array, order)))),
  flat: flattened,
  fill: (run, array) => native('value', (value) => fill(run, array, value)),
  sort: (run, array) =>
    native('axis', (axis) => fill(run, array, alongAxis(run, array, axis ?? int(-1), { plain: ascending }))),
  ...Object.fromEntries(['put', 'itemset', 'resize', 'partition'].map((name) => [name, rearrange])),
  tolist: (run, array) => native('', () => toList(run, array)),
  item: (run, array) => native('index', (index) => taken(run, array, index ?? int(0), null)),
  clip: (run, array) => native('min max', (low, high) => clipped(run, array, low, high)),
  round: (run, array) =>
    native('decimals', (digits) =>
      elementwise(run, [array], { linked: (num) => rounded(run, num, numberOf(run, digits ?? false)) }),
    ),
  is_integer: (run, array) => native('', () => valuesOf(run, array).every(Number.isInteger)),
  // A column of a pandas table is read as an array.
  values: (_, array) => array,
  to_numpy: (_, array) => native('**', () => array),
};

export const arrayMember = (run: Run, array: NdArray, name: string): Value | undefined =>
  Object.hasOwn(MEMBERS, name) ? MEMBERS[name](run, array) : undefined;
