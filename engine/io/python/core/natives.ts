import { ModelError } from '../../../base/model/problem.ts';
import { routine } from '../reasons.ts';
import type { Context } from './context.ts';
import { PyObject, refuseValue, Unknown, type Arguments, type PyValue } from './values.ts';

/** A function of the library. */
export class Native extends PyObject {
  readonly typeName = 'function';
  /** For a class: its name, and what it has besides being called. */
  className?: string;
  members: Members = {};
  /** How many parameters it has, if that is fixed. */
  arity?: number;
  override readonly call: (args: Arguments) => PyValue;

  constructor(call: (args: Arguments) => PyValue) {
    super();
    this.call = call;
  }

  override attribute(name: string): PyValue | undefined {
    return name === '__name__' ? this.className : memberOf(this.members, name);
  }
}

/**
 * `signature` names the parameters, between spaces, with other spellings after a `|`. One that is not given is None,
 * or its entry in `usual`. It may end in `**` to ignore other arguments; otherwise those are refused, since they may
 * change the result.
 */
export function native(
  signature: string,
  body: (...args: PyValue[]) => PyValue | void,
  usual: Record<string, PyValue> = {},
): Native {
  const spelt = signature
    .split(' ')
    .filter((name) => name && name !== '**')
    .map((name) => name.split('|'));
  const names = spelt.map(([name]) => name);
  const made = new Native(({ positional, named: given }) => {
    const named = new Map(
      [...Object.entries(usual), ...given].map(([name, value]) => [
        spelt.find((all) => all.includes(name))?.[0] ?? name,
        value,
      ]),
    );
    const extra =
      [...named.keys()].find((name) => !names.includes(name)) ?? (positional.length > names.length && names.length + 1);
    if (extra && !signature.endsWith('**')) throw new ModelError(`the argument ${extra} is not read`);
    return body(...names.map((name, i) => (i < positional.length ? positional[i] : (named.get(name) ?? null)))) ?? null;
  });
  return Object.assign(made, { arity: names.length });
}

/** Declares what a function changes in place: some values, or else its first argument. */
export const changing = (made: Native, ...values: PyValue[]): Native =>
  Object.assign(made, {
    changes: (args: Arguments) =>
      values.length > 0 ? values : [...args.positional, ...args.named.values()].slice(0, 1),
  });

/** A class of the library, which `isinstance` knows by its name. */
export const nativeClass = (className: string, make = native('**', () => null), members: Members = {}): Native =>
  Object.assign(make, { className, members });

/** Likewise, from the signature of its constructor. */
export const classOf = (className: string, ...constructor: Parameters<typeof native>): Native =>
  nativeClass(className, native(...constructor));

/** A member that is a function is worked out each time that it is read. */
export type Members = Record<string, PyValue | (() => PyValue)>;

export function memberOf(members: Members, name: string): PyValue | undefined {
  const member = Object.hasOwn(members, name) ? members[name] : undefined;
  return typeof member === 'function' ? member() : member;
}

/** A module, or any object that is no more than its members. A key may hold several names, between spaces. */
export class Namespace extends PyObject {
  readonly typeName: string;
  readonly members: Members;
  /** The names that `import *` leaves out. */
  withheld?: RegExp;
  /** The members that a script may replace. Setting another would do something that is not read. */
  replaceable?: RegExp;
  /** What the script has set. */
  readonly stored = new Map<string, PyValue>();
  readonly #others?: (name: string) => PyValue | undefined;

  constructor(typeName: string, members: Members, others?: (name: string) => PyValue | undefined) {
    super();
    this.typeName = typeName;
    this.members = Object.keys(members).some((names) => names.includes(' ')) ? withAliases(members) : members;
    this.#others = others;
  }

  /** The names that `import *` takes. */
  get offered(): string[] {
    return Object.keys(this.members).filter((name) => !this.withheld?.test(name));
  }

  override attribute(name: string): PyValue | undefined {
    if (this.stored.has(name)) return this.stored.get(name);
    return Object.hasOwn(this.members, name) ? memberOf(this.members, name) : this.#others?.(name);
  }
}

/** The libraries whose functions give a result, and change an argument only when they are called for nothing else. */
const BY_VALUE =
  /^(numpy|scipy|math|cmath|statistics|pandas|shapely|matplotlib|os|json|random|pathlib|re|string|fn|vis|unsupported)\b/;

/** A module of which only `members` are read. */
export const moduleOf = (path: string, members: Members): Namespace =>
  new Namespace(path, members, (name) =>
    Object.assign(new Unknown(`it uses ${path}.${name}, which is not read`, false, name), {
      isForeign: !BY_VALUE.test(path),
    }),
  );

export const passedOver = (what: string): Unknown => new Unknown(routine(what), true);

export const NO_OP = native('**', () => null);

export const callWith = (callee: PyValue, args: Arguments): PyValue =>
  callee instanceof PyObject && callee.call ? callee.call(args) : refuseValue(callee, 'a function');

export function callValue(ctx: Context, callee: PyValue, ...positional: PyValue[]): PyValue {
  ctx.budget.spend(4);
  return callWith(callee, { positional, named: new Map() });
}

/** Members whose keys may each hold several names, between spaces. */
export const withAliases = (members: Members): Members =>
  Object.fromEntries(
    Object.entries(members).flatMap(([names, value]) => names.split(' ').map((name) => [name, value])),
  );

/** A member for each entry of a table. */
export const mapMembers = <T>(table: Record<string, T>, make: (entry: T, name: string) => Members[string]): Members =>
  Object.fromEntries(Object.entries(table).map(([name, entry]) => [name, make(entry, name)]));

/** A member for each of some names, between spaces. */
export const membersNamed = (names: string, make: (name: string) => Members[string]): Members =>
  Object.fromEntries(names.split(/\s+/).map((name) => [name, make(name)]));
