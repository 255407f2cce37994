// Arrays as the tables of nodes.
import { storeData } from '../../../base/model/data.ts';
import type { Literal } from '../../../base/model/types.ts';
import { numberLiteral } from '../../../base/syntax/literal.ts';
import type { TableSetting } from '../../../graph/declaration/settings.ts';
import { steps, toArray } from '../core/arrays.ts';
import { materialized, valuesOf } from '../core/columns.ts';
import type { Context } from '../core/context.ts';
import { plainTerm } from '../core/numbers.ts';
import { isKind, sym, vector, type Operand, type Sym } from '../core/terms.ts';
import { Unknown, type Cell, type NdArray, type PyValue } from '../core/values.ts';

/** A longer table is kept as data, and not as rows to edit. */
const MOST_TYPED_ROWS = 200;
/** A polygon with more vertices than this holds plain numbers, wherever they came from. */
const MOST_LINKED_VERTICES = 40;

/** A quantity keeps its units in a table. Links to other nodes cannot be kept. */
export function typedCell(cell: Cell): Literal | undefined {
  let term = typeof cell === 'number' ? undefined : cell.term;
  while (isKind(term, 'constant', 'alias', 'scaled')) term = term.inputs.value;
  return typeof term === 'string' ? term : undefined;
}

/** Whether a number comes from one that has a name. */
export const isLinked = (ctx: Context, cell: Cell): boolean =>
  typeof cell !== 'number' && ctx.callsIn(cell.term).some(({ hint }) => hint);

/** An array of rows as a node's table. */
export function tableSetting(ctx: Context, array: NdArray): TableSetting {
  const values = valuesOf(ctx, array);
  const columns = array.shape.at(-1) ?? 1;
  if (values.length > MOST_TYPED_ROWS * columns || array.over)
    return storeData(ctx.evaluator.model.data, { source: 'the script', columns, values: Float64Array.from(values) });
  const cells = array.cells.map((cell, i) => typedCell(cell) ?? numberLiteral(values[i]));
  return steps(values.length / columns, columns).map((start) => cells.slice(start, start + columns));
}

/** A polygon, as a test of some position. Vertices that come from Constants stay linked to them. */
export function polygonOf(ctx: Context, vertices: PyValue): (position: Operand) => Sym {
  if (vertices instanceof Unknown) return (position) => sym('polygon', { position, corners: vertices.placeholder() });
  const array = materialized(ctx, toArray(ctx, vertices));
  const [rows, columns] = array.shape;
  if (!(columns >= 2) || rows > MOST_LINKED_VERTICES || !array.cells.some((cell) => isLinked(ctx, cell))) {
    const settings = { vertices: tableSetting(ctx, array) };
    return (position) => sym('polygon', { position }, { settings });
  }
  const parts = array.nums.filter((_, i) => i % columns < 2).map((num) => plainTerm(ctx, num));
  const corners = vector(parts, { hint: array.buffer.hint, form: 'formula' });
  ctx.outlines.push({ terms: array.nums.map(({ term }) => term), corners });
  return (position) => sym('polygon', { position, corners });
}
