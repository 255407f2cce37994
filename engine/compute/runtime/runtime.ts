import { ModelError } from '../../base/model/problem.ts';
import { Cache } from './cache.ts';
import type { Progress, Resource, Task } from './resource.ts';

export interface NodeProgress extends Progress {
  node?: string;
}

type Outcome = { value: unknown } | { error: unknown };

interface Job {
  task?: Task<unknown>;
  resource?: Resource<unknown>;
  /** The keys of the cached resources that it has used. */
  needs: Set<string>;
  awaited?: Job;
  outcome?: Outcome;
  generation?: number;
}

/** What to keep cached, so that a finished job's outcome is quick to have again. */
const keysKeeping = ({ resource, outcome, needs }: Job): Iterable<string> =>
  resource && outcome && 'value' in outcome && !resource.transient ? [resource.key] : needs;

function blame(error: unknown, node: string | undefined): unknown {
  if (error instanceof RangeError && /allocation failed|array length|out of memory/i.test(error.message)) {
    return new ModelError('there is not enough memory for this; lower its resolution', { code: 'too-large', node });
  }
  if (error instanceof ModelError) error.details.node ??= node;
  return error;
}

/**
 * Runs tasks and builds the resources that they need, each once. A half-built resource outlives the task that asked
 * for it, so a stream of edits does not restart the swarm that all of them need.
 */
export class Runtime {
  readonly cache: Cache;
  readonly #building = new Map<string, Job>();

  constructor(cache = new Cache()) {
    this.cache = cache;
  }

  /** Tells the runtime that the model changed, so that it can let go of what is no longer wanted. */
  nextGeneration(): void {
    for (const [key, job] of this.#building) {
      if ((job.generation ?? 0) < this.cache.generation - 1) this.#building.delete(key);
    }
    this.cache.generation++;
  }

  run<T>(task: Task<T>, onProgress?: (progress: NodeProgress) => void): T {
    const steps = this.steps(task);
    for (;;) {
      const step = steps.next();
      if (step.done) return step.value;
      onProgress?.(step.value);
    }
  }

  /** Runs a task a few milliseconds at a time. The caller may stop at any step. `needs` collects the keys it uses. */
  *steps<T>(task: Task<T>, needs = new Set<string>()): Generator<NodeProgress, T, void> {
    // An explicit stack: variables can depend on variables thousands deep.
    const stack: Job[] = [{ task, needs }];
    for (;;) {
      const job = stack[stack.length - 1];
      job.generation = this.cache.generation;
      if (job.outcome) {
        stack.pop();
        if (stack.length > 0) continue;
        if ('error' in job.outcome) throw job.outcome.error;
        return job.outcome.value as T;
      }
      if (job.awaited && !job.awaited.outcome) {
        stack.push(job.awaited);
        continue;
      }
      const progress = this.#advance(job);
      if (progress) yield { ...progress, node: stack.findLast(({ resource }) => resource?.node)?.resource?.node };
    }
  }

  #advance(job: Job): Progress | undefined {
    const task = job.task as Task<unknown>;
    const reply = job.awaited?.outcome;
    if (job.awaited) for (const key of keysKeeping(job.awaited)) job.needs.add(key);
    job.awaited = undefined;
    try {
      const step = reply && 'error' in reply ? task.throw(reply.error) : task.next(reply?.value);
      if (step.done) this.#finish(job, { value: step.value });
      else if ('fraction' in step.value) return step.value;
      else job.awaited = this.#jobFor(step.value);
    } catch (error) {
      this.#finish(job, { error: blame(error, job.resource?.node) });
    }
    return undefined;
  }

  #jobFor(resource: Resource<unknown>): Job {
    const cached = this.cache.get(resource.key);
    if (cached) return { resource, outcome: { value: cached.value }, needs: new Set() };
    const job = this.#building.get(resource.key) ?? { resource, task: resource.build(), needs: new Set() };
    this.#building.set(resource.key, job);
    return job;
  }

  #finish(job: Job, outcome: Outcome): void {
    job.outcome = outcome;
    if (!job.resource) return;
    const { key } = job.resource;
    if (this.#building.get(key) === job) this.#building.delete(key);
    if ('value' in outcome && !job.resource.transient) this.cache.set(key, outcome.value, [...job.needs]);
  }
}
