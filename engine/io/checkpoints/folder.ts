import { asModelError, ModelError, tryOrUndefined } from '../../base/model/problem.ts';
import { hash } from '../../base/util/hash.ts';
import type { Hdf5Library } from '../formats/hdf5/library.ts';
import { describeHdf5, readHdf5, type CheckpointFile, type Hdf5Header } from '../formats/hdf5/read.ts';
import { inFile } from '../formats/naming.ts';
import { decodeText } from '../formats/text.ts';
import { listingOf, type ListedFile, type Listing } from './series.ts';
import { readXdmf } from './xdmf.ts';

/** A folder as it was when it was last listed. */
export interface FolderSource {
  name: string;
  files: readonly ListedFile[];
  /** It throws a `ModelError` if it cannot. */
  read(file: ListedFile, start: number, end: number): Uint8Array;
}

/** A model time, as a file has it. */
export interface SavedTime {
  value: number;
  unit: string;
}

const LARGEST_INDEX = 2 ** 20;

export const versionOf = ({ path, size, modified }: ListedFile): string => hash(path, size, modified);

function timeIn(text: string | undefined): SavedTime | undefined {
  const [, number, unit] = /^\[?\s*([-+.\d]+(?:e[-+]?\d+)?)\s*\]?\s*(.*)$/i.exec(text?.trim() ?? '') ?? [];
  return Number.isFinite(Number(number)) ? { value: Number(number), unit } : undefined;
}

/** A run's output. It reads a file only when it is asked about it, and keeps none of its numbers. */
export class CheckpointFolder {
  readonly name: string;
  readonly listing: Listing;
  readonly #source: FolderSource;
  readonly #library: Hdf5Library;
  readonly #headers = new Map<ListedFile, Hdf5Header | ModelError>();
  readonly #versions = new Map<number, string>();

  /** It throws if the folder is not that of one run. */
  constructor(source: FolderSource, library: Hdf5Library) {
    this.name = source.name;
    this.#source = source;
    this.#library = library;
    this.listing = inFile(source.name, () => listingOf(source.files));
  }

  #bytesOf(file: ListedFile): Parameters<typeof describeHdf5>[1] {
    return { size: file.size, read: (start, end) => this.#source.read(file, start, end) };
  }

  /** It changes when any of a step's own files does. */
  versionAt(step: number): string {
    if (!this.#versions.has(step)) {
      const { series, indexes } = this.listing;
      const own = [...series.values()].flatMap(({ steps }) => steps.get(step) ?? []);
      this.#versions.set(step, hash([...own, ...(indexes.get(step) ?? [])].map(versionOf)));
    }
    return this.#versions.get(step) as string;
  }

  header(file: ListedFile): Hdf5Header {
    let header = this.#headers.get(file);
    try {
      header ??= inFile(file.path, () => describeHdf5(this.#library, this.#bytesOf(file), file.path));
    } catch (error) {
      header = asModelError(error);
    }
    this.#headers.set(file, header);
    if (header instanceof ModelError) throw new ModelError(header.message, { ...header.details });
    return header;
  }

  /** The header of a file that is there and sound. */
  soundHeader(file: ListedFile | undefined): Hdf5Header | undefined {
    return file && tryOrUndefined(() => this.header(file));
  }

  read(file: ListedFile): CheckpointFile {
    return inFile(file.path, () => readHdf5(this.#library, this.#bytesOf(file), file.path));
  }

  *indexesAt(step: number): Generator<ReturnType<typeof readXdmf>> {
    for (const file of this.listing.indexes.get(step) ?? []) {
      const text = tryOrUndefined(() => decodeText(this.#source.read(file, 0, Math.min(file.size, LARGEST_INDEX))));
      if (text) yield readXdmf(text);
    }
  }

  *#statedTimes(step: number): Generator<string | undefined> {
    for (const { time } of this.indexesAt(step)) yield time;
    for (const { steps } of this.listing.series.values()) yield this.soundHeader(steps.get(step))?.time;
  }

  /** From XDMF, or else from the files' attributes. Underworld writes 0 where a script gives none. */
  timeAt(step: number): SavedTime | undefined {
    let zero: SavedTime | undefined;
    for (const text of this.#statedTimes(step)) {
      const time = timeIn(text);
      if (time?.value) return time;
      zero ??= time;
    }
    return step === 0 ? (zero ?? { value: 0, unit: '' }) : undefined;
  }
}
