import { asModelError } from '../../../base/model/problem.ts';
import { arrayOf, sameDomain, unwrapped } from '../core/arrays.ts';
import { indexIn } from '../core/columns.ts';
import type { Context } from '../core/context.ts';
import { advance, asIterator, cursorOf, itemsOf, iterate } from '../core/items.ts';
import { callValue, native, Native, type Members } from '../core/natives.ts';
import { numberOf, toNum, wholeOf } from '../core/numbers.ts';
import { operate } from '../core/operators.ts';
import { rowsFrom } from '../core/point-lists.ts';
import { checkedIndex, sliceIndices } from '../core/selection.ts';
import { int, list, NdArray, Num, PyError, PyObject, rowsBehind, Seq, Slice, tuple, Unknown } from '../core/values.ts';
import type { Domain, PyValue } from '../core/values.ts';

/** Something to loop over that has an item for each node or particle. */
export interface SymbolicItem {
  domain: Domain;
  /** The item of any one of them. */
  item: PyValue;
}

/** Items that are made only as they are asked for. */
export class LazyIterable extends PyObject {
  readonly typeName = 'iterator';
  readonly points?: SymbolicItem;
  /** For a `range`: its start, its stop and its step, with their links. */
  range?: { bounds: Num[]; length: number };
  override readonly iterate: () => Iterable<PyValue>;

  constructor(items: () => Iterable<PyValue>, points?: SymbolicItem) {
    super();
    this.iterate = items;
    this.points = points;
  }
}

export const generated = (count: number, item: (i: number) => PyValue): LazyIterable =>
  new LazyIterable(function* () {
    for (let i = 0; i < count; i++) yield item(i);
  });

export const indicesOf = (domain: Domain): NdArray => arrayOf('int', [indexIn(domain)], [], domain);

export function symbolicItemOf(ctx: Context, source: PyValue): SymbolicItem | undefined {
  // One position cannot stand for the points of two loops, so the inner one is unrolled.
  if (ctx.flow.isIn('symbolicLoop') || cursorOf(source)?.taken) return undefined;
  const array = rowsBehind(source);
  ctx.flow.points = (source instanceof LazyIterable ? source.points?.domain : array?.over)?.place;
  if (source instanceof LazyIterable) return source.points;
  if (!array?.over) return undefined;
  ctx.budget.spend(1);
  return { domain: array.over, item: unwrapped(new NdArray(array.buffer, array.shape, undefined, array.at)) };
}

function rangeOf(ctx: Context, given: PyValue[]): PyValue {
  const [start, stop, step] = given.map((bound) => wholeOf(ctx, bound));
  if (step === 0) throw new PyError('ValueError', "a range's step is 0");
  const length = Math.max(0, Math.ceil((stop - start) / step));
  const at = (i: number): Num => int(start + i * step);
  const item = (key: PyValue): PyValue =>
    key instanceof Slice ? list(sliceIndices(ctx, key, length).map(at)) : at(checkedIndex(wholeOf(ctx, key), length));
  return Object.assign(generated(length, at), { typeName: 'range', item, range: { bounds: given.map(toNum), length } });
}

/** The points that `range(count)` or `range(0, count)` indexes, if `count` is the number of some. */
export function indexedPoints(first: PyValue, second: PyValue, step: PyValue): Domain | undefined {
  const [start, stop] = second === null ? [int(0), first] : [first, second];
  const isFromZero =
    start instanceof Num && start.value === 0 && (step === null || (step instanceof Num && step.value === 1));
  return isFromZero && stop instanceof Num ? stop.countOf : undefined;
}

export const inPython3AnIterator = (ctx: Context, items: Seq | LazyIterable): PyValue =>
  ctx.isPython2 ? items : asIterator(ctx, items);

