import { asModelError } from '../../base/model/problem.ts';
import type { Model } from '../../base/model/types.ts';
import type { Session } from '../../graph/lowering/session.ts';
import { Simulation } from '../../graph/simulation/simulation.ts';
import { withNodeName } from '../api/results.ts';
import { sessionAt, stepNamed } from '../api/step.ts';
import { runWithProgress, say, type Terminal } from './terminal.ts';

/** A model at the step that `--step` names. If its run fails sooner, this says why and gives nothing. */
export function runTo(model: Model, step: string, terminal: Terminal): Session | undefined {
  const simulation = new Simulation(model);
  try {
    return runWithProgress(terminal, simulation, 'run', sessionAt(simulation, stepNamed(step)));
  } catch (error) {
    if (!simulation.failure) throw error;
    say(terminal, withNodeName(asModelError(error)));
    return undefined;
  } finally {
    for (const { node, message } of simulation.warnings) say(terminal, `warning  ${node}: ${message}`);
  }
}
