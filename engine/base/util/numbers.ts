export const clampTo = (value: number, least: number, most: number): number => Math.min(Math.max(value, least), most);

/** The point some way from `a` to `b`, which is exactly `b` at 1. */
export const lerp = (a: number, b: number, fraction: number): number => (fraction === 1 ? b : a + fraction * (b - a));

/** To some significant digits. */
export const toDigits = (value: number, digits: number): number => Number(value.toPrecision(digits));

/** The i-th of a sequence of indices below `count`, any start of which is spread evenly over them: by the golden ratio. */
export const spreadIndex = (i: number, count: number): number => Math.floor(((i * 0.6180339887498949) % 1) * count);

/** One row of an array that has `size` numbers in each. */
export const rowAt = (values: Float64Array, size: number, row: number): number[] => [
  ...values.subarray(row * size, (row + 1) * size),
];
