// Reading and writing points by their numbers, as in `data[5]`, at a cost in proportion to the rows that are touched.
import { columnOf, loseColumn, numsFromRows, refuseMany, rowsOf, warnOfFixedRows } from './columns.ts';
import type { Run } from './run.ts';
import type { Operand } from './terms.ts';
import { ArrayStore, NdArray, Num, type Domain, type Place } from './values.ts';

/** A column of a buffer that can be written in place. It becomes data when its term is first asked for. */
function draftOf(run: Run, buffer: ArrayStore, index: number, before: Num, place: Place): Float64Array {
  if (run.depth.walks > 0) refuseMany(run);
  const draft = buffer.drafts.get(index);
  if (draft && draft.num === before && draft.statement === run.statements && run.depth.maybes === 0)
    return before.column as Float64Array;
  const column = columnOf(run, before, place).slice();

  run.spend(column.length / 4);
  const num = new Num(buffer.type, undefined, 0, { place, column, isDraft: true });
  // Refuses if the buffer cannot be written.
  buffer.convert?.(num);
  let term: Operand | undefined;
  Object.defineProperty(num, 'term', {
    get: () => (term ??= numsFromRows(run, column, 1, buffer.type, place)[0].term),
  });
  buffer.drafts.set(index, { num, statement: run.statements });
  run.journal.set(buffer, index, num);
  warnOfFixedRows(run);
  return column;
}

/** An array with all its rows, through which it can still be written. */
export function wholeView(run: Run, array: NdArray): NdArray {
  const { over } = array;
  if (!over) return array;
  const rows = rowsOf(run, over).map((_, i) => i);
  return pickedRows(run, array, over, rows, [rows.length], true);
}

/** Some rows of an array of points, as an array of their own. With `isView`, what is written to it goes back. */
export function pickedRows(
  run: Run,
  array: NdArray,
  over: Domain,
  picked: readonly number[],
  shape: number[],
  isView: boolean,
): NdArray {
  const { buffer, at } = array;
  run.spend(10);
  if (run.depth.walks > 0) run.readElsewhere.add(buffer);
  const members = over.mask && rowsOf(run, over);
  const rows = members ? picked.map((row) => members[row]) : picked;
  const indices = at ?? [...buffer.cells.keys()];
  const numAt = (index: number): Num => array.numOf(buffer.cells[index]);
  function read(): number[] {
    const readers = indices.map((index): ((row: number) => number) => {
      const num = numAt(index);
      loseColumn(run, num, over.place);
      if (num.rowOf && !num.rowOf.mask) return (row) => row;
      const column = num.value === undefined ? columnOf(run, num, over.place) : undefined;
      return (row) => column?.[row] ?? (num.value as number);
    });
    run.allocate(rows.length * indices.length);
    const cells: number[] = [];
    for (const row of rows) for (const reader of readers) cells.push(reader(row));
    return cells;
  }
  const copy = new ArrayStore(buffer.type, read());
  if (isView) {
    let seen = buffer.changes;
    copy.source = array;
    copy.refresh = () => {
      if (seen !== buffer.changes) copy.cells = read();
      seen = buffer.changes;
    };
    copy.writeThrough = (offset, value) => {
      copy.refresh?.();
      const index = indices[offset % indices.length];
      const row = rows[Math.floor(offset / indices.length)];
      draftOf(run, buffer, index, numAt(index), over.place)[row] = value;
      run.countOff(over.place, row);
      copy.cells[offset] = value;
      seen = ++buffer.changes;
    };
  }
  return new NdArray(copy, [...shape, ...array.shape]);
}
