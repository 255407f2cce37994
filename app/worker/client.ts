import { create } from 'zustand';
import { ModelError, type Model } from '../../engine/web/model.ts';
import {
  buffersOf,
  modelMessage,
  PRIORITIES,
  type Answer,
  type ArgsOf,
  type Frame,
  type FromWorker,
  type NodeProgress,
  type Priority,
  type QueryName,
  type ResultOf,
  type Showing,
  type ToWorker,
} from '../../engine/web/queries.ts';
import { describeDeath, nodeAskedFor, problemOf, type Pause } from './pause.ts';
import { sameResults } from './same-results.ts';
import { supervise, type Death, type Spawn, type SupervisedWorker } from './supervisor.ts';

type Reply<Result = unknown> = Omit<Extract<FromWorker, { type: 'answer' }>, 'answer'> & {
  answer: Exclude<Answer, { status: 'done' }> | { status: 'done'; result: Result };
};

interface Status {
  /** Counts the changes that can alter results. */
  version: number;
  /** Some query has no answer for this version yet. */
  isWorking: boolean;
  /** Set while work has been going on for over half a second. */
  progress?: NodeProgress;
  /** The worker's time for the last change, background work apart. */
  ms?: number;
  /** Counts the workers that have been ended, each with the frame that it had. */
  restarts: number;
  /** While set, every standing query fails. */
  pause?: Pause;
}

/** A change is evaluated until every query is answered. A death leads to one retry, and a second death to a pause. */
type Phase = { name: 'idle' } | { name: 'evaluating' | 'retrying'; ms: number } | { name: 'paused'; pause: Pause };

type Subscription = Extract<ToWorker, { type: 'subscribe' }> & {
  listener(reply: Reply): void;
  /** Asked once, and by the user, so it is done even during a pause. It may be a file's long reading or writing. */
  isOneOff?: boolean;
};

/** Seconds in one step before the worker counts as hung, as superseded, and as hung though slowness is expected. */
const TIMEOUT = { usual: 15, superseded: 3, long: 120 };

const urgency = ({ priority }: Subscription): number => PRIORITIES.indexOf(priority);

/** The page's side of one worker. It starts the worker when a query needs it, and replaces it if it dies or hangs. */
export class WorkerClient {
  readonly useStatus = create<Status>(() => ({ version: 0, isWorking: false, restarts: 0 }));
  readonly #subscriptions = new Map<number, Subscription>();
  readonly #unanswered = new Set<Subscription>();
  readonly #options: { spawn: Spawn; onRestart(message: string): void };
  #model: Model;
  #showing: Showing = {};
  readonly #whenCaughtUp: (() => void)[] = [];
  #phase: Phase = { name: 'evaluating', ms: 0 };
  /** With the data blocks that it already holds. */
  #worker?: SupervisedWorker<ToWorker> & { data?: Model['data'] };
  #lastId = 0;

  constructor(model: Model, options: { spawn: Spawn; onRestart(message: string): void }) {
    this.#model = model;
    this.#options = options;
  }

