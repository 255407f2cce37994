// Curves through the rows of a table, as functions of a number that may depend on position.
import { ModelError } from '../../../base/model/problem.ts';
import { arrayOf, steps } from '../core/arrays.ts';
import { computed, concretize } from '../core/columns.ts';
import type { Context } from '../core/context.ts';
import { arithmetic, doubleTerm, select, unlinked } from '../core/numbers.ts';
import { sym } from '../core/terms.ts';
import { Num, numOf, type NumFunction } from '../core/values.ts';
import { splinePieces } from './numerics.ts';
import { spendOnMatrix } from './numpy-algebra.ts';
import { isLinked, tableSetting } from './tables.ts';

/** A table of up to this many rows that comes from Constants is written out as a formula, to stay linked to them. */
const MOST_LINKED_ROWS = 8;
/** A longer curve is worked out point by point. */
const MOST_PIECES = 200;

const isRising = (x: readonly number[]): boolean => x.every((value, i) => i === 0 || value > x[i - 1]);

/** The piece between rising knots that holds a number, the first and the last running on beyond them. */
function pieceAt(knots: readonly number[], at: number): number {
  let [low, high] = [0, knots.length - 2];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    [low, high] = knots[middle] <= at ? [middle, high] : [low, middle - 1];
  }
  return low;
}

/** The straight line through the heights at the two knots nearest to a number. */
export function alongLine(knots: readonly number[], at: number, heightAt: (knot: number) => number): number {
  const i = pieceAt(knots, at);
  return heightAt(i) + ((heightAt(i + 1) - heightAt(i)) * (at - knots[i])) / (knots[i + 1] - knots[i]);
}

/** A curve with a polynomial in each piece, in the distance from the piece's start and from the highest power down. */
function curve(ctx: Context, knots: readonly Num[], pieces: readonly (readonly Num[])[]): (at: Num) => Num {
  const x = knots.map((knot) => computed(ctx, knot));
  const inPiece = (at: Num, i: number): Num => {
    const offset = arithmetic(ctx, '-', at, knots[i]);
    return pieces[i].reduce((sum, term) => arithmetic(ctx, '+', arithmetic(ctx, '*', sum, offset), term));
  };
  const compute = (at: number): number => inPiece(numOf(at), pieceAt(x, at)).value as number;
  return (at) =>
    at.value !== undefined
      ? inPiece(at, pieceAt(x, at.value))
      : pieces.length > MOST_PIECES
        ? unlinked(ctx, 'float', [at], compute)
        : steps(pieces.length - 1, 1).reduceRight(
            (rest, i) => select(arithmetic(ctx, '<', at, knots[i + 1]), inPiece(at, i), rest),
            inPiece(at, pieces.length - 1),
          );
}

export function straightLines(ctx: Context, x: readonly Num[], y: readonly Num[]): (at: Num) => Num {
  const gap = (of: readonly Num[], i: number): Num => arithmetic(ctx, '-', of[i + 1], of[i]);
  return curve(
    ctx,
    x,
    steps(x.length - 1, 1).map((i) => [arithmetic(ctx, '/', gap(y, i), gap(x, i)), y[i]]),
  );
}

/** Straight lines between rows, and level beyond them. */
export function levelBeyond(ctx: Context, x: readonly Num[], y: readonly Num[]): (at: Num) => Num {
  const lines = straightLines(ctx, x, y);
  const [first, last] = [0, x.length - 1];
  const isFalling = computed(ctx, x[first]) > computed(ctx, x[last]);
  if (isFalling)
    ctx.diagnostics.warn('np.interp needs rising positions. With these, NumPy gives only the first value or the last');
  const written = (at: Num): Num =>
    isFalling
      ? select(arithmetic(ctx, '>', at, x[last]), y[last], y[first])
      : select(
          arithmetic(ctx, '<', at, x[first]),
          y[first],
          select(arithmetic(ctx, '<', at, x[last]), lines(at), y[last]),
        );
  const isShort = x.length <= MOST_LINKED_ROWS && [...x, ...y].some((num) => isLinked(ctx, num));
  if (isShort || !isRising(x.map((knot) => computed(ctx, knot)))) return written;
  const pairs = x.flatMap((knot, i) => [knot, y[i]]);
  const rows = arrayOf('float', pairs, [x.length, 2]);
  return (at) =>
    at.value !== undefined
      ? written(at)
      : new Num(
          'float',
          undefined,
          sym('lookup', { value: doubleTerm(at) }, { settings: { table: tableSetting(ctx, rows) } }),
          { place: at.place },
        );
}

export function spline(ctx: Context, knots: readonly Num[], values: readonly Num[], isNatural: boolean): NumFunction {
  const [x, y] = [knots, values].map((nums) => nums.map((num) => concretize(ctx, num)));
  if (x.length < 4) throw new ModelError('a spline through fewer than four points is not read');
  spendOnMatrix(ctx, x.length);
  const plain = (numbers: number[]): Num[] => numbers.map((number) => numOf(number));
  return curve(ctx, plain(x), splinePieces(x, y, isNatural).map(plain));
}
