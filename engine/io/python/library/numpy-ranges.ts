// The parts of NumPy that make evenly spaced numbers, and grids of them.
import {
  arrayFrom,
  arrayOf,
  commonType,
  copyOf,
  elementwise,
  spreadTo,
  steps,
  stridesOf,
  toArray,
} from '../core/arrays.ts';
import { concretize, valuesOf } from '../core/columns.ts';
import type { Context } from '../core/context.ts';
import { itemsOf } from '../core/items.ts';
import { callValue, Namespace, native, Native, type Members } from '../core/natives.ts';
import { applyFunction, arithmetic, numberOf, retyped, toNum, wholeOf } from '../core/numbers.ts';
import { isTrue, operate } from '../core/operators.ts';
import { int, list, numOf, refuseValue, Seq, Slice, tuple } from '../core/values.ts';
import type { Cell, NdArray, Num, NumType, PyValue } from '../core/values.ts';
import { permuted } from '../core/views.ts';
import { getItem } from './access.ts';
import { nonZero } from './array-methods.ts';
import { dtypeOf } from './dtypes.ts';
import { indexedPoints, indicesOf } from './iteration.ts';
import { inUnitsOfFirst, PintQuantity } from './quantity.ts';

/** Shorter ranges stay linked to their ends, as for the vertices of a polygon. */
const LONGEST_LINKED = 32;

function sequence(ctx: Context, count: number, type: NumType, at: (i: number) => Cell): NdArray {
  ctx.budget.allocate(count);
  return arrayOf(type, steps(Math.max(count, 0), 1).map(at));
}

function linspace(ctx: Context, start: PyValue, stop: PyValue, num: PyValue, endpoint: PyValue): PyValue {
  if (start instanceof PintQuantity || stop instanceof PintQuantity)
    return inUnitsOfFirst([start, stop], (from, to) => linspace(ctx, from, to, num, endpoint));
  const count = num === null ? 50 : Math.trunc(numberOf(ctx, num));
  const gaps = endpoint === null || isTrue(ctx, endpoint) ? count - 1 : count;
  const [first, last] = [start, stop].map((end) => retyped(toNum(end), 'float'));
  const step = arithmetic(ctx, '/', arithmetic(ctx, '-', last, first), int(gaps));
  const between = (i: number): Cell =>
    count > LONGEST_LINKED
      ? concretize(ctx, first) + i * concretize(ctx, step)
      : arithmetic(ctx, '+', first, arithmetic(ctx, '*', int(i), step));
  return sequence(ctx, count, 'float', (i) => (i === 0 ? first : i === gaps ? last : between(i)));
}

function arange(ctx: Context, first: PyValue, second: PyValue, given: PyValue, type: PyValue): NdArray {
  const domain = indexedPoints(first, second, given);
  if (domain) return indicesOf(domain);
  const bounds = [...(second === null ? [int(0), first] : [first, second]), given ?? int(1)];
  const [start, stop, step] = bounds.map((bound) => numberOf(ctx, bound));
  const wanted = dtypeOf(ctx, type, commonType(bounds.map((bound) => toNum(bound).type)));
  // NumPy steps by the distance between its first two numbers, which is not quite the step.
  const [from, next] = [start, start + step].map(wanted === 'float' ? Number : Math.trunc);
  return sequence(ctx, Math.ceil((stop - start) / step), wanted, (i) => from + i * (next - from));
}

function grids(ctx: Context, lines: readonly PyValue[], isMatrixOrder: boolean, isSparse = false): NdArray[] {
  const axes = lines.map((line) => toArray(ctx, line));
  const values = axes.map((axis) => valuesOf(ctx, axis));
  const shape = values.map(({ length }) => length);
  const order = steps(shape.length, 1).map((axis) =>
    axis < 2 && shape.length > 1 && !isMatrixOrder ? 1 - axis : axis,
  );
  return axes.map(({ buffer: { type } }, axis) => {
    const lengths = shape.map((length, other) => (other === axis ? length : 1));
    const line = arrayOf(type, values[axis], lengths);
    return copyOf(ctx, permuted(ctx, isSparse ? line : arrayOf(type, [...spreadTo(ctx, line, shape)], shape), order));
  });
}

