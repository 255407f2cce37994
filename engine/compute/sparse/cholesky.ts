// A multifrontal Cholesky factorisation (Duff and Reid, 1983; Liu, 1992). Elements' matrices are added straight into
// the fronts, so the global matrix is never formed.
import { ModelError } from '../../base/model/problem.ts';
import type { Task } from '../runtime/resource.ts';
import { denseKernels, TILE_BYTES, type DenseKernels } from './dense-kernels.ts';
import type { Connectivity, Front } from './dissection.ts';

/** Gives the lower triangle of an element's matrix, row by row. Its unknowns go node by node. */
export type ElementMatrix = (element: number) => Float64Array;

/** Where a front is kept, counting in doubles, and its size in tiles. */
interface Storage {
  front: Front;
  halves: Storage[];
  pivotTiles: number;
  borderTiles: number;
  /** Its columns of the factor: a triangle, and then a rectangle. */
  factor: number;
  /** Its Schur complement, a triangle, until the next front up has taken it. */
  update: number;
}

const TILE = 16;
const PAGE_BYTES = 2 ** 16;
/** Products of tiles between two chances to pause: about a millisecond. */
const WORK_PER_SLICE = 100_000;

const triangle = (tiles: number): number => (TILE * tiles * (tiles + 1)) / 2;
const factorLength = ({ pivotTiles, borderTiles }: Storage): number =>
  triangle(pivotTiles) + TILE * pivotTiles * borderTiles;

/** Where a row of tiles of a front's factor begins. */
const rowStart = ({ factor, pivotTiles }: Storage, row: number): number =>
  factor + (row < pivotTiles ? triangle(row) : triangle(pivotTiles) + TILE * pivotTiles * (row - pivotTiles));

/** Replaces a diagonal tile by the inverse of its Cholesky factor. False if it is not positive definite. */
function invertTile(numbers: Float64Array, at: number): boolean {
  for (let j = 0; j < 4; j++) {
    for (let i = j; i < 4; i++) {
      let sum = numbers[at + i + 4 * j];
      for (let k = 0; k < j; k++) sum -= numbers[at + i + 4 * k] * numbers[at + j + 4 * k];
      if (i === j && !(sum > 0 && sum < Infinity)) return false;
      numbers[at + i + 4 * j] = i === j ? 1 / Math.sqrt(sum) : sum * numbers[at + 5 * j];
    }
  }
  for (let j = 0; j < 3; j++) {
    for (let i = j + 1; i < 4; i++) {
      let sum = 0;
      for (let k = j; k < i; k++) sum -= numbers[at + i + 4 * k] * numbers[at + k + 4 * j];
      numbers[at + i + 4 * j] = sum * numbers[at + 5 * i];
      numbers[at + j + 4 * i] = 0;
    }
  }
  return true;
}

/** Solves symmetric positive definite systems on one mesh, with `size` unknowns at each node. */
export class Cholesky {
  /** Multiplications and additions in one factorisation. */
  readonly operations: number = 0;
  readonly #connectivity: Connectivity;
  readonly #size: number;
  readonly #fronts: Storage[];
  readonly #numbers: Float64Array;
  readonly #kernels: DenseKernels;
  /** For each node, its first row in the front that is being filled. */
  readonly #rows: Int32Array;
  /** For each row of what is being added to a front, its row there. */
  readonly #targets: Int32Array;

