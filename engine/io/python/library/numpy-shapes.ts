// The parts of NumPy that join arrays, split them and turn them round.
import { ModelError } from '../../../base/model/problem.ts';
import { productOf } from '../../../compute/mesh/grid.ts';
import { arrayFrom, arrayOf, spreadTo, steps, toArray } from '../core/arrays.ts';
import { materialized, valuesOf } from '../core/columns.ts';
import type { Context } from '../core/context.ts';
import { arrayItem } from '../core/indexing.ts';
import { itemsOf } from '../core/items.ts';
import { concatenated, stacked } from '../core/joins.ts';
import { Namespace, native, withAliases, type Members } from '../core/natives.ts';
import { wholeOf } from '../core/numbers.ts';
import { checkedIndex, WHOLE } from '../core/selection.ts';
import { int, list, Num, Slice, tuple, type NdArray, type PyValue } from '../core/values.ts';
import { atLeast, axisOf, flattened, lengthAlong, lengthsOf, rankOf, withShape } from '../core/views.ts';
import { taken } from './array-methods.ts';
import { filled } from './numpy-making.ts';
import { asTransposed, transposed } from './transposed.ts';

export function shapeMembers(ctx: Context): Members {
  const arraysIn = (items: PyValue): NdArray[] => itemsOf(ctx, items).map((item) => arrayFrom(ctx, item));
  const join = (items: PyValue, axis: number, shaped: (array: NdArray) => NdArray): NdArray =>
    concatenated(ctx, arraysIn(items).map(shaped), axis);
  const ofRank = (rank: number) => (array: NdArray) => atLeast(ctx, rank, array);
  /** With no axis, NumPy works on the flattened array. */
  const along = (axis: PyValue, array: NdArray): NdArray => (axis === null ? flattened(ctx, array) : array);
  const columnStack = (items: PyValue): NdArray =>
    join(items, 1, (array) =>
      rankOf(array) > 1 ? array : withShape(array, array.over ? [1] : [productOf(array.shape), 1]),
    );
  const stack = (items: PyValue, axis: number): NdArray => stacked(ctx, arraysIn(items), axis);
  const flipped = (value: PyValue, axis: PyValue): PyValue => {
    const array = arrayFrom(ctx, value);
    const isFlipped = (own: number): boolean => axis === null || own === axisOf(ctx, array, axis);
    const slices = steps(rankOf(array), 1).map((own) => new Slice(isFlipped(own) ? [null, null, int(-1)] : []));
    return arrayItem(ctx, array, tuple(slices));
  };
  function split(value: PyValue, sections: PyValue, axis: PyValue): PyValue {
    const array = arrayFrom(ctx, value);
    const length = lengthAlong(ctx, array, axis);
    const count = sections instanceof Num ? wholeOf(ctx, sections) : 0;
    ctx.budget.allocate(count);
    const even = steps(count, 1).map((i) => int(i * Math.floor(length / count) + Math.min(i, length % count)));
    const starts = count > 0 ? even : [int(0), ...itemsOf(ctx, sections)];
    return list(starts.map((start, i) => taken(ctx, array, new Slice([start, starts[i + 1] ?? null]), axis ?? int(0))));
  }
  function padded(value: PyValue, widths: PyValue, mode: PyValue, constants: PyValue): NdArray {
    const array = materialized(ctx, arrayFrom(ctx, value));
    if (rankOf(array) !== 1 || (mode !== 'edge' && mode !== 'constant'))
      throw new ModelError('pad is read only for a flat array, with a constant or its edges');
    const ends = ({ nums }: NdArray): Num[] => [nums[0], nums.at(-1) as Num];
    const fillings = ends(mode === 'edge' ? array : arrayFrom(ctx, constants));
    const [before, after] = ends(arrayFrom(ctx, widths)).map((width, end) =>
      filled(ctx, [width], fillings[end], array.buffer.type),
    );
    return concatenated(ctx, [before, array, after], 0);
  }

  return withAliases({
    concatenate: native('arrays axis', (items, axis) => join(items, wholeOf(ctx, axis ?? false), (array) => array)),
    append: native('arr values axis', (a, b, axis) =>
      join(list([a, b]), wholeOf(ctx, axis ?? false), (array) => along(axis, array)),
    ),
    'vstack row_stack': native('arrays', (items) => asTransposed(ctx, items) ?? join(items, 0, ofRank(2))),
    hstack: native('arrays', (items) =>
      join(items, arraysIn(items).some((array) => rankOf(array) > 1) ? 1 : 0, ofRank(1)),
    ),
    column_stack: native('arrays', columnStack),
    c_: Object.assign(new Namespace('c_', {}), { item: columnStack }),
    r_: Object.assign(new Namespace('r_', {}), { item: (items: PyValue) => join(items, 0, ofRank(1)) }),
    stack: native('arrays axis', (items, given) => {
      const axis = wholeOf(ctx, given ?? false);
      return (axis === 0 && asTransposed(ctx, items)) || stack(items, axis);
    }),
    expand_dims: native('a axis', (value, axis) => {
      const array = arrayFrom(ctx, value);
      const before = checkedIndex(wholeOf(ctx, axis), rankOf(array) + 1);
      return arrayItem(ctx, array, tuple([...Array<PyValue>(before).fill(WHOLE), null]));
    }),
    delete: native('arr obj axis', (value, index, axis) => {
      const array = along(axis, arrayFrom(ctx, value));
      const length = lengthAlong(ctx, array, axis);
      ctx.budget.allocate(length);
      const gone = new Set(valuesOf(ctx, toArray(ctx, arrayItem(ctx, arrayOf('int', steps(length, 1)), index))));
      const kept = steps(length, 1).filter((i) => !gone.has(i));
      return taken(ctx, array, arrayOf('int', kept), axis);
    }),
    'split array_split': native('ary indices_or_sections axis', split),
    vsplit: native('ary indices_or_sections', (value, sections) => split(value, sections, int(0))),
    hsplit: native('ary indices_or_sections', (value, sections) =>
      split(value, sections, int(Math.min(1, rankOf(arrayFrom(ctx, value)) - 1))),
    ),
    pad: native('array pad_width mode constant_values', padded, { mode: 'constant', constant_values: int(0) }),
    insert: native('arr obj values axis', (value, index, added, given) => {
      const array = materialized(ctx, along(given, arrayFrom(ctx, value)));
      const axis = axisOf(ctx, array, given ?? false);
      const [before, after] = [[null, index], [index]].map(
        (bounds) => taken(ctx, array, new Slice(bounds), int(axis)) as NdArray,
      );
      const slab = filled(ctx, before.shape.toSpliced(axis, 1).map(int), added, before.buffer.type);
      return concatenated(ctx, [before, withShape(slab, before.shape.with(axis, 1)), after], axis);
    }),
    atleast_1d: native('a', (value) => atLeast(ctx, 1, arrayFrom(ctx, value))),
    atleast_2d: native('a', (value) => asTransposed(ctx, list([value])) ?? atLeast(ctx, 2, arrayFrom(ctx, value))),
    transpose: native('a', (value) => asTransposed(ctx, value)?.array ?? transposed(ctx, arrayFrom(ctx, value))),
    flip: native('m axis', flipped),
    flipud: native('m', (value) => flipped(value, int(0))),
    fliplr: native('m', (value) => flipped(value, int(1))),
    dstack: native('arrays', (items) => stack(list(arraysIn(items).map((array) => atLeast(ctx, 2, array))), 2)),
    tile: native('a reps', (value, times) => {
      const array = materialized(ctx, arrayFrom(ctx, value));
      const counts = lengthsOf(ctx, times).map((count) => wholeOf(ctx, count));
      const { shape } = atLeast(ctx, counts.length, array);
      const repeats = [...shape.slice(counts.length).map(() => 1), ...counts];
      // Each axis gets one of length 1 before it, along which it is repeated.
      const [spaced, tiled] = [shape.flatMap((n) => [1, n]), shape.flatMap((n, axis) => [repeats[axis], n])];
      const lengths = shape.map((n, axis) => n * repeats[axis]);
      return arrayOf(array.buffer.type, [...spreadTo(ctx, withShape(array, spaced), tiled)], lengths);
    }),
  });
}
