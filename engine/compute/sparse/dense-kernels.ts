// The dense arithmetic of the factorisation. Matrices are kept as rows of 4 × 4 tiles, each tile column by column, so
// that a row of tiles is at once the packed operand of a matrix product (Goto and van de Geijn, 2008). A factor's
// diagonal tiles hold their inverses, so that every step is the same product.
import { compileLoops } from '../compile/simd/module.ts';
import { advance, f64x2, functionBody, i32, repeatWhile, set, when, type Code, type Locals } from './instructions.ts';

export const TILE_BYTES = 128;
const COLUMN_BYTES = 32;

/** Arguments are addresses and counts of tiles. */
export interface DenseKernels {
  /** Divides the first `count` tiles of a row by the transpose of a triangular factor. */
  eliminate(row: number, factor: number, count: number): void;
  /** For each row of `bytes` from `first` up to `row` itself, subtracts its product with `row` from the next tile of `target`. */
  update(target: number, row: number, first: number, bytes: number): void;
  /** Substitutes a vector through a front of `rows`, the first `pivots` of which are its triangle. */
  forward(start: number, vector: number, pivots: number, rows: number): void;
  backward(end: number, vector: number, pivots: number, rows: number): void;
}

const { add, sub, mul, load, splat, store, zero } = f64x2;
const COLUMNS = [0, 1, 2, 3];

/** A tile in registers, and the code that works on it. */
function tileProduct(locals: Locals): {
  multiply(a: Code, b: Code, bytes: Code | number): Code;
  storeTo(tile: Code): Code;
  subtractFrom(tile: Code): Code;
} {
  const sums = locals.pairs(8);
  const [upper, lower, entry] = locals.pairs(3);
  const [left, right, end] = locals.integers(3);
  const addColumn = COLUMNS.flatMap((j) => [
    set(entry, splat(right, 8 * j)),
    set(sums[2 * j], add(sums[2 * j], mul(upper, entry))),
    set(sums[2 * j + 1], add(sums[2 * j + 1], mul(lower, entry))),
  ]);
  return {
    multiply: (a, b, bytes) =>
      [
        ...sums.map((sum) => set(sum, zero)),
        set(left, a),
        set(right, b),
        set(end, i32.add(left, bytes)),
        repeatWhile(
          i32.below(left, end),
          set(upper, load(left)),
          set(lower, load(left, 16)),
          ...addColumn,
          advance(left, COLUMN_BYTES),
          advance(right, COLUMN_BYTES),
        ),
      ].flat(),
    storeTo: (tile) => sums.flatMap((sum, i) => store(tile, 16 * i, sum)),
    subtractFrom: (tile) => sums.flatMap((sum, i) => store(tile, 16 * i, sub(load(tile, 16 * i), sum))),
  };
}

function eliminate([row, factor, count]: Code[], locals: Locals): Code[] {
  const { multiply, storeTo, subtractFrom } = tileProduct(locals);
  const [done, tile] = locals.integers(2);
  return [
    repeatWhile(
      i32.below(done, i32.mul(count, TILE_BYTES)),
      set(tile, i32.add(row, done)),
      multiply(row, factor, done),
      subtractFrom(tile),
      multiply(tile, i32.add(factor, done), TILE_BYTES),
      storeTo(tile),
      advance(done, TILE_BYTES),
      advance(factor, done),
    ),
  ];
}

function update([target, row, other, bytes]: Code[], locals: Locals): Code[] {
  const { multiply, subtractFrom } = tileProduct(locals);
  return [
    repeatWhile(
      i32.atMost(other, row),
      multiply(row, other, bytes),
      subtractFrom(target),
      advance(target, TILE_BYTES),
      advance(other, bytes),
    ),
  ];
}

const total = ([a, b, c, d]: Code[]): Code => add(add(a, b), add(c, d));

/** One half of a tile times four numbers. */
const halfTimes = (tile: Code, half: number, numbers: Code): Code =>
  total(COLUMNS.map((k) => mul(load(tile, COLUMN_BYTES * k + 16 * half), splat(numbers, 8 * k))));

/** One half of a tile's transpose times the four numbers in two pairs. */
function halfTransposedTimes(tile: Code, half: number, [upper, lower]: Code[], [first, second]: Code[]): Code {
  const column = (k: number): Code =>
    add(mul(load(tile, COLUMN_BYTES * k), upper), mul(load(tile, COLUMN_BYTES * k + 16), lower));
  return [
    ...set(first, column(2 * half)),
    ...set(second, column(2 * half + 1)),
    ...add(f64x2.firsts(first, second), f64x2.seconds(first, second)),
  ];
}

function forward([tile, vector, pivots, rows]: Code[], locals: Locals): Code[] {
  const [own, other, triangleEnd, end] = locals.integers(4);
  const halves = locals.pairs(2);
  const storeOwn = halves.map((half, i) => store(own, 16 * i, half));
  return [
    set(own, vector),
    set(end, vector),
    set(triangleEnd, i32.add(vector, i32.mul(pivots, COLUMN_BYTES))),
    repeatWhile(
      i32.below(own, i32.add(vector, i32.mul(rows, COLUMN_BYTES))),
      ...halves.map((half, i) => set(half, load(own, 16 * i))),
      set(other, vector),
      repeatWhile(
        i32.below(other, end),
        ...halves.map((half, i) => set(half, sub(half, halfTimes(tile, i, other)))),
        advance(tile, TILE_BYTES),
        advance(other, COLUMN_BYTES),
      ),
      ...storeOwn,
      when(
        i32.below(own, triangleEnd),
        ...halves.map((half, i) => set(half, halfTimes(tile, i, own))),
        ...storeOwn,
        advance(tile, TILE_BYTES),
        advance(end, COLUMN_BYTES),
      ),
      advance(own, COLUMN_BYTES),
    ),
  ];
}

function backward([tile, vector, pivots, rows]: Code[], locals: Locals): Code[] {
  const [own, other, triangleEnd] = locals.integers(3);
  const [halves, scratch] = [locals.pairs(2), locals.pairs(2)];
  const loadOwn = halves.map((half, i) => set(half, load(own, 16 * i)));
  const back = (local: Code, bytes: number): Code => set(local, i32.sub(local, bytes));
  return [
    set(own, i32.add(vector, i32.mul(rows, COLUMN_BYTES))),
    set(triangleEnd, i32.add(vector, i32.mul(pivots, COLUMN_BYTES))),
    repeatWhile(
      i32.below(vector, own),
      back(own, COLUMN_BYTES),
      ...loadOwn,
      set(other, triangleEnd),
      when(
        i32.below(own, triangleEnd),
        back(tile, TILE_BYTES),
        ...halves.map((_, i) => store(own, 16 * i, halfTransposedTimes(tile, i, halves, scratch))),
        ...loadOwn,
        set(other, own),
      ),
      repeatWhile(
        i32.below(vector, other),
        back(tile, TILE_BYTES),
        back(other, COLUMN_BYTES),
        ...halves.map((_, i) =>
          store(other, 16 * i, sub(load(other, 16 * i), halfTransposedTimes(tile, i, halves, scratch))),
        ),
      ),
    ),
  ];
}

export function denseKernels(memory: WebAssembly.Memory): DenseKernels {
  const kernels = Object.entries({ eliminate, update, forward, backward });
  const compiled = compileLoops(
    { memory },
    kernels.map(([, write]) => functionBody(write)),
  );
  return Object.fromEntries(kernels.map(([name], i) => [name, compiled[i]])) as unknown as DenseKernels;
}
