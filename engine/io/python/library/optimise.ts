// SciPy's roots and integrals of a function of one number.
import { arrayOf, toArray } from '../core/arrays.ts';
import { callValue, moduleOf, native, passedOver, spellings, type Namespace, type Native } from '../core/natives.ts';
import { numberOf } from '../core/numbers.ts';
import { deeper, type Run } from '../core/run.ts';
import { numOf, Seq, tuple, type Num, type Value } from '../core/values.ts';
import { integral, rootBetween, rootNear, type Curve } from './numerics.ts';

function curveOf(run: Run, callee: Value, args: Value, wrap: (x: Num) => Value = (x) => x): Curve {
  const rest = args instanceof Seq ? args.items : args === null ? [] : [args];
  return (x) => deeper(run, 'bulk', () => numberOf(run, toArray(run, callValue(run, callee, wrap(numOf(x)), ...rest))));
}

export function optimizeModule(run: Run): Namespace {
  const between = native('f a b args xtol rtol maxiter', (f, a, b, args) =>
    numOf(rootBetween(curveOf(run, f, args), numberOf(run, a), numberOf(run, b))),
  );
  const inArray = (x: Num): Value => arrayOf('float', [x]);
  return moduleOf(
    'scipy.optimize',
    spellings([
      ['brentq brenth bisect ridder', between],
      [
        'newton',
        native('func x0 fprime args tol maxiter', (f, start, _slope, args) =>
          numOf(rootNear(curveOf(run, f, args), numberOf(run, start))),
        ),
      ],
      [
        'fsolve',
        native('func x0 args', (f, start, args) =>
          inArray(numOf(rootNear(curveOf(run, f, args, inArray), numberOf(run, toArray(run, start))))),
        ),
      ],
    ]),
  );
}

export const quad = (run: Run): Native =>
  native('func a b args', (f, a, b, args) =>
    tuple([
      numOf(integral(curveOf(run, f, args), numberOf(run, a), numberOf(run, b))),
      passedOver("an integral's error"),
    ]),
  );
