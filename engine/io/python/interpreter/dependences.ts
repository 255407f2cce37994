// Loop-carried dependences: what iterations hand on or share, which one symbolic iteration cannot see.
import { asModelError, tryOrUndefined } from '../../../base/model/problem.ts';
import { columnOf, countOf } from '../core/columns.ts';
import { LOOP_CARRIED, needsUnrolling } from '../core/loop-carried.ts';
import { toNum } from '../core/numbers.ts';
import { PointListBuilder, varyingList } from '../core/point-lists.ts';
import { listChanges, type Changes, type Slots, type SlotValue } from '../core/undo-log.ts';
import { Allocation, ArrayStore, NdArray, Num, PyObject, Seq, Unknown, type Domain } from '../core/values.ts';
import type { ReaderState } from './state.ts';

/** The most points that a loop is taken through a second time, only for its totals. */
const MOST_TOTALLED = 3000;

const hasAtMost = (ctx: ReaderState, { place }: Domain, most: number): boolean =>
  (tryOrUndefined(() => countOf(ctx, { place })) ?? Infinity) <= most;

/** Underworld's objects keep their own nodes in slots, which an iteration may change. */
const keepsItsOwnState = (value: unknown): boolean =>
  value === LOOP_CARRIED || (value instanceof PyObject && !(value instanceof Unknown) && Boolean(value.sym));

/** What stands for a slot's contents once an earlier iteration may have changed them. Nothing, if they cannot be carried. */
function carriedIn(ctx: ReaderState, slots: Slots, key: unknown, held: unknown): unknown {
  if (slots instanceof ArrayStore) return slots.place ? undefined : toNum(LOOP_CARRIED);
  const after = slots.get(key);
  const isNumber = (value: unknown): boolean => value instanceof Num || typeof value === 'boolean';
  if (!Array.isArray(held)) {
    if (isNumber(held ?? after)) return toNum(LOOP_CARRIED);
    return slots instanceof Map && after !== held && ![held, after].some(keepsItsOwnState) ? LOOP_CARRIED : undefined;
  }
  if (held.length === 0) return new PointListBuilder(ctx);
  if (!Array.isArray(after) || after.length !== held.length) return varyingList(ctx);
  return held.map((item, i) => (item === after[i] ? item : isNumber(item) ? toNum(LOOP_CARRIED) : LOOP_CARRIED));
}

/** The numbers from before an iteration that it changed, such as an attribute, an entry or a global. */
export const carriedSince = (ctx: ReaderState, mark: number): SlotValue[] =>
  listChanges(ctx.undoLog.before(mark))
    .map(([slots, key, held]): SlotValue => [slots, key, carriedIn(ctx, slots, key, held)])
    .filter(([, , value]) => value !== undefined);

/** Whether a number needs, at some point, a name that the iteration for that point did not set. */
export function hasGaps(ctx: ReaderState, cell: unknown): boolean {
  if (!(cell instanceof Num) || !cell.place || !ctx.callsIn(cell.term).some(({ kind }) => kind === 'partial'))
    return false;
  try {
    columnOf(ctx, cell, cell.place);
    return false;
  } catch (error) {
    return asModelError(error).details.code === 'no-true-row';
  }
}

/** Whether an iteration wrote to a merged copy of what all share, or listed something that each writes anew. */
export function aliasesIterations(changes: Changes, began: number): boolean {
  const isShared = (slots: unknown): slots is Allocation => slots instanceof Allocation && slots.allocatedAt < began;
  return [...changes].some(([slots, values]) => {
    const filling = values.get(0);
    const item = filling instanceof PointListBuilder ? filling.item : undefined;
    const listed = item instanceof Seq ? item : item instanceof NdArray && !item.buffer.place && item.buffer;
    return (isShared(slots) && slots.isMerged) || (listed && isShared(listed) && changes.has(listed));
  });
}

/** Whether an iteration read other points of what it wrote, so that the points must be taken in order. */
export const needsOrder = (ctx: ReaderState, changes: Changes): boolean =>
  [...changes.keys()].some((slots) => ctx.flow.readElsewhere.has(slots));

/** What a loop that is a function of position also counts, sums or flags on its way, if its points are few enough to try. */
export function totalsOf(ctx: ReaderState, mark: number, domain: Domain, unrolled: () => void): SlotValue[] {
  const isTotal = (before: unknown, after: unknown): boolean =>
    typeof before === 'boolean' ? after !== before : before instanceof Num && needsUnrolling(ctx, after);
  const totals = listChanges(ctx.undoLog.before(mark)).filter(
    ([slots, key, held]) => slots instanceof Map && isTotal(held, slots.get(key)),
  );
  if (totals.length === 0 || ctx.phase.isSolved || ctx.flow.depth.loop > 1 || !hasAtMost(ctx, domain, MOST_TOTALLED))
    return [];
  const symbolic = listChanges(ctx.undoLog.undo(mark));
  ctx.quietly(unrolled);
  const found = totals.map(([slots, key]): SlotValue => [slots, key, slots.get(key)]);
  ctx.undoLog.undo(mark);
  ctx.undoLog.setAll(symbolic);
  return found;
}