export function rangeMembers(ctx: Context): Members {
  const spaced = (
    make: (line: (start: PyValue, stop: PyValue) => PyValue, start: PyValue, stop: PyValue) => PyValue,
  ): Native =>
    native('start stop num endpoint', (start, stop, num, endpoint) =>
      make((a, b) => linspace(ctx, a, b, num, endpoint), start, stop),
    );
  const tenTo = (power: PyValue): PyValue => operate(ctx, '**', numOf(10), power);
  const exponent = (value: PyValue): Num => applyFunction(ctx, 'log10', toNum(value));
  const lineOf = (key: PyValue): PyValue => {
    const [start, stop, step = null] = key instanceof Slice ? key.bounds : refuseValue(key, 'a slice');
    return arange(ctx, start ?? int(0), stop, step, null);
  };
  const asIndices = (key: PyValue): PyValue => {
    const array = arrayFrom(ctx, key);
    return array.buffer.type === 'bool' ? nonZero(ctx, array)[0] : array;
  };
  const mgrid = (key: PyValue): PyValue =>
    key instanceof Seq ? toArray(ctx, list(grids(ctx, key.items.map(lineOf), true))) : lineOf(key);
  function indices(shape: PyValue, type: PyValue): NdArray[] {
    const lines = itemsOf(ctx, shape).map((length) => arange(ctx, int(wholeOf(ctx, length)), null, null, type));
    return grids(ctx, lines, true);
  }
  return {
    indices: native('dimensions dtype', (shape, type) => toArray(ctx, list(indices(shape, type)))),
    fromfunction: native('function shape dtype', (callee, shape, type) =>
      callValue(ctx, callee, ...indices(shape, type ?? 'float')),
    ),
    unravel_index: native('indices shape', (flat, shape) => {
      const lengths = itemsOf(ctx, shape).map((length) => wholeOf(ctx, length));
      const along = (stride: number, axis: number): PyValue =>
        operate(ctx, '%', operate(ctx, '//', arrayFrom(ctx, flat), int(stride)), int(lengths[axis]));
      return tuple(stridesOf(lengths).map(along));
    }),
    linspace: native('start stop num endpoint retstep dtype', (start, stop, num, endpoint, givesStep, type) => {
      const exact = linspace(ctx, start, stop, num, endpoint);
      const step = (): PyValue => operate(ctx, '-', getItem(ctx, exact, int(1)), getItem(ctx, exact, int(0)));
      const isWhole = dtypeOf(ctx, type, 'float') === 'int';
      const floor = (each: Num): Num => retyped(applyFunction(ctx, 'floor', each), 'int');
      const line = isWhole ? elementwise(ctx, [exact], floor) : exact;
      return isTrue(ctx, givesStep) ? tuple([line, step()]) : line;
    }),
    ix_: new Native(({ positional }) => tuple(grids(ctx, positional.map(asIndices), true, true))),
    logspace: spaced((line, start, stop) => tenTo(line(start, stop))),
    geomspace: spaced((line, start, stop) =>
      operate(ctx, '*', start, tenTo(line(int(0), exponent(operate(ctx, '/', stop, start))))),
    ),
    arange: native('start stop step dtype', (first, second, step, type) => arange(ctx, first, second, step, type)),
    meshgrid: new Native(({ positional, named }) => {
      const lines = positional.map((line) => (line instanceof PintQuantity ? line.magnitude : line));
      const spread = grids(ctx, lines, named.get('indexing') === 'ij', named.get('sparse') === true);
      return list(
        positional.map((line, i) => (line instanceof PintQuantity ? line.withMagnitude(spread[i]) : spread[i])),
      );
    }),
    mgrid: Object.assign(new Namespace('mgrid', {}), { item: mgrid }),
  };
}
