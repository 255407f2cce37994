// ∇·(2ηė + τ) − ∇p + f = 0 and ∇·v + p/λ + s = 0, in the Galerkin form that Underworld solves.
import { hash } from '../../base/util/hash.ts';
import { gridKey, nodePositions } from '../mesh/grid.ts';
import type { Mesh, SubElement } from '../mesh/mesh.ts';
import type { Quadrature } from '../mesh/quadrature.ts';
import { need, type ArrayResource, type Resource, type Task } from '../runtime/resource.ts';
import { addFluxLoad, addLoad, massMatrices, stiffnessMatrices } from './assembly.ts';
import { addFluxes, fixedValues, type Boundary } from './boundary.ts';
import type { Coefficient } from './coefficient.ts';
import { choleskyOn, copyToImages } from './connectivity.ts';
import { addDivergence, divergenceOn } from './divergence.ts';
import { integrationOf } from './integration.ts';
import { freeMotions, pressureModes, type PressureMode, type RigidMotion } from './null-spaces.ts';
import { smoothedPressure } from './overburden.ts';
import { picard, type Iteration, type Solution } from './picard.ts';
import { solveSaddlePoint } from './saddle-point.ts';
import { addScaled, clearWhere, dot, maxNorm } from './vectors.ts';

export interface Stokes {
  mesh: Mesh;
  pressureElement: SubElement;
  /** The pressure as the solve starts. */
  pressure: ArrayResource;
  quadrature: Quadrature;
  viscosity: Coefficient;
  force: Coefficient;
  /** 1/λ. */
  compressibility?: Coefficient;
  source?: Coefficient;
  /** The source is given at the pressure's nodes, one in each element, and not at the integration points. */
  isSourceCentred?: boolean;
  /** −τ, as a whole tensor. */
  history?: Coefficient;
  boundary: Boundary;
  iteration: Iteration;
  /** Weights whose sum with the pressure is made zero after each solve. */
  datum?: ArrayResource;
  /** Whether the pressure is then smoothed over the elements. */
  isSmoothed?: boolean;
}

export interface StokesSolution extends Solution {
  /** An estimate of the relative error of the last linear solve. */
  error: number;
}

interface Constraints {
  /** With the unknowns that stop the free motions. */
  isFixed: Uint8Array;
  motions: RigidMotion[];
  modes: PressureMode[];
}

/** What the fixed unknowns leave undecided. It depends on no value, so it outlasts most edits. */
export const constraintsOf = ({ mesh: { grid }, pressureElement, boundary }: Stokes): Resource<Constraints> => ({
  key: hash('constraints', gridKey(grid), grid.periodic, pressureElement, boundary.mask.key),
  *build() {
    const divergence = yield* need(divergenceOn(grid, pressureElement));
    const { isFixed } = yield* fixedValues({ ...boundary, start: boundary.mask }, divergence.velocity);
    const modes = yield* pressureModes(divergence, isFixed);
    const { motions, pins } = freeMotions(grid, yield* need(nodePositions(grid)), divergence.velocity.images, isFixed);
    for (const pin of pins) isFixed[pin] = 1;
    return { isFixed, motions, modes };
  },
});

/** The pressure's free modes. Any compressibility decides them all. */
export function* freePressureModes(stokes: Stokes, unknowns: readonly Float64Array[]): Task<PressureMode[]> {
  const isCompressible = stokes.compressibility && maxNorm(yield* stokes.compressibility.at(unknowns)) > 0;
  return isCompressible ? [] : (yield* need(constraintsOf(stokes))).modes;
}

export function* startOf(stokes: Stokes): Task<Float64Array[]> {
  const { velocity } = yield* need(divergenceOn(stokes.mesh.grid, stokes.pressureElement));
  return [(yield* fixedValues(stokes.boundary, velocity)).start, yield* need(stokes.pressure)];
}

