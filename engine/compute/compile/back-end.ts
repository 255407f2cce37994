import { plainBackEnd } from './plain.ts';
import { pointCount, type BackEnd } from './program.ts';
import { SimdBackEnd } from './simd/kernel.ts';

/** Compiling a step costs about as much as running it plainly at this many points. */
const FEWEST_POINTS = 1024;

/** Runtimes share one: each would otherwise reserve gigabytes of addresses, and compile the same kernels again. */
const simd = new SimdBackEnd();

/** The back end that every evaluation uses: the fast one, wherever that can run and repays compiling. */
export const backEnd: BackEnd = (program, bindings) =>
  (pointCount(bindings) >= FEWEST_POINTS && simd.kernel(program, bindings)) || plainBackEnd(program, bindings);
