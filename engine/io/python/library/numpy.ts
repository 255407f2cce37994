import { productOf } from '../../../compute/mesh/grid.ts';
import { arrayFrom, elementwise, stridesOf, unwrapped } from '../core/arrays.ts';
import { indexIn, isAnywhere, spelledOut } from '../core/columns.ts';
import { itemsOf } from '../core/items.ts';
import { stacked } from '../core/joins.ts';
import { isNan } from '../core/nan.ts';
import {
  callValue,
  moduleOf,
  native,
  Native,
  NOTHING,
  passedOver,
  spellings,
  type Members,
  type Namespace,
} from '../core/natives.ts';
import { arithmetic, fromNum, select } from '../core/numbers.ts';
import { operate, operateOnOne } from '../core/operators.ts';
import type { Run } from '../core/run.ts';
import { int, Num, numOf, tuple, type NdArray, type Value } from '../core/values.ts';
import { flattened, lengthsOf, rankOf, reshaped } from '../core/views.ts';
import { clipped, nonZero, SHARED_MEMBERS } from './array-methods.ts';
import { reduced } from './axes.ts';
import { castTo, typeMembers } from './dtypes.ts';
import { numpyInterp } from './interpolation.ts';
import { iterators, Lazy, product } from './iteration.ts';
import { mathModule } from './math-module.ts';
import { isClose, mathsMembers } from './maths.ts';
import { algebraMembers } from './numpy-algebra.ts';
import { caseMembers, where } from './numpy-cases.ts';
import { fileMembers } from './numpy-files.ts';
import { makingMembers } from './numpy-making.ts';
import { rangeMembers } from './numpy-ranges.ts';
import { seriesMembers } from './numpy-series.ts';
import { shapeMembers } from './numpy-shapes.ts';
import { takingQuantities } from './quantity-arrays.ts';
import { randomModule } from './random.ts';
import { asTransposed, transposedMember } from './transposed.ts';
import { inPlaceMembers, store, ufunc, ufuncs } from './ufuncs.ts';

/** A function that is a method or an attribute of its first argument. */
function viaArray(run: Run, name: string): Native {
  return new Native(({ positional, named }) => {
    const others = new Map(named);
    const [first = others.get('a') ?? null, ...rest] = positional;
    others.delete('a');
    const columns = asTransposed(run, first);
    const member =
      (columns && transposedMember(run, columns, name)) ?? SHARED_MEMBERS[name](run, arrayFrom(run, first));
    return member instanceof Native ? member.call({ positional: rest, named: others }) : member;
  });
}

/** Each entry with its indices. */
function enumerated(run: Run, array: NdArray): Value {
  const { over, shape } = array;
  const rest = shape.map(() => int(0));
  const points =
    over && productOf(shape) === 1 && run.depth.walks === 0
      ? { domain: over, item: tuple([tuple([indexIn(over), ...rest]), fromNum(array.nums[0])]) }
      : undefined;
  return new Lazy(function* () {
    const whole = spelledOut(run, array);
    const strides = stridesOf(whole.shape);
    for (const [i, num] of whole.nums.entries())
      yield tuple([
        tuple(strides.map((stride, axis) => int(Math.floor(i / stride) % whole.shape[axis]))),
        fromNum(num),
      ]);
  }, points);
}

const LARGEST = numOf(Number.MAX_VALUE);

/** A number, with others in place of NaN and the two infinities. */
const finite = (run: Run, num: Num, [nan, above, below]: readonly Num[]): Num =>
  [above, below].reduce(
    (rest, instead, i) => {
      const end = i === 0 ? Infinity : -Infinity;
      const isMet = isAnywhere(run, num, (value) => value === end);
      return isMet ? select(arithmetic(run, '==', num, numOf(end)), instead, rest) : rest;
    },
    select(isNan(run, num), nan, num),
  );

/** `from numpy import *` leaves these to Python. */
const PYTHONS_OWN = /^(min|max|abs|round|pow|int|float|bool|math)$/;

