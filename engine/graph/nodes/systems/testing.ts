// Shorthand for the tests of systems.
import { buildModel, wire, type NodeSketch } from '../../../base/model/build.ts';
import type { Problem } from '../../../base/model/problem.ts';
import type { Input, Json } from '../../../base/model/types.ts';
import { givenPoints, NO_INPUT } from '../../../compute/runtime/points.ts';
import { Session } from '../../lowering/session.ts';
import { solveProblems } from '../../lowering/solved.ts';

type Sketches = Record<string, NodeSketch>;

interface Flow {
  mesh?: Record<string, Input>;
  meshSettings?: Record<string, Json>;
  walls?: Record<string, string>;
  wallValues?: Record<string, Input>;
  stokes?: Record<string, Input>;
  settings?: Record<string, Json>;
}

/** A box with free-slip walls. Its `viscosity` and its `force` are the nodes of those names among `others`. */
export function flowIn({ mesh, meshSettings, walls, wallValues, stokes, settings }: Flow, others: Sketches): Sketches {
  const resolution = mesh?.resolution ?? '(8, 8)';
  const wired = ['viscosity', 'force'].filter((name) => name in others).map((name) => [name, wire(name)]);
  return {
    mesh: { type: 'mesh', inputs: { ...mesh, resolution }, settings: meshSettings },
    cells: { type: 'submesh' },
    v: { type: 'meshVariable', inputs: { value: String(resolution).replace(/\d+/g, '0') } },
    p: { type: 'meshVariable', inputs: { mesh: wire('cells') } },
    walls: { type: 'velocityWalls', inputs: { variable: wire('v'), ...wallValues }, settings: walls },
    stokes: {
      type: 'stokes',
      rows: ['r1'],
      inputs: {
        velocity: wire('v'),
        pressure: wire('p'),
        'condition.r1': wire('walls'),
        ...Object.fromEntries(wired),
        ...stokes,
      },
      settings,
    },
    ...others,
  };
}

/** A model once it is solved: a node's values at a point, and what went wrong. */
export function solve(sketches: Sketches): { at(name: string, ...point: number[]): number[]; problems(): Problem[] } {
  const initial = new Session(buildModel(sketches));
  const session = initial.solved();
  return {
    at(name, ...point) {
      const points = point.length > 0 ? givenPoints(point.length, point) : NO_INPUT;
      const { values, errors } = session.runtime.run(session.evaluate(name, points));
      if (errors.length > 0) throw errors[0];
      return [...values];
    },
    problems: () => session.runtime.run(solveProblems(initial.lowering)),
  };
}
