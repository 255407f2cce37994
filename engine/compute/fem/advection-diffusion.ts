// ∂T/∂t + v·∇T = ∇·(κ∇T) + h, by the streamline-upwind Petrov-Galerkin method and the explicit predictor-multicorrector of
// Brooks and Hughes (1982), with a lumped mass. That is Underworld's default.
import { hash } from '../../base/util/hash.ts';
import { gridKey } from '../mesh/grid.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { need, type ArrayResource, type Task } from '../runtime/resource.ts';
import type { Builder, Pointer } from '../wasm/builder.ts';
import { abs, add, div, dot, lt, min, mul, select, sub, type Operand } from '../wasm/values.ts';
import { addAtNodes, addLoad, atNodes, upTo } from './assembly.ts';
import { addFluxes, fixedValues, type Boundary } from './boundary.ts';
import { connectivityOf, copyToImages } from './connectivity.ts';
import { defineForm, integrationOf, type FormElement } from './integration.ts';
import { addScaled, clearWhere, divideBy } from './vectors.ts';

export interface AdvectionDiffusion {
  mesh: Mesh;
  boundary: Boundary;
  /** At the mesh's nodes. */
  velocity: Float64Array;
  /** At the Gauss points. */
  diffusivity: Float64Array;
  source: Float64Array;
}

/** The share of the new rate in a step: the trapezoidal rule. */
const IMPLICITNESS = 0.5;
const CORRECTIONS = 2;

const lumpedMass = ({ grid, element }: Mesh): ArrayResource => ({
  key: hash('lumped mass', gridKey(grid), grid.periodic, element),
  *build() {
    const connectivity = yield* need(connectivityOf(grid, element));
    const mass = new Float64Array(connectivity.nodeCount);
    yield* addLoad(mass, yield* integrationOf(grid, element), connectivity);
    return mass;
  },
});

/** The diffusivity that an element adds along its streamlines: by the doubly asymptotic rule, for a transient problem. */
function addedDiffusivity(
  k: Builder,
  { extent, order, gaussRows }: FormElement,
  velocities: Operand[][],
  diffusivity: Pointer,
): Operand {
  const kappa = k.keep(mul(add(...gaussRows.map((row) => diffusivity.at(row))), 1 / gaussRows.length));
  const shares = velocities.map((values, axis) => {
    const transport = k.let(abs(mul(add(...values), extent[axis], 1 / (order * values.length))));
    return select(lt(0, transport), mul(transport, min(1, div(transport, mul(6, kappa)))), 0, 'f64');
  });
  return k.keep(mul(add(...shares), 1 / Math.sqrt(15)));
}

const RESIDUAL = {
  velocity: 'f64',
  diffusivity: 'f64',
  source: 'f64',
  temperature: 'f64',
  rate: 'f64',
  elementNodes: 'i32',
  into: 'sum',
} as const;

/** Adds what the equation lacks at each node. */
const addResidual = defineForm(RESIDUAL, (k, args, element, _options: null) => {
  const gathered = (array: Pointer, size: number): Operand[][] => {
    const nodes = atNodes(array, args.elementNodes, element.index, element.nodeCount, size);
    return upTo(size).map((i) => nodes.map((node) => k.let(node.at(i))));
  };
  const [[temperatures], [rates], velocities] = [
    gathered(args.temperature, 1),
    gathered(args.rate, 1),
    gathered(args.velocity, element.dimension),
  ];
  const added = addedDiffusivity(k, element, velocities, args.diffusivity);
  addAtNodes(k, args, element, 1, ({ index, weight, shapes, gradients }) => {
    const velocity = velocities.map((values) => k.keep(dot(shapes, values)));
    const slope = velocity.map((_, axis) =>
      k.keep(
        dot(
          gradients.map((gradient) => gradient[axis]),
          temperatures,
        ),
      ),
    );
    const lack = k.keep(mul(weight, sub(args.source.at(index), add(dot(shapes, rates), dot(velocity, slope)))));
    const square = k.keep(dot(velocity, velocity));
    const tau = select(lt(0, square), div(added, square), 0, 'f64');
    const [leaning, conduction] = [mul(tau, lack), mul(weight, args.diffusivity.at(index))].map(k.keep);
    const flux = velocity.map((speed, axis) => k.keep(sub(mul(leaning, speed), mul(conduction, slope[axis]))));
    return shapes.map((shape, node) => [add(mul(shape, lack), dot(gradients[node], flux))]);
  });
});

/** The temperature and its rate of change after `steps` steps of `dt` each. Without a rate, it starts at rest. */
export function* advectAndDiffuse(
  problem: AdvectionDiffusion,
  startingRate: Float64Array | undefined,
  dt: number,
  steps: number,
): Task<Record<'temperature' | 'rate', Float64Array>> {
  const { mesh, boundary } = problem;
  const connectivity = yield* need(connectivityOf(mesh.grid, mesh.element));
  const integration = yield* integrationOf(mesh.grid, mesh.element);
  const { isFixed, start: temperature } = yield* fixedValues(boundary, connectivity);
  const mass = yield* need(lumpedMass(mesh));
  const inflow = new Float64Array(mass.length);
  yield* addFluxes(inflow, mesh, connectivity, boundary, []);
  const rate = clearWhere(startingRate?.slice() ?? new Float64Array(mass.length), isFixed);
  const change = new Float64Array(mass.length);
  for (let step = 0; step < steps; step++) {
    for (let pass = 0; pass < CORRECTIONS; pass++) {
      change.set(inflow);
      yield* addResidual(
        integration,
        { ...problem, temperature, rate, elementNodes: connectivity.elementNodes, into: change },
        null,
      );
      clearWhere(divideBy(change, mass), isFixed);
      // As in Underworld, the first residual is that of the step's start, and not of the prediction.
      if (pass === 0) {
        addScaled(temperature, (1 - IMPLICITNESS) * dt, rate);
        rate.fill(0);
      }
      addScaled(temperature, IMPLICITNESS * dt, change);
      addScaled(rate, 1, change);
    }
  }
  return { temperature: copyToImages(connectivity, temperature), rate: copyToImages(connectivity, rate) };
}
