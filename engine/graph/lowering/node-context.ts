import { checkLimit } from '../../base/model/limits.ts';
import { asModelError, ModelError, type Fix, type Problem, type ProblemDetails } from '../../base/model/problem.ts';
import {
  EMPTY,
  isCall,
  isLiteral,
  isWire,
  type Call,
  type Input,
  type Literal,
  type Model,
  type ModelNode,
  type Term,
} from '../../base/model/types.ts';
import type { Dimension } from '../../base/units/dimension.ts';
import { fold } from '../../compute/compile/fold.ts';
import type { Resource, Task } from '../../compute/runtime/resource.ts';
import type { Table } from '../../compute/runtime/table.ts';
import type { Swarm } from '../../compute/swarm/swarm.ts';
import type { Bounds, Context, Origin } from '../declaration/context.ts';
import type { NodeSocket } from '../declaration/definition.ts';
import { settingsOf, type SettingSpecs, type SettingValues, type TableSetting } from '../declaration/settings.ts';
import type { State, Variable } from '../declaration/state.ts';
import {
  describeFn,
  fits,
  KIND_NAMES,
  NOWHERE,
  OWN_NODES,
  type Fn,
  type Kind,
  type Site,
  type Value,
  type ValueOfKind,
} from '../declaration/values.ts';
import { formulaTerm } from '../formula/terms.ts';
import { capabilitiesOf } from '../nodes/catalogue.ts';
import { fixesForEmpty } from './empty-socket.ts';
import { located, operandOf, withWrapped } from './formula-operand.ts';
import { isNamed, type Instance, type Lowered, type Scope } from './instance.ts';
import { literalFn, readTable } from './literals.ts';

/** A longer part of a formula is called by its socket's name in a message. */
const LONGEST_QUOTED = 30;

/** What a context needs of the lowering that made it. */
export interface Lowerer {
  readonly model: Model;
  readonly root: Scope;
  readonly isAnySize: boolean;
  instanceOf(call: Call, scope: Scope, owner?: string): Instance;
  request(instance: Instance, output: string | undefined, site: Site, state?: State): Lowered;
  first(kind: Kind): ModelNode | undefined;
}

/** The `Context` of one output of one node at one site. It notes what it reads in `lowered`. */
export class NodeContext implements Context {
  readonly model: Model;
  readonly call: Call;
  readonly name: string;
  readonly site: Site;
  readonly state: State;
  readonly output: string;
  readonly settings: SettingValues<SettingSpecs>;
  readonly rows: readonly string[];
  /** The swarm that something read at this site depends on. */
  swarm?: Swarm;
  readonly #lowerer: Lowerer;
  readonly #lowered: Lowered;
  readonly #instance: Instance;

  constructor(lowerer: Lowerer, lowered: Lowered, state = lowered.state) {
    this.state = state;
    this.#lowerer = lowerer;
    this.#lowered = lowered;
    this.#instance = lowered.instance;
    this.model = lowerer.model;
    this.call = lowered.instance.call;
    this.name = lowered.instance.owner;
    this.site = lowered.site;
    this.output = lowered.output;
    this.settings = settingsOf(lowered.instance.definition?.settings, this.call);
    this.rows = this.call.rows ?? [];
  }

  get identity(): string {
    return this.#instance.identity;
  }

  get place(): Context['place'] {
    return this.#instance.place;
  }

  in(state: State): NodeContext {
    return new NodeContext(this.#lowerer, this.#lowered, state);
  }

  #read(instance: Instance, output: string | undefined, site: Site): Value {
    const lowered = this.#lowerer.request(instance, output, site, this.state);
    this.#lowered.reads.push(lowered);
    if (lowered.error) throw lowered.error;
    return lowered.value as Value;
  }

