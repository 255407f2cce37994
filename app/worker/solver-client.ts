import { create } from 'zustand';
import type { FolderHandle } from '../../engine/web/files.ts';
import { isSimulated } from '../../engine/web/graph.ts';
import type { Model, Problem } from '../../engine/web/model.ts';
import {
  modelMessage,
  type Frame,
  type FromSolver,
  type Pace,
  type SolverStatus,
  type ToSolver,
  type WantedStep,
} from '../../engine/web/queries.ts';
import type { StepSource } from '../timeline/source.ts';
import { sameResults } from './same-results.ts';
import { supervise, type Spawn, type SupervisedWorker } from './supervisor.ts';

/** Seconds in one turn before the solver counts as hung. */
const TIMEOUT = 120;

const DEATH: Problem = {
  code: 'too-large',
  node: '',
  severity: 'error',
  message:
    'the solver stopped, perhaps for lack of memory: lower a resolution or a particle count. Your model is unchanged',
};

/** The page's side of the solver, which has a worker for as long as the model has something to solve. */
export class SolverClient implements StepSource {
  readonly useStatus = create<SolverStatus>(() => ({ isOutdated: false }));
  readonly #spawn: Spawn;
  #job?: { model: Model; isFullSize?: boolean; folder?: FolderHandle };
  #worker?: SupervisedWorker<ToSolver> & { data?: Model['data'] };
  #onFrame?: (frame: Frame, wanted: WantedStep) => void;
  #pace: Pace = 'idle';

  constructor(spawn: Spawn) {
    this.#spawn = spawn;
  }

  /** Takes an edit. With no model, it lets go of the run and its memory. With a folder, it reads steps and solves none. */
  update(model: Model | undefined, isFullSize?: boolean, folder?: FolderHandle): void {
    if (this.#job && model && folder !== this.#job.folder) this.update(undefined);
    const before = this.#job;
    this.#job = model && (folder || isSimulated(model)) ? { model, isFullSize, folder } : undefined;
    if (!this.#job) return before && this.#end({ isOutdated: false });
    if (!before || !sameResults(this.#job.model, before.model) || isFullSize !== before.isFullSize) this.#send();
  }

  seek(step: WantedStep, onFrame: (frame: Frame, wanted: WantedStep) => void, time?: number): void {
    this.#onFrame = onFrame;
    this.#worker?.send({ type: 'seek', step, time });
  }

  setRunning(isRunning: boolean): void {
    if (isRunning !== (this.#pace === 'running')) this.#setPace(isRunning ? 'running' : 'idle');
  }

  /** Gives up what is being solved, until `resume` or an edit that needs another solve. */
  stop(): void {
    this.#setPace('stopped');
  }

  resume(): void {
    if (!this.useStatus.getState().stopped) return;
    if (!this.#worker) this.#send();
    this.#setPace('idle');
  }

  #setPace(pace: Pace): void {
    this.#pace = pace;
    this.useStatus.setState({ stopped: pace === 'stopped' ? {} : undefined });
    this.#worker?.send({ type: 'pace', pace });
  }

  #end(status: SolverStatus): void {
    this.#worker?.destroy();
    this.#worker = undefined;
    this.#pace = 'idle';
    this.useStatus.setState(status, true);
  }

  #send(): void {
    if (!this.#job) return;
    const { model, isFullSize, folder } = this.#job;
    const isNew = !this.#worker;
    if (isNew) this.useStatus.setState({ isOutdated: true }, true);
    this.#worker ??= supervise<ToSolver, FromSolver>(this.#spawn, {
      timeout: () => TIMEOUT,
      onMessage: (message) =>
        message.type === 'status'
          ? this.useStatus.setState(message.status, true)
          : this.#onFrame?.(message.frame, message.wanted),
      onDeath: () => this.#end({ isOutdated: true, stopped: { problem: DEATH } }),
    });
    this.#worker.send({ ...modelMessage(model, 0, this.#worker.data), isFullSize });
    this.#worker.data = model.data;
    if (isNew && folder) this.#worker.send({ type: 'folder', folder });
  }
}
