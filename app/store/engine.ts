import { create } from 'zustand';
import { ModelError } from '../../engine/model/problem.ts';
import type { ArgsOf, QueryName, ResultOf } from '../../engine/queries/index.ts';
import type { NodeProgress } from '../../engine/runtime/runtime.ts';
import type { FromWorker, Priority, ToWorker } from '../../engine/worker/protocol.ts';
import { currentModel, useDocument } from './document.ts';
import { sameResults } from './same-results.ts';

export type Reply = Extract<FromWorker, { type: 'answer' }>;

interface EngineState {
  /** Counts the changes that can alter results. */
  version: number;
  /** Set while work has been going on for over half a second. */
  progress?: NodeProgress;
  /** The worker's time so far on the latest model that needed any. */
  ms?: number;
}

export const useEngine = create<EngineState>(() => ({ version: 0 }));

const listeners = new Map<number, (reply: Reply) => void>();
const worker = new Worker(new URL('../../engine/worker/main.ts', import.meta.url), { type: 'module' });
let dataKeys: string[] = [];
let lastId = 0;
let timedVersion = 0;

const send = (message: ToWorker): void => worker.postMessage(message);

function sendModel(): void {
  const model = currentModel();
  const data = Object.fromEntries(Object.entries(model.data).filter(([key]) => !dataKeys.includes(key)));
  const version = useEngine.getState().version + 1;
  dataKeys = Object.keys(model.data);
  send({ type: 'model', version, model: { ...model, data }, dataKeys });
  useEngine.setState({ version });
}

worker.addEventListener('message', ({ data }: MessageEvent<FromWorker>) => {
  if (data.type === 'progress') return useEngine.setState({ progress: data.progress });
  listeners.get(data.id)?.(data);
  const before = timedVersion === data.version ? (useEngine.getState().ms ?? 0) : 0;
  timedVersion = data.version;
  useEngine.setState({ ms: before + data.ms });
});

useDocument.subscribe(({ model }, before) => {
  if (!sameResults(model, before.model)) sendModel();
});
sendModel();

/** Has a query answered for this model and each later one, until the function that it returns is called. */
export function subscribe<Name extends QueryName>(
  query: Name,
  args: ArgsOf<Name>,
  priority: Priority,
  listener: (reply: Reply) => void,
): () => void {
  const id = ++lastId;
  listeners.set(id, listener);
  send({ type: 'subscribe', id, query, args, priority });
  return () => {
    listeners.delete(id);
    send({ type: 'unsubscribe', id });
  };
}

/** Has a query answered once. Rejects with a `ModelError`. */
export function ask<Name extends QueryName>(query: Name, args: ArgsOf<Name>): Promise<ResultOf<Name>> {
  return new Promise((resolve, reject) => {
    const stop = subscribe(query, args, 'visible', ({ answer }) => {
      stop();
      if (answer.status === 'failed') reject(new ModelError(answer.problem.message, answer.problem));
      if (answer.status === 'done') resolve(answer.result as ResultOf<Name>);
    });
  });
}
