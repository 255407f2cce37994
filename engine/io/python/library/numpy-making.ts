// The parts of NumPy that make an array from a value or a list.
import { productOf } from '../../../compute/mesh/grid.ts';
import { arrayFrom, arrayOf, shapeOf, toArray } from '../core/arrays.ts';
import { computed } from '../core/columns.ts';
import { fill } from '../core/indexing.ts';
import { native, spellings, type Members, type Native } from '../core/natives.ts';
import { wholeOf } from '../core/numbers.ts';
import type { Run } from '../core/run.ts';
import { int, Num, numOf, Opaque, PyError, type NdArray, type NumType, type Value } from '../core/values.ts';
import { atLeast, isContiguous, lengthsOf } from '../core/views.ts';
import { castTo, dtypeOf } from './dtypes.ts';
import { Quantity } from './quantity.ts';
import { asTransposed, transposed } from './transposed.ts';

export function filled(run: Run, lengths: readonly Value[], value: Value, type: NumType): NdArray {
  const over = lengths[0] instanceof Num ? lengths[0].countOf : undefined;
  const shape = lengths.slice(over ? 1 : 0).map((length) => wholeOf(run, length, computed));
  if (shape.some((length) => length < 0)) throw new PyError('ValueError', "an array's length is below 0");
  run.allocate(productOf(shape));
  const plain =
    value instanceof Num && typeof value.term === 'number' && (type === 'float' || value.term === 0)
      ? value.term
      : undefined;
  const array = arrayOf(type, Array<number>(productOf(shape)).fill(plain ?? 0), shape, over);
  if (plain === undefined) fill(run, array, value);
  return array;
}

export function makingMembers(run: Run): Members {
  const maker = (value: number): Native =>
    native('shape dtype', (shape, type) =>
      filled(run, lengthsOf(run, shape), numOf(value), dtypeOf(run, type, 'float')),
    );
  const like = (model: Value, value: Value, type: Value): NdArray => {
    const array = arrayFrom(run, model);
    return filled(run, shapeOf(array), value, dtypeOf(run, type, array.buffer.type));
  };
  const convert = (copies: (array: NdArray) => boolean): Native =>
    native('object dtype copy order ndmin', (value, type, copy, _order, rank) => {
      if (value instanceof Opaque) return value;
      const columns = asTransposed(run, value);
      if (columns) return transposed(run, castTo(run, columns.array, type));
      if (value instanceof Quantity) return toArray(run, value.magnitude);
      const array = atLeast(run, Math.min(wholeOf(run, rank ?? false), 32), arrayFrom(run, value));
      const isOfType = dtypeOf(run, type, array.buffer.type) === array.buffer.type;
      return isOfType && (copy === false || !copies(array)) ? array : castTo(run, array, type);
    });
  return spellings([
    ['array copy', convert(() => true)],
    ['asarray asanyarray', convert(() => false)],
    ['ascontiguousarray', convert((array) => !isContiguous(array))],
    ['zeros empty', maker(0)],
    ['ndarray', Object.assign(maker(0), { className: 'ndarray' })],
    ['ones', maker(1)],
    [
      'full',
      native('shape fill_value dtype', (shape, value, type) =>
        filled(run, lengthsOf(run, shape), value, dtypeOf(run, type, arrayFrom(run, value).buffer.type)),
      ),
    ],
    ['zeros_like empty_like', native('a dtype', (model, type) => like(model, int(0), type))],
    ['ones_like', native('a dtype', (model, type) => like(model, int(1), type))],
    ['full_like', native('a fill_value dtype', like)],
    [
      'broadcast_to',
      native('array shape', (value, shape) =>
        filled(run, lengthsOf(run, shape), value, arrayFrom(run, value).buffer.type),
      ),
    ],
    ['fromiter', native('iter dtype count', (items, type) => castTo(run, toArray(run, items), type, 'float'))],
  ]);
}
