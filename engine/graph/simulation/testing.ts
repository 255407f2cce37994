// Shorthand for the tests of runs.
import { buildModel, wire, type NodeSketch } from '../../base/model/build.ts';
import type { Input, Json } from '../../base/model/types.ts';
import { givenPoints, NO_INPUT } from '../../compute/runtime/points.ts';
import { formula } from '../../testing.ts';
import { flowIn } from '../nodes/systems/testing.ts';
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

/** A dense blob that sinks in a box, on particles. */
export const sinker = (
  more: Record<string, NodeSketch> = {},
  rules: Record<string, Input> = { steps: 12 },
  settings: Record<string, Json> = {},
): Record<string, NodeSketch> =>
  flowIn(
    {},
    {
      swarm: { type: 'swarm', inputs: { count: 10 } },
      blob: formula('1.0 if (x - 0.5)**2 + (y - 0.7)**2 < 0.04 else 0.0'),
      density: { type: 'swarmVariable', inputs: { value: wire('blob') } },
      force: formula('density*(0.0, -1.0)', { density: wire('density') }),
      move: { type: 'advect', inputs: { velocity: wire('v') } },
      dt: { type: 'timeStep', inputs: { 'limit.r1': wire('move', 'stableStep') } },
      clock: { type: 'time' },
      run: runOf(['stokes', 'dt', 'move'], rules, settings),
      ...more,
    },
  );
