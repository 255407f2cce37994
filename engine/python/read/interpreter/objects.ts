// The functions and classes that a script defines.
import { callValue, Native } from '../core/natives.ts';
import { dictOf, isTrue, iterate } from '../core/operators.ts';
import { Stopped, type Run } from '../core/run.ts';
import {
  Dict,
  list,
  Opaque,
  PyError,
  PyObject,
  refuseValue,
  tuple,
  type Arguments,
  type Value,
} from '../core/values.ts';
import type { Parameter, Statement } from '../syntax/tree.ts';
import { catching } from './branches.ts';
import { RESULT, type Frame } from './frame.ts';

const DEEPEST_CALL = 120;
/** Where a method finds its class and its object, for `super()`. */
export const OWNER = '<class>';
export const SELF = '<self>';

export class PyFunction extends PyObject {
  readonly typeName = 'function';
  owner?: PyClass;
  readonly #home: Frame;
  readonly #name: string;
  readonly #parameters: readonly Parameter[];
  readonly #fallbacks: (Value | undefined)[];
  readonly #body: readonly Statement[];

  constructor(home: Frame, name: string, parameters: readonly Parameter[], body: readonly Statement[]) {
    super();
    this.#home = home;
    this.#name = name;
    this.#parameters = parameters;
    this.#fallbacks = parameters.map(({ fallback }) => fallback && home.evaluate(fallback));
    this.#body = body;
  }

  override attribute(name: string): Value | undefined {
    return name === '__name__' ? this.#name : undefined;
  }