/** The force on each unknown of the velocity, and the source for each of the pressure. */
export function* loadsOf(
  stokes: Stokes,
  unknowns: readonly Float64Array[],
): Task<{ force: Float64Array; source: Float64Array }> {
  const { mesh, pressureElement, quadrature } = stokes;
  const { velocity, pressure } = yield* need(divergenceOn(mesh.grid, pressureElement));
  const [force, source] = unknowns.map(({ length }) => new Float64Array(length));
  const integration = yield* integrationOf(mesh.grid, mesh.element, quadrature);
  yield* addLoad(force, integration, velocity, yield* stokes.force.at(unknowns));
  if (stokes.history) yield* addFluxLoad(force, integration, velocity, yield* stokes.history.at(unknowns));
  yield* addFluxes(force, mesh, velocity, stokes.boundary, unknowns);
  if (stokes.source) {
    const inner = yield* integrationOf(mesh.grid, pressureElement, quadrature);
    const given = yield* stokes.source.at(unknowns);
    yield* addLoad(source, inner, pressure, stokes.isSourceCentred ? undefined : given);
    if (stokes.isSourceCentred) given.forEach((value, element) => (source[element] *= value));
  }
  return { force, source };
}

/** A velocity where it is fixed, and zero elsewhere. */
export function fixedPart(velocity: Float64Array, isFixed: Uint8Array): Float64Array {
  const part = velocity.slice();
  addScaled(part, -1, clearWhere(velocity.slice(), isFixed));
  return part;
}

/** For each unknown of the pressure, the volume that the fixed velocities and the source add to it in a unit of time. */
export function* inflows(stokes: Stokes, start: Float64Array, source: Float64Array): Task<Float64Array> {
  const { isFixed } = yield* need(constraintsOf(stokes));
  const flows = source.map((value) => -value);
  const divergence = yield* need(divergenceOn(stokes.mesh.grid, stokes.pressureElement));
  yield* addDivergence(flows, 1, divergence, fixedPart(start, isFixed));
  return flows;
}

export function* solveStokes(stokes: Stokes): Task<StokesSolution> {
  const { mesh, pressureElement, quadrature, boundary } = stokes;
  const { grid } = mesh;
  const divergence = yield* need(divergenceOn(grid, pressureElement));
  const { isFixed, motions } = yield* need(constraintsOf(stokes));
  const integration = yield* integrationOf(grid, mesh.element, quadrature);
  const cholesky = yield* choleskyOn(divergence.velocity, mesh.dimension);
  const length = Math.max(...grid.max.map((high, axis) => high - grid.min[axis]));
  const start = yield* startOf(stokes);
  const loadsVary = [stokes.force, stokes.source, stokes.history, ...boundary.fluxes.map((flux) => flux.values)].some(
    (coefficient) => coefficient?.reads.includes(true),
  );
  const firstLoads = yield* loadsOf(stokes, start);
  let error = 0;

  function* solve(unknowns: readonly Float64Array[]): Task<Float64Array[]> {
    const viscosity = yield* stokes.viscosity.at(unknowns);
    const modes = yield* freePressureModes(stokes, unknowns);
    const system = {
      ...(loadsVary && unknowns !== start ? yield* loadsOf(stokes, unknowns) : firstLoads),
      stiffness: yield* stiffnessMatrices(integration, viscosity, mesh.dimension),
      compressibility:
        stokes.compressibility &&
        (yield* massMatrices(
          yield* integrationOf(grid, pressureElement, quadrature),
          yield* stokes.compressibility.at(unknowns),
        )),
      divergence,
      isFixed,
      modes,
      length,
    };
    const [velocity, pressure] = unknowns.map((unknown) => unknown.slice());
    error = yield* solveSaddlePoint(system, cholesky, velocity, pressure);
    for (const motion of motions) addScaled(velocity, -dot(motion.velocity, velocity), motion.velocity);
    for (const mode of modes) addScaled(pressure, -dot(mode.dual, pressure), mode.pressure);
    const level = stokes.datum ? dot(yield* need(stokes.datum), pressure) : 0;
    const levelled = level === 0 ? pressure : pressure.map((value) => value - level);
    return [
      copyToImages(divergence.velocity, velocity),
      stokes.isSmoothed ? yield* smoothedPressure(grid, levelled) : levelled,
    ];
  }
  const solution = yield* picard(solve, start, isFixed, stokes.iteration);
  cholesky.release();
  return { ...solution, error };
}
