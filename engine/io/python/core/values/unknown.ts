import { asReason, Unread, type Reason } from '../../reasons.ts';
import { placeholder, type Sym } from '../terms.ts';
import type { PyValue } from '../values.ts';
import { PyObject } from './object.ts';

/** Thrown where a value must be known, and is not. */
export class UnknownValueError extends Unread {
  readonly unknown: Unknown;

  constructor(unknown: Unknown) {
    super(unknown.reason);
    this.unknown = unknown;
  }
}

/** Something that could not be read. Whatever is got from it is as unknown as it is. */
export class Unknown extends PyObject {
  readonly typeName = 'unknown';
  readonly reason: Reason;
  /** It belongs to solving, plotting or output, and so changes nothing in the initial state. */
  readonly isInert: boolean;
  /** The attribute that it was got as. */
  readonly label?: string;
  /** What its placeholder offers to fill in. */
  offer?: string;
  /** It may be any code at all. Otherwise it is of a library whose functions give results, and leave their arguments. */
  isForeign = false;
  /** The name or the entry that holds it may not be there at all. */
  mayBeAbsent = false;
  /** What it was made from, and so may still refer to. */
  sources: PyValue[] = [];
  /** What the script has stored in it. */
  readonly stored = new Map<string, PyValue>();
  #name?: string;
  readonly #attributes = new Map<string, PyValue>();
  readonly #placeholders = new Map<string, Sym>();

  constructor(reason: string | Reason, isInert = false, label?: string) {
    super();
    this.reason = asReason(reason);
    this.isInert = isInert;
    this.label = label;
  }

  derived(label?: string, sources: PyValue[] = []): Unknown {
    const { offer, isForeign } = this;
    const all = sources.length > 0 ? [...new Set([...this.sources, ...sources])] : this.sources;
    return Object.assign(new Unknown(this.reason, this.isInert, label), { offer, isForeign, sources: all });
  }

  override suggestName(name: string): void {
    this.#name ??= name;
    for (const made of this.#placeholders.values()) made.hint = this.#name;
  }

  refuse(): never {
    throw new UnknownValueError(this);
  }

  placeholder(kind = 'function'): Sym {
    const made = this.#placeholders.get(kind) ?? placeholder(this.reason, kind, this.#name ?? this.label, this.isInert);
    if (this.offer && made.settings) made.settings.offer = this.offer;
    this.#placeholders.set(kind, made);
    return made;
  }

  override attribute(name: string): PyValue {
    if (this.stored.has(name)) return this.stored.get(name) as PyValue;
    if (!this.#attributes.has(name)) this.#attributes.set(name, this.derived(name));
    return this.#attributes.get(name) as PyValue;
  }

  override setAttribute(name: string, value: PyValue): void {
    this.#attributes.set(name, value);
  }

  override item(key: PyValue): PyValue {
    return typeof key === 'string' ? this.attribute(key) : this.derived(this.label);
  }

  override contents(): PyValue[] {
    return this.isInert ? [] : [...this.sources, ...this.stored.values()];
  }

  override sym(): Sym | undefined {
    return [...this.#placeholders.values()][0];
  }
}
