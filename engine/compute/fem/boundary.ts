import type { Mesh } from '../mesh/mesh.ts';
import type { Quadrature } from '../mesh/quadrature.ts';
import { need, type ArrayResource, type Task } from '../runtime/resource.ts';
import { addLoad } from './assembly.ts';
import type { Coefficient } from './coefficient.ts';
import type { MeshConnectivity } from './connectivity.ts';
import { integrationOf } from './integration.ts';

/** A flux or a traction through some faces. `mask` says which of each node's unknowns it acts on. */
interface Flux {
  quadrature: Quadrature;
  values: Coefficient;
  mask: ArrayResource;
}

/** The conditions on a variable. Both arrays are laid out as the variable is. */
export interface Boundary {
  /** Not 0 for the unknowns that are fixed. */
  mask: ArrayResource;
  /** The variable as the solve starts, with the fixed values in it. */
  start: ArrayResource;
  fluxes: readonly Flux[];
}

export const boundaryKeys = ({ mask, start, fluxes }: Boundary): string[] => [
  mask.key,
  start.key,
  ...fluxes.flatMap((flux) => [flux.values.key, flux.mask.key]),
];

/** An unknown that is fixed on either periodic wall is fixed on both. */
function tieImages(images: Int32Array, isFixed: Uint8Array, start: Float64Array): void {
  const size = start.length / images.length;
  for (let node = 0; node < images.length; node++) {
    for (let k = 0; images[node] !== node && k < size; k++) {
      const [own, image] = [node * size + k, images[node] * size + k];
      if (isFixed[own] && !isFixed[image]) [isFixed[image], start[image]] = [1, start[own]];
      isFixed[own] = 1;
    }
  }
}

/** Which unknowns are not solved for, and their values. */
export function* fixedValues(
  boundary: Boundary,
  { images }: MeshConnectivity,
): Task<{ isFixed: Uint8Array; start: Float64Array }> {
  const isFixed = new Uint8Array(yield* need(boundary.mask));
  const start = (yield* need(boundary.start)).slice();
  tieImages(images, isFixed, start);
  return { isFixed, start };
}

export function* addFluxes(
  into: Float64Array,
  { grid, element }: Mesh,
  connectivity: MeshConnectivity,
  { fluxes }: Boundary,
  unknowns: readonly Float64Array[],
): Task<void> {
  for (const { quadrature, values, mask } of fluxes) {
    const load = new Float64Array(into.length);
    yield* addLoad(load, yield* integrationOf(grid, element, quadrature), connectivity, yield* values.at(unknowns));
    const acts = yield* need(mask);
    for (let i = 0; i < into.length; i++) if (acts[i]) into[i] += load[i];
  }
}
