import { ModelError, type Problem } from '../../base/model/problem.ts';

/** How long a worker goes on before it looks for messages. */
export const TURN_MS = 8;

export interface WorkerPort<Message> {
  post(message: Message, transfers?: ArrayBuffer[]): void;
  /** Calls back once waiting messages have been received. */
  defer(callback: () => void): void;
}

/** Makes this thread the worker that `start` gives. */
export function serve<In, Out>(start: (port: WorkerPort<Out>) => { receive(message: In): void }): void {
  // A message to oneself comes round at once, where a timer would wait 4 ms.
  const { port1, port2 } = new MessageChannel();
  const worker = start({
    post: (message, transfer) => postMessage(message, { transfer }),
    defer(callback) {
      port1.onmessage = callback;
      port2.postMessage(null);
    },
  });
  addEventListener('message', ({ data }: MessageEvent<In>) => worker.receive(data));
}

export function problemFrom(error: unknown): Problem {
  if (error instanceof ModelError) return error.toProblem('');
  console.error(error);
  return {
    code: 'internal',
    node: '',
    severity: 'error',
    message: `Lithograph went wrong, through no fault of the model: ${String(error)}`,
  };
}
