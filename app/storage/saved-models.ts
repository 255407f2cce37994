import { create } from 'zustand';
import type { Model } from '../../engine/web/model.ts';
import { deleteRecords, readArray, readRecords, writeRecord } from './database.ts';
import { tryStorage } from './local.ts';
import type { Slot } from './lock.ts';
import { arrayKeysOf, fromRecord, isRecord, toRecord, type Arrays, type ModelRecord } from './record.ts';

// A model is in up to three places, and the newest copy counts: the database; this page's memory, until the database
// has taken it; and local storage, which unlike the database can be written to in the instant that a tab closes.

const RESCUE = 'lithograph.rescue.';
const MOST_UNEDITED = 20;
const LONGEST_WAIT_MS = 1000;
/** Offering the database a large array stalls the page, so one that it refused is not offered with every edit. */
const RETRY_MS = 20_000;

/** Says why, while the database refuses to take a model. */
export const useStorage = create<{ refusal?: 'full' | 'forbidden' }>(() => ({}));

function rescued(): ModelRecord[] {
  const keys = tryStorage(() => Object.keys(localStorage).filter((key) => key.startsWith(RESCUE))) ?? [];
  return keys.map((key) => tryStorage((): unknown => JSON.parse(localStorage[key]))).filter(isRecord);
}

class SavedModels {
  /** The latest edit, until it is made into a record. */
  #pending?: { model: Model; slot: Slot; savedAt?: number; timer: number };
  #lastSaveMs = 0;
  readonly #unwritten = new Map<string, { record: ModelRecord; arrays: Arrays }>();
  readonly #storedArrays = new Set<string>();
  #writes = Promise.resolve();
  #retry?: number;

  /** Saves a model after at least `delay` ms. Call `flush` before going on to another slot. */
  save(model: Model, slot: Slot, delay: number, savedAt?: number): void {
    // A model of thousands of nodes is slow to write, so it waits for the next few edits too.
    const wait = Math.min(Math.max(delay, 20 * this.#lastSaveMs), LONGEST_WAIT_MS);
    this.#pending = {
      model,
      slot,
      savedAt,
      timer: this.#pending?.timer ?? window.setTimeout(() => this.flush(), wait),
    };
  }

  flush(): void {
    if (!this.#pending) return;
    const { model, slot, savedAt, timer } = this.#pending;
    const start = performance.now();
    clearTimeout(timer);
    this.#pending = undefined;
    this.#unwritten.set(slot.id, toRecord(model, slot.id, slot.isEdited, savedAt));
    this.#lastSaveMs = performance.now() - start;
    const write = (): void => {
      this.#retry = undefined;
      this.#writes = this.#writes.then(() => this.#write());
    };
    if (useStorage.getState().refusal && !this.#records().every((record) => this.#hasArraysOf(record)))
      this.#retry = this.#retry ?? window.setTimeout(write, RETRY_MS);
    else write();
  }

  /** Keeps every edit that the database has yet to take. False if some would still go with the page. */
  rescue(): boolean {
    this.flush();
    return this.#copyToLocalStorage();
  }

  /** Every autosaved model, the most recent first. */
  async list(): Promise<ModelRecord[]> {
    const before = [...rescued(), ...this.#records()];
    const copies = [...(await readRecords().catch(() => [])), ...before].toSorted((a, b) => a.savedAt - b.savedAt);
    return [...new Map(copies.map((record) => [record.id, record])).values()].toSorted((a, b) => b.savedAt - a.savedAt);
  }

  async load(record: ModelRecord): Promise<Model> {
    const arrays = new Map(this.#unwritten.get(record.id)?.arrays);
    for (const key of arrayKeysOf(record).filter((wanted) => !arrays.has(wanted))) {
      const values = await readArray(key).catch(() => undefined);
      if (!values) continue;
      arrays.set(key, values);
      this.#storedArrays.add(key);
    }
    return fromRecord(record, arrays);
  }

  delete(ids: readonly string[]): Promise<void> {
    for (const id of ids) this.#forget(id);
    // What this frees may be room for a model that did not fit.
    const write = (): Promise<void> => this.#write();
    this.#writes = this.#writes.then(() => deleteRecords(ids, [...rescued(), ...this.#records()])).then(write, write);
    return this.#writes;
  }

  /** Lets go of old models that were only looked at. Only the user deletes one that was edited. */
  async prune(): Promise<void> {
    const unedited = (await this.list()).filter(({ isEdited }) => !isEdited);
    await this.delete(unedited.slice(MOST_UNEDITED).map(({ id }) => id));
  }

  #records(): ModelRecord[] {
    return [...this.#unwritten.values()].map(({ record }) => record);
  }

  #hasArraysOf(record: ModelRecord): boolean {
    return arrayKeysOf(record).every((key) => this.#storedArrays.has(key));
  }

  #forget(id: string): void {
    this.#unwritten.delete(id);
    tryStorage(() => localStorage.removeItem(RESCUE + id));
  }

  #copyToLocalStorage(): boolean {
    const outcomes = this.#records().map((record) => {
      const isWhole = tryStorage(() => {
        localStorage.setItem(RESCUE + record.id, JSON.stringify(record));
        return this.#hasArraysOf(record);
      });
      return isWhole || !record.isEdited;
    });
    return outcomes.every(Boolean);
  }

  async #write(): Promise<void> {
    let failure: unknown;
    for (const [id, entry] of this.#unwritten) {
      try {
        await writeRecord(entry.record, entry.arrays);
        for (const key of entry.arrays.keys()) this.#storedArrays.add(key);
        if (this.#unwritten.get(id) === entry) this.#forget(id);
      } catch (error) {
        failure = error ?? 'aborted';
      }
    }
    const isFull = failure instanceof DOMException && failure.name === 'QuotaExceededError';
    useStorage.setState({ refusal: failure ? (isFull ? 'full' : 'forbidden') : undefined });
    if (failure) this.#copyToLocalStorage();
  }
}

export const savedModels = new SavedModels();
