import { add, binary, constant, mul, sub, unary, type Expr } from '../compile/expression.ts';

const isConstant = (expr: Expr, value: number): boolean => expr.op === 'constant' && expr.value === value;
const times = (a: Expr, b: Expr): Expr =>
  isConstant(a, 0) || isConstant(b, 1) ? a : isConstant(b, 0) || isConstant(a, 1) ? b : mul(a, b);
const plus = (a: Expr, b: Expr): Expr => (isConstant(a, 0) ? b : isConstant(b, 0) ? a : add(a, b));
const minus = (a: Expr, b: Expr): Expr => (isConstant(b, 0) ? a : sub(a, b));

/** The derivative along one axis of the input, for the few operations that manufactured solutions are made of. */
export function derivative(expr: Expr, axis: number): Expr {
  const [a, b] = expr.args;
  const [da, db] = expr.args.map((arg) => derivative(arg, axis));
  if (expr.op === 'input') return constant(Number(expr.axis === axis));
  if (expr.args.length === 0 || [da, db ?? da].every((slope) => isConstant(slope, 0))) return constant(0);
  switch (expr.op) {
    case 'add':
      return plus(da, db);
    case 'sub':
      return minus(da, db);
    case 'mul':
      return plus(times(da, b), times(a, db));
    case 'exp':
      return times(expr, da);
    case 'sin':
      return times(unary('cos', a), da);
    case 'cos':
      return times(mul(-1, unary('sin', a)), da);
    case 'pow':
      // The exponent is a parameter.
      return times(mul(b, binary('pow', a, sub(b, 1))), da);
    default:
      throw new Error(`no rule for the derivative of ${expr.op}`);
  }
}
