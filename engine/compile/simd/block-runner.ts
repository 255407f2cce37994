import type { Compiled } from './compile.ts';
import { census, SOME_FALSE, SOME_TRUE } from './maths/library.ts';
import type { Need, Stage } from './stages.ts';
import type { Work } from './work.ts';

/** A step that decides a branch, with the truth values that it had in the block that was last looked at. */
interface Condition {
  address: number;
  block: number;
  truths: number;
}

interface Job {
  work: Work;
  needs: { job: Job; condition?: Condition; truth: number }[];
  /** The last block for which it was begun, and the next of its needs to see to. */
  block: number;
  next: number;
}

/** Runs a kernel's stages on one block after another: each at most once, and only if a point of the block needs it. */
export class BlockRunner {
  readonly #roots: Job[];
  /** Stages can depend on stages deeper than the call stack goes. */
  readonly #stack: Job[] = [];
  readonly #census = census();
  #block = 0;

  constructor({ stages, roots, layout }: Compiled, workOf: (stage: Stage) => Work) {
    const jobs = new Map(stages.map((stage) => [stage, { work: workOf(stage), needs: [], block: 0, next: 0 } as Job]));
    const conditions = new Map<number, Condition>();
    const needOf = ({ stage, when }: Need): Job['needs'][number] => {
      if (when && !conditions.has(when.condition))
        conditions.set(when.condition, { address: layout.buffers.get(when.condition) as number, block: 0, truths: 0 });
      const condition = when && conditions.get(when.condition);
      return { job: jobs.get(stage) as Job, condition, truth: when?.truth ? SOME_TRUE : SOME_FALSE };
    };
    for (const [stage, job] of jobs) job.needs = stage.needs.map(needOf);
    this.#roots = roots.map((stage) => jobs.get(stage) as Job);
  }

  run(from: number, count: number): void {
    const lanes = count + (count & 1);
    const stack = this.#stack;
    const block = ++this.#block;
    for (const root of this.#roots) {
      if (root.block !== block) this.#begin(root);
      while (stack.length > 0) {
        const top = stack[stack.length - 1];
        if (top.next < top.needs.length) {
          const { job, condition, truth } = top.needs[top.next++];
          if (job.block !== block && (!condition || this.#truthsOf(condition, lanes) & truth)) this.#begin(job);
        } else {
          stack.pop();
          top.work(lanes, from, count);
        }
      }
    }
  }

  #begin(job: Job): void {
    job.block = this.#block;
    job.next = 0;
    this.#stack.push(job);
  }

  #truthsOf(condition: Condition, lanes: number): number {
    if (condition.block !== this.#block) condition.truths = this.#census(8 * lanes, condition.address, 0, 0);
    condition.block = this.#block;
    return condition.truths;
  }
}
