import { toDigits } from '../../base/util/numbers.ts';
import { doing, type Task } from '../runtime/resource.ts';

export interface Iteration {
  /** The relative change in the first unknown at which it stops. */
  tolerance: number;
  /** Solves in all. With 1, the coefficients are those of the starting values. */
  most: number;
}

export interface Solution {
  unknowns: Float64Array[];
  iterations: number;
  /** The last relative change, if there was more than one solve. */
  residual?: number;
}

/** As Underworld measures it: in the Euclidean norm, over the unknowns that are not fixed. */
function relativeChange(before: Float64Array, after: Float64Array, isFixed: Uint8Array): number {
  let [change, size] = [0, 0];
  for (let i = 0; i < after.length; i++) {
    if (isFixed[i]) continue;
    change += (after[i] - before[i]) ** 2;
    size += after[i] ** 2;
  }
  return change === 0 ? 0 : Math.sqrt(change / size);
}

/** Solves again with the coefficients of the last answer, until that stops changing. */
export function* picard(
  solve: (unknowns: readonly Float64Array[]) => Task<Float64Array[]>,
  start: readonly Float64Array[],
  isFixed: Uint8Array,
  { tolerance, most }: Iteration,
): Task<Solution> {
  const solution: Solution = { unknowns: yield* doing('Solving', solve(start)), iterations: 1 };
  while (solution.iterations < most && !((solution.residual ?? Infinity) < tolerance)) {
    const { unknowns, residual } = solution;
    const progress = residual === undefined ? '' : `, residual ${toDigits(residual, 2).toExponential()}`;
    solution.unknowns = yield* doing(`Iteration ${++solution.iterations}${progress}`, solve(unknowns));
    solution.residual = relativeChange(unknowns[0], solution.unknowns[0], isFixed);
  }
  return solution;
}
