import { ModelError } from '../../base/model/problem.ts';
import type { OnProgress } from '../../compute/runtime/resource.ts';
import { bytesOf } from '../formats/results.ts';
import type { Imported } from '../python/types.ts';
import { checkSize, LARGEST_MODEL, openDocument } from './open.ts';
import type { Folder } from './script.ts';

/** Node's modules are asked for and not imported, so that a bundler for the browser has nothing to resolve. */
export function node(): NodeJS.Process {
  if (typeof globalThis.process?.getBuiltinModule === 'function') return process;
  throw new ModelError('only Node can read a path: give the name and the contents of the file');
}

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
export function asFileError(error: unknown, doing: string): unknown {
  const { code, message } = error as NodeJS.ErrnoException;
  return code ? new ModelError(`cannot ${doing}: ${CAUSES[code] ?? message}`) : error;
}

/** A file's contents; `-` is standard input. */
export function readBytes(path: string, limit?: number): Uint8Array {
  const { readFileSync, statSync } = node().getBuiltinModule('node:fs');
  try {
    if (path === '-') return bytesOf(readFileSync(0));
    checkSize(path, statSync(path).size, limit);
    return bytesOf(readFileSync(path));
  } catch (error) {
    throw asFileError(error, `read ${path}`);
  }
}

/** The folder that a script lies in. */
export function folderOnDisk(path: string): Folder {
  const { existsSync, readdirSync, statSync } = node().getBuiltinModule('node:fs');
  const paths = node().getBuiltinModule('node:path');
  const beside = (wanted: string): string => paths.resolve(paths.dirname(path), wanted);
  function kindOf(wanted: string): 'file' | 'folder' | undefined {
    const found = existsSync(beside(wanted)) ? statSync(beside(wanted)) : undefined;
    return found?.isFile() ? 'file' : found?.isDirectory() ? 'folder' : undefined;
  }
  function list(wanted: string): string[] | undefined {
    try {
      return kindOf(wanted) === 'folder' ? readdirSync(beside(wanted)) : undefined;
    } catch (error) {
      throw asFileError(error, `list ${wanted}`);
    }
  }
  const folder = (wanted: string): Uint8Array | undefined =>
    kindOf(wanted) === 'file' ? readBytes(beside(wanted)) : undefined;
  return Object.assign(folder, { kindOf, list });
}

/** Opens a saved model, or a script with the files beside it. */
export async function openPath(file: string | URL, onProgress?: OnProgress): Promise<Imported> {
  if (file instanceof URL && file.protocol !== 'file:')
    throw new ModelError(`${file} is not a file: fetch it, and give its name and its contents`);
  const path = file instanceof URL ? node().getBuiltinModule('node:url').fileURLToPath(file) : file;
  return openDocument(path, readBytes(path, LARGEST_MODEL), folderOnDisk(path), onProgress);
}
