// The items of lists, sets and dictionaries, and of anything else that can be looped over.
import { shapeOf } from './arrays.ts';
import { computed, known, refuseMany } from './columns.ts';
import { arrayItem } from './indexing.ts';
import { toNum } from './numbers.ts';
import type { Run } from './run.ts';
import {
  Cursor,
  Dict,
  int,
  NdArray,
  Num,
  Opaque,
  PyError,
  PyObject,
  refuseValue,
  rowsBehind,
  Seq,
  Unspelt,
  type Value,
} from './values.ts';

const identities = new WeakMap<object, number>();
let lastIdentity = 0;

/** Text that is the same for values that are equal as keys. A string is its own key. */
export function keyOf(run: Run, value: Value): string {
  if (typeof value === 'string') return value;
  if (value instanceof Opaque) value.refuse();
  if (value instanceof Num || typeof value === 'boolean') return `\0${computed(run, toNum(value))}`;
  if (value instanceof Seq) return `\0(${itemsOf(run, value).map((item) => keyOf(run, item))})`;
  if (value && !identities.has(value)) identities.set(value, ++lastIdentity);
  return `\0#${value && identities.get(value)}`;
}

/** A dictionary's entry. One that a Constant chooses does not follow it, unless that Constant is the key itself. */
export function lookUpEntry(run: Run, dict: Dict, key: Value): Value | undefined {
  const text = keyOf(run, key);
  const own = dict.keys.get(text);
  if (key instanceof Num && !(own instanceof Num && own.term === key.term)) run.links.lose(key.term);
  return dict.values.get(text);
}

export function dictOf(run: Run, entries: Iterable<readonly Value[]>): Dict {
  const dict = new Dict();
  for (const [key, value] of entries) {
    const text = keyOf(run, key);
    dict.keys.set(text, key);
    dict.values.set(text, value);
  }
  return dict;
}

/** Python's sets give small whole numbers in rising order. Of anything else, the order is not to be relied on. */
export function setOf(run: Run, items: Value[]): Seq {
  const distinct = [...new Map(items.map((item) => [keyOf(run, item), item])).values()];
  const areWhole = distinct.every((item): item is Num => item instanceof Num && Number.isInteger(item.value));
  return new Seq('set', areWhole ? distinct.toSorted((a, b) => Number(a.value) - Number(b.value)) : distinct);
}

/** Makes something give each of its items only once. */
export function asIterator<T extends Seq | PyObject>(run: Run, items: T): T {
  items.cursor = new Cursor(run.depth.maybes);
  return items;
}

export const cursorOf = (value: Value): Cursor | undefined =>
  value instanceof Seq || value instanceof PyObject ? value.cursor : undefined;

/** Notes how many items an iterator has given. One that the turns of a loop share needs them in order. */
export function advance(run: Run, cursor: Cursor | undefined, taken = Infinity): void {
  if (!cursor) return;
  const { maybes, walks } = run.depth;
  if (walks > 0 && cursor.depth < maybes) refuseMany(run);
  if (maybes === 0) run.journal.set(cursor, 0, taken);
  else cursor.taken = taken;
}

export function* iterate(run: Run, value: Value): Generator<Value> {
  const cursor = cursorOf(value);
  if (!cursor) return yield* allItems(run, value);
  if (cursor.taken === Infinity) {
    run.warn('an earlier loop has used up this iterator, so in Python 3 it gives nothing here: put it in a list()');
    return;
  }
  yield* value instanceof Seq ? restOfList(run, value, cursor) : restOf(run, value, cursor);
  advance(run, cursor);
}

function* restOfList(run: Run, { items }: Seq, cursor: Cursor): Generator<Value> {
  while (cursor.taken < items.length) {
    advance(run, cursor, cursor.taken + 1);
    yield items[cursor.taken - 1];
  }
}

/** Items that are made as they are asked for must be made again, as far as it had got. */
function* restOf(run: Run, value: Value, cursor: Cursor): Generator<Value> {
  let place = 0;
  for (const item of allItems(run, value)) {
    run.spend(0.25);
    if (place++ < cursor.taken) continue;
    advance(run, cursor, place);
    yield item;
  }
}

function* allItems(run: Run, value: Value): Generator<Value> {
  const source = value instanceof PyObject && value.iterate ? value.iterate() : value;
  if (source instanceof NdArray) {
    const count = known(run, lengthOf(run, source));
    for (let i = 0; i < count; i++) yield arrayItem(run, source, int(i));
  } else if (source instanceof Seq) yield* source.items;
  else if (source instanceof Dict) yield* source.entries().map(([key]) => key);
  else if (typeof source === 'string' || source !== value) yield* source as Iterable<Value>;
  else refuseValue(value, 'something with items');
}

export function itemsOf(run: Run, value: Value): Value[] {
  const items: Value[] = [];
  for (const item of iterate(run, value)) {
    run.spend(value instanceof Seq ? 0.25 : 4);
    items.push(item);
  }
  return items;
}

export function lengthOf(run: Run, value: Value): Num {
  if (typeof value === 'string') return int(value.length);
  if (value instanceof Dict) return int(value.values.size);
  const own = value instanceof PyObject ? value.length?.() : undefined;
  if (own) return toNum(own);
  const array = rowsBehind(value);
  if (array) return shapeOf(array)[0] ?? refuseValue(null, 'an axis');
  return int((value instanceof Seq ? value.items : itemsOf(run, value)).length);
}

/** A list's items, to be changed in place. */
export function editable(run: Run, seq: Seq): Value[] {
  if (seq.type === 'tuple') throw new PyError('TypeError', 'a tuple cannot be changed');
  // Only a branch needs the list back as it was, and a copy for each append would be slow.
  run.journal.set(seq, 0, run.depth.maybes > 0 || !seq.spelt ? itemsOf(run, seq) : seq.items);
  return seq.items;
}

export function append(run: Run, seq: Seq, item: Value): void {
  const contents = seq.get();
  if (contents instanceof Unspelt && contents.with) run.journal.set(seq, 0, contents.with(item));
  else editable(run, seq).push(item);
}
