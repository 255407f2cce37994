import { ModelError, tryOrUndefined } from '../../../base/model/problem.ts';
import { productOf } from '../../../compute/mesh/grid.ts';
import { asReason } from '../reasons.ts';
import { countOf, gathered, materialized, refuseVarying } from './columns.ts';
import type { Context } from './context.ts';
import { arithmetic, converted, fromNum, OPERATIONS, resultType, toNum } from './numbers.ts';
import { hasResults } from './readings.ts';
import { isGenerated, outputOf, placeholder, sameTerm, sym, toDouble } from './terms.ts';
import {
  ArrayStore,
  asBuiltIn,
  isArray,
  NdArray,
  Num,
  PyError,
  PyObject,
  rowsBehind,
  Seq,
  Transposed,
  Unknown,
  type Cell,
  type Compute,
  type Domain,
  type NumFunction,
  type NumType,
  type PyValue,
} from './values.ts';

/** Larger arrays hold plain numbers, with no links to where they came from. */
const MOST_LINKED = 64;

export const arrayOf = (type: NumType, cells: Cell[], shape = [cells.length], over?: Domain): NdArray =>
  new NdArray(new ArrayStore(type, cells, over?.place), shape, over);

export const commonType = (types: readonly NumType[]): NumType =>
  types.length === 0 || types.includes('float') ? 'float' : types.includes('int') ? 'int' : 'bool';

export const sameDomain = (a?: Domain, b?: Domain): boolean =>
  a?.place === b?.place && sameTerm(a?.mask?.term, b?.mask?.term);

/** An array of no axes is a number. */
export const unwrapped = (array: NdArray): PyValue =>
  array.shape.length === 0 && !array.over ? fromNum(asBuiltIn(array.nums[0], false)) : array;

/** What `np.asarray` gives. */
export function toArray(ctx: Context, value: PyValue): NdArray {
  const behind = rowsBehind(value);
  if (behind) return behind;
  if (value instanceof PyObject && value.numeric) return toArray(ctx, value.numeric());
  const items = value instanceof Seq ? value.items : value instanceof PyObject ? value.iterate?.() : undefined;
  if (items instanceof NdArray) return items;
  if (!items) {
    const num = toNum(value);
    return arrayOf(num.type, [num], []);
  }
  const rows: NdArray[] = [];
  for (const item of items) {
    ctx.budget.spend(2);
    rows.push(materialized(ctx, toArray(ctx, item)));
  }
  const inner = rows[0]?.shape ?? [];
  if (rows.some(({ shape }) => String(shape) !== String(inner)))
    throw new PyError('ValueError', "an array's rows differ in length");
  ctx.budget.allocate(rows.length * productOf(inner));
  const type = commonType(rows.map(({ buffer }) => buffer.type));
  const cells = rows.flatMap((row) =>
    row.cells.map((cell) => (typeof cell === 'number' ? cell : converted(ctx, cell, type))),
  );
  return arrayOf(type, cells, [rows.length, ...inner]);
}

/** Likewise, where something unknown will not do as one number. */
export const arrayFrom = (ctx: Context, value: PyValue): NdArray =>
  toArray(ctx, value instanceof Unknown ? value.refuse() : value);

/** The place in a flat list of every entry of a shape, where a step along each axis is as given. */
export function offsets(ctx: Context, axes: readonly (readonly number[])[], start = 0): number[] {
  ctx.budget.allocate(productOf(axes.map(({ length }) => length)));
  let places = [start];
  for (const axis of axes) {
    const next: number[] = [];
    for (const place of places) for (const step of axis) next.push(place + step);
    places = next;
  }
  return places;
}

export const stridesOf = (shape: readonly number[]): number[] =>
  shape.map((_, axis) => productOf(shape.slice(axis + 1)));
export const steps = (count: number, stride: number): number[] => Array.from({ length: count }, (_, i) => i * stride);

const misfit = (a: readonly number[], b: readonly number[]): PyError =>
  new PyError('ValueError', `arrays of shapes (${a.join(', ')}) and (${b.join(', ')}) do not fit together`);

/** An array's entries, repeated to fill a shape. */
export function spreadTo(ctx: Context, array: NdArray, shape: readonly number[]): Cell[] {
  const { cells } = array;
  if (
    cells.length === productOf(shape) &&
    String(array.shape.filter((n) => n > 1)) === String(shape.filter((n) => n > 1))
  )
    return cells;
  const strides = stridesOf(array.shape);
  const axes = shape.map((count, axis) => {
    const own = axis - shape.length + array.shape.length;
    if (own >= 0 && array.shape[own] !== 1 && array.shape[own] !== count) throw misfit(array.shape, shape);
    return steps(count, own < 0 || array.shape[own] === 1 ? 0 : strides[own]);
  });
  if (cells.length > productOf(shape) && productOf(shape) > 0) throw misfit(array.shape, shape);
  return offsets(ctx, axes).map((offset) => cells[offset]);
}

