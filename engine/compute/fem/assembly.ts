// The integrals that every system is made of. A coefficient has a row for each of a quadrature's points.
import { inSlices, type Task } from '../runtime/resource.ts';
import type { Connectivity } from '../sparse/dissection.ts';
import type { ElementValues } from './element-values.ts';
import { triangleIndex, triangleLength } from './small-matrix.ts';

/** A symmetric operator, as the lower triangle of each element's matrix. */
export interface ElementMatrices {
  /** Unknowns in an element. */
  width: number;
  entries: Float64Array;
}

export const matrixOf = ({ width, entries }: ElementMatrices, element: number): Float64Array =>
  entries.subarray(element * triangleLength(width), (element + 1) * triangleLength(width));

/** Adds ∫ c vᵢ vⱼ over the selected element to a triangle, where `vectors` has `width` numbers for each point. */
function addProducts(
  { count, points, weights }: ElementValues,
  vectors: Float64Array,
  width: number,
  coefficient: Float64Array | undefined,
  into: Float64Array,
  start: number,
): void {
  for (let q = 0; q < count; q++) {
    const weight = coefficient ? weights[q] * coefficient[points[q]] : weights[q];
    const first = q * width;
    for (let i = first, at = start; i < first + width; i++) {
      const scaled = weight * vectors[i];
      for (let j = first; j <= i; j++) into[at++] += scaled * vectors[j];
    }
  }
}

/** ∫ c Nᵢ Nⱼ. */
export function* massMatrices(values: ElementValues, coefficient?: Float64Array): Task<ElementMatrices> {
  const width = values.shapeCount;
  const length = triangleLength(width);
  const entries = new Float64Array(values.elements * length);
  yield* values.each((element) => addProducts(values, values.shapes, width, coefficient, entries, element * length));
  return { width, entries };
}

/** For a scalar (`size` 1), ∫ k ∇Nᵢ·∇Nⱼ. For a vector, ∫ 2η ė(Nᵢ):ė(Nⱼ). Both are sums of products of slopes. */
export function* stiffnessMatrices(
  values: ElementValues,
  coefficient: Float64Array,
  size: number,
): Task<ElementMatrices> {
  const { dimension: n, nodeCount } = values;
  const width = nodeCount * size;
  const terms: number[] = [];
  for (let i = 0; i < width; i++) {
    for (let j = 0; j <= i; j++) {
      const [a, r, b, c] = [n * Math.floor(i / size), i % size, n * Math.floor(j / size), j % size];
      if (size > 1) terms.push(triangleIndex(i, j), triangleIndex(a + c, b + r));
      for (let k = 0; r === c && k < n; k++) terms.push(triangleIndex(i, j), triangleIndex(a + k, b + k));
    }
  }
  const pairs = Int32Array.from(terms);
  const length = triangleLength(width);
  const entries = new Float64Array(values.elements * length);
  const products = new Float64Array(triangleLength(nodeCount * n));
  yield* values.each((element) => {
    addProducts(values, values.gradients, nodeCount * n, coefficient, products.fill(0), 0);
    for (let i = 0, start = element * length; i < pairs.length; i += 2)
      entries[start + pairs[i]] += products[pairs[i + 1]];
  });
  return { width, entries };
}

/** Adds ∫ Nᵢ f to each node's `size` numbers. Without `f`, it is 1. */
export function addLoad(
  into: Float64Array,
  values: ElementValues,
  { elementNodes, nodeCount }: Connectivity,
  f?: Float64Array,
): Task<void> {
  const { shapeCount, shapes, points, weights } = values;
  const size = into.length / nodeCount;
  return values.each((element) => {
    for (let q = 0; q < values.count; q++) {
      for (let k = 0; k < size; k++) {
        const amount = f ? weights[q] * f[points[q] * size + k] : weights[q];
        for (let a = 0; amount !== 0 && a < shapeCount; a++)
          into[elementNodes[element * shapeCount + a] * size + k] += shapes[q * shapeCount + a] * amount;
      }
    }
  });
}

/** Adds ∫ ∇Nᵢ·F, where F has a vector for each of a node's numbers. */
export function addFluxLoad(
  into: Float64Array,
  values: ElementValues,
  { elementNodes, nodeCount: total }: Connectivity,
  flux: Float64Array,
): Task<void> {
  const { nodeCount, dimension: n, gradients, points, weights } = values;
  const size = into.length / total;
  return values.each((element) => {
    for (let q = 0; q < values.count; q++) {
      for (let a = 0; a < nodeCount; a++) {
        for (let k = 0; k < size; k++) {
          let sum = 0;
          for (let axis = 0; axis < n; axis++)
            sum += gradients[(q * nodeCount + a) * n + axis] * flux[(points[q] * size + k) * n + axis];
          into[elementNodes[element * nodeCount + a] * size + k] += weights[q] * sum;
        }
      }
    }
  });
}

/** Subtracts an operator's product with `x` from `into`. */
export function subtractProduct(
  into: Float64Array,
  { width, entries }: ElementMatrices,
  { elementNodes, nodesPerElement }: Connectivity,
  x: Float64Array,
): Task<void> {
  const size = width / nodesPerElement;
  const [given, sums, unknowns] = [new Float64Array(width), new Float64Array(width), new Int32Array(width)];
  return inSlices(elementNodes.length / nodesPerElement, (from, to) => {
    for (let element = from, at = from * triangleLength(width); element < to; element++) {
      for (let a = 0, i = 0; a < nodesPerElement; a++) {
        for (let k = 0; k < size; k++, i++) {
          unknowns[i] = elementNodes[element * nodesPerElement + a] * size + k;
          given[i] = x[unknowns[i]];
        }
      }
      for (let i = 0; i < width; i++) {
        const own = given[i];
        let sum = 0;
        for (let j = 0; j < i; j++, at++) {
          sum += entries[at] * given[j];
          sums[j] += entries[at] * own;
        }
        sums[i] = sum + entries[at++] * own;
      }
      for (let i = 0; i < width; i++) into[unknowns[i]] -= sums[i];
    }
  });
}
