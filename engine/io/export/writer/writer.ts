import { asModelError, ModelError, type Problem } from '../../../base/model/problem.ts';
import { isCall, isLiteral, isWire, type Call, type Model, type Term } from '../../../base/model/types.ts';
import { PRECEDENCE } from '../../../base/syntax/operators.ts';
import type { UnitChoices } from '../../../base/units/dimension.ts';
import { dependenciesFirst } from '../../../base/util/order.ts';
import type { Value } from '../../../graph/declaration/values.ts';
import { functionName } from '../../../graph/formula/print.ts';
import { isNamed, type Instance, type Lowered, type Scope } from '../../../graph/lowering/instance.ts';
import type { Analysis } from './analysis.ts';
import { Body } from './body.ts';
import { isVariable } from './changes.ts';
import { Clock } from './clock.ts';
import { withDoubles, type Act, type Code } from './code.ts';
import { captionOf, socketWord, writeSteps } from './expansions.ts';
import { callGroup, resultsOf, type GroupFunction } from './groups.ts';
import type { Hints } from './hints.ts';
import { unmarked } from './library.ts';
import { literalCode } from './literal.ts';
import type { Loop } from './loop.ts';
import { Namespace } from './names.ts';
import { callNode, isCalled } from './node-functions.ts';
import { spell } from './node-writer.ts';
import { Tables } from './tables.ts';
import type { Target } from './target.ts';
import { comment } from './text.ts';
import { Upkeep } from './upkeep.ts';

export interface WriterOptions {
  /** What the names of side files start with: usually the script's name without its suffix. */
  stem?: string;
  /** Names that side files must not have. */
  takenFiles?: readonly string[];
  /** Whether to write out large tables too, for a script that no file can go with. */
  isStandalone?: boolean;
  /** Whether to draw the model's figures. They are drawn unless this is false. */
  figures?: boolean;
  /** Of the position in a model with no mesh, for a target that needs to know. */
  dimension?: number;
  /** What figures are shown in, where that is not a dimension's usual unit. */
  units?: UnitChoices;
  /** What evaluating the model has found. Writing evaluates nothing, and each failure at a point earns a caution. */
  problems?: readonly Problem[];
}

/** A written node's outputs, by name. */
export type Outputs = Record<string, () => Code>;

/** Text this long is named when it is used twice. */
const WORTH_NAMING = 24;
/** And text this long always, which also keeps brackets within the depth that Python can parse. */
const TOO_LONG = 360;

const isName = ({ text }: Code): boolean => /^[\p{ID_Continue}.]+(\[\d+\])?$/u.test(unmarked(text));

/** Turns nodes into statements. Each is written once, when it is first asked for. */
export class Writer {
  readonly model: Model;
  readonly target: Target;
  readonly options: WriterOptions;
  readonly analysis: Analysis;
  readonly tables = new Tables(this);
  readonly functions = new Map<string, GroupFunction>();
  /** The nodes that are written as calls. */
  readonly called = new Set<string>();
  readonly upkeep = new Upkeep(this);
  /** By the identities of their nodes. */
  readonly acts = new Map<string, Act>();
  /** Likewise the variables that the script has a name for. */
  readonly variables = new Map<string, { lowered: Lowered; code: Code }>();
  readonly clock = new Clock(this);
  loop?: Loop;
  /** What spellings have found that the target cannot do. */
  readonly cautions: [node: string, message: string][] = [];
  /** Likewise, where that has left a node out. */
  readonly refusals: [node: string, message: string][] = [];
  readonly hints: Hints;
  readonly script: Body;
  /** Where statements go at present. */
  body: Body;
  /** The statements of each of the model's nodes, in the order in which they were finished. */
  readonly blocks = new Map<string, string[]>();
  /** The meshes, sets and swarms that have been written. */
  readonly places = new Map<Value, Code>();
  /** What each instance is, or will be, called. */
  readonly names = new Map<Instance, string>();
  /** What is being written, unless it takes its sockets as they are at the moment. */
  user?: Lowered;
  readonly #written = new Map<Instance, Outputs | ModelError>();
  readonly #sockets = new Map<Instance, Map<string, Code>>();
  /** The calls and sockets that each expansion uses more than once. */
  readonly #repeated = new Map<Scope, Set<Call | string>>();

