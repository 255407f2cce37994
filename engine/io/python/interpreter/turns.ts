// What the turns of a loop over points hand on or share, which one walk for them all cannot see.
import { asModelError } from '../../../base/model/problem.ts';
import { CARRIED, needsCounting } from '../core/carried.ts';
import { columnOf, countOf } from '../core/columns.ts';
import type { Changes, Slots } from '../core/journal.ts';
import { toNum } from '../core/numbers.ts';
import { Filling, Resized } from '../core/point-lists.ts';
import type { Run } from '../core/run.ts';
import { Aged, ArrayStore, NdArray, Num, Opaque, PyObject, Seq, unlessRefused, type Domain } from '../core/values.ts';

/** The most points that a loop is taken through a second time, only for its totals. */
const MOST_TOTALLED = 3000;

export type Carried = [slots: Slots, key: unknown, value: unknown];

const hasAtMost = (run: Run, { place }: Domain, most: number): boolean =>
  (unlessRefused(() => countOf(run, { place })) ?? Infinity) <= most;

/** Underworld's objects keep their own nodes in slots, which a walk may change. */
const keepsItsOwnState = (value: unknown): boolean =>
  value === CARRIED || (value instanceof PyObject && !(value instanceof Opaque) && Boolean(value.sym));

/** What stands for a slot's contents once an earlier turn may have changed them. Nothing, if they cannot be carried. */
function carriedIn(run: Run, slots: Slots, key: unknown, held: unknown): unknown {
  if (slots instanceof ArrayStore) return slots.place ? undefined : toNum(CARRIED);
  const after = slots.get(key);
  const isNumber = (value: unknown): boolean => value instanceof Num || typeof value === 'boolean';
  if (!Array.isArray(held)) {
    if (isNumber(held ?? after)) return toNum(CARRIED);
    return slots instanceof Map && after !== held && ![held, after].some(keepsItsOwnState) ? CARRIED : undefined;
  }
  if (held.length === 0) return new Filling(run);
  if (!Array.isArray(after) || after.length !== held.length) return new Resized(run);
  return held.map((item, i) => (item === after[i] ? item : isNumber(item) ? toNum(CARRIED) : CARRIED));
}

/** The numbers from before a walk that it changed, such as an attribute, an entry or a global. */
export const carriedSince = (run: Run, mark: number): Carried[] =>
  [...run.journal.before(mark)]
    .flatMap(([slots, values]) =>
      [...values].map(([key, held]): Carried => [slots, key, carriedIn(run, slots, key, held)]),
    )
    .filter(([, , value]) => value !== undefined);

/** Whether a number needs, at some point, a name that the turn for that point did not set. */
export function hasGaps(run: Run, cell: unknown): boolean {
  if (!(cell instanceof Num) || !cell.place || !run.callsIn(cell.term).some(({ isPartial }) => isPartial)) return false;
  try {
    columnOf(run, cell, cell.place);
    return false;
  } catch (error) {
    return asModelError(error).message.includes('no row is true');
  }
}

/** Whether a walk wrote to a stand-in for what the turns share, or listed something that each turn writes anew. */
export function confusesTurns(changes: Changes, began: number): boolean {
  const isShared = (slots: unknown): slots is Aged => slots instanceof Aged && slots.born < began;
  return [...changes].some(([slots, values]) => {
    const filling = values.get(0);
    const item = filling instanceof Filling ? filling.item : undefined;
    const listed = item instanceof Seq ? item : item instanceof NdArray && !item.buffer.place && item.buffer;
    return (isShared(slots) && slots.isStandIn) || (listed && isShared(listed) && changes.has(listed));
  });
}

/** Whether a walk read other points of what it wrote, and the points are few enough to be taken in order instead. */
export function needsOrder(run: Run, changes: Changes, domain: Domain): boolean {
  if (![...changes.keys()].some((slots) => run.readElsewhere.has(slots))) return false;
  if (hasAtMost(run, domain, MOST_TOTALLED)) return true;
  run.warn('this loop reads other points of an array that it changes, and all its turns are taken to happen at once');
  return false;
}

/** Whether a name was counted, summed or flagged on the way. */
export const isTotal = (run: Run, before: unknown, after: unknown): boolean =>
  typeof before === 'boolean' ? after !== before : before instanceof Num && needsCounting(run, after);

/** What a loop that is a function of position also counts or sums on its way, if its points are few enough to try. */
export function totalsOf(
  run: Run,
  mark: number,
  totals: readonly Carried[],
  domain: Domain,
  oneByOne: () => void,
): Carried[] {
  if (totals.length === 0 || run.isSolved || run.depth.loops > 1 || !hasAtMost(run, domain, MOST_TOTALLED)) return [];
  const walked = run.journal.undo(mark);
  run.quietly(oneByOne);
  const found = totals.map(([slots, key]): Carried => [slots, key, slots.get(key)]);
  run.journal.undo(mark);
  for (const [slots, values] of walked) for (const [key, value] of values) run.journal.set(slots, key, value);
  return found;
}
