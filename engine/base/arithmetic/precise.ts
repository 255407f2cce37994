// Fixed-point arithmetic with 192 binary places. Every constant and table of the maths functions is worked out with it
// on first use, from a series or a differential equation, so the source holds no fitted coefficients.

const PLACES = 192n;
export const ONE = 1n << PLACES;

export const times = (a: bigint, b: bigint): bigint => (a * b) >> PLACES;
export const over = (a: bigint, b: bigint): bigint => (a << PLACES) / b;
export const toDouble = (a: bigint): number => Number(a) / Number(ONE);

/** The nearest double, and what that leaves out. */
export function withTail(a: bigint): [head: number, tail: number] {
  return [toDouble(a), toDouble(a - BigInt(Number(a)))];
}

/** Doubles that add up to `a`. Each but the last ends at the given binary place, so its small multiples are exact. */
export function inParts(a: bigint, ...places: number[]): number[] {
  let rest = a;
  const parts = places.map((place) => {
    const part = (rest >> (PLACES - BigInt(place))) << (PLACES - BigInt(place));
    rest -= part;
    return toDouble(part);
  });
  return [...parts, toDouble(rest)];
}

export function squareRoot(a: bigint): bigint {
  let root = BigInt(Math.sqrt(toDouble(a)) * Number(ONE));
  for (let step = 0; step < 3; step++) root = (root + over(a, root)) >> 1n;
  return root;
}

/** 1/n + sign/3n³ + 1/5n⁵ + …, which is atanh(1/n) for a sign of 1 and atan(1/n) for −1. */
function oddSeries(n: bigint, sign: bigint): bigint {
  let sum = 0n;
  for (let k = 1n, power = ONE / n; power !== 0n; k += 2n, power /= sign * n * n) sum += power / k;
  return sum;
}

/** log((n + 1) / n). */
export const logOfStep = (n: number): bigint => 2n * oddSeries(BigInt(2 * n + 1), 1n);

export const LN2 = logOfStep(1);
export const LN10 = 3n * LN2 + logOfStep(4);
/** By Machin's formula. */
export const PI = 16n * oddSeries(5n, -1n) - 4n * oddSeries(239n, -1n);

/** The terms aⁿ/n! of the exponential series, for a positive `a`. */
export function exponentialTerms(a: bigint): bigint[] {
  const terms: bigint[] = [];
  for (let term = ONE; term !== 0n; term = times(term, a) / BigInt(terms.length)) terms.push(term);
  return terms;
}