  constructor(analysis: Analysis, target: Target, options: WriterOptions, hints: Hints) {
    const { model, root } = analysis.lowering;
    this.model = model;
    this.target = target;
    this.options = options;
    this.analysis = analysis;
    const nodes = [...model.nodes, ...model.groups.flatMap((group) => group.nodes)];
    const everywhere = new Set(nodes.map(({ name }) => name.normalize('NFKC')));
    this.script = this.body = new Body(new Namespace(everywhere, target.library), target);
    this.hints = hints;
    for (const node of model.nodes) this.names.set(this.instanceOf(node, root), this.script.names.keep(node.name));
    // An import calls a mesh's earlier shape `mesh_regular`. It is the same object, so it goes back to being `mesh`.
    for (const { change, source } of analysis.meshes.inPlace.toReversed())
      if (change.isInModel && source.isInModel && source.owner.startsWith(`${change.owner}_`))
        this.names.set(source, this.#stem(change));
  }

  instanceOf(call: Call, scope: Scope): Instance {
    return this.analysis.lowering.instanceOf(call, scope);
  }

  refuse({ owner }: Instance, message: string): never {
    this.refusals.push([owner, message]);
    throw new ModelError(`it is not supported in ${this.target.name}`);
  }

  /** What the names that an instance makes up start with. */
  #stem(instance: Instance): string {
    const { outer } = instance.scope;
    return this.names.get(instance) ?? (outer ? this.#stem(outer) : instance.owner);
  }

  newName(instance: Instance, suffix: string): string {
    if (this.body.node) return this.body.names.keep(suffix);
    return this.body.names.invent(`${this.#stem(instance)}_${suffix}`);
  }

  local(instance: Instance, suffix: string, code: Code): Code {
    return this.body.assign(this.newName(instance, suffix), code);
  }

  /** Assigns to an instance's name, making one up if it has none. */
  declare(instance: Instance, code: Code): Code {
    const { call } = instance;
    const name = this.names.get(instance);
    if (name) return this.body.assign(name, code);
    const step = instance.scope.outer?.call;
    const isOfStep = step && isNamed(step) && !this.names.has(instance.scope.outer as Instance);
    const named = this.local(
      instance,
      isNamed(call) ? call.name : isOfStep ? step.name : functionName(call.type),
      code,
    );
    this.names.set(instance, named.text);
    return named;
  }

  /** Likewise, but leaves a short and nameless expression to be written where it is used. */
  finish(instance: Instance, code: Code): Code {
    if (code.text === '' || this.clock.is(instance)) return code;
    const isRepeated = this.#repeated.get(instance.scope)?.has(instance.call) && code.text.length > WORTH_NAMING;
    const wantsName = isNamed(instance.call) || isRepeated || code.text.length > TOO_LONG;
    if (!this.names.has(instance) && (!wantsName || isName(code))) return code;
    const named = this.declare(instance, code);
    return this.hints.twinned(instance.call, named, this.#twinOf(instance.call, named));
  }

  #twinOf(call: Call, code: Code): Code | undefined {
    if (!this.hints.wantsTwin(call, code)) return undefined;
    const twin = withDoubles(code);
    return isName(twin) ? twin : this.body.assign(this.body.names.invent(`${code.text}_as_double`), twin);
  }

  term(term: Term, scope: Scope): Code {
    if (isLiteral(term)) return literalCode(term, this);
    const call = isCall(term) ? term : scope.nodes.get(term.from);
    if (call) return this.output(this.instanceOf(call, scope), term.output);
    const { outer } = scope;
    if (!outer || !isWire(term)) throw new ModelError('it is wired from a node that is not there');
    const code = this.socket(outer, term.from);
    const isWorthNaming = code.text.length > WORTH_NAMING || code.precedence < PRECEDENCE.sign;
    if (!this.#repeated.get(scope)?.has(term.from) || !isWorthNaming || isName(code)) return code;
    return this.bind(outer, term.from, this.local(outer, socketWord(outer, term.from), code));
  }

  /** Says what a socket is from now on. */
  bind(instance: Instance, socket: string, code: Code): Code {
    this.#sockets.set(instance, (this.#sockets.get(instance) ?? new Map<string, Code>()).set(socket, code));
    return code;
  }

  socket(instance: Instance, name: string): Code {
    const known = this.#sockets.get(instance)?.get(name);
    if (known) return known;
    const socket = instance.inputs.get(name);
    const term = instance.call.inputs?.[name] ?? socket?.default;
    // A parameter keeps its unit even while it is 0, ready for another number.
    if (isLiteral(term))
      return this.bind(instance, name, literalCode(term, this, Boolean(instance.definition?.literal)));
    if (term !== undefined) return this.bind(instance, name, this.term(term, instance.scope));
    const { lowering } = this.analysis;
    const first = socket && lowering.first(socket.kind);
    if (!first) throw new ModelError(`"${name}" is empty`);
    if (this.body !== this.script && this.body.names.has(first.name))
      this.hints.add(first.name, 'is hidden in a group');
    return this.output(this.instanceOf(first, lowering.root));
  }

  /** Any code as it is, but for an array of data, which is a function only once it is in a variable. */
  stored(user: Instance, code: Code): Code {
    const { text, data } = code;
    if (!data) return code;
    const place = this.places.get(data.place);
    if (!place) throw new ModelError('its data is not on a mesh or a swarm that the script has');
    return this.target.store(this, user, { text, data }, place);
  }

  output(instance: Instance, output = instance.outputs[0]?.name): Code {
    const outputs = this.write(instance);
    if (outputs instanceof ModelError) throw outputs;
    const lowered = this.analysis.lowered(instance, output);
    const { value, error } = lowered;
    if (!value || !Object.hasOwn(outputs, output)) throw error ?? new ModelError(`it has no output named ${output}`);
    const given = outputs[output]();
    const code = value.kind === 'function' ? { ...given, type: value.type, size: value.parts.length } : given;
    if (value.kind !== 'function') this.places.set(value, code);
    if (isVariable(lowered) && this.body === this.script) this.variables.set(instance.identity, { lowered, code });
    return this.user && value.kind === 'function' ? this.upkeep.handOver(lowered, code, this.user) : code;
  }

  /** Writes an instance's statements. What stops it stops only those that use it. */
  write(instance: Instance): Outputs | ModelError {
    const known = this.#written.get(instance);
    if (known) return known;
    const { body, user } = this;
    const { call, isInModel, owner } = instance;
    this.#written.set(instance, new ModelError('it depends on itself'));
    try {
      if (isInModel) this.body = this.script;
      const lines = this.body.collect(() => this.#written.set(instance, this.#spell(instance)));
      this.upkeep.written(instance, lines);
      const caption = isInModel && lines.length > 1 ? captionOf(this, instance) : '';
      const isSaid = lines.length > 0 || !this.clock.is(instance);
      const noted = [...comment((isSaid && isNamed(call) && call.note) || caption), ...lines];
      if (isInModel) this.blocks.set(owner, noted);
      else this.body.append(noted);
    } catch (thrown) {
      const error = asModelError(thrown);
      const isOwn = isInModel && error.details.node === undefined;
      this.#written.set(instance, isOwn ? new ModelError(error.message, { node: owner }) : error);
    } finally {
      this.body = body;
      this.user = user;
    }
    return this.#written.get(instance) as Outputs | ModelError;
  }

  #spell(instance: Instance): Outputs {
    const { call, definition, outputs } = instance;
    const wanted = isNamed(call) ? outputs.map(({ name }) => name) : [call.output];
    const attempts = (wanted.length > 0 ? wanted : [undefined]).map((name) => this.analysis.lowered(instance, name));
    const sound = attempts.filter(({ value }) => value);
    if (sound.length === 0) throw attempts[0].error;
    this.user = sound[0];
    if (isNamed(call) && call.bypass)
      return this.#results(instance, sound, ({ value }) =>
        this.socket(instance, instance.bypassSocket((value as Value).kind)),
      );
    if (this.target.spellings[call.type] || !definition?.expand) return spell(this, sound[0]);

    const home = sound.find(({ value }) => value?.kind === 'function') ?? sound[0];
    const { scope, outputs: given } = instance.expansion(home, () => ({ outputs: {} }));
    const names = sound.map(({ output }) => output);
    const terms = definition.subgraph ? resultsOf(scope, names) : given;
    if (definition.subgraph && !this.analysis.changes.holdsState(instance)) {
      const results = callGroup(this, instance, scope, names);
      return Object.fromEntries(names.map((name, i) => [name, () => results[i]]));
    }
    const wantedTerms = Object.fromEntries(names.map((name) => [name, terms[name]]));
    if (isCalled(this, instance, sound)) {
      const results = callNode(this, instance, scope, wantedTerms);
      return Object.fromEntries(names.map((name, i) => [name, () => results[i]]));
    }
    writeSteps(this, instance, scope, wantedTerms);
    return this.#results(instance, sound, ({ output }) => this.term(terms[output], scope));
  }

  /** Names a node's outputs: the first as the node, and the others after it. */
  #results(instance: Instance, sound: readonly Lowered[], codeOf: (lowered: Lowered) => Code): Outputs {
    const entries = sound.map((lowered, i) => {
      const code = codeOf(lowered);
      const named =
        i === 0 ? this.finish(instance, code) : isName(code) ? code : this.local(instance, lowered.output, code);
      return [lowered.output, () => named];
    });
    return Object.fromEntries(entries) as Outputs;
  }

