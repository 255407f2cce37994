// Runge-Kutta steps as expressions, so that particles move in the same fused loop that locates them.
import { add, all, div, mul, position, select, sub, unary, type Expr } from '../compile/expression.ts';
import type { Grid } from '../mesh/grid.ts';
import { interpolate, type NodalField } from '../mesh/interpolate.ts';
import { locate } from '../mesh/locate.ts';
import { gridNumber } from '../mesh/location.ts';

export type Order = 1 | 2 | 4;

/** How far along the step each later stage looks, and the weight of every stage. */
const METHODS: Record<Order, { reaches: number[]; weights: number[] }> = {
  1: { reaches: [], weights: [1] },
  2: { reaches: [0.5], weights: [0, 1] },
  4: { reaches: [0.5, 0.5, 1], weights: [1 / 6, 1 / 3, 1 / 3, 1 / 6] },
};

/** What leaves by a periodic wall enters by the other. */
function wrapped(grid: Grid, point: readonly Expr[]): Expr[] {
  return point.map((coordinate, axis) => {
    if (!grid.periodic?.[axis]) return coordinate;
    const low = gridNumber(grid, `min ${axis}`, grid.min[axis]);
    const period = gridNumber(grid, `period ${axis}`, grid.max[axis] - grid.min[axis]);
    return sub(coordinate, mul(period, unary('floor', div(sub(coordinate, low), period))));
  });
}

/** Where the input is carried in `dt`. As in Underworld, a stage that looks outside the mesh makes it a first-order step. */
export function carried(velocity: NodalField, order: Order, dt: Expr): Expr[] {
  const { grid } = velocity;
  const start = position(grid.resolution.length);
  const along = (speed: readonly Expr[], share: number): Expr[] =>
    wrapped(
      grid,
      start.map((coordinate, axis) => add(coordinate, mul(mul(share, dt), speed[axis]))),
    );
  const { reaches, weights } = METHODS[order];
  const stages = [interpolate(velocity, locate(grid, start))];
  const insides = reaches.map((reach, i) => {
    const location = locate(grid, along(stages[i], reach));
    stages.push(interpolate(velocity, location));
    return location.inside;
  });
  const speed = start.map((_, axis) => {
    const terms = stages.flatMap((stage, i) => (weights[i] === 0 ? [] : mul(weights[i], stage[axis])));
    const mean = terms.reduce((sum, term) => add(sum, term));
    return insides.length > 0 ? select(all(insides), mean, stages[0][axis]) : mean;
  });
  return along(speed, 1);
}
