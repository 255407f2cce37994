// ∇·(k ∇u − F) + h = 0: steady heat, and steady Darcy flow.
import type { Mesh } from '../mesh/mesh.ts';
import type { Quadrature } from '../mesh/quadrature.ts';
import { need, type Task } from '../runtime/resource.ts';
import { addFluxLoad, addLoad, stiffnessMatrices, subtractProduct, type ElementMatrices } from './assembly.ts';
import { addFluxes, fixedValues, type Boundary } from './boundary.ts';
import type { Coefficient } from './coefficient.ts';
import { conjugateGradients } from './conjugate-gradients.ts';
import { choleskyOn, connectivityOf, copyToImages } from './connectivity.ts';
import { integrationOf } from './integration.ts';
import { picard, type Iteration, type Solution } from './picard.ts';
import { addScaled, clearWhere } from './vectors.ts';

export interface Diffusion {
  mesh: Mesh;
  quadrature: Quadrature;
  diffusivity: Coefficient;
  source?: Coefficient;
  flux?: Coefficient;
  boundary: Boundary;
  iteration: Iteration;
}

/** Nodes, in 2D and in 3D. A scalar's matrix is well enough conditioned to iterate on, where its factor would not fit. */
const MOST_FACTORISED: Record<number, number> = { 2: 2_000_000, 3: 40_000 };

export function* solveDiffusion({
  mesh,
  quadrature,
  diffusivity,
  source,
  flux,
  boundary,
  iteration,
}: Diffusion): Task<Solution> {
  const connectivity = yield* need(connectivityOf(mesh.grid, mesh.element));
  const integration = yield* integrationOf(mesh.grid, mesh.element, quadrature);
  const { isFixed, start } = yield* fixedValues(boundary, connectivity);
  const cholesky = mesh.count > MOST_FACTORISED[mesh.dimension] ? undefined : yield* choleskyOn(connectivity, 1);
  let stiffness: ElementMatrices | undefined;

  function* solve(unknowns: readonly Float64Array[]): Task<Float64Array[]> {
    if (!stiffness || diffusivity.reads[0]) {
      const matrices = yield* stiffnessMatrices(integration, yield* diffusivity.at(unknowns), 1);
      if (cholesky) yield* cholesky.factorise(matrices.entries, isFixed);
      stiffness = matrices;
    }
    const load = new Float64Array(start.length);
    if (source) yield* addLoad(load, integration, connectivity, yield* source.at(unknowns));
    if (flux) yield* addFluxLoad(load, integration, connectivity, yield* flux.at(unknowns));
    yield* addFluxes(load, mesh, connectivity, boundary, unknowns);
    const next = unknowns[0].slice();
    // The second pass recovers the digits that a large contrast costs.
    for (let pass = 0; pass < 2; pass++) {
      const change = load.slice();
      yield* subtractProduct(change, stiffness, connectivity, next);
      clearWhere(change, isFixed);
      yield* cholesky?.solve(change) ?? conjugateGradients(stiffness, connectivity, isFixed, change);
      addScaled(next, 1, change);
    }
    return [copyToImages(connectivity, next)];
  }
  const solution = yield* picard(solve, [start], isFixed, iteration);
  cholesky?.release();
  return solution;
}
