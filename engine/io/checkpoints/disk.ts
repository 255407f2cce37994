// A folder of checkpoints on this machine's disk, which only Node can read.
import { ModelError } from '../../base/model/problem.ts';
import { loadHdf5 } from '../formats/hdf5/library.ts';
import { asFileError, node } from '../open/disk.ts';
import { isHidden } from '../open/drop/project.ts';
import { CheckpointFolder, type FolderSource } from './folder.ts';
import { isCheckpointName, type ListedFile } from './series.ts';

const DEEPEST = 3;

/** The checkpoints in a folder, and in those within it. With `staysInside`, links that lead out of it are passed over. */
export function filesUnder(folder: string, { staysInside = false } = {}): ListedFile[] {
  const { readdirSync, realpathSync, statSync } = node().getBuiltinModule('node:fs');
  const { join, sep } = node().getBuiltinModule('node:path');
  function list(root: string, inner: string, depth: number): ListedFile[] {
    return readdirSync(join(root, inner), { withFileTypes: true }).flatMap((entry) => {
      const path = inner + entry.name;
      try {
        if (isHidden(entry.name)) return [];
        if (entry.isDirectory()) return depth < DEEPEST ? list(root, `${path}/`, depth + 1) : [];
        if (!isCheckpointName(path)) return [];
        if (staysInside && entry.isSymbolicLink() && !realpathSync(join(root, path)).startsWith(root + sep)) return [];
        const stats = statSync(join(root, path));
        return stats.isFile() ? { path, size: stats.size, modified: stats.mtimeMs } : [];
      } catch {
        // A job may remove a file at any moment.
        return [];
      }
    });
  }
  try {
    return list(realpathSync(folder), '', 0);
  } catch (error) {
    throw asFileError(error, `read the folder ${folder}`);
  }
}

function folderOnDisk(folder: string, files: ListedFile[]): FolderSource {
  const { closeSync, openSync, readSync } = node().getBuiltinModule('node:fs');
  const { basename, join, resolve } = node().getBuiltinModule('node:path');
  function read({ path }: ListedFile, start: number, end: number): Uint8Array {
    let descriptor: number | undefined;
    try {
      descriptor = openSync(join(folder, path), 'r');
      const bytes = new Uint8Array(end - start);
      return bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, start));
    } catch (error) {
      throw asFileError(error, 'open it');
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
  }
  return { name: basename(resolve(folder)), files, read };
}

export async function openFolder(path: string, options?: { staysInside: boolean }): Promise<CheckpointFolder> {
  const folder = new CheckpointFolder(folderOnDisk(path, filesUnder(path, options)), await loadHdf5());
  if (folder.listing.steps.length > 0) return folder;
  throw new ModelError(`${path} has no checkpoints with a step in their names, such as velocity.00010.h5`);
}
