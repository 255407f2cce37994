import { productOf } from '../../../compute/mesh/grid.ts';
import { alongside, arrayOf, elementwise, sameDomain, spreadTo, steps, toArray, unwrapped } from './arrays.ts';
import { concretize, countOf, gathered, materialized, refuseVarying } from './columns.ts';
import type { Context } from './context.ts';
import { arithmetic, chooseItem, converted, linkable, MOST_CHOICES, select } from './numbers.ts';
import { selectRows } from './rows.ts';
import { isWhole, keysOf, resolveIndex, WHOLE, type Selection } from './selection.ts';
import { componentsOf } from './terms.ts';
import { int, NdArray, Num, PyError, rowsBehind, Seq, Slice, Transposed, tuple, Unknown } from './values.ts';
import type { Cell, Domain, PyValue } from './values.ts';

/** Which of an array's points a first index means, if that can be said without listing them. */
interface Rows {
  /** Absent for the one point that a loop has come to. */
  over?: Domain;
  mask?: Num;
  /** The mask covers the array's only column too. */
  takesColumn?: boolean;
}

const keyArray = (key: PyValue): NdArray | undefined =>
  key instanceof Seq && key.type === 'tuple' && key.concrete?.length === 1 ? keyArray(key.items[0]) : rowsBehind(key);

function rowsMeant(ctx: Context, { over, shape }: NdArray, key: PyValue): Rows | undefined {
  if (!over) return undefined;
  if (isWhole(key)) return { over };
  if (key instanceof Unknown && !key.isInert) {
    const mask = new Num('bool', undefined, key.placeholder(), { place: over.place });
    return { over: { place: over.place, mask }, mask };
  }
  if (key instanceof Num) return key.rowOf && sameDomain(key.rowOf, over) ? {} : undefined;
  const array = keyArray(key);
  if (!array?.over || productOf(array.shape) !== 1 || ctx.flow.isUnrolling(over.place)) return undefined;
  const [num] = array.nums;
  if (num.rowOf && sameDomain(num.rowOf, over))
    return { over: array.over, mask: sameDomain(array.over, over) ? undefined : array.over.mask };
  if (num.type !== 'bool' || !sameDomain(array.over, over)) return undefined;
  const takesColumn = array.shape.length > 0;
  if (takesColumn && productOf(shape) !== 1) throw new PyError('IndexError', 'the mask does not fit the array');
  const mask = over.mask ? arithmetic(ctx, '&', over.mask, num) : num;
  return { over: { place: over.place, mask }, mask: num, takesColumn };
}

/** The points whose index or mask a key is, if it is one. */
function domainOfKey(key: PyValue): Domain | undefined {
  if (key instanceof Num) return key.rowOf;
  const array = keyArray(key);
  if (!array?.over || productOf(array.shape) !== 1) return undefined;
  return array.buffer.type === 'bool' ? array.over : array.nums[0]?.rowOf;
}

const otherKeys = ({ shape }: NdArray, { takesColumn }: Rows, rest: PyValue[]): PyValue[] =>
  takesColumn ? shape.map(() => int(0)) : rest;

function viewOf({ buffer, at }: NdArray, { shape, places }: Selection, over?: Domain): NdArray {
  return new NdArray(buffer, shape, over, at ? places.map((place) => at[place]) : places);
}

function isFlat(key: PyValue): boolean {
  const array = keyArray(key);
  return array?.shape.length === (array?.over ? 0 : 1);
}

/** The rows that a first index picks by number, and the key that picks the rest from those. */
function indexedRows(
  ctx: Context,
  array: NdArray,
  over: Domain,
  keys: PyValue[],
  isWrite: boolean,
): [NdArray, PyValue] {
  const [first, ...rest] = keys;
  const count = countOf(ctx, over);
  const isBasic = (key: PyValue): boolean => key instanceof Num || key instanceof Slice;
  const isList = first !== null && (keyArray(first)?.buffer.type !== 'bool' || isFlat(first));
  if (isBasic(first) || (isList && rest.every(isBasic))) {
    const { places, shape } = resolveIndex(ctx, [count], [first]);
    const rows = selectRows(ctx, array, over, places, shape, isWrite || isBasic(first));
    return [rows, tuple([...shape.map(() => WHOLE), ...rest])];
  }
  ctx.budget.allocate(count);
  return [selectRows(ctx, array, over, steps(count, 1), [count], isWrite || first === null), tuple(keys)];
}

/** A key for each axis. Two arrays of indices pick in pairs, so the first then has to list its points. */
function keysFor(ctx: Context, { shape, over }: NdArray, key: PyValue): PyValue[] {
  const keys = keysOf(key, shape.length + (over ? 1 : 0));
  const isPaired = keys.some((other, axis) => axis > 0 && (other instanceof Seq || other instanceof NdArray));
  return isPaired && keys[0] instanceof NdArray ? keys.with(0, materialized(ctx, keys[0])) : keys;
}

