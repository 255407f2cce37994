// Products of vectors and matrices, and small systems of equations.
import { ModelError } from '../../../base/model/problem.ts';
import { arrayFrom, arrayOf, steps, toArray } from '../core/arrays.ts';
import { spelledOut, valuesOf } from '../core/columns.ts';
import { arrayItem } from '../core/indexing.ts';
import { itemsOf, lengthOf } from '../core/items.ts';
import { stacked } from '../core/joins.ts';
import { moduleOf, native, spellings, type Members, type Native } from '../core/natives.ts';
import { numberOf, wholeOf } from '../core/numbers.ts';
import { operate, operateOnOne } from '../core/operators.ts';
import { checkedIndex, ELLIPSIS } from '../core/picks.ts';
import type { Run } from '../core/run.ts';
import { int, list, NdArray, numOf, refuseValue, textOf, Transposed, tuple, type Value } from '../core/values.ts';
import { flattened, rankOf, reshaped, withAxesReversed } from '../core/views.ts';
import { keepingAxis, reduced, rootOf } from './axes.ts';
import { determinant, fittedPolynomial, solution } from './numerics.ts';
import { asTransposed, transposed } from './transposed.ts';

export function dot(run: Run, left: Value, right: Value): Value {
  const a = arrayFrom(run, left);
  if (right instanceof Transposed && !a.over)
    return transposed(run, toArray(run, dot(run, right.array, withAxesReversed(run, a))));
  const b = arrayFrom(run, right);
  if (b.over && rankOf(b) === 1 && rankOf(a) === 1)
    return reduced(run, 'sum', toArray(run, operate(run, '*', a, b)), null);
  if (rankOf(a) === 0 || rankOf(b) === 0) return operate(run, '*', a, b);
  if (rankOf(b) > 2) throw new ModelError('a product of arrays with three axes is not read');
  const matrix = spelledOut(run, b);
  const wide = rankOf(b) === 2 ? new NdArray(a.buffer, [...a.shape, 1], a.over, a.at) : a;
  return reduced(run, 'sum', toArray(run, operate(run, '*', wide, matrix)), int(-rankOf(b)));
}

export function norm(run: Run, value: Value, order: Value, axis: Value, keeps: Value = null): Value {
  const columns = axis === null ? undefined : asTransposed(run, value);
  if (columns) {
    const lengths = norm(run, columns.array, order, int(1 - checkedIndex(wholeOf(run, axis), 2)), keeps);
    return transposed(run, toArray(run, lengths));
  }
  const array = arrayFrom(run, value);
  if (keeps === true) return keepingAxis(run, array, norm(run, array, order, axis), axis);
  const power = order === null ? 2 : numberOf(run, order);
  if (order !== null && axis === null && rankOf(array) > 1) throw new ModelError('this norm of a matrix is not read');
  const sum = (terms: Value): Value => reduced(run, 'sum', toArray(run, terms), axis);
  if (power === 2) return rootOf(run, sum(operate(run, '**', array, int(2))));
  const sizes = toArray(run, operateOnOne(run, 'abs', array));
  if (!Number.isFinite(power)) return reduced(run, power > 0 ? 'max' : 'min', sizes, axis);
  return operate(run, '**', sum(operate(run, '**', sizes, numOf(power))), numOf(1 / power));
}

/** Called before a square matrix is made and factored. */
export const spendOnMatrix = (run: Run, size: number): void => run.allocate(size ** 2, size / 50);

function diagonal(run: Run, value: Value): Value {
  const array = spelledOut(run, arrayFrom(run, value));
  const {
    cells,
    shape: [length, width],
    buffer: { type },
  } = array;
  if (width !== undefined)
    return arrayOf(
      type,
      steps(Math.min(length, width), width + 1).map((i) => cells[i]),
    );
  run.allocate(length ** 2);
  return arrayOf(
    type,
    steps(length ** 2, 1).map((i) => (i % (length + 1) === 0 ? cells[i % length] : 0)),
    [length, length],
  );
}

