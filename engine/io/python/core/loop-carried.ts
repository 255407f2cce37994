// What a symbolic iteration cannot know, since it stands for all of its loop at once.
import { asReason, type Reason } from '../reasons.ts';
import type { Context } from './context.ts';
import { Num, Unknown, type PyValue } from './values.ts';

/** What a loop's own names hold before their first assignment. A branch that leaves one so has no value for it. */
export const LOOP_CARRIED = new Unknown('a value that one turn of a loop over points hands to the next is not read');

export const DIFFERING = asReason('it differs from one branch of an "if" to the other, and is not a number');

export const POINT_INDEX = asReason("a point's index is not a function of position");

const PER_ITERATION = new Set<unknown>([LOOP_CARRIED.reason, DIFFERING, POINT_INDEX]);

export const isPerIteration = (reason: Reason): boolean => PER_ITERATION.has(reason);

/** Whether a number is known only when the points are taken one by one. A bare index can still pick its point. */
export const needsUnrolling = (ctx: Context, cell: unknown): boolean =>
  cell instanceof Num &&
  !cell.rowOf &&
  ctx.callsIn(cell.term).some((call) => call.kind === 'unknown' && PER_ITERATION.has(call.reason));

/** Whether this is something that an earlier iteration may have set, so that not even its kind is known. */
export const isLoopCarried = (ctx: Context, value: PyValue): boolean =>
  ctx.flow.isIn('symbolicLoop') &&
  (value === LOOP_CARRIED || (value instanceof Num && value.term === LOOP_CARRIED.placeholder()));
