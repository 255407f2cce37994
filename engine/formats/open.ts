import { parseModel } from '../model/file.ts';
import { asModelError, ModelError } from '../model/problem.ts';
import type { Imported } from '../python/read/types.ts';
import { baseName, suffixOf } from './naming.ts';
import type { Folder } from './script.ts';
import { decodeText, textPieces } from './text.ts';

export const isScriptName = (name: string): boolean => ['py', 'ipynb'].includes(suffixOf(name));

/** Opens a saved model, or by its suffix a script or a notebook. */
export async function openDocument(name: string, contents: Uint8Array | string, folder: Folder): Promise<Imported> {
  const isText = typeof contents === 'string';
  try {
    if (!isScriptName(name)) {
      return { model: parseModel(isText ? contents : textPieces(contents)), skipped: [], warnings: [] };
    }
    const { importScript } = await import('./script.ts');
    return await importScript(baseName(name), isText ? contents : decodeText(contents), folder);
  } catch (error) {
    throw new ModelError(`${name}: ${asModelError(error).message}`);
  }
}
