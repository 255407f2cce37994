// What an array with a column for each point can do and still be a function of position.
import { shapeOf } from '../core/arrays.ts';
import type { Context } from '../core/context.ts';
import { stacked } from '../core/joins.ts';
import { native } from '../core/natives.ts';
import { wholeOf } from '../core/numbers.ts';
import { checkedIndex } from '../core/selection.ts';
import { int, NdArray, Num, rowsBehind, Seq, Slice, Transposed, tuple, type PyValue } from '../core/values.ts';
import { rankOf, withAxesReversed } from '../core/views.ts';
import { AXIS_METHODS } from './axes.ts';

/** The array and the key that pick what `key` picks of some columns. */
export function pickedIn(ctx: Context, { array }: Transposed, key: PyValue): [NdArray, PyValue] {
  const [row, points = new Slice([])] = key instanceof Seq && key.type === 'tuple' ? key.items : [key];
  return row instanceof Num ? [array, tuple([points, row])] : [withAxesReversed(ctx, array), key];
}

/** A member that needs no more than the other axis, or nothing. */
export function transposedMember(ctx: Context, { array }: Transposed, name: string): PyValue | undefined {
  if (name === 'T') return array;
  if (name === 'transpose') return native('', () => array);
  if (name === 'shape') return tuple(shapeOf(array).toReversed());
  if (!/^(sum|prod|min|max|any|all|mean|argmin|argmax|std|var)$/.test(name)) return undefined;
  return native('axis keepdims', (axis, keeps) => {
    const other = axis === null ? null : int(1 - checkedIndex(wholeOf(ctx, axis), 2));
    const result = AXIS_METHODS[name](ctx, other ? array : withAxesReversed(ctx, array)).call({
      positional: [other],
      named: new Map([['keepdims', keeps]]),
    });
    return result instanceof NdArray ? transposed(ctx, result) : result;
  });
}

export function transposed(ctx: Context, array: NdArray): PyValue {
  if (!array.over || array.shape.length > 1) return withAxesReversed(ctx, array);
  return array.shape.length === 0 ? array : new Transposed(array);
}

/** A list of functions of position as the array that NumPy would make of it, if that is what `value` is. */
export function asTransposed(ctx: Context, value: PyValue): Transposed | undefined {
  if (value instanceof Transposed) return value;
  const rows = (value instanceof Seq ? value.concrete : undefined)?.map(rowsBehind) ?? [];
  const isOfPoints = rows.some((row) => row?.over) && rows.every((row) => row && rankOf(row) === 1);
  return isOfPoints ? new Transposed(stacked(ctx, rows as NdArray[], 1)) : undefined;
}
