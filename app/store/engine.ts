import { create } from 'zustand';
import { ModelError, type Model } from '../../engine/web/model.ts';
import {
  PRIORITIES,
  type Answer,
  type ArgsOf,
  type FromWorker,
  type NodeProgress,
  type Priority,
  type QueryName,
  type ResultOf,
  type ToWorker,
} from '../../engine/web/queries.ts';
import { notify } from '../ui/Notices.tsx';
import { currentModel, useDocument } from './document.ts';
import { describeDeath, nodeAskedFor, problemOf, type Pause } from './pause.ts';
import { sameResults } from './same-results.ts';
import { startWorker, type Death, type SupervisedWorker } from './supervisor.ts';

type Reply<Result = unknown> = Omit<Extract<FromWorker, { type: 'answer' }>, 'answer'> & {
  answer: Exclude<Answer, { status: 'done' }> | { status: 'done'; result: Result };
};

interface EngineState {
  /** Counts the changes that can alter results. */
  version: number;
  /** Some query has no answer for this version yet. */
  isWorking: boolean;
  /** Set while work has been going on for over half a second. */
  progress?: NodeProgress;
  /** The worker's time for the last change, background work apart. */
  ms?: number;
  /** While set, every standing query fails. */
  pause?: Pause;
}

export const useEngine = create<EngineState>(() => ({ version: 0, isWorking: false }));

interface Subscription {
  message: Extract<ToWorker, { type: 'subscribe' }>;
  listener(reply: Reply): void;
  /** Asked once, and by the user, so it is done even during a pause. It may be a file's long reading or writing. */
  isErrand?: boolean;
}

/** Seconds in one step before the worker counts as hung, as superseded, and as hung though slowness is expected. */
const PATIENCE = { usual: 15, superseded: 3, long: 120 };

const subscriptions = new Map<number, Subscription>();
const unanswered = new Set<Subscription>();
let worker: SupervisedWorker | undefined;
let sentData: Model['data'] = {};
let nextPause: Pause | undefined;
let lastId = 0;
/** The time spent on the current version, until it is shown. */
let elapsed: number | undefined;
/** The worker has already died at the work that is under way. */
let hasDied = false;

const hasErrand = (): boolean => [...unanswered].some(({ isErrand }) => isErrand);

const urgency = ({ message }: Subscription): number => PRIORITIES.indexOf(message.priority);

/** Whether anything in view has yet to be answered for this model. */
export const isBehind = (): boolean => [...unanswered].some((each) => urgency(each) <= PRIORITIES.indexOf('visible'));

function showWork(): void {
  const isWorking = unanswered.size > 0;
  if (isWorking !== useEngine.getState().isWorking) useEngine.setState({ isWorking });
}

function finishWork(): void {
  if (elapsed !== undefined) useEngine.setState({ ms: elapsed });
  elapsed = undefined;
  hasDied = false;
}

function receive(message: FromWorker): void {
  if (message.type === 'progress') return useEngine.setState({ progress: message.progress });
  const subscription = subscriptions.get(message.id);
  if (!subscription) return;
  if (message.version === useEngine.getState().version) {
    unanswered.delete(subscription);
    if (elapsed !== undefined && subscription.message.priority !== 'background') elapsed += message.ms;
    if (unanswered.size === 0) finishWork();
  }
  subscription.listener(message);
  showWork();
}

function refuse({ message: { id } }: Subscription): void {
  queueMicrotask(() => {
    const { pause, version } = useEngine.getState();
    if (pause) receive({ type: 'answer', id, version, ms: 0, answer: { status: 'failed', problem: problemOf(pause) } });
  });
}

function sendModel(): void {
  const model = currentModel();
  const { pause } = useEngine.getState();
  const version = useEngine.getState().version + 1;
  const data = Object.fromEntries(
    Object.entries(model.data).filter(([key, block]) => sentData[key]?.values !== block.values),
  );
  worker?.send({ type: 'model', version, model: { ...model, data }, dataKeys: Object.keys(model.data) });
  sentData = model.data;
  elapsed = pause ? undefined : 0;
  for (const subscription of subscriptions.values()) unanswered.add(subscription);
  if (pause) [...unanswered].filter(({ isErrand }) => !isErrand).forEach(refuse);
  useEngine.setState({ version, isWorking: unanswered.size > 0 });
}

