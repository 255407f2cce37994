export type Death = 'died' | 'hung';

export type Spawn = (name: string) => Worker;

export interface SupervisedWorker<In> {
  send(message: In, transfer?: ArrayBuffer[]): void;
  /** For how long it has been stuck in one step. */
  silentSeconds(): number;
  destroy(): void;
}

interface Supervision<Out> {
  /** Seconds of silence after which the worker counts as hung. */
  timeout(): number;
  onMessage(message: Out): void;
  onDeath(death: Death): void;
}

/** Starts a worker. Browsers tell nobody when a worker is killed or hangs, so this watches for both. */
export function supervise<In, Out>(
  spawn: Spawn,
  { timeout, onMessage, onDeath }: Supervision<Out>,
): SupervisedWorker<In> {
  const name = `lithograph.worker.${Math.random()}`;
  const worker = spawn(name);
  let isStopped = false;
  /** Counted in ticks and not by the clock, which runs on while the machine sleeps. Absent while its code loads. */
  let silence: number | undefined;

  const ticker = setInterval(() => silence !== undefined && ++silence > timeout() && end('hung'), 1000);

  function destroy(): void {
    isStopped = true;
    clearInterval(ticker);
    worker.terminate();
  }

  function end(death: Death): void {
    if (isStopped) return;
    destroy();
    onDeath(death);
  }

  worker.addEventListener('error', (event) => {
    event.preventDefault();
    end('died');
  });
  worker.addEventListener('message', ({ data }: MessageEvent<Out | 'beat' | 'locked'>) => {
    silence = 0;
    if (data === 'locked') void navigator.locks.request(name, () => end('died'));
    else if (data !== 'beat' && !isStopped) onMessage(data);
  });

  return {
    send: (message, transfer) => worker.postMessage(message, { transfer }),
    silentSeconds: () => silence ?? 0,
    destroy,
  };
}
