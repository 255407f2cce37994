// `operator`, `functools`, `itertools`, `contextlib` and `bisect`.
import { OVERLOADABLE } from '../../../base/syntax/operators.ts';
import { arrayFrom, steps } from '../core/arrays.ts';
import type { Context } from '../core/context.ts';
import { argumentValues } from '../core/invalidation.ts';
import { asIterator, itemsOf, keyOf } from '../core/items.ts';
import {
  callValue,
  callWith,
  changing,
  mapMembers,
  moduleOf,
  Namespace,
  native,
  Native,
  type Members,
} from '../core/natives.ts';
import { wholeOf } from '../core/numbers.ts';
import { logicalNot, operate, operateOnOne, update } from '../core/operators.ts';
import { int, list, Num, PyObject, Slice, textOf, tuple, Unknown, type PyValue, type Seq } from '../core/values.ts';
import { Descriptor } from '../interpreter/classes.ts';
import { PyFunction } from '../interpreter/functions.ts';
import { getAttribute, getItem } from './access.ts';
import { reduced } from './axes.ts';
import { accumulated, generated, mapped, product } from './iteration.ts';
import { dot } from './numpy-algebra.ts';
import { edgesPassed } from './numpy-cases.ts';

const OPERATORS = {
  ...Object.fromEntries(OVERLOADABLE.map(({ method = '', symbol }) => [method.replace(/^(and|or)$/, '$&_'), symbol])),
  div: '/',
  is_: 'is',
  is_not: 'is not',
};

function operatorModule(ctx: Context): Namespace {
  const binary = Object.entries(OPERATORS).map(([name, operator]) => [
    `${name} __${name.replace('_', '')}__`,
    native('a b', (a, b) => operate(ctx, operator, a, b)),
  ]);
  const getter = (get: (owner: PyValue, key: PyValue) => PyValue): Native =>
    new Native(({ positional: keys }) =>
      native('owner', (owner) => (keys.length === 1 ? get(owner, keys[0]) : tuple(keys.map((key) => get(owner, key))))),
    );
  return moduleOf('operator', {
    ...Object.fromEntries(binary),
    ...mapMembers({ iadd: '+', isub: '-', imul: '*', itruediv: '/', ior: '|', iand: '&' }, (operator) =>
      changing(native('a b', (a, b) => update(ctx, operator, a, b))),
    ),
    ...mapMembers({ neg: '-', pos: '+', abs: 'abs', invert: '~' }, (operator) =>
      native('a', (a) => operateOnOne(ctx, operator, a)),
    ),
    not_: native('a', (a) => logicalNot(ctx, a)),
    truth: native('a', (a) => logicalNot(ctx, logicalNot(ctx, a))),
    contains: native('a b', (whole, item) => operate(ctx, 'in', item, whole)),
    matmul: native('a b', (a, b) => dot(ctx, a, b)),
    methodcaller: new Native(({ positional: [name, ...positional], named }) =>
      native('owner', (owner) => callWith(getAttribute(ctx, owner, textOf(name)), { positional, named })),
    ),
    getitem: native('owner key', (owner, key) => getItem(ctx, owner, key)),
    itemgetter: getter((owner, key) => getItem(ctx, owner, key)),
    attrgetter: getter((owner, name) => getAttribute(ctx, owner, textOf(name))),
  });
}

/** A decorator that changes nothing that is read here, with or without arguments of its own. */
const harmless: Native = new Native(({ positional: [first] }) => (first instanceof PyFunction ? first : harmless));

/** A second call with the same plain arguments gives the very same result, and does nothing. */
function caching(ctx: Context): Native {
  const decorator: Native = new Native(({ positional: [callee] }) => {
    if (!(callee instanceof PyFunction)) return decorator;
    const results = new Map<string, PyValue>();
    return Object.assign(
      new Native((args) => {
        const values = argumentValues(args);
        const isPlain =
          !ctx.flow.isIn('branch') &&
          values.every((value) => typeof value === 'string' || (value instanceof Num && value.value !== undefined));
        if (!isPlain) return callee.call(args);
        const key = keyOf(ctx, tuple([...args.named.keys(), ...values]));
        // The result was worked out from other numbers, though equal ones.
        if (results.has(key)) for (const value of values) if (value instanceof Num) ctx.links.lose(value.term);
        if (!results.has(key)) ctx.undoLog.set(results, key, callee.call(args));
        return results.get(key) as PyValue;
      }),
      { contents: () => [callee] },
    );
  });
  return decorator;
}

const partial = new Native(({ positional: [callee, ...first], named: fixed }) =>
  callee instanceof Unknown
    ? callee
    : new Native(({ positional, named }) =>
        callWith(callee, { positional: [...first, ...positional], named: new Map([...fixed, ...named]) }),
      ),
);

