const transfers = new WeakMap<object, ArrayBuffer[]>();

/** Hands a result's arrays to the page without a copy. They must be the query's own, and never a resource's. */
export function transferring<Result extends object>(result: Result, arrays: readonly ArrayBufferView[]): Result {
  transfers.set(result, [...new Set(arrays.map(({ buffer }) => buffer as ArrayBuffer))]);
  return result;
}

export const transfersOf = (result: unknown): ArrayBuffer[] => transfers.get(Object(result)) ?? [];
