import { hash } from '../model/hash.ts';
import { inSlices, need, type ArrayResource, type Task } from '../runtime/resource.ts';
import { elementCount, gridKey, lattice, nodePositions, nodesPerAxis, stridesOf, type Grid } from './grid.ts';

/** Takes local coordinates, from 0 to 1 along each axis of an element, to positions in the domain. */
export class ElementMap {
  readonly dimension: number;
  /** The positions of the selected element's nodes. */
  readonly nodes: Float64Array;
  /** Results of `map`. The Jacobian is ∂xᵢ/∂ξⱼ, by rows. */
  readonly position: Float64Array;
  readonly jacobian: Float64Array;
  readonly #grid: Grid;
  readonly #positions: Float64Array;
  readonly #nodeStrides: number[];
  readonly #corners: number[][];
  readonly #offsets: number[];
  /** One-dimensional shape functions and their slopes: three for each axis. */
  readonly #weights = new Float64Array(9);
  readonly #slopes = new Float64Array(9);

  constructor(grid: Grid, positions: Float64Array) {
    this.#grid = grid;
    this.#positions = positions;
    this.dimension = grid.resolution.length;
    this.#nodeStrides = stridesOf(nodesPerAxis(grid));
    this.#corners = lattice(grid.resolution.map(() => grid.order + 1));
    this.#offsets = this.#corners.map((corner) =>
      corner.reduce((sum, step, axis) => sum + step * this.#nodeStrides[axis], 0),
    );
    this.nodes = new Float64Array(this.#corners.length * this.dimension);
    this.position = new Float64Array(this.dimension);
    this.jacobian = new Float64Array(this.dimension ** 2);
  }

  static *of(grid: Grid): Task<ElementMap> {
    return new ElementMap(grid, yield* need(nodePositions(grid)));
  }

  /** The mesh's index of one of an element's nodes, which are counted with x fastest. */
  nodeIndex(element: number, node: number): number {
    const { resolution, order } = this.#grid;
    let index = this.#offsets[node];
    for (let axis = 0, rest = element; axis < this.dimension; axis++) {
      index += (rest % resolution[axis]) * order * this.#nodeStrides[axis];
      rest = Math.floor(rest / resolution[axis]);
    }
    return index;
  }

  select(element: number): void {
    const { dimension, nodes } = this;
    const first = this.nodeIndex(element, 0);
    for (let node = 0; node < this.#offsets.length; node++) {
      const start = (first + this.#offsets[node]) * dimension;
      for (let axis = 0; axis < dimension; axis++) nodes[node * dimension + axis] = this.#positions[start + axis];
    }
  }

  map(local: ArrayLike<number>): void {
    const { dimension, nodes, position, jacobian } = this;
    const weights = this.#weights;
    const slopes = this.#slopes;
    for (let axis = 0; axis < dimension; axis++) this.#shapeAlong(3 * axis, local[axis]);
    position.fill(0);
    jacobian.fill(0);
    for (let node = 0; node < this.#corners.length; node++) {
      const corner = this.#corners[node];
      const wx = weights[corner[0]];
      const wy = weights[3 + corner[1]];
      const wz = dimension === 3 ? weights[6 + corner[2]] : 1;
      for (let i = 0; i < dimension; i++) {
        const coordinate = nodes[node * dimension + i];
        position[i] += wx * wy * wz * coordinate;
        jacobian[i * dimension] += slopes[corner[0]] * wy * wz * coordinate;
        jacobian[i * dimension + 1] += wx * slopes[3 + corner[1]] * wz * coordinate;
        if (dimension === 3) jacobian[i * 3 + 2] += wx * wy * slopes[6 + corner[2]] * coordinate;
      }
    }
  }

  #shapeAlong(start: number, t: number): void {
    const weights = this.#weights;
    const slopes = this.#slopes;
    const isLinear = this.#grid.order === 1;
    weights[start] = isLinear ? 1 - t : (1 - t) * (1 - 2 * t);
    weights[start + 1] = isLinear ? t : 4 * t * (1 - t);
    weights[start + 2] = t * (2 * t - 1);
    slopes[start] = isLinear ? -1 : 4 * t - 3;
    slopes[start + 1] = isLinear ? 1 : 4 - 8 * t;
    slopes[start + 2] = 4 * t - 1;
  }

  /** How much the last `map` stretches volumes. */
  get determinant(): number {
    const j = this.jacobian;
    if (this.dimension === 2) return j[0] * j[3] - j[1] * j[2];
    return j[0] * (j[4] * j[8] - j[5] * j[7]) - j[1] * (j[3] * j[8] - j[5] * j[6]) + j[2] * (j[3] * j[7] - j[4] * j[6]);
  }
}

/** Points that follow one another through a grid's elements. */
export interface Pattern {
  key: string;
  perElement: number;
  /** Writes the local coordinates of the point with this index, counted over the whole grid. */
  local(index: number, into: Float64Array): void;
}

/** The same local coordinates in every element. */
export const repeated = (locals: readonly (readonly number[])[]): Pattern => ({
  key: hash(locals),
  perElement: locals.length,
  local(index, into) {
    const local = locals[index % locals.length];
    for (let axis = 0; axis < into.length; axis++) into[axis] = local[axis];
  },
});

export function positionsInElements(grid: Grid, pattern: Pattern): ArrayResource {
  return {
    key: hash('in elements', gridKey(grid), pattern.key),
    *build() {
      const element = yield* ElementMap.of(grid);
      const { dimension, nodes } = element;
      const count = elementCount(grid) * pattern.perElement;
      const positions = new Float64Array(count * dimension);
      const local = new Float64Array(dimension);
      const far = nodes.length - dimension;
      yield* inSlices(count, (from, to) => {
        for (let point = from; point < to; point++) {
          if (point % pattern.perElement === 0) element.select(point / pattern.perElement);
          pattern.local(point, local);
          if (grid.deformed) element.map(local);
          for (let axis = 0; axis < dimension; axis++) {
            positions[point * dimension + axis] = grid.deformed
              ? element.position[axis]
              : nodes[axis] + local[axis] * (nodes[far + axis] - nodes[axis]);
          }
        }
      });
      return positions;
    },
  };
}
