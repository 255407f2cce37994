import { ModelError } from '../../../model/problem.ts';
import { arrayOf, copyOf, elementwise, toArray, unwrapped } from '../core/arrays.ts';
import { indexIn, sizeOf, spelledOut, valuesOf } from '../core/columns.ts';
import { arrayItem } from '../core/indexing.ts';
import {
  callValue,
  memberOf,
  moduleOf,
  Namespace,
  native,
  Native,
  nativeClass,
  NOTHING,
  passedOver,
  spellings,
  type Members,
} from '../core/natives.ts';
import { arithmetic, doubleTerm, numberOf, select, toBool, unlinked } from '../core/numbers.ts';
import { itemsOf, operate, operateOnOne } from '../core/operators.ts';
import type { Run } from '../core/run.ts';
import { sym } from '../core/terms.ts';
import { int, NdArray, Num, numOf, Opaque, textOf, tuple, type NumType, type Value } from '../core/values.ts';
import { arrayMembers, clipped, dot, flattened, norm, reduced, REDUCTIONS } from './array-methods.ts';
import { loadTable, tableSetting } from './files.ts';
import { iterators } from './iteration.ts';
import { mathsMembers, numeric } from './maths.ts';
import { caseMembers, store, ufunc, ufuncs, where } from './numpy-cases.ts';
import { shapeMembers } from './numpy-shapes.ts';

export const RANDOM = 'random numbers differ from run to run, so they are not made up';

/** `np.interp`: straight lines between rows, and level beyond them. */
export function interpolated(run: Run, at: Value, xs: Value, ys: Value): Value {
  const unknown = [xs, ys].find((value) => value instanceof Opaque);
  if (unknown) return unknown.derived();
  const [x, y] = [xs, ys].map((values) => valuesOf(run, toArray(run, values)));
  if (x.length !== y.length || x.length < 2) throw new ModelError('interpolation needs two lists of one length');
  const table = tableSetting(
    run,
    arrayOf(
      'float',
      x.flatMap((value, i) => [value, y[i]]),
      [x.length, 2],
    ),
  );
  function compute(value: number): number {
    run.spend(x.length / 16);
    const next = x.findIndex((other) => other > value);
    if (next <= 0) return next === 0 ? y[0] : y[y.length - 1];
    return y[next - 1] + ((y[next] - y[next - 1]) / (x[next] - x[next - 1])) * (value - x[next - 1]);
  }
  const isRising = x.every((value, i) => i === 0 || value > x[i - 1]);
  const linked = (num: Num): Num =>
    num.value === undefined && isRising
      ? new Num('float', undefined, sym('lookup', { value: doubleTerm(num) }, { settings: { table } }), {
          place: num.place,
        })
      : unlinked(run, 'float', [num], compute);
  return elementwise(run, [at], { linked });
}

/** The indices of the entries that are not 0. For points, they are an index under a mask. */
function nonZero(run: Run, value: Value): Value[] {
  const array = toArray(run, value instanceof Opaque ? value.refuse() : value);
  const { over, shape } = array;
  if (over && sizeOf(shape) === 1 && !over.mask) {
    const domain = { place: over.place, mask: toBool(array.nums[0]) };
    return [arrayOf('int', [indexIn(over)], [], domain), ...shape.map(() => int(0))];
  }
  const whole = spelledOut(run, array);
  const places = valuesOf(run, whole).flatMap((flag, i) => (flag === 0 ? [] : [i]));
  return whole.shape.map((length, axis) =>
    arrayOf(
      'int',
      places.map((place) => Math.floor(place / sizeOf(whole.shape.slice(axis + 1))) % length),
    ),
  );
}

function common(run: Run, a: NdArray, b: NdArray): NdArray {
  if (a.over?.mask && b.over?.mask && a.nums[0].rowOf && b.nums[0].rowOf)
    return arrayOf('int', [a.nums[0]], [], {
      place: a.over.place,
      mask: arithmetic(run, '&', a.over.mask, b.over.mask),
    });
  const others = new Set(valuesOf(run, b));
  return arrayOf(
    a.buffer.type,
    [...new Set(valuesOf(run, a))].filter((value) => others.has(value)).toSorted((x, y) => x - y),
  );
}