  #bind(names: Map<string, Value>, args: Arguments): void {
    const [positional, named] = [[...args.positional], new Map(args.named)];
    this.#parameters.forEach(({ name, gathers }, i) => {
      let value: Value | undefined;
      if (gathers === '**') value = dictOf(this.#home.run, named);
      else if (gathers) value = name ? tuple(positional.splice(0)) : null;
      else value = positional.length > 0 ? positional.shift() : named.has(name) ? named.get(name) : this.#fallbacks[i];
      if (value === undefined) throw new PyError('TypeError', `${this.#name}() is not given its argument ${name}`);
      if (gathers === '**') named.clear();
      named.delete(name);
      names.set(name, value);
    });
    if (positional.length + named.size > 0)
      throw new PyError('TypeError', `${this.#name}() is given an argument that it does not take`);
  }

  override call(args: Arguments): Value {
    const frame = this.#home.inner();
    const { run, scope, interpreter } = frame;
    const { at, meshes } = run;
    run.spend(10);
    this.#bind(scope.names, args);
    if (this.owner) scope.names.set(OWNER, this.owner).set(SELF, args.positional[0] ?? null);
    try {
      if (++run.depth.calls > DEEPEST_CALL)
        throw new Stopped('it was stopped, because its functions call each other too deeply');
      catching(frame, 'return', () => frame.execute(this.#body));
    } finally {
      run.depth.calls--;
      run.at = at;
      if (run.meshes > meshes) interpreter.setUps.set(this, scope);
      else run.journal.release(scope.names);
    }
    return frame.yielded ? list(frame.yielded) : (scope.names.get(RESULT) ?? null);
  }
}

/** What `@property`, `@staticmethod` and `@classmethod` make. */
export class Descriptor extends PyObject {
  readonly typeName: 'property' | 'staticmethod' | 'classmethod';
  readonly target: Value;
  setter?: Value;

  constructor(typeName: Descriptor['typeName'], target: Value) {
    super();
    this.typeName = typeName;
    this.target = target;
  }

  override attribute(name: string): Value | undefined {
    return name === 'setter'
      ? new Native(({ positional }) => Object.assign(this, { setter: positional[0] }))
      : undefined;
  }
}

const withFirst = (callee: Value, first: Value): Native =>
  new Native(({ positional, named }) =>
    callee instanceof PyObject && callee.call
      ? callee.call({ positional: [first, ...positional], named })
      : refuseValue(callee, 'a function'),
  );

export class PyClass extends PyObject {
  readonly typeName = 'type';
  readonly name: string;
  readonly bases: Value[];
  readonly members: Map<string, Value>;
  /** For a dataclass or a named tuple: what its objects are made from, in order. */
  fields?: string[];
  readonly #run: Run;

  constructor(run: Run, name: string, bases: Value[], members: Map<string, Value>) {
    super();
    this.#run = run;
    this.name = name;
    this.bases = bases;
    this.members = members;
    for (const member of members.values()) if (member instanceof PyFunction) member.owner ??= this;
  }

  inherited(name: string): Value | undefined {
    const found = this.bases
      .map((base) => (base instanceof PyClass ? base.find(name) : undefined))
      .find((member) => member !== undefined);
    return found !== undefined || name.startsWith('__')
      ? found
      : this.bases.find((base) => base instanceof Opaque)?.attribute(name);
  }

  find(name: string): Value | undefined {
    this.#run.spend(1);
    return this.members.has(name) ? this.members.get(name) : this.inherited(name);
  }

  isKindOf(other: Value): boolean {
    this.#run.spend(1);
    return (
      this === other || this.bases.some((base) => base === other || (base instanceof PyClass && base.isKindOf(other)))
    );
  }

  /** A member as it is seen from an object, or from the class itself. */
  bound(member: Value | undefined, self?: Value): Value | undefined {
    if (member instanceof PyFunction && self !== undefined) return withFirst(member, self);
    if (!(member instanceof Descriptor)) return member;
    if (member.typeName === 'property') return self === undefined ? member : callValue(this.#run, member.target, self);
    return member.typeName === 'classmethod' ? withFirst(member.target, this) : member.target;
  }

  override attribute(name: string): Value | undefined {
    return name === '__name__' ? this.name : this.bound(this.find(name));
  }

  override setAttribute(name: string, value: Value): void {
    this.#run.journal.set(this.members, name, value);
  }

  override call(args: Arguments): Value {
    const dictionary = this.bases.find((base) => base instanceof Native && base.className === 'dict') as
      | Native
      | undefined;
    // Scripts derive from dict only to reach its entries as attributes.
    if (dictionary) return Object.assign(dictionary.call(args) as Dict, { hasAttributes: true });
    const made = new Instance(this.#run, this);
    this.fields?.forEach((field, i) => {
      made.attributes.set(field, args.positional[i] ?? args.named.get(field) ?? this.find(field) ?? null);
    });
    const start = this.bound(this.find(this.fields ? '__post_init__' : '__init__'), made);
    if (start instanceof Native) start.call(this.fields ? { positional: [], named: new Map() } : args);
    return made;
  }
}

// oxfmt-ignore
const METHODS: Record<string, string> = {
  '+': 'add', '-': 'sub', '*': 'mul', '/': 'truediv', '**': 'pow', '&': 'and', '|': 'or', '^': 'xor',
  '<': 'lt', '<=': 'le', '>': 'gt', '>=': 'ge', '==': 'eq',
};

export class Instance extends PyObject {
  readonly typeName: string;
  readonly type: PyClass;
  readonly attributes = new Map<string, Value>();
  readonly #run: Run;

  constructor(run: Run, type: PyClass) {
    super();
    this.#run = run;
    this.type = type;
    this.typeName = type.name;
  }

  #special(name: string, ...args: Value[]): Value | undefined {
    const method = this.type.bound(this.type.find(`__${name}__`), this);
    return method === undefined ? undefined : callValue(this.#run, method, ...args);
  }

  override attribute(name: string): Value | undefined {
    if (name === '__dict__') return new Dict(this.attributes);
    if (name === '__class__') return this.type;
    if (this.attributes.has(name)) return this.attributes.get(name);
    const member = this.type.bound(this.type.find(name), this);
    return member === undefined ? this.#special('getattr', name) : member;
  }

  override setAttribute(name: string, value: Value): void {
    const member = this.type.find(name);
    if (member instanceof Descriptor && member.setter) callValue(this.#run, member.setter, this, value);
    else if (name === '__dict__' && value instanceof Dict)
      for (const [key, entry] of value.values) this.setAttribute(key, entry);
    else this.#run.journal.set(this.attributes, name, value);
  }

  override call(args: Arguments): Value {
    return withFirst(this.type.find('__call__') ?? null, this).call(args);
  }

  override item(key: Value): Value {
    return this.#special('getitem', key) ?? refuseValue(this, 'something with items');
  }

  override setItem(key: Value, value: Value): void {
    if (this.#special('setitem', key, value) === undefined) refuseValue(this, 'something with items');
  }

  override iterate(): Iterable<Value> {
    const items = this.type.fields?.map((field) => this.attribute(field) ?? null);
    return items ?? iterate(this.#run, this.#special('iter') ?? null);
  }

  override operate(operator: string, other: Value, isReflected: boolean): Value | undefined {
    return this.#special((isReflected ? 'r' : '') + METHODS[operator], other);
  }

  override unary(operator: string): Value | undefined {
    return this.#special({ '-': 'neg', '~': 'invert', '+': 'pos' }[operator] ?? operator);
  }

  override truth(): boolean {
    return isTrue(this.#run, this.#special('bool') ?? this.#special('len') ?? true);
  }
}
