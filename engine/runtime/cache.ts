interface Entry {
  value: unknown;
  bytes: number;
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

function bytesOf(value: unknown, depth = 2): number {
  if (ArrayBuffer.isView(value)) return value.byteLength;
  if (depth === 0 || typeof value !== 'object' || value === null) return 0;
  return Object.values(value).reduce((sum: number, member) => sum + bytesOf(member, depth - 1), 0);
}

/** Built resources, least recently used first. */
export class Cache {
  /** Counts versions of the model. */
  generation = 0;
  bytes = 0;
  readonly #entries = new Map<string, Entry>();
  readonly #bounds: CacheBounds;

  constructor(bounds: CacheBounds = { soft: 192 * MEGABYTE, hard: 2048 * MEGABYTE }) {
    this.#bounds = bounds;
  }

  get(key: string): { value: unknown } | undefined {
    const entry = this.#entries.get(key);
    if (entry) {
      entry.generation = this.generation;
      this.#entries.delete(key);
      this.#entries.set(key, entry);
    }
    return entry;
  }

  set(key: string, value: unknown): void {
    const bytes = ENTRY_BYTES + bytesOf(value);
    this.bytes += bytes - (this.#entries.get(key)?.bytes ?? 0);
    this.#entries.set(key, { value, bytes, generation: this.generation });
    for (const [oldKey, old] of this.#entries) {
      const isRecent = old.generation >= this.generation - 1;
      if (this.bytes <= (isRecent ? this.#bounds.hard : this.#bounds.soft)) break;
      this.#entries.delete(oldKey);
      this.bytes -= old.bytes;
    }
  }
}
