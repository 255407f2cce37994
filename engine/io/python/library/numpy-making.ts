// The parts of NumPy that make an array from a value or a list.
import { productOf } from '../../../compute/mesh/grid.ts';
import { arrayFrom, arrayOf, shapeOf, toArray } from '../core/arrays.ts';
import { computed } from '../core/columns.ts';
import type { Context } from '../core/context.ts';
import { arrayItem, fill } from '../core/indexing.ts';
import { native, withAliases, type Members, type Native } from '../core/natives.ts';
import { toNum, wholeOf } from '../core/numbers.ts';
import { int, Num, numOf, PyError, Slice, Unknown, type NdArray, type NumType, type PyValue } from '../core/values.ts';
import { atLeast, isContiguous, lengthsOf } from '../core/views.ts';
import { castTo, dtypeOf } from './dtypes.ts';
import { PintQuantity } from './quantity.ts';
import { asTransposed, transposed } from './transposed.ts';

export function filled(ctx: Context, lengths: readonly PyValue[], value: PyValue, type: NumType): NdArray {
  const over = lengths[0] instanceof Num ? lengths[0].countOf : undefined;
  const shape = lengths.slice(over ? 1 : 0).map((length) => wholeOf(ctx, length, computed));
  if (shape.some((length) => length < 0)) throw new PyError('ValueError', "an array's length is below 0");
  ctx.budget.allocate(productOf(shape));
  const plain =
    value instanceof Num && typeof value.term === 'number' && (type === 'float' || value.term === 0)
      ? value.term
      : undefined;
  const array = arrayOf(type, Array<number>(productOf(shape)).fill(plain ?? 0), shape, over);
  if (plain === undefined) fill(ctx, array, value);
  return array;
}

export function makingMembers(ctx: Context): Members {
  const maker = (value: number): Native =>
    native('shape dtype', (shape, type) =>
      filled(ctx, lengthsOf(ctx, shape), numOf(value), dtypeOf(ctx, type, 'float')),
    );
  const like = (model: PyValue, value: PyValue, type: PyValue): NdArray => {
    const array = arrayFrom(ctx, model);
    return filled(ctx, shapeOf(array), value, dtypeOf(ctx, type, array.buffer.type));
  };
  const convert = (copies: (array: NdArray) => boolean): Native =>
    native('object dtype copy order ndmin', (value, type, copy, _order, rank) => {
      if (value instanceof Unknown) return value;
      const columns = asTransposed(ctx, value);
      if (columns) return transposed(ctx, castTo(ctx, columns.array, type));
      if (value instanceof PintQuantity) return toArray(ctx, value.magnitude);
      const array = atLeast(ctx, Math.min(wholeOf(ctx, rank ?? false), 32), arrayFrom(ctx, value));
      const isOfType = dtypeOf(ctx, type, array.buffer.type) === array.buffer.type;
      return isOfType && (copy === false || !copies(array)) ? array : castTo(ctx, array, type);
    });
  return withAliases({
    'array copy': convert(() => true),
    'asarray asanyarray': convert(() => false),
    ascontiguousarray: convert((array) => !isContiguous(array)),
    'zeros empty': maker(0),
    ndarray: Object.assign(maker(0), { className: 'ndarray' }),
    ones: maker(1),
    full: native('shape fill_value dtype', (shape, value, type) =>
      filled(ctx, lengthsOf(ctx, shape), value, dtypeOf(ctx, type, arrayFrom(ctx, value).buffer.type)),
    ),
    'zeros_like empty_like': native('a dtype', (model, type) => like(model, int(0), type)),
    ones_like: native('a dtype', (model, type) => like(model, int(1), type)),
    full_like: native('a fill_value dtype', like),
    broadcast_to: native('array shape', (value, shape) =>
      filled(ctx, lengthsOf(ctx, shape), value, arrayFrom(ctx, value).buffer.type),
    ),
    fromiter: native('iter dtype count', (items, type, count) => {
      const all = castTo(ctx, toArray(ctx, items), type, 'float');
      return count === null || toNum(count).countOf || wholeOf(ctx, count) < 0
        ? all
        : arrayItem(ctx, all, new Slice([null, count]));
    }),
  });
}
