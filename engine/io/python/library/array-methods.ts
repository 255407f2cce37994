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
import { indexIn, materialized, valuesOf } from '../core/columns.ts';
import type { Context } from '../core/context.ts';
import { arrayItem, fill } from '../core/indexing.ts';
import { itemsOf } from '../core/items.ts';
import { extremeOf } from '../core/nan.ts';
import { changing, native, Native } from '../core/natives.ts';
import { arithmetic, numberOf, rounded, toBool } from '../core/numbers.ts';
import { listedRows } from '../core/point-lists.ts';
import { wholeView } from '../core/rows.ts';
import { int, list, NdArray, Seq, Slice, tuple, type PyValue } from '../core/values.ts';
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
import { castTo, dtypeOf } from './dtypes.ts';
import { dot } from './numpy-algebra.ts';
import { inUnitsOfFirst } from './quantity.ts';
import { transposed } from './transposed.ts';

export function clipped(ctx: Context, value: PyValue, low: PyValue, high: PyValue): PyValue {
  const limit = (which: string, limited: PyValue, bound: PyValue): PyValue =>
    bound === null ? limited : elementwise(ctx, [limited, bound], (a, b) => extremeOf(ctx, which, a, b));
  return inUnitsOfFirst([value, low, high], (own, least, most) => limit('min', limit('max', own, least), most));
}

function toList(ctx: Context, array: NdArray): PyValue {
  if (array.over) return new Seq('list', listedRows(ctx, copyOf(ctx, array)));
  if (array.shape.length === 0) return unwrapped(array);
  return list(itemsOf(ctx, array).map((item) => (item instanceof NdArray ? toList(ctx, item) : item)));
}

/** The indices of the entries that are not 0. For points, they are an index under a mask. */
export function nonZero(ctx: Context, array: NdArray): PyValue[] {
  const { over, shape } = array;
  if (over && productOf(shape) === 1 && !over.mask) {
    const domain = { place: over.place, mask: toBool(array.nums[0]) };
    return [arrayOf('int', [indexIn(over)], [], domain), ...shape.map(() => int(0))];
  }
  const whole = materialized(ctx, array);
  const places = valuesOf(ctx, whole).flatMap((flag, i) => (flag === 0 ? [] : [i]));
  const strides = stridesOf(whole.shape);
  const along = (axis: number): number[] =>
    places.map((place) => Math.floor(place / strides[axis]) % whole.shape[axis]);
  return strides.map((_, axis) => arrayOf('int', along(axis)));
}

function repeated(ctx: Context, given: NdArray, times: PyValue, axis: PyValue): PyValue {
  const counts = valuesOf(ctx, toArray(ctx, times));
  const array = axis === null ? flattened(ctx, materialized(ctx, given)) : given;
  const length = lengthAlong(ctx, array, axis);
  ctx.budget.allocate(counts.length === 1 ? counts[0] * length : counts.reduce((a, b) => a + b, 0));
  const indices = steps(length, 1).flatMap((i) => steps(counts[counts.length === 1 ? 0 : i], 0).map(() => i));
  return taken(ctx, array, arrayOf('int', indices), axis);
}

export function taken(ctx: Context, array: NdArray, indices: PyValue, axis: PyValue): PyValue {
  if (axis === null) return arrayItem(ctx, flattened(ctx, array), indices);
  const lead = steps(axisOf(ctx, array, axis), 0).map(() => new Slice([]));
  return arrayItem(ctx, array, tuple([...lead, indices]));
}

function reordered(ctx: Context, array: NdArray, order: readonly PyValue[]): PyValue {
  const axes = order.map((axis) => axisOf(ctx, array, axis));
  return axes.length === 0 ? transposed(ctx, array) : permuted(ctx, wholeView(ctx, array), axes);
}

/** A method whose arguments are whole numbers, singly or in a tuple. */
const ofLengths = (ctx: Context, body: (lengths: PyValue[], order: PyValue) => PyValue): Native =>
  new Native(({ positional, named }) => {
    const given = [...positional, ...[...named].flatMap(([name, value]) => (name === 'order' ? [] : [value]))];
    const lengths = given.flatMap((each) => lengthsOf(ctx, each));
    return body(lengths, named.get('order') ?? null);
  });

