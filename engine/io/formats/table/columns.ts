import { ModelError } from '../../../base/model/problem.ts';
import type { DataBlock } from '../../../base/model/types.ts';
import type { BlockWithUnits } from '../units.ts';
import type { NumberTable } from './read.ts';

type Headed = Pick<NumberTable, 'columns' | 'names'>;

export const allColumns = ({ columns }: Headed): number[] => Array.from({ length: columns }, (_, i) => i);

const AXIS_NAMES = [
  /^(?:x|lon|long|longitude|easting|points:0)$/,
  /^(?:y|lat|latitude|northing|points:1)$/,
  /^(?:z|points:2)$/,
];

/** A heading without its units and its words for "coordinate": `X (km)`, `x_km` and `coord_x` are all `x`. */
const bare = (name: string): string =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[([].*|[ _/]k?m$/, '')
    .replace(/coord(?:inate)?s?|pos(?:ition)?/, '')
    .replace(/^[\s_.-]+|[\s_.-]+$/g, '');

/** The columns that are headed as coordinates, in the order x, y, z. A section's x and z are its two coordinates. */
export function axisColumns({ names = [] }: Headed): number[] {
  const found = AXIS_NAMES.map((pattern) => names.findIndex((name) => pattern.test(bare(name))));
  return found[0] < 0 ? [] : found.filter((column) => column >= 0);
}

/** Columns in their likeliest order: those headed as coordinates, and then the rest. */
export function likelyOrder(table: Headed): number[] {
  const axes = axisColumns(table);
  return [...axes, ...allColumns(table).filter((column) => !axes.includes(column))];
}

/** The columns that a table of points means as its coordinates. */
export function coordinateColumns(table: Headed): number[] {
  const axes = axisColumns(table);
  if (axes.length > 1) return axes;
  if (table.columns > 3) {
    throw new ModelError(`it has ${table.columns} columns, and no header that names x and y: say which to use`);
  }
  return likelyOrder(table);
}

/** A column by its heading in any letter case, or by its number from 1. */
export function columnNamed(table: Headed, wanted: string): number {
  const names = table.names ?? [];
  const matches = (name: string): boolean => [name.toLowerCase(), bare(name)].includes(wanted.toLowerCase());
  const column = /^\d+$/.test(wanted) ? Number(wanted) - 1 : names.findIndex(matches);
  if (column >= 0 && column < table.columns) return column;
  throw new ModelError(
    `it has no column ${wanted}; its columns are ${table.names?.join(', ') ?? `1 to ${table.columns}`}`,
  );
}

export function pickColumns(
  table: BlockWithUnits & Pick<NumberTable, 'cellErrors'>,
  picked: readonly number[] = allColumns(table),
): BlockWithUnits {
  const { source, columns, values, cellErrors } = table;
  const cellError = picked.map((column) => cellErrors[column]).find(Boolean);
  if (cellError) throw new ModelError(cellError);
  const columnUnits = table.columnUnits && picked.map((column) => table.columnUnits?.[column] ?? '');
  if (picked.length === columns && picked.every((column, i) => column === i))
    return { source, columns, values, columnUnits };
  const rows = values.length / columns;
  const result = new Float64Array(rows * picked.length);
  picked.forEach((column, i) => {
    for (let row = 0; row < rows; row++) result[row * picked.length + i] = values[row * columns + column];
  });
  return { source, columns: picked.length, values: result, columnUnits };
}

/** Every column where the file has it, as a script counts them. One of text is NaN, as NumPy's `genfromtxt` gives. */
export function inFileOrder(table: NumberTable): DataBlock {
  const block: DataBlock = pickColumns({ ...table, columnUnits: undefined });
  const { places } = table;
  if (!places) return block;
  const columns = places[places.length - 1] + 1;
  const values = new Float64Array((block.values.length / block.columns) * columns).fill(NaN);
  block.values.forEach(
    (value, i) => (values[Math.floor(i / block.columns) * columns + places[i % block.columns]] = value),
  );
  return { ...block, columns, values };
}
