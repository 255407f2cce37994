import { hash } from '../../base/util/hash.ts';
import { gridKey, type Grid } from '../mesh/grid.ts';
import type { SubElement } from '../mesh/mesh.ts';
import { inSlices, need, type Resource, type Task } from '../runtime/resource.ts';
import { massMatrices, type ElementMatrices } from './assembly.ts';
import { connectivityOf, type MeshConnectivity } from './connectivity.ts';
import { ElementValues } from './element-values.ts';

/** B = −∫ q ∇·v, which ties a velocity to a discontinuous pressure. Its transpose is the pressure's gradient. */
export interface Divergence {
  velocity: MeshConnectivity;
  pressure: MeshConnectivity;
  dimension: number;
  /** For each element, a row for each pressure. A regular mesh keeps one element's, and has a `stride` of 0. */
  entries: Float64Array;
  stride: number;
  /** ∫ qᵢ qⱼ. */
  mass: ElementMatrices;
}

export const divergenceOn = (grid: Grid, element: SubElement): Resource<Divergence> => ({
  key: hash('divergence', gridKey(grid), grid.periodic, element),
  *build() {
    const values = yield* ElementValues.of(grid, element);
    const { dimension, shapeCount, shapes, gradients, weights, isUniform } = values;
    const width = values.nodeCount * dimension;
    const stride = isUniform ? 0 : shapeCount * width;
    const entries = new Float64Array(shapeCount * width + stride * (values.elements - 1));
    yield* values.each((index) => {
      for (let q = 0; (index === 0 || !isUniform) && q < values.count; q++) {
        for (let i = 0, at = index * stride; i < shapeCount; i++) {
          const weight = weights[q] * shapes[q * shapeCount + i];
          for (let j = 0; j < width; j++) entries[at++] -= weight * gradients[q * width + j];
        }
      }
    });
    const velocity = yield* need(connectivityOf(grid, `Q${grid.order}`));
    const pressure = yield* need(connectivityOf(grid, element));
    return { velocity, pressure, dimension, entries, stride, mass: yield* massMatrices(values) };
  },
});

function multiply(
  operator: Divergence,
  v: Float64Array,
  p: Float64Array,
  factor: number,
  isTransposed: boolean,
): Task<void> {
  const { entries, stride, dimension: n } = operator;
  const { elementNodes, nodesPerElement } = operator.velocity;
  const rows = operator.pressure.nodesPerElement;
  return inSlices(p.length / rows, (from, to) => {
    for (let element = from; element < to; element++) {
      for (let row = element * rows, at = element * stride; row < (element + 1) * rows; row++) {
        const amount = factor * p[row];
        let sum = 0;
        for (let a = element * nodesPerElement; a < (element + 1) * nodesPerElement; a++) {
          for (let i = elementNodes[a] * n, end = i + n; i < end; i++, at++) {
            if (isTransposed) v[i] += entries[at] * amount;
            else sum += entries[at] * v[i];
          }
        }
        p[row] += factor * sum;
      }
    }
  });
}

/** Adds `factor` B v to `into`. */
export const addDivergence = (into: Float64Array, factor: number, operator: Divergence, v: Float64Array): Task<void> =>
  multiply(operator, v, into, factor, false);

/** Adds `factor` Bᵀ p to `into`. */
export const addGradient = (into: Float64Array, factor: number, operator: Divergence, p: Float64Array): Task<void> =>
  multiply(operator, into, p, factor, true);
