// What NumPy's indices, slices and masks pick from an array of some shape.
import { arrayArithmetic, arrayOf, offsets, steps, stridesOf, toArray } from './arrays.ts';
import { materialized, rowsOf, valuesOf } from './columns.ts';
import type { Context } from './context.ts';
import { wholeOf } from './numbers.ts';
import { Num, PyError, PyObject, Seq, Slice, Unknown, type NdArray, type PyValue } from './values.ts';

class EllipsisType extends PyObject {
  readonly typeName = 'ellipsis';
}

export const ELLIPSIS = new EllipsisType();
export const WHOLE = new Slice([]);
export const isWhole = (key: PyValue): boolean => key instanceof Slice && key.bounds.every((bound) => bound === null);

export function checkedIndex(index: number, length: number, why?: string): number {
  if (index < -length || index >= length)
    throw new PyError('IndexError', why ?? `there is no item ${index} among ${length}`);
  return index < 0 ? index + length : index;
}

export function sliceIndices(ctx: Context, { bounds }: Slice, length: number): number[] {
  const [first, last, step = 1] = [0, 1, 2].map((i) =>
    (bounds[i] ?? null) === null ? undefined : wholeOf(ctx, bounds[i]),
  );
  if (step === 0) throw new PyError('ValueError', "a slice's step is 0");
  const [low, high] = step > 0 ? [0, length] : [-1, length - 1];
  const clamp = (index: number): number => Math.min(high, Math.max(low, index < 0 ? index + length : index));
  const start = first === undefined ? (step > 0 ? low : high) : clamp(first);
  const stop = last === undefined ? (step > 0 ? high : low) : clamp(last);
  ctx.budget.allocate(Math.abs(stop - start));
  return steps(Math.max(0, Math.ceil((stop - start) / step)), step).map((offset) => start + offset);
}

export interface Selection {
  shape: number[];
  /** In the array's own flat order. */
  places: number[];
  isView: boolean;
}

export function keysOf(key: PyValue, rank: number): PyValue[] {
  const keys = key instanceof Seq && key.type === 'tuple' ? key.items : [key];
  const missing = rank - keys.filter((item) => item !== null && item !== ELLIPSIS).length;
  return keys.flatMap((item) => (item === ELLIPSIS ? Array<PyValue>(Math.max(missing, 0)).fill(WHOLE) : [item]));
}

/** A mask of points picks what their numbers do, and those may be far fewer. */
function indicesFor(ctx: Context, key: NdArray): NdArray {
  const { over, shape, buffer } = key;
  if (!over || over.mask || shape.length > 0 || buffer.type !== 'bool') return key;
  return arrayOf('int', rowsOf(ctx, { ...over, mask: key.nums[0] }).slice());
}

/** What NumPy's indices, slices, index arrays and masks pick from a shape. */
export function resolveIndex(ctx: Context, shape: readonly number[], keys: readonly PyValue[]): Selection {
  const strides = stridesOf(shape);
  const axes: { shape: number[]; steps: number[] }[] = [];
  let listed: (typeof axes)[number] | undefined;
  let [axis, start] = [0, 0];
  for (const key of keys) {
    if (key === null) {
      axes.push({ shape: [1], steps: [0] });
      continue;
    }
    if (axis >= shape.length) throw new PyError('IndexError', 'there are more indices than the array has axes');
    const [length, stride] = [shape[axis], strides[axis++]];
    if (key instanceof Slice) {
      const picked = sliceIndices(ctx, key, length);
      axes.push({ shape: [picked.length], steps: picked.map((index) => index * stride) });
    } else if (key instanceof Num || key instanceof Unknown) start += checkedIndex(wholeOf(ctx, key), length) * stride;
    else {
      const array = materialized(ctx, indicesFor(ctx, toArray(ctx, key)));
      const values = valuesOf(ctx, array);
      const isMask = array.buffer.type === 'bool';
      if (!values.every(Number.isInteger)) throw new PyError('IndexError', 'an index must be a whole number');
      if (isMask && String(array.shape) !== String(shape.slice(axis - 1, axis - 1 + array.shape.length)))
        throw new PyError('IndexError', 'the mask does not fit the array');
      if (isMask) axis += array.shape.length - 1;
      const own = isMask
        ? values.flatMap((flag, i) => (flag ? [i * strides[axis - 1]] : []))
        : values.map((index) => checkedIndex(index, length) * stride);
      const added = arrayOf('int', own, isMask ? [own.length] : array.shape);
      // Arrays of indices are broadcast together, and make one set of axes.
      const all = listed
        ? toArray(ctx, arrayArithmetic(ctx, '+', arrayOf('int', listed.steps, listed.shape), added))
        : added;
      if (!listed) axes.push((listed = { shape: [], steps: [] }));
      Object.assign(listed, { shape: all.shape, steps: valuesOf(ctx, all) });
    }
  }
  // Where a slice parts two indices, of which one is an array, NumPy puts that array's axes first.
  const kinds = keys.map((key) => (key === null || key instanceof Slice ? ':' : 'i')).join('');
  if (listed && /i:+i/.test(kinds)) axes.unshift(...axes.splice(axes.indexOf(listed), 1));
  for (; axis < shape.length; axis++) axes.push({ shape: [shape[axis]], steps: steps(shape[axis], strides[axis]) });
  const along = axes.map((each) => each.steps);
  return { shape: axes.flatMap((each) => each.shape), places: offsets(ctx, along, start), isView: !listed };
}
