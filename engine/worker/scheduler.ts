import { Session } from '../graph/session.ts';
import { ModelError, type Problem } from '../model/problem.ts';
import { QUERIES } from '../queries/index.ts';
import { transfersOf, type Query } from '../queries/query.ts';
import type { NodeProgress } from '../runtime/runtime.ts';
import { PRIORITIES, type Answer, type FromWorker, type ToWorker } from './protocol.ts';

const TURN_MS = 8;
const PROGRESS_AFTER_MS = 500;
const PROGRESS_EVERY_MS = 100;

/** One query's work on one version of the model. */
interface Attempt {
  /** Absent while the query's code loads. */
  steps?: Generator<NodeProgress, unknown, void>;
  key?: string;
  ms: number;
}

type Subscription = Extract<ToWorker, { type: 'subscribe' }> & {
  answeredVersion?: number;
  answeredKey?: string;
  attempt?: Attempt;
};

export interface Port {
  post(message: FromWorker, transfers?: ArrayBuffer[]): void;
  /** Calls back once waiting messages have been received. */
  defer(callback: () => void): void;
}

function problemFrom(error: unknown): Problem {
  if (error instanceof ModelError) return error.toProblem('');
  console.error(error);
  return {
    node: '',
    severity: 'error',
    message: `Lithograph went wrong, through no fault of the model: ${String(error)}`,
  };
}

/** Answers the page's standing queries, in short turns so that a newer model always takes over quickly. */
export class Scheduler {
  readonly #session = new Session();
  readonly #subscriptions = new Map<number, Subscription>();
  readonly #port: Port;
  #version = 0;
  #isAwake = false;
  #progressShownAt?: number;

  constructor(port: Port) {
    this.#port = port;
  }

  receive(message: ToWorker): void {
    if (message.type === 'subscribe') this.#subscriptions.set(message.id, message);
    if (message.type === 'unsubscribe') this.#subscriptions.delete(message.id);
    if (message.type === 'model') {
      const { model, dataKeys, version } = message;
      const data = Object.fromEntries(dataKeys.map((key) => [key, model.data[key] ?? this.#session.model.data[key]]));
      this.#session.setModel({ ...model, data });
      this.#version = version;
      for (const subscription of this.#subscriptions.values()) subscription.attempt = undefined;
    }
    this.#wake();
  }

  #wake(): void {
    if (this.#isAwake) return;
    this.#isAwake = true;
    this.#port.defer(() => {
      this.#isAwake = false;
      const deadline = performance.now() + TURN_MS;
      let next = this.#mostUrgent();
      for (; next && performance.now() < deadline; next = this.#mostUrgent()) this.#advance(next, deadline);
      if (next) this.#wake();
      else this.#showProgress(undefined);
    });
  }

  #mostUrgent(): Subscription | undefined {
    let best: Subscription | undefined;
    for (const subscription of this.#subscriptions.values()) {
      const { answeredVersion, attempt, priority } = subscription;
      if (answeredVersion === this.#version || (attempt && !attempt.steps)) continue;
      if (!best || PRIORITIES.indexOf(priority) < PRIORITIES.indexOf(best.priority)) best = subscription;
    }
    return best;
  }

  #advance(subscription: Subscription, deadline: number): void {
    const start = performance.now();
    const attempt = (subscription.attempt ??= { ms: 0 });
    try {
      if (!attempt.steps) this.#begin(subscription, attempt);
      let step = attempt.steps?.next();
      while (step && !step.done && performance.now() < deadline) step = attempt.steps?.next();
      attempt.ms += performance.now() - start;
      if (step?.done) this.#answer(subscription, attempt, { status: 'done', result: step.value });
      else if (step && attempt.ms > PROGRESS_AFTER_MS) this.#showProgress(step.value);
    } catch (error) {
      this.#answer(subscription, attempt, { status: 'failed', problem: problemFrom(error) });
    }
  }

  #begin(subscription: Subscription, attempt: Attempt): void {
    const query = QUERIES[subscription.query] as Query<unknown, unknown>;
    const start = (work: Awaited<ReturnType<typeof query>>): void => {
      attempt.key = 'build' in work ? work.key : undefined;
      if (attempt.key && attempt.key === subscription.answeredKey)
        this.#answer(subscription, attempt, { status: 'unchanged' });
      else attempt.steps = this.#session.runtime.steps('build' in work ? work.build() : work);
    };
    const work = query(this.#session, subscription.args);
    if (!(work instanceof Promise)) return start(work);
    void work
      .then(start)
      .catch((error: unknown) => this.#answer(subscription, attempt, { status: 'failed', problem: problemFrom(error) }))
      .then(() => this.#wake());
  }

  #answer(subscription: Subscription, attempt: Attempt, answer: Answer): void {
    if (subscription.attempt !== attempt) return;
    Object.assign(subscription, {
      attempt: undefined,
      answeredVersion: this.#version,
      answeredKey: answer.status === 'failed' ? undefined : attempt.key,
    });
    const message = { type: 'answer', id: subscription.id, version: this.#version, answer, ms: attempt.ms } as const;
    this.#port.post(message, answer.status === 'done' ? transfersOf(answer.result) : []);
  }

  #showProgress(progress: NodeProgress | undefined): void {
    const now = performance.now();
    const shownAt = this.#progressShownAt;
    if (progress ? shownAt !== undefined && now - shownAt < PROGRESS_EVERY_MS : shownAt === undefined) return;
    this.#progressShownAt = progress && now;
    this.#port.post({ type: 'progress', progress });
  }
}
