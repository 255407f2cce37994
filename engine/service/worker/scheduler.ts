import { emptyModel, type Model } from '../../base/model/types.ts';
import { Runtime, type NodeProgress } from '../../compute/runtime/runtime.ts';
import { transfersOf } from '../../compute/runtime/transfer.ts';
import { type Query, type QueryWork } from '../queries/query.ts';
import { problemFrom, TURN_MS, type WorkerPort } from './port.ts';
import { modelIn, PRIORITIES, type Answer, type FromWorker, type Showing, type ToWorker } from './protocol.ts';
import { Pending, Sessions, type Basis } from './sessions.ts';

const PROGRESS_AFTER_MS = 500;
const PROGRESS_EVERY_MS = 100;
/** How long a new model waits for a query that the ones before cut short, and how many times in a row. */
const GRACE_MS = 25;
const MOST_GRACES = 3;

/** One query's work on one version of the model. */
interface Attempt {
  version: number;
  sessions: Sessions;
  /** Once it has met an array that is not solved yet: what it is being tried on instead, and what is left to try. */
  fallbacks?: Basis[];
  /** The query's code is on its way. */
  isLoading?: boolean;
  steps?: Generator<NodeProgress, unknown, void>;
  key?: string;
  /** The keys of the resources that it uses. */
  needs: Set<string>;
  ms: number;
}

