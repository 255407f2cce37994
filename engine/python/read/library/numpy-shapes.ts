// The parts of NumPy that make arrays, and join them.
import { alongside, arrayOf, commonType, copyOf, shapeOf, spreadTo, steps, toArray } from '../core/arrays.ts';
import { sizeOf, spelledOut, valuesOf } from '../core/columns.ts';
import { arrayItem, checkedIndex, fill } from '../core/indexing.ts';
import { native, Native, spellings, type Members } from '../core/natives.ts';
import { numberOf, toNum, wholeOf } from '../core/numbers.ts';
import { isTrue, itemsOf, operate } from '../core/operators.ts';
import type { Run } from '../core/run.ts';
import {
  int,
  list,
  NdArray,
  Num,
  numOf,
  Opaque,
  PyError,
  Seq,
  Slice,
  tuple,
  type NumType,
  type Value,
} from '../core/values.ts';
import { dtypeOf, flattened, lengthsOf, permuted, transposed } from './array-methods.ts';
import { countedPoints, indicesOf } from './iteration.ts';

const withShape = ({ buffer, over, at }: NdArray, shape: number[]): NdArray => new NdArray(buffer, shape, over, at);
const rankOf = ({ shape, over }: NdArray): number => shape.length + (over ? 1 : 0);

function filled(run: Run, lengths: readonly Value[], value: Value, type: NumType): NdArray {
  const over = lengths[0] instanceof Num ? lengths[0].countOf : undefined;
  const shape = lengths.slice(over ? 1 : 0).map((length) => wholeOf(run, length));
  if (shape.some((length) => length < 0)) throw new PyError('ValueError', "an array's length is below 0");
  run.allocate(sizeOf(shape));
  const plain =
    value instanceof Num && typeof value.term === 'number' && (type === 'float' || value.term === 0)
      ? value.term
      : undefined;
  const array = arrayOf(type, Array<number>(sizeOf(shape)).fill(plain ?? 0), shape, over);
  if (plain === undefined) fill(run, array, value);
  return array;
}

function concatenated(run: Run, given: readonly NdArray[], along: number): NdArray {
  if (given.length === 0) throw new PyError('ValueError', 'there are no arrays to join');
  const lead = given.find((array) => array.over);
  const axis = checkedIndex(along, rankOf(given[0]));
  const over = axis > 0 ? lead?.over : undefined;
  const arrays = given.map((array) =>
    over && lead ? alongside(run, array, over, lead.shape.length) : spelledOut(run, array),
  );
  const own = over ? axis - 1 : axis;
  const others = (array: NdArray): string => String(array.shape.toSpliced(own, 1));
  if (arrays.some((array) => others(array) !== others(arrays[0])))
    throw new PyError('ValueError', 'the arrays do not fit side by side');
  const shape = arrays[0].shape.with(
    own,
    arrays.reduce((sum, array) => sum + array.shape[own], 0),
  );
  run.allocate(sizeOf(shape));
  const blocks = arrays.map((array) => ({ cells: array.cells, size: sizeOf(array.shape.slice(own)) }));
  const cells = steps(sizeOf(shape.slice(0, own)), 1).flatMap((i) =>
    blocks.flatMap(({ cells: all, size }) => all.slice(i * size, (i + 1) * size)),
  );
  return arrayOf(commonType(arrays.map(({ buffer }) => buffer.type)), cells, shape, over);
}

/** Rows that each stand for all the points stay a list, since the points' axis must come first. */
const isListOfColumns = (value: Value): value is Seq =>
  value instanceof Seq && value.items.some((item) => item instanceof NdArray && item.over);

