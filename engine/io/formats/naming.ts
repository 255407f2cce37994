import { asModelError, ModelError } from '../../base/model/problem.ts';
import type { ModelNode } from '../../base/model/types.ts';
import type { OnProgress } from '../../compute/runtime/resource.ts';

export const baseName = (path: string): string => path.replace(/^.*[/\\]/s, '');

/** In lower case, without its dot. */
export const suffixOf = (path: string): string => /\.([^./\\]+)$/.exec(path)?.[1].toLowerCase() ?? '';

export const stemOf = (path: string): string => baseName(path).replace(/(?<=.)\.[^.]*$/, '');

export const isScriptName = (name: string): boolean => ['py', 'ipynb'].includes(suffixOf(name));

/** Does some reading, and names the file in whatever goes wrong. */
export function inFile<T>(name: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw new ModelError(`cannot read ${name}: ${asModelError(error).message}`, {
      code: 'unreadable-file',
      file: name,
    });
  }
}

/** Is told what fraction of a file has been read. */
export type OnRead = (fraction: number) => void;

export const readProgress =
  (path: string, onProgress?: OnProgress): OnRead =>
  (fraction) =>
    onProgress?.({ fraction, doing: `Reading ${baseName(path)}` });

/** Whether a placeholder's note names a file, in whichever folder. The note is all that a saved model has of it. */
export function awaitsFile({ settings }: ModelNode, name: string): boolean {
  const pattern = name.replace(/[^\p{L}\p{N}]/gu, (char) => `\\u{${char.codePointAt(0)?.toString(16)}}`);
  return new RegExp(`(?<![\\w.-])${pattern}(?![\\w-]|\\.\\w)`, 'u').test(String(settings.reason ?? ''));
}
