import type { Problem } from '../../base/model/problem.ts';
import { emptyModel, hasScaling } from '../../base/model/types.ts';
import { parseUnit } from '../../base/units/unit.ts';
import { formatCount } from '../../base/util/wording.ts';
import type { Task } from '../../compute/runtime/resource.ts';
import { contextOf, Lowering } from '../../graph/lowering/lowering.ts';
import { simulationRuntime } from '../../graph/simulation/simulation.ts';
import type { Step } from '../../graph/simulation/step.ts';
import { CheckpointFolder, type FolderSource } from '../../io/checkpoints/folder.ts';
import { SavedRun } from '../../io/checkpoints/saved-run.ts';
import type { FolderHandle } from '../../io/checkpoints/series.ts';
import { layoutOf } from '../../io/checkpoints/stored.ts';
import { loadHdf5 } from '../../io/formats/hdf5/library.ts';
import { problemFrom, TURN_MS, type WorkerPort } from './port.ts';
import { buffersOf, modelIn, type FromSolver, type Steps, type ToSolver, type WantedStep } from './protocol.ts';
import { SavedHistories } from './saved-histories.ts';

const LIST_EVERY_MS = 2000;
/** Each showing of a History that is still being read sends the step again. */
const PLOT_EVERY_MS = 1000;

/** Reads the steps of a folder of checkpoints for the page, as the `Solver` computes those of a run. It holds one at a time. */
export class Replayer {
  readonly #port: WorkerPort<FromSolver>;
  readonly #list: (handle: FolderHandle) => Promise<FolderSource>;
  readonly #runtime = simulationRuntime();
  readonly #histories = new SavedHistories();
  #lowering = new Lowering(emptyModel());
  #folder?: CheckpointFolder;
  /** Absent after an edit or a new listing, until the next turn. */
  #run?: SavedRun;
  #about?: Omit<Steps, 'revision' | 'problems'>;
  #step?: { step: Step; version: string };
  #wanted?: WantedStep;
  #work?: { name: string; steps: Generator<unknown, unknown, void> };
  #revision = 0;
  #plottedAt = 0;
  #stopped?: { problem?: Problem };
  /** Why the folder could not be listed last time. */
  #trouble?: Problem;
  #isAwake = false;

  constructor(port: WorkerPort<FromSolver>, list: (handle: FolderHandle) => Promise<FolderSource>) {
    this.#port = port;
    this.#list = list;
  }

  receive(message: ToSolver): void {
    if (message.type === 'folder') void this.#watch(message.folder);
    if (message.type === 'seek') this.#wanted = message.step;
    if (message.type === 'pace') this.#stopped = message.pace === 'stopped' ? {} : undefined;
    if (message.type === 'model') {
      this.#lowering = new Lowering(modelIn(message, this.#lowering.model.data));
      this.#run = undefined;
    }
    this.#wake();
  }

