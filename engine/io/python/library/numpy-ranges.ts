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
import { known, valuesOf } from '../core/columns.ts';
import { itemsOf } from '../core/items.ts';
import { callValue, Namespace, native, Native, spellings, type Members } from '../core/natives.ts';
import { applyFunction, arithmetic, numberOf, retyped, toNum, wholeOf } from '../core/numbers.ts';
import { isTrue, operate } from '../core/operators.ts';
import type { Run } from '../core/run.ts';
import {
  int,
  list,
  numOf,
  refuseValue,
  Seq,
  Slice,
  tuple,
  type Cell,
  type NdArray,
  type Num,
  type NumType,
  type Value,
} from '../core/values.ts';
import { permuted } from '../core/views.ts';
import { getItem } from './access.ts';
import { nonZero } from './array-methods.ts';
import { dtypeOf } from './dtypes.ts';
import { countedPoints, indicesOf } from './iteration.ts';
import { inUnitsOfFirst, Quantity } from './quantity.ts';

/** Shorter ranges stay linked to their ends, as for the vertices of a polygon. */
const LONGEST_LINKED = 32;

function sequence(run: Run, count: number, type: NumType, at: (i: number) => Cell): NdArray {
  run.allocate(count);
  return arrayOf(type, steps(Math.max(count, 0), 1).map(at));
}

function linspace(run: Run, start: Value, stop: Value, num: Value, endpoint: Value): Value {
  if (start instanceof Quantity || stop instanceof Quantity)
    return inUnitsOfFirst([start, stop], (from, to) => linspace(run, from, to, num, endpoint));
  const count = num === null ? 50 : Math.trunc(numberOf(run, num));
  const gaps = endpoint === null || isTrue(run, endpoint) ? count - 1 : count;
  const [first, last] = [start, stop].map((end) => retyped(toNum(end), 'float'));
  const step = arithmetic(run, '/', arithmetic(run, '-', last, first), int(gaps));
  const between = (i: number): Cell =>
    count > LONGEST_LINKED
      ? known(run, first) + i * known(run, step)
      : arithmetic(run, '+', first, arithmetic(run, '*', int(i), step));
  return sequence(run, count, 'float', (i) => (i === 0 ? first : i === gaps ? last : between(i)));
}

function arange(run: Run, first: Value, second: Value, given: Value, type: Value): NdArray {
  const domain = countedPoints(first, second, given);
  if (domain) return indicesOf(domain);
  const bounds = [...(second === null ? [int(0), first] : [first, second]), given ?? int(1)];
  const [start, stop, step] = bounds.map((bound) => numberOf(run, bound));
  const wanted = dtypeOf(run, type, commonType(bounds.map((bound) => toNum(bound).type)));
  // NumPy steps by the distance between its first two numbers, which is not quite the step.
  const [from, next] = [start, start + step].map(wanted === 'float' ? Number : Math.trunc);
  return sequence(run, Math.ceil((stop - start) / step), wanted, (i) => from + i * (next - from));
}

function grids(run: Run, lines: readonly Value[], isMatrixOrder: boolean, isSparse = false): NdArray[] {
  const axes = lines.map((line) => toArray(run, line));
  const values = axes.map((axis) => valuesOf(run, axis));
  const shape = values.map(({ length }) => length);
  const order = steps(shape.length, 1).map((axis) =>
    axis < 2 && shape.length > 1 && !isMatrixOrder ? 1 - axis : axis,
  );
  return axes.map(({ buffer: { type } }, axis) => {
    const line = arrayOf(
      type,
      values[axis],
      shape.map((length, other) => (other === axis ? length : 1)),
    );
    return copyOf(run, permuted(run, isSparse ? line : arrayOf(type, [...spreadTo(run, line, shape)], shape), order));
  });
}

export function rangeMembers(run: Run): Members {
  const spaced = (make: (line: (start: Value, stop: Value) => Value, start: Value, stop: Value) => Value): Native =>
    native('start stop num endpoint', (start, stop, num, endpoint) =>
      make((a, b) => linspace(run, a, b, num, endpoint), start, stop),
    );
  const tenTo = (power: Value): Value => operate(run, '**', numOf(10), power);
  const exponent = (value: Value): Num => applyFunction(run, 'log10', toNum(value));
  const lineOf = (key: Value): Value => {
    const [start, stop, step = null] = key instanceof Slice ? key.bounds : refuseValue(key, 'a slice');
    return arange(run, start ?? int(0), stop, step, null);
  };
  const asIndices = (key: Value): Value => {
    const array = arrayFrom(run, key);
    return array.buffer.type === 'bool' ? nonZero(run, array)[0] : array;
  };
  const mgrid = (key: Value): Value =>
    key instanceof Seq ? toArray(run, list(grids(run, key.items.map(lineOf), true))) : lineOf(key);
  const indices = (shape: Value, type: Value): NdArray[] =>
    grids(
      run,
      itemsOf(run, shape).map((length) => arange(run, int(wholeOf(run, length)), null, null, type)),
      true,
    );
  return spellings([
    ['indices', native('dimensions dtype', (shape, type) => toArray(run, list(indices(shape, type))))],
    [
      'fromfunction',
      native('function shape dtype', (callee, shape, type) =>
        callValue(run, callee, ...indices(shape, type ?? 'float')),
      ),
    ],
    [
      'unravel_index',
      native('indices shape', (flat, shape) => {
        const lengths = itemsOf(run, shape).map((length) => wholeOf(run, length));
        const along = (stride: number, axis: number): Value =>
          operate(run, '%', operate(run, '//', arrayFrom(run, flat), int(stride)), int(lengths[axis]));
        return tuple(stridesOf(lengths).map(along));
      }),
    ],
    [
      'linspace',
      native('start stop num endpoint retstep dtype', (start, stop, num, endpoint, givesStep, type) => {
        const exact = linspace(run, start, stop, num, endpoint);
        const step = (): Value => operate(run, '-', getItem(run, exact, int(1)), getItem(run, exact, int(0)));
        const isWhole = dtypeOf(run, type, 'float') === 'int';
        const floor = (each: Num): Num => retyped(applyFunction(run, 'floor', each), 'int');
        const line = isWhole ? elementwise(run, [exact], { linked: floor }) : exact;
        return isTrue(run, givesStep) ? tuple([line, step()]) : line;
      }),
    ],
    ['ix_', new Native(({ positional }) => tuple(grids(run, positional.map(asIndices), true, true)))],
    ['logspace', spaced((line, start, stop) => tenTo(line(start, stop)))],
    [
      'geomspace',
      spaced((line, start, stop) =>
        operate(run, '*', start, tenTo(line(int(0), exponent(operate(run, '/', stop, start))))),
      ),
    ],
    ['arange', native('start stop step dtype', (first, second, step, type) => arange(run, first, second, step, type))],
    [
      'meshgrid',
      new Native(({ positional, named }) => {
        const lines = positional.map((line) => (line instanceof Quantity ? line.magnitude : line));
        const spread = grids(run, lines, named.get('indexing') === 'ij', named.get('sparse') === true);
        return list(
          positional.map((line, i) => (line instanceof Quantity ? line.withMagnitude(spread[i]) : spread[i])),
        );
      }),
    ],
    ['mgrid', Object.assign(new Namespace('mgrid', {}), { item: mgrid })],
  ]);
}
