import { ModelError, type Problem } from '../../base/model/problem.ts';
import type { Model } from '../../base/model/types.ts';
import type { NodeProgress } from '../../compute/runtime/runtime.ts';
import { transfersOf } from '../../compute/runtime/transfer.ts';
import { Session } from '../../graph/lowering/session.ts';
import { type Query, type QueryWork } from '../queries/query.ts';
import { PRIORITIES, type Answer, type FromWorker, type ToWorker } from './protocol.ts';

const TURN_MS = 8;
const PROGRESS_AFTER_MS = 500;
const PROGRESS_EVERY_MS = 100;
/** How long a new model waits for a query that the ones before cut short, and how many times in a row. */
const GRACE_MS = 25;
const MOST_GRACES = 3;

/** One query's work on one version of the model. */
interface Attempt {
  /** Absent while the query's code loads. */
  steps?: Generator<NodeProgress, unknown, void>;
  key?: string;
  /** The keys of the resources that it uses. */
  needs: Set<string>;
  ms: number;
}

type Subscription = Extract<ToWorker, { type: 'subscribe' }> & {
  answered?: { version: number; key?: string; needs: Set<string> };
  attempt?: Attempt;
  /** Versions of the model that went by since its last answer. */
  missed: number;
};

export interface WorkerPort {
  post(message: FromWorker, transfers?: ArrayBuffer[]): void;
  /** Calls back once waiting messages have been received. */
  defer(callback: () => void): void;
}

function problemFrom(error: unknown): Problem {
  if (error instanceof ModelError) return error.toProblem('');
  console.error(error);
  return {
    code: 'internal',
    node: '',
    severity: 'error',
    message: `Lithograph went wrong, through no fault of the model: ${String(error)}`,
  };
}

const rankOf = ({ priority }: Subscription): number => PRIORITIES.indexOf(priority);

/** Among equals, the one that has had least time goes first, so that a slow figure holds up no quick one. */
const byUrgency = (a: Subscription, b: Subscription): number =>
  rankOf(a) - rankOf(b) || Math.floor((a.attempt?.ms ?? 0) / GRACE_MS) - Math.floor((b.attempt?.ms ?? 0) / GRACE_MS);

/** Edits can come faster than it is answered, and without a little grace it would show nothing until they stopped. */
const isStarved = (subscription: Subscription): boolean =>
  rankOf(subscription) <= PRIORITIES.indexOf('visible') &&
  subscription.missed > 0 &&
  subscription.missed <= MOST_GRACES;

/** Answers the page's standing queries, in short turns so that a newer model always takes over quickly. */
export class Scheduler {
  readonly #session = new Session();
  readonly #subscriptions = new Map<number, Subscription>();
  readonly #queries: Record<string, Query<never, unknown>>;
  readonly #port: WorkerPort;
  #version = 0;
  /** The newest model, until it takes over, and when the first that is waiting arrived. */
  #waiting?: { model: Model; version: number; since: number };
  #isAwake = false;
  #busySince?: number;
  #progressShownAt?: number;

  constructor(queries: Record<string, Query<never, unknown>>, port: WorkerPort) {
    this.#queries = queries;
    this.#port = port;
  }

