import type { Value } from '../assembler.ts';
import { exponential, LARGEST_EXPONENT } from './exponential.ts';
import { UPPER_HALF, type Formula, type Lanes, type MathsAssembler } from './formula.ts';
import { logarithm } from './logarithm.ts';

/** The exponent magnifies the error of the logarithm, which up to here stays below an ulp of the result. */
const LARGEST_POWER = 64;

/** exp(y log x), with the product kept in two parts. */
const general: Formula = (code, x, y) => {
  const { high, low, rare } = logarithm(code, x);
  const upper = code.and(y, UPPER_HALF);
  const large = code.mul(upper, high);
  const small = code.add(code.mul(code.sub(y, upper), high), code.mul(y, low));
  const isExtreme = code.or(code.lt(LARGEST_POWER, code.abs(y)), code.lt(LARGEST_EXPONENT, code.abs(large)));
  // As in max(0, x) ** 1.3, which is too common for the slow path. It leaves out −0, whose odd powers are −0.
  const vanishes = code.and(code.eqBits(x, 0), code.lt(0, y));
  return {
    value: code.andNot(exponential(code, large, small), vanishes),
    rare: code.andNot(code.or(rare, isExtreme), vanishes),
  };
};

const even: Formula = (code, x, y) => general(code, code.abs(x), y);

const odd: Formula = (code, x, y) => {
  const { value, rare } = even(code, x, y);
  return { value: code.flipBy(value, x), rare };
};

const square = (code: MathsAssembler, x: Value): Value => code.mul(x, x);

/** Powers with a square root, whose −0 and −∞ differ from pow's. */
const rooted = (code: MathsAssembler, x: Value, finish: (root: Value) => Value): Lanes => ({
  value: finish(code.sqrt(code.abs(x))),
  rare: code.lt(x, 0),
});

/** Everyday exponents, each in at most three roundings. */
const SHORT_CUTS = new Map<number, Formula>([
  [1, (_, x) => ({ value: x })],
  [2, (code, x) => ({ value: square(code, x) })],
  [3, (code, x) => ({ value: code.mul(square(code, x), x) })],
  [4, (code, x) => ({ value: square(code, square(code, x)) })],
  [-1, (code, x) => ({ value: code.div(1, x) })],
  [-2, (code, x) => ({ value: code.div(code.div(1, x), x) })],
  [0.5, (code, x) => rooted(code, x, (root) => root)],
  [1.5, (code, x) => rooted(code, x, (root) => code.mul(root, code.abs(x)))],
  [-0.5, (code, x) => rooted(code, x, (root) => code.div(1, root))],
]);

/** They are compiled together, so that no change of exponent compiles anything. */
export const POWERS: readonly Formula[] = [general, even, odd, ...SHORT_CUTS.values()];

/** The quickest of `POWERS` for an exponent that is the same at every point; without one, the general. */
export function powerFor(exponent: number | undefined): Formula {
  if (exponent === undefined) return general;
  return SHORT_CUTS.get(exponent) ?? (Number.isInteger(exponent) ? (exponent % 2 === 0 ? even : odd) : general);
}
