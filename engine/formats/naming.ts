import { asModelError, ModelError } from '../model/problem.ts';

export const baseName = (path: string): string => path.replace(/^.*[/\\]/s, '');

/** In lower case, without its dot. */
export const suffixOf = (path: string): string => /\.([^./\\]+)$/.exec(path)?.[1].toLowerCase() ?? '';

export const stemOf = (path: string): string => baseName(path).replace(/(?<=.)\.[^.]*$/, '');

/** Does some reading, and puts the file's name before whatever goes wrong. */
export function inFile<T>(name: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw new ModelError(`${name}: ${asModelError(error).message}`);
  }
}