  receive(message: ToWorker): void {
    if (message.type === 'subscribe') this.#subscriptions.set(message.id, { ...message, missed: 0 });
    if (message.type === 'unsubscribe') this.#subscriptions.delete(message.id);
    if (message.type === 'model') {
      const { model, dataKeys, version } = message;
      const known = (this.#waiting ?? this.#session).model.data;
      const data = Object.fromEntries(dataKeys.map((key) => [key, model.data[key] ?? known[key]]));
      this.#waiting = { model: { ...model, data }, version, since: this.#waiting?.since ?? performance.now() };
    }
    this.#wake();
  }

  #wake(): void {
    if (this.#isAwake) return;
    this.#isAwake = true;
    this.#port.defer(() => {
      this.#isAwake = false;
      const deadline = performance.now() + TURN_MS;
      for (let next = this.#choose(); next; next = this.#choose()) {
        this.#advance(next, deadline);
        // A query that gave a promise can go on only once this turn ends, and must not wait behind less urgent work.
        if (performance.now() >= deadline || (next.attempt && !next.attempt.steps)) return this.#wake();
      }
      this.#rest();
    });
  }

  #choose(): Subscription | undefined {
    const waiting = this.#waiting;
    if (waiting) {
      const starved = performance.now() - waiting.since < GRACE_MS ? this.#mostUrgent(isStarved) : undefined;
      if (starved) return starved;
      this.#adopt(waiting.model, waiting.version);
    }
    return this.#mostUrgent(() => true);
  }

  #mostUrgent(isEligible: (subscription: Subscription) => boolean): Subscription | undefined {
    let best: Subscription | undefined;
    for (const subscription of this.#subscriptions.values()) {
      const { answered, attempt } = subscription;
      if (answered?.version === this.#version || (attempt && !attempt.steps) || !isEligible(subscription)) continue;
      if (!best || byUrgency(subscription, best) < 0) best = subscription;
    }
    return best;
  }

  #adopt(model: Model, version: number): void {
    for (const subscription of this.#subscriptions.values()) {
      if (subscription.attempt) subscription.missed++;
      subscription.attempt = undefined;
    }
    this.#session.setModel(model);
    this.#version = version;
    this.#waiting = undefined;
    this.#rest();
  }

  #advance(subscription: Subscription, deadline: number): void {
    const start = performance.now();
    const attempt = (subscription.attempt ??= { ms: 0, needs: new Set() });
    this.#busySince ??= start;
    try {
      if (!attempt.steps) this.#begin(subscription, attempt);
      let step = attempt.steps?.next();
      while (step && !step.done && performance.now() < deadline) step = attempt.steps?.next();
      attempt.ms += performance.now() - start;
      if (step?.done) this.#answer(subscription, attempt, { status: 'done', result: step.value });
      else if (step) this.#showProgress(step.value);
    } catch (error) {
      this.#answer(subscription, attempt, { status: 'failed', problem: problemFrom(error) });
    }
  }

  #begin(subscription: Subscription, attempt: Attempt): void {
    const { runtime } = this.#session;
    const start = (work: QueryWork<unknown>): void => {
      const { answered } = subscription;
      attempt.key = 'build' in work ? work.key : undefined;
      if (attempt.key && attempt.key === answered?.key) {
        attempt.needs = answered.needs;
        runtime.cache.use(answered.needs);
        this.#answer(subscription, attempt, { status: 'unchanged' });
      } else {
        attempt.steps = runtime.steps('build' in work ? work.build() : work, attempt.needs);
      }
    };
    const work = this.#queries[subscription.query](this.#session, subscription.args as never, (progress) =>
      this.#showProgress(progress),
    );
    if (!(work instanceof Promise)) return start(work);
    void work
      .then(start)
      .catch((error: unknown) => this.#answer(subscription, attempt, { status: 'failed', problem: problemFrom(error) }))
      .then(() => this.#wake());
  }

  #answer(subscription: Subscription, attempt: Attempt, answer: Answer): void {
    const { id } = subscription;
    if (subscription.attempt !== attempt || this.#subscriptions.get(id) !== subscription) return;
    const version = this.#version;
    // This throws if the result cannot be sent, and then the attempt must still be open, to fail.
    const transfers = answer.status === 'done' ? transfersOf(answer.result) : [];
    this.#port.post({ type: 'answer', id, version, answer, ms: attempt.ms }, transfers);
    const key = answer.status === 'failed' ? undefined : attempt.key;
    Object.assign(subscription, { attempt: undefined, missed: 0, answered: { version, key, needs: attempt.needs } });
  }

  #showProgress(progress: NodeProgress): void {
    const now = performance.now();
    const busySince = (this.#busySince ??= now);
    if (now - busySince < PROGRESS_AFTER_MS || now - (this.#progressShownAt ?? -Infinity) < PROGRESS_EVERY_MS) return;
    this.#progressShownAt = now;
    this.#port.post({ type: 'progress', progress });
  }

  #rest(): void {
    if (this.#progressShownAt !== undefined) this.#port.post({ type: 'progress' });
    this.#busySince = this.#progressShownAt = undefined;
  }
}
