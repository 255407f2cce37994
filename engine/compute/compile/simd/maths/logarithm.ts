import { inParts, LN10, LN2, logOfStep, ONE, over, toDouble } from '../../../../base/arithmetic/precise.ts';
import { once } from '../../../../base/util/memoize.ts';
import type { Value } from '../assembler.ts';
import { pairAt, type Formula, type MathsAssembler } from './formula.ts';

// Rounding x to 8 binary places of its mantissa gives c = 2ᵉ(1 + j/256), and log x = e log 2 + log(1 + j/256) +
// log(1 + z), where z = (x − c)/c. As |z| ≤ 1/512, the Taylor series leaves out 2e-20 after z⁶.
const STEP_BITS = 8;
const STEPS = 2 ** STEP_BITS;
const SPARE_BITS = 52 - STEP_BITS;
/** The high part of a logarithm ends at this binary place, so it has at most 27 bits. */
const HIGH_PLACES = 17;
const SERIES = [2, 3, 4, 5, 6].map((n) => (n % 2 ? 1 : -1) / n);

/** log(1 + j/256), in a high and a low part. */
const logarithms = once(() => {
  const table = new Float64Array(2 * STEPS);
  for (let j = 0, sum = 0n; j < STEPS; sum += logOfStep(STEPS + j++)) table.set(nearestParts(sum), 2 * j);
  return table;
});

/** Rounding the high part to nearest keeps the low part, and so its rounding error, as small as can be. */
function nearestParts(a: bigint): number[] {
  const half = ONE >> BigInt(HIGH_PLACES + 1);
  const [high] = inParts(a + half, HIGH_PLACES);
  return [high, toDouble(a - BigInt(high * Number(ONE)))];
}

/** log x as high + low, good to about 2⁻⁶¹. `rare` marks all but the positive, normal and not huge. */
export function logarithm(code: MathsAssembler, x: Value): { high: Value; low: Value; rare: Value } {
  const bits = code.addBits(x, 1n << BigInt(SPARE_BITS - 1));
  const centre = code.andNot(bits, (1n << BigInt(SPARE_BITS)) - 1n);
  const z = code.div(code.sub(x, centre), centre);
  const exponent = code.sub(code.or(code.shift(bits, -52), 2 ** 52), 2 ** 52 + 1023);
  const [high, low] = pairAt(code, logarithms(), code.shift(bits, -SPARE_BITS));
  const [twoHigh, twoLow] = nearestParts(LN2);
  const curve = code.mul(code.mul(z, z), code.polynomial(z, SERIES));
  return {
    high: code.add(code.mul(exponent, twoHigh), high),
    low: code.add(code.add(code.add(code.mul(exponent, twoLow), low), curve), z),
    rare: code.not(code.and(code.le(2 ** -1022, x), code.le(x, 2 ** 1023))),
  };
}

export const log: Formula = (code, x) => {
  const { high, low, rare } = logarithm(code, x);
  return { value: code.add(high, low), rare };
};

/** The large product is exact, so the logarithm of a power of the base is a whole number. */
const inBase =
  (logOfBase: bigint): Formula =>
  (code, x) => {
    const { high, low, rare } = logarithm(code, x);
    const factor = over(ONE, logOfBase);
    const [factorHigh, factorLow] = inParts(factor, 25);
    const small = code.add(code.mul(high, factorLow), code.mul(low, toDouble(factor)));
    return { value: code.add(code.mul(high, factorHigh), small), rare };
  };

export const log2 = inBase(LN2);
export const log10 = inBase(LN10);