  /** Takes an edit. One that only moves nodes sends nothing. */
  update(model: Model): void {
    if (sameResults(model, this.#model)) this.#model = model;
    else if (this.#phase.name === 'paused') this.#change(model, this.#phase);
    else this.#change(model, { name: 'evaluating', ms: 0 });
  }

  /** Takes another document, which ends any pause. With `pause`, it is not evaluated until `resume`. */
  open(model: Model, pause?: Pause): void {
    this.#change(model, pause ? { name: 'paused', pause } : { name: 'evaluating', ms: 0 });
  }

  setShowing(showing: Showing): void {
    const flags = ['isFullSize', 'isBeforeSolve', 'hasResults'] as const;
    if (flags.every((flag) => !showing[flag] === !this.#showing[flag])) return;
    this.#showing = showing;
    this.#sendModel();
  }

  /** Gives the worker the step that queries are answered at. The frame's arrays go with it. */
  show(frame: Frame | undefined): void {
    this.#advance((version) => this.#worker?.send({ type: 'show', version, frame }, buffersOf(frame)));
  }

  /** Has a query answered for this model and each later one, until the function that it returns is called. */
  subscribe<Name extends QueryName>(
    query: Name,
    args: ArgsOf<Name>,
    priority: Priority,
    listener: (reply: Reply<ResultOf<Name>>) => void,
  ): () => void {
    return this.#register({ query, args, priority, listener });
  }

  /** Has a query answered once. Rejects with a `ModelError`. */
  ask<Name extends QueryName>(query: Name, args: ArgsOf<Name>): Promise<ResultOf<Name>> {
    return new Promise((resolve, reject) => {
      function listener({ answer }: Reply<ResultOf<Name>>): void {
        stop();
        if (answer.status === 'failed') reject(new ModelError(answer.problem.message, answer.problem));
        if (answer.status === 'done') resolve(answer.result);
      }
      const stop = this.#register({ query, args, priority: 'visible', listener, isOneOff: true });
    });
  }

  /** Whether anything in view has yet to be answered for this model. */
  isBehind(): boolean {
    return [...this.#unanswered].some((each) => urgency(each) <= PRIORITIES.indexOf('visible'));
  }

  /** Resolves once everything in view has been answered, or has moved on to a newer model. */
  caughtUp(): Promise<void> {
    return new Promise((resolve) => (this.isBehind() ? this.#whenCaughtUp.push(resolve) : resolve()));
  }

  pause(): void {
    this.#restart({ name: 'paused', pause: { cause: 'user', node: this.#nodeAtWork() } });
  }

  resume(): void {
    this.#restart({ name: 'evaluating', ms: 0 });
  }

  /** Ends the worker and every subscription. A question that is still open is rejected. */
  destroy(): void {
    this.#oneOffs().forEach((each) => this.#fail(each, { cause: 'user' }));
    this.#subscriptions.clear();
    this.#unanswered.clear();
    this.resume();
    this.#showWork();
  }

  #oneOffs(): Subscription[] {
    return [...this.#unanswered].filter(({ isOneOff }) => isOneOff);
  }

  #change(model: Model, phase: Phase): void {
    const isStuck = this.#oneOffs().length === 0 && (this.#worker?.silentSeconds() ?? 0) >= TIMEOUT.superseded;
    const startsOrEndsPause = phase !== this.#phase && [phase.name, this.#phase.name].includes('paused');
    this.#model = model;
    for (const resolve of this.#whenCaughtUp.splice(0)) resolve();
    if (isStuck || startsOrEndsPause) return this.#restart(phase);
    this.#phase = phase;
    this.#sendModel();
  }

  #restart(phase: Phase): void {
    this.#worker?.destroy();
    this.#worker = undefined;
    this.#phase = phase;
    const pause = phase.name === 'paused' ? phase.pause : undefined;
    this.useStatus.setState(({ restarts }) => ({ pause, progress: undefined, ms: undefined, restarts: restarts + 1 }));
    if (!pause) return this.#subscriptions.forEach((each) => this.#dispatch(each));
    this.#sendModel();
    this.#oneOffs().forEach((each) => this.#refuse(each));
  }

  #sendModel(): void {
    const [model, worker] = [this.#model, this.#worker];
    this.#advance((version) => worker?.send({ ...modelMessage(model, version, worker.data), ...this.#showing }));
    if (worker) worker.data = model.data;
  }

  /** Sends a change, for which every query must be answered again. */
  #advance(send: (version: number) => void): void {
    const version = this.useStatus.getState().version + 1;
    send(version);
    for (const subscription of this.#subscriptions.values()) {
      this.#unanswered.add(subscription);
      if (this.#phase.name === 'paused' && !subscription.isOneOff) this.#refuse(subscription);
    }
    this.useStatus.setState({ version, isWorking: this.#unanswered.size > 0 });
  }

  #register(request: Omit<Subscription, 'type' | 'id'>): () => void {
    const subscription: Subscription = { type: 'subscribe', id: ++this.#lastId, ...request };
    this.#subscriptions.set(subscription.id, subscription);
    this.#unanswered.add(subscription);
    this.#dispatch(subscription);
    this.#showWork();
    return () => {
      this.#subscriptions.delete(subscription.id);
      this.#unanswered.delete(subscription);
      this.#worker?.send({ type: 'unsubscribe', id: subscription.id });
      this.#showWork();
    };
  }

  #dispatch(subscription: Subscription): void {
    const { type, id, query, args, priority, isOneOff } = subscription;
    if (this.#phase.name === 'paused' && !isOneOff) return this.#refuse(subscription);
    if (!this.#worker) {
      this.#worker = supervise<ToWorker, FromWorker>(this.#options.spawn, {
        timeout: () => (this.#oneOffs().length > 0 || this.#phase.name === 'retrying' ? TIMEOUT.long : TIMEOUT.usual),
        onMessage: (received) => this.#receive(received),
        onDeath: (death) => this.#recover(death),
      });
      this.#sendModel();
    }
    this.#worker.send({ type, id, query, args, priority });
  }

  #receive(message: FromWorker): void {
    if (message.type === 'progress') return this.useStatus.setState({ progress: message.progress });
    const [subscription, phase] = [this.#subscriptions.get(message.id), this.#phase];
    if (!subscription) return;
    if (message.version === this.useStatus.getState().version) {
      this.#unanswered.delete(subscription);
      if ('ms' in phase && subscription.priority !== 'background') phase.ms += message.ms;
      if ('ms' in phase && this.#unanswered.size === 0) {
        this.#phase = { name: 'idle' };
        this.useStatus.setState({ ms: phase.ms });
      }
    }
    subscription.listener(message);
    this.#showWork();
  }

  /** Answers in the worker's place during a pause, and like the worker never at once. */
  #refuse(subscription: Subscription): void {
    queueMicrotask(() => this.#phase.name === 'paused' && this.#fail(subscription, this.#phase.pause));
  }

  #fail({ id }: Subscription, pause: Pause): void {
    const { version } = this.useStatus.getState();
    this.#receive({ type: 'answer', id, version, ms: 0, answer: { status: 'failed', problem: problemOf(pause) } });
  }

  #recover(death: Death): void {
    const node = this.#nodeAtWork();
    if (this.#phase.name === 'paused') return this.#restart(this.#phase);
    // A second death at the same work will not be the last.
    if (this.#phase.name === 'retrying') return this.#restart({ name: 'paused', pause: { cause: death, node } });
    this.#restart({ name: 'retrying', ms: 0 });
    this.#options.onRestart(`${describeDeath(death, node)}, and was restarted. Your model is unchanged.`);
  }

  /** The node that the worker last said it was on, or else that of the query which it would have taken first. */
  #nodeAtWork(): string | undefined {
    const asked = [...this.#unanswered].toSorted((a, b) => urgency(a) - urgency(b));
    const candidates = asked.map(({ args }) => nodeAskedFor(args, this.#model));
    return this.useStatus.getState().progress?.node ?? candidates.find(Boolean);
  }

  #showWork(): void {
    if (!this.isBehind()) for (const resolve of this.#whenCaughtUp.splice(0)) resolve();
    const isWorking = this.#unanswered.size > 0;
    if (isWorking !== this.useStatus.getState().isWorking) this.useStatus.setState({ isWorking });
  }
}
