import type { TaylorTable } from '../../../../base/arithmetic/taylor-table.ts';
import type { Assembler, Operand, Value } from '../assembler.ts';
import type { Heap } from '../heap.ts';

/** It also has the heap in which a formula keeps its tables. */
export type MathsAssembler = Assembler & { heap: Heap };

export interface Lanes {
  value: Operand;
  /** A mask of the lanes that the formula does not cover, which the plain operation does again. */
  rare?: Value;
}

/** Writes the vector form of a maths function. */
export type Formula = (code: MathsAssembler, x: Value, y: Value) => Lanes;

/** Adding this rounds a double to a whole number, and leaves that number in the sum's low bits. */
export const ROUNDER = 1.5 * 2 ** 52;

/** Keeps 26 bits of a double, so that its product with 27 bits of another is exact. */
export const UPPER_HALF = ~((1n << 27n) - 1n);

/** The Taylor coefficients 1/n! of the exponential. */
export const inverseFactorial = (n: number): number =>
  1 / Array.from({ length: n }, (_, i) => i + 1).reduce((product, factor) => product * factor, 1);

/** The row that the low bits of each lane choose, in a table of a power of two rows with two numbers each. */
export function pairAt(code: MathsAssembler, table: Float64Array, bits: Value): [Value, Value] {
  const rows = code.lowWords(bits).map((word) => code.timesInteger(code.lowBits(word, table.length / 2), 16));
  const address = code.heap.staticAddress(table);
  return [code.gather(rows, 0, address), code.gather(rows, 1, address)];
}

/** A tabulated function at x, which must be in the table's range, and so never NaN. */
export function tabulated(code: MathsAssembler, { density, width, rows }: TaylorTable, x: Value): Value {
  const rounded = code.add(x, ROUNDER / density);
  const d = code.sub(x, code.sub(rounded, ROUNDER / density));
  const square = code.mul(d, d);
  const start = code.heap.staticAddress(rows);
  const nodes = code.lowWords(rounded).map((node) => code.timesInteger(node, 8 * width));
  // Each point sums its odd and its even terms side by side, which takes the coefficients as they lie in its row.
  const sums = nodes.map((node, lane) => {
    const pairs = Array.from({ length: width / 2 - 1 }, (_, i) => code.load(node, start + 16 * (i + 1)));
    return code.polynomial(code.zip([square, square], lane), pairs);
  });
  const slope = code.add(code.zip(sums, 0), code.mul(code.zip(sums, 1), d));
  return code.add(code.gather(nodes, 0, start), code.add(code.mul(slope, d), code.gather(nodes, 1, start)));
}
