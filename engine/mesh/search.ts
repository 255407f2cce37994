import type { Routine } from '../compile/expression.ts';
import { hash } from '../model/hash.ts';
import { need, type Resource } from '../runtime/resource.ts';
import { boundsOf, bucketAlong, sortIntoBuckets, type Buckets } from './buckets.ts';
import { ElementMap } from './element-map.ts';
import { elementCount, gridKey, nodePositions, type Grid } from './grid.ts';

/** In local coordinates: rounding error at a wall is inside. */
export const WALL_TOLERANCE = 1e-11;

function elementBuckets(grid: Grid): Resource<Buckets> {
  return {
    key: hash('element buckets', gridKey(grid)),
    *build() {
      const element = yield* ElementMap.of(grid);
      const { dimension, nodes } = element;
      const region = yield* boundsOf(yield* need(nodePositions(grid)), dimension);
      // A curved edge bulges beyond its nodes.
      const margin = grid.order === 1 ? 1e-9 : 0.3;
      return yield* sortIntoBuckets(region, [...grid.resolution], elementCount(grid), (index, box) => {
        element.select(index);
        for (let axis = 0; axis < dimension; axis++) {
          let [low, high] = [Infinity, -Infinity];
          for (let i = axis; i < nodes.length; i += dimension)
            [low, high] = [Math.min(low, nodes[i]), Math.max(high, nodes[i])];
          box.low[axis] = low - margin * (high - low);
          box.high[axis] = high + margin * (high - low);
        }
      });
    },
  };
}

/** Solves the selected element's map for `local` by Newton's method, and tells whether the point is in the element. */
function invert(element: ElementMap, point: Float64Array, local: Float64Array): boolean {
  const { dimension, position, jacobian: j } = element;
  local.fill(0.5);
  for (let iteration = 0; iteration < 25; iteration++) {
    element.map(local);
    const scale = 1 / element.determinant;
    const x = point[0] - position[0];
    const y = point[1] - position[1];
    const z = dimension === 3 ? point[2] - position[2] : 0;
    let size = 0;
    for (let axis = 0; axis < dimension; axis++) {
      // Cramer's rule: the other columns of the Jacobian are a and b.
      const a = (axis + 1) % dimension;
      const b = (axis + 2) % 3;
      const cofactors =
        dimension === 2
          ? (axis === 0 ? 1 : -1) * (x * j[2 + a] - y * j[a])
          : x * (j[3 + a] * j[6 + b] - j[6 + a] * j[3 + b]) +
            y * (j[6 + a] * j[b] - j[a] * j[6 + b]) +
            z * (j[a] * j[3 + b] - j[3 + a] * j[b]);
      local[axis] += cofactors * scale;
      size += Math.abs(cofactors * scale);
    }
    if (!(size < 20)) return false;
    if (size < 1e-9) return local.every((t) => t >= -WALL_TOLERANCE && t <= 1 + WALL_TOLERANCE);
  }
  return false;
}

/** Finds a point in a deformed grid. Its results are the element, or −1 outside, and then the local coordinates. */
export function elementSearch(grid: Grid): Resource<Routine> {
  return {
    key: hash('element search', gridKey(grid)),
    *build() {
      const buckets = yield* need(elementBuckets(grid));
      const element = yield* ElementMap.of(grid);
      const local = new Float64Array(element.dimension);
      return (point, results) => {
        let bucket = 0;
        for (let axis = 0; axis < local.length; axis++)
          bucket += buckets.strides[axis] * bucketAlong(buckets, axis, point[axis]);
        for (let i = buckets.starts[bucket]; i < buckets.starts[bucket + 1]; i++) {
          element.select(buckets.items[i]);
          if (!invert(element, point, local)) continue;
          results[0] = buckets.items[i];
          results.set(local, 1);
          return;
        }
        results.fill(0);
        results[0] = -1;
      };
    },
  };
}