/** Whether two meshes were made alike and still are, so that a function has the same rows on both. */
export function areTwins({ timeline, evaluator }: Context, ...domains: Domain[]): boolean {
  const [a, b] = domains.map(({ place }) => place.sym());
  const areWhole = !timeline.pass && !timeline.run && domains.every(({ mask }) => !mask) && [a, b].every(isGenerated);
  if (!areWhole || a.inputs.mesh !== b.inputs.mesh || JSON.stringify(a.settings) !== JSON.stringify(b.settings))
    return false;
  const [first, second] = [a, b].map((mesh) => tryOrUndefined(() => evaluator.values(sym('input'), mesh)));
  return first !== undefined && first.length === second?.length && first.every((x, i) => x === second[i]);
}

/** An array as a partner for one that stands for the rows of `over` and has `rank` other axes. */
export function alongside(ctx: Context, array: NdArray, over: Domain, rank: number): NdArray {
  if (sameDomain(array.over, over)) return array;
  if (array.over && array.nums.some(({ term }) => hasResults(term)) && areTwins(ctx, array.over, over)) {
    const nums = array.nums.map(({ type, value, term }) => new Num(type, value, term, { place: over.place }));
    return arrayOf(array.buffer.type, nums, array.shape, over);
  }
  if (array.over) return gathered(ctx, materialized(ctx, array), over);
  // The point that a loop has come to is not each of the array's own points in turn.
  if (ctx.flow.isIn('symbolicLoop') && array.cells.some((cell) => typeof cell !== 'number' && cell.place))
    refuseVarying(ctx);
  if (array.shape.length <= rank) return array;
  const isOneRow = array.shape[0] === 1 && (array.shape.length > rank + 1 || over.mask || countOf(ctx, over) !== 1);
  if (!isOneRow) return gathered(ctx, array, over);
  return alongside(ctx, new NdArray(array.buffer, array.shape.slice(1), undefined, array.at), over, rank);
}

function broadcast(shapes: readonly number[][]): number[] {
  const rank = Math.max(...shapes.map(({ length }) => length));
  return Array.from(
    { length: rank },
    (_, axis) => shapes.map((shape) => shape[axis - rank + shape.length] ?? 1).find((n) => n !== 1) ?? 1,
  );
}

/** An elementwise function on plain numbers, which is far quicker. */
type Plain = { type: NumType; compute: Compute };

const isFlatOverPoints = ({ over, shape }: NdArray): boolean => Boolean(over) && shape.length === 0;
const isShortColumn = ({ over, shape }: NdArray): boolean => !over && shape.length === 2 && shape[1] === 1;

/** Where the result has a column for each point, as `terms[:, None] * y` has: the operands with their axes swapped. */
function swapped(operands: readonly (NdArray | Transposed)[]): NdArray[] | undefined {
  const plain = operands.filter((operand) => operand instanceof NdArray);
  if (plain.length === operands.length && !(plain.some(isFlatOverPoints) && plain.some(isShortColumn)))
    return undefined;
  const arrays = operands.map((operand) => {
    if (operand instanceof Transposed) return operand.array;
    const { buffer, shape, over, at } = operand;
    const fits = shape.length === 0 || isShortColumn(operand);
    return fits ? new NdArray(buffer, [productOf(shape)], over, at) : undefined;
  });
  return arrays.every((array) => array !== undefined) ? arrays : undefined;
}

export const asOperand = (ctx: Context, value: PyValue): NdArray | Transposed =>
  isArray(value) ? value : toArray(ctx, value);

