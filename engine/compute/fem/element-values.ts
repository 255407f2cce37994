import { ModelError } from '../../base/model/problem.ts';
import { formatPoint } from '../../base/util/wording.ts';
import type { Buckets } from '../mesh/buckets.ts';
import { ElementMap } from '../mesh/element-map.ts';
import { elementCount, type Grid } from '../mesh/grid.ts';
import type { Element } from '../mesh/mesh.ts';
import { pointsByElement } from '../mesh/points-by-element.ts';
import { volumeRule, type Quadrature } from '../mesh/quadrature.ts';
import { inSlices, need, type Task } from '../runtime/resource.ts';
import { LagrangeShapes, shapeFunctions, type ShapeFunctions } from './shape-functions.ts';

/** Points that differ from element to element. */
interface Scattered extends Pick<Buckets, 'starts' | 'items'> {
  located: Float64Array;
  weights: Float64Array;
}

/** Shape functions at one element's integration points, as deal.II's `FEValues` has them. */
export class ElementValues {
  readonly dimension: number;
  readonly elements: number;
  /** How many of the chosen shape functions an element has, and how many of the mesh's own. */
  readonly shapeCount: number;
  readonly nodeCount: number;
  /** Every element has the same weights, shapes and gradients. */
  readonly isUniform: boolean;

  /** The selected element's points: how many, and the index of each among all of the quadrature's. */
  count = 0;
  readonly points: Int32Array;
  readonly weights: Float64Array;
  /** For each point, the chosen shape functions. */
  readonly shapes: Float64Array;
  /** For each point, the gradient of each of the mesh's own shape functions. */
  readonly gradients: Float64Array;

  readonly #grid: Grid;
  readonly #map: ElementMap;
  readonly #geometry: LagrangeShapes;
  readonly #chosen?: ShapeFunctions;
  readonly #gauss: ReturnType<typeof volumeRule>;
  readonly #scattered?: Scattered;
  readonly #sides: Float64Array;
  readonly #local: Float64Array;
  readonly #scratch: Float64Array;

  constructor(grid: Grid, element: Element, map: ElementMap, scattered?: Scattered) {
    const n = grid.resolution.length;
    this.dimension = n;
    this.elements = elementCount(grid);
    this.#grid = grid;
    this.#map = map;
    this.#geometry = new LagrangeShapes(grid.order, n);
    this.#chosen = element === `Q${grid.order}` ? undefined : shapeFunctions(element, n);
    this.#gauss = volumeRule(grid);
    this.#scattered = scattered;
    this.#sides = Float64Array.from(grid.resolution, (count, axis) => (grid.max[axis] - grid.min[axis]) / count);
    this.#local = new Float64Array(n);
    this.nodeCount = this.#geometry.count;
    this.shapeCount = (this.#chosen ?? this.#geometry).count;
    this.isUniform = !scattered && !grid.deformed;
    this.#scratch = new Float64Array(this.nodeCount);

    let most = this.#gauss.length;
    for (let i = 0; scattered && i < this.elements; i++)
      most = Math.max(most, scattered.starts[i + 1] - scattered.starts[i]);
    this.points = new Int32Array(most);
    this.weights = new Float64Array(most);
    this.shapes = new Float64Array(most * this.shapeCount);
    this.gradients = new Float64Array(most * this.nodeCount * n);
  }

  /** Without `quadrature`, at the Gauss points. */
  static *of(grid: Grid, element: Element, quadrature?: Quadrature): Task<ElementValues> {
    const map = yield* ElementMap.of(grid);
    if (!quadrature?.located) return new ElementValues(grid, element, map);
    const { starts, items } = yield* need(pointsByElement(grid, quadrature.located));
    const [located, weights] = [yield* need(quadrature.located), yield* need(quadrature.weights)];
    return new ElementValues(grid, element, map, { starts, items, located, weights });
  }

  /** Selects each element that has points in turn. */
  each(visit: (element: number) => void): Task<void> {
    return inSlices(this.elements, (from, to) => {
      for (let element = from; element < to; element++) {
        this.select(element);
        if (this.count > 0) visit(element);
      }
    });
  }

  select(element: number): void {
    const scattered = this.#scattered;
    const isKnown = this.isUniform && this.count > 0;
    this.count = scattered ? scattered.starts[element + 1] - scattered.starts[element] : this.#gauss.length;
    if (this.#grid.deformed && this.count > 0) this.#map.select(element);
    for (let q = 0; q < this.count; q++) {
      const point = scattered ? scattered.items[scattered.starts[element] + q] : element * this.count + q;
      this.points[q] = point;
      if (isKnown) continue;
      for (let axis = 0; axis < this.dimension; axis++) {
        this.#local[axis] = scattered
          ? scattered.located[point * (this.dimension + 1) + 1 + axis]
          : this.#gauss[q].local[axis];
      }
      const volume = this.#tabulate(q);
      this.weights[q] = scattered ? scattered.weights[point] : this.#gauss[q].weight * volume;
    }
  }

  /** Fills in one point's shapes and gradients, and gives how much the element's map stretches volumes there. */
  #tabulate(q: number): number {
    const { dimension: n, gradients, nodeCount } = this;
    const local = this.#local;
    this.#chosen?.values(local, this.shapes, q * this.shapeCount);
    if (this.#chosen) this.#geometry.values(local, this.#scratch, 0);
    else this.#geometry.values(local, this.shapes, q * nodeCount);
    const start = q * nodeCount * n;
    const end = start + nodeCount * n;
    this.#geometry.slopes(gradients, start);
    if (!this.#grid.deformed) {
      for (let axis = 0; axis < n; axis++) {
        const scale = 1 / this.#sides[axis];
        for (let i = start + axis; i < end; i += n) gradients[i] *= scale;
      }
      return this.#sides[0] * this.#sides[1] * (n === 3 ? this.#sides[2] : 1);
    }

    const map = this.#map;
    map.map(local);
    const { determinant, jacobian } = map;
    if (!(determinant > 0)) {
      const point = [...map.position];
      const withoutPoint = 'the mesh is tangled: an element is inside out';
      throw new ModelError(`${withoutPoint} at ${formatPoint(point)}`, { code: 'tangled-mesh', point, withoutPoint });
    }
    invertJacobian(jacobian, n, determinant);
    for (let i = start; i < end; i += n) {
      const s = gradients[i];
      const t = gradients[i + 1];
      const u = n === 3 ? gradients[i + 2] : 0;
      for (let axis = 0; axis < n; axis++)
        gradients[i + axis] = s * jacobian[axis] + t * jacobian[n + axis] + (n === 3 ? u * jacobian[6 + axis] : 0);
    }
    return determinant;
  }
}

/** Throws where an element of a grid is inside out. */
export function* checkUntangled(grid: Grid): Task<void> {
  yield* (yield* ElementValues.of(grid, `Q${grid.order}`)).each(() => {});
}

const cofactors = new Float64Array(9);

function invertJacobian(j: Float64Array, n: number, determinant: number): void {
  for (let row = 0; row < n; row++) {
    for (let column = 0; column < n; column++) {
      const r = n * ((row + 1) % n);
      const c = (column + 1) % n;
      const s = 3 * ((row + 2) % 3);
      const d = (column + 2) % 3;
      cofactors[column * n + row] =
        n === 2 ? (row === column ? j[r + c] : -j[r + c]) : j[r + c] * j[s + d] - j[r + d] * j[s + c];
    }
  }
  for (let i = 0; i < n * n; i++) j[i] = cofactors[i] / determinant;
}
