import {
  add,
  all,
  and,
  call,
  clamp,
  column,
  constant,
  div,
  le,
  max,
  min,
  mul,
  parameter,
  sub,
  sum,
  unary,
  type Expr,
} from '../compile/expression.ts';
import { quickResource } from '../runtime/resource.ts';
import { gridKey, nodesPerAxis, productOf, stridesOf, type Grid } from './grid.ts';
import { elementSearch, WALL_TOLERANCE } from './search.ts';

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

function locateInRegular(grid: Grid, position: readonly Expr[]): Location {
  const axes = position.map((coordinate, axis) => {
    const count = grid.resolution[axis];
    const number = (name: string, value: number): Expr => gridNumber(grid, `${name} ${axis}`, value);
    const along = mul(sub(coordinate, number('min', grid.min[axis])), elementDensity(grid, axis));
    // Rounding grows with the coordinates, which can be far larger than an element.
    const reach = Math.max(Math.abs(grid.min[axis]), Math.abs(grid.max[axis])) / (grid.max[axis] - grid.min[axis]);
    const slack = WALL_TOLERANCE / 1e3 + 8 * Number.EPSILON * count * reach;
    // As in Underworld, a point between two elements belongs to the lower.
    const cell = clamp(unary('floor', sub(along, number('slack', slack))), 0, number('last', count - 1));
    return {
      cell,
      local: sub(along, cell),
      inside: and(le(number('start', -slack), along), le(along, number('end', count + slack))),
    };
  });
  return {
    cell: axes.map(({ cell }) => cell),
    local: axes.map(({ local }) => local),
    inside: all(axes.map(({ inside }) => inside)),
  };
}

/** The reverse of `flatIndex`. */
function indicesOf(grid: Grid, name: string, flat: Expr, strides: readonly number[]): Expr[] {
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

function locateInDeformed(grid: Grid, position: readonly Expr[]): Location {
  const [found, ...local] = call(elementSearch(grid), position, 1 + position.length);
  return {
    cell: indicesOf(grid, 'element stride', max(found, 0), stridesOf(grid.resolution)),
    local,
    inside: le(0, found),
  };
}

/** At a grid's own nodes, with no search. There Underworld takes the last element that has the node, so this does. */
export function locateOwnNode(grid: Grid): Location {
  const counts = nodesPerAxis(grid);
  const total = productOf(counts);
  const numbers = quickResource(`counting ${total}`, () => new Float64Array(total).map((_, i) => i));
  const along = indicesOf(grid, 'node stride', column(numbers), stridesOf(counts)).map((index) =>
    div(index, grid.order),
  );
  const cell = along.map((t, axis) =>
    min(unary('floor', t), gridNumber(grid, `last ${axis}`, grid.resolution[axis] - 1)),
  );
  return { cell, local: along.map((t, axis) => sub(t, cell[axis])), inside: constant(1) };
}

export const locate = (grid: Grid, position: readonly Expr[]): Location =>
  grid.deformed ? locateInDeformed(grid, position) : locateInRegular(grid, position);