/** Applies a function to each entry of some arrays, by NumPy's rules of broadcasting. */
export function elementwise(ctx: Context, values: readonly PyValue[], linked: NumFunction, plain?: Plain): PyValue {
  if (values.every((value) => value instanceof Num)) return fromNum(linked(...values));
  const operands = values.map((value) => asOperand(ctx, value));
  const columns = swapped(operands);
  if (columns) return new Transposed(elementwise(ctx, columns, linked, plain) as NdArray);
  let arrays = operands.map((operand) => toArray(ctx, operand));
  // Another axis comes before that of the points, so no row stands for a point.
  const rank = Math.max(...arrays.map(({ shape, over }) => (over ? shape.length + 1 : 0)));
  if (arrays.some(({ shape }) => shape.length > rank)) arrays = arrays.map((array) => materialized(ctx, array));
  const lead = arrays.find(({ over }) => over);
  const over = lead?.over;
  if (lead && over) {
    if (arrays.some((array) => array.over && array.shape.length !== lead.shape.length))
      throw new ModelError('a column and a flat array would make a square table here; take [:, 0] of the column');
    arrays = arrays.map((array) => alongside(ctx, array, over, lead.shape.length));
  }
  const shape = broadcast(arrays.map((array) => array.shape));
  const size = productOf(shape);
  ctx.budget.allocate(size);
  const spread = arrays.map((array) => spreadTo(ctx, array, shape));
  const cells: Cell[] = [];
  const numbers = values.map(() => 0);
  const isBulk = size > MOST_LINKED;
  const isPlainAt = (i: number): boolean =>
    spread.every((column, k) => {
      const cell = column[i];
      const number = typeof cell === 'number' ? cell : cell.value;
      numbers[k] = number ?? 0;
      return number !== undefined;
    });
  function compute(): void {
    for (let i = 0; i < size; i++) {
      const isPlain = plain && isBulk && isPlainAt(i);
      ctx.budget.spend(isPlain ? 0.25 : isBulk ? 3 : 12);
      cells.push(
        isPlain ? plain.compute(...numbers) : linked(...spread.map((column, k) => arrays[k].numOf(column[i]))),
      );
    }
  }
  for (const cell of isBulk ? arrays.flatMap((array) => array.cells) : [])
    if (typeof cell !== 'number' && cell.value !== undefined) ctx.links.lose(cell.term);
  if (isBulk) ctx.flow.within('bulk', compute);
  else compute();
  const type = plain?.type ?? commonType(cells.map((cell) => (cell as Num).type));
  return unwrapped(arrayOf(type, cells, shape, over));
}

/** The sum or product of two masks is a mask. */
const ON_MASKS: Record<string, string> = { '+': '|', '*': '&' };

const overflows = (value: PyValue): boolean =>
  value instanceof NdArray &&
  value.buffer.type === 'int' &&
  value.cells.some((cell) => Math.abs(typeof cell === 'number' ? cell : (cell.value ?? 0)) >= 2 ** 63);

export function arrayArithmetic(ctx: Context, written: string, left: PyValue, right: PyValue): PyValue {
  if (!Object.hasOwn(OPERATIONS, written)) throw new ModelError(`the operator ${written} is not read`);
  const sides = [asOperand(ctx, left), asOperand(ctx, right)];
  const [a, b] = sides.map((side) => (side instanceof Transposed ? side.array : side).buffer.type);
  const areMasks = a === 'bool' && b === 'bool' && [left, right].some(isArray);
  const isWholeDivision = written === '/' && ctx.isPython2 && a === 'int' && b === 'int';
  const operator = isWholeDivision ? '//' : (areMasks && ON_MASKS[written]) || written;
  const result = elementwise(ctx, sides, (x, y) => arithmetic(ctx, operator, x, y), {
    type: resultType(operator, a, b),
    compute: OPERATIONS[operator][0],
  });
  if (operator.startsWith('*') && overflows(result))
    ctx.diagnostics.warn(
      "these whole numbers are too large for NumPy's int64, and wrap round there: make one of them a float",
    );
  return result;
}

export const copyOf = (ctx: Context, { buffer, cells, shape, over }: NdArray, type = buffer.type): NdArray => {
  ctx.budget.allocate(cells.length);
  const convert = { float: Number, int: Math.trunc, bool: (value: number) => Number(value !== 0) }[type];
  const cast = (cell: Cell): Cell =>
    typeof cell === 'number' ? convert(cell) : cell.type === type ? cell : converted(ctx, cell, type);
  return arrayOf(type, cells.map(cast), shape, over);
};

/** An array's length along each axis. That of the points is not counted until it must be. */
export function shapeOf({ over, shape }: NdArray): Num[] {
  const lengths = shape.map((length) => new Num('int', length, length));
  return over ? [countNum(over), ...lengths] : lengths;
}

export function countNum(domain: Domain): Num {
  const count = domain.mask
    ? placeholder(asReason('the number of points under a mask is not read here'))
    : outputOf(sym('count', { value: 0, over: domain.place.sym() }), 'count');
  return new Num('int', undefined, toDouble(count), { role: { kind: 'count', domain } });
}
