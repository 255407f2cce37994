import { ModelError } from '../../../base/model/problem.ts';
// The parts of NumPy that join arrays, split them and turn them round.
import { productOf } from '../../../compute/mesh/grid.ts';
import { arrayFrom, arrayOf, spreadTo, steps, toArray } from '../core/arrays.ts';
import { spelledOut, valuesOf } from '../core/columns.ts';
import { arrayItem } from '../core/indexing.ts';
import { itemsOf } from '../core/items.ts';
import { concatenated, stacked } from '../core/joins.ts';
import { native, Native, spellings, type Members } from '../core/natives.ts';
import { wholeOf } from '../core/numbers.ts';
import { checkedIndex, WHOLE } from '../core/picks.ts';
import type { Run } from '../core/run.ts';
import { int, list, Num, Slice, tuple, type NdArray, type Value } from '../core/values.ts';
import { atLeast, axisOf, flattened, lengthAlong, lengthsOf, rankOf, withShape } from '../core/views.ts';
import { taken } from './array-methods.ts';
import { filled } from './numpy-making.ts';
import { asTransposed, transposed } from './transposed.ts';

export function shapeMembers(run: Run): Members {
  const arraysIn = (items: Value): NdArray[] => itemsOf(run, items).map((item) => arrayFrom(run, item));
  const columnStack = (items: Value): NdArray =>
    concatenated(
      run,
      arraysIn(items).map((array) =>
        rankOf(array) > 1 ? array : withShape(array, array.over ? [1] : [productOf(array.shape), 1]),
      ),
      1,
    );
  const stack = (items: Value, axis: number): NdArray => stacked(run, arraysIn(items), axis);
  const flipped = (value: Value, axis: Value): Value => {
    const array = arrayFrom(run, value);
    const isFlipped = (own: number): boolean => axis === null || own === axisOf(run, array, axis);
    return arrayItem(
      run,
      array,
      tuple(steps(rankOf(array), 1).map((own) => new Slice(isFlipped(own) ? [null, null, int(-1)] : []))),
    );
  };
  function split(value: Value, sections: Value, axis: Value): Value {
    const array = arrayFrom(run, value);
    const length = lengthAlong(run, array, axis);
    const count = sections instanceof Num ? wholeOf(run, sections) : 0;
    run.allocate(count);
    const even = steps(count, 1).map((i) => int(i * Math.floor(length / count) + Math.min(i, length % count)));
    const starts = count > 0 ? even : [int(0), ...itemsOf(run, sections)];
    return list(starts.map((start, i) => taken(run, array, new Slice([start, starts[i + 1] ?? null]), axis ?? int(0))));
  }
  function padded(value: Value, widths: Value, mode: Value, constants: Value): NdArray {
    const array = spelledOut(run, arrayFrom(run, value));
    if (rankOf(array) !== 1 || (mode !== 'edge' && mode !== 'constant'))
      throw new ModelError('pad is read only for a flat array, with a constant or its edges');
    const ends = ({ nums }: NdArray): Num[] => [nums[0], nums.at(-1) as Num];
    const fillings = ends(mode === 'edge' ? array : arrayFrom(run, constants));
    const [before, after] = ends(arrayFrom(run, widths)).map((width, end) =>
      filled(run, [width], fillings[end], array.buffer.type),
    );
    return concatenated(run, [before, array, after], 0);
  }
  const columns = new Native(() => null);
  return spellings([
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
      native(
        'arrays',
        (items) =>
          asTransposed(run, items) ??
          concatenated(
            run,
            arraysIn(items).map((array) => atLeast(run, 2, array)),
            0,
          ),
      ),
    ],
    [
      'hstack',
      native('arrays', (items) =>
        concatenated(
          run,
          arraysIn(items).map((array) => atLeast(run, 1, array)),
          arraysIn(items).some((array) => rankOf(array) > 1) ? 1 : 0,
        ),
      ),
    ],
    ['column_stack', native('arrays', columnStack)],
    ['c_', Object.assign(columns, { item: columnStack })],
    [
      'stack',
      native(
        'arrays axis',
        (items, axis) =>
          (wholeOf(run, axis ?? false) === 0 && asTransposed(run, items)) || stack(items, wholeOf(run, axis ?? false)),
      ),
    ],
    [
      'expand_dims',
      native('a axis', (value, axis) => {
        const array = arrayFrom(run, value);
        const before = checkedIndex(wholeOf(run, axis), rankOf(array) + 1);
        return arrayItem(run, array, tuple([...Array<Value>(before).fill(WHOLE), null]));
      }),
    ],
    [
      'delete',
      native('arr obj axis', (value, index, axis) => {
        const array = axis === null ? flattened(run, arrayFrom(run, value)) : arrayFrom(run, value);
        const length = lengthAlong(run, array, axis);
        run.allocate(length);
        const gone = new Set(valuesOf(run, toArray(run, arrayItem(run, arrayOf('int', steps(length, 1)), index))));
        return taken(
          run,
          array,
          arrayOf(
            'int',
            steps(length, 1).filter((i) => !gone.has(i)),
          ),
          axis,
        );
      }),
    ],
    ['split array_split', native('ary indices_or_sections axis', split)],
    ['vsplit', native('ary indices_or_sections', (value, sections) => split(value, sections, int(0)))],
    [
      'hsplit',
      native('ary indices_or_sections', (value, sections) =>
        split(value, sections, int(Math.min(1, rankOf(arrayFrom(run, value)) - 1))),
      ),
    ],
    ['pad', native('array pad_width mode constant_values', padded, { mode: 'constant', constant_values: int(0) })],
    [
      'insert',
      native('arr obj values axis', (value, index, added, given) => {
        const array = spelledOut(run, given === null ? flattened(run, arrayFrom(run, value)) : arrayFrom(run, value));
        const axis = axisOf(run, array, given ?? false);
        const [before, after] = [[null, index], [index]].map(
          (bounds) => taken(run, array, new Slice(bounds), int(axis)) as NdArray,
        );
        const slab = filled(run, before.shape.toSpliced(axis, 1).map(int), added, before.buffer.type);
        return concatenated(run, [before, withShape(slab, before.shape.with(axis, 1)), after], axis);
      }),
    ],
    ['atleast_1d', native('a', (value) => atLeast(run, 1, arrayFrom(run, value)))],
    ['atleast_2d', native('a', (value) => asTransposed(run, list([value])) ?? atLeast(run, 2, arrayFrom(run, value)))],
    ['transpose', native('a', (value) => asTransposed(run, value)?.array ?? transposed(run, arrayFrom(run, value)))],
    ['flip', native('m axis', flipped)],
    ['flipud', native('m', (value) => flipped(value, int(0)))],
    ['fliplr', native('m', (value) => flipped(value, int(1)))],
    ['dstack', native('arrays', (items) => stack(list(arraysIn(items).map((array) => atLeast(run, 2, array))), 2))],
    [
      'r_',
      Object.assign(new Native(() => null), {
        item: (items: Value) =>
          concatenated(
            run,
            arraysIn(items).map((array) => atLeast(run, 1, array)),
            0,
          ),
      }),
    ],
    [
      'tile',
      native('a reps', (value, times) => {
        const array = spelledOut(run, arrayFrom(run, value));
        const counts = lengthsOf(run, times).map((count) => wholeOf(run, count));
        const { shape } = atLeast(run, counts.length, array);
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
  ]);
}
