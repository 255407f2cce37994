import { once } from '../util/memoize.ts';
import { ONE, over, PI, squareRoot, times } from './precise.ts';
import { lookUp, taylorTable } from './taylor-table.ts';

/** From here on, erf rounds to 1. */
export const ERF_END = 6;
/** From here on, erfc rounds to 0. */
export const ERFC_END = 27.3;

const TWO_OVER_ROOT_PI = over(2n * ONE, squareRoot(PI));

/** erf itself, from f″ = −2xf′. */
export const erfTable = once(() =>
  taylorTable({
    density: 32,
    degree: 8,
    end: ERF_END,
    from: 'start',
    known: [0n, TWO_OVER_ROOT_PI],
    next(c, x) {
      const n = c.length;
      return (-2n * (BigInt(n - 1) * times(x, c[n - 1]) + BigInt(n - 2) * c[n - 2])) / BigInt(n * (n - 1));
    },
  }),
);

/**
 * exp(x²) erfc(x), from f′ = 2xf − 2/√π. Going downwards, an error dies away like exp(x²), so starting from 0 well
 * beyond the last node in use gives the right solution.
 */
export const scaledErfcTable = once(() =>
  taylorTable({
    density: 8,
    degree: 12,
    end: 29,
    from: 'end',
    known: [0n],
    next(c, x) {
      const n = c.length;
      return (2n * times(x, c[n - 1]) + (n === 1 ? -TWO_OVER_ROOT_PI : 2n * c[n - 2])) / BigInt(n);
    },
  }),
);

export function erf(x: number): number {
  const size = Math.abs(x);
  return Math.sign(x) * (size < ERF_END ? lookUp(erfTable(), size) : 1);
}

export function erfc(x: number): number {
  if (!(x >= 0.5)) return 1 - erf(x);
  if (x >= ERFC_END) return 0;
  // Rounding x² would cost up to 500 ulp in the tail, so it is split into an exact square and the rest.
  const high = Math.fround(x);
  return Math.exp(-high * high) * lookUp(scaledErfcTable(), x, Math.expm1((high - x) * (high + x)));
}
