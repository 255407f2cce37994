// Products of vectors and matrices, and small systems of equations.
import { ModelError } from '../../../base/model/problem.ts';
import { arrayFrom, arrayOf, steps, toArray } from '../core/arrays.ts';
import { materialized, valuesOf } from '../core/columns.ts';
import type { Context } from '../core/context.ts';
import { arrayItem } from '../core/indexing.ts';
import { itemsOf, lengthOf } from '../core/items.ts';
import { stacked } from '../core/joins.ts';
import { moduleOf, native, withAliases, type Members, type Native } from '../core/natives.ts';
import { numberOf, wholeOf } from '../core/numbers.ts';
import { operate, operateOnOne } from '../core/operators.ts';
import { checkedIndex, ELLIPSIS } from '../core/selection.ts';
import { int, list, NdArray, numOf, refuseValue, textOf, Transposed, tuple, type PyValue } from '../core/values.ts';
import { flattened, rankOf, reshaped, withAxesReversed } from '../core/views.ts';
import { keepingAxis, reduced, rootOf } from './axes.ts';
import { determinant, fittedPolynomial, solution } from './numerics.ts';
import { asTransposed, transposed } from './transposed.ts';

export function dot(ctx: Context, left: PyValue, right: PyValue): PyValue {
  const a = arrayFrom(ctx, left);
  if (right instanceof Transposed && !a.over)
    return transposed(ctx, toArray(ctx, dot(ctx, right.array, withAxesReversed(ctx, a))));
  const b = arrayFrom(ctx, right);
  if (b.over && rankOf(b) === 1 && rankOf(a) === 1)
    return reduced(ctx, 'sum', toArray(ctx, operate(ctx, '*', a, b)), null);
  if (rankOf(a) === 0 || rankOf(b) === 0) return operate(ctx, '*', a, b);
  if (rankOf(b) > 2) throw new ModelError('a product of arrays with three axes is not read');
  const matrix = materialized(ctx, b);
  const wide = rankOf(b) === 2 ? new NdArray(a.buffer, [...a.shape, 1], a.over, a.at) : a;
  return reduced(ctx, 'sum', toArray(ctx, operate(ctx, '*', wide, matrix)), int(-rankOf(b)));
}

export function norm(ctx: Context, value: PyValue, order: PyValue, axis: PyValue, keeps: PyValue = null): PyValue {
  const columns = axis === null ? undefined : asTransposed(ctx, value);
  if (columns) {
    const lengths = norm(ctx, columns.array, order, int(1 - checkedIndex(wholeOf(ctx, axis), 2)), keeps);
    return transposed(ctx, toArray(ctx, lengths));
  }
  const array = arrayFrom(ctx, value);
  if (keeps === true) return keepingAxis(ctx, array, norm(ctx, array, order, axis), axis);
  const power = order === null ? 2 : numberOf(ctx, order);
  if (order !== null && axis === null && rankOf(array) > 1) throw new ModelError('this norm of a matrix is not read');
  const sum = (terms: PyValue): PyValue => reduced(ctx, 'sum', toArray(ctx, terms), axis);
  if (power === 2) return rootOf(ctx, sum(operate(ctx, '**', array, int(2))));
  const sizes = toArray(ctx, operateOnOne(ctx, 'abs', array));
  if (!Number.isFinite(power)) return reduced(ctx, power > 0 ? 'max' : 'min', sizes, axis);
  return operate(ctx, '**', sum(operate(ctx, '**', sizes, numOf(power))), numOf(1 / power));
}

/** Called before a square matrix is made and factored. */
export const spendOnMatrix = (ctx: Context, size: number): void => ctx.budget.allocate(size ** 2, size / 50);

function diagonal(ctx: Context, value: PyValue): PyValue {
  const array = materialized(ctx, arrayFrom(ctx, value));
  const [{ cells, buffer }, [length, width]] = [array, array.shape];
  const isMatrix = width !== undefined;
  if (!isMatrix) ctx.budget.allocate(length ** 2);
  const entries = isMatrix
    ? steps(Math.min(length, width), width + 1).map((i) => cells[i])
    : steps(length ** 2, 1).map((i) => (i % (length + 1) === 0 ? cells[i % length] : 0));
  return arrayOf(buffer.type, entries, isMatrix ? undefined : [length, length]);
}

