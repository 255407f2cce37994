import { ModelError } from '../../base/model/problem.ts';
import { hash } from '../../base/util/hash.ts';
import type { Routine } from '../compile/expression.ts';
import { boundsOf, bucketAlong, sortIntoBuckets, type Buckets } from '../mesh/buckets.ts';
import { gridKey, productOf, type Grid } from '../mesh/grid.ts';
import { emptyBuckets, locatePoints, pointsByElement } from '../mesh/points-by-element.ts';
import { need, type Resource } from '../runtime/resource.ts';
import type { Swarm } from './swarm.ts';

const PARTICLES_PER_BUCKET = 2;
/** Covers rounding, so that no bucket is passed over wrongly. */
const MARGIN = 1e-9;

/** Bucket counts that make the buckets about square, even when the particles lie along a line. */
function bucketCounts(extents: readonly number[], total: number): number[] {
  let side = Math.max(...extents);
  const countsFor = (length: number): number[] =>
    extents.map((extent) => Math.max(1, Math.floor(extent / length) || 1));
  while (side > 0 && productOf(countsFor(side / 1.2)) <= total) side /= 1.2;
  return countsFor(side);
}

function particleBuckets({ coordinates, dimension, name }: Swarm): Resource<Buckets> {
  return {
    key: hash('particle buckets', coordinates.key),
    node: name,
    *build() {
      const positions = yield* need(coordinates);
      const count = positions.length / dimension;
      if (count === 0) throw new ModelError('it has no particles, so there is no nearest one');
      const region = yield* boundsOf(positions, dimension);
      const counts = bucketCounts(
        region.high.map((high, axis) => high - region.low[axis]),
        count / PARTICLES_PER_BUCKET,
      );
      return yield* sortIntoBuckets(region, counts, count, (particle, box) => {
        for (let axis = 0; axis < dimension; axis++)
          box.low[axis] = box.high[axis] = positions[particle * dimension + axis];
      });
    },
  };
}

function searchAmong(positions: Float64Array, dimension: number, buckets: Buckets): Routine {
  const { low, density, starts, items } = buckets;
  const [nx, ny, nz = 1] = buckets.counts;
  let nearest = 0;
  /** Its squared distance. A number in an array is not boxed afresh at each change. */
  const least = new Float64Array(1);

  function squareTo(particle: number, point: Float64Array): number {
    const x = positions[particle * dimension] - point[0];
    const y = positions[particle * dimension + 1] - point[1];
    const z = dimension === 3 ? positions[particle * 3 + 2] - point[2] : 0;
    return x * x + y * y + z * z;
  }

  /** Buckets that follow one another along x hold one run of items. */
  function scan(first: number, last: number, point: Float64Array): void {
    let square = least[0];
    for (let item = starts[first], end = starts[last + 1]; item < end; item++) {
      const next = squareTo(items[item], point);
      if (next > square || (next === square && items[item] > nearest)) continue;
      square = next;
      nearest = items[item];
    }
    least[0] = square;
  }

  /** The squared distance from a point to a layer of buckets, erring low. */
  function squareToLayer(axis: number, layer: number, point: Float64Array): number {
    const along = (point[axis] - low[axis]) * density[axis];
    const gap = (Math.abs(along - layer - 0.5) * (1 - MARGIN) - 0.5) / density[axis];
    return gap > 0 ? gap * gap : 0;
  }

  /** Scans rows outwards from the point's own, each only as far along as a nearer particle could be. */
  function scanLayer(layer: number, spent: number, point: Float64Array): void {
    const home = bucketAlong(buckets, 1, point[1]);
    for (let step = 1; step >= -1; step -= 2) {
      for (let j = step > 0 ? home : home - 1; j >= 0 && j < ny; j += step) {
        const reach = Math.sqrt(least[0] * (1 + MARGIN) - spent - squareToLayer(1, j, point));
        if (Number.isNaN(reach)) break;
        const row = (layer * ny + j) * nx;
        scan(row + bucketAlong(buckets, 0, point[0] - reach), row + bucketAlong(buckets, 0, point[0] + reach), point);
      }
    }
  }

  return (point, results) => {
    // The last answer is usually a close bound. Ties go to the lowest index, so it has no say in this one.
    least[0] = squareTo(nearest, point);
    if (!Number.isFinite(least[0])) {
      results[0] = 0;
      return;
    }
    const home = dimension === 3 ? bucketAlong(buckets, 2, point[2]) : 0;
    const own = (home * ny + bucketAlong(buckets, 1, point[1])) * nx + bucketAlong(buckets, 0, point[0]);
    scan(own, own, point);
    for (let step = 1; step >= -1; step -= 2) {
      for (let k = step > 0 ? home : home - 1; k >= 0 && k < nz; k += step) {
        const spent = dimension === 3 ? squareToLayer(2, k, point) : 0;
        if (spent > least[0]) break;
        scanLayer(k, spent, point);
      }
    }
    results[0] = nearest;
  };
}

/** Gives the index of the particle nearest a point: the first of several, and 0 for a point that is not finite. */
export function nearestParticle(swarm: Swarm): Resource<Routine> {
  return {
    key: hash('nearest particle', swarm.coordinates.key),
    *build() {
      const buckets = yield* need(particleBuckets(swarm));
      return searchAmong(yield* need(swarm.coordinates), swarm.dimension, buckets);
    },
  };
}

/**
 * Given a point and its element, gives the index of the nearest of that element's particles. This is Underworld's rule at
 * an integration point. In an empty element it gives the nearest of all.
 */
export function nearestParticleInElement(swarm: Swarm, grid: Grid): Resource<Routine> {
  const { dimension } = swarm;
  return {
    key: hash('nearest particle in element', swarm.coordinates.key, gridKey(grid)),
    *build() {
      const buckets = yield* need(pointsByElement(grid, locatePoints(grid, swarm)));
      const { starts, items } = buckets;
      const positions = yield* need(swarm.coordinates);
      const anywhere = emptyBuckets(buckets) > 0 ? yield* need(nearestParticle(swarm)) : undefined;
      return (args, results) => {
        const element = Math.max(0, Math.min(args[dimension] | 0, starts.length - 2));
        if (starts[element] === starts[element + 1]) return anywhere?.(args, results);
        let least = Infinity;
        results[0] = items[starts[element]];
        for (let item = starts[element]; item < starts[element + 1]; item++) {
          const at = items[item] * dimension;
          const z = dimension === 3 ? positions[at + 2] - args[2] : 0;
          const square = (positions[at] - args[0]) ** 2 + (positions[at + 1] - args[1]) ** 2 + z * z;
          if (square >= least) continue;
          least = square;
          results[0] = items[item];
        }
      };
    },
  };
}
