import { lattice } from '../mesh/grid.ts';
import { SUB_NODES, type Element } from '../mesh/mesh.ts';
import { invert } from './small-matrix.ts';

/** An element's shape functions, of local coordinates from 0 to 1. */
export interface ShapeFunctions {
  readonly count: number;
  /** Writes each one's value. */
  values(local: ArrayLike<number>, into: Float64Array, at: number): void;
}

/** Products of a Lagrange polynomial along each axis. */
export class LagrangeShapes implements ShapeFunctions {
  readonly count: number;
  readonly #dimension: number;
  readonly #order: number;
  /** For each node and axis, where its polynomial is in the next two. */
  readonly #factors: Int32Array;
  readonly #along = new Float64Array(9);
  readonly #slopes = new Float64Array(9);

  constructor(order: number, dimension: number, nodes = lattice(Array<number>(dimension).fill(order + 1))) {
    this.count = nodes.length;
    this.#dimension = dimension;
    this.#order = order;
    this.#factors = Int32Array.from(nodes.flatMap((node) => node.map((step, axis) => 3 * axis + step)));
  }

  values(local: ArrayLike<number>, into: Float64Array, at: number): void {
    const n = this.#dimension;
    const along = this.#along;
    const slopes = this.#slopes;
    const factors = this.#factors;
    for (let axis = 0, i = 0; axis < n; axis++, i += 3) {
      const t = local[axis];
      if (this.#order === 1) {
        along[i] = 1 - t;
        along[i + 1] = t;
        slopes[i] = -1;
        slopes[i + 1] = 1;
      } else {
        along[i] = (1 - t) * (1 - 2 * t);
        along[i + 1] = 4 * t * (1 - t);
        along[i + 2] = t * (2 * t - 1);
        slopes[i] = 4 * t - 3;
        slopes[i + 1] = 4 - 8 * t;
        slopes[i + 2] = 4 * t - 1;
      }
    }
    for (let node = 0, i = 0; node < this.count; node++, i += n)
      into[at + node] = along[factors[i]] * along[factors[i + 1]] * (n === 3 ? along[factors[i + 2]] : 1);
  }

  /** Writes each one's slope along each local axis, at the point of the last `values`. */
  slopes(into: Float64Array, at: number): void {
    const n = this.#dimension;
    const along = this.#along;
    const slopes = this.#slopes;
    const factors = this.#factors;
    for (let i = 0; i < factors.length; i += n) {
      const third = n === 3 ? along[factors[i + 2]] : 1;
      into[at + i] = slopes[factors[i]] * along[factors[i + 1]] * third;
      into[at + i + 1] = along[factors[i]] * slopes[factors[i + 1]] * third;
      if (n === 3) into[at + i + 2] = along[factors[i]] * along[factors[i + 1]] * slopes[factors[i + 2]];
    }
  }
}

/** The linear functions that are 1 at one of some nodes, and 0 at the others. */
function planes(nodes: number[][]): ShapeFunctions {
  const count = nodes.length;
  const terms = Float64Array.from(nodes.flatMap((node) => [1, ...node]));
  invert(terms, count);
  return {
    count,
    values(local, into, at) {
      for (let node = 0; node < count; node++) {
        into[at + node] = terms[node];
        for (let axis = 1; axis < count; axis++) into[at + node] += terms[axis * count + node] * local[axis - 1];
      }
    },
  };
}

/** A linear element whose nodes lie a quarter of the way in from each side. */
function inset(nodes: number[][]): ShapeFunctions {
  const scaled = new Float64Array(nodes[0].length);
  const shapes = new LagrangeShapes(
    1,
    scaled.length,
    nodes.map((node) => node.map(Math.round)),
  );
  return {
    count: nodes.length,
    values(local, into, at) {
      for (let axis = 0; axis < scaled.length; axis++) scaled[axis] = 2 * local[axis] - 0.5;
      shapes.values(scaled, into, at);
    },
  };
}

export function shapeFunctions(element: Element, dimension: number): ShapeFunctions {
  if (element === 'dQ0') return { count: 1, values: (_, into, at) => void (into[at] = 1) };
  if (element === 'dPc1') return planes(SUB_NODES.dPc1[dimension]);
  if (element === 'dQ1') return inset(SUB_NODES.dQ1[dimension]);
  return new LagrangeShapes(element === 'Q1' ? 1 : 2, dimension);
}
