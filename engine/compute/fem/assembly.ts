// The integrals that every system is made of. A coefficient has a row for each of a quadrature's points.
import { elementCount } from '../mesh/grid.ts';
import type { Task } from '../runtime/resource.ts';
import type { Connectivity } from '../sparse/dissection.ts';
import type { Builder, Pointer } from '../wasm/builder.ts';
import { defineKernel, runKernel } from '../wasm/kernel.ts';
import { add, div, dot, mul, sub, type Operand } from '../wasm/values.ts';
import { defineForm, type FormElement, type FormPoint, type Integration } from './integration.ts';
import { triangleIndex, triangleLength } from './small-matrix.ts';

/** A symmetric operator, as the lower triangle of each element's matrix. */
export interface ElementMatrices {
  /** Unknowns in an element. */
  width: number;
  entries: Float64Array;
}

export const NONE = new Float64Array(0);

export const upTo = (length: number): number[] => Array.from({ length }, (_, i) => i);

/** Pointers to the `size` numbers that an array has for each of an element's nodes. */
export const atNodes = (
  array: Pointer,
  elementNodes: Pointer,
  element: Operand,
  count: number,
  size: number,
): Pointer[] => upTo(count).map((node) => array.from(mul(elementNodes.at(add(mul(element, count), node)), size)));

/** Adds `weight` vᵢ vⱼ to a triangle. */
function addProducts(k: Builder, into: Pointer, weight: Operand, vector: readonly Operand[]): void {
  vector.forEach((entry, i) => {
    const scaled = k.keep(mul(weight, entry));
    for (let j = 0; j <= i; j++) into.add(triangleIndex(i, j), mul(scaled, vector[j]));
  });
}

const MATRICES = { coefficient: 'f64', entries: 'result' } as const;

const mass = defineForm(MATRICES, (k, { coefficient, entries }, element, isWeighted: boolean) => {
  const own = entries.from(mul(element.index, triangleLength(element.shapeCount)));
  element.eachPoint(({ index, weight, shapes }) =>
    addProducts(k, own, k.keep(mul(weight, isWeighted ? coefficient.at(index) : 1)), shapes),
  );
});

/** ∫ c Nᵢ Nⱼ. */
export function* massMatrices(integration: Integration, coefficient?: Float64Array): Task<ElementMatrices> {
  const width = integration.shapeCount;
  const entries = new Float64Array(elementCount(integration.grid) * triangleLength(width));
  yield* mass(integration, { coefficient: coefficient ?? NONE, entries }, coefficient !== undefined);
  return { width, entries };
}

const stiffness = defineForm(
  { ...MATRICES, means: 'result' },
  (k, { coefficient, entries, means }, element, size: number) => {
    const { dimension: n, nodeCount } = element;
    const products = k.scratch('f64', triangleLength(nodeCount * n));
    products.clear(triangleLength(nodeCount * n));
    const [total, volume] = [k.let(0), k.let(0)];
    element.eachPoint(({ index, weight, gradients }) => {
      const weighted = k.keep(mul(weight, coefficient.at(index)));
      addProducts(k, products, weighted, gradients.flat());
      total.set(add(total, weighted));
      volume.set(add(volume, weight));
    });
    means.set(element.index, div(total, volume));
    const own = entries.from(mul(element.index, triangleLength(nodeCount * size)));
    for (let i = 0; i < nodeCount * size; i++) {
      for (let j = 0; j <= i; j++) {
        const [a, r, b, c] = [n * Math.floor(i / size), i % size, n * Math.floor(j / size), j % size];
        const terms = r === c ? upTo(n).map((axis) => triangleIndex(a + axis, b + axis)) : [];
        if (size > 1) terms.push(triangleIndex(a + c, b + r));
        own.set(triangleIndex(i, j), add(...terms.map((term) => products.at(term))));
      }
    }
  },
);

/**
 * For a scalar (`size` 1), ∫ k ∇Nᵢ·∇Nⱼ. For a vector, ∫ 2η ė(Nᵢ):ė(Nⱼ). Both are sums of products of slopes. `means` has
 * the coefficient's mean in each element.
 */
export function* stiffnessMatrices(
  integration: Integration,
  coefficient: Float64Array,
  size: number,
): Task<ElementMatrices & { means: Float64Array }> {
  const width = integration.nodeCount * size;
  const means = new Float64Array(elementCount(integration.grid));
  const entries = new Float64Array(means.length * triangleLength(width));
  yield* stiffness(integration, { coefficient, entries, means }, size);
  return { width, entries, means };
}

