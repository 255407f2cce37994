import { readFileSync, realpathSync, rmSync, statSync } from 'node:fs';
import { open, rename, writeFile } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { checkSize, LARGEST_MODEL, openDocument } from '../formats/open.ts';
import { bytesOf, type Chunk } from '../formats/results.ts';
import { ModelError } from '../model/problem.ts';
import type { Imported } from '../python/read/types.ts';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'its disk is read-only',
  ENOSPC: 'the disk is full',
};

/** A failure of the system in plain words. Any other error passes through. */
function explained(error: unknown, doing: string): unknown {
  const { code, message } = error as NodeJS.ErrnoException;
  return code ? new ModelError(`cannot ${doing}: ${CAUSES[code] ?? message}`) : error;
}

const statOf = (path: string): ReturnType<typeof statSync> => {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
};

export const exists = (path: string): boolean => statOf(path) !== undefined;

/** A file's contents; `-` is standard input. */
export function readBytes(path: string, limit?: number): Uint8Array {
  try {
    if (path === '-') return bytesOf(readFileSync(0));
    checkSize(path, statSync(path).size, limit);
    return bytesOf(readFileSync(path));
  } catch (error) {
    throw explained(error, `read ${path}`);
  }
}

export const openFile = (path: string): Promise<Imported> =>
  openDocument(path, readBytes(path, LARGEST_MODEL), (wanted) => {
    const beside = resolve(dirname(path), wanted);
    return statOf(beside)?.isFile() ? readBytes(beside) : undefined;
  });

export function refuseToOverwrite(target: string, sources: readonly (string | undefined)[]): void {
  const isTarget = (source?: string): boolean =>
    source !== undefined && exists(source) && realpathSync(source) === realpathSync(target);
  if (statOf(target)?.isFile() && sources.some(isTarget)) {
    throw new ModelError(`${target} is being read, and would be lost: write to another file`);
  }
}

function* asWritable(chunks: Iterable<Chunk>): Generator<string | Uint8Array> {
  for (const chunk of chunks) yield typeof chunk === 'string' ? chunk : bytesOf(chunk);
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Writes a file whole or not at all: whatever stops it, an earlier file of that name is as it was. */
export async function writeWhole(path: string, chunks: Iterable<Chunk>): Promise<void> {
  const before = statOf(path);
  const target = before?.isFile() ? realpathSync(path) : path;
  const partial = join(dirname(target), `.${basename(target).slice(0, 60)}.${process.pid}.partial`);
  const discard = (): void => void (exists(partial) && rmSync(partial));
  const onSignal = (signal: NodeJS.Signals): void => {
    discard();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.once(signal, onSignal);
  try {
    // A device or a named pipe must not be replaced.
    if (before && !before.isFile()) return await writeFile(path, asWritable(chunks));
    const file = await open(partial, 'w', before && Number(before.mode));
    await writeFile(file, asWritable(chunks))
      .then(() => file.sync())
      .finally(() => file.close());
    await rename(partial, target);
  } catch (error) {
    discard();
    throw explained(error, `write ${path}`);
  } finally {
    for (const signal of SIGNALS) process.off(signal, onSignal);
  }
}
