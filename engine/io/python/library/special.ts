// Functions of `math` and `scipy.special` that no node computes. They are done in numbers.
import { UNARY } from '../../../base/arithmetic/operations.ts';
import type { Context } from '../core/context.ts';
import type { Members } from '../core/natives.ts';
import { numeric } from './maths.ts';
import { rootBetween } from './numerics.ts';

/** From here on, Stirling's series for the logarithm of gamma is exact to rounding with these terms. */
const STIRLING = { from: 20, terms: [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188] };

function gamma(x: number): number {
  if (Number.isInteger(x)) return x > 0 ? ways(x - 1, x - 1, false) : Infinity;
  if (x < 0.5) return Math.PI / (Math.sin(Math.PI * x) * gamma(1 - x));
  if (x < STIRLING.from) return gamma(x + 1) / x;
  const series = STIRLING.terms.reduce((sum, term, k) => sum + term / x ** (2 * k + 1), 0);
  return Math.sqrt((2 * Math.PI) / x) * (x / Math.E) ** x * Math.exp(series);
}

function erfcInverse(value: number): number {
  if (!(value > 0 && value < 2)) return value === 0 ? Infinity : value === 2 ? -Infinity : NaN;
  return rootBetween((x) => UNARY.erfc(x) - value, -30, 30);
}

/** Near 0, `1 - value` would lose its digits. */
const erfInverse = (value: number): number =>
  Math.abs(value) < 0.5 ? rootBetween((x) => UNARY.erf(x) - value, 0, 2 * value) : erfcInverse(1 - value);

const gcd = (a: number, b: number): number => (b > 0 ? gcd(b, a % b) : a);

/** n!/(n - k)!, or with `isUnordered` that over k! too. */
function ways(n: number, k: number, isUnordered: boolean): number {
  let count = 1;
  for (let i = 0; i < k && count > 0 && count < Infinity; i++) count = (count * (n - i)) / (isUnordered ? i + 1 : 1);
  return count;
}

export const specialMembers = (ctx: Context): Members => ({
  gamma: numeric(ctx, 'x', 'float', gamma),
  erfinv: numeric(ctx, 'x', 'float', erfInverse),
  erfcinv: numeric(ctx, 'x', 'float', erfcInverse),
  factorial: numeric(ctx, 'n', 'int', (n) => ways(n, n, false)),
  comb: numeric(ctx, 'n k', 'int', (n, k) => ways(n, k, true)),
  gcd: numeric(ctx, 'a b', 'int', (a, b) => gcd(Math.abs(a), Math.abs(b))),
  isqrt: numeric(ctx, 'n', 'int', (n) => Math.floor(Math.sqrt(n))),
  ldexp: numeric(ctx, 'x i', 'float', (x, i) => x * 2 ** i),
});
