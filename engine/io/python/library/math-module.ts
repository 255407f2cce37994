// Python's `math`.
import { halfToEven } from '../../../graph/nodes/rounding.ts';
import { toArray } from '../core/arrays.ts';
import type { Context } from '../core/context.ts';
import { membersNamed, moduleOf, native, Native, type Namespace } from '../core/natives.ts';
import { retyped, toNum, truncated } from '../core/numbers.ts';
import { operate } from '../core/operators.ts';
import { list, tuple } from '../core/values.ts';
import { reduced } from './axes.ts';
import { isClose, mathsMembers, numeric } from './maths.ts';
import { norm } from './numpy-algebra.ts';
import { specialMembers } from './special.ts';

/** What it has in common with NumPy and SciPy. Any more would hide a script's own names after `import *`. */
const SHARED = `pi e tau inf nan sqrt cbrt exp exp2 expm1 log log2 log10 log1p pow sin cos tan asin acos atan atan2 sinh cosh
tanh asinh acosh atanh erf erfc fabs floor ceil trunc copysign fmod radians degrees isnan isfinite isinf gamma factorial
comb gcd isqrt ldexp`;

export function mathModule(ctx: Context): Namespace {
  const shared = { ...mathsMembers(ctx, 'int'), ...specialMembers(ctx) };
  return moduleOf('math', {
    ...membersNamed(SHARED, (name) => shared[name]),
    hypot: new Native(({ positional }) => norm(ctx, list(positional), null, null)),
    remainder: numeric(ctx, 'a b', 'float', (a, b) => a - b * halfToEven(a / b)),
    modf: native('x', (x) => {
      const whole = retyped(truncated(ctx, toNum(x)), 'float');
      return tuple([operate(ctx, '-', x, whole), whole]);
    }),
    isclose: native('a b rel_tol abs_tol', isClose(ctx, 1e-9, 0)),
    fsum: native('items', (items) => reduced(ctx, 'sum', toArray(ctx, items), null)),
    prod: native('items', (items) => reduced(ctx, 'prod', toArray(ctx, items), null)),
    dist: native('a b', (a, b) => norm(ctx, operate(ctx, '-', toArray(ctx, a), toArray(ctx, b)), null, null)),
  });
}
