// What a walk over points cannot know, since it stands for every turn of its loop at once.
import type { Run } from './run.ts';
import { Num, Opaque, type Value } from './values.ts';

/** What a loop's own names hold before their first assignment. A branch that leaves one so has no value for it. */
export const CARRIED = new Opaque('a value that one turn of a loop over points hands to the next is not read');

export const DIFFERING = 'it differs from one branch of an "if" to the other, and is not a number';

export const POINT_INDEX = "a point's index is not a function of position";

const COUNTED = new Set<unknown>([CARRIED.reason, DIFFERING, POINT_INDEX]);

/** Whether a number is known only when the points are taken one by one. A bare index can still pick its point. */
export const needsCounting = (run: Run, cell: unknown): boolean =>
  cell instanceof Num && !cell.rowOf && run.callsIn(cell.term).some(({ settings }) => COUNTED.has(settings?.reason));

/** Whether a walk has met something that an earlier turn may have set, so that not even its kind is known. */
export const isCarried = (run: Run, value: Value): boolean =>
  run.depth.walks > 0 && (value === CARRIED || (value instanceof Num && value.term === CARRIED.placeholder()));
