// Faults of a run that no single step shows.
import { atPoint, errorOf } from '../../base/model/problem.ts';
import { rowAt } from '../../base/util/numbers.ts';
import { dot, longest } from '../../compute/fem/vectors.ts';
import { need, type Task } from '../../compute/runtime/resource.ts';
import type { Pass } from './pass.ts';
import type { Step } from './step.ts';

/** Once can be chance: a step that is cut to land on a time, or a flow that really turns. */
const STREAK = 3;
/** A step this much shorter than the mean of those before would take the run for ever. */
const STALLED = 1e-6;

const valuesIn = ({ arrays }: Pick<Step, 'arrays'>, name = ''): Float64Array | undefined =>
  arrays[name] && 'values' in arrays[name] ? arrays[name].values : undefined;

/** Adds a warning of sloshing to a pass, throws if its time step has collapsed, and gives the streaks for its step. */
export function* judgeStability(before: Step, pass: Pass): Task<Step['streaks']> {
  const { flow, chooser } = pass;
  const [now, then] = [pass, before].map((each) => valuesIn(each, flow?.velocity.identity));
  const [, dt] = pass.clock;
  const stalled = dt * before.number < STALLED * before.time ? before.streaks.stalled + 1 : 0;
  let [reversed, point]: [number, number[]?] = [0];
  if (flow && now && then) {
    const { size, mesh } = flow.velocity;
    const { row, length } = longest(now, size);
    const [a, b] = [now, then].map((values) => values.subarray(row * size, (row + 1) * size));
    if (dot(a, b) < -0.5 * length * Math.sqrt(dot(b, b))) reversed = before.streaks.reversed + 1;
    point = rowAt(yield* need(mesh.coordinates), size, row);
  }
  if (!chooser) return { reversed, stalled };
  if (stalled >= STREAK) {
    const message = 'the time step has collapsed to less than a millionth of what it was';
    throw errorOf({
      code: 'time-step',
      node: chooser.node,
      message,
      ...(point && atPoint(message, point, ', with the flow fastest at')),
    });
  }
  if (reversed >= STREAK && point) {
    const words = 'the flow turns round at every step, so the time step is too long: a surface or an interface sloshes';
    pass.problems.push({
      severity: 'warning',
      code: 'sloshing',
      node: chooser.node,
      fixes: chooser.shorter,
      ...atPoint(words, point, ' at'),
    });
  }
  return { reversed, stalled };
}
