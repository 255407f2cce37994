import { bindProgram, evaluate, runProgram } from '../../compute/compile/evaluate.ts';
import type { Expr } from '../../compute/compile/expression.ts';
import { buildProgram, type Program } from '../../compute/compile/program.ts';
import type { Points } from '../../compute/runtime/points.ts';
import type { Task } from '../../compute/runtime/resource.ts';
import { sumOf } from '../../compute/runtime/sum.ts';

export interface Timing {
  /** The first run, which compiles the function and allocates its result. */
  firstMs: number;
  bestMs: number;
  /** Of every component at every point. True is 1. */
  sum: number;
}

const FEWEST_RUNS = 7;
const MOST_RUNS = 200;
/** Quick functions run for this long, since the JavaScript engine optimises a kernel only once it is in use. */
const SHORTEST_MS = 600;

/**
 * Times a function's parts at points, and throws a `ModelError` if any point fails. The meshes, swarms and variables
 * that it reads are built beforehand. Every run computes every value; later ones write over the first one's array.
 */
export function* timeFunction(parts: readonly Expr[], points: Points): Task<Timing> {
  yield* bindProgram(buildProgram(parts), points);
  const times: number[] = [];
  let program: Program | undefined;
  let values: Float64Array | undefined;
  let totalMs = 0;
  while (times.length < FEWEST_RUNS || (times.length < MOST_RUNS && totalMs < SHORTEST_MS)) {
    const start = performance.now();
    program ??= buildProgram(parts);
    const samples = yield* runProgram(program, points, values);
    const ms = performance.now() - start;
    if (samples.codes) throw (yield* evaluate(parts, points)).errors[0];
    values = samples.values;
    times.push(ms);
    totalMs += ms;
  }
  return { firstMs: times[0], bestMs: Math.min(...times), sum: yield* sumOf(values as Float64Array) };
}
