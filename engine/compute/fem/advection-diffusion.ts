// ∂T/∂t + v·∇T = ∇·(κ∇T) + h, by the streamline-upwind Petrov-Galerkin method and the explicit predictor-multicorrector of
// Brooks and Hughes (1982), with a lumped mass. That is Underworld's default.
import { hash } from '../../base/util/hash.ts';
import { ElementMap } from '../mesh/element-map.ts';
import { gridKey } from '../mesh/grid.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { need, type ArrayResource, type Task } from '../runtime/resource.ts';
import { addLoad } from './assembly.ts';
import { addFluxes, fixedValues, type Boundary } from './boundary.ts';
import { connectivityOf, copyToImages } from './connectivity.ts';
import { ElementValues } from './element-values.ts';
import { addScaled } from './vectors.ts';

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
    yield* addLoad(mass, yield* ElementValues.of(grid, element), connectivity);
    return mass;
  },
});

/** Each element's τ, the time over which its test functions lean upstream, by the doubly asymptotic rule. */
function* upwindTimes({ mesh, velocity, diffusivity }: AdvectionDiffusion, values: ElementValues): Task<Float64Array> {
  const { elementNodes, nodesPerElement } = yield* need(connectivityOf(mesh.grid, mesh.element));
  const map = yield* ElementMap.of(mesh.grid);
  const { dimension: n, nodes } = map;
  const points = diffusivity.length / values.elements;
  const times = new Float64Array(values.elements);
  for (let element = 0; element < times.length; element++) {
    if (element === 0 || mesh.grid.deformed) map.select(element);
    let kappa = 0;
    for (let q = 0; q < points; q++) kappa += diffusivity[element * points + q] / points;
    let [added, square] = [0, 0];
    for (let axis = 0; axis < n; axis++) {
      let speed = 0;
      for (let a = 0; a < nodesPerElement; a++)
        speed += velocity[elementNodes[element * nodesPerElement + a] * n + axis];
      speed /= nodesPerElement;
      const transport = Math.abs((speed * (nodes[nodes.length - n + axis] - nodes[axis])) / mesh.grid.order);
      if (transport > 0) added += (transport / 2) * Math.min(1, transport / (6 * kappa));
      square += speed * speed;
    }
    times[element] = square > 0 ? added / square : 0;
  }
  return times;
}

/** Adds what the equation lacks at each node. */
function* addResidual(
  into: Float64Array,
  { mesh, velocity, diffusivity, source }: AdvectionDiffusion,
  values: ElementValues,
  times: Float64Array,
  [temperature, rate]: readonly Float64Array[],
): Task<void> {
  const { elementNodes } = yield* need(connectivityOf(mesh.grid, mesh.element));
  const { dimension: n, nodeCount: count, shapes, gradients, weights, points } = values;
  const is3D = n === 3;
  const [own, ownRate, vx, vy, vz, sums] = Array.from({ length: 6 }, () => new Float64Array(count));
  yield* values.each((element) => {
    for (let a = 0; a < count; a++) {
      const node = elementNodes[element * count + a];
      own[a] = temperature[node];
      ownRate[a] = rate[node];
      vx[a] = velocity[node * n];
      vy[a] = velocity[node * n + 1];
      if (is3D) vz[a] = velocity[node * n + 2];
      sums[a] = 0;
    }
    for (let q = 0; q < values.count; q++) {
      let u = 0;
      let v = 0;
      let w = 0;
      let gx = 0;
      let gy = 0;
      let gz = 0;
      let lack = source[points[q]];
      for (let a = 0, at = q * count; a < count; a++, at++) {
        lack -= shapes[at] * ownRate[a];
        u += shapes[at] * vx[a];
        v += shapes[at] * vy[a];
        gx += gradients[at * n] * own[a];
        gy += gradients[at * n + 1] * own[a];
        if (!is3D) continue;
        w += shapes[at] * vz[a];
        gz += gradients[at * n + 2] * own[a];
      }
      lack = (lack - u * gx - v * gy - w * gz) * weights[q];
      const leaning = times[element] * lack;
      const conduction = diffusivity[points[q]] * weights[q];
      const fx = leaning * u - conduction * gx;
      const fy = leaning * v - conduction * gy;
      const fz = leaning * w - conduction * gz;
      for (let a = 0, at = q * count; a < count; a++, at++) {
        const across = is3D ? gradients[at * n + 2] * fz : 0;
        sums[a] += shapes[at] * lack + gradients[at * n] * fx + gradients[at * n + 1] * fy + across;
      }
    }
    for (let a = 0; a < count; a++) into[elementNodes[element * count + a]] += sums[a];
  });
}

/** The temperature and its rate of change after `steps` steps of `dt` each. Without a rate, it starts at rest. */
export function* advectAndDiffuse(
  problem: AdvectionDiffusion,
  startingRate: Float64Array | undefined,
  dt: number,
  steps: number,
): Task<Record<'temperature' | 'rate', Float64Array>> {
  const { mesh, boundary } = problem;
  const connectivity = yield* need(connectivityOf(mesh.grid, mesh.element));
  const values = yield* ElementValues.of(mesh.grid, mesh.element);
  const { isFixed, start: temperature } = yield* fixedValues(boundary, connectivity);
  const mass = yield* need(lumpedMass(mesh));
  const times = yield* upwindTimes(problem, values);
  const inflow = new Float64Array(mass.length);
  yield* addFluxes(inflow, mesh, connectivity, boundary, []);
  const rate = mass.map((_, node) => (isFixed[node] || !startingRate ? 0 : startingRate[node]));
  const change = new Float64Array(mass.length);
  for (let step = 0; step < steps; step++) {
    addScaled(temperature, (1 - IMPLICITNESS) * dt, rate);
    rate.fill(0);
    for (let pass = 0; pass < CORRECTIONS; pass++) {
      change.set(inflow);
      yield* addResidual(change, problem, values, times, [temperature, rate]);
      for (let node = 0; node < change.length; node++) change[node] = isFixed[node] ? 0 : change[node] / mass[node];
      addScaled(temperature, IMPLICITNESS * dt, change);
      addScaled(rate, 1, change);
    }
  }
  return { temperature: copyToImages(connectivity, temperature), rate: copyToImages(connectivity, rate) };
}