type Subscription = Extract<ToWorker, { type: 'subscribe' }> & {
  answered?: { version: number; sessions: Sessions; key?: string; needs: Set<string> };
  attempt?: Attempt;
  /** Versions of the model that went by since its last answer. */
  missed: number;
};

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
  readonly #runtime = new Runtime();
  #sessions = new Sessions(emptyModel(), {}, this.#runtime);
  readonly #subscriptions = new Map<number, Subscription>();
  readonly #queries: Record<string, Query<never, unknown>>;
  readonly #port: WorkerPort<FromWorker>;
  #version = 0;
  /** The newest model, until it takes over, and when the first that is waiting arrived. */
  #waiting?: { model: Model; showing: Showing; version: number; since: number };
  #isAwake = false;
  #busySince?: number;
  #progressShownAt?: number;

  constructor(queries: Record<string, Query<never, unknown>>, port: WorkerPort<FromWorker>) {
    this.#queries = queries;
    this.#port = port;
  }

  receive(message: ToWorker): void {
    if (message.type === 'subscribe') this.#subscriptions.set(message.id, { ...message, missed: 0 });
    if (message.type === 'unsubscribe') this.#subscriptions.delete(message.id);
    if (message.type === 'model') {
      const model = modelIn(message, (this.#waiting ?? this.#sessions).model.data);
      const since = this.#waiting?.since ?? performance.now();
      this.#waiting = { model, showing: message, version: message.version, since };
    }
    if (message.type === 'show') {
      // Work on the step before goes on, or what is slower than the steps would never be answered.
      this.#sessions.show(message.frame);
      this.#runtime.nextGeneration();
      if (this.#waiting) this.#waiting.version = message.version;
      else this.#version = message.version;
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
        if (performance.now() >= deadline || next.attempt?.isLoading) return this.#wake();
      }
      this.#rest();
    });
  }

  #choose(): Subscription | undefined {
    const waiting = this.#waiting;
    if (waiting) {
      const starved = performance.now() - waiting.since < GRACE_MS ? this.#mostUrgent(isStarved) : undefined;
      if (starved) return starved;
      this.#adopt(waiting.model, waiting.showing, waiting.version);
    }
    return this.#mostUrgent(() => true);
  }

  #mostUrgent(isEligible: (subscription: Subscription) => boolean): Subscription | undefined {
    let best: Subscription | undefined;
    for (const subscription of this.#subscriptions.values()) {
      const { answered, attempt } = subscription;
      if (answered?.version === this.#version || attempt?.isLoading || !isEligible(subscription)) continue;
      if (!best || byUrgency(subscription, best) < 0) best = subscription;
    }
    return best;
  }

  #adopt(model: Model, showing: Showing, version: number): void {
    for (const subscription of this.#subscriptions.values()) {
      // During a drag, these are the only answers that show a solve.
      if (subscription.attempt?.fallbacks) continue;
      if (subscription.attempt) subscription.missed++;
      subscription.attempt = undefined;
    }
    this.#sessions = new Sessions(model, showing, this.#runtime, this.#sessions);
    this.#runtime.nextGeneration();
    this.#version = version;
    this.#waiting = undefined;
    this.#rest();
  }

  #advance(subscription: Subscription, deadline: number): void {
    const start = performance.now();
    const attempt = (subscription.attempt ??= {
      version: this.#version,
      sessions: this.#sessions,
      ms: 0,
      needs: new Set(),
    });
    this.#busySince ??= start;
    try {
      if (!attempt.steps) this.#begin(subscription, attempt);
      let step = attempt.steps?.next();
      while (step && !step.done && performance.now() < deadline) step = attempt.steps?.next();
      attempt.ms += performance.now() - start;
      if (step?.done) this.#answer(subscription, attempt, { status: 'done', result: step.value });
      else if (step) this.#showProgress(step.value);
    } catch (error) {
      this.#fail(subscription, attempt, error);
    }
  }

  #fail(subscription: Subscription, attempt: Attempt, error: unknown): void {
    const fallbacks = attempt.fallbacks?.slice(1) ?? (error instanceof Pending ? attempt.sessions.fallbacks() : []);
    if (subscription.attempt === attempt && fallbacks.length > 0)
      subscription.attempt = { ...attempt, fallbacks, steps: undefined, isLoading: false, needs: new Set() };
    else this.#answer(subscription, attempt, { status: 'failed', problem: problemFrom(error) });
  }

  #begin(subscription: Subscription, attempt: Attempt): void {
    const [runtime, query, { answered }] = [this.#runtime, this.#queries[subscription.query], subscription];
    const { scope = 'document' } = query;
    const repeat = ({ key, needs }: NonNullable<typeof answered>): void => {
      Object.assign(attempt, { key, needs });
      runtime.cache.use(needs);
      this.#answer(subscription, attempt, { status: 'unchanged' });
    };
    if (scope !== 'shown' && answered?.sessions === attempt.sessions) return repeat(answered);

    const start = (work: QueryWork<unknown>): void => {
      attempt.isLoading = false;
      attempt.key = 'build' in work ? work.key : undefined;
      if (attempt.key && attempt.key === answered?.key) repeat(answered);
      else attempt.steps = runtime.steps('build' in work ? work.build() : work, attempt.needs);
    };
    const { session, histories } = attempt.fallbacks?.[0] ?? attempt.sessions.basisFor(scope);
    const work = query(session, subscription.args as never, (progress) => this.#showProgress(progress), histories);
    if (!(work instanceof Promise)) return start(work);
    attempt.isLoading = true;
    void work
      .then(start)
      .catch((error: unknown) => this.#fail(subscription, attempt, error))
      .then(() => this.#wake());
  }

  #answer(subscription: Subscription, attempt: Attempt, answer: Answer): void {
    const { id } = subscription;
    if (subscription.attempt !== attempt || this.#subscriptions.get(id) !== subscription) return;
    const { version, sessions, needs, ms, fallbacks } = attempt;
    // This throws if the result cannot be sent, and then the attempt must still be open, to fail.
    const transfers = answer.status === 'done' ? transfersOf(answer.result) : [];
    this.#port.post({ type: 'answer', id, version, answer, ms, isStale: fallbacks !== undefined }, transfers);
    const key = answer.status === 'failed' ? undefined : attempt.key;
    Object.assign(subscription, { attempt: undefined, missed: 0, answered: { version, sessions, key, needs } });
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
