import { ModelError } from '../../../base/model/problem.ts';
import { baseName } from '../../formats/naming.ts';
import type { SavedField, ScriptFiles } from '../types.ts';
import { Diagnostics } from './diagnostics.ts';
import { UndoLog } from './undo-log.ts';
import { NdArray, PyError, Unknown } from './values.ts';

export const NO_FILES: ScriptFiles = { hdf5: () => undefined, bytes: () => undefined, text: () => undefined };

/** A path with no `.` and no needless `..` or `/`. */
export function normalPath(path: string): string {
  const steps: string[] = [];
  for (const step of path.split('/')) {
    if (step === '..' && steps.length > 0 && steps.at(-1) !== '..') steps.pop();
    else if (step && step !== '.') steps.push(step);
  }
  return (path.startsWith('/') ? '/' : '') + steps.join('/') || '.';
}

/** What a script has saved, for it to load again: a checkpoint, text, or NumPy's arrays, alone or by their names. */
export interface Saved {
  field?: () => SavedField;
  text?: () => string;
  arrays?: NdArray | Map<string, NdArray>;
}

type Owner = { undoLog: UndoLog; diagnostics: Diagnostics };
export type PathKind = 'file' | 'folder' | 'nothing';

/** The files that came with a script, and what it has done to them. */
export class FileSystem {
  readonly given: ScriptFiles;
  readonly #saved = new Map<string, Saved>();
  /** What is now at each path that it has written, made or removed. */
  readonly #changed = new Map<string, PathKind | Unknown>();
  readonly #here = new Map<string, string | Unknown>([['', '.']]);
  readonly #owner: Owner;

  constructor(given: ScriptFiles, owner: Owner) {
    this.given = given;
    this.#owner = owner;
  }

  /** From the script's own folder. */
  #resolved(path: string): string {
    const here = this.#here.get('') as string | Unknown;
    return normalPath(path.startsWith('/') ? path : `${here instanceof Unknown ? here.refuse() : here}/${path}`);
  }

  changeFolder(path: string | Unknown): void {
    this.#owner.undoLog.set(this.#here, '', path instanceof Unknown ? path : this.#resolved(path));
  }

  /** Without `contents`, a file that is written cannot be read back. */
  change(path: string, kind: PathKind, contents: Saved = {}): void {
    const full = this.#resolved(path);
    this.#owner.undoLog.set(this.#changed, full, kind);
    this.#saved.set(full, contents);
  }

  /** Nothing, if that is not known. */
  kindOf(path: string): PathKind | undefined {
    const full = this.#resolved(path);
    const own = this.#changed.get(full);
    if (own) return own instanceof Unknown ? undefined : own;
    return full === '.' ? 'folder' : (this.given.kindOf?.(full) ?? (this.given.list && 'nothing'));
  }

  /** Likewise for the names in a folder. */
  list(path: string): string[] | undefined {
    const full = this.#resolved(path);
    const own = [...this.#changed].filter(([each]) => normalPath(`${each}/..`) === full);
    if (!this.given.list || own.some(([, kind]) => kind instanceof Unknown)) return undefined;
    const names = new Set([...(this.given.list(full) ?? []), ...own.map(([each]) => baseName(each))]);
    return [...names].filter((name) => this.#changed.get(normalPath(`${full}/${name}`)) !== 'nothing').toSorted();
  }

  /** What `own` makes of a file that the script has saved, or else `given` of one that came with it. */
  read<T>(
    path: string,
    own: (saved: Saved) => T | undefined,
    given: (files: ScriptFiles, path: string) => T | undefined,
  ): T {
    const full = this.#resolved(path);
    const kind = this.#changed.get(full);
    if (kind instanceof Unknown) kind.refuse();
    const found = kind === 'file' ? own(this.#saved.get(full) ?? {}) : kind ? undefined : given(this.given, full);
    if (found === undefined && kind === 'file')
      throw new ModelError(`the script writes ${path} itself, in a way that is not read`);
    if (found === undefined)
      throw new PyError('FileNotFoundError', `the file ${path} is missing`, { code: 'missing-file', file: path });
    if (!kind && this.given.kindOf && !this.given.kindOf(full))
      this.#owner.diagnostics.warn(
        `there is no ${path}, so the ${baseName(path)} beside the script is read in its place`,
      );
    return found;
  }

  text(path: string): string {
    return this.read(
      path,
      ({ text }) => text?.(),
      (files, full) => files.text(full),
    );
  }

  field(path: string): SavedField {
    return this.read(
      path,
      ({ field }) => field?.(),
      (files, full) => files.hdf5(full),
    );
  }
}
