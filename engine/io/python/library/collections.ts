// The methods of lists, sets and dictionaries.
import type { Context } from '../core/context.ts';
import { append, dictOf, editable, itemsOf, keyOf, lookUpEntry, setOf } from '../core/items.ts';
import {
  callValue,
  changing,
  mapMembers,
  memberOf,
  native,
  Native,
  withAliases,
  type Members,
} from '../core/natives.ts';
import { choose, toNum, wholeOf } from '../core/numbers.ts';
import { isEqual, isTrue, operate, order, update } from '../core/operators.ts';
import { checkedIndex } from '../core/selection.ts';
import { Dict, int, list, Num, PyError, Seq, tuple, type Arguments, type PyValue } from '../core/values.ts';

export function sorted(ctx: Context, items: readonly PyValue[], key: PyValue, reverse: PyValue): PyValue[] {
  const sign = isTrue(ctx, reverse) ? -1 : 1;
  const keyed = items.map((item) => ({ item, rank: key === null ? item : callValue(ctx, key, item) }));
  return keyed.toSorted((a, b) => sign * order(ctx, a.rank, b.rank)).map(({ item }) => item);
}

const isVarying = (value: PyValue): value is Num => value instanceof Num && Boolean(value.place);

export function seqMembers(ctx: Context, seq: Seq): Members {
  function indexOf(wanted: PyValue): number {
    const index = seq.items.findIndex((item) => isEqual(ctx, item, wanted));
    if (index < 0) throw new PyError('ValueError', 'the item is not in the list');
    return index;
  }
  const numbered = (): PyValue[][] => seq.items.map((own, i) => [own, int(i)]);
  const withSet = (operator: string) => (): Native =>
    native('other', (other) => operate(ctx, operator, seq, setOf(ctx, itemsOf(ctx, other))));
  const replace = (items: PyValue[]): void => ctx.undoLog.set(seq, 0, items);
  const splice = (start: number, count: number, ...added: PyValue[]): PyValue => {
    ctx.budget.spend((seq.items.length - start) / 16);
    return editable(ctx, seq).splice(start, count, ...added)[0];
  };
  const changers: Record<string, () => Native> = {
    append: () => native('item', (item) => append(ctx, seq, item)),
    extend: () => native('items', (items) => void update(ctx, '+', seq, items)),
    insert: () => native('index item', (index, item) => void splice(wholeOf(ctx, index), 0, item)),
    pop: () =>
      native('index', (index) =>
        splice(checkedIndex(index === null ? (seq.type === 'set' ? 0 : -1) : wholeOf(ctx, index), seq.items.length), 1),
      ),
    remove: () => native('item', (item) => void splice(indexOf(item), 1)),
    clear: () => native('', () => replace([])),
    discard: () => native('item', (gone) => replace(seq.items.filter((item) => !isEqual(ctx, item, gone)))),
    update: () => native('other', (other) => replace(setOf(ctx, [...seq.items, ...itemsOf(ctx, other)]).items)),
    reverse: () => native('', () => replace(itemsOf(ctx, seq).toReversed())),
    sort: () => native('key reverse', (key, reverse) => replace(sorted(ctx, seq.items, key, reverse))),
    add: () => native('item', (item) => replace(setOf(ctx, [...itemsOf(ctx, seq), item]).items)),
  };
  return {
    ...mapMembers(changers, (make) => () => changing(make(), seq)),
    index: () => native('item', (item) => (isVarying(item) ? choose(ctx, item, numbered()) : int(indexOf(item)))),
    count: () => native('item', (wanted) => int(seq.items.filter((item) => isEqual(ctx, item, wanted)).length)),
    copy: () => native('', () => new Seq(seq.type, itemsOf(ctx, seq))),
    union: withSet('|'),
    intersection: withSet('&'),
    difference: withSet('-'),
  };
}

export function putEntry(ctx: Context, dict: Dict, key: PyValue, value: PyValue): void {
  const text = keyOf(ctx, key);
  dict.keys.set(text, key);
  ctx.undoLog.set(dict.values, text, value);
}

/** What `dict()` makes of its arguments. */
export function dictFrom(ctx: Context, { positional: [source = null], named }: Arguments): Dict {
  const pairs =
    source instanceof Dict ? source.entries() : itemsOf(ctx, source ?? list([])).map((pair) => itemsOf(ctx, pair));
  ctx.budget.spend(pairs.length);
  if (pairs.some(({ length }) => length !== 2)) throw new PyError('ValueError', 'a dictionary is made from pairs');
  return dictOf(ctx, [...pairs, ...named]);
}

export function dictMembers(ctx: Context, dict: Dict): Members {
  const listed = (pick: (entry: PyValue[]) => PyValue) => (): Native =>
    native('', () => {
      function items(): PyValue[] {
        ctx.budget.spend(dict.values.size);
        return dict.entries().map(pick);
      }
      // In Python 3 it is a view, which shows later changes.
      return new Seq('list', ctx.isPython2 ? items() : { items });
    });
  const has = (key: PyValue): boolean => lookUpEntry(ctx, dict, key) !== undefined;
  function get(key: PyValue, fallback: PyValue): PyValue {
    if (isVarying(key)) return choose(ctx, key, dict.entries(), fallback === null ? undefined : toNum(fallback));
    return has(key) ? (dict.values.get(keyOf(ctx, key)) as PyValue) : fallback;
  }
  const members = withAliases({
    'keys iterkeys': listed(([key]) => key),
    'values itervalues': listed(([, value]) => value),
    'items iteritems': listed(tuple),
    ...(dict.hasAttributes && { __dict__: dict }),
    has_key: native('key', has),
    get: native('key default', get),
    copy: native('', () =>
      Object.assign(dictFrom(ctx, { positional: [dict], named: new Map() }), { hasAttributes: dict.hasAttributes }),
    ),
    update: new Native((args) => {
      for (const [key, value] of dictFrom(ctx, args).entries()) putEntry(ctx, dict, key, value);
      return null;
    }),
    setdefault: native('key default', (key, fallback) => {
      putEntry(ctx, dict, key, get(key, fallback));
      return get(key, null);
    }),
    pop: new Native(({ positional: [key = null, fallback] }) => {
      if (fallback === undefined && !has(key)) throw new PyError('KeyError', 'the dictionary has no such key');
      const value = get(key, fallback ?? null);
      ctx.undoLog.set(dict.values, keyOf(ctx, key), undefined);
      return value;
    }),
  });
  for (const name of ['update', 'setdefault', 'pop']) changing(members[name] as Native, dict);
  return members;
}

/** What a class that derives from dict finds there under a name, such as `__init__`. */
export function dictMethod(ctx: Context, dict: Dict, name: string): PyValue | undefined {
  if (name === '__setitem__' || name === '__setattr__')
    return native('key value', (key, value) => putEntry(ctx, dict, key, value));
  return memberOf(dictMembers(ctx, dict), name === '__init__' ? 'update' : name === '__getitem__' ? 'get' : name);
}
