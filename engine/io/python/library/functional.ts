// `operator`, `functools`, `itertools`, `contextlib` and `bisect`.
import { arrayFrom, steps } from '../core/arrays.ts';
import { asIterator, itemsOf } from '../core/items.ts';
import {
  callValue,
  callWith,
  moduleOf,
  Namespace,
  native,
  Native,
  NOTHING,
  spellings,
  type Members,
} from '../core/natives.ts';
import { wholeOf } from '../core/numbers.ts';
import { logicalNot, operate, operateOnOne } from '../core/operators.ts';
import { deeper, type Run } from '../core/run.ts';
import { int, list, Opaque, PyError, Slice, textOf, tuple, type Seq, type Value } from '../core/values.ts';
import { PyFunction } from '../interpreter/functions.ts';
import { getAttribute, getItem } from './access.ts';
import { reduced } from './axes.ts';
import { accumulated, Lazy, mapped, product } from './iteration.ts';
import { dot } from './numpy-algebra.ts';
import { edgesPassed } from './numpy-cases.ts';

// oxfmt-ignore
const OPERATORS = {
  add: '+', sub: '-', mul: '*', truediv: '/', div: '/', floordiv: '//', mod: '%', pow: '**', and_: '&', or_: '|', xor: '^',
  lt: '<', le: '<=', gt: '>', ge: '>=', eq: '==', ne: '!=', is_: 'is', is_not: 'is not',
};

function operatorModule(run: Run): Namespace {
  const binary = Object.entries(OPERATORS).map(
    ([name, operator]) =>
      [
        `${name} __${name.replace('_', '')}__ i${name.replace('_', '')}`,
        native('a b', (a, b) => operate(run, operator, a, b)),
      ] as const,
  );
  const getter = (get: (owner: Value, key: Value) => Value): Native =>
    new Native(({ positional: keys }) =>
      native('owner', (owner) => (keys.length === 1 ? get(owner, keys[0]) : tuple(keys.map((key) => get(owner, key))))),
    );
  return moduleOf('operator', {
    ...spellings(binary),
    ...Object.fromEntries(
      Object.entries({ neg: '-', pos: '+', abs: 'abs', invert: '~' }).map(([name, operator]) => [
        name,
        native('a', (a) => operateOnOne(run, operator, a)),
      ]),
    ),
    not_: native('a', (a) => logicalNot(run, a)),
    truth: native('a', (a) => logicalNot(run, logicalNot(run, a))),
    contains: native('a b', (whole, item) => operate(run, 'in', item, whole)),
    matmul: native('a b', (a, b) => dot(run, a, b)),
    methodcaller: new Native(({ positional: [name, ...positional], named }) =>
      native('owner', (owner) => callWith(getAttribute(run, owner, textOf(name)), { positional, named })),
    ),
    getitem: native('owner key', (owner, key) => getItem(run, owner, key)),
    itemgetter: getter((owner, key) => getItem(run, owner, key)),
    attrgetter: getter((owner, name) => getAttribute(run, owner, textOf(name))),
  });
}

/** A decorator that changes nothing that is read here, with or without arguments of its own. */
const harmless: Native = new Native(({ positional: [first] }) => (first instanceof PyFunction ? first : harmless));

const partial = new Native(({ positional: [callee, ...first], named: fixed }) =>
  callee instanceof Opaque
    ? callee
    : new Native(({ positional, named }) =>
        callWith(callee, { positional: [...first, ...positional], named: new Map([...fixed, ...named]) }),
      ),
);

