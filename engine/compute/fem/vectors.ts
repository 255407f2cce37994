export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** Adds `factor` times `b` to `a`. */
export function addScaled(a: Float64Array, factor: number, b: Float64Array): void {
  for (let i = 0; i < a.length; i++) a[i] += factor * b[i];
}

export function divideBy(a: Float64Array, b: Float64Array): Float64Array {
  for (let i = 0; i < a.length; i++) a[i] /= b[i];
  return a;
}

export function maxNorm(a: Float64Array): number {
  let most = 0;
  for (let i = 0; i < a.length; i++) if (!(Math.abs(a[i]) <= most)) most = Math.max(most, Math.abs(a[i]));
  return most;
}

export function minimum(a: Float64Array): number {
  let least = Infinity;
  for (let i = 0; i < a.length; i++) if (a[i] < least) least = a[i];
  return least;
}

/** The index of the first number that is not within a range, or −1. */
export function firstOutside(a: Float64Array, least: number, most: number): number {
  for (let i = 0; i < a.length; i++) if (!(a[i] >= least && a[i] <= most)) return i;
  return -1;
}

export function clearWhere(a: Float64Array, mask: Uint8Array): Float64Array {
  for (let i = 0; i < a.length; i++) if (mask[i]) a[i] = 0;
  return a;
}

/** Which of some vectors of `size` numbers is the longest, and its length. */
export function longest(vectors: Float64Array, size: number): { row: number; length: number } {
  let [row, most] = [0, 0];
  for (let at = 0; at < vectors.length; at += size) {
    let square = 0;
    for (let i = at; i < at + size; i++) square += vectors[i] * vectors[i];
    if (square <= most) continue;
    most = square;
    row = at / size;
  }
  return { row, length: Math.sqrt(most) };
}
