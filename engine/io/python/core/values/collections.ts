import type { SequenceType } from '../../syntax/tree.ts';
import type { Slots } from '../journal.ts';
import type { Value } from '../values.ts';
import { Aged } from './ages.ts';
import type { NdArray } from './array.ts';
import { Opaque } from './unknown.ts';

/** Stands for a list's items, which are made only if they are needed. */
export abstract class Unspelt {
  /** The items as the rows of an array. */
  abstract readonly array?: NdArray;
  abstract items(): Value[];
  /** Itself with one more item, if that can be said without the others. */
  with?(item: Value): Unspelt;
}

/** How far an iterator has got. */
export class Cursor implements Slots {
  /** How many doubtful branches it was made in. */
  readonly depth: number;
  taken = 0;

  constructor(depth: number) {
    this.depth = depth;
  }

  get(): number {
    return this.taken;
  }

  set(_key: unknown, taken: unknown): void {
    this.taken = typeof taken === 'number' ? taken : Infinity;
  }
}

type Contents = Value[] | Opaque | Unspelt;

export class Seq extends Aged implements Slots {
  readonly type: SequenceType;
  /** For a generator, a `zip` or a `map`, which can be used as a list too, as in Python 2. */
  cursor?: Cursor;
  /** Why it has no more items, if that is worth saying when one is asked for. */
  shortness?: string;
  #items: Contents;

  constructor(type: SequenceType, items: Contents) {
    super();
    this.type = type;
    this.#items = items;
  }

  get items(): Value[] {
    if (this.#items instanceof Unspelt) return this.#items.items();
    return this.#items instanceof Opaque ? this.#items.refuse() : this.#items;
  }

  /** Its items, if they are plain to see. */
  get spelt(): Value[] | undefined {
    return Array.isArray(this.#items) ? this.#items : undefined;
  }

  get(): Contents {
    return this.#items;
  }

  set(_key: unknown, items: Contents): void {
    this.#items = items;
  }
}

export const tuple = (items: Value[]): Seq => new Seq('tuple', items);
export const list = (items: Value[]): Seq => new Seq('list', items);

export class Dict {
  /** Both by the text of the key. */
  readonly keys = new Map<string, Value>();
  readonly values: Map<string, Value>;
  /** Its entries are attributes too, as in an EasyDict. */
  hasAttributes = false;
  /** The members of the script's own class that it belongs to, if any. */
  inherited?: (name: string) => Value | undefined;
  /** Makes a missing entry, as in a defaultdict. */
  fallback?: () => Value;

  constructor(values = new Map<string, Value>()) {
    this.values = values;
  }

  entries(): [key: Value, value: Value][] {
    return [...this.values].map(([text, value]) => [this.keys.get(text) ?? text, value]);
  }
}

export class Slice {
  readonly bounds: Value[];

  constructor(bounds: Value[]) {
    this.bounds = bounds;
  }
}