export function numpyModule(run: Run): Namespace {
  const array = (value: Value): NdArray => arrayFrom(run, value);
  const close = isClose(run, 1e-5, 1e-8);
  const isEverywhere = (test: Value): Value => reduced(run, 'all', array(test), null);
  const members: Members = spellings([
    ...Object.keys(SHARED_MEMBERS).map((name) => [name, viaArray(run, name)] as const),
    ['amin', viaArray(run, 'min')],
    ['amax', viaArray(run, 'max')],
    ['product', viaArray(run, 'prod')],
    ['alltrue', viaArray(run, 'all')],
    ['sometrue', viaArray(run, 'any')],
    ['real', native('val', (value) => value)],
    ['newaxis', null],
    ['divmod', native('a b', (a, b) => tuple(['//', '%'].map((operator) => operate(run, operator, array(a), b))))],
    [
      'where',
      native('condition x y', (test, yes, no) =>
        yes === null ? tuple(nonZero(run, array(test))) : where(run, test, yes, no),
      ),
    ],
    [
      'argwhere',
      native('a', (value) =>
        stacked(
          run,
          nonZero(run, rankOf(array(value)) > 1 ? spelledOut(run, array(value)) : array(value)).map(array),
          -1,
        ),
      ),
    ],
    ['flatnonzero', native('a', (value) => nonZero(run, flattened(run, array(value)))[0])],
    [
      'count_nonzero',
      native('a axis', (value, axis) => reduced(run, 'sum', array(operate(run, '!=', array(value), int(0))), axis)),
    ],
    [
      'ndindex',
      new Native(({ positional }) =>
        positional.length === 1 && positional[0] instanceof Num
          ? callValue(run, iterators(run).range as Value, positional[0])
          : product(
              run,
              positional
                .flatMap((lengths) => lengthsOf(run, lengths))
                .map((length) => callValue(run, iterators(run).range as Value, length)),
            ),
      ),
    ],
    ['ndenumerate', native('arr', (value) => enumerated(run, array(value)))],
    [
      'nditer',
      native('op op_flags', (value, flags) =>
        reshaped(run, array(value), flags === null ? [int(-1)] : [int(-1), int(1)]),
      ),
    ],
    [
      'reciprocal',
      native('x dtype', (x, type) =>
        unwrapped(castTo(run, array(operate(run, '/', numOf(1), array(x))), type, array(x).buffer.type)),
      ),
    ],
    [
      'clip',
      ufunc(
        run,
        native('a a_min|min a_max|max', (value, low, high) => clipped(run, value, low, high)),
      ),
    ],
    ['interp', numpyInterp(run)],
    ['isclose', native('a b rtol atol', close)],
    ['allclose', native('a b rtol atol', (a, b, rtol, atol) => isEverywhere(close(a, b, rtol, atol)))],
    ['array_equal', native('a b', (a, b) => isEverywhere(operate(run, '==', array(a), array(b))))],
    [
      'isin in1d',
      native('element values', (value, values) =>
        itemsOf(run, flattened(run, array(values))).reduce(
          (any, item) => operate(run, '|', any, operate(run, '==', array(value), item)),
          false,
        ),
      ),
    ],
    [
      'nan_to_num',
      native('x copy nan posinf neginf', (value, copies, nan, above, below) => {
        const result = elementwise(
          run,
          [value, nan ?? numOf(0), above ?? LARGEST, below ?? operateOnOne(run, '-', LARGEST)],
          {
            linked: (x, ...others) => finite(run, x, others),
          },
        );
        if (copies === false) store(run, value, result, null);
        return result;
      }),
    ],
    ['random', () => randomModule(run)],
    ['testing', passedOver('output')],
    ['seterr set_printoptions errstate', NOTHING],
    ['math', () => mathModule(run)],
  ]);
  const all = {
    ...ufuncs(run, mathsMembers(run, 'float')),
    ...members,
    ...typeMembers(run),
    ...caseMembers(run),
    ...inPlaceMembers(run),
    ...makingMembers(run),
    ...shapeMembers(run),
    ...rangeMembers(run),
    ...seriesMembers(run),
    ...algebraMembers(run),
    ...fileMembers(run),
  };
  return Object.assign(moduleOf('numpy', takingQuantities(all)), { withheld: PYTHONS_OWN });
}
