import { isBinary, isUnary } from '../../base/arithmetic/operations.ts';
import { toDigits } from '../../base/util/numbers.ts';
import { all, and, eq, le, lt, not, or, unary, type Expr, type Fault } from './expression.ts';

const SMALLEST_NORMAL = 2 ** -1022;

const CANNOT_FAIL = new Set(['neg', 'not', 'abs', 'floor', 'trunc', 'fround', 'min', 'max', 'eq', 'and', 'or', 'xor']);
const CAN_UNDERFLOW = new Set(['mul', 'div', 'pow', 'exp', 'erfc']);

const NAMES: Partial<Record<Expr['op'], (a: string, b: string) => string>> = {
  add: (a, b) => `${a} + ${b}`,
  sub: (a, b) => `${a} − ${b}`,
  mul: (a, b) => `${a} × ${b}`,
  div: (a, b) => `${a} ÷ ${b}`,
  pow: (a, b) => `${a} to the power ${b}`,
  lt: (a, b) => `comparing ${a} with ${b}`,
  le: (a, b) => `comparing ${a} with ${b}`,
};

const isNumber = (a: Expr): Expr => eq(a, a);
const isFinite = (a: Expr): Expr => lt(unary('abs', a), Infinity);

function whatWentWrong(op: string, result: number, args: number[]): string {
  if (Number.isNaN(result) || args.some(Number.isNaN)) return 'is invalid';
  if (Number.isFinite(result)) return 'underflows';
  return op === 'atanh' || args.includes(0) ? 'divides by zero' : 'overflows';
}

/** Where a step raises one of the floating-point exceptions that SafeMaths watches, if it ever can. */
export function arithmeticFault(step: Expr, guardNode: string | undefined): { fails: Expr; fault: Fault } | undefined {
  const { op, args } = step;
  if (!(isUnary(op) || isBinary(op)) || CANNOT_FAIL.has(op)) return undefined;

  let fails: Expr;
  if (op === 'lt' || op === 'le') {
    fails = not(all(args.map(isNumber)));
  } else {
    const size = unary('abs', step);
    const fromFinite = all(args.map(isFinite));
    fails = or(and(not(isNumber(step)), all(args.map(isNumber))), and(le(Infinity, size), fromFinite));
    if (CAN_UNDERFLOW.has(op)) {
      const fromNonZero = all(args.map((arg) => not(eq(arg, 0))));
      fails = or(fails, all([lt(size, SMALLEST_NORMAL), fromFinite, fromNonZero]));
    }
  }

  const explain = ([[result, ...operands]]: number[][]): { message: string } => {
    const [a, b] = operands.map((operand) => String(toDigits(operand, 6)));
    const what = NAMES[op]?.(a, b) ?? `${op}(${b === undefined ? a : `${a}, ${b}`})`;
    const inside = step.node && step.node !== guardNode ? `in ${step.node}, ` : '';
    return { message: `${inside}${what} ${whatWentWrong(op, result, operands)}` };
  };
  return { fails, fault: { details: [step, ...args], explain } };
}
