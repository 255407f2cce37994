import { dependenciesFirst } from '../../base/util/order.ts';

interface Entry {
  value: unknown;
  buffers: ArrayBufferLike[];
  /** The keys of what it was built from. */
  needs: readonly string[];
  generation: number;
}

export interface CacheBounds {
  /** Above this, what recent versions of the model did not use is dropped. */
  soft: number;
  /** Above this, the least recently used is dropped whatever it is. */
  hard: number;
}

const MEGABYTE = 2 ** 20;
const ENTRY_BYTES = 2048;

function buffersOf(value: unknown, depth = 3): ArrayBufferLike[] {
  if (ArrayBuffer.isView(value)) return [value.buffer];
  if (depth === 0 || typeof value !== 'object' || value === null) return [];
  return Object.values(value).flatMap((member) => buffersOf(member, depth - 1));
}

/** Built resources, least recently used first. */
export class Cache {
  /** Counts versions of the model. */
  generation = 0;
  bytes = 0;
  readonly #entries = new Map<string, Entry>();
  /** How many entries hold each buffer, which counts once however many do. */
  readonly #holders = new Map<ArrayBufferLike, number>();
  readonly #bounds: CacheBounds;

  constructor(bounds: CacheBounds = { soft: 192 * MEGABYTE, hard: 2048 * MEGABYTE }) {
    this.#bounds = bounds;
  }

  get(key: string): { value: unknown } | undefined {
    this.use([key]);
    return this.#entries.get(key);
  }

  /** Marks entries as in use, and with them all that they were built from, which the next edit is likely to need. */
  use(keys: Iterable<string>): void {
    const unmarkedNeeds = (key: string): readonly string[] => {
      const entry = this.#entries.get(key);
      return entry && entry.generation < this.generation ? entry.needs : [];
    };
    for (const key of dependenciesFirst(keys, unmarkedNeeds)) {
      const entry = this.#entries.get(key);
      if (!entry) continue;
      entry.generation = this.generation;
      this.#entries.delete(key);
      this.#entries.set(key, entry);
    }
  }

  set(key: string, value: unknown, needs: readonly string[] = []): void {
    this.#delete(key);
    const entry = { value, buffers: buffersOf(value), needs, generation: this.generation };
    this.#entries.set(key, entry);
    this.#count(entry, 1);
    this.use(needs);
    for (const [oldKey, old] of this.#entries) {
      const isRecent = old.generation >= this.generation - 1;
      if (this.bytes <= (isRecent ? this.#bounds.hard : this.#bounds.soft)) break;
      this.#delete(oldKey);
    }
  }

  #delete(key: string): void {
    const entry = this.#entries.get(key);
    if (entry) this.#count(entry, -1);
    this.#entries.delete(key);
  }

  #count({ buffers }: Entry, change: 1 | -1): void {
    this.bytes += change * ENTRY_BYTES;
    for (const buffer of buffers) {
      const before = this.#holders.get(buffer) ?? 0;
      if (before === 0 || before + change === 0) this.bytes += change * buffer.byteLength;
      if (before + change === 0) this.#holders.delete(buffer);
      else this.#holders.set(buffer, before + change);
    }
  }
}
