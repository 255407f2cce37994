// SciPy's roots and integrals of a function of one number.
import { arrayOf, toArray } from '../core/arrays.ts';
import type { Context } from '../core/context.ts';
import { callValue, moduleOf, native, passedOver, type Namespace, type Native } from '../core/natives.ts';
import { numberOf } from '../core/numbers.ts';
import { numOf, Seq, tuple, type Num, type PyValue } from '../core/values.ts';
import { integral, rootBetween, rootNear, type Curve } from './numerics.ts';

function curveOf(ctx: Context, callee: PyValue, args: PyValue, wrap: (x: Num) => PyValue = (x) => x): Curve {
  const rest = args instanceof Seq ? args.items : args === null ? [] : [args];
  return (x) =>
    ctx.flow.within('bulk', () => numberOf(ctx, toArray(ctx, callValue(ctx, callee, wrap(numOf(x)), ...rest))));
}

export function optimizeModule(ctx: Context): Namespace {
  const between = native('f a b args xtol rtol maxiter', (f, a, b, args) =>
    numOf(rootBetween(curveOf(ctx, f, args), numberOf(ctx, a), numberOf(ctx, b))),
  );
  const inArray = (x: Num): PyValue => arrayOf('float', [x]);
  return moduleOf('scipy.optimize', {
    'brentq brenth bisect ridder': between,
    newton: native('func x0 fprime args tol maxiter', (f, start, _slope, args) =>
      numOf(rootNear(curveOf(ctx, f, args), numberOf(ctx, start))),
    ),
    fsolve: native('func x0 args', (f, start, args) =>
      inArray(numOf(rootNear(curveOf(ctx, f, args, inArray), numberOf(ctx, toArray(ctx, start))))),
    ),
  });
}

export const quad = (ctx: Context): Native =>
  native('func a b args', (f, a, b, args) =>
    tuple([
      numOf(integral(curveOf(ctx, f, args), numberOf(ctx, a), numberOf(ctx, b))),
      passedOver("an integral's error"),
    ]),
  );
