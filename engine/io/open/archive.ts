import { unzipSync } from 'fflate';
import { LIMITS } from '../../base/model/limits.ts';
import { ModelError } from '../../base/model/problem.ts';
import { formatCount } from '../../base/util/wording.ts';
import { isScriptName, suffixOf } from '../formats/naming.ts';
import { decodeText } from '../formats/text.ts';
import { isHidden, mainScripts, MOST_FILES, pathMeant } from './drop/project.ts';
import type { Folder } from './script.ts';

/** The files of a `.zip`, by their paths. */
export function filesInArchive(bytes: Uint8Array): Map<string, Uint8Array> {
  let [count, size] = [0, 0];
  // No file is given more room than it declares, so the limit holds whatever the archive really has.
  function filter({ name, originalSize }: { name: string; originalSize: number }): boolean {
    if (/[/\\]$/.test(name) || name.split(/[/\\]/).some((step) => step !== '.' && isHidden(step))) return false;
    size += originalSize;
    if (++count > MOST_FILES) throw new ModelError(`it holds over ${formatCount(MOST_FILES)} files`);
    if (size > LIMITS.fileBytes) throw new ModelError(`it unpacks to over ${formatCount(LIMITS.fileBytes)} bytes`);
    return true;
  }
  try {
    const entries = Object.entries(unzipSync(bytes, { filter }));
    if (entries.length === 0) throw new ModelError('the archive is empty');
    return new Map(entries.map(([path, contents]) => [path.replaceAll('\\', '/').replace(/^\.\//, ''), contents]));
  } catch (error) {
    throw error instanceof ModelError
      ? error
      : new ModelError('it is not a zip archive, or it is damaged or encrypted');
  }
}

/** The one script, notebook or model in a `.zip`, and the files that it can load. */
export function documentInArchive(bytes: Uint8Array): { name: string; contents: Uint8Array; folder: Folder } {
  const files = filesInArchive(bytes);
  const paths = [...files.keys()];
  const scripts = [...files].filter(([path]) => isScriptName(path));
  const [name, ...others] =
    scripts.length > 0
      ? mainScripts(scripts.map(([path, contents]) => ({ path, text: decodeText(contents) })))
      : paths.filter((path) => suffixOf(path) === 'json');
  if (name === undefined) throw new ModelError('it holds no script, notebook or model');
  if (others.length > 0) throw new ModelError(`it holds both ${name} and ${others[0]}: unpack it, and name one`);
  const folder: Folder = (wanted) => files.get(pathMeant(paths, name, wanted) ?? '');
  return { name, contents: files.get(name) as Uint8Array, folder };
}