  constructor(connectivity: Connectivity, fronts: readonly Front[], size: number) {
    this.#connectivity = connectivity;
    this.#size = size;
    this.#rows = new Int32Array(connectivity.nodeCount);

    // Updates wait on two stacks, by the parity of their depth, so that none has to be moved.
    const [tops, peaks] = [
      [0, 0],
      [0, 0],
    ];
    const waiting: Storage[] = [];
    let [factors, widest] = [0, connectivity.nodesPerElement * size];
    this.#fronts = fronts.map((front) => {
      const pivotTiles = Math.ceil((front.pivots * size) / 4);
      const borderTiles = Math.ceil(((front.nodes.length - front.pivots) * size) / 4);
      const halves = waiting.splice(waiting.length - front.halves.length);
      const stack = front.depth & 1;
      const storage = { front, halves, pivotTiles, borderTiles, factor: factors, update: tops[stack] };
      factors += factorLength(storage);
      tops[stack] += triangle(borderTiles);
      peaks[stack] = Math.max(peaks[stack], tops[stack]);
      if (halves.length > 0) tops[1 - stack] = halves[0].update;
      widest = Math.max(widest, 4 * (pivotTiles + borderTiles));
      waiting.push(storage);
      return storage;
    });
    // The memory begins with room for one front's part of a vector.
    const start = TILE * Math.ceil(widest / TILE);
    for (const storage of this.#fronts) {
      const [p, b] = [4 * storage.pivotTiles, 4 * storage.borderTiles];
      this.operations += p ** 3 / 3 + p * p * b + p * b * b;
      storage.factor += start;
      storage.update += start + factors + (storage.front.depth & 1 ? peaks[0] : 0);
    }
    const pages = Math.ceil((8 * (start + factors + peaks[0] + peaks[1])) / PAGE_BYTES);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    this.#numbers = new Float64Array(memory.buffer);
    this.#kernels = denseKernels(memory);
    this.#targets = new Int32Array(widest);
  }

  /** Unknowns that are fixed are left out of the equations, and `solve` must be given 0 for them. */
  *factorise(matrixOf: ElementMatrix, isFixed: Uint8Array): Task<void> {
    const numbers = this.#numbers;
    const { eliminate, update } = this.#kernels;
    let [work, done] = [0, 0];
    for (const storage of this.#fronts) {
      const { factor, pivotTiles, borderTiles } = storage;
      this.#fill(storage, matrixOf, isFixed);
      work += 10 * (pivotTiles + borderTiles) ** 2;
      const border = 8 * rowStart(storage, pivotTiles);
      for (let row = 0; pivotTiles > 0 && row < pivotTiles + borderTiles; row++) {
        const start = rowStart(storage, row);
        eliminate(8 * start, 8 * factor, Math.min(row, pivotTiles));
        if (row >= pivotTiles) {
          update(8 * (storage.update + triangle(row - pivotTiles)), 8 * start, border, TILE_BYTES * pivotTiles);
        } else {
          if (row > 0) update(8 * (start + TILE * row), 8 * start, 8 * start, TILE_BYTES * row);
          if (!invertTile(numbers, start + TILE * row))
            throw new ModelError(
              'its equations have no single solution, or its contrasts are too great for double precision',
            );
        }
        work += row * Math.min(row, pivotTiles);
        if (work < WORK_PER_SLICE) continue;
        work = 0;
        yield { fraction: done / this.#fronts.length };
      }
      done++;
    }
  }

  /** Replaces a right-hand side by the solution. */
  *solve(vector: Float64Array): Task<void> {
    const { forward, backward } = this.#kernels;
    let work = 0;
    for (const isForward of [true, false]) {
      for (const storage of isForward ? this.#fronts : this.#fronts.toReversed()) {
        const { factor, pivotTiles, borderTiles, front } = storage;
        const tiles = pivotTiles + borderTiles;
        this.#gather(storage, vector);
        if (isForward) forward(8 * factor, 0, pivotTiles, tiles);
        else backward(8 * (factor + factorLength(storage)), 0, pivotTiles, tiles);
        this.#scatter(storage, vector, isForward ? front.nodes.length : front.pivots);
        work += (pivotTiles + 4) * tiles;
        if (work < WORK_PER_SLICE) continue;
        work = 0;
        yield { fraction: isForward ? 0 : 0.5 };
      }
    }
  }

  #gather({ front: { nodes, pivots }, pivotTiles, borderTiles }: Storage, vector: Float64Array): void {
    const numbers = this.#numbers;
    const size = this.#size;
    let row = 0;
    for (let i = 0; i <= nodes.length; i++) {
      if (i === pivots) while (row < 4 * pivotTiles) numbers[row++] = 0;
      if (i < nodes.length) for (let k = 0; k < size; k++) numbers[row++] = vector[nodes[i] * size + k];
    }
    while (row < 4 * (pivotTiles + borderTiles)) numbers[row++] = 0;
  }

  #scatter({ front: { nodes, pivots }, pivotTiles }: Storage, vector: Float64Array, count: number): void {
    const numbers = this.#numbers;
    const size = this.#size;
    for (let i = 0, row = 0; i < count; i++) {
      if (i === pivots) row = 4 * pivotTiles;
      for (let k = 0; k < size; k++) vector[nodes[i] * size + k] = numbers[row++];
    }
  }

  /** Makes a front the sum of its elements' matrices, or of its halves' updates. */
  #fill(storage: Storage, matrixOf: ElementMatrix, isFixed: Uint8Array): void {
    const { front, factor, update, pivotTiles, borderTiles } = storage;
    const { nodes, pivots } = front;
    const numbers = this.#numbers;
    const size = this.#size;
    numbers.fill(0, factor, factor + factorLength(storage));
    numbers.fill(0, update, update + triangle(borderTiles));
    for (let i = 0; i < nodes.length; i++)
      this.#rows[nodes[i]] = i < pivots ? i * size : 4 * pivotTiles + (i - pivots) * size;
    // Rows that only fill up the last tile, and those of fixed unknowns, are rows of the identity.
    for (let row = 0; row < 4 * pivotTiles; row++) {
      if (row >= pivots * size || isFixed[nodes[(row / size) | 0] * size + (row % size)])
        numbers[rowStart(storage, row >> 2) + (row & 3) + 4 * row] = 1;
    }
    for (const element of front.elements) this.#addElement(storage, element, matrixOf(element), isFixed);
    for (const half of storage.halves) this.#addUpdate(storage, half);
  }

  #addElement(storage: Storage, element: number, matrix: Float64Array, isFixed: Uint8Array): void {
    const { nodesPerElement, elementNodes } = this.#connectivity;
    const numbers = this.#numbers;
    const targets = this.#targets;
    const size = this.#size;
    const width = nodesPerElement * size;
    const split = 4 * storage.pivotTiles;
    for (let i = 0, row = 0; i < nodesPerElement; i++) {
      const node = elementNodes[element * nodesPerElement + i];
      for (let k = 0; k < size; k++) targets[row++] = isFixed[node * size + k] ? -1 : this.#rows[node] + k;
    }
    // All pairs are tried, as the front's order is not the element's, and a periodic element can have a node twice.
    for (let i = 0; i < width; i++) {
      const row = targets[i];
      if (row < 0) continue;
      const inFactor = rowStart(storage, row >> 2) + (row & 3);
      const inUpdate = storage.update + triangle((row - split) >> 2) + (row & 3) - 4 * split;
      for (let j = 0; j < width; j++) {
        const column = targets[j];
        if (column < 0 || column > row) continue;
        const entry = matrix[i >= j ? ((i * (i + 1)) >> 1) + j : ((j * (j + 1)) >> 1) + i];
        numbers[(column < split ? inFactor : inUpdate) + 4 * column] += entry;
      }
    }
  }

  #addUpdate(storage: Storage, { front: { nodes, pivots }, update }: Storage): void {
    const numbers = this.#numbers;
    const targets = this.#targets;
    const size = this.#size;
    const split = 4 * storage.pivotTiles;
    let [width, early] = [0, 0];
    for (let i = pivots; i < nodes.length; i++) {
      for (let k = 0; k < size; k++) targets[width++] = this.#rows[nodes[i]] + k;
      if (targets[width - 1] < split) early = width;
    }
    for (let i = 0; i < width; i++) {
      const row = targets[i];
      const source = (update + triangle(i >> 2) + (i & 3)) | 0;
      const inFactor = (rowStart(storage, row >> 2) + (row & 3)) | 0;
      const inUpdate = (storage.update + triangle((row - split) >> 2) + (row & 3) - 4 * split) | 0;
      const end = Math.min(i + 1, early);
      for (let j = 0; j < end; j++) numbers[inFactor + 4 * targets[j]] += numbers[source + 4 * j];
      for (let j = early; j <= i; j++) numbers[inUpdate + 4 * targets[j]] += numbers[source + 4 * j];
    }
  }
}