export function algebraMembers(run: Run): Members {
  const times = (a: Value, b: Value): Value => operate(run, '*', a, b);
  const last = (value: Value, i: number): Value => arrayItem(run, arrayFrom(run, value), tuple([ELLIPSIS, int(i)]));
  const identity = (size: Value): Value => {
    run.allocate(wholeOf(run, size) ** 2);
    return diagonal(run, arrayOf('float', Array<number>(wholeOf(run, size)).fill(1)));
  };
  function rowsOf(value: Value): number[][] {
    const rows = itemsOf(run, value).map((row) => valuesOf(run, toArray(run, row)));
    spendOnMatrix(run, rows.length);
    return rows;
  }
  const solve = (matrix: Value, sides: Value): NdArray =>
    arrayOf('float', solution(rowsOf(matrix), rowsOf(sides)).flat(), spelledOut(run, toArray(run, sides)).shape);
  function cross(a: Value, b: Value): Value {
    const part = (i: number, j: number): Value =>
      operate(run, '-', times(last(a, i), last(b, j)), times(last(a, j), last(b, i)));
    if (toArray(run, a).shape.at(-1) === 2) return part(0, 1);
    return stacked(
      run,
      [part(1, 2), part(2, 0), part(0, 1)].map((each) => toArray(run, each)),
      -1,
    );
  }
  const polynomial = (terms: Value, x: Value): Value =>
    itemsOf(run, terms).reduce((sum, term) => operate(run, '+', times(sum, x), term));
  const rising = (x: Value, terms: Value): Value => polynomial(list(itemsOf(run, terms).toReversed()), x);
  const risingMembers = { Polynomial: native('coef', (terms) => native('x', (x) => rising(x, terms))) };
  const triangle = (keeps: (offset: number, k: number) => boolean): Native =>
    native('m k', (matrix, k) => {
      const { cells, shape, buffer } = spelledOut(run, arrayFrom(run, matrix));
      const [rows, columns] = shape.length === 2 ? shape : refuseValue(matrix, 'a matrix');
      const limit = wholeOf(run, k ?? false);
      const kept = cells.map((cell, i) => (keeps((i % columns) - Math.floor(i / columns), limit) ? cell : 0));
      return arrayOf(buffer.type, kept, [rows, columns]);
    });
  return spellings([
    ['dot matmul', native('a b', (a, b) => dot(run, a, b))],
    [
      'inner',
      native('a b', (a, b) =>
        dot(
          run,
          a,
          rankOf(toArray(run, a)) > 0 && rankOf(toArray(run, b)) > 1
            ? transposed(run, spelledOut(run, toArray(run, b)))
            : b,
        ),
      ),
    ],
    [
      'outer',
      native('a b', (a, b) => {
        const [column, row] = [reshaped(run, toArray(run, a), [int(-1), int(1)]), flattened(run, toArray(run, b))];
        return times(column, column.over ? spelledOut(run, row) : row);
      }),
    ],
    [
      'einsum',
      native('subscripts a b', (subscripts, a, b) =>
        /^(\w|\.\.\.)(\w),\1?\2->\1$/.test(textOf(subscripts).replaceAll(' ', ''))
          ? reduced(run, 'sum', toArray(run, times(arrayFrom(run, a), b)), int(-1))
          : run.unknown('einsum is read only for a product of rows'),
      ),
    ],
    ['cross', native('a b', cross)],
    ['eye identity', native('n', identity)],
    ['diag', native('v', (value) => diagonal(run, value))],
    ['trace', native('a', (value) => reduced(run, 'sum', toArray(run, diagonal(run, value)), null))],
    ['tril', triangle((offset, k) => offset <= k)],
    ['triu', triangle((offset, k) => offset >= k)],
    ['polyval', native('p x', polynomial)],
    [
      'polynomial',
      moduleOf('numpy.polynomial', {
        ...risingMembers,
        polynomial: moduleOf('numpy.polynomial.polynomial', { ...risingMembers, polyval: native('x c', rising) }),
      }),
    ],
    [
      'polyfit',
      native('x y deg', (xs, ys, degree) => {
        const [x, y] = [xs, ys].map((values) => valuesOf(run, arrayFrom(run, values)));
        run.allocate(x.length * (wholeOf(run, degree) + 1) ** 2);
        return arrayOf('float', fittedPolynomial(x, y, wholeOf(run, degree)));
      }),
    ],
    ['poly1d', native('c', (terms) => native('x', (x) => polynomial(terms, x)))],
    [
      'linalg',
      moduleOf('numpy.linalg', {
        norm: native('x ord axis keepdims', (value, order, axis, keeps) => norm(run, value, order, axis, keeps)),
        solve: native('a b', solve),
        inv: native('a', (matrix) => solve(matrix, identity(lengthOf(run, matrix)))),
        det: native('a', (matrix) => numOf(determinant(rowsOf(matrix)))),
      }),
    ],
  ]);
}
