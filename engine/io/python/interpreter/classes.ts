// The classes that a script defines, and their objects.
import { ModelError } from '../../../base/model/problem.ts';
import { OVERLOADABLE } from '../../../base/syntax/operators.ts';
import type { Context } from '../core/context.ts';
import { argumentValues, invalidateData, invalidateEntries, invalidateWhole } from '../core/invalidation.ts';
import { iterate } from '../core/items.ts';
import { callValue, callWith, Native } from '../core/natives.ts';
import { wholeOf } from '../core/numbers.ts';
import { isTrue, logicalNot, operate } from '../core/operators.ts';
import {
  Dict,
  list,
  Num,
  PyObject,
  refuseValue,
  Seq,
  tuple,
  Unknown,
  type Arguments,
  type PyValue,
} from '../core/values.ts';
import { dictMembers } from '../library/collections.ts';
import { PyFunction } from './functions.ts';

/** What `@property`, `@staticmethod` and `@classmethod` make, or a method that the library gives a class. */
export class Descriptor extends PyObject {
  readonly typeName: 'property' | 'staticmethod' | 'classmethod' | 'method';
  readonly target: PyValue;
  setter?: PyValue;
  /** An object keeps what it first gave. */
  isCached?: boolean;

  constructor(typeName: Descriptor['typeName'], target: PyValue) {
    super();
    this.typeName = typeName;
    this.target = target;
  }

  override attribute(name: string): PyValue | undefined {
    return name === 'setter'
      ? new Native(({ positional }) => Object.assign(this, { setter: positional[0] }))
      : undefined;
  }
}

/** A dataclass's default that is made anew for each object. */
export class Factory extends PyObject {
  readonly typeName = 'field';
  readonly make: PyValue;

  constructor(make: PyValue) {
    super();
    this.make = make;
  }
}

const withFirst = (callee: PyValue, first: PyValue): Native =>
  Object.assign(
    new Native(({ positional, named }) => callWith(callee, { positional: [first, ...positional], named })),
    { changes: (args: Arguments) => [callee, first, ...argumentValues(args)], contents: () => [callee, first] },
  );

export class PyClass extends PyObject {
  readonly typeName = 'type';
  override readonly isScripted = true;
  override readonly changes = argumentValues;
  readonly name: string;
  readonly bases: PyValue[];
  readonly members: Map<string, PyValue>;
  /** For a dataclass or a named tuple: what its objects are made from, in order. */
  fields?: string[];
  /** Itself and its ancestors, in the order that they are searched. One that several bases share follows them all. */
  readonly #lineage: PyValue[];
  readonly #ctx: Context;

