import { hash } from '../../base/util/hash.ts';
import { elementCount, gridKey, type Grid } from '../mesh/grid.ts';
import type { SubElement } from '../mesh/mesh.ts';
import { need, type Resource, type Task } from '../runtime/resource.ts';
import { defineKernel, runKernel } from '../wasm/kernel.ts';
import { add, dot, mul } from '../wasm/values.ts';
import { atNodes, massMatrices, upTo, type ElementMatrices } from './assembly.ts';
import { connectivityOf, type MeshConnectivity } from './connectivity.ts';
import { defineForm, integrationOf } from './integration.ts';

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

const form = defineForm({ entries: 'result' }, (k, { entries }, element, _options: null) => {
  const width = element.nodeCount * element.dimension;
  const own = entries.from(mul(element.index, element.shapeCount * width));
  element.eachPoint(({ weight, shapes, gradients }) =>
    shapes.forEach((shape, i) => {
      const scaled = k.keep(mul(-1, weight, shape));
      gradients.flat().forEach((slope, j) => own.add(i * width + j, mul(scaled, slope)));
    }),
  );
});

export const divergenceOn = (grid: Grid, element: SubElement): Resource<Divergence> => ({
  key: hash('divergence', gridKey(grid), grid.periodic, element),
  *build() {
    const integration = yield* integrationOf(grid, element);
    const dimension = grid.resolution.length;
    const length = integration.shapeCount * integration.nodeCount * dimension;
    const elements = grid.deformed ? elementCount(grid) : 1;
    const entries = new Float64Array(elements * length);
    yield* form(integration, { entries }, null, elements);
    const velocity = yield* need(connectivityOf(grid, `Q${grid.order}`));
    const pressure = yield* need(connectivityOf(grid, element));
    return {
      velocity,
      pressure,
      dimension,
      entries,
      stride: grid.deformed ? length : 0,
      mass: yield* massMatrices(integration),
    };
  },
});

const PRODUCT = {
  entries: 'f64',
  stride: 'int',
  elementNodes: 'i32',
  factor: 'double',
  x: 'f64',
  into: 'sum',
} as const;

const product = defineKernel(PRODUCT, (k, args, [rows, count, n, isTransposed]: [number, number, number, boolean]) =>
  k.for(args.from, args.to, (element) => {
    const matrix = args.entries.from(mul(element, args.stride));
    const entry = (row: number, node: number, axis: number): ReturnType<typeof matrix.at> =>
      matrix.at((row * count + node) * n + axis);
    const nodes = atNodes(isTransposed ? args.into : args.x, args.elementNodes, element, count, n);
    const pressure = (isTransposed ? args.x : args.into).from(mul(element, rows));
    if (isTransposed) {
      const amounts = upTo(rows).map((row) => k.keep(mul(args.factor, pressure.at(row))));
      nodes.forEach((own, node) =>
        upTo(n).forEach((axis) =>
          own.add(
            axis,
            dot(
              amounts,
              upTo(rows).map((row) => entry(row, node, axis)),
            ),
          ),
        ),
      );
      return;
    }
    for (let row = 0; row < rows; row++) {
      const terms = nodes.flatMap((own, node) => upTo(n).map((axis) => mul(entry(row, node, axis), own.at(axis))));
      pressure.add(row, mul(args.factor, add(...terms)));
    }
  }),
);

const multiplying = (isTransposed: boolean) =>
  function* (into: Float64Array, factor: number, operator: Divergence, x: Float64Array): Task<void> {
    const { entries, stride, dimension, velocity, pressure } = operator;
    const kernel = product([pressure.nodesPerElement, velocity.nodesPerElement, dimension, isTransposed]);
    const given = { entries, stride, elementNodes: velocity.elementNodes, factor, x, into };
    yield* runKernel(kernel, pressure.nodeCount / pressure.nodesPerElement, given);
  };

/** Adds `factor` B x to `into`. */
export const addDivergence = multiplying(false);

/** Adds `factor` Bᵀ x to `into`. */
export const addGradient = multiplying(true);
