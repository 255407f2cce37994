import type { Dataset, Group } from 'h5wasm';
import { checkLimit, LIMITS } from '../../../base/model/limits.ts';
import { ModelError } from '../../../base/model/problem.ts';
import type { OnRead } from '../naming.ts';
import { startsWith } from '../text.ts';
import { usableUnit, type BlockWithUnits } from '../units.ts';
import { withMountedFile, type ByteRanges, type Hdf5Library } from './library.ts';

/** What a mesh file says of its mesh. Old releases leave out the corners. */
export interface SavedMesh {
  resolution: number[];
  min?: number[];
  max?: number[];
  vertices?: Float64Array;
}

/** One file of an Underworld checkpoint. */
export interface CheckpointFile extends BlockWithUnits {
  /** A swarm's own file looks like one of its variables. Without attributes, a file may be of any kind. */
  kind?: 'mesh' | 'meshVariable' | 'swarmVariable' | 'particles';
  storage: 'double' | 'float' | 'long' | 'int' | 'short' | 'char';
  /** In capitals, such as `Q1` or `DQ0`. */
  element?: string;
  /** As pint spells them. */
  units?: string;
  /** A mesh's own description, or that which a variable carries. */
  mesh?: SavedMesh;
  /** The file of its mesh, where a variable only links to that. */
  meshFile?: string;
}

/** What a file says of itself, without its numbers. */
export interface Hdf5Header extends Omit<CheckpointFile, 'values'> {
  rows: number;
  /** The model time, as text. */
  time?: string;
  /** How many of its particles each process had. */
  shares?: number[];
  /** The file that a swarm variable links to. */
  swarmFile?: string;
}

type Contents = Hdf5Header & CheckpointFile;
type Numbers = Pick<Contents, 'rows' | 'columns' | 'values' | 'storage'>;

const SIGNATURE = [0x89, 0x48, 0x44, 0x46, 0x0d, 0x0a, 0x1a, 0x0a];
const NUMBERS_IN_A_SLICE = 1 << 21;
const WHOLE_NUMBERS: Record<number, CheckpointFile['storage']> = { 1: 'char', 2: 'short', 4: 'int', 8: 'long' };
const TYPE_CLASS = { integer: 0, float: 1, enumeration: 8 };

const attribute = (group: Group, name: string): unknown => group.attrs[name]?.json_value ?? undefined;

function textOf(group: Group, name: string): string | undefined {
  const text = String(attribute(group, name) ?? '').trim();
  return text && text !== 'None' ? text : undefined;
}

function numbersOf(group: Group, name: string): number[] | undefined {
  const value = attribute(group, name);
  return Array.isArray(value) && value.every(Number.isFinite) ? (value as number[]) : undefined;
}

function describeNumbers(dataset: Dataset): Numbers {
  const { shape, type, size } = dataset.metadata;
  if (!Object.values(TYPE_CLASS).includes(type) || !shape?.length || shape.length > 2) {
    throw new ModelError(`its dataset "${dataset.path.slice(1)}" is not a table of numbers`);
  }
  if (type === TYPE_CLASS.float && size !== 4 && size !== 8)
    throw new ModelError('its numbers are in neither single nor double precision');
  const [rows, columns = 1] = shape;
  if (columns === 0) throw new ModelError(`its dataset "${dataset.path.slice(1)}" has no columns`);
  checkLimit(columns, LIMITS.components, 'components');
  const storage = type === TYPE_CLASS.float ? (size === 8 ? 'double' : 'float') : WHOLE_NUMBERS[size];
  return { rows, columns, storage, values: new Float64Array(0) };
}

function readNumbers(dataset: Dataset, onRead?: OnRead): Numbers {
  const { rows, columns, storage } = describeNumbers(dataset);
  checkLimit(8 * rows * columns, LIMITS.fileBytes, 'bytes');
  // In slices, because the library's memory never shrinks.
  const values = new Float64Array(rows * columns);
  const step = Math.ceil(NUMBERS_IN_A_SLICE / columns);
  for (let row = 0; row < rows; row += step) {
    const slice = dataset.slice([[row, Math.min(row + step, rows)]]) as Float64Array | BigInt64Array | BigUint64Array;
    if (typeof slice[0] === 'bigint') slice.forEach((value, i) => (values[row * columns + i] = Number(value)));
    else values.set(slice as Float64Array, row * columns);
    onRead?.(row / rows);
  }
  return { rows, columns, values, storage };
}