  constructor(ctx: Context, name: string, bases: PyValue[], members: Map<string, PyValue>) {
    super();
    this.#ctx = ctx;
    this.name = name;
    this.bases = bases;
    this.members = members;
    const ancestors = bases.flatMap((base) => (base instanceof PyClass ? base.#lineage : [base]));
    ctx.budget.spend(ancestors.length);
    this.#lineage = [this, ...[...new Set(ancestors.toReversed())].toReversed()];
    for (const member of members.values()) if (member instanceof PyFunction) member.owner ??= this;
  }

  /** A member of the classes that follow `after` in its lineage. */
  inherited(name: string, after: PyClass = this): PyValue | undefined {
    const rest = this.#lineage.slice(this.#lineage.indexOf(after) + 1);
    this.#ctx.budget.spend(rest.length);
    const holder = rest.find((base) => base instanceof PyClass && base.members.has(name));
    if (holder instanceof PyClass) return holder.members.get(name);
    return name.startsWith('__') ? undefined : rest.find((base) => base instanceof Unknown)?.attribute(name);
  }

  find(name: string): PyValue | undefined {
    this.#ctx.budget.spend(1);
    return this.members.has(name) ? this.members.get(name) : this.inherited(name);
  }

  isKindOf(other: PyValue): boolean {
    return this.#lineage.includes(other);
  }

  /** The names of the classes that it is a kind of. */
  get kinds(): string[] {
    return this.#lineage.map(classNameOf);
  }

  /** A member as it is seen from an object, or from the class itself. */
  bound(member: PyValue | undefined, self?: PyValue): PyValue | undefined {
    if (member instanceof PyFunction && self !== undefined) return withFirst(member, self);
    if (!(member instanceof Descriptor)) return member;
    if (member.typeName === 'method' && self !== undefined) return withFirst(member.target, self);
    if (member.typeName === 'property') return self === undefined ? member : callValue(this.#ctx, member.target, self);
    return member.typeName === 'classmethod' ? withFirst(member.target, this) : member.target;
  }

  override attribute(name: string): PyValue | undefined {
    return name === '__name__' ? this.name : this.bound(this.find(name));
  }

  override setAttribute(name: string, value: PyValue): void {
    this.#ctx.undoLog.set(this.members, name, value);
  }

  override escapeTo(unknown: Unknown): void {
    invalidateData(this.#ctx, this.members, unknown);
  }

  override call(args: Arguments): PyValue {
    // Scripts derive from dict to reach its entries as attributes.
    if (this.kinds.includes('dict')) {
      const dict = Object.assign(new Dict(), { hasAttributes: true });
      dict.inherited = (name) => this.bound(this.find(name), dict);
      ((dict.inherited('__init__') ?? dictMembers(this.#ctx, dict).update) as Native).call(args);
      return dict;
    }
    const made = new Instance(this.#ctx, this);
    this.fields?.forEach((field, i) => {
      const value =
        [args.positional[i], args.named.get(field), this.find(field)].find((given) => given !== undefined) ?? null;
      made.attributes.set(field, value instanceof Factory ? callValue(this.#ctx, value.make) : value);
    });
    const init = this.fields ? (this.find('__post_init__') ?? this.find('__attrs_post_init__')) : this.find('__init__');
    const start = this.bound(init, made);
    if (start instanceof Native) start.call(this.fields ? { positional: [], named: new Map() } : args);
    // A class of Underworld functions takes on the workings of one of Underworld's own.
    const workings = made.attributes.get('_fncself');
    return (workings instanceof PyObject && workings.adoptedBy?.(made)) || made;
  }
}

export const classNameOf = (type: PyValue): string =>
  type instanceof PyClass ? type.name : (type instanceof Native && type.className) || '';

const METHODS = Object.fromEntries([['@', 'matmul'], ...OVERLOADABLE.map(({ symbol, method }) => [symbol, method])]);

export class Instance extends PyObject {
  readonly typeName: string;
  readonly type: PyClass;
  override readonly isScripted = true;
  attributes = new Map<string, PyValue>();
  readonly #ctx: Context;

  constructor(ctx: Context, type: PyClass) {
    super();
    this.#ctx = ctx;
    this.type = type;
    this.typeName = type.name;
  }

  #special(name: string, ...args: PyValue[]): PyValue | undefined {
    const method = this.type.bound(this.type.find(`__${name}__`), this);
    return method === undefined ? undefined : callValue(this.#ctx, method, ...args);
  }

  override attribute(name: string): PyValue | undefined {
    if (name === '__dict__') return new Dict(this.attributes);
    if (name === '__class__') return this.type;
    if (this.attributes.has(name)) return this.attributes.get(name);
    const member = this.type.bound(this.type.find(name), this);
    const found = this.type.find(name);
    if (found instanceof Descriptor && found.isCached) this.#ctx.undoLog.set(this.attributes, name, member);
    return member === undefined ? this.#special('getattr', name) : member;
  }

  override setAttribute(name: string, value: PyValue): void {
    if (this.#special('setattr', name, value) === undefined) this.store(name, value);
  }

  /** What `object.__setattr__` does. */
  store(name: string, value: PyValue): void {
    const member = this.type.find(name);
    if (member instanceof Descriptor && member.setter) callValue(this.#ctx, member.setter, this, value);
    else if (name !== '__dict__' && name !== '__class__') this.#ctx.undoLog.set(this.attributes, name, value);
    else if (value instanceof Dict && !this.#ctx.flow.isUndecided) this.attributes = value.values;
    else throw new ModelError(`setting ${name} here is not read`);
  }

  override contents(): PyValue[] {
    return [...this.attributes.values()];
  }

  override escapeTo(unknown: Unknown): void {
    invalidateEntries(this.#ctx, this.attributes, unknown);
    invalidateWhole(this.#ctx, this, unknown);
  }

  override call(args: Arguments): PyValue {
    return withFirst(this.type.find('__call__') ?? null, this).call(args);
  }

  override item(key: PyValue): PyValue {
    if (this.type.fields && key instanceof Num)
      return [...this.iterate()].at(wholeOf(this.#ctx, key)) ?? refuseValue(key, 'the number of a field');
    const item = this.#special('getitem', key);
    return item === undefined ? refuseValue(this, 'something with items') : item;
  }

  override setItem(key: PyValue, value: PyValue): void {
    if (this.#special('setitem', key, value) === undefined) refuseValue(this, 'something with items');
  }

  override iterate(): Iterable<PyValue> {
    const items = this.type.fields?.map((field) => this.attribute(field) ?? null);
    return items ?? iterate(this.#ctx, this.#special('iter') ?? null);
  }

  override operate(operator: string, other: PyValue, isReflected: boolean): PyValue | undefined {
    if (operator === 'in') return this.#special('contains', other);
    const fieldsOf = (record: PyValue): PyValue => (record instanceof Instance ? tuple([...record.iterate()]) : record);
    const isAlike =
      other instanceof Instance ? other.type === this.type : other instanceof Seq && this.type.find('_asdict');
    if (this.type.fields && /^[=!]=$/.test(operator) && isAlike && !this.type.find('__eq__'))
      return operate(this.#ctx, operator, fieldsOf(this), fieldsOf(other));
    if (operator === '!=' && !this.type.find('__ne__') && this.type.find('__eq__'))
      return logicalNot(this.#ctx, this.#special('eq', other) ?? null);
    if (operator === '==' && isReflected) return this.#special('eq', other);
    if (!Object.hasOwn(METHODS, operator)) return this.#special(`i${METHODS[operator.slice(0, -1)]}`, other);
    return this.#special((isReflected ? 'r' : '') + METHODS[operator], other);
  }

  override unary(operator: string): PyValue | undefined {
    return this.#special({ '-': 'neg', '~': 'invert', '+': 'pos' }[operator] ?? operator);
  }

  override length(): PyValue | undefined {
    return this.#special('len');
  }

  override numeric(): PyValue {
    return this.#special('float') ?? list([...this.iterate()]);
  }

  override within<T>(body: (entered: PyValue) => T): T {
    const result = body(this.#special('enter') ?? null);
    this.#special('exit', null, null, null);
    return result;
  }

  override truth(): boolean {
    return isTrue(this.#ctx, this.#special('bool') ?? this.#special('len') ?? true);
  }
}
