import { productOf } from '../../../compute/mesh/grid.ts';
import { alongside, arrayOf, elementwise, sameDomain, spreadTo, steps, toArray, unwrapped } from './arrays.ts';
import { countOf, gathered, known, refuseMany, spelledOut } from './columns.ts';
import { arithmetic, chooseItem, converted, linkable, MOST_CHOICES, select } from './numbers.ts';
import { isWhole, keysOf, pick, WHOLE, type Picked } from './picks.ts';
import { pickedRows } from './rows.ts';
import type { Run } from './run.ts';
import { componentsOf } from './terms.ts';
import {
  int,
  NdArray,
  Num,
  Opaque,
  PyError,
  rowsBehind,
  Seq,
  Slice,
  Transposed,
  tuple,
  type Cell,
  type Domain,
  type Value,
} from './values.ts';

/** Which of an array's points a first index means, if that can be said without counting them off. */
interface Rows {
  /** Absent for the one point that a loop has come to. */
  over?: Domain;
  mask?: Num;
  /** The mask covers the array's only column too. */
  takesColumn?: boolean;
}

const keyArray = (key: Value): NdArray | undefined =>
  key instanceof Seq && key.type === 'tuple' && key.spelt?.length === 1 ? keyArray(key.items[0]) : rowsBehind(key);

function rowsMeant(run: Run, { over, shape }: NdArray, key: Value): Rows | undefined {
  if (!over) return undefined;
  if (isWhole(key)) return { over };
  if (key instanceof Opaque && !key.isInert) {
    const mask = new Num('bool', undefined, key.placeholder(), { place: over.place });
    return { over: { place: over.place, mask }, mask };
  }
  if (key instanceof Num) return key.rowOf && sameDomain(key.rowOf, over) ? {} : undefined;
  const array = keyArray(key);
  if (!array?.over || productOf(array.shape) !== 1 || run.isCountingOff(over.place)) return undefined;
  const [num] = array.nums;
  if (num.rowOf && sameDomain(num.rowOf, over))
    return { over: array.over, mask: sameDomain(array.over, over) ? undefined : array.over.mask };
  if (num.type !== 'bool' || !sameDomain(array.over, over)) return undefined;
  const takesColumn = array.shape.length > 0;
  if (takesColumn && productOf(shape) !== 1) throw new PyError('IndexError', 'the mask does not fit the array');
  return {
    over: { place: over.place, mask: over.mask ? arithmetic(run, '&', over.mask, num) : num },
    mask: num,
    takesColumn,
  };
}

/** The points whose index or mask a key is, if it is one. */
function domainOfKey(key: Value): Domain | undefined {
  if (key instanceof Num) return key.rowOf;
  const array = keyArray(key);
  if (!array?.over || productOf(array.shape) !== 1) return undefined;
  return array.buffer.type === 'bool' ? array.over : array.nums[0]?.rowOf;
}

const otherKeys = ({ shape }: NdArray, { takesColumn }: Rows, rest: Value[]): Value[] =>
  takesColumn ? shape.map(() => int(0)) : rest;

function viewOf({ buffer, at }: NdArray, { shape, places }: Picked, over?: Domain): NdArray {
  return new NdArray(buffer, shape, over, at ? places.map((place) => at[place]) : places);
}

function isFlat(key: Value): boolean {
  const array = keyArray(key);
  return array?.shape.length === (array?.over ? 0 : 1);
}

/** The rows that a first index picks by number, and the key that picks the rest from those. */
function countedRows(run: Run, array: NdArray, over: Domain, keys: Value[], isWrite: boolean): [NdArray, Value] {
  const [first, ...rest] = keys;
  const count = countOf(run, over);
  if (first instanceof Num || first instanceof Slice) {
    const { places, shape } = pick(run, [count], [first]);
    return [pickedRows(run, array, over, places, shape, true), tuple(first instanceof Num ? rest : [WHOLE, ...rest])];
  }
  if (
    rest.every((key) => key instanceof Num || key instanceof Slice) &&
    first !== null &&
    (keyArray(first)?.buffer.type !== 'bool' || isFlat(first))
  ) {
    const { places, shape } = pick(run, [count], [first]);
    const rows = pickedRows(run, array, over, places, shape, isWrite);
    return [rows, tuple([...shape.map(() => WHOLE), ...rest])];
  }
  run.allocate(count);
  return [pickedRows(run, array, over, steps(count, 1), [count], isWrite || first === null), tuple(keys)];
}

