import { asModelError } from '../../../base/model/problem.ts';
import { arrayOf, sameDomain, unwrapped } from '../core/arrays.ts';
import { indexIn } from '../core/columns.ts';
import { advance, asIterator, cursorOf, itemsOf, iterate } from '../core/items.ts';
import { callValue, native, Native, type Members } from '../core/natives.ts';
import { numberOf, wholeOf } from '../core/numbers.ts';
import { operate } from '../core/operators.ts';
import { checkedIndex, sliceIndices } from '../core/picks.ts';
import { rowsFrom } from '../core/point-lists.ts';
import { deeper, type Run } from '../core/run.ts';
import {
  int,
  list,
  NdArray,
  Num,
  Opaque,
  PyError,
  PyObject,
  rowsBehind,
  Seq,
  Slice,
  tuple,
  type Domain,
  type Value,
} from '../core/values.ts';

/** Something to loop over that has an item for each node or particle. */
export interface Points {
  domain: Domain;
  /** The item of any one of them. */
  item: Value;
}

/** Items that are made only as they are asked for. */
export class Lazy extends PyObject {
  readonly typeName = 'iterator';
  readonly points?: Points;
  override readonly iterate: () => Iterable<Value>;

  constructor(items: () => Iterable<Value>, points?: Points) {
    super();
    this.iterate = items;
    this.points = points;
  }
}

export const indicesOf = (domain: Domain): NdArray => arrayOf('int', [indexIn(domain)], [], domain);

export function eachPoint(run: Run, source: Value): Points | undefined {
  // One position cannot stand for the points of two loops, so the inner one is counted off.
  if (run.depth.walks > 0 || cursorOf(source)?.taken) return undefined;
  if (source instanceof Lazy) return source.points;
  const array = rowsBehind(source);
  if (!array?.over) return undefined;
  run.spend(1);
  return { domain: array.over, item: unwrapped(new NdArray(array.buffer, array.shape, undefined, array.at)) };
}

class Range extends PyObject {
  readonly typeName = 'range';
  readonly #run: Run;
  readonly #start: number;
  readonly #step: number;
  readonly #length: number;

  constructor(run: Run, start: number, stop: number, step: number) {
    super();
    if (step === 0) throw new PyError('ValueError', "a range's step is 0");
    this.#run = run;
    this.#start = start;
    this.#step = step;
    this.#length = Math.max(0, Math.ceil((stop - start) / step));
  }

  override *iterate(): Iterable<Value> {
    for (let i = 0; i < this.#length; i++) yield int(this.#start + i * this.#step);
  }

  override item(key: Value): Value {
    const at = (i: number): Num => int(this.#start + i * this.#step);
    return key instanceof Slice
      ? list(sliceIndices(this.#run, key, this.#length).map(at))
      : at(checkedIndex(wholeOf(this.#run, key), this.#length));
  }
}

/** The points that `range(count)` or `range(0, count)` counts off, if `count` is the number of some. */
export function countedPoints(first: Value, second: Value, step: Value): Domain | undefined {
  const [start, stop] = second === null ? [int(0), first] : [first, second];
  const isFromZero =
    start instanceof Num && start.value === 0 && (step === null || (step instanceof Num && step.value === 1));
  return isFromZero && stop instanceof Num ? stop.countOf : undefined;
}

export const inPython3AnIterator = (run: Run, items: Seq | Lazy): Value =>
  run.isPython2 ? items : asIterator(run, items);

function* zipped(run: Run, sources: readonly Value[]): Generator<Value> {
  const iterators = sources.map((source) => iterate(run, source));
  while (iterators.length > 0) {
    const items: Value[] = [];
    for (const iterator of iterators) {
      const { done, value } = iterator.next();
      if (done) return;
      items.push(value);
    }
    yield tuple(items);
  }
}

export function iterators(run: Run): Members {
  const range = native('start stop step', (first, second, step) => {
    const domain = countedPoints(first, second, step);
    if (domain) return indicesOf(domain);
    const [start, stop] = second === null ? [0, wholeOf(run, first)] : [wholeOf(run, first), wholeOf(run, second)];
    return new Range(run, start, stop, step === null ? 1 : wholeOf(run, step));
  });
  return {
    range,
    xrange: range,
    enumerate: native('iterable start', (source, start) => {
      const points = eachPoint(run, source);
      const first = start === null ? 0 : numberOf(run, start);
      function* items(): Generator<Value> {
        let i = first;
        for (const item of iterate(run, source)) yield tuple([int(i++), item]);
      }
      if (source instanceof Opaque) return source;
      const numbered =
        points && first === 0 ? { ...points, item: tuple([indexIn(points.domain), points.item]) } : undefined;
      return asIterator(run, new Lazy(items, numbered));
    }),
    zip: new Native(({ positional }) => {
      const all = positional.map((source) => eachPoint(run, source));
      const domain = all[0]?.domain;
      const isPerPoint = domain && all.every((points) => sameDomain(points?.domain, domain));
      const pairs = new Lazy(
        () => zipped(run, positional),
        isPerPoint ? { domain, item: tuple(all.map((points) => points?.item ?? null)) } : undefined,
      );
      return inPython3AnIterator(run, isPerPoint ? pairs : list(itemsOf(run, pairs)));
    }),
  };
}

export function product(run: Run, sources: readonly Value[]): Seq {
  const rows = sources
    .map((source) => itemsOf(run, source))
    .reduce(
      (before: Value[][], items) => {
        run.allocate(8 * before.length * items.length);
        return before.flatMap((row) => items.map((item) => [...row, item]));
      },
      [[]],
    );
  return list(rows.map(tuple));
}

/** Tries to read something once for all the points. Nothing, and no trace, if it needs them one by one. */
export function forAllPoints(run: Run, read: () => { item: Value; domain: Domain }): Seq | undefined {
  const [{ mark }, { mark: reported }, { neededOnePoint }] = [run.journal, run.skipped, run];
  try {
    const walk = (): ReturnType<typeof read> => deeper(run, 'maybes', () => deeper(run, 'walks', read));
    walk();
    // What two walks both change outlives a turn, so each point must have its own.
    const changed = run.journal.undo(mark);
    const { item, domain } = walk();
    const hasEffects = [...run.journal.since(mark).keys()].some((slots) => changed.has(slots));
    if (run.neededOnePoint === neededOnePoint && !hasEffects) return new Seq('list', rowsFrom(run, item, domain));
  } catch (error) {
    // Its items are not numbers, or not functions of position.
    asModelError(error);
  }
  run.journal.undo(mark);
  run.skipped.undo(reported);
  return undefined;
}

/** A list of what `change` makes of each item. */
export function mapped(run: Run, source: Value, change: (item: Value) => Value): Seq {
  const points = eachPoint(run, source);
  const whole = points && forAllPoints(run, () => ({ ...points, item: change(points.item) }));
  if (whole) advance(run, cursorOf(source));
  return whole ?? list(itemsOf(run, source).map(change));
}

/** The running totals of some items, by `step` or else by adding. */
export function accumulated(run: Run, source: Value, step: Value): Value[] {
  const totals = itemsOf(run, source);
  for (let i = 1; i < totals.length; i++)
    totals[i] =
      step === null ? operate(run, '+', totals[i - 1], totals[i]) : callValue(run, step, totals[i - 1], totals[i]);
  return totals;
}