  /** The value of a term that stands in `scope`. */
  term(term: Term, scope: Scope, site: Site, owner = this.name): Value {
    if (isLiteral(term)) return this.literal(term);
    if (isCall(term)) return this.#read(this.#lowerer.instanceOf(term, scope, owner), term.output, site);
    const node = scope.nodes.get(term.from);
    if (node) return this.#read(this.#lowerer.instanceOf(node, scope), term.output, site);
    if (scope.outer?.inputs.has(term.from)) return this.#socket(scope.outer, term.from, site);
    throw new ModelError(`it is wired from ${term.from}, and there is no such node`);
  }

  #socket(instance: Instance, name: string, site: Site): Value {
    const socket = instance.inputs.get(name) as NodeSocket;
    const term = instance.call.inputs?.[name] ?? socket.default;
    // Naming the node keeps a formula from blaming the column of whatever read the socket.
    const blame = instance.isInModel ? { node: instance.owner, socket: name } : {};
    if (term === undefined || term === EMPTY) {
      const first = this.#lowerer.first(socket.kind);
      if (first) return this.#read(this.#lowerer.instanceOf(first, this.#lowerer.root), undefined, NOWHERE);
      const advice = socket.kind === 'function' ? 'wire it, or type a number' : `wire ${KIND_NAMES[socket.kind]} to it`;
      const place = socket.row ? ` ${(instance.call.rows ?? []).indexOf(socket.row) + 1}` : '';
      throw new ModelError(`"${socket.label}${place}" is empty: ${advice}`, {
        ...blame,
        fixes: fixesForEmpty(instance, socket),
      });
    }
    const value = isLiteral(term)
      ? this.#typed(instance, socket, term)
      : this.term(term, instance.scope, site, instance.owner);
    if (fits(value.kind, socket.kind)) return value;
    throw new ModelError(`"${socket.label}" takes ${KIND_NAMES[socket.kind]}, not ${KIND_NAMES[value.kind]}`, blame);
  }

  #typed(instance: Instance, { name, label }: NodeSocket, literal: Literal): Fn {
    try {
      const fn = instance.literals.get(name) ?? this.literal(literal);
      instance.literals.set(name, fn);
      return fn;
    } catch (error) {
      const { message } = asModelError(error);
      throw instance.isInModel ? new ModelError(`"${label}": ${message}`, { socket: name }) : new ModelError(message);
    }
  }

  has(socket: string): boolean {
    return this.call.inputs?.[socket] !== undefined;
  }

  fn(socket: string, site?: Site): Fn {
    const fn = this.#socket(this.#instance, socket, site ?? this.site) as Fn;
    if (!site) this.swarm ??= fn.swarm;
    return fn;
  }

  get<K extends Exclude<Kind, 'function'>>(socket: string, _kind: K): ValueOfKind[K] {
    return this.#socket(this.#instance, socket, NOWHERE) as ValueOfKind[K];
  }

  /** A socket's function at a site that only some functions fit. Where it does not, the mistake is this wire's. */
  #ifPlaced(socket: string, site: Site): Fn | undefined {
    const readsBefore = this.#lowered.reads.length;
    try {
      return this.fn(socket, site);
    } catch (error) {
      if (asModelError(error).details.code !== 'misplaced') throw error;
      this.#lowered.reads.length = readsBefore;
      return undefined;
    }
  }

  stored(socket: string): Fn | undefined {
    return this.#ifPlaced(socket, OWN_NODES);
  }

  variable(socket: string): Variable {
    const { nodal, parts = [], units } = this.stored(socket) ?? {};
    if (nodal?.identity) return { ...nodal, identity: nodal.identity, size: parts.length, units };
    const fixes = this.wrap('Store it in a mesh variable', socket, (value) => ({
      type: 'meshVariable',
      inputs: { value },
    }));
    throw new ModelError(`"${this.label(socket)}" must be wired from a mesh variable`, { socket, fixes });
  }

  numbers(socket: string): number[] {
    const fn = this.#ifPlaced(socket, NOWHERE);
    const values = fn && fold(fn.parts);
    if (values) return values;
    throw new ModelError(
      `"${this.label(socket)}" must be a plain number: it cannot depend on position or on a variable`,
      { socket },
    );
  }

  number(socket: string): number {
    const values = this.numbers(socket);
    if (values.length === 1) return values[0];
    throw new ModelError(
      `"${this.label(socket)}" must be one number, but it is ${describeFn(this.fn(socket, NOWHERE))}`,
      { socket },
    );
  }

  literal(literal: Literal): Fn {
    return literalFn(literal, this.model);
  }

  table(setting: TableSetting): Table {
    return readTable(setting, this.model);
  }

  formula(text: string, bindings?: Record<string, Term>): Term {
    return formulaTerm(text, this, bindings);
  }

  bounds(): Bounds | undefined {
    return this.#instance.modelContext.bounds();
  }

  coordinateUnits(): Dimension | undefined {
    if (this.site.place) return this.site.place.units;
    const first = this.#lowerer.first('mesh');
    const instance = first && this.#lowerer.instanceOf(first, this.#lowerer.root);
    const mesh =
      instance && !instance.isLowering ? this.#lowerer.request(instance, undefined, NOWHERE).value : undefined;
    return mesh?.kind === 'mesh' ? mesh.units : undefined;
  }

  label(socket: string): string {
    const typed = operandOf(this.#instance, socket)?.text;
    if (typed && typed.length <= LONGEST_QUOTED) return typed;
    const term = this.call.inputs?.[socket];
    const { label, row } = this.#instance.inputs.get(socket) as NodeSocket;
    if (!isNamed(this.call) && isWire(term))
      return this.#instance.scope.outer?.inputs.get(term.from)?.label ?? term.from;
    return row ? `${label} ${this.rows.indexOf(row) + 1}` : label;
  }

  checkSize(count: number, limit: number, things: string, fixes?: () => Fix[]): void {
    if (!this.#lowerer.isAnySize) checkLimit(count, limit, things, fixes);
  }

  warn(message: string, details: ProblemDetails = {}): void {
    if (this.#instance.scope.isQuiet) return;
    this.#lowered.warnings.push({
      code: 'suspect',
      gist: message,
      ...located(message, this.#instance),
      ...details,
      ...this.#instance.place,
      severity: 'warning',
    });
  }

  audit<R extends Resource<unknown>>(resource: R): R {
    this.#lowered.audits.push(resource);
    return resource;
  }

  review(search: () => Task<Problem[]>): void {
    this.#lowered.reviews.push(search);
  }

  origin(socket: string): Origin | undefined {
    for (let instance: Instance | undefined = this.#instance; instance; instance = instance.scope.outer) {
      const input: Term | undefined = instance.call.inputs?.[socket] ?? instance.inputs.get(socket)?.default;
      if (input === undefined || isCall(input)) break;
      const source = isWire(input) ? instance.scope.nodes.get(input.from) : undefined;
      const constant = source && capabilitiesOf(source).literal && !isWire(source.inputs.value) ? source : undefined;
      if (instance.isInModel) return { node: instance.call as ModelNode, socket, input, constant };
      if (!isWire(input) || source) break;
      socket = input.from;
    }
    return undefined;
  }

  fix(label: string, change: Omit<Fix, 'label' | 'node'>): Fix[] {
    return this.#instance.hasCard ? [{ label, node: this.#instance.path, ...change }] : [];
  }

  wrap(label: string, socket: string, wrapper: (input: Input) => Term): Fix[] {
    const operand = operandOf(this.#instance, socket);
    const text = operand && withWrapped(operand, wrapper, this);
    if (text) return [{ label, node: operand.formula.path, settings: { text } }];
    const origin = this.origin(socket);
    if (origin) return [{ label, node: origin.node.name, inputs: { [origin.socket]: wrapper(origin.input) } }];
    const own = this.call.inputs?.[socket];
    return own === undefined || isCall(own) ? [] : this.fix(label, { inputs: { [socket]: wrapper(own) } });
  }
}
