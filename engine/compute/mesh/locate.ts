import { all, and, clamp, column, constant, div, le, min, mul, sub, unary, type Expr } from '../compile/expression.ts';
import { quickResource } from '../runtime/resource.ts';
import { nodesPerAxis, productOf, stridesOf, type Grid } from './grid.ts';
import { locateInDeformed } from './locate-deformed.ts';
import { elementDensity, gridNumber, indicesOf, type Location } from './location.ts';
import { WALL_TOLERANCE } from './search.ts';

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