export function arrayItem(ctx: Context, whole: NdArray, key: PyValue): PyValue {
  const keys = keysFor(ctx, whole, key);
  const [first = WHOLE, ...rest] = keys;
  // As one key among others, the tuple that `np.where` gives is an array of one row.
  if (first instanceof Seq && first.type === 'tuple' && keyArray(first)?.over)
    return arrayItem(ctx, arrayItem(ctx, whole, tuple([first.items[0], ...rest])) as NdArray, null);
  if (first === null && whole.over && whole.shape.length === 0 && rest.length <= 1 && rest.every(isWhole))
    return new Transposed(new NdArray(whole.buffer, [1], whole.over, whole.at));
  const index = keys.length === 1 ? keyArray(first) : undefined;
  const isChoice = index?.over && index.buffer.type === 'int' && !index.nums[0]?.rowOf;
  if (isChoice && !whole.over && whole.shape.length === 1 && whole.shape[0] <= MOST_CHOICES)
    return elementwise(ctx, [index], (num) => chooseItem(ctx, num, whole.nums));
  const domain = whole.over ? undefined : domainOfKey(first);
  const array = domain && whole.shape[0] === countOf(ctx, domain) ? gathered(ctx, whole, domain) : whole;
  const rows = rowsMeant(ctx, array, first);
  if (!rows && array.over) return arrayItem(ctx, ...indexedRows(ctx, array, array.over, [first, ...rest], false));
  const picked = resolveIndex(ctx, array.shape, rows ? otherKeys(array, rows, rest) : keys);
  const view = viewOf(array, picked, rows?.over);
  if (picked.isView && !rows?.mask) return unwrapped(view);
  const copy = arrayOf(array.buffer.type, view.cells, view.shape, view.over);
  copy.buffer.hint = array.buffer.hint;
  return unwrapped(copy);
}

/** Writes a value over a view: everywhere, or only at the points where `mask` holds. */
export function fill(ctx: Context, target: NdArray, value: PyValue, mask?: Num): void {
  const { buffer, shape, over } = target;
  if (buffer.admits?.() === false) return;
  // Rows can hold only numbers, so something unknown makes all the points so.
  if (buffer.view && value instanceof Unknown && !value.numeric) return fill(ctx, buffer.view.source, value);
  // A symbolic iteration would do once what the loop does for every point.
  if (over && ctx.flow.isIn('symbolicLoop') && value instanceof NdArray && value.over) refuseVarying(ctx);
  const size = productOf(shape);
  let cells: Cell[];
  if (value instanceof Unknown && !value.numeric && (over || size <= 9)) {
    cells = componentsOf(value.placeholder(), size).map(
      (part) => new Num('float', undefined, part, { place: over?.place }),
    );
  } else {
    const isOneRow = value instanceof Transposed && value.array.shape[0] === 1 && over && shape.length === 0;
    const given = isOneRow ? value.iterate()[0] : toArray(ctx, value);
    const source = over ? alongside(ctx, given, over, shape.length) : materialized(ctx, given);
    const isPlain = source.buffer.type === buffer.type && !buffer.convert;
    cells = spreadTo(ctx, source, shape).map((cell) => (isPlain ? cell : source.numOf(cell)));
  }
  ctx.budget.spend(size + (buffer.place ? 20 : 0));
  cells.forEach((cell, i) => {
    const place = target.at?.[i] ?? i;
    const num = typeof cell === 'number' || !(buffer.convert || buffer.view) ? cell : linkable(ctx, cell);
    const stored = typeof num === 'number' ? num : (buffer.convert?.(num) ?? converted(ctx, num, buffer.type));
    // Picked rows follow their source, whose changes are the ones to take back.
    if (mask) ctx.undoLog.set(buffer, place, select(mask, target.numOf(stored), target.numOf(buffer.cells[place])));
    else if (buffer.view) buffer.view.write(place, typeof stored === 'number' ? stored : concretize(ctx, stored));
    else ctx.undoLog.set(buffer, place, stored);
  });
  if (buffer.convert) ctx.links.keep();
}

export function setArrayItem(ctx: Context, array: NdArray, key: PyValue, value: PyValue): void {
  const keys = keysFor(ctx, array, key);
  const [first = WHOLE, ...rest] = keys;
  const flags = keyArray(key);
  const isOfEntries =
    flags?.buffer.type === 'bool' && productOf(flags.shape) > 1 && String(flags.shape) === String(array.shape);
  if (isOfEntries && array.over && sameDomain(flags.over, array.over) && value instanceof Num) {
    const chosen = elementwise(ctx, [flags, array], (holds, before) => select(holds, value, before));
    return fill(ctx, array, chosen);
  }
  const domain = array.over ? undefined : domainOfKey(first);
  if (domain && array.shape[0] === countOf(ctx, domain)) Object.assign(array, gathered(ctx, array, domain));
  const rows = rowsMeant(ctx, array, first);
  if (!rows && array.over) {
    if (array.buffer.admits?.() !== false)
      setArrayItem(ctx, ...indexedRows(ctx, array, array.over, [first, ...rest], true), value);
    return;
  }
  const picked = resolveIndex(ctx, array.shape, rows ? otherKeys(array, rows, rest) : keys);
  fill(ctx, viewOf(array, picked, rows?.over), value, rows?.mask);
}
