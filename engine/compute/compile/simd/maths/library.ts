import { Assembler } from '../assembler.ts';
import type { Heap } from '../heap.ts';
import { compileLoops, type Loop } from '../module.ts';
import { erf, erfc } from './error-function.ts';
import { cosh, exp, sinh, tanh } from './exponential.ts';
import type { Formula } from './formula.ts';
import { log, log10, log2 } from './logarithm.ts';
import { powerFor, POWERS } from './power.ts';
import { acos, asin, atan, cos, sin, tan } from './trigonometric.ts';

// oxfmt-ignore
const FORMULAE: Partial<Record<string, Formula>> = {
  exp, sinh, cosh, tanh, log, log2, log10, sin, cos, tan, asin, acos, atan, erf, erfc,
};

/** The formulae are long chains of dependent instructions, and need few registers. */
const STRANDS = 4;

function bodyOf(heap: Heap, formula: Formula): Uint8Array {
  const code = Object.assign(new Assembler(STRANDS), { heap });
  const x = code.read(code.a);
  const { value, rare } = formula(code, x, POWERS.includes(formula) ? code.read(code.b) : x);
  code.write(code.result, rare ? code.or(value, rare) : value);
  const found = rare && code.accumulate(code.or, 0, rare);
  return code.finish(() => (found ? code.any(found) : code.integer(0)));
}

/**
 * The loop that applies a maths function to buffer a, or pow to a and b, if there is a vector form. Where that does not
 * cover an argument, the loop writes NaN and returns 1. Each is compiled once, for all kernels.
 */
export type MathsLibrary = (op: string, uniformExponent?: number) => Loop | undefined;

export function mathsLibrary(heap: Heap): MathsLibrary {
  const compiled = new Map<Formula, Loop>();
  return (op, uniformExponent) => {
    const formula = op === 'pow' ? powerFor(uniformExponent) : FORMULAE[op];
    if (formula && !compiled.has(formula)) {
      const family = op === 'pow' ? POWERS : [formula];
      const bodies = family.map((each) => bodyOf(heap, each));
      compileLoops(heap, bodies).forEach((loop, i) => compiled.set(family[i], loop));
    }
    return formula && compiled.get(formula);
  };
}
