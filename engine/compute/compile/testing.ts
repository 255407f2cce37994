import { givenPoints } from '../runtime/points.ts';
import { Runtime } from '../runtime/runtime.ts';
// Shorthand for the tests of the back ends.
import { bindProgram } from './evaluate.ts';
import type { Expr } from './expression.ts';
import { buildProgram, pointCount, type BackEnd } from './program.ts';
import { SimdBackEnd } from './simd/kernel.ts';

const simd = new SimdBackEnd();
export const simdKernel: SimdBackEnd['kernel'] = (program, bindings) => simd.kernel(program, bindings);

export interface Outcome {
  values: Float64Array;
  codes: Uint32Array;
  failures: number;
}

/** Runs expressions at points on one back end, whatever their number. */
export function runOn(
  backEnd: (...args: Parameters<BackEnd>) => ReturnType<BackEnd> | undefined,
  parts: readonly Expr[],
  dimension: number,
  coordinates: ArrayLike<number>,
): Outcome {
  const program = buildProgram(parts);
  const bindings = new Runtime().run(bindProgram(program, givenPoints(dimension, coordinates)));
  const count = pointCount(bindings);
  const [values, codes] = [new Float64Array(count * parts.length), new Uint32Array(count)];
  const kernel = backEnd(program, bindings);
  if (!kernel) throw new Error('the back end declined the program');
  return { values, codes, failures: kernel(0, count, values, codes) };
}

/** How many doubles apart two numbers are. Zeros of different signs, or a NaN and a number, are infinitely far. */
export function ulpsApart(a: number, b: number): number {
  if (Object.is(a, b)) return 0;
  if (a === b || !Number.isFinite(a - b)) return Infinity;
  const [first, second] = new BigInt64Array(Float64Array.of(a, b).buffer);
  return Math.abs(Number(first - second));
}

/** Seeded numbers from 0 up to 1. */
export function randomNumbers(seed: number): () => number {
  let state = seed;
  const next = (): number => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) >>> 5;
  return () => (next() * 2 ** 26 + (next() >>> 1)) / 2 ** 53;
}
