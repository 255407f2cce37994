import { BINARY } from '../../../base/arithmetic/operations.ts';
import { storeData } from '../../../base/model/data.ts';
import { ModelError, tryOrUndefined } from '../../../base/model/problem.ts';
import { productOf } from '../../../compute/mesh/grid.ts';
import { isVariable } from '../../../graph/nodes/catalogue.ts';
import type { Context } from './context.ts';
import { POINT_INDEX } from './loop-carried.ts';
// The last resort: where no function of position can say a thing, its numbers are computed point by point.
import { isResult, refuseResults } from './readings.ts';
import { callsIn, componentsOf, isSym, placeholder, sym, zeros, type Operand, type Sym } from './terms.ts';
import { ArrayStore, NdArray, Num } from './values.ts';
import type { Cell, Compute, Domain, NumType, Place } from './values.ts';

export function indexIn(domain: Domain): Num {
  return new Num('int', undefined, placeholder(POINT_INDEX, 'function', 'index'), {
    place: domain.place,
    role: { kind: 'index', domain },
  });
}

/** Refuses to compute what a solver would have changed. */
function checkUnsolved(ctx: Context, term: Operand): void {
  const isSolvedFor = (call: Sym): boolean => isVariable(call) || isResult(call);
  const needsSolver = ctx.phase.timeLoops > 0 || (ctx.phase.isSolved && ctx.callsIn(term).some(isSolvedFor));
  if (needsSolver) refuseResults();
}

/** Refuses a number for each point where only one will do. A loop over the points may then be unrolled. */
export function refuseVarying(ctx: Context): never {
  ctx.flow.bailOut();
  throw new ModelError('one number is needed here, but this depends on position');
}

/** A number's value, for a result that will not follow it. */
export function concretize(ctx: Context, num: Num): number {
  const value = computed(ctx, num);
  ctx.links.lose(num.term);
  return value;
}

/** A number's value, only to look at. */
export function computed(ctx: Context, num: Num): number {
  if (num.value !== undefined) return num.value;
  if (num.place) refuseVarying(ctx);
  if (num.countOf) return countOf(ctx, num.countOf);
  if (num.result === undefined) checkUnsolved(ctx, num.term);
  return (num.result ??= ctx.evaluator.values(num.term)[0]);
}

/** A number's value at every point of a place. */
export function columnOf(ctx: Context, num: Num, place: Place): Float64Array {
  if (num.column) return num.column;
  if (num.place && !num.rowOf) {
    checkUnsolved(ctx, num.term);
    return (num.column = ctx.evaluator.values(num.term, num.place.sym()));
  }
  const count = ctx.evaluator.count(place.sym());
  ctx.budget.allocate(count);
  const column = new Float64Array(count);
  if (!num.rowOf) return column.fill(computed(ctx, num));
  rowsOf(ctx, num.rowOf).forEach((row, i) => (column[row] = i));
  return (num.column = column);
}

/** The longest arithmetic that is quicker to do row by row than to compile. */
const MOST_READERS = 12;

/** Reads a number at one row. A mask in a loop, such as that of a column of nodes, then costs no array. */
function readerOf(ctx: Context, num: Num, place: Place, left: { readers: number }): (row: number) => number {
  const { value, recipe } = num;
  if (value !== undefined) return () => value;
  if (num.column || !recipe || !num.place || left.readers-- <= 0) {
    const column = columnOf(ctx, num, place);
    return (row) => column[row];
  }
  const { compute, args } = recipe;
  const [a, b] = args.map((arg) => readerOf(ctx, arg, place, left));
  if (compute === BINARY.and) return (row) => a(row) && b(row);
  return b ? (row) => compute(a(row), b(row)) : (row) => compute(a(row));
}

const members = new WeakMap<Num, number[]>();

export function rowsOf(ctx: Context, { place, mask }: Domain): number[] {
  const cached = mask && members.get(mask);
  if (cached) return cached;
  const count = ctx.evaluator.count(place.sym());
  ctx.budget.allocate(count, mask ? 1 / 20 : undefined);
  const holds = mask && readerOf(ctx, mask, place, { readers: ctx.flow.isIn('loop') ? MOST_READERS : 0 });
  const rows: number[] = [];
  for (let row = 0; row < count; row++) if (!holds || holds(row) !== 0) rows.push(row);
  if (mask) members.set(mask, rows);
  return rows;
}

export const countOf = (ctx: Context, domain: Domain): number =>
  domain.mask ? rowsOf(ctx, domain).length : ctx.evaluator.count(domain.place.sym());

