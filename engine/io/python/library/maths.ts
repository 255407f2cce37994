// The functions that `math`, NumPy and SciPy share. Each takes a number or an array.
import { UNARY, type UnaryOp } from '../../../base/arithmetic/operations.ts';
import { elementwise, toArray } from '../core/arrays.ts';
import { refuseVarying } from '../core/columns.ts';
import type { Context } from '../core/context.ts';
import { extremeOf, isNan, unlessNan } from '../core/nan.ts';
import { callValue, native, withAliases, type Members, type Native } from '../core/natives.ts';
import {
  applyFunction,
  arithmetic,
  converted,
  negation,
  numberOf,
  OPERATIONS,
  retyped,
  rounded,
  select,
  toBool,
  truncated,
  unlinked,
} from '../core/numbers.ts';
import { operate, operateOnOne } from '../core/operators.ts';
import { int, Num, numOf, PyError, Seq, Unknown } from '../core/values.ts';
import type { Compute, NumFunction, NumType, PyValue } from '../core/values.ts';
import { inUnitsOfFirst, PintQuantity } from './quantity.ts';
import { powersOf } from './unit-powers.ts';

export const PI = new Num('float', Math.PI, 'pi');

const FUNCTIONS = 'sqrt exp log2 log10 sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh erf erfc'.split(
  ' ',
) as UnaryOp[];

const CAN_FAIL = /^(sqrt|exp|log.*|asin|acos|acosh|atanh)$/;

/** A function of numbers, as one of arrays too. */
function entrywise(ctx: Context, signature: string, linked: NumFunction, compute?: Compute): Native {
  return native(signature, (...args) => {
    const inert = args.find((arg) => arg instanceof Unknown && arg.isInert);
    return inert ?? elementwise(ctx, args, linked, compute && { type: 'float', compute });
  });
}

export const numeric = (ctx: Context, signature: string, type: NumType, compute: Compute): Native =>
  entrywise(ctx, signature, (...nums) => unlinked(ctx, type, nums, compute));

