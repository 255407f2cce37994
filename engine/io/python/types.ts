import type { ProblemCode } from '../../base/model/problem.ts';
import type { DataBlock, Model } from '../../base/model/types.ts';

/** A statement that an import passed over. */
export interface Skipped {
  /** Counting from 1: within its cell, for a notebook. */
  line: number;
  cell?: number;
  code: ProblemCode;
  reason: string;
  /** The path of the file, or the name of the module, that it lacked. */
  file?: string;
}

/** The numbers of an Underworld file. A mesh variable's may say which regular mesh they are on. */
export interface SavedField extends DataBlock {
  units?: string;
  mesh?: () => { element?: string; resolution: number[]; min?: number[]; max?: number[] } | undefined;
}

/** The files that a script loads, found beside it or dropped with it. Each gives nothing for a file that is missing. */
export interface ScriptFiles {
  /** The numbers in an Underworld HDF5 file: a mesh's vertices, a swarm's coordinates, or a variable's values. */
  hdf5(path: string): SavedField | undefined;
  /** Whether a file or a folder is known to lie at just this path. */
  kindOf?(path: string): 'file' | 'folder' | undefined;
  /** The names in a folder. With this, what is not found is not there; without, it may only not have been handed over. */
  list?(path: string): string[] | undefined;
  /** The contents of any file. */
  bytes(path: string): Uint8Array | undefined;
  /** The text of a file, such as a Python module beside the script. */
  text(path: string): string | undefined;
}

/** The contents of a file beside a script, by the path that the script gives; nothing if it is missing. */
export interface Folder extends Pick<ScriptFiles, 'kindOf' | 'list'> {
  (path: string): Uint8Array | undefined;
}

export interface ScriptSource {
  /** The file's name, which titles the model and tells a notebook (`.ipynb`) from a script. */
  name: string;
  text: string;
  files?: ScriptFiles;
}

export interface Imported {
  model: Model;
  skipped: Skipped[];
  /** Statements that were read, but that do not do in Underworld what they seem to. */
  warnings: Skipped[];
}

/** What the command line's server says of each reading of its script. With an `error`, the file could not be read. */
export interface ScriptEvent extends Omit<Imported, 'model'> {
  revision: number;
  error?: string;
}

export const lineOf = ({ line, cell }: Pick<Skipped, 'line' | 'cell'>): string =>
  `${cell === undefined ? '' : `cell ${cell}, `}line ${line}`;
