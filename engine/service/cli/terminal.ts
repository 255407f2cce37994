import { once } from 'node:events';
import type { Writable } from 'node:stream';
import type { OnProgress, Task } from '../../compute/runtime/resource.ts';
import type { NodeProgress } from '../../compute/runtime/runtime.ts';
import type { Session } from '../../graph/lowering/session.ts';
import { asWritable, type Chunk } from '../../io/formats/results.ts';

/** Results go to `out`; messages and progress go to `err`. */
export type Terminal = Record<'out' | 'err', Writable & { isTTY?: boolean }>;

export const STATUS = { fine: 0, modelError: 1, wrongCall: 2 } as const;

export async function print({ out }: Terminal, chunks: Iterable<Chunk>): Promise<void> {
  for (const chunk of chunks) {
    if (!out.write(asWritable(chunk))) await once(out, 'drain');
  }
}

/** Messages quote users' files, whose control characters must not reach a terminal. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\n]/gu, ' ');

export const say = ({ err }: Terminal, message: string): void => void err.write(`${printable(message)}\n`);

const PROGRESS_AFTER_MS = 500;

/** Shows the progress of work that is slow: on one line of a terminal, or now and then in a log. */
export function progressLine({ err }: Terminal, label: string): { show(progress: NodeProgress): void; clear(): void } {
  const clear = '\r\x1b[K';
  let due = performance.now() + PROGRESS_AFTER_MS;
  let isShown = false;
  return {
    show({ node = label, doing = node, fraction }) {
      if (performance.now() < due) return;
      const text = `${printable(doing)}: ${Math.floor(100 * fraction)}%`;
      err.write(err.isTTY ? clear + text : `${text}\n`);
      due = performance.now() + (err.isTTY ? 100 : 2000);
      isShown = true;
    },
    clear: () => void (isShown && err.isTTY && err.write(clear)),
  };
}

export function runWithProgress<T>(
  terminal: Terminal,
  { runtime }: Pick<Session, 'runtime'>,
  label: string,
  task: Task<T>,
): T {
  const { show, clear } = progressLine(terminal, label);
  try {
    return runtime.run(task, show);
  } finally {
    clear();
  }
}

export async function readWithProgress<T>(
  terminal: Terminal,
  read: (onProgress: OnProgress) => T | Promise<T>,
): Promise<T> {
  const { show, clear } = progressLine(terminal, '');
  try {
    return await read(show);
  } finally {
    clear();
  }
}
