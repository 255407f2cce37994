import { ModelError } from '../../base/model/problem.ts';
import type { Task } from '../runtime/resource.ts';
import type { Connectivity } from '../sparse/dissection.ts';
import { subtractProduct, type ElementMatrices } from './assembly.ts';
import { triangleIndex, triangleLength } from './small-matrix.ts';
import { addScaled, clearWhere, dot } from './vectors.ts';

const REDUCTION = 1e-6;

/** Replaces a right-hand side by the solution, for one unknown at each node. The diagonal is the preconditioner. */
export function* conjugateGradients(
  matrices: ElementMatrices,
  connectivity: Connectivity,
  isFixed: Uint8Array,
  vector: Float64Array,
): Task<void> {
  const { width, entries } = matrices;
  const residual = vector.slice();
  const [diagonal, scaled, direction, image] = [0, 1, 2, 3].map(() => new Float64Array(vector.length));
  connectivity.elementNodes.forEach((node, i) => {
    diagonal[node] += entries[Math.floor(i / width) * triangleLength(width) + triangleIndex(i % width, i % width)];
  });
  vector.fill(0);
  for (let step = 0, first = 0, previous = Infinity; step < vector.length; step++) {
    for (let i = 0; i < scaled.length; i++) scaled[i] = isFixed[i] ? 0 : residual[i] / diagonal[i];
    const size = dot(scaled, residual);
    first ||= size;
    if (!(size > REDUCTION ** 2 * first)) return;
    for (let i = 0; i < scaled.length; i++) direction[i] = scaled[i] + (size / previous) * direction[i];
    yield* subtractProduct(image.fill(0), matrices, connectivity, direction);
    const length = -size / dot(direction, clearWhere(image, isFixed));
    addScaled(vector, length, direction);
    addScaled(residual, length, image);
    previous = size;
  }
  throw new ModelError('its equations could not be solved', { code: 'not-converged' });
}
