import { createStore, promisifyRequest } from 'idb-keyval';
import { arrayKeysOf, isRecord, type Arrays, type ModelRecord } from './record.ts';

const MODEL = 'model:';
const ARRAY = 'array:';
const IMPORT = 'import:';

const withStore = createStore('lithograph', 'autosave');

const startingWith = (prefix: string): IDBKeyRange => IDBKeyRange.bound(prefix, `${prefix}\uffff`);

/** All of `work` happens or none of it, and no other tab comes between its steps. */
async function transact<T>(mode: IDBTransactionMode, work: (store: IDBObjectStore) => Promise<T>): Promise<T> {
  return withStore(mode, async (store) => {
    const [result, end] = await Promise.allSettled([work(store), promisifyRequest(store.transaction)]);
    if (result.status === 'fulfilled' && end.status === 'fulfilled') return result.value;
    // Whichever did not fail first is only told that it was aborted.
    const reasons = [result, end].flatMap((outcome): unknown[] =>
      outcome.status === 'rejected' ? [outcome.reason] : [],
    );
    throw reasons.find((reason) => reason instanceof Error && reason.name !== 'AbortError') ?? reasons[0];
  });
}

/** Firefox says on the request that there is no room, where Chromium says so on the transaction. */
const put = async (store: IDBObjectStore, key: string, value: unknown): Promise<void> =>
  void (await promisifyRequest(store.put(value, key)));

const recordsIn = async (store: IDBObjectStore): Promise<ModelRecord[]> =>
  (await promisifyRequest<unknown[]>(store.getAll(startingWith(MODEL)))).filter(isRecord);

export const readRecords = (): Promise<ModelRecord[]> => transact('readonly', recordsIn);

export const readArray = (key: string): Promise<Float64Array | string | undefined> =>
  transact('readonly', (store) => promisifyRequest<Float64Array | string | undefined>(store.get(ARRAY + key)));

export const writeRecord = (record: ModelRecord, arrays: Arrays): Promise<void> =>
  transact('readwrite', async (store) => {
    for (const [key, values] of arrays) {
      if (!(await promisifyRequest(store.count(ARRAY + key)))) await put(store, ARRAY + key, values);
    }
    await put(store, MODEL + record.id, record);
  });

export const readImport = <T>(id: string): Promise<T | undefined> =>
  transact('readonly', (store) => promisifyRequest<T | undefined>(store.get(IMPORT + id)));

export const writeImport = (id: string, imported: object): Promise<void> =>
  transact('readwrite', (store) => put(store, IMPORT + id, imported));

/** Deletes records, and then the arrays that neither the rest nor `others` use. */
export const deleteRecords = (ids: readonly string[], others: readonly ModelRecord[]): Promise<void> =>
  transact('readwrite', async (store) => {
    for (const id of ids) for (const kind of [MODEL, IMPORT]) store.delete(kind + id);
    const used = new Set([...(await recordsIn(store)), ...others].flatMap(arrayKeysOf));
    for (const key of await promisifyRequest(store.getAllKeys(startingWith(ARRAY)))) {
      if (!used.has(String(key).slice(ARRAY.length))) store.delete(key);
    }
  });