/** An array whose last axis runs fastest, in the order that NumPy's `order` asks for. */
function inOrder(ctx: Context, array: NdArray, order: PyValue): NdArray {
  if (order !== null && order !== 'C' && order !== 'F') throw new ModelError('only the orders C and F are read');
  return order === 'F' && rankOf(array) > 1 ? withAxesReversed(ctx, array) : array;
}

type Member = (ctx: Context, array: NdArray) => PyValue;

/** Those that are functions of NumPy too, with the array as their first argument. */
export const SHARED_MEMBERS: Record<string, Member> = {
  ...AXIS_METHODS,
  shape: (_, array) => tuple(shapeOf(array)),
  ndim: (_, array) => int(rankOf(array)),
  size: (ctx, array) =>
    array.over && productOf(array.shape) === 1
      ? countNum(array.over)
      : shapeOf(array).reduce((a, b) => arithmetic(ctx, '*', a, b), int(1)),
  ravel: (ctx, array) =>
    native('order', (order) => {
      const ordered = inOrder(ctx, array, order);
      return flattened(ctx, isContiguous(ordered) ? ordered : copyOf(ctx, ordered));
    }),
  reshape: (ctx, array) =>
    ofLengths(ctx, (lengths, order) =>
      inOrder(ctx, reshaped(ctx, inOrder(ctx, array, order), order === 'F' ? lengths.toReversed() : lengths), order),
    ),
  squeeze: (ctx, array) =>
    native('axis', (axis) => {
      const only = axis === null ? undefined : axisOf(ctx, array, axis) - (array.over ? 1 : 0);
      const shape = array.shape.filter((length, own) => length !== 1 || own !== (only ?? own));
      return unwrapped(withShape(array, shape));
    }),
  swapaxes: (ctx, array) =>
    native('axis1 axis2', (...given) => {
      const [a, b] = given.map((axis) => axisOf(ctx, array, axis));
      return reordered(ctx, array, steps(rankOf(array), 1).with(a, b).with(b, a).map(int));
    }),
  nonzero: (ctx, array) => native('', () => tuple(nonZero(ctx, array))),
  repeat: (ctx, array) => native('repeats axis', (times, axis) => repeated(ctx, array, times, axis)),
  take: (ctx, array) => native('indices axis', (indices, axis) => taken(ctx, array, indices, axis)),
  dot: (ctx, array) => native('b', (other) => dot(ctx, array, other)),
};

const MEMBERS: Record<string, Member> = {
  ...SHARED_MEMBERS,
  dtype: (_, { buffer }) => (buffer.type === 'bool' ? 'bool' : `${buffer.type}64`),
  T: transposed,
  transpose: (ctx, array) => ofLengths(ctx, (order) => reordered(ctx, array, order)),
  copy: (ctx, array) => native('order', () => unwrapped(copyOf(ctx, array))),
  astype: (ctx, array) =>
    native('dtype order casting subok copy', (type, _order, _casting, _subok, copies) =>
      copies === false && dtypeOf(ctx, type, 'float') === array.buffer.type
        ? array
        : unwrapped(castTo(ctx, array, type, 'float')),
    ),
  flatten: (ctx, array) => native('order', (order) => copyOf(ctx, flattened(ctx, inOrder(ctx, array, order)))),
  flat: flattened,
  fill: (ctx, array) =>
    changing(
      native('value', (value) => fill(ctx, array, value)),
      array,
    ),
  sort: (ctx, array) =>
    changing(
      native('axis', (axis) => fill(ctx, array, alongAxis(ctx, array, axis ?? int(-1), { plain: ascending }))),
      array,
    ),

  tolist: (ctx, array) => native('', () => toList(ctx, array)),
  item: (ctx, array) => native('index', (index) => taken(ctx, array, index ?? int(0), null)),
  clip: (ctx, array) => native('min max', (low, high) => clipped(ctx, array, low, high)),
  round: (ctx, array) =>
    native('decimals', (digits) =>
      elementwise(ctx, [array], (num) => rounded(ctx, num, numberOf(ctx, digits ?? false))),
    ),
  is_integer: (ctx, array) => native('', () => valuesOf(ctx, array).every(Number.isInteger)),
  // A column of a pandas table is read as an array.
  values: (_, array) => array,
  to_numpy: (_, array) => native('', () => array),
};

export const arrayMember = (ctx: Context, array: NdArray, name: string): PyValue | undefined =>
  Object.hasOwn(MEMBERS, name) ? MEMBERS[name](ctx, array) : undefined;
