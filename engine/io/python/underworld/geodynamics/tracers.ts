// Passive tracers, and the patterns that they are laid out in.
import { arrayOf, toArray } from '../../core/arrays.ts';
import { spelledOut, valuesOf } from '../../core/columns.ts';
import { itemsOf } from '../../core/items.ts';
import { callValue, passedOver, type Members } from '../../core/natives.ts';
import { numberOf, wholeOf } from '../../core/numbers.ts';
import type { Run } from '../../core/run.ts';
import { NdArray, Opaque, Seq, type Value } from '../../core/values.ts';
import { getAttribute } from '../../library/access.ts';
import { nonDimensional } from '../../library/scaling.ts';
import type { Mesh } from '../mesh.ts';
import { Swarm } from '../swarm.ts';
import { notRead } from './builder.ts';
import { withDefaults } from './described.ts';

const MOST_SPARSE_NUMBERS = 10_000;

export class Tracers extends Swarm {
  /** They are few enough to hide nothing in a figure. */
  isSparse = true;

  override attribute(name: string): Value {
    return super.attribute(name) ?? passedOver('what tracers record').derived(name);
  }
}

/** Each point of `outer` in turn, added to every point of `inner`. */
function sums(run: Run, outer: readonly number[], inner: readonly number[], dimension: number): NdArray {
  const count = (outer.length * inner.length) / dimension;
  run.allocate(count);
  const cells = Array.from(
    { length: count },
    (_, i) => outer[Math.floor(i / inner.length) * dimension + (i % dimension)] + inner[i % inner.length],
  );
  return arrayOf('float', cells, [count / dimension, dimension]);
}

export function tracersAt(run: Run, mesh: Mesh, vertices: Value, centroids: Value): Swarm {
  const numbers = (value: Value): number[] =>
    valuesOf(run, spelledOut(run, toArray(run, value instanceof Opaque ? value.refuse() : value)));
  // Older releases took a list of the x's and a list of the y's.
  const columns = (axes: Value[]): NdArray => {
    const values = axes.map((axis) => numbers(nonDimensional(run, axis)));
    const count = Math.max(...values.map(({ length }) => length));
    const cells = Array.from({ length: count }, (_, i) => values.map((axis) => axis[axis.length > 1 ? i : 0]));
    return arrayOf('float', cells.flat(), [count, axes.length]);
  };
  const isByAxis = vertices instanceof Seq && vertices.items.length === mesh.dimension;
  const scaled = isByAxis ? run.attempt(() => columns(vertices.items)) : nonDimensional(run, vertices);
  const points =
    centroids === null ? scaled : run.attempt(() => sums(run, numbers(scaled), numbers(centroids), mesh.dimension));
  const tracers = new Tracers(run, mesh);
  if (points instanceof NdArray) tracers.isSparse = points.cells.length <= MOST_SPARSE_NUMBERS;
  callValue(run, getAttribute(run, tracers, 'add_particles_with_coordinates'), points);
  return tracers;
}

export function patternMembers(run: Run): Members {
  const length = (value: Value): number => numberOf(run, nonDimensional(run, value));
  /** Its last point is its first again. */
  function circle(radius: number, count: number): number[] {
    run.allocate(count);
    const angles = Array.from({ length: count }, (_, i) => (2 * Math.PI * i) / Math.max(count - 1, 1));
    return angles.flatMap((angle) => [radius * Math.cos(angle), radius * Math.sin(angle)]);
  }
  /** The centres of circles that are packed as closely as they can be. */
  function packed(radius: number, [left, bottom]: number[], [right, top]: number[]): number[] {
    const gap = Math.sqrt(3) * radius;
    const [rows, columns] = [Math.ceil((top - bottom - radius) / gap), Math.floor((right - left) / (2 * radius)) + 1];
    run.allocate(Math.abs(rows * columns));
    return Array.from({ length: rows }, (_row, j) =>
      Array.from({ length: columns }, (_column, i) => [
        left + radius * (2 * i + 1 - (j % 2)),
        bottom + radius + gap * j,
      ]),
    ).flat(2);
  }
  return {
    circle_points_tracers: withDefaults(
      run,
      { radius: null, centre: null, npoints: 72 },
      ({ radius, centre, npoints }) =>
        sums(
          run,
          centre === null ? [0, 0] : itemsOf(run, centre).map(length),
          circle(length(radius), wholeOf(run, npoints)),
          2,
        ),
    ),
    circles_grid: withDefaults(run, { radius: null, minCoord: null, maxCoord: null, npoints: 72 }, (given) => {
      const [low, high] = [given.minCoord, given.maxCoord].map((corner) => itemsOf(run, corner).map(length));
      if (low.length !== 2) notRead('a grid of spheres').refuse();
      const radius = length(given.radius);
      return sums(run, packed(radius, low, high), circle(radius, wholeOf(run, given.npoints)), 2);
    }),
  };
}
