// Saving a run's checkpoints in a folder, which only Node can do.
import { ModelError } from '../../base/model/problem.ts';
import type { Task } from '../../compute/runtime/resource.ts';
import { INITIAL } from '../../graph/declaration/state.ts';
import type { Simulation } from '../../graph/simulation/simulation.ts';
import type { Step } from '../../graph/simulation/step.ts';
import { asWritable, type Chunk } from '../formats/results.ts';
import { loadWriter } from '../formats/write.ts';
import { asFileError, node } from '../open/disk.ts';
import { inventoryOf } from './stored.ts';
import { checkpointOf, isWrittenBy } from './write.ts';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Does some work to its end, and only then heeds a Ctrl+C that came meanwhile. */
async function uninterrupted(work: () => void): Promise<void> {
  const process = node();
  let received: NodeJS.Signals | undefined;
  const note = (signal: NodeJS.Signals): void => void (received = signal);
  for (const signal of SIGNALS) process.on(signal, note);
  try {
    work();
  } finally {
    // A signal is delivered when the event loop next polls, which is sure to be before the second of these.
    for (let turn = 0; turn < 2; turn++) await new Promise(setImmediate);
    for (const signal of SIGNALS) process.off(signal, note);
    if (received && process.listenerCount(received) === 0) process.kill(process.pid, received);
  }
}

/** Writes all the files or none. Until the last is whole, they have hidden names that no reader takes for a step's. */
function writeTogether(folder: string, files: Iterable<[string, Iterable<Chunk>]>): void {
  const fs = node().getBuiltinModule('node:fs');
  const { join } = node().getBuiltinModule('node:path');
  const hidden = (name: string): string => join(folder, `.${name}.${node().pid}.partial`);
  const names: string[] = [];
  try {
    for (const [name, chunks] of files) {
      names.push(name);
      for (const chunk of chunks) fs.appendFileSync(hidden(name), asWritable(chunk));
    }
    for (const name of names) fs.renameSync(hidden(name), join(folder, name));
  } catch (error) {
    for (const name of names) fs.rmSync(hidden(name), { force: true });
    throw asFileError(error, `write in ${folder}`);
  }
}

function namesIn(folder: string): string[] {
  const fs = node().getBuiltinModule('node:fs');
  try {
    fs.mkdirSync(folder, { recursive: true });
    fs.accessSync(folder, fs.constants.W_OK);
    return fs.readdirSync(folder);
  } catch (error) {
    if (fs.existsSync(folder) && !fs.statSync(folder).isDirectory())
      throw new ModelError(`cannot write in ${folder}: it is a file, and checkpoints need a folder`);
    throw asFileError(error, `write in ${folder}`);
  }
}

/** Saves one step. `perform` runs a task on the simulation's runtime. */
export type SaveStep = (step: Step, perform: <T>(task: Task<T>) => T) => Promise<void>;

/** It refuses a folder that has another run's checkpoints, which would be lost, or be taken for a part of this run. */
export async function checkpointSaver(simulation: Simulation, folder: string): Promise<SaveStep> {
  const inventory = inventoryOf(simulation.sessionIn(INITIAL).lowering);
  const taken = namesIn(folder).find((name) => isWrittenBy(inventory, name));
  if (taken)
    throw new ModelError(
      `${folder} has the checkpoints of another run, such as ${taken}: move them, or name another folder`,
    );
  const writeHdf5 = await loadWriter('h5');
  return (step, perform) => {
    const files = perform(checkpointOf(inventory, step));
    function* written(): Generator<[string, Iterable<Chunk>]> {
      for (const [name, contents] of files)
        yield [name, typeof contents === 'string' ? [contents] : writeHdf5(contents)];
    }
    return uninterrupted(() => writeTogether(folder, written()));
  };
}
