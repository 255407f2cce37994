// The last resort: where no function of position can say a thing, its numbers are computed point by point.
import { BINARY } from '../../../base/arithmetic/operations.ts';
import { storeData } from '../../../base/model/data.ts';
import { ModelError } from '../../../base/model/problem.ts';
import { productOf } from '../../../compute/mesh/grid.ts';
import { POINT_INDEX } from './carried.ts';
import type { Run } from './run.ts';
import { callsIn, componentsOf, isSym, sym, type Operand, type Sym } from './terms.ts';
import {
  ArrayStore,
  NdArray,
  Num,
  Opaque,
  unlessRefused,
  type Cell,
  type Domain,
  type NumType,
  type Place,
} from './values.ts';

export function indexIn(domain: Domain): Num {
  return new Num('int', undefined, sym('placeholder', {}, { settings: { reason: POINT_INDEX }, hint: 'index' }), {
    place: domain.place,
    rowOf: domain,
  });
}

/** Refuses to compute what a solver would have changed. */
function checkUnsolved(run: Run, term: Operand): void {
  const isSolvedFor = ({ type, unsolved }: Sym): boolean => type.endsWith('Variable') || unsolved !== undefined;
  const needsSolver = run.timeLoops > 0 || (run.isSolved && run.callsIn(term).some(isSolvedFor));
  if (needsSolver) new Opaque("a solver's results are not computed", true).refuse();
}

/** Refuses a number for each point where only one will do. A loop over the points may then count them off instead. */
export function refuseMany(run: Run): never {
  run.neededOnePoint++;
  throw new ModelError('one number is needed here, but this depends on position');
}

/** A number's value, for a result that will not follow it. */
export function known(run: Run, num: Num): number {
  const value = computed(run, num);
  run.links.lose(num.term);
  return value;
}

/** A number's value, only to look at. */
export function computed(run: Run, num: Num): number {
  if (num.value !== undefined) return num.value;
  if (num.place) refuseMany(run);
  if (num.countOf) return countOf(run, num.countOf);
  if (num.result === undefined) checkUnsolved(run, num.term);
  return (num.result ??= run.probe.values(num.term)[0]);
}

/** A number's value at every point of a place. */
export function columnOf(run: Run, num: Num, place: Place): Float64Array {
  if (num.column) return num.column;
  if (num.place && !num.rowOf) {
    checkUnsolved(run, num.term);
    return (num.column = run.probe.values(num.term, num.place.sym()));
  }
  const count = run.probe.count(place.sym());
  run.allocate(count);
  const column = new Float64Array(count);
  if (!num.rowOf) return column.fill(computed(run, num));
  rowsOf(run, num.rowOf).forEach((row, i) => (column[row] = i));
  return (num.column = column);
}

/** The longest arithmetic that is quicker to do row by row than to compile. */
const MOST_READERS = 12;

/** Reads a number at one row. A mask in a loop, such as that of a column of nodes, then costs no array. */
function readerOf(run: Run, num: Num, place: Place, left: { readers: number }): (row: number) => number {
  const { value, recipe } = num;
  if (value !== undefined) return () => value;
  if (num.column || !recipe || !num.place || left.readers-- <= 0) {
    const column = columnOf(run, num, place);
    return (row) => column[row];
  }
  const { compute, args } = recipe;
  const [a, b] = args.map((arg) => readerOf(run, arg, place, left));
  if (compute === BINARY.and) return (row) => a(row) && b(row);
  return b ? (row) => compute(a(row), b(row)) : (row) => compute(a(row));
}

const members = new WeakMap<Num, number[]>();

export function rowsOf(run: Run, { place, mask }: Domain): number[] {
  const cached = mask && members.get(mask);
  if (cached) return cached;
  const count = run.probe.count(place.sym());
  run.allocate(count, mask ? 1 / 20 : undefined);
  const holds = mask && readerOf(run, mask, place, { readers: run.depth.loops > 0 ? MOST_READERS : 0 });
  const rows: number[] = [];
  for (let row = 0; row < count; row++) if (!holds || holds(row) !== 0) rows.push(row);
  if (mask) members.set(mask, rows);
  return rows;
}

export const countOf = (run: Run, domain: Domain): number =>
  domain.mask ? rowsOf(run, domain).length : run.probe.count(domain.place.sym());

export function dataSym(run: Run, values: Float64Array, columns: number, file?: string): Sym {
  // What a file gave is there already, and is limited by the file's size.
  if (!file) run.allocate(values.length);
  const source = file ?? 'the script';
  return sym('data', {}, { settings: { table: storeData(run.probe.model.data, { source, columns, values }) } });
}

