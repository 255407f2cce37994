/** A member with this key is left out of copies and messages. */
const BUFFERS = Symbol('buffers to transfer');

/** Hands a result's arrays to the page without a copy. They must be the query's own, and never a resource's. */
export function transferring<Result extends object>(result: Result, arrays: readonly ArrayBufferView[]): Result {
  return Object.defineProperty(result, BUFFERS, { value: [...new Set(arrays.map(({ buffer }) => buffer))] });
}

export const transfersOf = (result: unknown): ArrayBuffer[] => Object(result)[BUFFERS] ?? [];
