import type { Model } from '../../base/model/types.ts';
// Shorthand for the reader's tests.
import { givenPoints, NO_INPUT } from '../../compute/runtime/points.ts';
import { Simulation } from '../../graph/simulation/simulation.ts';
import { valuesOf } from '../../testing.ts';
import { NO_FILES } from './core/files.ts';
import { readScript } from './index.ts';
import type { Imported, ScriptFiles } from './types.ts';

/** One line, so that a script's own lines count from 2. */
const IMPORTS = 'import math; import numpy as np; import underworld as uw; from underworld import function as fn';

/** A mesh whose nodes have x of 0, 0.5 and 1, and y of 0 and 1, with a variable. Also one line. */
export const MESH = 'mesh = uw.mesh.FeMesh_Cartesian(elementRes=(2, 1)); T = mesh.add_variable(1)';

export const read = (code: string, files: Partial<ScriptFiles> = {}): Imported =>
  readScript({
    name: 'model.py',
    text: `${IMPORTS}\n${code}`,
    files: { ...NO_FILES, ...files },
  });

export const flatValues = (model: Model, name: string, where?: number[][] | string): number[] =>
  valuesOf(model, name, where).flat();

export const typesIn = ({ nodes }: Model): string[] => nodes.map(({ type }) => type);

/** Gives a node's values once a model has been solved or run: at a point, on a place, or with no input. */
export function ended(model: Model): (name: string, where?: number[] | string) => number[] {
  const simulation = new Simulation(model);
  const session = simulation.sessionIn(simulation.runtime.run(simulation.end()));
  return (name, where) => {
    const points =
      typeof where === 'string' ? session.place(where) : where ? givenPoints(where.length, where) : NO_INPUT;
    const { values, errors } = session.runtime.run(session.evaluate(name, points));
    if (errors.length > 0) throw errors[0];
    return [...values];
  };
}
