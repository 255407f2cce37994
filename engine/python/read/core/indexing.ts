import { ModelError } from '../../../model/problem.ts';
import { alongside, arrayOf, offsets, sameDomain, spreadTo, steps, stridesOf, toArray, unwrapped } from './arrays.ts';
import { countOf, gathered, known, sizeOf, spelledOut, valuesOf } from './columns.ts';
import { arithmetic, converted, linkable, select, wholeOf } from './numbers.ts';
import { pickedRows } from './rows.ts';
import type { Run } from './run.ts';
import { componentsOf } from './terms.ts';
import {
  int,
  NdArray,
  Num,
  Opaque,
  PyError,
  PyObject,
  Seq,
  Slice,
  tuple,
  type Cell,
  type Domain,
  type Value,
} from './values.ts';

class EllipsisType extends PyObject {
  readonly typeName = 'ellipsis';
}

export const ELLIPSIS = new EllipsisType();
const WHOLE = new Slice([]);
const isWhole = (key: Value): boolean => key instanceof Slice && key.bounds.every((bound) => bound === null);

export function checkedIndex(index: number, length: number): number {
  if (index < -length || index >= length) throw new PyError('IndexError', `there is no item ${index} among ${length}`);
  return index < 0 ? index + length : index;
}

export function sliceIndices(run: Run, { bounds }: Slice, length: number): number[] {
  const [first, last, step = 1] = [0, 1, 2].map((i) =>
    (bounds[i] ?? null) === null ? undefined : wholeOf(run, bounds[i]),
  );
  if (step === 0) throw new PyError('ValueError', "a slice's step is 0");
  const [low, high] = step > 0 ? [0, length] : [-1, length - 1];
  const clamp = (index: number): number => Math.min(high, Math.max(low, index < 0 ? index + length : index));
  const start = first === undefined ? (step > 0 ? low : high) : clamp(first);
  const stop = last === undefined ? (step > 0 ? high : low) : clamp(last);
  run.allocate(Math.abs(stop - start));
  return steps(Math.max(0, Math.ceil((stop - start) / step)), step).map((offset) => start + offset);
}

interface Picked {
  shape: number[];
  /** In the array's own flat order. */
  places: number[];
  isView: boolean;
}

function keysOf(key: Value, rank: number): Value[] {
  const keys = key instanceof Seq && key.type === 'tuple' ? key.items : [key];
  const missing = rank - keys.filter((item) => item !== null && item !== ELLIPSIS).length;
  return keys.flatMap((item) => (item === ELLIPSIS ? Array<Value>(Math.max(missing, 0)).fill(WHOLE) : [item]));
}

/** What NumPy's indices, slices, index arrays and masks pick from a shape. */
function pick(run: Run, shape: readonly number[], keys: readonly Value[]): Picked {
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
      const picked = sliceIndices(run, key, length);
      axes.push({ shape: [picked.length], steps: picked.map((index) => index * stride) });
    } else if (key instanceof Num || key instanceof Opaque) start += checkedIndex(wholeOf(run, key), length) * stride;
    else {
      const array = spelledOut(run, toArray(run, key));
      const values = valuesOf(run, array);
      const isMask = array.buffer.type === 'bool';
      if (isMask && String(array.shape) !== String(shape.slice(axis - 1, axis - 1 + array.shape.length)))
        throw new PyError('IndexError', 'the mask does not fit the array');
      if (isMask) axis += array.shape.length - 1;
      const own = isMask
        ? values.flatMap((flag, i) => (flag ? [i * strides[axis - 1]] : []))
        : values.map((index) => checkedIndex(index, length) * stride);
      if (listed && listed.steps.length !== own.length)
        throw new ModelError('index arrays of unequal sizes are not read');
      if (listed) listed.steps = listed.steps.map((step, i) => step + own[i]);
      else axes.push((listed = { shape: isMask ? [own.length] : array.shape, steps: own }));
    }
  }
  for (; axis < shape.length; axis++) axes.push({ shape: [shape[axis]], steps: steps(shape[axis], strides[axis]) });
  return {
    shape: axes.flatMap((each) => each.shape),
    places: offsets(
      run,
      axes.map((each) => each.steps),
      start,
    ),
    isView: !listed,
  };
}

/** Which of an array's points a first index means, if that can be said without counting them off. */
interface Rows {
  /** Absent for the one point that a loop has come to. */
  over?: Domain;
  mask?: Num;
  /** The mask covers the array's only column too. */
  takesColumn?: boolean;
}

const keyArray = (run: Run, key: Value): NdArray | undefined =>
  key instanceof Seq && key.type === 'tuple' && key.items.length === 1
    ? keyArray(run, key.items[0])
    : key instanceof NdArray || (key instanceof PyObject && key.iterate)
      ? toArray(run, key)
      : undefined;

