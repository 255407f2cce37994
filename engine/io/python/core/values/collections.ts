import type { SequenceType } from '../../syntax/tree.ts';
import type { Slots } from '../undo-log.ts';
import type { PyValue } from '../values.ts';
import { Allocation } from './allocation.ts';
import type { NdArray } from './array.ts';
import { Unknown } from './unknown.ts';

/** Stands for a list's items, which are made only if they are needed. */
export interface LazyItems {
  /** The items as the rows of an array. */
  readonly array?: NdArray;
  items(): PyValue[];
  /** Itself with one more item, if that can be said without the others. */
  with?(item: PyValue): LazyItems;
}

/** How far an iterator has got. */
export class Cursor implements Slots {
  /** How many undecided branches it was made in. */
  readonly depth: number;
  #taken: unknown = 0;

  constructor(depth: number) {
    this.depth = depth;
  }

  /** Refuses, if that differs between branches or is not known. */
  get taken(): number {
    if (typeof this.#taken === 'number') return this.#taken;
    return (
      this.#taken instanceof Unknown ? this.#taken : new Unknown('how far this has been read is not known')
    ).refuse();
  }

  set taken(count: number) {
    this.#taken = count;
  }

  get(): unknown {
    return this.#taken;
  }

  set(_key: unknown, taken: unknown): void {
    this.#taken = taken;
  }
}

type Contents = PyValue[] | Unknown | LazyItems;

export class Seq extends Allocation implements Slots {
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

  get items(): PyValue[] {
    if (this.#items instanceof Unknown) return this.#items.refuse();
    return Array.isArray(this.#items) ? this.#items : this.#items.items();
  }

  /** Its items, if they are plain to see. */
  get concrete(): PyValue[] | undefined {
    return Array.isArray(this.#items) ? this.#items : undefined;
  }

  get lazy(): LazyItems | undefined {
    return Array.isArray(this.#items) || this.#items instanceof Unknown ? undefined : this.#items;
  }

  get(): Contents {
    return this.#items;
  }

  set(_key: unknown, items: Contents): void {
    this.#items = items;
  }
}

export const tuple = (items: PyValue[]): Seq => new Seq('tuple', items);
export const list = (items: PyValue[]): Seq => new Seq('list', items);

export class Dict {
  /** Both by the text of the key. */
  readonly keys = new Map<string, PyValue>();
  readonly values: Map<string, PyValue>;
  /** Its entries are attributes too, as in an EasyDict. */
  hasAttributes = false;
  /** The members of the script's own class that it belongs to, if any. */
  inherited?: (name: string) => PyValue | undefined;
  /** Makes a missing entry, as in a defaultdict. */
  fallback?: () => PyValue;

  constructor(values = new Map<string, PyValue>()) {
    this.values = values;
  }

  entries(): [key: PyValue, value: PyValue][] {
    return [...this.values].map(([text, value]) => [this.keys.get(text) ?? text, value]);
  }
}

export class Slice {
  readonly bounds: PyValue[];

  constructor(bounds: PyValue[]) {
    this.bounds = bounds;
  }
}