  /** A job may still be writing a folder that is served. */
  async #watch(handle: FolderHandle, before?: string): Promise<void> {
    let listed = before;
    try {
      const [source, library] = await Promise.all([this.#list(handle), loadHdf5()]);
      listed = JSON.stringify(source.files);
      if (listed !== before || this.#trouble)
        [this.#folder, this.#run] = [new CheckpointFolder(source, library), undefined];
      this.#trouble = undefined;
    } catch (error) {
      this.#trouble = problemFrom(error);
    }
    this.#wake();
    if ('address' in handle) setTimeout(() => void this.#watch(handle, listed), LIST_EVERY_MS);
  }

  #wake(): void {
    if (this.#isAwake) return;
    this.#isAwake = true;
    this.#port.defer(() => {
      this.#isAwake = false;
      try {
        if (this.#turn()) return this.#wake();
      } catch (error) {
        [this.#stopped, this.#work] = [{ problem: problemFrom(error) }, undefined];
      }
      this.#tell();
    });
  }

  /** Does a little of whatever is most urgent, and says whether there was anything. */
  #turn(): boolean {
    if (!this.#folder || this.#stopped?.problem) return false;
    const run = (this.#run ??= this.#open(this.#folder));
    const { steps } = run.folder.listing;
    const wanted = this.#wanted;
    const limit = wanted === 'furthest' ? Infinity : wanted;
    const sought = limit === undefined ? undefined : (steps.findLast((step) => step <= limit) ?? steps.at(0));
    const unread = sought === undefined && !this.#stopped ? this.#histories.unread(run) : undefined;
    if (sought !== undefined) this.#goOn(`step ${wanted}`, () => this.#handOver(run, sought, wanted as WantedStep));
    if (unread !== undefined) this.#goOn(`plot ${unread}`, () => this.#plot(run, unread));
    return (sought ?? unread) !== undefined;
  }

  #goOn(name: string, task: () => Task<void>): void {
    const deadline = performance.now() + TURN_MS;
    const work = (this.#work = this.#work?.name === name ? this.#work : { name, steps: this.#runtime.steps(task()) });
    while (!work.steps.next().done) if (performance.now() >= deadline) return;
    this.#work = undefined;
    this.#runtime.nextGeneration();
  }

  #open(folder: CheckpointFolder): SavedRun {
    const run = new SavedRun(folder, this.#lowering);
    const { model } = this.#lowering;
    const { steps } = folder.listing;
    const last = steps.at(-1) ?? 0;
    const hasUnits = hasScaling(model) || contextOf(model).bounds()?.units || folder.timeAt(last)?.unit;
    this.#histories.follow(run, this.#lowering);
    this.#about = {
      key: 'folder',
      loop: { timeUnits: hasUnits ? parseUnit('s').dimension : undefined },
      furthest: { number: last, time: run.timeAt(last) ?? NaN },
      isOver: true,
      kept: steps,
      folder: { filled: run.filled, unused: run.matches.spare.map(({ series }) => series.name) },
      ms: 0,
    };
    this.#work = undefined;
    this.#revision++;
    this.#tell(run);
    return run;
  }

  *#handOver(run: SavedRun, number: number, wanted: WantedStep): Task<void> {
    const version = `${number} ${run.key} ${run.folder.versionAt(number)}`;
    const isHeld = this.#step?.version === version && this.#step.step.problems.length === 0;
    const step = isHeld && this.#step ? this.#step.step : yield* run.stepAt(number);
    [this.#step, this.#wanted] = [{ step, version }, undefined];
    const frame = {
      key: 'folder',
      layout: layoutOf(this.#lowering),
      model: { ...this.#lowering.model, data: {} },
      step: structuredClone(step),
      histories: this.#histories.of(run),
    };
    this.#tell();
    this.#port.post({ type: 'frame', frame, wanted }, buffersOf(frame));
  }

  *#plot(run: SavedRun, step: number): Task<void> {
    yield* this.#histories.read(run, this.#lowering, step);
    if (performance.now() - this.#plottedAt < PLOT_EVERY_MS && this.#histories.unread(run) !== undefined) return;
    this.#plottedAt = performance.now();
    this.#revision++;
    this.#tell();
  }

  #tell(run = this.#run): void {
    const own = [...(this.#step?.step.problems ?? []), ...(run?.warnings ?? [])];
    const problems = this.#trouble ? [this.#trouble, ...own] : own;
    const steps = this.#about && { ...this.#about, revision: this.#revision, problems };
    const unread = run && !this.#stopped ? this.#histories.unread(run) : undefined;
    const doing = unread === undefined ? undefined : `Plotting step ${formatCount(unread)}`;
    const stopped = this.#stopped ?? (!steps && this.#trouble ? { problem: this.#trouble } : undefined);
    this.#port.post({ type: 'status', status: { steps, isOutdated: !steps, stopped, doing } });
  }
}
