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
    const [result] = await Promise.all([work(store), promisifyRequest(store.transaction)]);
    return result;
  });
}

const recordsIn = async (store: IDBObjectStore): Promise<ModelRecord[]> =>
  (await promisifyRequest<unknown[]>(store.getAll(startingWith(MODEL)))).filter(isRecord);

export const readRecords = (): Promise<ModelRecord[]> => transact('readonly', recordsIn);

export const readArray = (key: string): Promise<Float64Array | string | undefined> =>
  transact('readonly', (store) => promisifyRequest<Float64Array | string | undefined>(store.get(ARRAY + key)));

export const writeRecord = (record: ModelRecord, arrays: Arrays): Promise<void> =>
  transact('readwrite', async (store) => {
    for (const [key, values] of arrays) {
      if (!(await promisifyRequest(store.count(ARRAY + key)))) store.put(values, ARRAY + key);
    }
    store.put(record, MODEL + record.id);
  });

export const readImport = <T>(id: string): Promise<T | undefined> =>
  transact('readonly', (store) => promisifyRequest<T | undefined>(store.get(IMPORT + id)));

export const writeImport = (id: string, imported: object): Promise<void> =>
  transact('readwrite', async (store) => void store.put(imported, IMPORT + id));

/** Deletes records, and then the arrays that neither the rest nor `others` use. */
export const deleteRecords = (ids: readonly string[], others: readonly ModelRecord[]): Promise<void> =>
  transact('readwrite', async (store) => {
    for (const id of ids) for (const kind of [MODEL, IMPORT]) store.delete(kind + id);
    const used = new Set([...(await recordsIn(store)), ...others].flatMap(arrayKeysOf));
    for (const key of await promisifyRequest(store.getAllKeys(startingWith(ARRAY)))) {
      if (!used.has(String(key).slice(ARRAY.length))) store.delete(key);
    }
  });
