import { hash } from '../../base/util/hash.ts';
import { lerp } from '../../base/util/numbers.ts';
import { runProgram } from '../compile/evaluate.ts';
import { position, select, type Expr } from '../compile/expression.ts';
import { buildProgram } from '../compile/program.ts';
import type { Points } from '../runtime/points.ts';
import { inSlices, need, type Resource, type Task } from '../runtime/resource.ts';
import { boundsOf, type Bounds } from './buckets.ts';
import { nodePositions, productOf, stridesOf, type Grid } from './grid.ts';
import { geometryOf, interpolate } from './interpolate.ts';
import { locate } from './locate.ts';

/** Samples along each axis of a survey, in 2D and in 3D. They fall on round fractions of the domain. */
export const SURVEY_SIDE: Record<number, number> = { 2: 201, 3: 33 };

/** The smallest box around a grid. */
export function boundsOfGrid(grid: Grid): Resource<Bounds> {
  const nodes = nodePositions(grid);
  return {
    key: hash('bounds', nodes.key),
    *build() {
      if (!grid.deformed) return { low: [...grid.min], high: [...grid.max] };
      return yield* boundsOf(yield* need(nodes), grid.resolution.length);
    },
  };
}

function* fillLattice({ low, high }: Bounds, counts: readonly number[]): Task<Float64Array> {
  const dimension = counts.length;
  const strides = stridesOf(counts);
  const ticks = counts.map((count, axis) =>
    Float64Array.from({ length: count }, (_, i) => lerp(low[axis], high[axis], count === 1 ? 0.5 : i / (count - 1))),
  );
  const positions = new Float64Array(productOf(counts) * dimension);
  yield* inSlices(productOf(counts), (from, to) => {
    for (let axis = 0; axis < dimension; axis++) {
      const [along, stride, count] = [ticks[axis], strides[axis], counts[axis]];
      for (let i = from; i < to; i++) positions[i * dimension + axis] = along[((i / stride) | 0) % count];
    }
  });
  return positions;
}

/** Each pan makes new points, so they are not worth caching. */
const transientPoints = (dimension: number, key: string, build: () => Task<Float64Array>): Points => ({
  dimension,
  coordinates: { key, build, transient: true },
});

/** Evenly spaced points from corner to corner of a box, with x fastest. */
export const latticeIn = (box: Bounds, counts: readonly number[]): Points =>
  transientPoints(counts.length, hash('lattice', box.low, box.high, counts), () => fillLattice(box, counts));

/** Where a grid's deformation carries points. */
export function deformedPoints(grid: Grid, points: Points): Points {
  const values = grid.deformed;
  if (!values) return points;
  const { dimension } = points;
  const regular = { ...grid, deformed: undefined };
  const field = { ...geometryOf(grid), grid: regular };
  return transientPoints(dimension, hash('carried', values.key, points.coordinates.key), function* () {
    return (yield* runProgram(buildProgram(interpolate(field, locate(regular, position(dimension)))), points)).values;
  });
}

/** Points all over a grid that never change with the view. They give a figure its range, its counts and its problems. */
export function surveyOf(grid: Grid): Points {
  const dimension = grid.resolution.length;
  const bounds = boundsOfGrid(grid);
  const counts = grid.resolution.map(() => SURVEY_SIDE[dimension]);
  return {
    dimension,
    coordinates: {
      key: hash('survey', bounds.key),
      *build() {
        return yield* fillLattice(yield* need(bounds), counts);
      },
    },
  };
}

/** Parts that are evaluated only where `condition` holds, followed by the condition itself. */
export const masked = (condition: Expr | undefined, parts: readonly Expr[]): Expr[] =>
  condition ? [...parts.map((part) => select(condition, part, 0)), condition] : [...parts];

export const insideOf = (grid: Grid): Expr => locate(grid, position(grid.resolution.length)).inside;
