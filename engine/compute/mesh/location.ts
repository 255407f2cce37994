import { add, div, mul, parameter, sub, sum, unary, type Expr } from '../compile/expression.ts';
import { gridKey, type Grid } from './grid.ts';

/** Where a point lies in a grid. A point outside still gets an element, so that reading from it is safe. */
export interface Location {
  /** The element's index along each axis. */
  cell: Expr[];
  /** From 0 to 1 along each axis of the element. */
  local: Expr[];
  inside: Expr;
}

/** One of a grid's numbers as a kernel argument, which every variable on that grid shares. */
export const gridNumber = (grid: Grid, name: string, value: number): Expr =>
  parameter(value, `${gridKey(grid)} ${name}`);

/** Elements for each unit of length, along an axis of an undeformed grid. */
export const elementDensity = (grid: Grid, axis: number): Expr =>
  gridNumber(grid, `density ${axis}`, grid.resolution[axis] / (grid.max[axis] - grid.min[axis]));

/** The index of a cell in a list whose neighbours are `strides` apart. */
export const flatIndex = (grid: Grid, name: string, cell: readonly Expr[], strides: readonly number[]): Expr =>
  sum(cell.map((index, axis) => mul(index, gridNumber(grid, `${name} ${axis}`, strides[axis]))));

/** The reverse of `flatIndex`. */
export function indicesOf(grid: Grid, name: string, flat: Expr, strides: readonly number[]): Expr[] {
  const indices: Expr[] = [];
  let rest = flat;
  for (let axis = strides.length - 1; axis > 0; axis--) {
    const stride = gridNumber(grid, `${name} ${axis}`, strides[axis]);
    indices[axis] = unary('floor', div(add(rest, 0.5), stride));
    rest = sub(rest, mul(indices[axis], stride));
  }
  indices[0] = rest;
  return indices;
}
