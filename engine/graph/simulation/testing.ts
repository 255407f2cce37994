// Shorthand for the tests of runs.
import { buildModel, wire, type NodeSketch } from '../../base/model/build.ts';
import type { Input, Json } from '../../base/model/types.ts';
import { givenPoints, NO_INPUT } from '../../compute/runtime/points.ts';
import { Simulation } from './simulation.ts';
import { stateOf, type Step } from './step.ts';

export const runOf = (
  actions: string[],
  inputs?: Record<string, Input>,
  settings?: Record<string, Json>,
): NodeSketch => ({
  type: 'run',
  inputs: { ...Object.fromEntries(actions.map((name, i) => [`action.r${i + 1}`, wire(name)])), ...inputs },
  settings,
});

export interface Played {
  simulation: Simulation;
  step(number: number): Step;
  /** A node's values at a step: at a point, on a place, or with no input. */
  values(number: number, name: string, where?: number[] | string): number[];
}

export function play(sketches: Record<string, NodeSketch>, keptBytes?: number): Played {
  const simulation = new Simulation(buildModel(sketches), undefined, keptBytes);
  const step = (number: number): Step => simulation.runtime.run(simulation.stepAt(number));
  return {
    simulation,
    step,
    values(number, name, where) {
      const session = simulation.sessionIn(stateOf(step(number)));
      const points =
        typeof where === 'string' ? session.place(where) : where ? givenPoints(where.length, where) : NO_INPUT;
      const { values, errors } = session.runtime.run(session.evaluate(name, points));
      if (errors.length > 0) throw errors[0];
      return [...values];
    },
  };
}
