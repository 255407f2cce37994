import { ModelError } from '../../base/model/problem.ts';
import { encodeBase64 } from '../../base/util/base64.ts';
import { isContinuous } from '../../compute/mesh/mesh.ts';
import { elementNodes, vtkOffsets } from './elements.ts';
import { asPositions, bytesOf, withUnit, type Chunk, type Field, type Results } from './results.ts';

/** VTK's types of cell, by their counts of nodes. */
const CELL_TYPES: Record<number, number> = { 1: 1, 4: 9, 8: 12, 9: 28, 27: 29 };

type NumberArray = Float64Array | Int32Array | Uint8Array;

const escaped = (text: string): string => text.replace(/[<>&"']/g, (char) => `&#${char.charCodeAt(0)};`);

function* dataArray(name: string, size: number, values: NumberArray): Generator<string> {
  const type = values instanceof Float64Array ? 'Float64' : values instanceof Int32Array ? 'Int32' : 'UInt8';
  const components = size > 1 ? ` NumberOfComponents="${size}"` : '';
  yield `<DataArray type="${type}" Name="${escaped(name)}"${components} format="binary">`;
  // The length and the numbers are one base64 text, so the first piece is made up to a multiple of three bytes.
  const bytes = bytesOf(values);
  const length = bytesOf(BigUint64Array.of(BigInt(bytes.length)));
  yield* encodeBase64(Uint8Array.of(...length, ...bytes.subarray(0, 1)));
  yield* encodeBase64(bytes.subarray(1));
  yield '</DataArray>\n';
}

/** Rows of `size` numbers laid out anew: `order` gives the old place of each, or −1 for a zero. */
function rearranged(values: Float64Array, size: number, order: readonly number[]): Float64Array {
  const rows = values.length / size;
  const result = new Float64Array(rows * order.length);
  order.forEach((from, to) => {
    if (from >= 0) for (let row = 0; row < rows; row++) result[row * order.length + to] = values[row * size + from];
  });
  return result;
}

const inSpace = (values: Float64Array, size: number): Float64Array =>
  size === 3 ? values : rearranged(values, size, [0, size > 1 ? 1 : -1, -1]);

/** By shape and size. ParaView knows vectors and tensors only in 3D, and a symmetric one as xx, yy, zz, xy, yz, xz. */
const COMPONENTS: Record<string, number[] | undefined> = {
  'plain 2': [0, 1, -1],
  'symmetric 3': [0, 1, -1, 2, -1, -1],
  'symmetric 6': [0, 1, 2, 3, 5, 4],
  'tensor 4': [0, 1, -1, 2, 3, -1, -1, -1, -1],
};

const nameOf = ({ name, unit }: Field): string => withUnit(name, unit);

function fieldArray(field: Field): Generator<string> {
  const { type, shape = 'plain', size, values } = field;
  const name = nameOf(field);
  if (type === 'bool') return dataArray(name, size, new Uint8Array(values));
  if (type === 'int' && values.every((value) => value === (value | 0)))
    return dataArray(name, size, new Int32Array(values));
  const order = COMPONENTS[`${shape} ${size}`];
  return order ? dataArray(name, order.length, rearranged(values, size, order)) : dataArray(name, size, values);
}

const counting = (count: number, first: number, step: number): Int32Array =>
  new Int32Array(count).map((_, i) => first + i * step);

/** An unstructured grid. A mesh has its elements, and values on dQ0 belong to those; all else is a cloud of points. */
export function* writeVtu(results: Results): Generator<Chunk> {
  const { count, dimension, positions, lengthUnit, fields, place, vertices } = results;
  if (dimension === 0) throw new ModelError('a .vtu file needs points: evaluate on a mesh, on a swarm or at points');
  const mesh = place?.kind === 'mesh' && (isContinuous(place.element) || place.element === 'dQ0') ? place : undefined;
  const offsets = mesh ? vtkOffsets(mesh.grid) : [[]];
  const connectivity = mesh ? elementNodes(mesh.grid, offsets) : counting(count, 0, 1);
  const cellCount = connectivity.length / offsets.length;
  const points = mesh && vertices ? asPositions(vertices, results) : positions;
  const section = mesh?.element === 'dQ0' ? 'CellData' : 'PointData';

  yield '<?xml version="1.0"?>\n';
  yield '<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">\n';
  yield `<UnstructuredGrid>\n<Piece NumberOfPoints="${points.length / dimension}" NumberOfCells="${cellCount}">\n`;
  yield '<Points>\n';
  yield* dataArray(withUnit('Points', lengthUnit), 3, inSpace(points, dimension));
  yield '</Points>\n<Cells>\n';
  yield* dataArray('connectivity', 1, connectivity);
  yield* dataArray('offsets', 1, counting(cellCount, offsets.length, offsets.length));
  yield* dataArray('types', 1, new Uint8Array(cellCount).fill(CELL_TYPES[offsets.length]));
  yield `</Cells>\n<${section}${fields[0]?.size === 1 ? ` Scalars="${escaped(nameOf(fields[0]))}"` : ''}>\n`;
  for (const field of fields) yield* fieldArray(field);
  yield `</${section}>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n`;
}
