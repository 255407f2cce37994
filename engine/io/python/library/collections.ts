// The methods of lists, sets and dictionaries.
import { append, dictOf, editable, itemsOf, keyOf, lookUpEntry, setOf } from '../core/items.ts';
import { callValue, memberOf, native, Native, type Members } from '../core/natives.ts';
import { choose, toNum, wholeOf } from '../core/numbers.ts';
import { isEqual, isTrue, operate, order, update } from '../core/operators.ts';
import { checkedIndex } from '../core/picks.ts';
import type { Run } from '../core/run.ts';
import { Dict, int, list, Num, PyError, Seq, tuple, type Arguments, type Value } from '../core/values.ts';

export function sorted(run: Run, items: readonly Value[], key: Value, reverse: Value): Value[] {
  const sign = isTrue(run, reverse) ? -1 : 1;
  const keyed = items.map((item) => ({ item, rank: key === null ? item : callValue(run, key, item) }));
  return keyed.toSorted((a, b) => sign * order(run, a.rank, b.rank)).map(({ item }) => item);
}

export function seqMembers(run: Run, seq: Seq): Members {
  function indexOf(wanted: Value): number {
    const index = seq.items.findIndex((item) => isEqual(run, item, wanted));
    if (index < 0) throw new PyError('ValueError', 'the item is not in the list');
    return index;
  }
  const withSet = (operator: string) => (): Native =>
    native('other', (other) => operate(run, operator, seq, setOf(run, itemsOf(run, other))));
  const replace = (items: Value[]): void => run.journal.set(seq, 0, items);
  const splice = (start: number, count: number, ...added: Value[]): Value => {
    run.spend((seq.items.length - start) / 16);
    return editable(run, seq).splice(start, count, ...added)[0];
  };
  return {
    append: () => native('item', (item) => append(run, seq, item)),
    extend: () => native('items', (items) => void update(run, '+', seq, items)),
    insert: () => native('index item', (index, item) => void splice(wholeOf(run, index), 0, item)),
    pop: () =>
      native('index', (index) =>
        splice(checkedIndex(index === null ? (seq.type === 'set' ? 0 : -1) : wholeOf(run, index), seq.items.length), 1),
      ),
    remove: () => native('item', (item) => void splice(indexOf(item), 1)),
    index: () =>
      native('item', (item) =>
        item instanceof Num && item.place
          ? choose(
              run,
              item,
              seq.items.map((own, i) => [own, int(i)]),
            )
          : int(indexOf(item)),
      ),
    clear: () => native('', () => replace([])),
    discard: () => native('item', (gone) => replace(seq.items.filter((item) => !isEqual(run, item, gone)))),
    update: () => native('other', (other) => replace(setOf(run, [...seq.items, ...itemsOf(run, other)]).items)),
    count: () => native('item', (wanted) => int(seq.items.filter((item) => isEqual(run, item, wanted)).length)),
    copy: () => native('', () => new Seq(seq.type, itemsOf(run, seq))),
    reverse: () => native('', () => replace(itemsOf(run, seq).toReversed())),
    sort: () => native('key reverse', (key, reverse) => replace(sorted(run, seq.items, key, reverse))),
    add: () => native('item', (item) => replace(setOf(run, [...itemsOf(run, seq), item]).items)),
    union: withSet('|'),
    intersection: withSet('&'),
    difference: withSet('-'),
  };
}

export function putEntry(run: Run, dict: Dict, key: Value, value: Value): void {
  const text = keyOf(run, key);
  dict.keys.set(text, key);
  run.journal.set(dict.values, text, value);
}

/** What `dict()` makes of its arguments. */
export function dictFrom(run: Run, { positional: [source = null], named }: Arguments): Dict {
  const pairs =
    source instanceof Dict
      ? source.entries()
      : source === null
        ? []
        : itemsOf(run, source).map((pair) => itemsOf(run, pair));
  run.spend(pairs.length);
  if (pairs.some(({ length }) => length !== 2)) throw new PyError('ValueError', 'a dictionary is made from pairs');
  return dictOf(run, [...pairs, ...named]);
}

export function dictMembers(run: Run, dict: Dict): Members {
  const listed = (pick: (entry: Value[]) => Value) => (): Native =>
    native('', () => {
      run.spend(dict.values.size);
      return list(dict.entries().map(pick));
    });
  const has = (key: Value): boolean => lookUpEntry(run, dict, key) !== undefined;
  const get = (key: Value, fallback: Value): Value =>
    key instanceof Num && key.place
      ? choose(run, key, dict.entries(), fallback === null ? undefined : toNum(fallback))
      : has(key)
        ? (dict.values.get(keyOf(run, key)) as Value)
        : fallback;
  return {
    keys: listed(([key]) => key),
    values: listed(([, value]) => value),
    items: listed(tuple),
    iteritems: listed(tuple),
    iterkeys: listed(([key]) => key),
    itervalues: listed(([, value]) => value),
    ...(dict.hasAttributes && { __dict__: dict }),
    has_key: native('key', has),
    get: native('key default', get),
    copy: native('', () =>
      Object.assign(dictFrom(run, { positional: [dict], named: new Map() }), { hasAttributes: dict.hasAttributes }),
    ),
    update: new Native((args) => {
      for (const [key, value] of dictFrom(run, args).entries()) putEntry(run, dict, key, value);
      return null;
    }),
    setdefault: native('key default', (key, fallback) => {
      putEntry(run, dict, key, get(key, fallback));
      return get(key, null);
    }),
    pop: new Native(({ positional: [key = null, fallback] }) => {
      if (fallback === undefined && !has(key)) throw new PyError('KeyError', 'the dictionary has no such key');
      const value = get(key, fallback ?? null);
      run.journal.set(dict.values, keyOf(run, key), undefined);
      return value;
    }),
  };
}

/** What a class that derives from dict finds there under a name, such as `__init__`. */
export function dictMethod(run: Run, dict: Dict, name: string): Value | undefined {
  if (name === '__setitem__') return native('key value', (key, value) => putEntry(run, dict, key, value));
  return memberOf(dictMembers(run, dict), name === '__init__' ? 'update' : name === '__getitem__' ? 'get' : name);
}
