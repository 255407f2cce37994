import { errorOf, ModelError, type Problem } from '../../base/model/problem.ts';
import type { Task } from '../../compute/runtime/resource.ts';
import { audit } from '../../graph/lowering/check.ts';
import type { Session } from '../../graph/lowering/session.ts';
import type { Simulation } from '../../graph/simulation/simulation.ts';
import { stateOf } from '../../graph/simulation/step.ts';
import { nanProblems } from '../../inspect/diagnostics/nan.ts';

export type StepName = number | 'end';

/** A step as a user has typed it. */
export function stepNamed(given: unknown): StepName {
  if (given === 'end') return given;
  if (/^\d+$/.test(String(given))) return Number(given);
  throw new ModelError(`a step is a whole number from 0, or end, and not ${String(given)}`);
}

/** A model at a step. It throws if the run does not get there. */
export function* sessionAt(simulation: Simulation, name: StepName): Task<Session> {
  if (name === 'end') return simulation.sessionIn(yield* simulation.end());
  const step = yield* simulation.stepAt(name);
  if (step.number === name) return simulation.sessionIn(stateOf(step));
  const { failure, plan } = simulation;
  if (failure) throw errorOf(failure);
  const reason = plan.run ? `the run ends at step ${step.number}` : 'the model has no Run, so it has only step 0';
  throw new ModelError(`there is no step ${name}: ${reason}`);
}

/** What goes wrong on the way to a step, each the first time that it does, and what is wrong with the model there. */
export function* problemsUpTo(simulation: Simulation, name: StepName): Task<Problem[]> {
  try {
    const { lowering } = yield* sessionAt(simulation, name);
    const { problems } = yield* simulation.stepAt(0);
    return [...problems, ...simulation.warnings, ...(yield* audit(lowering)), ...(yield* nanProblems(lowering))];
  } catch (error) {
    if (!simulation.failure) throw error;
    return [...simulation.warnings, simulation.failure];
  }
}
