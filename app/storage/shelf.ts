import { create } from 'zustand';
import type { Model } from '../../engine/web/model.ts';
import { deleteRecords, readArray, readRecords, writeRecord } from './database.ts';
import { attempt } from './local.ts';
import { arrayKeysOf, fromRecord, isRecord, toRecord, type Arrays, type ModelRecord } from './record.ts';

// A model is in up to three places, and the newest copy counts: the database; this page's memory, until the database
// has taken it; and local storage, which unlike the database can be written to in the instant that a tab closes.

const RESCUE = 'lithograph.rescue.';
const MOST_UNEDITED = 20;
/** Offering the database a large array stalls the page, so one that it refused is not offered with every edit. */
const RETRY_MS = 20_000;

/** Says why, while the database refuses to take a model. */
export const useShelf = create<{ refusal?: 'full' | 'forbidden' }>(() => ({}));

const waiting = new Map<string, { record: ModelRecord; arrays: Arrays }>();
const storedArrays = new Set<string>();
let writes = Promise.resolve();
let retry: ReturnType<typeof setTimeout> | undefined;

const hasItsArrays = (record: ModelRecord): boolean => arrayKeysOf(record).every((key) => storedArrays.has(key));

const forgetRescued = (id: string): void => attempt(() => localStorage.removeItem(RESCUE + id));

function rescued(): ModelRecord[] {
  const keys = attempt(() => Object.keys(localStorage).filter((key) => key.startsWith(RESCUE))) ?? [];
  return keys.map((key) => attempt((): unknown => JSON.parse(localStorage[key]))).filter(isRecord);
}

/** Keeps the edits that the database has yet to take. False if some would still go with the page. */
export function rescue(): boolean {
  const outcomes = [...waiting.values()].map(({ record }) => {
    const isWhole = attempt(() => {
      localStorage.setItem(RESCUE + record.id, JSON.stringify(record));
      return hasItsArrays(record);
    });
    return isWhole || !record.isEdited;
  });
  return outcomes.every(Boolean);
}

async function writeWaiting(): Promise<void> {
  let failure: unknown;
  for (const [id, entry] of waiting) {
    try {
      await writeRecord(entry.record, entry.arrays);
      for (const key of entry.arrays.keys()) storedArrays.add(key);
      if (waiting.get(id) !== entry) continue;
      waiting.delete(id);
      forgetRescued(id);
    } catch (error) {
      failure = error ?? 'aborted';
    }
  }
  const isFull = failure instanceof DOMException && failure.name === 'QuotaExceededError';
  useShelf.setState({ refusal: failure ? (isFull ? 'full' : 'forbidden') : undefined });
  if (failure) rescue();
}

export function shelve(model: Model, id: string, isEdited: boolean): void {
  waiting.set(id, toRecord(model, id, isEdited));
  const write = (): void => {
    retry = undefined;
    writes = writes.then(writeWaiting);
  };
  if (useShelf.getState().refusal && ![...waiting.values()].every(({ record }) => hasItsArrays(record)))
    retry ??= setTimeout(write, RETRY_MS);
  else write();
}

const outsideDatabase = (): ModelRecord[] => [...rescued(), ...[...waiting.values()].map(({ record }) => record)];

/** Every autosaved model, the most recent first. */
export async function shelved(): Promise<ModelRecord[]> {
  const before = outsideDatabase();
  const copies = [...(await readRecords().catch(() => [])), ...before].toSorted((a, b) => a.savedAt - b.savedAt);
  return [...new Map(copies.map((record) => [record.id, record])).values()].toSorted((a, b) => b.savedAt - a.savedAt);
}

export async function modelOf(record: ModelRecord): Promise<Model> {
  const arrays = new Map(waiting.get(record.id)?.arrays);
  for (const key of arrayKeysOf(record).filter((wanted) => !arrays.has(wanted))) {
    const values = await readArray(key).catch(() => undefined);
    if (!values) continue;
    arrays.set(key, values);
    storedArrays.add(key);
  }
  return fromRecord(record, arrays);
}

export function discard(ids: readonly string[]): Promise<void> {
  for (const id of ids) {
    waiting.delete(id);
    forgetRescued(id);
  }
  // What this frees may be room for a model that did not fit.
  writes = writes.then(() => deleteRecords(ids, outsideDatabase())).then(writeWaiting, writeWaiting);
  return writes;
}

/** Lets go of old models that were only looked at. Only the user deletes one that was edited. */
export async function tidyShelf(): Promise<void> {
  const unedited = (await shelved()).filter(({ isEdited }) => !isEdited);
  await discard(unedited.slice(MOST_UNEDITED).map(({ id }) => id));
}
