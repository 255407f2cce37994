import { existsSync, realpathSync, rmSync, statSync, type Stats } from 'node:fs';
import { access, constants, open, rename, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { ModelError } from '../../base/model/problem.ts';
import { asWritable, type Chunk } from '../../io/formats/results.ts';
import { asFileError } from '../../io/open/disk.ts';

const statOf = (path: string): Stats | undefined => (existsSync(path) ? statSync(path) : undefined);

export function refuseToOverwrite(target: string, sources: readonly (string | undefined)[]): void {
  const isTarget = (source?: string): boolean =>
    source !== undefined && existsSync(source) && realpathSync(source) === realpathSync(target);
  if (statOf(target)?.isFile() && sources.some(isTarget)) {
    throw new ModelError(`${target} is being read, and would be lost: write to another file`);
  }
}

function* eachWritable(chunks: Iterable<Chunk>): Generator<string | Uint8Array> {
  for (const chunk of chunks) yield asWritable(chunk);
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Writes a file whole or not at all: whatever stops it, an earlier file of that name is as it was. */
export async function writeWhole(path: string, chunks: Iterable<Chunk>): Promise<void> {
  const before = statOf(path);
  const target = before?.isFile() ? realpathSync(path) : path;
  const partial = join(dirname(target), `.${basename(target).slice(0, 60)}.${process.pid}.partial`);
  const discard = (): void => void (existsSync(partial) && rmSync(partial));
  const onSignal = (signal: NodeJS.Signals): void => {
    discard();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.once(signal, onSignal);
  try {
    // A device or a named pipe must not be replaced.
    if (before && !before.isFile()) return await writeFile(path, eachWritable(chunks));
    const file = await open(partial, 'w', before?.mode);
    await writeFile(file, eachWritable(chunks))
      .then(() => file.sync())
      .finally(() => file.close());
    await rename(partial, target);
  } catch (error) {
    discard();
    throw asFileError(error, `write ${path}`);
  } finally {
    for (const signal of SIGNALS) process.off(signal, onSignal);
  }
}

/** Replaces a user's own file, unless that is read-only. */
export async function rewrite(path: string, bytes: Uint8Array): Promise<void> {
  await access(path, constants.W_OK).catch((error: unknown) => Promise.reject(asFileError(error, `write ${path}`)));
  await writeWhole(path, [bytes]);
}
