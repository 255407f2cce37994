// Faults of a run that no single step shows.
import { ModelError, type Problem } from '../../base/model/problem.ts';
import { rowAt } from '../../base/util/numbers.ts';
import { formatPoint } from '../../base/util/wording.ts';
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
    const where = point ? `, with the flow fastest at ${formatPoint(point)}` : '';
    const message = `the time step has collapsed to less than a millionth of what it was${where}`;
    throw new ModelError(message, { code: 'time-step', node: chooser.node, point });
  }
  if (reversed >= STREAK && point) {
    const message = `the flow at ${formatPoint(point)} turns round at every step: the time step is too long for the surface or interface there, which sloshes`;
    const sloshing: Problem = {
      severity: 'warning',
      code: 'sloshing',
      node: chooser.node,
      message,
      point,
      fixes: chooser.shorter,
    };
    pass.problems.push(sloshing);
  }
  return { reversed, stalled };
}
