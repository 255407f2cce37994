import { productOf } from '../../../compute/mesh/grid.ts';
import { arrayFrom, elementwise, stridesOf, unwrapped } from '../core/arrays.ts';
import { indexIn, isAnywhere, materialized } from '../core/columns.ts';
import type { Context } from '../core/context.ts';
import { itemsOf } from '../core/items.ts';
import { stacked } from '../core/joins.ts';
import { isNan } from '../core/nan.ts';
import { callValue, mapMembers, moduleOf, native, Native, NO_OP, passedOver, withAliases } from '../core/natives.ts';
import type { Members, Namespace } from '../core/natives.ts';
import { arithmetic, fromNum, select } from '../core/numbers.ts';
import { operate, operateOnOne } from '../core/operators.ts';
import { int, Num, numOf, Seq, tuple, type NdArray, type PyValue } from '../core/values.ts';
import { flattened, lengthsOf, rankOf, reshaped } from '../core/views.ts';
import { clipped, nonZero, SHARED_MEMBERS } from './array-methods.ts';
import { reduced } from './axes.ts';
import { castTo, typeMembers } from './dtypes.ts';
import { numpyInterp } from './interpolation.ts';
import { iterators, LazyIterable, product } from './iteration.ts';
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
function viaArray(ctx: Context, name: string): Native {
  return new Native(({ positional, named }) => {
    const others = new Map(named);
    const [first = others.get('a') ?? null, ...rest] = positional;
    others.delete('a');
    const columns = asTransposed(ctx, first);
    const member =
      (columns && transposedMember(ctx, columns, name)) ?? SHARED_MEMBERS[name](ctx, arrayFrom(ctx, first));
    return member instanceof Native ? member.call({ positional: rest, named: others }) : member;
  });
}

/** Each entry with its indices. */
function enumerated(ctx: Context, array: NdArray): PyValue {
  const { over, shape } = array;
  const rest = shape.map(() => int(0));
  const points =
    over && productOf(shape) === 1 && !ctx.flow.isIn('symbolicLoop')
      ? { domain: over, item: tuple([tuple([indexIn(over), ...rest]), fromNum(array.nums[0])]) }
      : undefined;
  return new LazyIterable(function* () {
    const whole = materialized(ctx, array);
    const strides = stridesOf(whole.shape);
    const indexOf = (i: number): Seq =>
      tuple(strides.map((stride, axis) => int(Math.floor(i / stride) % whole.shape[axis])));
    for (const [i, num] of whole.nums.entries()) yield tuple([indexOf(i), fromNum(num)]);
  }, points);
}

const LARGEST = numOf(Number.MAX_VALUE);

/** A number, with others in place of NaN and the two infinities. */
function finite(ctx: Context, num: Num, [nan, above, below]: readonly Num[]): Num {
  const replacing = (end: number, instead: Num, rest: Num): Num =>
    isAnywhere(ctx, num, (value) => value === end)
      ? select(arithmetic(ctx, '==', num, numOf(end)), instead, rest)
      : rest;
  return replacing(-Infinity, below, replacing(Infinity, above, select(isNan(ctx, num), nan, num)));
}

const OTHER_NAMES = { amin: 'min', amax: 'max', product: 'prod', alltrue: 'all', sometrue: 'any' };
/** `from numpy import *` leaves these to Python. */
const PYTHONS_OWN = /^(min|max|abs|round|pow|int|float|bool|math)$/;

export function numpyModule(ctx: Context): Namespace {
  const array = (value: PyValue): NdArray => arrayFrom(ctx, value);
  const close = isClose(ctx, 1e-5, 1e-8);
  const isEverywhere = (test: PyValue): PyValue => reduced(ctx, 'all', array(test), null);
  const clip = native('a a_min|min a_max|max', (value, low, high) => clipped(ctx, value, low, high));
  const members: Members = withAliases({
    ...mapMembers(SHARED_MEMBERS, (_, name) => viaArray(ctx, name)),
    ...mapMembers(OTHER_NAMES, (name) => viaArray(ctx, name)),
    real: native('val', (value) => value),
    newaxis: null,
    divmod: native('a b', (a, b) => tuple(['//', '%'].map((operator) => operate(ctx, operator, array(a), b)))),
    where: native('condition x y', (test, yes, no) =>
      yes === null ? tuple(nonZero(ctx, array(test))) : where(ctx, test, yes, no),
    ),
    argwhere: native('a', (value) => {
      const whole = rankOf(array(value)) > 1 ? materialized(ctx, array(value)) : array(value);
      return stacked(ctx, nonZero(ctx, whole).map(array), -1);
    }),
    flatnonzero: native('a', (value) => nonZero(ctx, flattened(ctx, array(value)))[0]),
    count_nonzero: native('a axis', (value, axis) =>
      reduced(ctx, 'sum', array(operate(ctx, '!=', array(value), int(0))), axis),
    ),
    ndindex: new Native(({ positional }) => {
      const range = (length: PyValue): PyValue => callValue(ctx, iterators(ctx).range as PyValue, length);
      if (positional.length === 1 && positional[0] instanceof Num) return range(positional[0]);
      return product(ctx, positional.flatMap((lengths) => lengthsOf(ctx, lengths)).map(range));
    }),
    ndenumerate: native('arr', (value) => enumerated(ctx, array(value))),
    nditer: native('op op_flags', (value, flags) =>
      reshaped(ctx, array(value), flags === null ? [int(-1)] : [int(-1), int(1)]),
    ),
    reciprocal: native('x dtype', (x, type) =>
      unwrapped(castTo(ctx, array(operate(ctx, '/', numOf(1), array(x))), type, array(x).buffer.type)),
    ),
    clip: ufunc(ctx, clip),
    interp: numpyInterp(ctx),
    isclose: native('a b rtol atol', close),
    allclose: native('a b rtol atol', (a, b, rtol, atol) => isEverywhere(close(a, b, rtol, atol))),
    array_equal: native('a b', (a, b) => isEverywhere(operate(ctx, '==', array(a), array(b)))),
    'isin in1d': native('element values', (value, values) =>
      itemsOf(ctx, flattened(ctx, array(values))).reduce(
        (any, item) => operate(ctx, '|', any, operate(ctx, '==', array(value), item)),
        false,
      ),
    ),
    nan_to_num: native('x copy nan posinf neginf', (value, copies, nan, above, below) => {
      const instead = [nan ?? numOf(0), above ?? LARGEST, below ?? operateOnOne(ctx, '-', LARGEST)];
      const result = elementwise(ctx, [value, ...instead], (x, ...others) => finite(ctx, x, others));
      if (copies === false) store(ctx, value, result, null);
      return result;
    }),
    random: randomModule(ctx, true),
    testing: passedOver('output'),
    'seterr set_printoptions errstate': NO_OP,
    math: () => mathModule(ctx),
  });
  const all = {
    ...ufuncs(ctx, mathsMembers(ctx, 'float')),
    ...members,
    ...typeMembers(ctx),
    ...caseMembers(ctx),
    ...inPlaceMembers(ctx),
    ...makingMembers(ctx),
    ...shapeMembers(ctx),
    ...rangeMembers(ctx),
    ...seriesMembers(ctx),
    ...algebraMembers(ctx),
    ...fileMembers(ctx),
  };
  return Object.assign(moduleOf('numpy', takingQuantities(all)), { withheld: PYTHONS_OWN });
}
