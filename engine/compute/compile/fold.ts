import type { Expr } from './expression.ts';
import { plainBackEnd } from './plain.ts';
import { buildProgram } from './program.ts';

/** The values of expressions that are plain arithmetic on numbers; nothing if they need a point or an array, or fail. */
export function fold(parts: readonly Expr[]): number[] | undefined {
  if (parts.every((part) => part.op === 'parameter')) return parts.map(({ value }) => value);
  const program = buildProgram(parts);
  if (program.steps.some(({ op }) => op === 'input' || op === 'column' || op === 'load' || op === 'call')) {
    return undefined;
  }
  const values = new Float64Array(parts.length);
  const kernel = plainBackEnd(program, { dimension: 0, points: values, columns: [], tables: [], routines: [] });
  return kernel(0, 1, values, new Uint32Array(1)) === 0 ? [...values] : undefined;
}
