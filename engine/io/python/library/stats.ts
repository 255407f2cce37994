// `scipy.stats`, for its bell curve.
import { elementwise } from '../core/arrays.ts';
import type { Context } from '../core/context.ts';
import { moduleOf, native, type Members, type Namespace, type Native } from '../core/natives.ts';
import { applyFunction, arithmetic } from '../core/numbers.ts';
import { int, type Num, type PyValue } from '../core/values.ts';
import { PI } from './maths.ts';

const STANDARD = { loc: int(0), scale: int(1) };

export function statsModule(ctx: Context): Namespace {
  const over = (a: Num, b: Num): Num => arithmetic(ctx, '/', a, b);
  const times = (a: Num, b: Num): Num => arithmetic(ctx, '*', a, b);
  const root = (a: Num): Num => applyFunction(ctx, 'sqrt', a);
  function curves(usual: Record<string, PyValue>): Members {
    /** `of` is given how many standard deviations a number lies below the mean. */
    const curve = (of: (below: Num, scale: Num) => Num): Native =>
      native(
        'x loc scale',
        (...args) => elementwise(ctx, args, (x, loc, scale) => of(over(arithmetic(ctx, '-', loc, x), scale), scale)),
        usual,
      );
    return {
      pdf: curve((below, scale) =>
        over(
          applyFunction(ctx, 'exp', over(arithmetic(ctx, '**', below, int(2)), int(-2))),
          times(scale, root(times(int(2), PI))),
        ),
      ),
      cdf: curve((below) => over(applyFunction(ctx, 'erfc', over(below, root(int(2)))), int(2))),
    };
  }
  const norm = native('loc scale', (loc, scale) => moduleOf('scipy.stats.norm', curves({ loc, scale })), STANDARD);
  return moduleOf('scipy.stats', { norm: Object.assign(norm, { members: curves(STANDARD) }) });
}