function launch(): void {
  const patience = (): number => (hasErrand() || hasDied ? PATIENCE.long : PATIENCE.usual);
  worker = startWorker({ patience, onMessage: receive, onDeath: recover });
  sentData = {};
  sendModel();
}

function dispatch(subscription: Subscription): void {
  if (useEngine.getState().pause && !subscription.isErrand) return refuse(subscription);
  if (!worker) launch();
  worker?.send(subscription.message);
}

function restart(pause?: Pause): void {
  worker?.stop();
  worker = undefined;
  useEngine.setState({ pause, progress: undefined, ms: undefined });
  if (!pause) return subscriptions.forEach(dispatch);
  sendModel();
  [...unanswered].filter(({ isErrand }) => isErrand).forEach(refuse);
}

/** The node that the worker last said it was on, or else that of the query which it would have taken first. */
function nodeAtWork(): string | undefined {
  const asked = [...unanswered].toSorted((a, b) => urgency(a) - urgency(b));
  const candidates = asked.map(({ message }) => nodeAskedFor(message.args, currentModel()));
  return useEngine.getState().progress?.node ?? candidates.find(Boolean);
}

function recover(death: Death): void {
  const { pause } = useEngine.getState();
  const node = nodeAtWork();
  // A second death at the same work will not be the last.
  if (hasDied || pause) return restart(pause ?? { cause: death, node });
  hasDied = true;
  restart();
  notify(`${describeDeath(death, node)}, and was restarted. Your model is unchanged.`, { isError: true });
}

export const pauseEvaluation = (): void => restart({ cause: 'user', node: nodeAtWork() });
export const resumeEvaluation = (): void => restart();

/** Keeps the next model that is opened from being evaluated until the user says so. */
export function pauseNextModel(pause: Pause): void {
  nextPause = pause;
}

useDocument.subscribe(({ model, opened }, before) => {
  const isOpening = opened !== before.opened;
  if (!isOpening && sameResults(model, before.model)) return;
  const isStuck = !hasErrand() && (worker?.silentSeconds() ?? 0) >= PATIENCE.superseded;
  hasDied = false;
  if (isStuck || (isOpening && (nextPause || useEngine.getState().pause))) restart(nextPause);
  else sendModel();
  nextPause = undefined;
});

function register(
  query: QueryName,
  args: unknown,
  priority: Priority,
  rest: Omit<Subscription, 'message'>,
): () => void {
  const id = ++lastId;
  const subscription: Subscription = { message: { type: 'subscribe', id, query, args, priority }, ...rest };
  subscriptions.set(id, subscription);
  unanswered.add(subscription);
  dispatch(subscription);
  showWork();
  return () => {
    subscriptions.delete(id);
    unanswered.delete(subscription);
    worker?.send({ type: 'unsubscribe', id });
    showWork();
  };
}

/** Has a query answered for this model and each later one, until the function that it returns is called. */
export const subscribe = <Name extends QueryName>(
  query: Name,
  args: ArgsOf<Name>,
  priority: Priority,
  listener: (reply: Reply<ResultOf<Name>>) => void,
): (() => void) => register(query, args, priority, { listener });

/** Has a query answered once. Rejects with a `ModelError`. */
export function ask<Name extends QueryName>(query: Name, args: ArgsOf<Name>): Promise<ResultOf<Name>> {
  return new Promise((resolve, reject) => {
    const stop = register(query, args, 'visible', {
      isErrand: true,
      listener({ answer }) {
        stop();
        if (answer.status === 'failed') reject(new ModelError(answer.problem.message, answer.problem));
        if (answer.status === 'done') resolve(answer.result as ResultOf<Name>);
      },
    });
  });
}
