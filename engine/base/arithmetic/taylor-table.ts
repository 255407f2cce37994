import { ONE, toDouble, withTail } from './precise.ts';

/** A function's Taylor polynomials at evenly spaced nodes from 0. Each serves the arguments nearest its node. */
export interface TaylorTable {
  /** Nodes for each unit of the argument: a power of two. */
  density: number;
  /** Numbers in a row: the value, what rounding took from it, and then the coefficients of d, d² and so on. */
  width: number;
  rows: Float64Array;
}

interface Equation {
  density: number;
  degree: number;
  /** The table runs from 0 to here. */
  end: number;
  /** The end from which the equation is integrated. */
  from: 'start' | 'end';
  /** The value there, and for an equation of second order the slope. */
  known: bigint[];
  /** The next Taylor coefficient at x, from those before it. */
  next(before: readonly bigint[], x: bigint): bigint;
}

/** Solves a differential equation by stepping its Taylor series from node to node, in high precision. */
export function taylorTable(equation: Equation): TaylorTable {
  const { density, degree, end, from } = equation;
  const width = degree + 2;
  const last = end * density;
  const rows = new Float64Array((last + 1) * width);
  const perStep = BigInt(from === 'start' ? density : -density);
  let { known } = equation;
  for (let i = 0; i <= last; i++) {
    const node = from === 'start' ? i : last - i;
    const x = (BigInt(node) * ONE) / BigInt(density);
    const series = [...known];
    while (series.length < 2.5 * degree) series.push(equation.next(series, x));
    rows.set([...withTail(series[0]), ...series.slice(1, degree + 1).map(toDouble)], node * width);
    known = known.map((_, order) =>
      series.reduceRight((sum, term, n) => (n < order ? sum : sum / perStep + (order ? BigInt(n) * term : term)), 0n),
    );
  }
  return { density, width, rows };
}

/** The function at x, which must be in the table's range, times 1 + `growth`. That adds no rounding of its own. */
export function lookUp({ density, width, rows }: TaylorTable, x: number, growth = 0): number {
  const node = (x * density + 0.5) | 0;
  const d = x - node / density;
  const start = node * width;
  let sum = 0;
  for (let i = start + width - 1; i > start; i--) sum = sum * d + rows[i];
  return rows[start] + (sum + (rows[start] + sum) * growth);
}
