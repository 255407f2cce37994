import { once } from '../../../base/util/remembered.ts';

// All kernels share one memory of a fixed size, whose pages cost nothing until they are touched. In order, it holds
// the tables of the maths functions, the running kernel's workspace, and copies of the arrays that kernels index.
const MEGABYTE = 2 ** 20;
const PAGE_BYTES = 2 ** 16;
const CACHE_LINE = 64;
export const WORKSPACE_START = MEGABYTE / 4;
export const WORKSPACE_END = 32 * MEGABYTE;
export const RESIDENT_BYTES = 64 * MEGABYTE;

export const heap = once(() => {
  // The last page lets a read of two numbers begin at an array's last.
  const pages = (WORKSPACE_END + RESIDENT_BYTES) / PAGE_BYTES + 1;
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  return { memory, doubles: new Float64Array(memory.buffer) };
});

export const aligned = (bytes: number): number => Math.ceil(bytes / CACHE_LINE) * CACHE_LINE;

const permanent = new Map<Float64Array, number>();
let permanentEnd = 0;

/** The address of a maths function's table, which stays for good. */
export function permanentAddress(table: Float64Array): number {
  let address = permanent.get(table);
  if (address === undefined) {
    address = permanentEnd;
    permanentEnd += aligned(table.byteLength);
    heap().doubles.set(table, address / 8);
    permanent.set(table, address);
  }
  return address;
}

let resident = new WeakMap<Float64Array, number>();
let residentBytes = 0;

/** The addresses of copies of arrays, which must fit together. Copies last from edit to edit, until room runs out. */
export function residentAddresses(arrays: readonly Float64Array[]): number[] {
  const missing = arrays.reduce((sum, array) => sum + (resident.has(array) ? 0 : aligned(array.byteLength)), 0);
  if (residentBytes + missing > RESIDENT_BYTES) [resident, residentBytes] = [new WeakMap(), 0];
  return arrays.map((array) => {
    let address = resident.get(array);
    if (address === undefined) {
      address = WORKSPACE_END + residentBytes;
      residentBytes += aligned(array.byteLength);
      heap().doubles.set(array, address / 8);
      resident.set(array, address);
    }
    return address;
  });
}
