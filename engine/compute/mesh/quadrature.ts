import { hash } from '../../base/util/hash.ts';
import { memoize } from '../../base/util/memoize.ts';
import type { Points } from '../runtime/points.ts';
import { inSlices, memberOf, need, type ArrayResource, type Resource } from '../runtime/resource.ts';
import { sumOf } from '../runtime/sum.ts';
import { ElementMap, positionsInElements, repeated } from './element-map.ts';
import { elementCount, gridKey, lattice, productOf, stridesOf, type Grid } from './grid.ts';
import type { IndexSet } from './index-set.ts';
import type { PointsByElement } from './points-by-element.ts';

/** Points, and the length, area or volume that each stands for. */
export interface Quadrature extends Points {
  readonly weights: ArrayResource;
  /** For each point, its element and its local coordinates. A volume's Gauss points, which repeat, need none. */
  readonly located?: ArrayResource;
  /** Its points by element, where that is known without sorting them. */
  readonly byElement?: Resource<PointsByElement>;
}

interface GaussPoint {
  local: number[];
  weight: number;
}

/** The roots of the Legendre polynomial of this degree, moved to 0…1, with their weights. */
function gaussLine(count: number): { t: number; weight: number }[] {
  return Array.from({ length: count }, (_, i) => {
    let x = -Math.cos((Math.PI * (i + 0.75)) / (count + 0.5));
    let slope = 1;
    for (let iteration = 0; iteration < 8; iteration++) {
      let [previous, value] = [1, x];
      for (let n = 2; n <= count; n++) [previous, value] = [value, ((2 * n - 1) * x * value - (n - 1) * previous) / n];
      slope = (count * (x * value - previous)) / (x * x - 1);
      x -= value / slope;
    }
    return { t: (x + 1) / 2, weight: 1 / ((1 - x * x) * slope * slope) };
  });
}

/** Gauss points of the unit line, square or cube, with x fastest. */
export function gaussPoints(perAxis: number, dimension: number): GaussPoint[] {
  const line = gaussLine(perAxis);
  return lattice(Array.from({ length: dimension }, () => perAxis)).map((indices) => ({
    local: indices.map((i) => line[i].t),
    weight: productOf(indices.map((i) => line[i].weight)),
  }));
}

/** Underworld's rule: 3 points an axis for Q1, and 5 for Q2. */
const pointsPerAxis = ({ order }: Grid): number => 2 * order + 1;

const ruleFor = memoize((counts) => gaussPoints(...(JSON.parse(counts) as [number, number])));

export const volumeRule = (grid: Grid): readonly GaussPoint[] =>
  ruleFor(`[${pointsPerAxis(grid)}, ${grid.resolution.length}]`);

export const volumePointCount = (grid: Grid): number =>
  elementCount(grid) * pointsPerAxis(grid) ** grid.resolution.length;

export function volumeQuadrature(grid: Grid): Quadrature {
  const dimension = grid.resolution.length;
  const points = volumeRule(grid);
  const count = volumePointCount(grid);
  const weights: ArrayResource = {
    key: hash('volume weights', gridKey(grid)),
    *build() {
      const element = yield* ElementMap.of(grid);
      const values = new Float64Array(count);
      const regularVolume = productOf(grid.resolution.map((n, axis) => (grid.max[axis] - grid.min[axis]) / n));
      yield* inSlices(count, (from, to) => {
        for (let i = from; i < to; i++) {
          const { local, weight } = points[i % points.length];
          if (grid.deformed && i % points.length === 0) element.select(i / points.length);
          if (grid.deformed) element.map(local);
          values[i] = weight * (grid.deformed ? element.determinant : regularVolume);
        }
      });
      return values;
    },
  };
  return { dimension, weights, coordinates: positionsInElements(grid, repeated(points.map(({ local }) => local))) };
}

/** How much the last `map` stretches a face across `axis`. */
function faceStretch({ dimension, jacobian: j }: ElementMap, axis: number): number {
  if (dimension === 2) return Math.hypot(j[1 - axis], j[3 - axis]);
  const [a, b] = [(axis + 1) % 3, (axis + 2) % 3];
  return Math.hypot(
    j[3 + a] * j[6 + b] - j[6 + a] * j[3 + b],
    j[6 + a] * j[b] - j[a] * j[6 + b],
    j[a] * j[3 + b] - j[3 + a] * j[b],
  );
}

/** Over the faces on the mesh's walls whose nodes are all in the set. */
export function wallQuadrature(
  { mesh: { grid, dimension }, mask }: IndexSet,
  perAxis = pointsPerAxis(grid),
): Quadrature {
  const all: Resource<Record<'coordinates' | 'weights' | 'located', Float64Array>> = {
    key: hash('wall quadrature', gridKey(grid), mask.key, perAxis),
    *build() {
      const element = yield* ElementMap.of(grid);
      const isMember = yield* need(mask);
      const points = gaussPoints(perAxis, dimension - 1);
      const corners = lattice(grid.resolution.map(() => grid.order + 1));
      const strides = stridesOf(grid.resolution);
      const coordinates: number[] = [];
      const weights: number[] = [];
      const located: number[] = [];
      for (let wall = 0; wall < 2 * dimension; wall++) {
        const [axis, side] = [wall >> 1, wall & 1];
        const faceNodes = [...corners.keys()].filter((node) => corners[node][axis] === side * grid.order);
        const cells = lattice(grid.resolution.with(axis, 1));
        yield* inSlices(cells.length, (from, to) => {
          for (const cell of cells.slice(from, to)) {
            const index = cell
              .with(axis, side * (grid.resolution[axis] - 1))
              .reduce((sum, i, along) => sum + i * strides[along], 0);
            if (!faceNodes.every((node) => isMember[element.nodeIndex(index, node)])) continue;
            element.select(index);
            for (const { local, weight } of points) {
              element.map(local.toSpliced(axis, 0, side));
              located.push(index, ...local.toSpliced(axis, 0, side));
              coordinates.push(...element.position);
              weights.push(weight * faceStretch(element, axis));
            }
          }
        });
      }
      return {
        coordinates: Float64Array.from(coordinates),
        weights: Float64Array.from(weights),
        located: Float64Array.from(located),
      };
    },
  };
  return {
    dimension,
    coordinates: memberOf(all, 'coordinates'),
    weights: memberOf(all, 'weights'),
    located: memberOf(all, 'located'),
  };
}

/** The weighted sum of rows of `size` values. */
export function integralOf(values: ArrayResource, size: number, quadrature: Quadrature, node: string): ArrayResource {
  return {
    key: hash('integral', values.key, quadrature.weights.key),
    node,
    *build() {
      const rows = yield* need(values);
      const weights = yield* need(quadrature.weights);
      const sums = new Float64Array(size);
      for (let column = 0; column < size; column++) sums[column] = yield* sumOf(rows, size, column, weights);
      return sums;
    },
  };
}
