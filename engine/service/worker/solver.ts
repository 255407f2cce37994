import type { Model } from '../../base/model/types.ts';
import { clampTo } from '../../base/util/numbers.ts';
import type { Task } from '../../compute/runtime/resource.ts';
import type { NodeProgress } from '../../compute/runtime/runtime.ts';
import { previewOf } from '../../graph/edit/preview.ts';
import { Simulation, simulationRuntime } from '../../graph/simulation/simulation.ts';
import { problemFrom, TURN_MS, type WorkerPort } from './port.ts';
import { buffersOf, modelIn, type FromSolver, type SolverStatus, type ToSolver, type WantedStep } from './protocol.ts';
import { Recording } from './recording.ts';

/** A step that takes longer tells how it is getting on. */
const SLOW_MS = 700;
const STATUS_EVERY_MS = 30;
/** Bounds on how long edits must pause before the solve that is under way is given up for the newest model. */
const PATIENCE_MS = { least: 150, most: 1000 };

interface Job {
  recording: Recording;
  /** With the recording, it tells the job from others. */
  name: string;
  task(): Task<unknown>;
}

/** Solves and runs the page's model, in short turns, and hands over the steps that are asked for. */
export class Solver {
  readonly #port: WorkerPort<FromSolver>;
  readonly #runtime = simulationRuntime();
  readonly #keptBytes?: number;
  #data: Model['data'] = {};
  /** The newest model, until it takes over. */
  #waiting?: { model: Model; isFullSize?: boolean; since: number };
  /** The last run to have reached step 0. It is there to be looked at until the next has too. */
  #solved?: Recording;
  #next?: Recording;
  #wanted?: WantedStep;
  #wantedTime?: number;
  #isRunning = false;
  #status: Pick<SolverStatus, 'stopped' | 'preview'> = {};
  #work?: Job & { steps: Generator<NodeProgress, unknown, void>; since: number; doing?: string };
  #told = { at: -Infinity, text: '' };
  #isAwake = false;

  constructor(port: WorkerPort<FromSolver>, keptBytes?: number) {
    this.#port = port;
    this.#keptBytes = keptBytes;
  }

  receive(message: ToSolver): void {
    if (message.type === 'seek') [this.#wanted, this.#wantedTime] = [message.step, message.time];
    if (message.type === 'pace') {
      this.#isRunning = message.pace === 'running';
      this.#status.stopped = message.pace === 'stopped' ? {} : undefined;
    }
    if (message.type === 'model') {
      const model = modelIn(message, this.#data);
      this.#data = model.data;
      this.#waiting = { model, isFullSize: message.isFullSize, since: performance.now() };
    }
    this.#wake();
  }

  #wake(): void {
    if (this.#isAwake) return;
    this.#isAwake = true;
    this.#port.defer(() => {
      this.#isAwake = false;
      const deadline = performance.now() + TURN_MS;
      try {
        while (this.#goOn(deadline)) if (performance.now() >= deadline) return this.#wake();
      } catch (error) {
        this.#status.stopped = { problem: problemFrom(error) };
        this.#work = undefined;
        this.#handOver();
      }
      this.#tell();
    });
  }

  /** Does a little of whatever is most urgent, and says whether there was anything. */
  #goOn(deadline: number): boolean {
    this.#adopt();
    this.#handOver();
    const job = this.#choose();
    if (!job) this.#work = undefined;
    if (!job) return false;
    const start = performance.now();
    if (this.#work?.recording !== job.recording || this.#work.name !== job.name)
      this.#work = { ...job, steps: this.#runtime.steps(job.task()), since: start };
    const work = this.#work;
    let step = work.steps.next();
    while (!step.done && performance.now() < deadline) step = work.steps.next();
    if (job.recording === this.#next) job.recording.ms += performance.now() - start;
    if (step.done) this.#work = undefined;
    else work.doing = step.value.doing ?? work.doing;

    if (this.#next?.furthest) {
      [this.#solved, this.#next] = [this.#next, undefined];
      // A step that was asked of the last run means nothing in this one.
      if (this.#wanted !== undefined && this.#wantedTime === undefined) this.#wanted = 0;
      this.#tell();
    } else if (performance.now() - this.#told.at >= STATUS_EVERY_MS) this.#tell();
    return true;
  }

  /** While edits keep coming, as in a drag, each solve is finished, or else none ever would be. */
  #adopt(): void {
    const waiting = this.#waiting;
    if (!waiting) return;
    const patience = clampTo(this.#solved?.ms ?? 0, PATIENCE_MS.least, PATIENCE_MS.most);
    if (this.#next && !this.#status.stopped && performance.now() - waiting.since < patience) return;
    this.#waiting = undefined;
    const { model: coarser, changes, refusal } = previewOf(waiting.model);
    const model = waiting.isFullSize ? waiting.model : coarser;
    this.#status.preview = { changes, refusal };
    const simulation = new Simulation(model, this.#runtime, this.#keptBytes);
    const same = [this.#solved, this.#next].find((recording) => recording?.simulation.key === simulation.key);
    same?.follow(model);
    if (same) return void (this.#next = same === this.#solved ? undefined : same);
    this.#next = new Recording(simulation);
    this.#status.stopped = undefined;
    this.#runtime.nextGeneration();
  }

  /** Sends the step that is wanted, or the nearest before it if it is not going to be made. */
  #handOver(): void {
    const [solved, wanted] = [this.#solved, this.#wanted];
    if (!solved?.furthest || wanted === undefined) return;
    const { furthest, isOver, simulation } = solved;
    const number = wanted === 'furthest' || (isOver && wanted > furthest.number) ? furthest.number : wanted;
    const time = this.#wantedTime;
    const step = time === undefined ? (simulation.kept.before(number) ?? furthest) : simulation.kept.nearest(time);
    const isThere = time === undefined ? step.number === number : isOver || furthest.time >= time;
    if (!isThere && !this.#next && !this.#status.stopped) return;
    this.#wanted = undefined;
    const frame = solved.frameOf(step);
    this.#tell();
    this.#port.post({ type: 'frame', frame, wanted }, buffersOf(frame));
  }

  #choose(): Job | undefined {
    const recording = this.#next ?? this.#solved;
    if (!recording || this.#status.stopped) return undefined;
    const { furthest, simulation } = recording;
    const making = (number: number): Job => ({
      recording,
      name: `step ${number}`,
      task: () => simulation.stepAt(number),
    });
    if (!furthest) return making(0);
    // Before the next step, which may drop this one.
    const { unrecorded } = recording;
    if (unrecorded) return { recording, name: `record ${unrecorded.number}`, task: () => recording.record(unrecorded) };
    if (this.#wanted !== undefined && this.#wantedTime !== undefined) return making(furthest.number + 1);
    if (typeof this.#wanted === 'number') return making((simulation.kept.before(this.#wanted)?.number ?? 0) + 1);
    return this.#isRunning && !recording.isOver ? making(furthest.number + 1) : undefined;
  }

  #tell(): void {
    const [now, work] = [performance.now(), this.#work];
    const status: SolverStatus = {
      ...this.#status,
      steps: this.#solved?.steps,
      isOutdated: !this.#solved || this.#next !== undefined,
      doing: work && now - work.since > SLOW_MS ? (work.doing ?? 'Solving') : undefined,
    };
    const text = JSON.stringify(status);
    if (text !== this.#told.text) this.#port.post({ type: 'status', status });
    this.#told = { at: now, text };
  }
}