export function algebraMembers(ctx: Context): Members {
  const times = (a: PyValue, b: PyValue): PyValue => operate(ctx, '*', a, b);
  const last = (value: PyValue, i: number): PyValue => arrayItem(ctx, arrayFrom(ctx, value), tuple([ELLIPSIS, int(i)]));
  const identity = (size: PyValue): PyValue => {
    ctx.budget.allocate(wholeOf(ctx, size) ** 2);
    return diagonal(ctx, arrayOf('float', Array<number>(wholeOf(ctx, size)).fill(1)));
  };
  function rowsOf(value: PyValue): number[][] {
    const rows = itemsOf(ctx, value).map((row) => valuesOf(ctx, toArray(ctx, row)));
    spendOnMatrix(ctx, rows.length);
    return rows;
  }
  const solve = (matrix: PyValue, sides: PyValue): NdArray =>
    arrayOf('float', solution(rowsOf(matrix), rowsOf(sides)).flat(), materialized(ctx, toArray(ctx, sides)).shape);
  function cross(a: PyValue, b: PyValue): PyValue {
    const part = (i: number, j: number): PyValue =>
      operate(ctx, '-', times(last(a, i), last(b, j)), times(last(a, j), last(b, i)));
    if (toArray(ctx, a).shape.at(-1) === 2) return part(0, 1);
    const parts = [part(1, 2), part(2, 0), part(0, 1)].map((each) => toArray(ctx, each));
    return stacked(ctx, parts, -1);
  }
  const polynomial = (terms: PyValue, x: PyValue): PyValue =>
    itemsOf(ctx, terms).reduce((sum, term) => operate(ctx, '+', times(sum, x), term));
  const rising = (x: PyValue, terms: PyValue): PyValue => polynomial(list(itemsOf(ctx, terms).toReversed()), x);
  const risingMembers = { Polynomial: native('coef', (terms) => native('x', (x) => rising(x, terms))) };
  const triangle = (keeps: (offset: number, k: number) => boolean): Native =>
    native('m k', (matrix, k) => {
      const { cells, shape, buffer } = materialized(ctx, arrayFrom(ctx, matrix));
      const [rows, columns] = shape.length === 2 ? shape : refuseValue(matrix, 'a matrix');
      const limit = wholeOf(ctx, k ?? false);
      const kept = cells.map((cell, i) => (keeps((i % columns) - Math.floor(i / columns), limit) ? cell : 0));
      return arrayOf(buffer.type, kept, [rows, columns]);
    });
  return withAliases({
    'dot matmul': native('a b', (a, b) => dot(ctx, a, b)),
    inner: native('a b', (a, b) => {
      const isMatrix = rankOf(toArray(ctx, a)) > 0 && rankOf(toArray(ctx, b)) > 1;
      return dot(ctx, a, isMatrix ? transposed(ctx, materialized(ctx, toArray(ctx, b))) : b);
    }),
    outer: native('a b', (a, b) => {
      const [column, row] = [reshaped(ctx, toArray(ctx, a), [int(-1), int(1)]), flattened(ctx, toArray(ctx, b))];
      return times(column, column.over ? materialized(ctx, row) : row);
    }),
    einsum: native('subscripts a b', (subscripts, a, b) =>
      /^(\w|\.\.\.)(\w),\1?\2->\1$/.test(textOf(subscripts).replaceAll(' ', ''))
        ? reduced(ctx, 'sum', toArray(ctx, times(arrayFrom(ctx, a), b)), int(-1))
        : ctx.diagnostics.unknown('einsum is read only for a product of rows'),
    ),
    cross: native('a b', cross),
    'eye identity': native('n', identity),
    diag: native('v', (value) => diagonal(ctx, value)),
    trace: native('a', (value) => reduced(ctx, 'sum', toArray(ctx, diagonal(ctx, value)), null)),
    tril: triangle((offset, k) => offset <= k),
    triu: triangle((offset, k) => offset >= k),
    polyval: native('p x', polynomial),
    polynomial: moduleOf('numpy.polynomial', {
      ...risingMembers,
      polynomial: moduleOf('numpy.polynomial.polynomial', { ...risingMembers, polyval: native('x c', rising) }),
    }),
    polyfit: native('x y deg', (xs, ys, degree) => {
      const [x, y] = [xs, ys].map((values) => valuesOf(ctx, arrayFrom(ctx, values)));
      ctx.budget.allocate(x.length * (wholeOf(ctx, degree) + 1) ** 2);
      return arrayOf('float', fittedPolynomial(x, y, wholeOf(ctx, degree)));
    }),
    poly1d: native('c', (terms) => native('x', (x) => polynomial(terms, x))),
    linalg: moduleOf('numpy.linalg', {
      norm: native('x ord axis keepdims', (value, order, axis, keeps) => norm(ctx, value, order, axis, keeps)),
      solve: native('a b', solve),
      inv: native('a', (matrix) => solve(matrix, identity(lengthOf(ctx, matrix)))),
      det: native('a', (matrix) => numOf(determinant(rowsOf(matrix)))),
    }),
  });
}
