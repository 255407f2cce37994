import type { Slots } from '../undo-log.ts';
import { Allocation } from './allocation.ts';
import { numOf, type Domain, type Num, type NumType, type Place } from './number.ts';
import { PyObject } from './object.ts';

/** An array's entry. A plain number is one that is linked to nothing. */
export type Cell = number | Num;

interface RowView {
  source: NdArray;
  /** Passes on what is written. */
  write(index: number, value: number): void;
  /** Takes up what has been written to the source. */
  refresh(): void;
}

/** The numbers behind an array and its views. */
export class ArrayStore extends Allocation implements Slots {
  readonly type: NumType;
  cells: Cell[];
  /** It holds one row, which stands for the row of each of this place's points. */
  readonly place?: Place;
  /** Gives what is really stored when a number is written, or refuses the writing. */
  convert?: (value: Num) => Num;
  /** How often it has been written. */
  changes = 0;
  /** The name that it was first assigned to. */
  hint?: string;
  /** Whether it takes what is written, or is to stay as it is. */
  admits?: () => boolean;
  /** If it is a copy of some points' rows that acts as a view of them. */
  view?: RowView;
  /** The columns that nothing else has seen, and so can be written in place. */
  readonly drafts = new Map<number, { num: Num; statement: number }>();

  constructor(type: NumType, cells: Cell[], place?: Place) {
    super();
    this.type = type;
    this.cells = cells;
    this.place = place;
    place?.buffers.push(this);
  }

  get(index: number): Cell {
    return this.cells[index];
  }

  set(index: number, cell: Cell): void {
    this.changes++;
    this.cells[index] = cell;
  }
}

/** A NumPy array. With `over`, it has one more axis before those of `shape`, with a row for each of those points. */
export class NdArray {
  buffer: ArrayStore;
  shape: number[];
  over?: Domain;
  /** For a view: where each of its entries is in the buffer. */
  at?: number[];

  constructor(buffer: ArrayStore, shape: number[], over?: Domain, at?: number[]) {
    this.buffer = buffer;
    this.shape = shape;
    this.over = over;
    this.at = at;
    if (over?.mask) over.place.parts.add(over);
  }

  get cells(): Cell[] {
    const { drafts } = this.buffer;
    for (const index of drafts.keys()) if (!this.at || this.at.includes(index)) drafts.delete(index);
    this.buffer.view?.refresh();
    return this.at?.map((index) => this.buffer.cells[index]) ?? this.buffer.cells;
  }

  numOf(cell: Cell): Num {
    return typeof cell === 'number' ? numOf(cell, this.buffer.type) : cell;
  }

  get nums(): Num[] {
    return this.cells.map((cell) => this.numOf(cell));
  }
}

/** An array with a column for each point, such as `mesh.data.T`. Each of its rows is a function of position. */
export class Transposed extends PyObject {
  readonly typeName = 'ndarray';
  /** With a row for each point. */
  readonly array: NdArray;

  constructor(array: NdArray) {
    super();
    this.array = array;
  }

  override iterate(): NdArray[] {
    const { buffer, shape, over, at } = this.array;
    return Array.from({ length: shape[0] }, (_, row) => new NdArray(buffer, [], over, [at?.[row] ?? row]));
  }
}

export const isArray = (value: unknown): value is NdArray | Transposed =>
  value instanceof NdArray || value instanceof Transposed;
