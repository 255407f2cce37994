import type { DataBlock } from '../../../base/model/types.ts';
import type { ScriptFiles } from '../types.ts';
import type { NdArray } from './values.ts';

export const NO_FILES: ScriptFiles = {
  hdf5: () => undefined,
  bytes: () => undefined,
  table: () => undefined,
  text: () => undefined,
};

export interface FileSystem {
  /** The files that came with the script. */
  readonly given: ScriptFiles;
  /** What the script has saved, by its path, for it to load again. */
  readonly saved: Map<string, (skip?: number) => DataBlock>;
  /** Likewise for NumPy's own files: an array, or some by their names. */
  readonly savedArrays: Map<string, NdArray | Map<string, NdArray>>;
}
