// Passive tracers, and the patterns that they are laid out in.
import { arrayOf, toArray } from '../../core/arrays.ts';
import { materialized, valuesOf } from '../../core/columns.ts';
import type { SceneContext } from '../../core/context.ts';
import { itemsOf } from '../../core/items.ts';
import { callValue, passedOver, type Members } from '../../core/natives.ts';
import { numberOf, wholeOf } from '../../core/numbers.ts';
import { NdArray, Unknown, Seq, type PyValue } from '../../core/values.ts';
import { getAttribute } from '../../library/access.ts';
import { nonDimensional } from '../../library/scaling.ts';
import type { Mesh } from '../mesh.ts';
import { Swarm } from '../swarm.ts';
import { notRead } from './builder.ts';
import { withDefaults } from './parameter-set.ts';

const MOST_SPARSE_NUMBERS = 10_000;

export class Tracers extends Swarm {
  /** They are few enough to hide nothing in a figure. */
  isSparse = true;
  isAdvected = true;

  override attribute(name: string): PyValue {
    return super.attribute(name) ?? passedOver('what tracers record').derived(name);
  }
}

/** Each point of `outer` in turn, added to every point of `inner`. */
function sums(ctx: SceneContext, outer: readonly number[], inner: readonly number[], dimension: number): NdArray {
  const count = (outer.length * inner.length) / dimension;
  ctx.budget.allocate(count);
  const cells = Array.from(
    { length: count },
    (_, i) => outer[Math.floor(i / inner.length) * dimension + (i % dimension)] + inner[i % inner.length],
  );
  return arrayOf('float', cells, [count / dimension, dimension]);
}

export function tracersAt(ctx: SceneContext, mesh: Mesh, vertices: PyValue, centroids: PyValue): Tracers {
  const numbers = (value: PyValue): number[] =>
    valuesOf(ctx, materialized(ctx, toArray(ctx, value instanceof Unknown ? value.refuse() : value)));
  // Older releases took a list of the x's and a list of the y's.
  const columns = (axes: PyValue[]): NdArray => {
    const values = axes.map((axis) => numbers(nonDimensional(ctx, axis)));
    const count = Math.max(...values.map(({ length }) => length));
    const cells = Array.from({ length: count }, (_, i) => values.map((axis) => axis[axis.length > 1 ? i : 0]));
    return arrayOf('float', cells.flat(), [count, axes.length]);
  };
  const isByAxis = vertices instanceof Seq && vertices.items.length === mesh.dimension;
  const scaled = isByAxis ? ctx.diagnostics.attempt(() => columns(vertices.items)) : nonDimensional(ctx, vertices);
  const points =
    centroids === null
      ? scaled
      : ctx.diagnostics.attempt(() => sums(ctx, numbers(scaled), numbers(centroids), mesh.dimension));
  const tracers = new Tracers(ctx, mesh);
  if (points instanceof NdArray) tracers.isSparse = points.cells.length <= MOST_SPARSE_NUMBERS;
  callValue(ctx, getAttribute(ctx, tracers, 'add_particles_with_coordinates'), points);
  return tracers;
}

export function patternMembers(ctx: SceneContext): Members {
  const length = (value: PyValue): number => numberOf(ctx, nonDimensional(ctx, value));
  /** Its last point is its first again. */
  function circle(radius: number, count: number): number[] {
    ctx.budget.allocate(count);
    const angles = Array.from({ length: count }, (_, i) => (2 * Math.PI * i) / Math.max(count - 1, 1));
    return angles.flatMap((angle) => [radius * Math.cos(angle), radius * Math.sin(angle)]);
  }
  /** The centres of circles that are packed as closely as they can be. */
  function packed(radius: number, [left, bottom]: number[], [right, top]: number[]): number[] {
    const gap = Math.sqrt(3) * radius;
    const [rows, columns] = [Math.ceil((top - bottom - radius) / gap), Math.floor((right - left) / (2 * radius)) + 1];
    ctx.budget.allocate(Math.abs(rows * columns));
    return Array.from({ length: rows }, (_row, j) =>
      Array.from({ length: columns }, (_column, i) => [
        left + radius * (2 * i + 1 - (j % 2)),
        bottom + radius + gap * j,
      ]),
    ).flat(2);
  }
  return {
    circle_points_tracers: withDefaults(ctx, { radius: null, centre: null, npoints: 72 }, (given) => {
      const centre = given.centre === null ? [0, 0] : itemsOf(ctx, given.centre).map(length);
      return sums(ctx, centre, circle(length(given.radius), wholeOf(ctx, given.npoints)), 2);
    }),
    circles_grid: withDefaults(ctx, { radius: null, minCoord: null, maxCoord: null, npoints: 72 }, (given) => {
      const [low, high] = [given.minCoord, given.maxCoord].map((corner) => itemsOf(ctx, corner).map(length));
      if (low.length !== 2) notRead('a grid of spheres').refuse();
      const radius = length(given.radius);
      return sums(ctx, packed(radius, low, high), circle(radius, wholeOf(ctx, given.npoints)), 2);
    }),
  };
}