function itertoolsModule(ctx: Context, zip: PyValue): Namespace {
  const chained = (sources: readonly PyValue[]): PyValue =>
    asIterator(ctx, list(sources.flatMap((source) => itemsOf(ctx, source))));
  /** The rows of `size` items whose places pass a test. */
  const arrangements = (holds: (places: number[]) => boolean): Native =>
    native('iterable r', (source, size) => {
      const items = itemsOf(ctx, source);
      const count = size === null ? items.length : wholeOf(ctx, size);
      ctx.budget.allocate(count);
      const rows = product(ctx, Array<PyValue>(count).fill(list(steps(items.length, 1).map(int)))).items;
      const places = rows.map((row) => itemsOf(ctx, row).map((place) => wholeOf(ctx, place)));
      return asIterator(ctx, list(places.filter(holds).map((row) => tuple(row.map((place) => items[place])))));
    });
  const endless = (item: (i: number) => PyValue, count = Infinity): PyValue => asIterator(ctx, generated(count, item));
  return moduleOf('itertools', {
    izip: zip,
    product: new Native(({ positional, named }) =>
      asIterator(ctx, product(ctx, itemsOf(ctx, operate(ctx, '*', list(positional), named.get('repeat') ?? int(1))))),
    ),
    combinations: arrangements((places) => places.every((place, i) => i === 0 || place > places[i - 1])),
    permutations: arrangements((places) => new Set(places).size === places.length),
    chain: Object.assign(new Native(({ positional }) => chained(positional)), {
      members: { from_iterable: native('items', (items) => chained(itemsOf(ctx, items))) },
    }),
    count: native('start step', (start, step) =>
      endless((i) => operate(ctx, '+', start ?? int(0), operate(ctx, '*', int(i), step ?? int(1)))),
    ),
    repeat: native('object times', (item, times) =>
      endless(() => item, times === null ? undefined : wholeOf(ctx, times)),
    ),
    cycle: native('iterable', (source) => {
      const items = itemsOf(ctx, source);
      return endless((i) => items[i % items.length], items.length > 0 ? Infinity : 0);
    }),
    islice: new Native(({ positional: [source, ...bounds] }) => {
      const stop = bounds[bounds.length === 1 ? 0 : 1];
      const upTo = (): PyValue => callValue(ctx, zip, endless(int, wholeOf(ctx, stop)), source);
      const head = stop === null ? source : mapped(ctx, upTo(), (pair) => (pair as Seq).items[1]);
      return getItem(ctx, list(itemsOf(ctx, head)), new Slice(bounds.length === 1 ? [] : bounds));
    }),
    pairwise: native('iterable', (source) => {
      const items = itemsOf(ctx, source);
      return callValue(ctx, zip, list(items), list(items.slice(1)));
    }),
    starmap: native('function iterable', (callee, rows) =>
      mapped(ctx, rows, (row) => callValue(ctx, callee, ...itemsOf(ctx, row))),
    ),
    zip_longest: new Native(({ positional, named }) => {
      const columns = positional.map((source) => itemsOf(ctx, source));
      const length = Math.max(0, ...columns.map((column) => column.length));
      const at = (column: PyValue[], i: number): PyValue =>
        i < column.length ? column[i] : (named.get('fillvalue') ?? null);
      return list(steps(length, 1).map((i) => tuple(columns.map((column) => at(column, i)))));
    }),
    accumulate: native('iterable func', (source, step) => list(accumulated(ctx, source, step))),
  });
}

/** What `contextlib.suppress` gives, which the interpreter reads as a `try`. */
export class Suppression extends PyObject {
  readonly typeName = 'suppress';
  readonly types: PyValue;

  constructor(types: PyValue) {
    super();
    this.types = types;
  }
}

export function functionalModules(ctx: Context, builtins: Members): Members {
  const placeAmong = (operator: string): Native =>
    native('a x', (edges, value) => edgesPassed(ctx, value, operator, itemsOf(ctx, edges)));
  return {
    operator: () => operatorModule(ctx),
    itertools: () => itertoolsModule(ctx, builtins.zip as PyValue),
    functools: moduleOf('functools', {
      reduce: builtins.reduce,
      partial,
      'cache lru_cache': caching(ctx),
      cached_property: native('func', (target) =>
        Object.assign(new Descriptor('property', target), { isCached: true }),
      ),
      wraps: native('**', () => harmless),
    }),
    bisect: moduleOf('bisect', {
      'bisect bisect_right': placeAmong('>='),
      bisect_left: placeAmong('>'),
      insort: changing(
        native('a x', (items, item) => {
          callValue(ctx, getAttribute(ctx, items, 'insert'), callValue(ctx, placeAmong('>='), items, item), item);
        }),
      ),
    }),
    contextlib: moduleOf('contextlib', {
      'redirect_stdout redirect_stderr nullcontext': native('enter_result', (entered) =>
        Object.assign(new Namespace('context manager', {}), {
          within: <T>(body: (given: PyValue) => T): T => body(entered),
        }),
      ),
      suppress: new Native(({ positional }) => new Suppression(tuple(positional))),
    }),
    numba: moduleOf('numba', { 'jit njit': harmless, prange: builtins.range }),
    statistics: moduleOf('statistics', {
      'mean fmean': native('data', (items) => reduced(ctx, 'mean', arrayFrom(ctx, items), null)),
    }),
  };
}
