import { parseModel } from '../../base/model/file.ts';
import { LIMITS } from '../../base/model/limits.ts';
import { asModelError, ModelError } from '../../base/model/problem.ts';
import { formatCount } from '../../base/util/wording.ts';
import type { OnProgress } from '../../compute/runtime/resource.ts';
import { baseName, isScriptName, readProgress, suffixOf } from '../formats/naming.ts';
import { textPieces } from '../formats/text.ts';
import type { Imported } from '../python/types.ts';
import type { Folder } from './script.ts';

/** The most that one read can give. A saved model holds its data as text, and so is larger than they are. */
export const LARGEST_MODEL = 2_000_000_000;

export function checkSize(name: string, bytes: number, limit: number = LIMITS.fileBytes): void {
  if (bytes > limit)
    throw new ModelError(
      `cannot read ${name}: it has ${formatCount(bytes)} bytes, and the limit is ${formatCount(limit)}`,
    );
}

/** Opens a saved model, or by its suffix a script, a notebook or an archive that holds one of those. */
export async function openDocument(
  name: string,
  contents: Uint8Array | string,
  folder: Folder,
  onProgress?: OnProgress,
): Promise<Imported> {
  const isText = typeof contents === 'string';
  try {
    if (suffixOf(name) === 'zip' && !isText) {
      const inner = (await import('./archive.ts')).documentInArchive(contents);
      return await openDocument(inner.name, inner.contents, inner.folder, onProgress);
    }
    if (!isScriptName(name)) {
      const model = parseModel(isText ? contents : textPieces(contents, readProgress(name, onProgress)));
      return { model, skipped: [], warnings: [] };
    }
    const { importScript } = await import('./script.ts');
    return await importScript(baseName(name), contents, folder, onProgress);
  } catch (error) {
    throw new ModelError(`cannot open ${name}: ${asModelError(error).message}`);
  }
}

/** A folder of which only some files were handed over. `paths` are theirs, from where the script's own `name` is. */
export function partOfFolder(
  name: string,
  paths: readonly string[],
  read: Folder,
  meant = (path: string): boolean => paths.includes(path) || paths.includes(`./${path}`),
): Folder {
  const home = name.slice(0, name.length - baseName(name).length);
  const holdsFiles = (path: string): boolean =>
    paths.some((each) => [path, home + path].some((start) => each.startsWith(`${start}/`)));
  return Object.assign(read, {
    kindOf: (path: string) => (meant(path) ? 'file' : holdsFiles(path) ? 'folder' : undefined),
  });
}
