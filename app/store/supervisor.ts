import type { FromWorker, ToWorker } from '../../engine/web/queries.ts';
// oxlint-disable-next-line import/default -- Vite makes this export.
import workerUrl from './worker.ts?worker&url';

export type Death = 'died' | 'hung';

export interface SupervisedWorker {
  send(message: ToWorker): void;
  /** For how long it has been stuck in one step. */
  silentSeconds(): number;
  stop(): void;
}

interface Supervision {
  /** Seconds of silence after which the worker counts as hung. */
  patience(): number;
  onMessage(message: FromWorker): void;
  onDeath(death: Death): void;
}

/** Starts the engine's worker. Browsers tell nobody when a worker is killed or hangs, so this watches for both. */
export function startWorker({ patience, onMessage, onDeath }: Supervision): SupervisedWorker {
  const name = `lithograph.worker.${Math.random()}`;
  const worker = new Worker(workerUrl, { type: 'module', name });
  let isStopped = false;
  /** Counted in ticks and not by the clock, which runs on while the machine sleeps. Absent while its code loads. */
  let silence: number | undefined;

  const ticker = setInterval(() => silence !== undefined && ++silence > patience() && end('hung'), 1000);

  function stop(): void {
    isStopped = true;
    clearInterval(ticker);
    worker.terminate();
  }

  function end(death: Death): void {
    if (isStopped) return;
    stop();
    onDeath(death);
  }

  worker.addEventListener('error', (event) => {
    event.preventDefault();
    end('died');
  });
  worker.addEventListener('message', ({ data }: MessageEvent<FromWorker | 'beat' | 'locked'>) => {
    silence = 0;
    if (data === 'locked') void navigator.locks.request(name, () => end('died'));
    else if (data !== 'beat' && !isStopped) onMessage(data);
  });

  return { send: (message) => worker.postMessage(message), silentSeconds: () => silence ?? 0, stop };
}