function isClose(
  run: Run,
  relative: number,
  absolute: number,
): (a: Value, b: Value, rtol: Value, atol: Value) => Value {
  return (a, b, rtol, atol) => {
    const [left, right] = [toArray(run, a), toArray(run, b)];
    const allowed = operate(run, '*', rtol ?? numOf(relative), operateOnOne(run, 'abs', right));
    return operate(
      run,
      '<=',
      operateOnOne(run, 'abs', operate(run, '-', left, right)),
      operate(run, '+', atol ?? numOf(absolute), allowed),
    );
  };
}

export function mathModule(run: Run): Namespace {
  return moduleOf('math', {
    ...mathsMembers(run, 'int'),
    isclose: native('a b rel_tol abs_tol', isClose(run, 1e-9, 0)),
    fsum: native('items', (items) => reduced(run, 'sum', toArray(run, items), null)),
    prod: native('items', (items) => reduced(run, 'prod', toArray(run, items), null)),
    dist: native('a b', (a, b) => norm(run, operate(run, '-', toArray(run, a), toArray(run, b)), null)),
  });
}

export function numpyModule(run: Run): Namespace {
  const arrayFrom = (value: Value): NdArray => toArray(run, value instanceof Opaque ? value.refuse() : value);
  /** A function that is a method or an attribute of its first argument. */
  const viaArray = (name: string): Native =>
    new Native(({ positional: [first = null, ...positional], named }) => {
      const member = memberOf(arrayMembers(run, arrayFrom(first)), name) as Value;
      return member instanceof Native ? member.call({ positional, named }) : member;
    });
  const ofValues = (type: NumType | undefined, change: (values: number[]) => number[]): Native =>
    native('a', (value) => arrayOf(type ?? arrayFrom(value).buffer.type, change(valuesOf(run, arrayFrom(value)))));
  const alongAxis = (type: NumType | undefined, change: (values: number[]) => number[]): Native =>
    native('a', (value) => {
      const { shape, over } = arrayFrom(value);
      if (shape.length + (over ? 1 : 0) > 1) throw new ModelError('this is read only for an array with one axis');
      return callValue(run, ofValues(type, change), value);
    });
  const ascending = (values: number[]): number[] => values.toSorted((a, b) => a - b);
  const cast = (name: string, type: NumType): Native =>
    nativeClass(
      name,
      native('x', (value) => unwrapped(copyOf(run, toArray(run, value), type))),
    );
  const close = isClose(run, 1e-5, 1e-8);
  const random = new Opaque(RANDOM);
  random.setAttribute('seed', NOTHING);
  const table = native(
    'fname dtype comments delimiter skiprows skip_header usecols unpack ndmin allow_pickle',
    (path, _type, _comments, _delimiter, skip, header, columns, unpack) =>
      loadTable(run, textOf(path), numberOf(run, skip ?? header ?? false), columns, unpack),
  );
  const members: Members = spellings([
    ...[...REDUCTIONS, 'shape', 'size', 'ndim', 'ravel', 'squeeze', 'reshape', 'argmin', 'argmax'].map(
      (name) => [name, viaArray(name)] as const,
    ),
    ['amin nanmin', viaArray('min')],
    ['amax nanmax', viaArray('max')],
    ['average', viaArray('mean')],
    ['newaxis', null],
    ['float float_ float64 double floating', cast('float', 'float')],
    ['float32', nativeClass('float32', numeric(run, 'x', 'float', Math.fround))],
    ['int int_ int8 int16 int32 int64 intc uint8 uint32 integer', cast('int', 'int')],
    ['bool bool_', cast('bool', 'bool')],
    [
      'where',
      native('condition x y', (test, yes, no) =>
        yes === null ? tuple(nonZero(run, test)) : where(run, test, yes, no),
      ),
    ],
    ['nonzero', native('a', (value) => tuple(nonZero(run, value)))],
    [
      'argwhere',
      native('a', (value) => {
        const axes = nonZero(run, value).map(arrayFrom);
        if (axes.length > 1) throw new ModelError('this is read only for an array with one axis');
        return callValue(run, viaArray('reshape'), axes[0], int(-1), int(1));
      }),
    ],
    ['flatnonzero', native('a', (value) => nonZero(run, flattened(run, arrayFrom(value)))[0])],
    [
      'count_nonzero',
      native('a', (value) => reduced(run, 'sum', toArray(run, operate(run, '!=', arrayFrom(value), int(0))), null)),
    ],
    ['intersect1d', native('a b', (a, b) => common(run, arrayFrom(a), arrayFrom(b)))],
    ['ndindex', native('length', (length) => callValue(run, iterators(run).range as Value, length))],
    ['reciprocal', native('x', (x) => operate(run, '/', numOf(1), arrayFrom(x)))],
    ['putmask', native('a mask values', (array, mask, value) => store(run, array, value, mask))],
    [
      'clip',
      ufunc(
        run,
        native('a a_min a_max', (value, low, high) => clipped(run, value, low, high)),
      ),
    ],
    ['copyto', native('dst src where', (array, value, mask) => store(run, array, value, mask))],
    [
      'interp',
      native('x xp fp left right', (at, xs, ys, left, right) => {
        const beyond = (inside: Value, operator: string, end: number, value: Value): Value =>
          value === null
            ? inside
            : where(run, operate(run, operator, arrayFrom(at), arrayItem(run, arrayFrom(xs), int(end))), value, inside);
        return beyond(beyond(interpolated(run, at, xs, ys), '<', 0, left), '>', -1, right);
      }),
    ],
    ['isclose', native('a b rtol atol', close)],
    [
      'allclose',
      native('a b rtol atol', (a, b, rtol, atol) => reduced(run, 'all', toArray(run, close(a, b, rtol, atol)), null)),
    ],
    [
      'isin in1d',
      native('element values', (value, values) =>
        itemsOf(run, values).reduce((any, item) => operate(run, '|', any, operate(run, '==', value, item)), false),
      ),
    ],
    [
      'nan_to_num',
      native('x', (value) =>
        elementwise(run, [value], { linked: (x) => select(arithmetic(run, '==', x, x), x, numOf(0)) }),
      ),
    ],
    ['isscalar', native('x', (value) => value instanceof Num)],
    ['dot matmul', native('a b', (a, b) => dot(run, a, b))],
    [
      'polyval',
      native('p x', (terms, x) =>
        itemsOf(run, terms).reduce((sum, term) => operate(run, '+', operate(run, '*', sum, x), term)),
      ),
    ],
    ['sort', alongAxis(undefined, ascending)],
    ['unique', ofValues(undefined, (values) => ascending([...new Set(values)]))],
    ['argsort', alongAxis('int', (values) => [...values.keys()].toSorted((a, b) => values[a] - values[b]))],
    ['diff', alongAxis(undefined, (values) => values.slice(1).map((value, i) => value - values[i]))],
    ['cumsum', ofValues(undefined, (values) => values.map((_, i) => (values[i] += values[i - 1] ?? 0)))],
    [
      'searchsorted',
      native('a v', (edges, value) =>
        int(valuesOf(run, arrayFrom(edges)).filter((edge) => edge < numberOf(run, value)).length),
      ),
    ],
    ['linalg', moduleOf('numpy.linalg', { norm: native('x axis', (value, axis) => norm(run, value, axis)) })],
    [
      'finfo',
      native(
        '**',
        () =>
          new Namespace('finfo', { eps: numOf(Number.EPSILON), max: numOf(Number.MAX_VALUE), tiny: numOf(2 ** -1022) }),
      ),
    ],
    ['random', random],
    ['load loadtxt genfromtxt', table],
    ['save savez savetxt savez_compressed testing', passedOver('output')],
    ['seterr set_printoptions errstate', NOTHING],
    ['math', () => mathModule(run)],
  ]);
  return moduleOf('numpy', {
    ...ufuncs(run, mathsMembers(run, 'float')),
    ...caseMembers(run),
    ...shapeMembers(run),
    ...members,
  });
}
