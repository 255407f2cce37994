import { asModelError, ModelError } from '../../base/model/problem.ts';
import type { Model } from '../../base/model/types.ts';
import { Session } from '../../graph/lowering/session.ts';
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

/** A model with its variables filled from one step of a folder of checkpoints. */
export async function fillFrom(
  model: Model,
  path: string,
  step: string | undefined,
  terminal: Terminal,
): Promise<Session> {
  const [{ openFolder }, { SavedRun }] = await Promise.all([
    import('../../io/checkpoints/disk.ts'),
    import('../../io/checkpoints/saved-run.ts'),
  ]);
  const folder = await openFolder(path);
  const { steps } = folder.listing;
  const name = step === undefined ? undefined : stepNamed(step);
  const number = name === 'end' ? steps.at(-1) : steps.find((each) => each === name);
  if (number === undefined) {
    const listed = (steps.length > 8 ? [...steps.slice(0, 4), '…', ...steps.slice(-2)] : steps).join(', ');
    throw new ModelError(
      `${step ? `there is no step ${step}` : '--results needs --step'}: ${path} has the steps ${listed}`,
    );
  }
  const session = new Session(model);
  const run = new SavedRun(folder, session.lowering);
  if (run.matches.found.size === 0)
    throw new ModelError(`no file in ${path} has the name of one of the model's variables`);
  for (const { node, message } of run.warnings) say(terminal, `warning  ${node}: ${message}`);
  return session.in(session.runtime.run(run.stateAt(number)));
}