export function shapeMembers(run: Run): Members {
  const arraysIn = (items: Value): NdArray[] =>
    itemsOf(run, items).map((item) => toArray(run, item instanceof Opaque ? item.refuse() : item));
  const maker = (value: number): Native =>
    native('shape dtype', (shape, type) => filled(run, lengthsOf(run, shape), numOf(value), dtypeOf(type, 'float')));
  const like = (model: Value, value: Value, type: Value): NdArray => {
    const array = toArray(run, model instanceof Opaque ? model.refuse() : model);
    return filled(run, shapeOf(array), value, dtypeOf(type, array.buffer.type));
  };
  const atLeast = (rank: number, array: NdArray): NdArray =>
    rankOf(array) >= rank
      ? array
      : atLeast(rank, withShape(spelledOut(run, array), [1, ...spelledOut(run, array).shape]));
  const columnStack = (items: Value): NdArray =>
    concatenated(
      run,
      arraysIn(items).map((array) =>
        rankOf(array) > 1 ? array : withShape(array, array.over ? [1] : [sizeOf(array.shape), 1]),
      ),
      1,
    );
  const stack = (items: Value, axis: number): NdArray => {
    const arrays = arraysIn(items);
    const own = checkedIndex(axis, rankOf(arrays[0] ?? toArray(run, false)) + 1);
    const widened = arrays.map((array) => (own === 0 ? spelledOut(run, array) : array));
    return concatenated(
      run,
      widened.map((array) => withShape(array, array.shape.toSpliced(array.over ? own - 1 : own, 0, 1))),
      own,
    );
  };
  const sequence = (count: number, type: NumType, at: (i: number) => number): NdArray => {
    run.allocate(count);
    return arrayOf(type, steps(Math.max(count, 0), 1).map(at));
  };
  const linspace = (start: Value, stop: Value, num: Value, endpoint: Value): NdArray => {
    const [first, last, count] = [
      numberOf(run, start),
      numberOf(run, stop),
      num === null ? 50 : Math.trunc(numberOf(run, num)),
    ];
    const gaps = endpoint === null || isTrue(run, endpoint) ? count - 1 : count;
    return sequence(count, 'float', (i) => (i === 0 ? first : i === gaps ? last : first + i * ((last - first) / gaps)));
  };
  const convert = (copies: boolean): Native =>
    native('object dtype copy order ndmin', (value, type, _copy, _order, rank) => {
      if (value instanceof Opaque || isListOfColumns(value)) return value;
      const array = atLeast(Math.min(wholeOf(run, rank ?? false), 32), toArray(run, value));
      const wanted = dtypeOf(type, array.buffer.type);
      return copies || wanted !== array.buffer.type ? copyOf(run, array, wanted) : array;
    });
  /** What lies before an index along an axis, and what lies `gap` past it. */
  const cut = (value: Value, index: Value, axis: Value, gap: number): NdArray[] => {
    const whole = spelledOut(run, toArray(run, value));
    const array = axis === null ? flattened(run, whole) : whole;
    const along = checkedIndex(wholeOf(run, axis ?? false), array.shape.length);
    const at = wholeOf(run, index) + (wholeOf(run, index) < 0 ? array.shape[along] : 0);
    const lead = steps(along, 1).map(() => new Slice([]));
    return [[null, int(at)], [int(at + gap)]].map(
      (bounds) => arrayItem(run, array, tuple([...lead, new Slice(bounds)])) as NdArray,
    );
  };
  const columns = new Native(() => null);
  return spellings([
    ['array copy', convert(true)],
    ['asarray ascontiguousarray asanyarray', convert(false)],
    ['zeros empty', maker(0)],
    ['ndarray', Object.assign(maker(0), { className: 'ndarray' })],
    ['ones', maker(1)],
    [
      'full',
      native('shape fill_value dtype', (shape, value, type) =>
        filled(run, lengthsOf(run, shape), value, dtypeOf(type, toArray(run, value).buffer.type)),
      ),
    ],
    ['zeros_like empty_like', native('a dtype', (model, type) => like(model, int(0), type))],
    ['ones_like', native('a dtype', (model, type) => like(model, int(1), type))],
    ['full_like', native('a fill_value dtype', like)],
    [
      'eye identity',
      native('n', (n) =>
        withShape(
          sequence(wholeOf(run, n) ** 2, 'float', (i) => Number(i % (wholeOf(run, n) + 1) === 0)),
          [wholeOf(run, n), wholeOf(run, n)],
        ),
      ),
    ],
    ['linspace', native('start stop num endpoint', linspace)],
    [
      'logspace',
      native('start stop num endpoint', (start, stop, num, endpoint) =>
        operate(run, '**', numOf(10), linspace(start, stop, num, endpoint)),
      ),
    ],
    [
      'arange',
      native('start stop step dtype', (first, second, given, type) => {
        const domain = countedPoints(first, second, given);
        if (domain) return indicesOf(domain);
        const bounds = [...(second === null ? [int(0), first] : [first, second]), given ?? int(1)];
        const [start, stop, step] = bounds.map((bound) => numberOf(run, bound));
        return sequence(
          Math.ceil((stop - start) / step),
          dtypeOf(type, commonType(bounds.map((bound) => toNum(bound).type))),
          (i) => start + i * step,
        );
      }),
    ],
    [
      'concatenate',
      native('arrays axis', (items, axis) => concatenated(run, arraysIn(items), wholeOf(run, axis ?? false))),
    ],
    [
      'append',
      native('arr values axis', (a, b, axis) =>
        concatenated(
          run,
          arraysIn(list([a, b])).map((array) => (axis === null ? flattened(run, array) : array)),
          wholeOf(run, axis ?? false),
        ),
      ),
    ],
    [
      'vstack row_stack',
      native('arrays', (items) =>
        isListOfColumns(items) && arraysIn(items).every((array) => rankOf(array) === 1)
          ? items
          : concatenated(
              run,
              arraysIn(items).map((array) => atLeast(2, array)),
              0,
            ),
      ),
    ],
    [
      'hstack',
      native('arrays', (items) =>
        concatenated(
          run,
          arraysIn(items).map((array) => atLeast(1, array)),
          arraysIn(items).some((array) => rankOf(array) > 1) ? 1 : 0,
        ),
      ),
    ],
    ['column_stack', native('arrays', columnStack)],
    ['c_', Object.assign(columns, { item: columnStack })],
    ['stack', native('arrays axis', (items, axis) => stack(items, wholeOf(run, axis ?? false)))],
    ['expand_dims', native('a axis', (value, axis) => stack(list([value]), wholeOf(run, axis)))],
    [
      'delete',
      native('arr obj axis', (value, index, axis) => {
        const [before, after] = cut(value, index, axis, 1);
        return concatenated(run, [before, after], wholeOf(run, axis ?? false));
      }),
    ],
    [
      'insert',
      native('arr obj values axis', (value, index, added, given) => {
        const [[before, after], axis] = [cut(value, index, given, 0), wholeOf(run, given ?? false)];
        const slab = filled(run, before.shape.toSpliced(axis, 1).map(int), added, before.buffer.type);
        return concatenated(run, [before, withShape(slab, before.shape.with(axis, 1)), after], axis);
      }),
    ],
    ['atleast_1d', native('a', (value) => atLeast(1, toArray(run, value)))],
    ['atleast_2d', native('a', (value) => atLeast(2, toArray(run, value)))],
    [
      'transpose',
      native('a', (value) => (isListOfColumns(value) ? columnStack(value) : transposed(run, toArray(run, value)))),
    ],
    ['flip flipud', native('a', (value) => copyOf(run, toArray(run, list(itemsOf(run, value).toReversed()))))],
    [
      'repeat',
      native('a repeats', (value, times) => {
        const array = flattened(run, spelledOut(run, toArray(run, value)));
        return arrayOf(array.buffer.type, [
          ...spreadTo(run, withShape(array, [array.shape[0], 1]), [array.shape[0], wholeOf(run, times)]),
        ]);
      }),
    ],
    [
      'tile',
      native('a reps', (value, times) => {
        const array = spelledOut(run, toArray(run, value));
        const counts = lengthsOf(run, times).map((count) => wholeOf(run, count));
        const { shape } = atLeast(counts.length, array);
        const repeats = [...shape.slice(counts.length).map(() => 1), ...counts];
        const cells = spreadTo(
          run,
          withShape(
            array,
            shape.flatMap((n) => [1, n]),
          ),
          shape.flatMap((n, axis) => [repeats[axis], n]),
        );
        return arrayOf(
          array.buffer.type,
          [...cells],
          shape.map((n, axis) => n * repeats[axis]),
        );
      }),
    ],
    [
      'meshgrid',
      new Native(({ positional, named }) => {
        const axes = positional.map((axis) => valuesOf(run, toArray(run, axis)));
        const shape = axes.map(({ length }) => length);
        const grids = axes.map((values, axis) => {
          const line = arrayOf(
            'float',
            values,
            shape.map((n, other) => (other === axis ? n : 1)),
          );
          return arrayOf('float', [...spreadTo(run, line, shape)], shape);
        });
        const order = steps(shape.length, 1).map((axis) =>
          axis < 2 && shape.length > 1 && named.get('indexing') !== 'ij' ? 1 - axis : axis,
        );
        return list(grids.map((grid) => copyOf(run, permuted(run, grid, order))));
      }),
    ],
  ]);
}
