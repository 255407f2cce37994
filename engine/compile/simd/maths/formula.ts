import type { TaylorTable } from '../../taylor-table.ts';
import type { Assembler, Operand, Value } from '../assembler.ts';
import { permanentAddress } from '../memory.ts';

export interface Lanes {
  value: Operand;
  /** A mask of the lanes that the formula does not cover. The plain operation does those again. */
  rare?: Value;
}

/** Writes the vector form of a maths function. */
export type Formula = (code: Assembler, x: Value, y: Value) => Lanes;

/** Adding this rounds a double to a whole number, and leaves that number in the sum's low bits. */
export const ROUNDER = 1.5 * 2 ** 52;

/** Keeps 26 bits of a double, so that its product with 27 bits of another is exact. */
export const UPPER_HALF = ~((1n << 27n) - 1n);

/** The Taylor coefficients 1/n! of the exponential. */
export const inverseFactorial = (n: number): number =>
  1 / Array.from({ length: n }, (_, i) => i + 1).reduce((product, factor) => product * factor, 1);

/** The mask of the lanes above `limit`, or NaN. */
export const beyond = (code: Assembler, size: Value, limit: number): Value => code.not(code.le(size, limit));

/** The row that the low bits of each lane choose, in a table of a power of two rows with two numbers each. */
export function pairAt(code: Assembler, table: Float64Array, bits: Value): [Value, Value] {
  const rows = code.lowWords(code.shift(code.and(bits, BigInt(table.length / 2 - 1)), 4));
  const address = permanentAddress(table);
  return [code.gather(rows, 0, address), code.gather(rows, 1, address)];
}

/** A tabulated function at x, which must be in the table's range, and so never NaN. */
export function tabulated(code: Assembler, { density, width, rows }: TaylorTable, x: Value): Value {
  const rounded = code.add(x, ROUNDER / density);
  const d = code.sub(x, code.sub(rounded, ROUNDER / density));
  const [first, second] = code.lowWords(rounded).map((node) => code.timesInteger(node, 8 * width));
  const entry = (index: number): Value => code.gather([first, second], index, permanentAddress(rows));
  // Each entry is read just before its use, which keeps few registers busy.
  let sum = entry(width - 1);
  for (let index = width - 2; index > 0; index--) sum = code.add(code.mul(sum, d), entry(index));
  return code.add(entry(0), sum);
}
