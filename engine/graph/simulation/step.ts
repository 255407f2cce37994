import { errorOf, type Problem } from '../../base/model/problem.ts';
import { quickResource } from '../../compute/runtime/resource.ts';
import type { Contents, State } from '../declaration/state.ts';

/** One of a state's arrays, computed; or, after a first solve that failed, the reason why there is none. */
export type StepArray = Omit<Contents, 'values'> & { key: string } & ({ values: Float64Array } | { problem: Problem });

/** A model at one step of its run, as plain data that can go from one worker to another. Its arrays must not be changed. */
export interface Step {
  number: number;
  time: number;
  /** The time step that led to it. */
  dt: number;
  /** The run stops here. */
  isLast: boolean;
  /** The root-mean-square velocity, if there is a flow. */
  vrms?: number;
  /** The solves that its slowest system took. */
  iterations: number;
  /** What went wrong on the way from the step before. */
  problems: Problem[];
  /** For how many steps in a row the flow has turned round, and the time step has been vanishingly short. */
  streaks: { reversed: number; stalled: number };
  arrays: Record<string, StepArray>;
}

/** The state in which to lower a function, to see it at a step. */
export function stateOf({ arrays }: Pick<Step, 'arrays'>): State {
  return new Map(
    Object.entries(arrays).map(([name, array]) => {
      const values = quickResource(array.key, () => {
        if ('values' in array) return array.values;
        throw errorOf(array.problem);
      });
      return [name, { values, units: array.units, swarm: array.swarm }];
    }),
  );
}
