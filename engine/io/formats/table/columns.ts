import { ModelError } from '../../../base/model/problem.ts';
import type { DataBlock } from '../../../base/model/types.ts';
import type { BlockWithUnits } from '../units.ts';
import { axisColumns, bareHeading, namesRows } from './headings.ts';
import type { NumberTable } from './read.ts';

type Headed = Pick<NumberTable, 'columns' | 'names' | 'shortHeader'>;

export const allColumns = ({ columns }: Headed): number[] => Array.from({ length: columns }, (_, i) => i);

const isRowNumber = ({ names }: Headed, column: number): boolean => namesRows(names?.[column] ?? '');

/** Columns in their likeliest order: those headed as coordinates, then the rest, and last any that number the rows. */
export function likelyOrder(table: Headed): number[] {
  const axes = axisColumns(table);
  const rest = allColumns(table).filter((column) => !axes.includes(column));
  return [...axes, ...rest.toSorted((a, b) => Number(isRowNumber(table, a)) - Number(isRowNumber(table, b)))];
}

/** The columns that a table of points means as its coordinates. */
export function coordinateColumns(table: Headed): number[] {
  const axes = axisColumns(table);
  if (axes.length > 1) return axes;
  if (table.shortHeader) throw new ModelError(`${table.shortHeader}: add the missing one, or say which columns to use`);
  const likely = likelyOrder(table).filter((column, i) => i === 0 || !isRowNumber(table, column));
  if (likely.length > 3) {
    throw new ModelError(`it has ${table.columns} columns, and no header that names x and y: say which to use`);
  }
  return likely;
}

/** A column by its heading in any letter case, or by its number from 1. */
export function columnNamed(table: Headed, wanted: string): number {
  const names = table.names ?? [];
  const matches = (name: string): boolean => name.toLowerCase() === wanted.toLowerCase();
  const named = names.some(matches)
    ? names.findIndex(matches)
    : names.findIndex((name) => bareHeading(name) !== '' && bareHeading(name) === bareHeading(wanted));
  const column = /^\d+$/.test(wanted) ? Number(wanted) - 1 : named;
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
