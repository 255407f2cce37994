// A loop over outputs often holds a loop of steps. Then the Run's pass is a turn of the inner one.
import type { SceneContext } from '../../core/context.ts';
import type { Pass } from '../../core/pass.ts';
import { sym, type Operand } from '../../core/terms.ts';
import { movesOn, OWN_ITERATION } from '../../core/timeline.ts';
import { Unknown } from '../../core/values.ts';
import type { CarriedSlot } from './carried.ts';

const OUTSIDE = 'what a time loop does between runs of its inner loop is not followed';

/** Joins an inner loop to the outer, if it takes all the steps. Gives the turns that it takes for each of the outer's. */
export function joinInnerLoop(
  { timeline }: SceneContext,
  pass: Pass,
  carried: readonly CarriedSlot[],
): Operand | undefined {
  const { inner, steps, stops, every, start } = pass;
  if (!inner) return undefined;
  const { count, from, to, changes, at } = inner;
  const outside = timeline.actions.filter(({ moment }) => moment >= start && (moment < from || moment >= to));
  const inside = timeline.actions.filter(({ moment }) => moment >= from && moment < to);
  if (inside.some(({ role }) => role === 'solves') && !inside.some(movesOn)) {
    for (const { role, node } of inside) if (role === 'solves') delete node.inputs.iterations;
    pass.leftOut.push({ what: OWN_ITERATION, at });
    return undefined;
  }
  if (count === undefined || steps === undefined || stops.length > 0 || outside.some(({ role }) => role !== 'sets')) {
    pass.leftOut.push({ what: 'all but the first turn of a loop inside the time loop', at });
    return undefined;
  }
  const unknown = (): Operand => new Unknown(OUTSIDE, true).placeholder();
  for (const action of outside) action.when = action.node.inputs.value = unknown();
  for (const { slots, key, numbers, end } of carried)
    for (const number of changes.get(slots)?.get(key) === end ? [] : numbers) number.end = unknown();
  pass.steps = sym('multiply', { a: steps, b: count });
  if (every !== undefined) pass.every = every === 1 ? count : sym('multiply', { a: every, b: count });
  return count;
}
