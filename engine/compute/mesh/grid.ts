import { hash } from '../../base/util/hash.ts';
import { inSlices, type ArrayResource } from '../runtime/resource.ts';

/** The elements of a Cartesian mesh, and where their nodes lie. Nodes and elements are numbered with x fastest. */
export interface Grid {
  /** Elements along each axis. */
  readonly resolution: readonly number[];
  readonly min: readonly number[];
  readonly max: readonly number[];
  /** 1 for Q1, 2 for Q2. */
  readonly order: 1 | 2;
  /** The axes whose two walls are one. It changes equations, and no position. */
  readonly periodic?: readonly boolean[];
  /** The nodes' positions, once they have been moved. */
  readonly deformed?: ArrayResource;
}

export const productOf = (counts: readonly number[]): number => counts.reduce((a, b) => a * b, 1);

/** How far apart neighbours along each axis are, in a list with x fastest. */
export const stridesOf = (counts: readonly number[]): number[] =>
  counts.map((_, axis) => productOf(counts.slice(0, axis)));

/** Every combination of indices below `counts`, with x fastest. */
export function lattice(counts: readonly number[]): number[][] {
  const strides = stridesOf(counts);
  return Array.from({ length: productOf(counts) }, (_, i) =>
    counts.map((count, axis) => Math.floor(i / strides[axis]) % count),
  );
}

export const nodesPerAxis = ({ resolution, order }: Pick<Grid, 'resolution' | 'order'>): number[] =>
  resolution.map((count) => count * order + 1);

export const elementCount = ({ resolution }: Pick<Grid, 'resolution'>): number => productOf(resolution);

export const gridKey = ({ resolution, min, max, order, deformed }: Grid): string =>
  hash(resolution, min, max, order, deformed?.key);

export function nodePositions(grid: Grid): ArrayResource {
  if (grid.deformed) return grid.deformed;
  const { min, max } = grid;
  const counts = nodesPerAxis(grid);
  const strides = stridesOf(counts);
  const dimension = counts.length;
  return {
    key: hash('nodes', gridKey(grid)),
    *build() {
      const positions = new Float64Array(productOf(counts) * dimension);
      yield* inSlices(productOf(counts), (from, to) => {
        for (let axis = 0; axis < dimension; axis++) {
          const last = counts[axis] - 1;
          for (let node = from; node < to; node++) {
            const index = Math.floor(node / strides[axis]) % counts[axis];
            positions[node * dimension + axis] =
              index === last ? max[axis] : min[axis] + (index / last) * (max[axis] - min[axis]);
          }
        }
      });
      return positions;
    },
  };
}
