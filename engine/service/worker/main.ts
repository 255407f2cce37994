import { QUERIES } from '../queries/index.ts';
import type { ToWorker } from './protocol.ts';
import { Scheduler } from './scheduler.ts';

// A message to oneself comes round at once, where a timer would wait 4 ms.
const { port1, port2 } = new MessageChannel();

const scheduler = new Scheduler(QUERIES, {
  post: (message, transfer) => postMessage(message, { transfer }),
  defer(callback) {
    port1.onmessage = callback;
    port2.postMessage(null);
  },
});

addEventListener('message', ({ data }: MessageEvent<ToWorker>) => scheduler.receive(data));