/** Numbers that differ from point to point, from their rows. */
export function numsFromRows(
  run: Run,
  values: Float64Array,
  columns: number,
  type: NumType,
  place: Place,
  source?: string,
): Num[] {
  return componentsOf(dataSym(run, values, columns, source), columns).map(
    (part) => new Num(type, undefined, type === 'bool' ? sym('greater', { a: part, b: 0 }) : part, { place }),
  );
}

export function warnOfFixedRows(run: Run): void {
  run.links.excuse();
  run.warn(
    'this is not a function of position, so its values are kept as data, which fit this resolution only and follow no Constant',
  );
}

/** `compute` of some numbers, with no link to them. */
export function numerically(
  run: Run,
  type: NumType,
  args: readonly Num[],
  compute: (...values: number[]) => number,
): Num | number {
  const place = args.find((arg) => arg.place)?.place;
  if (!place) return compute(...args.map((arg) => known(run, arg)));
  const columns = args.map((arg) => columnOf(run, arg, place));
  run.spend(columns[0].length);
  const values = columns[0].map((_, row) => compute(...columns.map((column) => column[row])));
  warnOfFixedRows(run);
  return numsFromRows(run, values, 1, type, place)[0];
}

/** Notes that a number's values at some points are taken as they are now. */
export function loseColumn(run: Run, num: Num, place: Place): void {
  run.links.lose(place.sym());
  // A draft would become data if its term were asked for.
  if (!num.isDraft) run.links.lose(num.term);
}

export const valuesOf = (run: Run, array: NdArray): number[] =>
  spelledOut(run, array).cells.map((cell) => (typeof cell === 'number' ? cell : known(run, cell)));

/** An array with all its rows, in place of one that stands for them. */
export function spelledOut(run: Run, array: NdArray): NdArray {
  const { over, shape, buffer } = array;
  if (!over) return array;
  const rows = rowsOf(run, over);
  const { nums } = array;
  for (const num of [...nums, ...(over.mask ? [over.mask] : [])]) loseColumn(run, num, over.place);
  if (nums.length === 1 && nums[0].rowOf && !nums[0].rowOf.mask)
    return new NdArray(new ArrayStore('int', rows.slice()), [rows.length, ...shape]);
  const columns = nums.map((num) => columnOf(run, num, over.place));
  run.allocate(rows.length * columns.length);
  const cells: number[] = [];
  for (const row of rows) for (const column of columns) cells.push(column[row]);
  return new NdArray(new ArrayStore(buffer.type, cells), [rows.length, ...shape]);
}

/** The other way: an array with a row for each point of a domain, as one row that stands for them. */
export function gathered(run: Run, array: NdArray, over: Domain): NdArray {
  const [count, ...shape] = array.shape;
  const size = productOf(shape);
  const values = valuesOf(run, array);
  const { type } = array.buffer;
  const rows = over.mask ? rowsOf(run, over) : undefined;
  const wanted = rows?.length ?? countOf(run, over);
  if (count !== wanted) throw new ModelError(`an array of ${count} rows does not fit ${wanted} points`);
  let cells: Cell[] = values.slice(0, size);
  if (values.some((value, i) => value !== cells[i % size])) {
    const all = new Float64Array(run.probe.count(over.place.sym()) * size);
    values.forEach((value, i) => (all[rows ? rows[Math.floor(i / size)] * size + (i % size) : i] = value));
    cells = numsFromRows(run, all, size, type, over.place);
    const data = callsIn((cells[0] as Num).term)[0];
    data.hint = array.buffer.hint;
  }
  return new NdArray(new ArrayStore(type, cells, over.place), shape, over);
}

/** Whether a number is the same wherever the points lie. */
export const isUniform = (cell: Cell): boolean => typeof cell === 'number' || !cell.place || !isSym(cell.term);

/** The most points that are computed only to see whether a number needs special care. */
const MOST_INSPECTED = 300_000;

/** Whether a number passes a test anywhere that the script has come to. False if that is not quick to find out. */
export function isAnywhere(run: Run, num: Num, test: (value: number) => boolean): boolean {
  const { place } = num;
  function inspect(): boolean {
    if (!place) return test(computed(run, num));
    if (countOf(run, { place }) > MOST_INSPECTED) return false;
    const column = columnOf(run, num, place);
    if (!column.some(test)) return false;
    const guards = run.tests.filter((guard) => guard.place === place).map((guard) => columnOf(run, guard, place));
    return column.some((value, row) => test(value) && guards.every((guard) => guard[row] !== 0));
  }
  return unlessRefused(inspect) ?? false;
}
