// A multifrontal Cholesky factorisation (Duff and Reid, 1983; Liu, 1992). Elements' matrices are added straight into
// the fronts, so the global matrix is never formed.
import { ModelError } from '../../base/model/problem.ts';
import { inSlices, type Task } from '../runtime/resource.ts';
import { bindKernel } from '../wasm/kernel.ts';
import { Workspace } from '../wasm/workspace.ts';
import { dissect, type Connectivity, type Fronts } from './dissection.ts';
import { factorisation, substitution } from './front-kernels.ts';
import { TILE } from './tiles.ts';

/** All that does not depend on a matrix's numbers, so that it outlasts edits and steps. */
export interface Analysis {
  /** Nodes in an element, and unknowns at a node. */
  shape: [number, number];
  unknowns: number;
  tables: Omit<Fronts, 'depths'> & Record<'factors' | 'updates' | 'owners' | 'firstRows', Int32Array>;
  /** Doubles in all the fronts, and rows in the widest. */
  length: number;
  widest: number;
  /** The rows of tiles at which the factorisation can pause. */
  pauses: number[];
  /** Multiplications and additions in one factorisation. */
  operations: number;
}

/** Products of tiles between two chances to pause: about a millisecond. */
const WORK_PER_SLICE = 100_000;

const triangle = (tiles: number): number => (TILE * tiles * (tiles + 1)) / 2;

export function* analyse(connectivity: Connectivity, size: number): Task<Analysis> {
  const { depths, ...fronts } = yield* dissect(connectivity);
  const { nodeStarts, pivots, firstHalves } = fronts;
  const [factors, updates, firstRows] = [0, 1, 2].map(() => new Int32Array(pivots.length + 1));
  // Updates wait on two stacks, by the parity of their depth, so that none has to be moved.
  const [tops, peaks, pauses] = [[0, 0], [0, 0], [0]];
  let [length, widest, operations, work] = [0, 0, 0, 0];
  for (let front = 0; front < pivots.length; front++) {
    const p = Math.ceil((pivots[front] * size) / 4);
    const b = Math.ceil(((nodeStarts[front + 1] - nodeStarts[front] - pivots[front]) * size) / 4);
    const stack = depths[front] & 1;
    factors[front] = length;
    updates[front] = tops[stack];
    length += triangle(p) + TILE * p * b;
    tops[stack] += triangle(b);
    peaks[stack] = Math.max(peaks[stack], tops[stack]);
    if (firstHalves[front] >= 0) tops[1 - stack] = updates[firstHalves[front]];
    firstRows[front + 1] = firstRows[front] + p + b;
    widest = Math.max(widest, 4 * (p + b));
    const [ownPivots, ownBorder] = [
      pivots[front] * size,
      (nodeStarts[front + 1] - nodeStarts[front] - pivots[front]) * size,
    ];
    operations += ownPivots ** 3 / 3 + ownPivots * ownBorder * (ownPivots + ownBorder);
    for (let row = 0; row < p + b; row++) {
      work += row * (2 + Math.min(row, p));
      if (work < WORK_PER_SLICE) continue;
      pauses.push(firstRows[front] + row);
      work = 0;
    }
  }
  const owners = new Int32Array(firstRows[pivots.length]);
  for (let front = 0; front < pivots.length; front++) {
    updates[front] += length + (depths[front] & 1 ? peaks[0] : 0);
    for (let row = firstRows[front]; row < firstRows[front + 1]; row++) owners[row] = front;
  }
  return {
    shape: [connectivity.nodesPerElement, size],
    unknowns: connectivity.nodeCount * size,
    tables: { ...fronts, factors, updates, owners, firstRows },
    length: length + peaks[0] + peaks[1],
    widest,
    pauses: [...pauses, owners.length],
    operations,
  };
}

type Place = keyof Analysis['tables'] | 'numbers' | 'matrices' | 'isFixed' | 'vector' | 'work' | 'targets';

/** Solves symmetric positive definite systems on one mesh. It holds its memory until it is released. */
export class Cholesky {
  readonly #analysis: Analysis;
  readonly #space: Workspace;
  readonly #at: Record<Place, number>;

  constructor(analysis: Analysis) {
    const { shape, tables, unknowns, length, widest } = analysis;
    const width = shape[0] * shape[1];
    const matrices = 4 * width * (width + 1) * tables.elements.length;
    const room = Object.entries({
      matrices,
      isFixed: unknowns,
      vector: 8 * unknowns,
      work: 8 * widest,
      targets: 4 * widest,
      numbers: 8 * length,
    });
    const space = Workspace.take([
      ...Object.values(tables).map(({ byteLength }) => byteLength),
      ...room.map(([, bytes]) => bytes),
    ]);
    this.#analysis = analysis;
    this.#space = space;
    this.#at = Object.fromEntries([
      ...Object.entries(tables).map(([name, table]) => [name, space.copy(table)]),
      ...room.map(([name, bytes]) => [name, space.allocate(bytes)]),
    ]) as Record<Place, number>;
  }

  /**
   * Takes the lower triangle of each element's matrix, row by row, with its unknowns node by node. Unknowns that are fixed
   * are left out of the equations, and `solve` must be given 0 for them.
   */
  *factorise(matrices: Float64Array, isFixed: Uint8Array): Task<void> {
    const { shape, pauses } = this.#analysis;
    this.#space.write(this.#at.matrices, matrices);
    this.#space.write(this.#at.isFixed, isFixed);
    const kernel = bindKernel(factorisation(shape), this.#space, this.#at);
    for (let i = 1; i < pauses.length; i++) {
      if (kernel(pauses[i - 1], pauses[i]) !== 0)
        throw new ModelError(
          'its equations have no single solution, or its contrasts are too great for double precision',
        );
      yield { fraction: i / pauses.length };
    }
  }

  /** Replaces a right-hand side by the solution. */
  *solve(vector: Float64Array): Task<void> {
    const { shape, tables } = this.#analysis;
    const count = tables.pivots.length;
    this.#space.write(this.#at.vector, vector);
    for (const isForwards of [true, false])
      yield* inSlices(count, bindKernel(substitution([shape[1], isForwards]), this.#space, { ...this.#at, count }));
    this.#space.read(this.#at.vector, vector);
  }

  release(): void {
    this.#space.release();
  }
}