/** A key for each axis. Two arrays of indices pick in pairs, so the first then has to count off its points. */
function keysFor(run: Run, { shape, over }: NdArray, key: Value): Value[] {
  const keys = keysOf(key, shape.length + (over ? 1 : 0));
  const isPaired = keys.some((other, axis) => axis > 0 && (other instanceof Seq || other instanceof NdArray));
  return isPaired && keys[0] instanceof NdArray ? keys.with(0, spelledOut(run, keys[0])) : keys;
}

export function arrayItem(run: Run, whole: NdArray, key: Value): Value {
  const keys = keysFor(run, whole, key);
  const [first = WHOLE, ...rest] = keys;
  // As one key among others, the tuple that `np.where` gives is an array of one row.
  if (first instanceof Seq && first.type === 'tuple' && keyArray(first)?.over)
    return arrayItem(run, arrayItem(run, whole, tuple([first.items[0], ...rest])) as NdArray, null);
  if (first === null && whole.over && whole.shape.length === 0 && rest.length <= 1 && rest.every(isWhole))
    return new Transposed(new NdArray(whole.buffer, [1], whole.over, whole.at));
  const index = keys.length === 1 ? keyArray(first) : undefined;
  const isChoice = index?.over && index.buffer.type === 'int' && !index.nums[0]?.rowOf;
  if (isChoice && !whole.over && whole.shape.length === 1 && whole.shape[0] <= MOST_CHOICES)
    return elementwise(run, [index], { linked: (num) => chooseItem(run, num, whole.nums) });
  const domain = whole.over ? undefined : domainOfKey(first);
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
  // Rows can hold only numbers, so something unknown makes all the points so.
  if (buffer.source && value instanceof Opaque && !value.numeric) return fill(run, buffer.source, value);
  // A walk would do once what the loop does in every turn.
  if (over && run.depth.walks > 0 && value instanceof NdArray && value.over) refuseMany(run);
  const size = productOf(shape);
  let cells: Cell[];
  if (value instanceof Opaque && !value.numeric && (over || size <= 9)) {
    cells = componentsOf(value.placeholder(), size).map(
      (part) => new Num('float', undefined, part, { place: over?.place }),
    );
  } else {
    const isOneRow = value instanceof Transposed && value.array.shape[0] === 1 && over && shape.length === 0;
    const given = isOneRow ? value.iterate()[0] : toArray(run, value);
    const source = over ? alongside(run, given, over, shape.length) : spelledOut(run, given);
    const isPlain = source.buffer.type === buffer.type && !buffer.convert;
    cells = spreadTo(run, source, shape).map((cell) => (isPlain ? cell : source.numOf(cell)));
  }
  run.spend(size + (buffer.place ? 20 : 0));
  cells.forEach((cell, i) => {
    const place = target.at?.[i] ?? i;
    const num = typeof cell === 'number' || !(buffer.convert || buffer.writeThrough) ? cell : linkable(run, cell);
    const stored = typeof num === 'number' ? num : (buffer.convert?.(num) ?? converted(run, num, buffer.type));
    // Picked rows follow their source, whose changes are the ones to take back.
    if (buffer.writeThrough && !mask)
      buffer.writeThrough(place, typeof stored === 'number' ? stored : known(run, stored));
    else
      run.journal.set(
        buffer,
        place,
        mask ? select(mask, target.numOf(stored), target.numOf(buffer.cells[place])) : stored,
      );
  });
  if (buffer.convert) run.links.keep();
}

export function setArrayItem(run: Run, array: NdArray, key: Value, value: Value): void {
  const keys = keysFor(run, array, key);
  const [first = WHOLE, ...rest] = keys;
  const flags = keyArray(key);
  const isOfEntries =
    flags?.buffer.type === 'bool' && productOf(flags.shape) > 1 && String(flags.shape) === String(array.shape);
  if (isOfEntries && array.over && sameDomain(flags.over, array.over) && value instanceof Num)
    return fill(
      run,
      array,
      elementwise(run, [flags, array], { linked: (holds, before) => select(holds, value, before) }),
    );
  const domain = array.over ? undefined : domainOfKey(first);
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
