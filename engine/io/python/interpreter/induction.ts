// An induction variable is one that every iteration leaves greater by 1, however the script spells that.
import type { Context } from '../core/context.ts';
import { LOOP_CARRIED, needsUnrolling } from '../core/loop-carried.ts';
import { listChanges, type Slots } from '../core/undo-log.ts';
import { Num } from '../core/values.ts';

export interface InductionVariable {
  slots: Slots;
  key: unknown;
  /** What it holds before the loop. */
  start: number;
}

/** `index + offset`, where the index may be unknown. Sums with constants stay so, and equal ones are one object. */
export function indexPlus(offset: number, index?: Num, made = new Map<number, Num>()): Num {
  const shifted = (by: number): Num => indexPlus(offset + by, index, made);
  const own = offset === 0 ? index : undefined;
  const num =
    made.get(offset) ?? new Num('int', undefined, own?.term ?? LOOP_CARRIED.placeholder(), { ...own, shifted });
  made.set(offset, num);
  return num;
}

/** The whole numbers from before `mark` whose new values depend on their old ones. */
export const inductionCandidates = (ctx: Context, mark: number): InductionVariable[] =>
  listChanges(ctx.undoLog.before(mark)).flatMap(([slots, key, held]) => {
    const start = slots instanceof Map && held instanceof Num && held.type === 'int' ? held.value : undefined;
    return start !== undefined && needsUnrolling(ctx, slots.get(key)) ? [{ slots, key, start }] : [];
  });