/** `wholeType` is what `floor` and its kin give: an int in `math`, and a float in NumPy. */
export function mathsMembers(ctx: Context, wholeType: NumType): Members {
  const apply = (op: UnaryOp, num: Num): Num => applyFunction(ctx, op, num);
  const binary =
    (operator: string) =>
    (a: Num, b: Num): Num =>
      arithmetic(ctx, operator, a, b);
  const [plus, minus, times, over, power, less] = ['+', '-', '*', '/', '**', '<'].map(binary);
  /** `math` raises an error where NumPy gives NaN or an infinity. A script may catch it. */
  function checked(op: UnaryOp, x: Num): Num {
    const result = apply(op, x);
    if (wholeType === 'float' || !CAN_FAIL.test(op)) return result;
    if (!ctx.flow.isIn('try') && (result.place || ctx.flow.isIn('branch'))) return result;
    if (result.place) refuseVarying(ctx);
    if (!Number.isFinite(result.value ?? 0) && Number.isFinite(x.value))
      throw new PyError(op === 'exp' ? 'OverflowError' : 'ValueError', `${op} has no value at ${x.value}`);
    return result;
  }
  const unary = (op: UnaryOp): Native => {
    const plain = entrywise(ctx, 'x', (x) => checked(op, x), UNARY[op]);
    // NumPy gives a quantity for a quantity.
    return native('x', (x) =>
      x instanceof PintQuantity && wholeType === 'float'
        ? new PintQuantity(ctx, callValue(ctx, plain, x), [])
        : callValue(ctx, plain, x),
    );
  };
  const operand = (value: PyValue): PyValue => (value instanceof Seq ? toArray(ctx, value) : value);
  const viaOperator = (operator: string): Native =>
    native('a b', (a, b) => operate(ctx, operator, operand(a), operand(b)));
  const viaUnary = (operator: string): Native => native('x', (x) => operateOnOne(ctx, operator, operand(x)));
  const extreme = (linked: (a: Num, b: Num) => Num): Native =>
    native('a b', (a, b) => inUnitsOfFirst([a, b], (...sides) => elementwise(ctx, sides, linked)));
  const angle = (unit: string, linked: (x: Num) => Num): Native =>
    native('x', (x) =>
      x instanceof PintQuantity && wholeType === 'float' ? x.to(powersOf(unit)) : call(entrywise(ctx, 'x', linked), x),
    );
  const logical = (operator: string): Native =>
    entrywise(ctx, 'a b', (a, b) => arithmetic(ctx, operator, toBool(a), toBool(b)));
  const sign = (x: Num): Num => select(less(int(0), x), numOf(1), select(less(x, int(0)), numOf(-1), numOf(0)));
  const fmod: NumFunction = (a, b) => times(sign(a), arithmetic(ctx, '%', apply('abs', a), apply('abs', b)));
  const isFinite = (x: Num): Num => less(apply('abs', x), numOf(Infinity));
  const [root, logarithm] = [unary('sqrt'), unary('log')];
  const call = (callee: Native, value: PyValue): PyValue => callValue(ctx, callee, value);
  return withAliases({
    ...Object.fromEntries(
      FUNCTIONS.map((op) => [`${op} ${op.replace(/^a(?=sin|cos|tan)/, 'arc')}`, unary(op)] as const),
    ),
    pi: PI,
    e: numOf(Math.E),
    tau: times(int(2), PI),
    'inf Inf infty': numOf(Infinity),
    'nan NaN NAN': numOf(NaN),
    sqrt: native('x', (x) => (x instanceof PintQuantity ? operate(ctx, '**', x, numOf(0.5)) : call(root, x))),
    // Only `math` takes a base. NumPy's second argument is `out`.
    log:
      wholeType === 'float'
        ? logarithm
        : native('x base', (x, base) =>
            base === null ? call(logarithm, x) : operate(ctx, '/', call(logarithm, x), call(logarithm, base)),
          ),
    'abs absolute': viaUnary('abs'),
    fabs: entrywise(ctx, 'x', (x) => retyped(apply('abs', x), 'float'), Math.abs),
    negative: viaUnary('-'),
    floor: entrywise(ctx, 'x', (x) => retyped(apply('floor', x), wholeType)),
    ceil: entrywise(ctx, 'x', (x) => retyped(apply('neg', apply('floor', apply('neg', x))), wholeType)),
    'trunc fix': entrywise(ctx, 'x', (x) => retyped(truncated(ctx, x), wholeType)),
    'round round_ around rint': native('x decimals', (x, digits) => {
      const round = entrywise(ctx, 'x', (num) => rounded(ctx, num, numberOf(ctx, digits ?? false)));
      return call(round, x);
    }),
    sign: entrywise(ctx, 'x', (x) => unlessNan(ctx, x, retyped(sign(x), x.type))),
    copysign: entrywise(ctx, 'x y', (x, y) => select(less(y, int(0)), apply('neg', apply('abs', x)), apply('abs', x))),
    heaviside: entrywise(ctx, 'x h', (x, h) => select(less(int(0), x), numOf(1), select(less(x, int(0)), numOf(0), h))),
    'radians deg2rad': angle('radian', (x) => times(x, over(PI, int(180)))),
    'degrees rad2deg': angle('degree', (x) => times(x, over(int(180), PI))),
    square: native('x', (x) => operate(ctx, '**', operand(x), int(2))),
    cbrt: entrywise(ctx, 'x', (x) => times(sign(x), power(apply('abs', x), over(int(1), int(3)))), Math.cbrt),
    expm1: entrywise(ctx, 'x', (x) =>
      x.place ? minus(apply('exp', x), int(1)) : unlinked(ctx, 'float', [x], Math.expm1),
    ),
    log1p: entrywise(ctx, 'x', (x) =>
      x.place ? apply('log', plus(int(1), x)) : unlinked(ctx, 'float', [x], Math.log1p),
    ),
    exp2: entrywise(ctx, 'x', (x) => power(numOf(2), x)),
    sinc: entrywise(ctx, 'x', (x) => select(toBool(x), over(apply('sin', times(PI, x)), times(PI, x)), numOf(1))),
    expit: entrywise(ctx, 'x', (x) => over(int(1), plus(int(1), apply('exp', apply('neg', x))))),
    logaddexp: entrywise(ctx, 'a b', (a, b) => {
      const ratio = apply('exp', apply('neg', apply('abs', minus(a, b))));
      return plus(extremeOf(ctx, 'max', a, b), apply('log', plus(int(1), ratio)));
    }),
    hypot: entrywise(ctx, 'x y', (x, y) => apply('sqrt', plus(power(x, int(2)), power(y, int(2)))), Math.hypot),
    'atan2 arctan2': entrywise(ctx, 'y x', binary('atan2'), Math.atan2),
    minimum: extreme((a, b) => extremeOf(ctx, 'min', a, b)),
    maximum: extreme((a, b) => extremeOf(ctx, 'max', a, b)),
    fmin: extreme(binary('min')),
    fmax: extreme(binary('max')),
    fmod: entrywise(ctx, 'a b', fmod, (a, b) => a % b),
    pow: entrywise(ctx, 'a b', (a, b) => converted(ctx, power(a, b), 'float'), OPERATIONS['**'][0]),
    isnan: entrywise(ctx, 'x', (x) => isNan(ctx, x)),
    isfinite: entrywise(ctx, 'x', isFinite),
    isinf: entrywise(ctx, 'x', (x) => arithmetic(ctx, '==', apply('abs', x), numOf(Infinity))),
    logical_and: logical('&'),
    logical_or: logical('|'),
    logical_xor: logical('^'),
    logical_not: entrywise(ctx, 'x', negation),
    'invert bitwise_not': viaUnary('~'),
    ...Object.fromEntries(
      Object.entries(OPERATOR_NAMES).map(([operator, names]) => [names, viaOperator(operator)] as const),
    ),
  });
}

// oxfmt-ignore
const OPERATOR_NAMES = {
  '+': 'add', '-': 'subtract', '*': 'multiply', '/': 'divide true_divide', '//': 'floor_divide', '%': 'mod remainder',
  '**': 'power float_power', '<': 'less', '<=': 'less_equal', '>': 'greater', '>=': 'greater_equal', '==': 'equal',
  '!=': 'not_equal', '&': 'bitwise_and', '|': 'bitwise_or',
};

export function isClose(ctx: Context, relative: number, absolute: number): (...args: PyValue[]) => PyValue {
  return (a, b, rtol, atol) => {
    const [left, right] = [toArray(ctx, a), toArray(ctx, b)];
    const allowed = operate(ctx, '*', rtol ?? numOf(relative), operateOnOne(ctx, 'abs', right));
    const gap = operateOnOne(ctx, 'abs', operate(ctx, '-', left, right));
    return operate(ctx, '<=', gap, operate(ctx, '+', atol ?? numOf(absolute), allowed));
  };
}
