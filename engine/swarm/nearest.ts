import type { Routine } from '../compile/expression.ts';
import { boundsOf, bucketAlong, sortIntoBuckets, type Buckets } from '../mesh/buckets.ts';
import { hash } from '../model/hash.ts';
import { ModelError } from '../model/problem.ts';
import { need, type Resource } from '../runtime/resource.ts';
import type { Swarm } from './swarm.ts';

const PARTICLES_PER_BUCKET = 3;

/** Bucket counts that make the buckets about square, even when the particles lie along a line. */
function bucketCounts(extents: readonly number[], total: number): number[] {
  let side = Math.max(...extents);
  const countsFor = (length: number): number[] =>
    extents.map((extent) => Math.max(1, Math.floor(extent / length) || 1));
  while (side > 0 && countsFor(side / 1.2).reduce((a, b) => a * b) <= total) side /= 1.2;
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

/** Gives the index of the particle nearest a point, searching ever wider rings of buckets. */
export function nearestParticle(swarm: Swarm): Resource<Routine> {
  const { dimension } = swarm;
  return {
    key: hash('nearest particle', swarm.coordinates.key),
    *build() {
      const buckets = yield* need(particleBuckets(swarm));
      const positions = yield* need(swarm.coordinates);
      const { low, density, starts, items } = buckets;
      const [nx, ny, nz = 1] = buckets.counts;
      const home = [0, 0, 0];
      let nearest = 0;
      let nearestSquare = Infinity;

      function scan(bucket: number, point: Float64Array): void {
        for (let item = starts[bucket]; item < starts[bucket + 1]; item++) {
          let square = 0;
          for (let axis = 0; axis < dimension; axis++)
            square += (positions[items[item] * dimension + axis] - point[axis]) ** 2;
          if (square < nearestSquare || (square === nearestSquare && items[item] < nearest))
            [nearest, nearestSquare] = [items[item], square];
        }
      }

      function scanRing(ring: number, point: Float64Array): void {
        const [x, y, z] = home;
        for (let k = Math.max(0, z - ring); k <= Math.min(nz - 1, z + ring); k++) {
          for (let j = Math.max(0, y - ring); j <= Math.min(ny - 1, y + ring); j++) {
            const step = Math.abs(k - z) === ring || Math.abs(j - y) === ring ? 1 : 2 * ring;
            for (let i = x - ring; i <= x + ring; i += step) if (i >= 0 && i < nx) scan((k * ny + j) * nx + i, point);
          }
        }
      }

      /** The distance to the closest bucket beyond a ring. */
      function clearance(ring: number, point: Float64Array): number {
        let distance = Infinity;
        for (let axis = 0; axis < dimension; axis++) {
          const [before, beyond] = [home[axis] - ring, home[axis] + ring + 1];
          if (before > 0) distance = Math.min(distance, point[axis] - (low[axis] + before / density[axis]));
          if (beyond < buckets.counts[axis])
            distance = Math.min(distance, low[axis] + beyond / density[axis] - point[axis]);
        }
        return distance;
      }

      return (point, results) => {
        [nearest, nearestSquare] = [0, Infinity];
        for (let axis = 0; axis < dimension; axis++) home[axis] = bucketAlong(buckets, axis, point[axis]);
        for (let ring = 0; point.every(Number.isFinite); ring++) {
          scanRing(ring, point);
          if (nearestSquare <= clearance(ring, point) ** 2) break;
        }
        results[0] = nearest;
      };
    },
  };
}
