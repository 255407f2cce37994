// `scipy.stats`, for its bell curve.
import { elementwise } from '../core/arrays.ts';
import { moduleOf, native, type Members, type Namespace, type Native } from '../core/natives.ts';
import { applyFunction, arithmetic } from '../core/numbers.ts';
import type { Run } from '../core/run.ts';
import { int, type Num, type Value } from '../core/values.ts';
import { PI } from './maths.ts';

const STANDARD = { loc: int(0), scale: int(1) };

export function statsModule(run: Run): Namespace {
  const over = (a: Num, b: Num): Num => arithmetic(run, '/', a, b);
  const times = (a: Num, b: Num): Num => arithmetic(run, '*', a, b);
  const root = (a: Num): Num => applyFunction(run, 'sqrt', a);
  function curves(usual: Record<string, Value>): Members {
    /** `of` is given how many standard deviations a number lies below the mean. */
    const curve = (of: (below: Num, scale: Num) => Num): Native =>
      native(
        'x loc scale',
        (...args) =>
          elementwise(run, args, { linked: (x, loc, scale) => of(over(arithmetic(run, '-', loc, x), scale), scale) }),
        usual,
      );
    return {
      pdf: curve((below, scale) =>
        over(
          applyFunction(run, 'exp', over(arithmetic(run, '**', below, int(2)), int(-2))),
          times(scale, root(times(int(2), PI))),
        ),
      ),
      cdf: curve((below) => over(applyFunction(run, 'erfc', over(below, root(int(2)))), int(2))),
    };
  }
  const norm = native('loc scale', (loc, scale) => moduleOf('scipy.stats.norm', curves({ loc, scale })), STANDARD);
  return moduleOf('scipy.stats', { norm: Object.assign(norm, { members: curves(STANDARD) }) });
}
