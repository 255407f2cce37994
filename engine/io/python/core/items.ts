// The items of lists, sets and dictionaries, and of anything else that can be looped over.
import { shapeOf } from './arrays.ts';
import { computed, concretize, refuseVarying } from './columns.ts';
import type { Context } from './context.ts';
import { arrayItem } from './indexing.ts';
import { toNum } from './numbers.ts';
import { Cursor, Dict, int, NdArray, Num, PyError, PyObject, refuseValue, rowsBehind, Seq, Unknown } from './values.ts';
import type { PyValue } from './values.ts';

const identities = new WeakMap<object, number>();
let lastIdentity = 0;

/** Text that is the same for values that are equal as keys. A string is its own key. */
export function keyOf(ctx: Context, value: PyValue): string {
  if (typeof value === 'string') return value;
  if (value instanceof Unknown) value.refuse();
  if (value instanceof Num || typeof value === 'boolean') return `\0${computed(ctx, toNum(value))}`;
  if (value instanceof Seq) return `\0(${itemsOf(ctx, value).map((item) => keyOf(ctx, item))})`;
  if (value && !identities.has(value)) identities.set(value, ++lastIdentity);
  return `\0#${value && identities.get(value)}`;
}

/** A dictionary's entry. One that a Constant chooses does not follow it, unless that Constant is the key itself. */
export function lookUpEntry(ctx: Context, dict: Dict, key: PyValue): PyValue | undefined {
  const text = keyOf(ctx, key);
  const own = dict.keys.get(text);
  if (key instanceof Num && !(own instanceof Num && own.term === key.term)) ctx.links.lose(key.term);
  return dict.values.get(text);
}

export function dictOf(ctx: Context, entries: Iterable<readonly PyValue[]>): Dict {
  const dict = new Dict();
  for (const [key, value] of entries) {
    const text = keyOf(ctx, key);
    dict.keys.set(text, key);
    dict.values.set(text, value);
  }
  return dict;
}

/** A dictionary with an entry for each of some things. */
export const mappedDict = <T>(ctx: Context, items: readonly T[], entryOf: (item: T) => readonly PyValue[]): Dict =>
  dictOf(ctx, items.map(entryOf));

/** Python's sets give small whole numbers in rising order. Of anything else, the order is not to be relied on. */
export function setOf(ctx: Context, items: PyValue[]): Seq {
  const distinct = [...new Map(items.map((item) => [keyOf(ctx, item), item])).values()];
  const areWhole = distinct.every((item): item is Num => item instanceof Num && Number.isInteger(item.value));
  return new Seq('set', areWhole ? distinct.toSorted((a, b) => Number(a.value) - Number(b.value)) : distinct);
}

/** Makes something give each of its items only once. */
export function asIterator<T extends Seq | PyObject>(ctx: Context, items: T): T {
  items.cursor = new Cursor(ctx.flow.depth.branch);
  return items;
}

export const cursorOf = (value: PyValue): Cursor | undefined =>
  value instanceof Seq || value instanceof PyObject ? value.cursor : undefined;

/** Notes how many items an iterator has given. One that the iterations of a loop share needs them in order. */
export function advance(ctx: Context, cursor: Cursor | undefined, taken = Infinity): void {
  if (!cursor) return;
  if (ctx.flow.isIn('symbolicLoop') && cursor.depth < ctx.flow.depth.branch) refuseVarying(ctx);
  if (cursor.depth >= ctx.flow.depth.branch && ctx.flow.isIn('branch')) cursor.taken = taken;
  else ctx.undoLog.set(cursor, 0, taken);
}

export function* iterate(ctx: Context, value: PyValue): Generator<PyValue> {
  const cursor = cursorOf(value);
  if (!cursor) return yield* allItems(ctx, value);
  if (cursor.taken === Infinity) {
    ctx.diagnostics.warn(
      'an earlier loop has used up this iterator, so in Python 3 it gives nothing here: put it in a list()',
    );
    return;
  }
  yield* value instanceof Seq ? restOfList(ctx, value, cursor) : restOf(ctx, value, cursor);
  advance(ctx, cursor);
}

function* restOfList(ctx: Context, { items }: Seq, cursor: Cursor): Generator<PyValue> {
  while (cursor.taken < items.length) {
    advance(ctx, cursor, cursor.taken + 1);
    yield items[cursor.taken - 1];
  }
}

/** Items that are made as they are asked for must be made again, as far as it had got. */
function* restOf(ctx: Context, value: PyValue, cursor: Cursor): Generator<PyValue> {
  let place = 0;
  for (const item of allItems(ctx, value)) {
    ctx.budget.spend(0.25);
    if (place++ < cursor.taken) continue;
    advance(ctx, cursor, place);
    yield item;
  }
}

function* allItems(ctx: Context, value: PyValue): Generator<PyValue> {
  const source = value instanceof PyObject && value.iterate ? value.iterate() : value;
  if (source instanceof NdArray) {
    const count = concretize(ctx, lengthOf(ctx, source));
    for (let i = 0; i < count; i++) yield arrayItem(ctx, source, int(i));
  } else if (source instanceof Seq) yield* source.items;
  else if (source instanceof Dict) yield* source.entries().map(([key]) => key);
  else if (typeof source === 'string' || source !== value) yield* source as Iterable<PyValue>;
  else refuseValue(value, 'something with items');
}

export function itemsOf(ctx: Context, value: PyValue): PyValue[] {
  const items: PyValue[] = [];
  for (const item of iterate(ctx, value)) {
    ctx.budget.spend(value instanceof Seq ? 0.25 : 4);
    items.push(item);
  }
  return items;
}

export function lengthOf(ctx: Context, value: PyValue): Num {
  if (typeof value === 'string') return int(value.length);
  if (value instanceof Dict) return int(value.values.size);
  const own = value instanceof PyObject ? value.length?.() : undefined;
  if (own) return toNum(own);
  const array = rowsBehind(value);
  if (array) return shapeOf(array)[0] ?? refuseValue(null, 'an axis');
  return int((value instanceof Seq ? value.items : itemsOf(ctx, value)).length);
}

/** A list's items, to be changed in place. */
export function editable(ctx: Context, seq: Seq): PyValue[] {
  if (seq.type === 'tuple') throw new PyError('TypeError', 'a tuple cannot be changed');
  // Only a branch needs the list back as it was, and a copy for each append would be slow.
  ctx.undoLog.set(seq, 0, ctx.flow.isIn('branch') || !seq.concrete ? itemsOf(ctx, seq) : seq.items);
  return seq.items;
}

export function append(ctx: Context, seq: Seq, item: PyValue): void {
  if (seq.lazy?.with) ctx.undoLog.set(seq, 0, seq.lazy.with(item));
  else editable(ctx, seq).push(item);
}

export const entriesOf = (value: PyValue): [PyValue, PyValue][] =>
  value instanceof Dict ? value.entries() : refuseValue(value, 'a dictionary');
