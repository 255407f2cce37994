import { ModelError } from '../../../../base/model/problem.ts';
import { placeholder, type Sym } from '../terms.ts';
import type { Value } from '../values.ts';
import { PyObject } from './object.ts';

/** Thrown where a value must be known, and is not. */
export class Spoilt extends ModelError {
  readonly opaque: Opaque;

  constructor(opaque: Opaque) {
    super(opaque.reason);
    this.opaque = opaque;
  }
}

/** Something that could not be read. Whatever is got from it is as unknown as it is. */
export class Opaque extends PyObject {
  readonly typeName = 'unknown';
  readonly reason: string;
  /** It belongs to solving, plotting or output, and so changes nothing in the initial state. */
  readonly isInert: boolean;
  /** The attribute that it was got as. */
  readonly label?: string;
  /** What its placeholder offers to fill in. */
  offer?: string;
  #name?: string;
  readonly #attributes = new Map<string, Value>();
  readonly #placeholders = new Map<string, Sym>();

  constructor(reason: string, isInert = false, label?: string) {
    super();
    this.reason = reason;
    this.isInert = isInert;
    this.label = label;
  }

  derived(label?: string): Opaque {
    return Object.assign(new Opaque(this.reason, this.isInert, label), { offer: this.offer });
  }

  override suggestName(name: string): void {
    this.#name ??= name;
    for (const made of this.#placeholders.values()) made.hint = this.#name;
  }

  refuse(): never {
    throw new Spoilt(this);
  }

  placeholder(kind = 'function'): Sym {
    const made = this.#placeholders.get(kind) ?? {
      ...placeholder(this.reason, kind, this.#name ?? this.label),
      isInert: this.isInert,
    };
    if (this.offer && made.settings) made.settings.offer = this.offer;
    this.#placeholders.set(kind, made);
    return made;
  }

  override attribute(name: string): Value {
    if (!this.#attributes.has(name)) this.#attributes.set(name, this.derived(name));
    return this.#attributes.get(name) as Value;
  }

  override setAttribute(name: string, value: Value): void {
    this.#attributes.set(name, value);
  }

  override item(key: Value): Value {
    return typeof key === 'string' ? this.attribute(key) : this.derived(this.label);
  }

  override setItem(key: Value, value: Value): void {
    if (typeof key === 'string') this.setAttribute(key, value);
  }

  override sym(): Sym | undefined {
    return [...this.#placeholders.values()][0];
  }
}