function describeMesh(group: Group, vertices: Float64Array | undefined): SavedMesh | undefined {
  const resolution = numbersOf(group, 'mesh resolution');
  return resolution && { resolution, min: numbersOf(group, 'min'), max: numbersOf(group, 'max'), vertices };
}

function readContents(
  library: Hdf5Library,
  file: Group,
  source: string,
  numbersIn: (dataset: Dataset) => Numbers,
): Contents {
  const names = file.keys();
  const datasetIn = (group: Group, name: string): Dataset | undefined => {
    const entry = group.keys().includes(name) ? group.get(name) : undefined;
    return entry instanceof library.Dataset ? entry : undefined;
  };
  const element = textOf(file, 'elementType')?.toUpperCase();
  const units = textOf(file, 'units');
  const stated = (numbers: Numbers): Contents => ({
    ...numbers,
    source,
    element,
    units,
    time: ['time', 'modeltime', 'modelTime', 'model_time'].map((name) => textOf(file, name)).find(Boolean),
    columnUnits: Array.from({ length: numbers.columns }, () => usableUnit(units)),
  });

  const vertices = datasetIn(file, 'vertices');
  if (vertices) {
    const numbers = numbersIn(vertices);
    return { ...stated(numbers), kind: 'mesh', mesh: describeMesh(file, numbers.values) };
  }
  const data = datasetIn(file, 'data');
  if (!data) {
    const contents = names.length > 0 ? `it holds ${names.slice(0, 8).join(', ')}` : 'it is empty';
    throw new ModelError(`it has no dataset named "data" or "vertices", as Underworld's files do; ${contents}`);
  }
  const own = names.includes('mesh') ? file.get('mesh') : undefined;
  const link = own instanceof library.ExternalLink && own;
  const moved = own instanceof library.Group ? datasetIn(own, 'vertices') : undefined;
  const mesh = describeMesh(own instanceof library.Group ? own : file, moved && numbersIn(moved).values);
  let kind: CheckpointFile['kind'];
  if (element || mesh || names.includes('mesh')) kind = 'meshVariable';
  else if (names.includes('swarm')) kind = 'swarmVariable';
  else if (attribute(file, 'proc_offset') !== undefined) kind = 'particles';
  const swarm = names.includes('swarm') ? file.get('swarm') : undefined;
  const swarmFile = swarm instanceof library.ExternalLink ? swarm.filename : undefined;
  const shares = numbersOf(file, 'proc_offset');
  return { ...stated(numbersIn(data)), kind, mesh, swarmFile, shares, ...(link && { meshFile: link.filename }) };
}

function open(
  library: Hdf5Library,
  bytes: ByteRanges,
  source: string,
  numbersIn: (dataset: Dataset) => Numbers,
): Contents {
  return withMountedFile(library, bytes, (path, head) => {
    if (!startsWith(head, SIGNATURE)) throw new ModelError('it is not an HDF5 file');
    try {
      const file = new library.File(path, 'r');
      try {
        return readContents(library, file, source, numbersIn);
      } finally {
        file.close();
      }
    } catch (error) {
      if (error instanceof ModelError) throw error;
      throw new ModelError(
        /filter .*not registered/.test(String(error))
          ? 'it is compressed in a way that is not read: repack it with gzip'
          : 'it is an HDF5 file, but it is damaged or cut short',
      );
    }
  });
}

/** Reads a mesh, a mesh variable, a swarm or a swarm variable, as any release of Underworld 2 saved it. */
export function readHdf5(
  library: Hdf5Library,
  bytes: Uint8Array | ByteRanges,
  source: string,
  onRead?: OnRead,
): CheckpointFile {
  const ranges = 'read' in bytes ? bytes : { size: bytes.length, read: bytes.subarray.bind(bytes) };
  return open(library, ranges, source, (dataset) => readNumbers(dataset, onRead));
}

/** It reads only a few kilobytes, however large the file is. */
export const describeHdf5 = (library: Hdf5Library, bytes: ByteRanges, source: string): Hdf5Header =>
  open(library, bytes, source, describeNumbers);
