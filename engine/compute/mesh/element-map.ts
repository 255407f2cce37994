import { hash } from '../../base/util/hash.ts';
import { inSlices, need, type ArrayResource, type Task } from '../runtime/resource.ts';
import { elementCount, gridKey, lattice, nodePositions, nodesPerAxis, stridesOf, type Grid } from './grid.ts';

/** The parabola through three values at 0, ½ and 1, at t; and its slope there. */
const parabola = (a: number, b: number, c: number, t: number): number =>
  (1 - 2 * t) * (a * (1 - t) - c * t) + 4 * t * (1 - t) * b;
const parabolaSlope = (a: number, b: number, c: number, t: number): number =>
  (b - a) * (3 - 4 * t) + (c - b) * (4 * t - 1);

/** Takes local coordinates, from 0 to 1 along each axis of an element, to positions in the domain. */
export class ElementMap {
  readonly dimension: number;
  readonly order: number;
  /** The selected element, its index along each axis, and the positions of its nodes. */
  index = -1;
  readonly cell: Int32Array;
  readonly nodes: Float64Array;
  /** Results of `map`. The Jacobian is ∂xᵢ/∂ξⱼ, by rows. */
  readonly position: Float64Array;
  readonly jacobian: Float64Array;
  readonly #resolution: Int32Array;
  readonly #positions: Float64Array;
  /** How far apart the first nodes of neighbouring elements are, and each node from its element's first. */
  readonly #strides: Int32Array;
  readonly #offsets: Int32Array;
  /** For each layer of nodes along the third axis: one coordinate, and its slopes along the first two. */
  readonly #layers = new Float64Array(9);

  constructor(grid: Grid, positions: Float64Array) {
    const { resolution, order } = grid;
    const strides = stridesOf(nodesPerAxis(grid));
    this.dimension = resolution.length;
    this.order = order;
    this.#resolution = Int32Array.from(resolution);
    this.#positions = positions;
    this.#strides = Int32Array.from(strides, (stride) => stride * order);
    this.#offsets = Int32Array.from(lattice(resolution.map(() => order + 1)), (corner) =>
      corner.reduce((sum, step, axis) => sum + step * strides[axis], 0),
    );
    this.cell = new Int32Array(this.dimension);
    this.nodes = new Float64Array(this.#offsets.length * this.dimension);
    this.position = new Float64Array(this.dimension);
    this.jacobian = new Float64Array(this.dimension ** 2);
  }

  static *of(grid: Grid): Task<ElementMap> {
    return new ElementMap(grid, yield* need(nodePositions(grid)));
  }

