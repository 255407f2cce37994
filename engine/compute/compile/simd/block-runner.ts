import { MOST_LANES } from './assembler.ts';
import type { Compiled } from './compile.ts';
import { placesWritten } from './layout.ts';
import { SOME_FALSE, SOME_TRUE, type Scans } from './scans.ts';
import type { Need, Stage } from './stages.ts';

export interface Block {
  /** Counts the blocks that a kernel has run. */
  number: number;
  from: number;
  count: number;
}

/**
 * Does a stage for the first `lanes` of a block. It returns true if it finds that its results are flat: the same at
 * every point of the block. Then it need write only `MOST_LANES` of each.
 */
export type StageFunction = (lanes: number, block: Block) => boolean;

/** A stage, and how far it has come. */
class Job {
  needs: { job: Job; condition?: Condition; truth: number }[] = [];
  /** The last block for which it was begun, and the next of its needs to see to. */
  block = 0;
  next = 0;
  isFlat = false;
  /** Whether its buffers are written to the end. */
  isSpread = false;
  readonly work: StageFunction;
  /** The places of its buffers. */
  readonly results: number[];

  constructor(work: StageFunction, results: number[]) {
    this.work = work;
    this.results = results;
  }
}

/** A step that decides a branch, with the truth values that it had in the last block that asked. */
interface Condition {
  place: number;
  /** Absent for a uniform step. */
  job?: Job;
  block: number;
  truths: number;
}

/**
 * Runs a kernel's stages on one block after another: each at most once, and only if a point of the block needs it. A
 * stage that reads only flat values, as within one material or one shape, is done for a few lanes only.
 */
export class BlockRunner {
  readonly #roots: Job[];
  /** Stages can depend on stages deeper than the call stack goes. */
  readonly #stack: Job[] = [];
  readonly #block: Block = { number: 0, from: 0, count: 0 };
  readonly #scans: Scans;
  /** The block's points, rounded up for the loops. */
  #lanes = 0;

  constructor({ machine, stages, roots, layout, storedBy }: Compiled, workOf: (stage: Stage) => StageFunction) {
    this.#scans = machine.scans;
    const resultsOf = ({ kind, steps }: Stage): number[] => (kind === 'copy' ? [] : placesWritten(layout, steps));
    const jobs = new Map(stages.map((stage) => [stage, new Job(workOf(stage), resultsOf(stage))]));
    const conditions = new Map<number, Condition>();

    function conditionOf(index: number): Condition {
      const [place, stage] = [(layout.buffers.get(index) as number) / 8, storedBy.get(index)];
      if (!conditions.has(index)) conditions.set(index, { place, job: stage && jobs.get(stage), block: 0, truths: 0 });
      return conditions.get(index) as Condition;
    }

    const needOf = ({ stage, when }: Need): Job['needs'][number] => ({
      job: jobs.get(stage) as Job,
      condition: when && conditionOf(when.condition),
      truth: when?.truth ? SOME_TRUE : SOME_FALSE,
    });
    for (const [stage, job] of jobs) job.needs = stage.needs.map(needOf);
    this.#roots = roots.map((stage) => jobs.get(stage) as Job);
  }

  run(from: number, count: number): void {
    const stack = this.#stack;
    const block = ++this.#block.number;
    this.#block.from = from;
    this.#block.count = count;
    this.#lanes = Math.ceil(count / MOST_LANES) * MOST_LANES;
    for (const root of this.#roots) {
      if (root.block !== block) this.#begin(root);
      while (stack.length > 0) {
        const top = stack[stack.length - 1];
        if (top.next < top.needs.length) {
          const { job, condition, truth } = top.needs[top.next++];
          if (job.block !== block && (!condition || this.#truthsOf(condition) & truth)) this.#begin(job);
        } else {
          this.#finish(stack.pop() as Job);
        }
      }
      this.#spread(root);
    }
  }

  #begin(job: Job): void {
    job.block = this.#block.number;
    job.next = 0;
    this.#stack.push(job);
  }

  #finish(job: Job): void {
    const block = this.#block;
    // A branch that was skipped holds stale values, which no lane takes.
    let readsFlat = job.needs.length > 0;
    for (const { job: other } of job.needs) readsFlat &&= other.isFlat || other.block !== block.number;
    if (!readsFlat) for (const { job: other } of job.needs) if (other.block === block.number) this.#spread(other);
    job.isFlat = job.work(readsFlat ? MOST_LANES : this.#lanes, block) || readsFlat;
    job.isSpread = !job.isFlat;
  }

  #spread(job: Job): void {
    if (job.isSpread) return;
    job.isSpread = true;
    for (const place of job.results) this.#scans.spreadFirst(place, this.#lanes);
  }

  #truthsOf(condition: Condition): number {
    const lanes = condition.job?.isFlat === false ? this.#lanes : MOST_LANES;
    if (condition.block !== this.#block.number) condition.truths = this.#scans.truthsIn(condition.place, lanes);
    condition.block = this.#block.number;
    return condition.truths;
  }
}