  /** Writes all that some terms need, sources first, so that a long chain does not recurse. */
  writeAll(terms: readonly Term[], scope: Scope): void {
    const [seen, repeated] = [new Set<Call | string>(), new Set<Call | string>()];
    const callsIn = (list: readonly Term[]): Call[] =>
      list.flatMap((term) => {
        if (isLiteral(term)) return [];
        const used = isCall(term) ? term : (scope.nodes.get(term.from) ?? term.from);
        (seen.has(used) ? repeated : seen).add(used);
        return typeof used === 'string' ? [] : [used];
      });
    const sources = new Map<Call, Call[]>();
    const calls = dependenciesFirst(callsIn(terms), (call) => {
      sources.set(call, callsIn(Object.values(call.inputs ?? {})));
      return sources.get(call) as Call[];
    });
    this.#repeated.set(scope, repeated);
    // What waits for fewer changes of a mesh in place comes first, while the mesh still has the shape that it means.
    const changes = new Map<Call, number>();
    const changesOf = (call: Call): number => changes.get(call) ?? 0;
    for (const call of calls) {
      const own = Number(this.analysis.meshes.changesInPlace(this.instanceOf(call, scope)));
      changes.set(call, own + Math.max(0, ...(sources.get(call) as Call[]).map(changesOf)));
    }
    for (const call of calls.toSorted((a, b) => changesOf(a) - changesOf(b))) this.write(this.instanceOf(call, scope));
  }
}
