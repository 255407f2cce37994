// Which files of a folder belong to which step, from their names alone.
import { ModelError } from '../../base/model/problem.ts';
import { append } from '../../base/util/lists.ts';
import { baseName } from '../formats/naming.ts';

export interface ListedFile {
  /** From the folder, with forward slashes. */
  path: string;
  size: number;
  /** With the size, it tells one version of the file from another. */
  modified: number;
}

/** A folder as the page hands it to a worker: files that are named by their paths in it, or where it is served. */
export type FolderHandle = { name: string } & ({ files: File[] } | { address: string });

/** The files of one mesh, swarm or variable. */
export interface Series {
  name: string;
  steps: Map<number, ListedFile>;
  /** One that has no step in its name, as a mesh's often has not. */
  unnumbered?: ListedFile;
}

export interface Listing {
  /** In order. They need not follow one another. */
  steps: number[];
  series: Map<string, Series>;
  /** Each step's XDMF files. */
  indexes: Map<number, ListedFile[]>;
}

const HDF5 = /\.(h5|hdf5?)$/i;
const XDMF = /\.(xdmf|xmf)$/i;

/** Some scripts give their files no suffix, and end them with the step. */
export const isCheckpointName = (path: string): boolean =>
  HDF5.test(path) || XDMF.test(path) || /^[^.]*\.?\d{3,}$/.test(baseName(path));

/** `name_10_0.35` has the time too, and `00010_name` has the step first. */
const SEPARATED = [
  /^(?<name>.+?)[-._ ](?<step>\d+)_\d+\.\d+(?:e[-+]?\d+)?$/,
  /^(?<name>.+?)[-._ ]+(?:step[-._ ]?)?(?<step>\d+)$/i,
  /^(?:step[-._ ]?)?(?<step>\d+)[-._ ]+(?<name>\D.*)$/i,
];

interface Named {
  file: ListedFile;
  folder: string;
  name: string;
  step?: number;
}

function separated(file: ListedFile): Named {
  const stem = baseName(file.path).replace(HDF5, '').replace(XDMF, '');
  const groups = SEPARATED.map((pattern) => pattern.exec(stem)?.groups).find(Boolean);
  return {
    file,
    folder: file.path.replace(/\/?[^/]*$/, ''),
    name: groups?.name ?? stem,
    step: groups && Number(groups.step),
  };
}

/** Names such as `swarm0010`. Where steps are padded to one width, any more digits belong to the name: `layer20010`. */
function withJoinedSteps(all: readonly Named[]): Named[] {
  const digitsOf = ({ name }: Named): string => /(?<=\D)\d+$/.exec(name)?.[0] ?? '';
  const padded = all.map(digitsOf).filter((digits) => /^0\d/.test(digits));
  const width = padded.reduce((least, { length }) => Math.min(least, length), Infinity);
  const stems = new Set(all.filter((each) => digitsOf(each).length === width).map(({ name }) => name.slice(0, -width)));
  return all.map((each) => {
    const digits = digitsOf(each);
    if (!digits) return each;
    // A run can also outgrow its width, but then the shorter name has padded steps of its own.
    const step = stems.has(each.name.slice(0, -digits.length)) ? digits : digits.slice(-width);
    return { ...each, name: each.name.slice(0, -step.length), step: Number(step) };
  });
}

function named(files: readonly ListedFile[]): Named[] {
  const all = files.map(separated);
  const numbers = new Map<string, Set<number>>();
  for (const { folder, step } of all) numbers.set(folder, (numbers.get(folder) ?? new Set()).add(step ?? -1));
  const stepOf = (folder: string): number | undefined => {
    const digits = /(\d+)\D*$/.exec(folder)?.[1];
    const isOneStep = [...(numbers.get(folder) ?? [])].every((step) => step < 0 || step === Number(digits));
    return digits && isOneStep ? Number(digits) : undefined;
  };
  // One folder with a number in its name is a run, and not a step.
  if (new Set([...numbers.keys()].flatMap((folder) => stepOf(folder) ?? [])).size > 1)
    return all.map((each) => ({ ...each, step: each.step ?? stepOf(each.folder) }));
  return all.some(({ step }) => step !== undefined) ? all : withJoinedSteps(all);
}

/** It throws if the folder holds several runs. */
export function listingOf(files: readonly ListedFile[]): Listing {
  const series = new Map<string, Series>();
  const indexes: Listing['indexes'] = new Map();
  const steps = new Set<number>();
  const sorted = files.filter(({ path }) => isCheckpointName(path)).toSorted((a, b) => (a.path < b.path ? -1 : 1));
  for (const { file, name, step } of named(sorted)) {
    if (XDMF.test(file.path)) {
      if (step !== undefined) append(indexes, step, file);
      continue;
    }
    const own: Series = series.get(name) ?? { name, steps: new Map() };
    series.set(name, own);
    if (step === undefined) {
      own.unnumbered ??= file;
      continue;
    }
    const twin = own.steps.get(step);
    if (twin)
      throw new ModelError(
        `it holds more than one run: ${twin.path} and ${file.path} are of the same step. Give the folder of one`,
      );
    own.steps.set(step, file);
    steps.add(step);
  }
  return { steps: [...steps].toSorted((a, b) => a - b), series, indexes };
}

/** More files than this would each get a figure. */
export const MOST_IN_STEP = 24;

/** Whether files are those of a run. One step's are an initial state, and `layer_1.h5` and `layer_2.h5` may be two of those. */
export function isRun({ series, steps }: Listing): boolean {
  const lengths = [...series.values()].map((each) => each.steps.size);
  const long = lengths.filter((length) => length > 1);
  if (long.length === 0) return steps.length > 0 && series.size > MOST_IN_STEP;
  const inSeries = long.reduce((sum, length) => sum + length);
  return inSeries > series.size - long.length && (String(steps) !== '1,2' || long.length > 1);
}
