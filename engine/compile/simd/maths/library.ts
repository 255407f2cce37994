import { once } from '../../precise.ts';
import { Assembler } from '../assembler.ts';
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

const compiled = new Map<Formula, Loop>();

function bodyOf(formula: Formula): number[] {
  const code = new Assembler();
  const [x, y] = [code.a, code.b].map((buffer) => code.load(code.addIntegers(buffer, code.offset)));
  const { value, rare } = formula(code, x, y);
  code.store(code.addIntegers(code.result, code.offset), 0, rare ? code.or(value, rare) : value);
  const found = rare && code.accumulate(rare);
  return code.finish(() => (found ? code.any(found) : code.integer(0)));
}

/**
 * The loop that applies a maths function to buffer a, or pow to a and b, if there is a vector form. Where that does not
 * cover an argument, the loop writes NaN and returns 1. Each is compiled once, for all kernels.
 */
export function mathsLoop(op: string, uniformExponent?: number): Loop | undefined {
  const formula = op === 'pow' ? powerFor(uniformExponent) : FORMULAE[op];
  if (formula && !compiled.has(formula)) {
    const family = op === 'pow' ? POWERS : [formula];
    compileLoops(family.map(bodyOf)).forEach((loop, i) => compiled.set(family[i], loop));
  }
  return formula && compiled.get(formula);
}

/** What `census` returns: either of these, or their sum. */
export const SOME_TRUE = 1;
export const SOME_FALSE = 2;

/** The loop that tells which truth values buffer a holds. Anything but 0 is true. */
export const census = once(() => {
  const code = new Assembler();
  const isTrue = code.ne(code.load(code.addIntegers(code.a, code.offset)), 0);
  const [trues, falses] = [code.accumulate(isTrue), code.accumulate(code.not(isTrue))];
  const body = code.finish(() => code.addIntegers(code.any(trues), code.timesInteger(code.any(falses), SOME_FALSE)));
  return compileLoops([body])[0];
});