function* zipped(ctx: Context, sources: readonly PyValue[]): Generator<PyValue> {
  const iterators = sources.map((source) => iterate(ctx, source));
  while (iterators.length > 0) {
    const items: PyValue[] = [];
    for (const iterator of iterators) {
      const { done, value } = iterator.next();
      if (done) return;
      items.push(value);
    }
    yield tuple(items);
  }
}

export function iterators(ctx: Context): Members {
  const range = native('start stop step', (first, second, step) => {
    const domain = indexedPoints(first, second, step);
    if (domain) return indicesOf(domain);
    return rangeOf(ctx, [...(second === null ? [int(0), first] : [first, second]), step ?? int(1)]);
  });
  return {
    range,
    xrange: range,
    enumerate: native('iterable start', (source, start) => {
      const points = symbolicItemOf(ctx, source);
      const first = start === null ? 0 : numberOf(ctx, start);
      function* items(): Generator<PyValue> {
        let i = first;
        for (const item of iterate(ctx, source)) yield tuple([int(i++), item]);
      }
      if (source instanceof Unknown) return source;
      const numbered =
        points && first === 0 ? { ...points, item: tuple([indexIn(points.domain), points.item]) } : undefined;
      return asIterator(ctx, new LazyIterable(items, numbered));
    }),
    zip: new Native(({ positional }) => {
      const all = positional.map((source) => symbolicItemOf(ctx, source));
      const domain = all[0]?.domain;
      const isPerPoint = domain && all.every((points) => sameDomain(points?.domain, domain));
      const pairs = new LazyIterable(
        () => zipped(ctx, positional),
        isPerPoint ? { domain, item: tuple(all.map((points) => points?.item ?? null)) } : undefined,
      );
      return inPython3AnIterator(ctx, isPerPoint ? pairs : list(itemsOf(ctx, pairs)));
    }),
  };
}

export function product(ctx: Context, sources: readonly PyValue[]): Seq {
  let rows: PyValue[][] = [[]];
  for (const items of sources.map((source) => itemsOf(ctx, source))) {
    ctx.budget.allocate(8 * rows.length * items.length);
    rows = rows.flatMap((row) => items.map((item) => [...row, item]));
  }
  return list(rows.map(tuple));
}

/** Tries to read something once for all the points. Nothing, and no trace, if it needs them one by one. */
export function forAllPoints(ctx: Context, read: () => { item: PyValue; domain: Domain }): Seq | undefined {
  const [{ mark }, { bailouts }, rollBack] = [ctx.undoLog, ctx.flow, ctx.checkpoint()];
  try {
    const iteration = (): ReturnType<typeof read> =>
      ctx.flow.within('branch', () => ctx.flow.within('symbolicLoop', read));
    iteration();
    // What two readings both change outlives an iteration, so each point must have its own.
    const changed = ctx.undoLog.undo(mark);
    const { item, domain } = iteration();
    const hasEffects = [...ctx.undoLog.since(mark).keys()].some((slots) => changed.has(slots));
    if (ctx.flow.bailouts === bailouts && !hasEffects) return new Seq('list', rowsFrom(ctx, item, domain));
  } catch (error) {
    // Its items are not numbers, or not functions of position.
    asModelError(error);
  }
  rollBack();
  return undefined;
}

/** A list of what `change` makes of each item. */
export function mapped(ctx: Context, source: PyValue, change: (item: PyValue) => PyValue): Seq {
  const points = symbolicItemOf(ctx, source);
  const whole = points && forAllPoints(ctx, () => ({ ...points, item: change(points.item) }));
  if (whole) advance(ctx, cursorOf(source));
  return whole ?? list(itemsOf(ctx, source).map(change));
}

/** The running totals of some items, by `step` or else by adding. */
export function accumulated(ctx: Context, source: PyValue, step: PyValue): PyValue[] {
  const totals = itemsOf(ctx, source);
  for (let i = 1; i < totals.length; i++)
    totals[i] =
      step === null ? operate(ctx, '+', totals[i - 1], totals[i]) : callValue(ctx, step, totals[i - 1], totals[i]);
  return totals;
}
