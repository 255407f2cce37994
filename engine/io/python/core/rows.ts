// Reading and writing points by their numbers, as in `data[5]`, at a cost in proportion to the rows that are touched.
import { columnOf, loseColumn, numsFromRows, refuseVarying, rowsOf, warnOfFixedRows } from './columns.ts';
import type { Context } from './context.ts';
import type { Operand } from './terms.ts';
import { ArrayStore, NdArray, Num, type Domain, type Place } from './values.ts';

/** A column of a buffer that can be written in place. It becomes data when its term is first asked for. */
function draftOf(ctx: Context, buffer: ArrayStore, index: number, before: Num, place: Place): Float64Array {
  if (ctx.flow.isIn('symbolicLoop')) refuseVarying(ctx);
  const draft = buffer.drafts.get(index);
  if (draft && draft.num === before && draft.statement === ctx.flow.statements && !ctx.flow.isIn('branch'))
    return before.column as Float64Array;
  const column = columnOf(ctx, before, place).slice();

  ctx.budget.spend(column.length / 4);
  const num = new Num(buffer.type, undefined, 0, { place, column, isDraft: true });
  // Refuses if the buffer cannot be written.
  buffer.convert?.(num);
  let term: Operand | undefined;
  Object.defineProperty(num, 'term', {
    get: () => (term ??= numsFromRows(ctx, column, 1, buffer.type, place)[0].term),
  });
  buffer.drafts.set(index, { num, statement: ctx.flow.statements });
  ctx.undoLog.set(buffer, index, num);
  warnOfFixedRows(ctx);
  return column;
}

/** An array with all its rows, through which it can still be written. */
export function wholeView(ctx: Context, array: NdArray): NdArray {
  const { over } = array;
  if (!over) return array;
  const rows = rowsOf(ctx, over).map((_, i) => i);
  return selectRows(ctx, array, over, rows, [rows.length], true);
}

/** Some rows of an array of points, as an array of their own. With `isView`, what is written to it goes back. */
export function selectRows(
  ctx: Context,
  array: NdArray,
  over: Domain,
  picked: readonly number[],
  shape: number[],
  isView: boolean,
): NdArray {
  const { buffer, at } = array;
  ctx.budget.spend(10);
  if (ctx.flow.isIn('symbolicLoop')) ctx.flow.readElsewhere.add(buffer);
  const members = over.mask && rowsOf(ctx, over);
  const rows = members ? picked.map((row) => members[row]) : picked;
  const indices = at ?? [...buffer.cells.keys()];
  const numAt = (index: number): Num => array.numOf(buffer.cells[index]);
  function read(): number[] {
    const readers = indices.map((index): ((row: number) => number) => {
      const num = numAt(index);
      loseColumn(ctx, num, over.place);
      if (num.rowOf && !num.rowOf.mask) return (row) => row;
      const column = num.value === undefined ? columnOf(ctx, num, over.place) : undefined;
      return (row) => column?.[row] ?? (num.value as number);
    });
    ctx.budget.allocate(rows.length * indices.length);
    const cells: number[] = [];
    for (const row of rows) for (const reader of readers) cells.push(reader(row));
    return cells;
  }
  const copy = new ArrayStore(buffer.type, read());
  let seen = buffer.changes;
  function refresh(): void {
    if (seen !== buffer.changes) copy.cells = read();
    seen = buffer.changes;
  }
  function write(offset: number, value: number): void {
    refresh();
    const [index, row] = [indices[offset % indices.length], rows[Math.floor(offset / indices.length)]];
    draftOf(ctx, buffer, index, numAt(index), over.place)[row] = value;
    ctx.flow.unroll(over.place, row);
    copy.cells[offset] = value;
    seen = ++buffer.changes;
  }
  if (isView) copy.view = { source: array, write, refresh };
  return new NdArray(copy, [...shape, ...array.shape]);
}
