import { plainBackEnd } from './plain.ts';
import { pointCount, type BackEnd } from './program.ts';
import { simdKernel } from './simd/kernel.ts';

/** Compiling a step costs about as much as running it plainly at this many points. */
const FEWEST_POINTS = 1024;

/** The back end that every evaluation uses: the fast one, wherever that can run and repays compiling. */
export const backEnd: BackEnd = (program, bindings) =>
  (pointCount(bindings) >= FEWEST_POINTS && simdKernel(program, bindings)) || plainBackEnd(program, bindings);
