import { erf, erfc } from './erf.ts';

/** What each operation means. Truth is 1 and falsehood 0, and the logical operations take nothing else. */
export const UNARY = {
  neg: (a: number): number => -a,
  not: (a: number): number => 1 - a,
  abs: Math.abs,
  sqrt: Math.sqrt,
  floor: Math.floor,
  trunc: Math.trunc,
  fround: Math.fround,
  exp: Math.exp,
  log: Math.log,
  log2: Math.log2,
  log10: Math.log10,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  asin: Math.asin,
  acos: Math.acos,
  atan: Math.atan,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
  asinh: Math.asinh,
  acosh: Math.acosh,
  atanh: Math.atanh,
  erf,
  erfc,
};

export const BINARY = {
  add: (a: number, b: number): number => a + b,
  sub: (a: number, b: number): number => a - b,
  mul: (a: number, b: number): number => a * b,
  div: (a: number, b: number): number => a / b,
  // As in C, where JavaScript gives NaN.
  pow: (a: number, b: number): number => (a === 1 || (a === -1 && Math.abs(b) === Infinity) ? 1 : a ** b),
  // C's fmin and fmax: a NaN loses.
  min: (a: number, b: number): number => (b < a || Number.isNaN(a) ? b : a),
  max: (a: number, b: number): number => (a > b || Number.isNaN(b) ? a : b),
  lt: (a: number, b: number): number => Number(a < b),
  le: (a: number, b: number): number => Number(a <= b),
  eq: (a: number, b: number): number => Number(a === b),
  and: (a: number, b: number): number => a & b,
  or: (a: number, b: number): number => a | b,
  xor: (a: number, b: number): number => a ^ b,
};

/** Python's remainder has the sign of the divisor. */
export function modulo(a: number, b: number): number {
  const rest = a % b;
  return rest !== 0 && rest < 0 !== b < 0 ? rest + b : rest;
}

export const wholeQuotient = (a: number, b: number): number => Math.round((a - modulo(a, b)) / b);

export type UnaryOp = keyof typeof UNARY;
export type BinaryOp = keyof typeof BINARY;

export const isUnary = (op: string): op is UnaryOp => Object.hasOwn(UNARY, op);
export const isBinary = (op: string): op is BinaryOp => Object.hasOwn(BINARY, op);