/** Sums what each point gives each of an element's nodes, `size` numbers, and adds that to an array. */
export function addAtNodes(
  k: Builder,
  { into, elementNodes }: Record<'into' | 'elementNodes', Pointer>,
  element: FormElement,
  size: number,
  amountsAt: (point: FormPoint) => Operand[][],
): void {
  const sums = upTo(element.shapeCount).map(() => upTo(size).map(() => k.let(0)));
  element.eachPoint((point) =>
    amountsAt(point).forEach((amounts, node) => sums[node].forEach((sum, i) => sum.set(add(sum, amounts[i])))),
  );
  atNodes(into, elementNodes, element.index, element.shapeCount, size).forEach((own, node) =>
    sums[node].forEach((sum, i) => own.add(i, sum)),
  );
}

const LOAD = { f: 'f64', elementNodes: 'i32', into: 'sum' } as const;

const load = defineForm(LOAD, (k, args, element, [size, isGiven]: [number, boolean]) =>
  addAtNodes(k, args, element, size, ({ index, weight, shapes }) => {
    const amounts = upTo(size).map((i) => k.keep(mul(weight, isGiven ? args.f.at(add(mul(index, size), i)) : 1)));
    return shapes.map((shape) => amounts.map((amount) => mul(shape, amount)));
  }),
);

/** Adds ∫ Nᵢ f to each node's numbers. Without `f`, it is 1. */
export const addLoad = (
  into: Float64Array,
  integration: Integration,
  { elementNodes, nodeCount }: Connectivity,
  f?: Float64Array,
): Task<void> => load(integration, { f: f ?? NONE, elementNodes, into }, [into.length / nodeCount, f !== undefined]);

const fluxLoad = defineForm(LOAD, (k, args, element, size: number) =>
  addAtNodes(k, args, element, size, ({ index, weight, gradients }) => {
    const n = element.dimension;
    const own = args.f.from(mul(index, size * n));
    const fluxes = upTo(size).map((i) => upTo(n).map((axis) => k.keep(mul(weight, own.at(i * n + axis)))));
    return gradients.map((gradient) => fluxes.map((flux) => dot(gradient, flux)));
  }),
);

/** Adds ∫ ∇Nᵢ·F, where F has a vector for each of a node's numbers. */
export const addFluxLoad = (
  into: Float64Array,
  integration: Integration,
  { elementNodes, nodeCount }: Connectivity,
  f: Float64Array,
): Task<void> => fluxLoad(integration, { f, elementNodes, into }, into.length / nodeCount);

/** Wider matrices are multiplied in loops, since unrolled code for them takes long to compile. */
const WIDEST_UNROLLED = 24;

const product = defineKernel(
  { entries: 'f64', elementNodes: 'i32', x: 'f64', into: 'sum' },
  (k, args, [count, size]: number[]) => {
    const width = count * size;
    const [given, sums] = [k.scratch('f64', width), k.scratch('f64', width)];
    k.for(args.from, args.to, (element) => {
      const matrix = args.entries.from(mul(element, triangleLength(width)));
      const own = atNodes(args.x, args.elementNodes, element, count, size).flatMap((node) =>
        upTo(size).map((i) => k.let(node.at(i))),
      );
      const isUnrolled = width <= WIDEST_UNROLLED;
      const results = own.map((_, i) =>
        isUnrolled
          ? k.keep(
              dot(
                own,
                own.map((_each, j) => matrix.at(triangleIndex(i, j))),
              ),
            )
          : sums.at(i),
      );
      if (!isUnrolled) {
        own.forEach((value, i) => given.set(i, value));
        k.for(0, width, (i) => {
          const sum = k.let(mul(matrix.at(i), given.at(i)));
          k.for(0, i, (j) => {
            sum.set(add(sum, mul(matrix.at(j), given.at(j))));
            sums.add(j, mul(matrix.at(j), given.at(i)));
          });
          sums.set(i, sum);
          matrix.advance(add(i, 1));
        });
      }
      atNodes(args.into, args.elementNodes, element, count, size).forEach((node, a) => {
        for (let i = 0; i < size; i++) node.set(i, sub(node.at(i), results[a * size + i]));
      });
    });
  },
);

/** Subtracts an operator's product with `x` from `into`. */
export function* subtractProduct(
  into: Float64Array,
  { width, entries }: ElementMatrices,
  { elementNodes, nodesPerElement }: Connectivity,
  x: Float64Array,
): Task<void> {
  const kernel = product([nodesPerElement, width / nodesPerElement]);
  yield* runKernel(kernel, elementNodes.length / nodesPerElement, { entries, elementNodes, x, into });
}