function itertoolsModule(run: Run, zip: Value): Namespace {
  const chained = (sources: readonly Value[]): Value =>
    asIterator(run, list(sources.flatMap((source) => itemsOf(run, source))));
  /** The rows of `size` items whose places pass a test. */
  const arrangements = (holds: (places: number[]) => boolean): Native =>
    native('iterable r', (source, size) => {
      const items = itemsOf(run, source);
      const count = size === null ? items.length : wholeOf(run, size);
      run.allocate(count);
      const rows = product(run, Array<Value>(count).fill(list(steps(items.length, 1).map(int)))).items;
      const places = rows.map((row) => itemsOf(run, row).map((place) => wholeOf(run, place)));
      return asIterator(run, list(places.filter(holds).map((row) => tuple(row.map((place) => items[place])))));
    });
  const endless = (item: (i: number) => Value, count = Infinity): Lazy =>
    asIterator(
      run,
      new Lazy(function* () {
        for (let i = 0; i < count; i++) yield item(i);
      }),
    );
  return moduleOf('itertools', {
    izip: zip,
    product: new Native(({ positional, named }) =>
      asIterator(run, product(run, itemsOf(run, operate(run, '*', list(positional), named.get('repeat') ?? int(1))))),
    ),
    combinations: arrangements((places) => places.every((place, i) => i === 0 || place > places[i - 1])),
    permutations: arrangements((places) => new Set(places).size === places.length),
    chain: Object.assign(new Native(({ positional }) => chained(positional)), {
      members: { from_iterable: native('items', (items) => chained(itemsOf(run, items))) },
    }),
    count: native('start step', (start, step) =>
      endless((i) => operate(run, '+', start ?? int(0), operate(run, '*', int(i), step ?? int(1)))),
    ),
    repeat: native('object times', (item, times) =>
      endless(() => item, times === null ? undefined : wholeOf(run, times)),
    ),
    cycle: native('iterable', (source) => {
      const items = itemsOf(run, source);
      return endless((i) => items[i % items.length], items.length > 0 ? Infinity : 0);
    }),
    islice: new Native(({ positional: [source, ...bounds] }) => {
      const stop = bounds[bounds.length === 1 ? 0 : 1];
      const head =
        stop === null
          ? source
          : mapped(
              run,
              callValue(run, zip, endless(int, wholeOf(run, stop)), source),
              (pair) => (pair as Seq).items[1],
            );
      return getItem(run, list(itemsOf(run, head)), new Slice(bounds.length === 1 ? [] : bounds));
    }),
    pairwise: native('iterable', (source) => {
      const items = itemsOf(run, source);
      return callValue(run, zip, list(items), list(items.slice(1)));
    }),
    starmap: native('function iterable', (callee, rows) =>
      mapped(run, rows, (row) => callValue(run, callee, ...itemsOf(run, row))),
    ),
    zip_longest: new Native(({ positional, named }) => {
      const columns = positional.map((source) => itemsOf(run, source));
      const length = Math.max(0, ...columns.map((column) => column.length));
      return list(
        steps(length, 1).map((i) =>
          tuple(columns.map((column) => (i < column.length ? column[i] : (named.get('fillvalue') ?? null)))),
        ),
      );
    }),
    accumulate: native('iterable func', (source, step) => list(accumulated(run, source, step))),
  });
}

/** It takes any error of Python's, whichever it is given. */
const suppress = (run: Run): Native =>
  native('**', () =>
    Object.assign(new Namespace('suppress', {}), {
      within<T>(body: (entered: Value) => T): T {
        try {
          return deeper(run, 'tries', () => body(null));
        } catch (error) {
          if (error instanceof PyError) return undefined as T;
          throw error;
        }
      },
    }),
  );

export function functionalModules(run: Run, builtins: Members): Members {
  const placeAmong = (operator: string): Native =>
    native('a x', (edges, value) => edgesPassed(run, value, operator, itemsOf(run, edges)));
  return {
    operator: () => operatorModule(run),
    itertools: () => itertoolsModule(run, builtins.zip as Value),
    functools: moduleOf('functools', {
      reduce: builtins.reduce,
      partial,
      lru_cache: harmless,
      cache: harmless,
      cached_property: builtins.property,
      wraps: native('**', () => harmless),
    }),
    bisect: moduleOf('bisect', {
      bisect: placeAmong('>='),
      bisect_right: placeAmong('>='),
      bisect_left: placeAmong('>'),
      insort: native('a x', (items, item) => {
        callValue(run, getAttribute(run, items, 'insert'), callValue(run, placeAmong('>='), items, item), item);
      }),
    }),
    contextlib: moduleOf(
      'contextlib',
      spellings([
        ['redirect_stdout redirect_stderr nullcontext', NOTHING],
        ['suppress', suppress(run)],
        ['contextmanager', native('func', () => new Opaque('a context manager that yields is not read'))],
      ]),
    ),
    statistics: moduleOf(
      'statistics',
      spellings([['mean fmean', native('data', (items) => reduced(run, 'mean', arrayFrom(run, items), null))]]),
    ),
  };
}
