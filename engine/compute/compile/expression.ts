import type { BinaryOp, UnaryOp } from '../../base/arithmetic/operations.ts';
import type { ProblemDetails } from '../../base/model/problem.ts';
import type { Points } from '../runtime/points.ts';
import type { ArrayResource, Resource } from '../runtime/resource.ts';

/** Plain code for what expressions cannot say, such as a search. It must be pure, and accept any numbers at all. */
export interface Routine {
  (args: Float64Array, results: Float64Array): void;
  /** True only if the results are the same for all arguments in a box, so that one call serves many points. */
  isSameOver?: (low: Float64Array, high: Float64Array) => boolean;
}

/** A way for an evaluation to fail at a point. */
export interface Fault {
  /** Values that the message needs, such as the key that a map lacks. */
  readonly details?: readonly Expr[];
  /** Words the failure, given the first few distinct rows of details among the points that failed. */
  explain(details: number[][]): { message: string } & Pick<ProblemDetails, 'code' | 'fixes'>;
}

/** An array, with the expressions and the points that it was computed from, if it was. */
export type SampledArray = ArrayResource & { readonly source?: { parts: readonly Expr[]; points: Points } };

/** Operations that back ends run. Each is pure and gives a value for any arguments. */
export type Operation =
  | { op: 'constant'; value: number }
  | { op: 'parameter'; value: number; id?: string }
  | { op: 'input'; axis: number }
  | { op: 'column'; array: SampledArray; stride: number; offset: number }
  | { op: 'load'; array: SampledArray; offset: number }
  | { op: 'call'; routine: Resource<Routine>; results: number }
  | { op: 'result'; index: number }
  | { op: UnaryOp | BinaryOp | 'select' };

/** These have the value of their first argument, and only say when it fails. `faults.ts` removes them. */
type Annotation = { op: 'guard'; fault: Fault } | { op: 'after' | 'safe' | 'trusted' };

/** One double for each point. Ints and bools are doubles too. */
export type Expr = (Operation | Annotation) & {
  readonly args: readonly Expr[];
  /** The node that made it, which lowering fills in. */
  node?: string;
};

/** A number that is part of a kernel's structure. Numbers that users can change are parameters. */
export const constant = (value: number): Expr => ({ op: 'constant', value, args: [] });

/** A kernel's argument: changing it never recompiles. Those with one `id` are shared, and must be equal. */
export const parameter = (value: number, id?: string): Expr => ({ op: 'parameter', value, id, args: [] });

export const input = (axis: number): Expr => ({ op: 'input', axis, args: [] });

/** The whole input. */
export const position = (dimension: number): Expr[] => Array.from({ length: dimension }, (_, axis) => input(axis));

/** The point's own entry in an array that has a row of `stride` numbers for each point. */
export const column = (array: ArrayResource, stride = 1, offset = 0): Expr => ({
  op: 'column',
  array,
  stride,
  offset,
  args: [],
});

/**
 * `array[index + shift + offset]`. Each term must be whole and not negative, and the sum in range, at every point: even
 * at those that fail or take another branch. Loads that differ only in the last two terms share most of their work.
 */
export const load = (array: ArrayResource, index: Expr, shift = constant(0), offset = 0): Expr => ({
  op: 'load',
  array,
  offset,
  args: [index, shift],
});

export function call(routine: Resource<Routine>, args: readonly Expr[], results: number): Expr[] {
  const called: Expr = { op: 'call', routine, results, args };
  return Array.from({ length: results }, (_, index) => ({ op: 'result', index, args: [called] }));
}

type Operand = Expr | number;

const toExpr = (operand: Operand): Expr => (typeof operand === 'number' ? constant(operand) : operand);

export const unary = (op: UnaryOp, a: Operand): Expr => ({ op, args: [toExpr(a)] });
export const binary = (op: BinaryOp, a: Operand, b: Operand): Expr => ({ op, args: [toExpr(a), toExpr(b)] });

const builder =
  (op: BinaryOp) =>
  (a: Operand, b: Operand): Expr =>
    binary(op, a, b);

export const add = builder('add');
export const sub = builder('sub');
export const mul = builder('mul');
export const div = builder('div');
export const min = builder('min');
export const max = builder('max');
export const lt = builder('lt');
export const le = builder('le');
export const eq = builder('eq');
export const and = builder('and');
export const or = builder('or');
export const not = (a: Expr): Expr => unary('not', a);

export const sum = (terms: readonly Expr[]): Expr => terms.reduce((total, term) => add(total, term));
export const dot = (a: readonly Expr[], b: readonly Expr[]): Expr => sum(a.map((entry, i) => mul(entry, b[i])));
export const all = (conditions: readonly Expr[]): Expr => conditions.reduce((both, next) => and(both, next));

/** Limits `a` to a range. A NaN becomes `low`, so the result is safe as an index. */
export const clamp = (a: Expr, low: Operand, high: Operand): Expr => min(max(a, low), high);

/** Only the branch that is taken can fail. The condition is 0 or 1. */
export const select = (condition: Expr, then: Operand, otherwise: Operand): Expr => ({
  op: 'select',
  args: [condition, toExpr(then), toExpr(otherwise)],
});

/** `value`, but the point fails where `holds` is 0. */
export const guard = (value: Expr, holds: Expr, fault: Fault): Expr => ({ op: 'guard', fault, args: [value, holds] });

/** `value`, but the point also fails where any of `others` does, as when one component of a vector is taken. */
export const after = (value: Expr, others: readonly Expr[]): Expr => ({ op: 'after', args: [value, ...others] });

/** `value`, but the point fails where a step of it divides by zero, overflows, underflows or is invalid. */
export const safe = (value: Expr): Expr => ({ op: 'safe', args: [value] });

/** Hides the engine's own arithmetic, such as interpolation, from `safe`. */
export const trusted = (value: Expr): Expr => ({ op: 'trusted', args: [value] });