export function dataSym(ctx: Context, values: Float64Array, columns: number, file?: string): Sym {
  // What a file gave is there already, and is limited by the file's size.
  if (!file) ctx.budget.allocate(values.length);
  const source = file ?? 'the script';
  const table = storeData(ctx.evaluator.model.data, { source, columns, values });
  return sym('data', {}, { kind: 'data', standIn: zeros(columns), settings: { table } });
}

/** Numbers that differ from point to point, from their rows. */
export function numsFromRows(
  ctx: Context,
  values: Float64Array,
  columns: number,
  type: NumType,
  place: Place,
  source?: string,
): Num[] {
  return storedNums(dataSym(ctx, values, columns, source), columns, type, place);
}

/** The numbers of a term that holds doubles at each point, as which a bool is 0 or 1. */
export const storedNums = (term: Sym, size: number, type: NumType, place: Place): Num[] =>
  componentsOf(term, size).map(
    (a) => new Num(type, undefined, type === 'bool' ? sym('greater', { a, b: 0 }) : a, { place }),
  );

export function warnOfFixedRows(ctx: Context): void {
  ctx.links.excuse();
  ctx.diagnostics.warn(
    'this is not a function of position, so its values are kept as data, which fit this resolution only and follow no Constant',
  );
}

/** `compute` of some numbers, with no link to them. */
export function numerically(ctx: Context, type: NumType, args: readonly Num[], compute: Compute): Num | number {
  const place = args.find((arg) => arg.place)?.place;
  if (!place) return compute(...args.map((arg) => concretize(ctx, arg)));
  const columns = args.map((arg) => columnOf(ctx, arg, place));
  ctx.budget.spend(columns[0].length);
  const values = columns[0].map((_, row) => compute(...columns.map((column) => column[row])));
  warnOfFixedRows(ctx);
  return numsFromRows(ctx, values, 1, type, place)[0];
}

/** Notes that a number's values at some points are taken as they are now. */
export function loseColumn(ctx: Context, num: Num, place: Place): void {
  ctx.links.lose(place.sym());
  // A draft would become data if its term were asked for.
  if (!num.isDraft) ctx.links.lose(num.term);
}

export const valuesOf = (ctx: Context, array: NdArray): number[] =>
  materialized(ctx, array).cells.map((cell) => (typeof cell === 'number' ? cell : concretize(ctx, cell)));

/** An array with all its rows, in place of one that stands for them. */
export function materialized(ctx: Context, array: NdArray): NdArray {
  const { over, shape, buffer } = array;
  if (!over) return array;
  const rows = rowsOf(ctx, over);
  const { nums } = array;
  for (const num of [...nums, ...(over.mask ? [over.mask] : [])]) loseColumn(ctx, num, over.place);
  if (nums.length === 1 && nums[0].rowOf && !nums[0].rowOf.mask)
    return new NdArray(new ArrayStore('int', rows.slice()), [rows.length, ...shape]);
  const columns = nums.map((num) => columnOf(ctx, num, over.place));
  ctx.budget.allocate(rows.length * columns.length);
  const cells: number[] = [];
  for (const row of rows) for (const column of columns) cells.push(column[row]);
  return new NdArray(new ArrayStore(buffer.type, cells), [rows.length, ...shape]);
}

/** The other way: an array with a row for each point of a domain, as one row that stands for them. */
export function gathered(ctx: Context, array: NdArray, over: Domain): NdArray {
  const [count, ...shape] = array.shape;
  const size = productOf(shape);
  const values = valuesOf(ctx, array);
  const { type } = array.buffer;
  const rows = over.mask ? rowsOf(ctx, over) : undefined;
  const wanted = rows?.length ?? countOf(ctx, over);
  if (count !== wanted) throw new ModelError(`an array of ${count} rows does not fit ${wanted} points`);
  let cells: Cell[] = values.slice(0, size);
  if (values.some((value, i) => value !== cells[i % size])) {
    const all = new Float64Array(ctx.evaluator.count(over.place.sym()) * size);
    values.forEach((value, i) => (all[rows ? rows[Math.floor(i / size)] * size + (i % size) : i] = value));
    cells = numsFromRows(ctx, all, size, type, over.place);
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
export function isAnywhere(ctx: Context, num: Num, test: (value: number) => boolean): boolean {
  const { place } = num;
  function inspect(): boolean {
    if (!place) return test(computed(ctx, num));
    if (countOf(ctx, { place }) > MOST_INSPECTED) return false;
    const column = columnOf(ctx, num, place);
    if (!column.some(test)) return false;
    const guards = ctx.flow.conditions
      .filter((guard) => guard.place === place)
      .map((guard) => columnOf(ctx, guard, place));
    return column.some((value, row) => test(value) && guards.every((guard) => guard[row] !== 0));
  }
  return tryOrUndefined(inspect) ?? false;
}
