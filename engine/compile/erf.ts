const TWO_OVER_ROOT_PI = 2 / Math.sqrt(Math.PI);

/** exp(−x²) without the error that rounding x² would bring. */
function gaussian(x: number): number {
  const high = Math.fround(x);
  return Math.exp(-high * high) * Math.exp((high - x) * (high + x));
}

/** The Taylor series, summed from its small end. For |x| below 1. */
function erfNearZero(x: number): number {
  let sum = 0;
  for (let n = 20; n >= 1; n--) sum = ((-x * x) / n) * (1 / (2 * n + 1) + sum);
  return TWO_OVER_ROOT_PI * (x + x * sum);
}

/** The even part of Laplace's continued fraction. For x of 0.5 and more. */
function erfcTail(x: number): number {
  if (x > 28) return 0;
  const square = x * x;
  let rest = 0;
  for (let n = Math.ceil(8 + 110 / square); n >= 1; n--) rest = (n * (n - 0.5)) / (square + 2 * n + 0.5 - rest);
  return gaussian(x) * ((0.5 * TWO_OVER_ROOT_PI * x) / (square + 0.5 - rest));
}

export function erf(x: number): number {
  if (Math.abs(x) < 1) return x === 0 ? x : erfNearZero(x);
  return Math.sign(x) * (1 - erfcTail(Math.abs(x)));
}

export function erfc(x: number): number {
  if (x >= 0.5) return erfcTail(x);
  return 1 - erf(x);
}
