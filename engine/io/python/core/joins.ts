// Arrays joined end to end, or side by side.
import { productOf } from '../../../compute/mesh/grid.ts';
import { alongside, arrayOf, commonType, steps, toArray } from './arrays.ts';
import { materialized } from './columns.ts';
import type { Context } from './context.ts';
import { checkedIndex } from './selection.ts';
import { PyError, type NdArray } from './values.ts';
import { rankOf, withShape } from './views.ts';

export function concatenated(ctx: Context, given: readonly NdArray[], along: number): NdArray {
  if (given.length === 0) throw new PyError('ValueError', 'there are no arrays to join');
  const lead = given.find((array) => array.over);
  const axis = checkedIndex(along, rankOf(given[0]));
  const over = axis > 0 ? lead?.over : undefined;
  const arrays = given.map((array) =>
    over && lead ? alongside(ctx, array, over, lead.shape.length) : materialized(ctx, array),
  );
  const own = over ? axis - 1 : axis;
  const others = (array: NdArray): string => String(array.shape.toSpliced(own, 1));
  if (arrays.some((array) => others(array) !== others(arrays[0])))
    throw new PyError('ValueError', 'the arrays do not fit side by side');
  const length = arrays.reduce((sum, array) => sum + array.shape[own], 0);
  const shape = arrays[0].shape.with(own, length);
  ctx.budget.allocate(productOf(shape));
  const blocks = arrays.map((array) => ({ cells: array.cells, size: productOf(array.shape.slice(own)) }));
  const cells = steps(productOf(shape.slice(0, own)), 1).flatMap((i) =>
    blocks.flatMap(({ cells: all, size }) => all.slice(i * size, (i + 1) * size)),
  );
  return arrayOf(commonType(arrays.map(({ buffer }) => buffer.type)), cells, shape, over);
}

export function stacked(ctx: Context, arrays: readonly NdArray[], axis: number): NdArray {
  const own = checkedIndex(axis, rankOf(arrays[0] ?? toArray(ctx, false)) + 1);
  const widened = arrays
    .map((array) => (own === 0 ? materialized(ctx, array) : array))
    .map((array) => withShape(array, array.shape.toSpliced(array.over ? own - 1 : own, 0, 1)));
  return concatenated(ctx, widened, own);
}
