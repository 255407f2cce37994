import { exponentialTerms, inParts, LN2, ONE, times, withTail } from '../../../../base/arithmetic/precise.ts';
import { once } from '../../../../base/util/memoize.ts';
import type { Value } from '../assembler.ts';
import { inverseFactorial, pairAt, ROUNDER, type Formula, type MathsAssembler } from './formula.ts';

// eˣ = 2^(k/512) eʳ, where k is whole and |r| ≤ ln 2 / 1024. The first factor comes from a table and the exponent's
// bits. For so small an r, the Taylor series leaves out 1e-18 after r⁴.
const STEP_BITS = 9;
const STEPS = 2 ** STEP_BITS;
const STEP = LN2 / BigInt(STEPS);

/** Up to here, neither the result nor any step on the way leaves the normal doubles. */
export const LARGEST_EXPONENT = 700;
const ROUNDS_TO_ZERO = -746;

/** 2^(j/512) and its relative rounding error. The first has j taken from its bits, to which all of k will be added. */
const powersOfTwo = once(() => {
  const ratio = exponentialTerms(STEP).reduce((sum, term) => sum + term);
  const table = new Float64Array(2 * STEPS);
  const bits = new BigUint64Array(table.buffer);
  for (let j = 0, power = ONE; j < STEPS; j++, power = times(power, ratio)) {
    const [head, tail] = withTail(power);
    table.set([head, tail / head], 2 * j);
    bits[2 * j] -= BigInt(j) << BigInt(52 - STEP_BITS);
  }
  return table;
});

/** e^(x + low) as scale × (1 + growth). */
function reduce(code: MathsAssembler, x: Value, degree: number, low?: Value): { scale: Value; growth: Value } {
  const [stepHigh, stepLow] = inParts(STEP, 41);
  const rounded = code.add(code.mul(low ? code.add(x, low) : x, STEPS / Math.LN2), ROUNDER);
  const k = code.sub(rounded, ROUNDER);
  const correction = code.mul(k, stepLow);
  const r = code.sub(code.sub(x, code.mul(k, stepHigh)), low ? code.sub(correction, low) : correction);
  const [power, error] = pairAt(code, powersOfTwo(), rounded);
  const series = Array.from({ length: degree - 1 }, (_, i) => inverseFactorial(i + 2));
  return {
    scale: code.addBits(power, code.shift(rounded, 52 - STEP_BITS)),
    growth: code.add(r, code.add(code.mul(code.mul(r, r), code.polynomial(r, series)), error)),
  };
}

/** e^(x + low), for a sum within `LARGEST_EXPONENT` of 0. */
export function exponential(code: MathsAssembler, x: Value, low?: Value): Value {
  const { scale, growth } = reduce(code, x, 4, low);
  return code.add(scale, code.mul(scale, growth));
}

/** eˣ − 1. It needs one more term, since its error counts against a result as small as r. */
function exponentialLessOne(code: MathsAssembler, x: Value): Value {
  const { scale, growth } = reduce(code, x, 5);
  return code.add(code.sub(scale, 1), code.mul(scale, growth));
}

export const exp: Formula = (code, x) => {
  // The far side of a Gaussian is too common for the slow path.
  const vanishes = code.lt(x, ROUNDS_TO_ZERO);
  const rest = code.andNot(x, vanishes);
  return {
    value: code.andNot(exponential(code, rest), vanishes),
    rare: code.lt(LARGEST_EXPONENT, code.abs(rest)),
  };
};

export const sinh: Formula = (code, x) => {
  const size = code.abs(x);
  const grown = exponentialLessOne(code, size);
  const twice = code.add(grown, code.div(grown, code.add(grown, 1)));
  return { value: code.flipBy(code.mul(twice, 0.5), x), rare: code.lt(LARGEST_EXPONENT, size) };
};

export const cosh: Formula = (code, x) => {
  const size = code.abs(x);
  const grown = exponential(code, size);
  return { value: code.add(code.mul(grown, 0.5), code.div(0.5, grown)), rare: code.lt(LARGEST_EXPONENT, size) };
};

export const tanh: Formula = (code, x) => {
  // Beyond 20 it rounds to 1.
  const grown = exponentialLessOne(code, code.mul(code.lesser(code.abs(x), 20), 2));
  return { value: code.flipBy(code.div(grown, code.add(grown, 2)), x) };
};
