// The dense arithmetic of the factorisation. Matrices are kept as rows of 4 × 4 tiles, each tile column by column, so
// that a row of tiles is at once the packed operand of a matrix product (Goto and van de Geijn, 2008). A factor's
// diagonal tiles hold their inverses, so that every step is the same product.
import type { Builder, Local, Pointer } from '../wasm/builder.ts';
import { add, and, div, lt, mul, not, shuffle, sqrt, sub, type Operand } from '../wasm/values.ts';

export const TILE = 16;
const FOUR = [0, 1, 2, 3];
const HALVES = [0, 1];

/** A row of `count` tiles times the transpose of another, in registers: each column's upper and lower half. */
function product(k: Builder, a: Pointer, b: Pointer, count: Operand): Local[] {
  const sums = FOUR.flatMap(() => HALVES.map(() => k.let(0, 'f64x2')));
  const [left, right, end] = [a.from(0), b.from(0), a.from(mul(count, TILE))];
  k.while(left.isBefore(end), () => {
    const halves = HALVES.map((half) => k.let(left.vectorAt(2 * half)));
    for (const j of FOUR) {
      const entry = k.let(right.splatAt(j));
      for (const half of HALVES) sums[2 * j + half].set(add(sums[2 * j + half], mul(halves[half], entry)));
    }
    left.advance(4);
    right.advance(4);
  });
  return sums;
}

export function subtractProduct(k: Builder, tile: Pointer, a: Pointer, b: Pointer, count: Operand): void {
  product(k, a, b, count).forEach((sum, i) => tile.set(2 * i, sub(tile.vectorAt(2 * i), sum)));
}

/** Divides the first `count` tiles of a row by the transpose of a triangular factor. */
export function eliminate(k: Builder, row: Pointer, triangle: Pointer, count: Operand): void {
  const other = triangle.from(0);
  k.for(0, count, (done) => {
    const tile = row.from(mul(done, TILE));
    subtractProduct(k, tile, row, other, done);
    other.advance(mul(done, TILE));
    for (const half of HALVES) {
      const columns = FOUR.map((j) => k.let(tile.vectorAt(4 * j + 2 * half)));
      for (const j of FOUR)
        tile.set(
          4 * j + 2 * half,
          add(...columns.slice(0, j + 1).map((column, i) => mul(column, other.splatAt(j + 4 * i)))),
        );
    }
    other.advance(TILE);
  });
}

/** Replaces a diagonal tile by the inverse of its Cholesky factor. The kernel returns 1 if it is not positive definite. */
export function invertTile(k: Builder, tile: Pointer): void {
  const factor: Operand[][] = FOUR.map(() => []);
  for (const j of FOUR) {
    for (const i of FOUR.slice(j)) {
      const rest = k.keep(
        sub(tile.at(i + 4 * j), add(...FOUR.slice(0, j).map((m) => mul(factor[i][m], factor[j][m])))),
      );
      if (i === j) k.if(not(and(lt(0, rest), lt(rest, Infinity))), () => k.return(1));
      factor[i][j] = k.keep(i === j ? div(1, sqrt(rest)) : mul(rest, factor[j][j]));
    }
  }
  for (const j of FOUR) {
    const column: Operand[] = [];
    for (const i of FOUR) {
      const known = add(...FOUR.slice(j, i).map((m) => mul(factor[i][m], column[m])));
      column[i] = i < j ? 0 : i === j ? factor[j][j] : k.keep(mul(-1, known, factor[i][i]));
      tile.set(i + 4 * j, column[i]);
    }
  }
}

const total = ([a, b, c, d]: Operand[]): Operand => add(add(a, b), add(c, d));

/** One half of a tile times four numbers. */
const halfTimes = (tile: Pointer, half: number, numbers: Pointer): Operand =>
  total(FOUR.map((j) => mul(tile.vectorAt(4 * j + 2 * half), numbers.splatAt(j))));

/** One half of a tile's transpose times the four numbers in two pairs. */
function halfTransposedTimes(k: Builder, tile: Pointer, half: number, [upper, lower]: Operand[]): Operand {
  const [a, b] = [2 * half, 2 * half + 1].map((j) =>
    k.keep(add(mul(tile.vectorAt(4 * j), upper), mul(tile.vectorAt(4 * j + 2), lower))),
  );
  return add(shuffle(a, b, [0, 1, 4, 5], 'f64x2'), shuffle(a, b, [2, 3, 6, 7], 'f64x2'));
}

/** Substitutes a vector through a front's `rows` of tiles, the first `pivots` of which are its triangle. */
export function substituteForwards(k: Builder, factor: Pointer, vector: Pointer, pivots: Operand, rows: Operand): void {
  const [tile, end] = [factor.from(0), vector.from(0)];
  k.for(0, rows, (row) => {
    const [own, other] = [vector.from(mul(row, 4)), vector.from(0)];
    const halves = HALVES.map((half) => k.let(own.vectorAt(2 * half)));
    const store = (): void => halves.forEach((value, half) => own.set(2 * half, value));
    k.while(other.isBefore(end), () => {
      halves.forEach((value, half) => value.set(sub(value, halfTimes(tile, half, other))));
      tile.advance(TILE);
      other.advance(4);
    });
    store();
    k.if(lt(row, pivots), () => {
      halves.forEach((value, half) => value.set(halfTimes(tile, half, own)));
      store();
      tile.advance(TILE);
      end.advance(4);
    });
  });
}

/** Likewise through its transpose, from the `end` of its tiles. */
export function substituteBackwards(k: Builder, end: Pointer, vector: Pointer, pivots: Operand, rows: Operand): void {
  const [tile, own, border] = [end.from(0), vector.from(mul(rows, 4)), vector.from(mul(pivots, 4))];
  k.while(vector.isBefore(own), () => {
    own.retreat(4);
    const halves = HALVES.map((half) => k.let(own.vectorAt(2 * half)));
    const other = border.from(0);
    k.if(own.isBefore(border), () => {
      tile.retreat(TILE);
      for (const half of HALVES) own.set(2 * half, halfTransposedTimes(k, tile, half, halves));
      halves.forEach((value, half) => value.set(own.vectorAt(2 * half)));
      (other.address as Local).set(own.address);
    });
    k.while(vector.isBefore(other), () => {
      tile.retreat(TILE);
      other.retreat(4);
      for (const half of HALVES)
        other.set(2 * half, sub(other.vectorAt(2 * half), halfTransposedTimes(k, tile, half, halves)));
    });
  });
}
