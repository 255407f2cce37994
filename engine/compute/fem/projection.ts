import type { Mesh } from '../mesh/mesh.ts';
import type { Quadrature } from '../mesh/quadrature.ts';
import { need, type Task } from '../runtime/resource.ts';
import { addLoad, massMatrices } from './assembly.ts';
import { choleskyOn, connectivityOf, copyToImages } from './connectivity.ts';
import { integrationOf } from './integration.ts';

/** An average weights the points around a node by its shape function. Least squares is closer, but can overshoot. */
export const PROJECTIONS = ['average', 'least squares'] as const;

/** Nodal values for a function that has `size` numbers at each of a quadrature's points, or else at each Gauss point. */
export function* project(
  { grid, element }: Pick<Mesh, 'grid' | 'element'>,
  f: Float64Array,
  size: number,
  method: (typeof PROJECTIONS)[number] = 'average',
  quadrature?: Quadrature,
): Task<Float64Array> {
  const connectivity = yield* need(connectivityOf(grid, element));
  const integration = yield* integrationOf(grid, element, quadrature);
  const { nodeCount } = connectivity;
  const sums = new Float64Array(nodeCount * size);
  yield* addLoad(sums, integration, connectivity, f);
  if (method === 'average') {
    const volumes = new Float64Array(nodeCount);
    yield* addLoad(volumes, integration, connectivity);
    return copyToImages(
      connectivity,
      sums.map((sum, i) => sum / volumes[Math.floor(i / size)]),
    );
  }
  const mass = yield* massMatrices(integration);
  const cholesky = yield* choleskyOn(connectivity, 1);
  yield* cholesky.factorise(mass.entries, new Uint8Array(nodeCount));
  for (let k = 0; k < size; k++) {
    const component = new Float64Array(nodeCount).map((_, node) => sums[node * size + k]);
    yield* cholesky.solve(component);
    for (let node = 0; node < nodeCount; node++) sums[node * size + k] = component[node];
  }
  cholesky.release();
  return copyToImages(connectivity, sums);
}