  /** The mesh's index of one of an element's nodes, which are counted with x fastest. */
  nodeIndex(element: number, node: number): number {
    let index = this.#offsets[node];
    for (let axis = 0, rest = element; axis < this.dimension; axis++) {
      index += (rest % this.#resolution[axis]) * this.#strides[axis];
      rest = Math.floor(rest / this.#resolution[axis]);
    }
    return index;
  }

  select(element: number): void {
    const { dimension, nodes, cell } = this;
    const offsets = this.#offsets;
    const positions = this.#positions;
    this.index = element | 0;
    let first = 0;
    for (let axis = 0, rest = this.index; axis < dimension; axis++) {
      const next = (rest / this.#resolution[axis]) | 0;
      cell[axis] = rest - next * this.#resolution[axis];
      first += cell[axis] * this.#strides[axis];
      rest = next;
    }
    for (let node = 0, i = 0; node < offsets.length; node++) {
      const start = (first + offsets[node]) * dimension;
      nodes[i++] = positions[start];
      nodes[i++] = positions[start + 1];
      if (dimension === 3) nodes[i++] = positions[start + 2];
    }
  }

  /** Blends the nodes one axis after another. It is written out, as searches call it several times for each point. */
  map(local: ArrayLike<number>): void {
    if (this.order === 1) this.#mapLinear(local);
    else this.#mapQuadratic(local);
  }

  #mapLinear(local: ArrayLike<number>): void {
    const { dimension: n, nodes, position, jacobian } = this;
    const s = local[0];
    const t = local[1];
    for (let i = 0; i < n; i++) {
      const lowEdge = nodes[i + n] - nodes[i];
      const twist = nodes[i + 3 * n] - nodes[i + 2 * n] - lowEdge;
      let alongS = lowEdge + t * twist;
      let alongT = nodes[i + 2 * n] - nodes[i] + s * twist;
      let value = nodes[i] + s * lowEdge + t * alongT;
      if (n === 3) {
        const u = local[2];
        const farEdge = nodes[i + 15] - nodes[i + 12];
        const farTwist = nodes[i + 21] - nodes[i + 18] - farEdge;
        const farAlongT = nodes[i + 18] - nodes[i + 12] + s * farTwist;
        const alongU = nodes[i + 12] + s * farEdge + t * farAlongT - value;
        alongS += u * (farEdge + t * farTwist - alongS);
        alongT += u * (farAlongT - alongT);
        value += u * alongU;
        jacobian[i * n + 2] = alongU;
      }
      position[i] = value;
      jacobian[i * n] = alongS;
      jacobian[i * n + 1] = alongT;
    }
  }

  #mapQuadratic(local: ArrayLike<number>): void {
    const { dimension: n, nodes, position, jacobian } = this;
    const layers = this.#layers;
    const s = local[0];
    const t = local[1];
    for (let i = 0; i < n; i++) {
      for (let k = i, layer = 0; k < nodes.length; k += 9 * n, layer += 3) {
        const a = parabola(nodes[k], nodes[k + n], nodes[k + 2 * n], s);
        const b = parabola(nodes[k + 3 * n], nodes[k + 4 * n], nodes[k + 5 * n], s);
        const c = parabola(nodes[k + 6 * n], nodes[k + 7 * n], nodes[k + 8 * n], s);
        const left = parabola(nodes[k], nodes[k + 3 * n], nodes[k + 6 * n], t);
        const middle = parabola(nodes[k + n], nodes[k + 4 * n], nodes[k + 7 * n], t);
        const right = parabola(nodes[k + 2 * n], nodes[k + 5 * n], nodes[k + 8 * n], t);
        layers[layer] = parabola(a, b, c, t);
        layers[layer + 1] = parabolaSlope(left, middle, right, s);
        layers[layer + 2] = parabolaSlope(a, b, c, t);
      }
      if (n === 3) {
        jacobian[i * n + 2] = parabolaSlope(layers[0], layers[3], layers[6], local[2]);
        for (let k = 0; k < 3; k++) layers[k] = parabola(layers[k], layers[k + 3], layers[k + 6], local[2]);
      }
      position[i] = layers[0];
      jacobian[i * n] = layers[1];
      jacobian[i * n + 1] = layers[2];
    }
  }

  /** How much the last `map` stretches volumes. */
  get determinant(): number {
    const j = this.jacobian;
    if (this.dimension === 2) return j[0] * j[3] - j[1] * j[2];
    return j[0] * (j[4] * j[8] - j[5] * j[7]) - j[1] * (j[3] * j[8] - j[5] * j[6]) + j[2] * (j[3] * j[7] - j[4] * j[6]);
  }
}

/** The middle of one of a grid's elements. */
export function* centreOf(grid: Grid, index: number): Task<number[]> {
  const element = yield* ElementMap.of(grid);
  element.select(index);
  element.map([0.5, 0.5, 0.5]);
  return [...element.position];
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
      const { perElement } = pattern;
      const isDeformed = Boolean(grid.deformed);
      yield* inSlices(count, (from, to) => {
        let nextElement = from;
        for (let point = from; point < to; point++) {
          if (point === nextElement) {
            element.select(Math.floor(point / perElement));
            nextElement = (element.index + 1) * perElement;
          }
          pattern.local(point, local);
          if (isDeformed) element.map(local);
          for (let axis = 0; axis < dimension; axis++) {
            positions[point * dimension + axis] = isDeformed
              ? element.position[axis]
              : nodes[axis] + local[axis] * (nodes[far + axis] - nodes[axis]);
          }
        }
      });
      return positions;
    },
  };
}
