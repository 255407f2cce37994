const MEGABYTE = 2 ** 20;
const PAGE_BYTES = 2 ** 16;
const CACHE_LINE = 64;
export const WORKSPACE_START = MEGABYTE / 4;
export const WORKSPACE_END = 32 * MEGABYTE;
export const RESIDENT_BYTES = 64 * MEGABYTE;

/** The last page lets a read of two numbers begin at an array's last. */
const PAGES = (WORKSPACE_END + RESIDENT_BYTES) / PAGE_BYTES + 1;

export const aligned = (bytes: number): number => Math.ceil(bytes / CACHE_LINE) * CACHE_LINE;

/** A bump allocator, and the address of each array that has been copied into it. */
interface Arena {
  addresses: WeakMap<Float64Array, number>;
  end: number;
}

const arenaAt = (start: number): Arena => ({ addresses: new WeakMap(), end: start });

/**
 * A WebAssembly memory of a fixed size, whose pages cost nothing until they are touched. In order, it holds the tables
 * of the maths functions, the running kernel's workspace, and copies of the arrays that kernels index.
 */
export class Heap {
  readonly memory = new WebAssembly.Memory({ initial: PAGES, maximum: PAGES });
  readonly doubles = new Float64Array(this.memory.buffer);
  readonly #static = arenaAt(0);
  #resident = arenaAt(WORKSPACE_END);
  /** The kernel whose numbers are in the workspace, if any. */
  #occupant?: symbol;

  /** Gives a kernel the workspace. It is true if that must be filled again, as when another kernel has run since. */
  acquire(kernel: symbol): boolean {
    const isStale = this.#occupant !== kernel;
    this.#occupant = kernel;
    return isStale;
  }

  /** The address of a maths function's table, which stays for good. */
  staticAddress(table: Float64Array): number {
    return this.#copy(table, this.#static);
  }

  /** The addresses of copies of arrays, which must fit together. Copies last from edit to edit, until room runs out. */
  residentAddresses(arrays: readonly Float64Array[]): number[] {
    const { addresses, end } = this.#resident;
    const missing = arrays.reduce((sum, array) => sum + (addresses.has(array) ? 0 : aligned(array.byteLength)), 0);
    // A run brings new arrays at every step, and would otherwise touch all of the room in turn.
    const wanted = arrays.reduce((sum, { byteLength }) => sum + aligned(byteLength), 0);
    const room = Math.min(RESIDENT_BYTES, 4 * wanted + 4 * MEGABYTE);
    if (missing > 0 && end + missing > WORKSPACE_END + room) this.#resident = arenaAt(WORKSPACE_END);
    return arrays.map((array) => this.#copy(array, this.#resident));
  }

  #copy(array: Float64Array, arena: Arena): number {
    if (!arena.addresses.has(array)) {
      this.doubles.set(array, arena.end / 8);
      arena.addresses.set(array, arena.end);
      arena.end += aligned(array.byteLength);
    }
    return arena.addresses.get(array) as number;
  }
}
