// Sums over the Gauss points of a Q1 grid, in the order of `volumeQuadrature`.
import { inSlices, need, type Task } from '../runtime/resource.ts';
import { ElementMap } from './element-map.ts';
import { elementCount, lattice, nodesPerAxis, productOf, type Grid } from './grid.ts';
import { gaussPoints, volumeQuadrature } from './quadrature.ts';

/** A corner's shape function at a point, or its slope along one axis. */
export const shapeAt = (corner: readonly number[], local: readonly number[], along = -1): number =>
  productOf(corner.map((side, axis) => (axis === along ? 2 * side - 1 : side ? local[axis] : 1 - local[axis])));

export class LinearElements {
  readonly map: ElementMap;
  readonly count: number;
  readonly nodeCount: number;
  /** An element's corners, as 0 or 1 along each axis. The lower half come first. */
  readonly corners: number[][];
  /** An element's Gauss points, and the volume that each of the grid's stands for. */
  readonly points: number[][];
  readonly weights: Float64Array;
  readonly #shapes: number[][];

  constructor(grid: Grid, map: ElementMap, weights: Float64Array) {
    this.map = map;
    this.weights = weights;
    this.count = elementCount(grid);
    this.nodeCount = productOf(nodesPerAxis(grid));
    this.corners = lattice(grid.resolution.map(() => 2));
    this.points = gaussPoints(3, map.dimension).map(({ local }) => local);
    this.#shapes = this.points.map((local) => this.corners.map((corner) => shapeAt(corner, local)));
  }

  static *of(grid: Grid): Task<LinearElements> {
    return new LinearElements(grid, yield* ElementMap.of(grid), yield* need(volumeQuadrature(grid).weights));
  }

  /** Visits each element, with the indices of its nodes. */
  *each(visit: (element: number, nodes: number[]) => void): Task<void> {
    yield* inSlices(this.count, (from, to) => {
      for (let element = from; element < to; element++)
        visit(
          element,
          this.corners.map((_, corner) => this.map.nodeIndex(element, corner)),
        );
    });
  }

  /** For each node, the integral of its shape function times `at`, which is also told `field`'s value at the point. */
  *load(at: (point: number, value: number) => number, field?: Float64Array): Task<Float64Array> {
    const sums = new Float64Array(this.nodeCount);
    yield* this.each((element, nodes) =>
      this.#shapes.forEach((shape, i) => {
        const point = element * this.points.length + i;
        let value = 0;
        for (let k = 0; field && k < nodes.length; k++) value += shape[k] * field[nodes[k]];
        const amount = at(point, value) * this.weights[point];
        for (let k = 0; k < nodes.length; k++) sums[nodes[k]] += shape[k] * amount;
      }),
    );
    return sums;
  }

  /** For each node, the weighted mean of `at` around it. */
  *project(at: (point: number) => number): Task<Float64Array> {
    const volumes = yield* this.load(() => 1);
    return (yield* this.load(at)).map((sum, node) => sum / volumes[node]);
  }
}