function rowsMeant(run: Run, { over, shape }: NdArray, key: Value): Rows | undefined {
  if (!over) return undefined;
  if (isWhole(key)) return { over };
  if (key instanceof Num) return key.rowOf && sameDomain(key.rowOf, over) ? {} : undefined;
  const array = keyArray(run, key);
  if (!array?.over || sizeOf(array.shape) !== 1) return undefined;
  const [num] = array.nums;
  if (num.rowOf && sameDomain(num.rowOf, over))
    return { over: array.over, mask: sameDomain(array.over, over) ? undefined : array.over.mask };
  if (num.type !== 'bool' || !sameDomain(array.over, over)) return undefined;
  const takesColumn = array.shape.length > 0;
  if (takesColumn && sizeOf(shape) !== 1) throw new PyError('IndexError', 'the mask does not fit the array');
  return {
    over: { place: over.place, mask: over.mask ? arithmetic(run, '&', over.mask, num) : num },
    mask: num,
    takesColumn,
  };
}

/** The points whose index or mask a key is, if it is one. */
function domainOfKey(run: Run, key: Value): Domain | undefined {
  if (key instanceof Num) return key.rowOf;
  const array = keyArray(run, key);
  return array?.over && (array.buffer.type === 'bool' ? array.over : array.nums[0]?.rowOf);
}

const otherKeys = ({ shape }: NdArray, { takesColumn }: Rows, rest: Value[]): Value[] =>
  takesColumn ? shape.map(() => int(0)) : rest;

function viewOf({ buffer, at }: NdArray, { shape, places }: Picked, over?: Domain): NdArray {
  return new NdArray(buffer, shape, over, at ? places.map((place) => at[place]) : places);
}

/** The rows that a first index picks by number, and the key that picks the rest from those. */
function countedRows(run: Run, array: NdArray, over: Domain, keys: Value[], isWrite: boolean): [NdArray, Value] {
  const [first, ...rest] = keys;
  const count = countOf(run, over);
  if (first instanceof Num || first instanceof Slice) {
    const { places, shape } = pick(run, [count], [first]);
    return [pickedRows(run, array, over, places, shape, true), tuple(first instanceof Num ? rest : [WHOLE, ...rest])];
  }
  run.allocate(count);
  return [pickedRows(run, array, over, steps(count, 1), [count], isWrite), tuple(keys)];
}

export function arrayItem(run: Run, whole: NdArray, key: Value): Value {
  const keys = keysOf(key, whole.shape.length + (whole.over ? 1 : 0));
  const [first = WHOLE, ...rest] = keys;
  const domain = whole.over ? undefined : domainOfKey(run, first);
  const array = domain && whole.shape[0] === countOf(run, domain) ? gathered(run, whole, domain) : whole;
  const rows = rowsMeant(run, array, first);
  if (!rows && array.over) return arrayItem(run, ...countedRows(run, array, array.over, [first, ...rest], false));
  const picked = pick(run, array.shape, rows ? otherKeys(array, rows, rest) : keys);
  const view = viewOf(array, picked, rows?.over);
  if (picked.isView && !rows?.mask) return unwrapped(view);
  const copy = arrayOf(array.buffer.type, view.cells, view.shape, view.over);
  copy.buffer.hint = array.buffer.hint;
  return unwrapped(copy);
}

/** Writes a value over a view: everywhere, or only at the points where `mask` holds. */
export function fill(run: Run, target: NdArray, value: Value, mask?: Num): void {
  const { buffer, shape, over } = target;
  if (buffer.admits?.() === false) return;
  const size = sizeOf(shape);
  let cells: Cell[];
  if (value instanceof Opaque && (over || size <= 9)) {
    cells = componentsOf(value.placeholder(), size).map(
      (part) => new Num('float', undefined, part, { place: over?.place }),
    );
  } else {
    const given = toArray(run, value);
    const source = over ? alongside(run, given, over, shape.length) : spelledOut(run, given);
    const isPlain = source.buffer.type === buffer.type && !buffer.convert;
    cells = spreadTo(run, source, shape).map((cell) => (isPlain ? cell : source.numOf(cell)));
  }
  run.spend(size + (buffer.place ? 20 : 0));
  cells.forEach((cell, i) => {
    const place = target.at?.[i] ?? i;
    const num = typeof cell === 'number' || !buffer.convert ? cell : linkable(run, cell);
    const stored = typeof num === 'number' ? num : (buffer.convert?.(num) ?? converted(run, num, buffer.type));
    buffer.writeThrough?.(place, typeof stored === 'number' ? stored : known(run, stored));
    run.journal.set(
      buffer,
      place,
      mask ? select(mask, target.numOf(stored), target.numOf(buffer.cells[place])) : stored,
    );
  });
}

export function setArrayItem(run: Run, array: NdArray, key: Value, value: Value): void {
  const keys = keysOf(key, array.shape.length + (array.over ? 1 : 0));
  const [first = WHOLE, ...rest] = keys;
  const domain = array.over ? undefined : domainOfKey(run, first);
  if (domain && array.shape[0] === countOf(run, domain)) Object.assign(array, gathered(run, array, domain));
  const rows = rowsMeant(run, array, first);
  if (!rows && array.over) {
    if (array.buffer.admits?.() !== false)
      setArrayItem(run, ...countedRows(run, array, array.over, [first, ...rest], true), value);
    return;
  }
  const picked = pick(run, array.shape, rows ? otherKeys(array, rows, rest) : keys);
  fill(run, viewOf(array, picked, rows?.over), value, rows?.mask);
}
