import { ModelError } from '../../../base/model/problem.ts';
import { formatCount } from '../../../base/util/wording.ts';
import type { Task } from '../../../compute/runtime/resource.ts';
import type { Session } from '../../../graph/lowering/session.ts';
import { stemOf } from '../../formats/naming.ts';
import { allColumns, likelyOrder, pickColumns } from '../../formats/table/columns.ts';
import type { NumberTable } from '../../formats/table/read.ts';
import type { BlockWithUnits } from '../../formats/units.ts';
import { AdditionBuilder, type Addition } from './addition.ts';
import { isMonotonic, likelyLayout, rowsOfMatrix, type MatrixLayout } from './matrix.ts';
import { meshAround, placesIn } from './places.ts';

export type TableUse = 'points' | 'particles' | 'polygon' | 'profile' | 'grid' | 'matrix';

export interface TableChoice {
  use: TableUse;
  /** The columns that `use` needs, in its order. */
  picked: number[];
  matrix: MatrixLayout;
  appliesUnits: boolean;
}

/** A table with no header and more columns than this is no list of points. */
const MOST_UNNAMED_COLUMNS = 12;

/** The distinct values of a column, ascending. */
function knotsOf({ columns, values }: BlockWithUnits, column: number): Float64Array {
  const knots = new Set<number>();
  const rows = values.length / columns;
  // A grid has at least two rows for each knot, and scattered points would fill the set to no purpose.
  for (let row = 0; row < rows && 2 * knots.size <= Math.min(rows, 1 << 24); row++)
    knots.add(values[row * columns + column]);
  return Float64Array.from(knots).toSorted();
}

/** Rows of x, y and f in any order, put in that of a grid: x fastest. */
function asGrid(block: BlockWithUnits): BlockWithUnits {
  const rows = block.values.length / 3;
  const [xs, ys] = [knotsOf(block, 0), knotsOf(block, 1)];
  if (xs.length * ys.length !== rows || xs.length < 2 || ys.length < 2) {
    const size =
      2 * Math.max(xs.length, ys.length) > rows
        ? ''
        : `: its ${formatCount(xs.length)} values of x and ${formatCount(ys.length)} of y need ${formatCount(xs.length * ys.length)}`;
    throw new ModelError(`its ${formatCount(rows)} rows do not fill a grid${size}. Scattered points can be particles`);
  }
  const [columnOf, rowOf] = [xs, ys].map((knots) => new Map(Array.from(knots, (knot, i) => [knot, i])));
  const values = new Float64Array(3 * rows);
  const isFilled = new Uint8Array(rows);
  for (let from = 0; from < 3 * rows; from += 3) {
    const [x, y] = [block.values[from], block.values[from + 1]];
    const to = (rowOf.get(y) as number) * xs.length + (columnOf.get(x) as number);
    if (isFilled[to]++) throw new ModelError(`it has two rows for (${x}, ${y}), and a grid has one`);
    for (let k = 0; k < 3; k++) values[3 * to + k] = block.values[from + k];
  }
  return { ...block, values };
}

/** Rows of x and f in the order of x. */
function asProfile(block: BlockWithUnits): BlockWithUnits {
  const { values } = block;
  const order = new Uint32Array(values.length / 2).map((_, row) => 2 * row).toSorted((a, b) => values[a] - values[b]);
  if (order.length < 2) throw new ModelError('a profile needs at least two rows');
  const twin = order.find((at, i) => i > 0 && !(values[at] > values[order[i - 1]]));
  if (twin !== undefined) throw new ModelError(`it has two rows where x is ${values[twin]}, and a profile has one`);
  return { ...block, values: values.map((_, i) => values[order[i >> 1] + (i & 1)]) };
}

/** What a table most likely is. */
export function likelyUse(table: NumberTable): TableUse {
  const { columns, values, source } = table;
  const rows = values.length / columns;
  const [x, y] = likelyOrder(table);
  const isLabelled = columns > 2 && likelyLayout(table) === 'labelled';
  if (!table.names && rows > 2 && (isLabelled || columns > MOST_UNNAMED_COLUMNS)) return 'matrix';
  if (columns > 2)
    return rows >= 4 && knotsOf(table, x).length * knotsOf(table, y).length === rows ? 'grid' : 'particles';
  const isClosed = rows > 3 && values[0] === values.at(-2) && values[1] === values.at(-1);
  if (isClosed || /polygon|shape|outline|vertices/i.test(source)) return 'polygon';
  return rows > 1 && isMonotonic(values.filter((_, i) => i % 2 === x)) ? 'profile' : 'points';
}

/** Nodes for a table. */
export function* addTable(session: Session, read: NumberTable, choice: TableChoice): Task<Addition> {
  const { use, picked, matrix, appliesUnits } = choice;
  const table = appliesUnits ? read : { ...read, columnUnits: undefined };
  const builder = new AdditionBuilder(session.model, yield* placesIn(session));
  const { places } = builder;
  const name = stemOf(table.source);
  const block = use === 'matrix' ? rowsOfMatrix(table, matrix, places.meshes[0]) : pickColumns(table, picked);

  if (use === 'profile') {
    builder.addition.focus = builder.add(name, 'lookup', {}, { table: builder.table(asProfile(block)) }).from;
  } else if (use === 'polygon') {
    if (block.values.length < 6) throw new ModelError('a polygon needs at least three rows');
    // A polygon may well reach beyond the mesh that it is meant for.
    const mesh = places.meshes[0]?.wire ?? meshAround(builder, block);
    builder.draw(builder.add(name, 'polygon', {}, { vertices: builder.table(block) }), 1, { mesh });
  } else if (use === 'grid' || use === 'matrix') {
    const grid = builder.add(name, 'grid', {}, { table: builder.table(asGrid(block)) });
    builder.draw(grid, 1, { mesh: meshAround(builder, pickColumns({ ...block, cellErrors: [] }, [0, 1])) });
  } else {
    const swarm = builder.add(
      name,
      'particles',
      { mesh: meshAround(builder, block) },
      { points: builder.table(block) },
    );
    const others = use === 'points' ? [] : allColumns(table).filter((column) => !picked.includes(column));
    const variables = others.flatMap((column) => {
      const heading = table.names?.[column].replace(/\s*[([].*/, '') || `${name}_${column + 1}`;
      const cellError = table.cellErrors[column];
      if (cellError) builder.addition.refusals.push(`the column ${heading} is left out: ${cellError}`);
      if (cellError) return [];
      return builder.add(
        heading,
        'swarmVariable',
        { swarm, value: builder.data(heading, pickColumns(table, [column])) },
        { nearest: true },
      );
    });
    if (use === 'particles')
      builder.add(`${name}_figure`, 'points', { swarm, ...(variables[0] && { value: variables[0] }) });
    builder.addition.focus = swarm.from;
  }
  return builder.finish();
}
