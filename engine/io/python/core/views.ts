// An array's numbers in another shape or order.
import { productOf } from '../../../compute/mesh/grid.ts';
import { copyOf, offsets, shapeOf, steps, stridesOf } from './arrays.ts';
import { concretize, materialized } from './columns.ts';
import type { Context } from './context.ts';
import { itemsOf } from './items.ts';
import { wholeOf } from './numbers.ts';
import { wholeView } from './rows.ts';
import { checkedIndex } from './selection.ts';
import { int, NdArray, Num, PyError, type PyValue } from './values.ts';

/** A view with its axes in another order. */
export function permuted(ctx: Context, whole: NdArray, order: readonly number[]): NdArray {
  const { buffer, shape, at, over } = whole;
  const strides = stridesOf(shape);
  const axes = order.map((axis) => steps(shape[axis], strides[axis]));
  const [lengths, places] = [order.map((axis) => shape[axis]), offsets(ctx, axes)];
  return new NdArray(buffer, lengths, over, at ? places.map((place) => at[place]) : places);
}

export function withAxesReversed(ctx: Context, array: NdArray): NdArray {
  const whole = wholeView(ctx, array);
  return permuted(ctx, whole, steps(whole.shape.length, 1).toReversed());
}

export function reshaped(ctx: Context, array: NdArray, wanted: readonly PyValue[]): NdArray {
  const { buffer, at, over } = array;
  const [first] = wanted;
  const pointsFirst =
    first instanceof Num &&
    (first.value === -1 || first.countOf) &&
    wanted.slice(1).map((length) => wholeOf(ctx, length));
  if (over && pointsFirst) {
    const size = productOf(array.shape);
    const rest = first.countOf
      ? pointsFirst.map((length) => (length === -1 ? size / -productOf(pointsFirst) : length))
      : pointsFirst;
    if (productOf(rest) === size) return new NdArray(buffer, rest, over, at);
  }
  const whole = wholeView(ctx, array);
  const lengths = wanted.map((length) => wholeOf(ctx, length));
  const shape = lengths.map((length) => (length === -1 ? productOf(whole.shape) / -productOf(lengths) : length));
  if (productOf(shape) !== productOf(whole.shape) || !shape.every((length) => Number.isInteger(length) && length >= 0))
    throw new PyError('ValueError', `${productOf(whole.shape)} numbers do not fit the shape (${lengths.join(', ')})`);
  const { at: places = [] } = whole;
  // NumPy has no view for numbers that are unevenly spaced, unless it only adds or drops axes of length 1.
  const isEven = places.every((place, i) => i < 2 || place - places[i - 1] === places[1] - places[0]);
  const isAlike = String(shape.filter((n) => n > 1)) === String(whole.shape.filter((n) => n > 1));
  return withShape(isEven || isAlike ? whole : copyOf(ctx, whole), shape);
}

export const flattened = (ctx: Context, array: NdArray): NdArray => reshaped(ctx, array, [int(-1)]);
export const lengthsOf = (ctx: Context, shape: PyValue): PyValue[] =>
  shape instanceof Num ? [shape] : itemsOf(ctx, shape);

export const withShape = ({ buffer, over, at }: NdArray, shape: number[]): NdArray =>
  new NdArray(buffer, shape, over, at);

export const rankOf = ({ shape, over }: NdArray): number => shape.length + (over ? 1 : 0);

/** With axes of length 1 put first, until it has `rank` of them. */
export function atLeast(ctx: Context, rank: number, array: NdArray): NdArray {
  if (rankOf(array) >= rank) return array;
  const whole = materialized(ctx, array);
  return withShape(whole, [...Array<number>(rank - whole.shape.length).fill(1), ...whole.shape]);
}

export const lengthAlong = (ctx: Context, array: NdArray, axis: PyValue): number =>
  concretize(ctx, shapeOf(array)[axisOf(ctx, array, axis ?? false)]);

/** An axis of an array, where -1 is the last. */
export const axisOf = (ctx: Context, array: NdArray, axis: PyValue): number =>
  checkedIndex(wholeOf(ctx, axis), rankOf(array));

/** Whether its numbers lie in order with no gaps, so that NumPy need not copy them to have them so. */
export const isContiguous = ({ buffer, at, over }: NdArray): boolean =>
  !at || ((!over || at.length === buffer.cells.length) && at.every((place, i) => place === at[0] + i));
