import { asModelError, ModelError } from '../../../base/model/problem.ts';
import { isCall, isLiteral, isWire, type Call, type Model, type Term } from '../../../base/model/types.ts';
import { PRECEDENCE } from '../../../base/syntax/operators.ts';
import type { UnitChoices } from '../../../base/units/dimension.ts';
import { dependenciesFirst } from '../../../base/util/order.ts';
import type { Value } from '../../../graph/declaration/values.ts';
import { functionName } from '../../../graph/formula/print.ts';
import { isNamed, type Instance, type Lowered, type Scope } from '../../../graph/lowering/instance.ts';
import { SPELLINGS } from '../underworld2/nodes/index.ts';
import { toDouble } from './code.ts';
import { spell } from './context.ts';
import { Definitions } from './definitions.ts';
import { captionOf, socketWord, writeSteps } from './expansions.ts';
import { callGroup } from './groups.ts';
import type { Lessons } from './lessons.ts';
import { unmarked } from './library.ts';
import { literalCode } from './literal.ts';
import { Namespace } from './names.ts';
import type { Code } from './spelling.ts';
import { Suite } from './suite.ts';
import type { Survey } from './survey.ts';
import { Tables } from './tables.ts';
import { comment } from './text.ts';
import type { Outputs, WriteOptions, Writing } from './writing.ts';

/** Text this long is named when it is used twice. */
const WORTH_NAMING = 24;
/** And text this long always, which also keeps brackets within the depth that Python can parse. */
const TOO_LONG = 360;

const isName = ({ text }: Code): boolean => /^[\p{ID_Continue}.]+(\[\d+\])?$/u.test(unmarked(text));

/** Turns nodes into statements. Each is written once, when it is first asked for. */
export class Writer implements Writing {
  readonly model: Model;
  readonly survey: Survey;
  readonly tables: Tables;
  readonly definitions: Definitions;
  readonly lessons: Lessons;
  readonly unitChoices: UnitChoices;
  readonly script: Suite;
  suite: Suite;
  /** The statements of each of the model's nodes, in the order in which they were finished. */
  readonly blocks = new Map<string, string[]>();
  readonly places = new Map<Value, Code>();
  readonly #names = new Map<Instance, string>();
  readonly #written = new Map<Instance, Outputs | ModelError>();
  readonly #sockets = new Map<Instance, Map<string, Code>>();
  /** The calls and sockets that each expansion uses more than once. */
  readonly #repeated = new Map<Scope, Set<Call | string>>();

  constructor(survey: Survey, options: WriteOptions, lessons: Lessons) {
    const { model, root } = survey.lowering;
    this.model = model;
    this.survey = survey;
    const nodes = [...model.nodes, ...model.groups.flatMap((group) => group.nodes)];
    const everywhere = new Set(nodes.map(({ name }) => name.normalize('NFKC')));
    this.script = this.suite = new Suite(new Namespace(everywhere));
    this.definitions = new Definitions(this.script.names, everywhere);
    this.lessons = lessons;
    this.unitChoices = options.units ?? {};
    this.tables = new Tables(model, options);
    for (const node of model.nodes) this.name(this.instanceOf(node, root), this.script.names.keep(node.name));
    // An import calls a mesh's earlier shape `mesh_regular`. It is the same object, so it goes back to being `mesh`.
    for (const { change, source } of survey.shapes.inPlace.toReversed())
      if (change.isInModel && source.isInModel && source.owner.startsWith(`${change.owner}_`))
        this.name(source, this.#stem(change));
  }

  instanceOf(call: Call, scope: Scope): Instance {
    return this.survey.lowering.instanceOf(call, scope);
  }

  name(instance: Instance, name: string): void {
    this.#names.set(instance, name);
  }

  nameOf(instance: Instance): string | undefined {
    return this.#names.get(instance);
  }

  /** What the names that an instance makes up start with. */
  #stem(instance: Instance): string {
    const { outer } = instance.scope;
    return this.#names.get(instance) ?? (outer ? this.#stem(outer) : instance.owner);
  }

  newName(instance: Instance, suffix: string): string {
    return this.suite.names.invent(`${this.#stem(instance)}_${suffix}`);
  }

  local(instance: Instance, suffix: string, code: Code): Code {
    return this.suite.assign(this.newName(instance, suffix), code);
  }

  declare(instance: Instance, code: Code): Code {
    const { call } = instance;
    const name = this.#names.get(instance);
    if (name) return this.suite.assign(name, code);
    const step = instance.scope.outer?.call;
    const isOfStep = step && isNamed(step) && !this.#names.has(instance.scope.outer as Instance);
    const named = this.local(
      instance,
      isNamed(call) ? call.name : isOfStep ? step.name : functionName(call.type),
      code,
    );
    this.name(instance, named.text);
    return named;
  }

  finish(instance: Instance, code: Code): Code {
    const isRepeated = this.#repeated.get(instance.scope)?.has(instance.call) && code.text.length > WORTH_NAMING;
    const wantsName = isNamed(instance.call) || isRepeated || code.text.length > TOO_LONG;
    if (!this.#names.has(instance) && (!wantsName || isName(code))) return code;
    const named = this.declare(instance, code);
    return this.lessons.twinned(instance.call, named, this.#twinOf(instance.call, named));
  }

  #twinOf(call: Call, code: Code): Code | undefined {
    if (!this.lessons.wantsTwin(call, code)) return undefined;
    const twin = toDouble(code);
    return isName(twin) ? twin : this.suite.assign(this.suite.names.invent(`${code.text}_as_double`), twin);
  }

  term(term: Term, scope: Scope): Code {
    if (isLiteral(term)) return literalCode(term, this.model);
    const call = isCall(term) ? term : scope.nodes.get(term.from);
    if (call) return this.output(this.instanceOf(call, scope), term.output);
    const { outer } = scope;
    if (!outer || !isWire(term)) throw new ModelError('it is wired from a node that is not there');
    const code = this.socket(outer, term.from);
    const isWorthNaming = code.text.length > WORTH_NAMING || code.precedence < PRECEDENCE.sign;
    if (!this.#repeated.get(scope)?.has(term.from) || !isWorthNaming || isName(code)) return code;
    return this.bind(outer, term.from, this.local(outer, socketWord(outer, term.from), code));
  }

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
      return this.bind(instance, name, literalCode(term, this.model, instance.call.type === 'constant'));
    if (term !== undefined) return this.bind(instance, name, this.term(term, instance.scope));
    const { lowering } = this.survey;
    const first = socket && lowering.first(socket.kind);
    if (!first) throw new ModelError(`"${name}" is empty`);
    if (this.suite !== this.script && this.suite.names.has(first.name))
      this.lessons.learn(first.name, 'is hidden in a group');
    return this.output(this.instanceOf(first, lowering.root));
  }

  output(instance: Instance, output = instance.outputs[0]?.name): Code {
    const outputs = this.write(instance);
    if (outputs instanceof ModelError) throw outputs;
    const { value, error } = this.survey.lowered(instance, output);
    if (!value || !Object.hasOwn(outputs, output)) throw error ?? new ModelError(`it has no output named ${output}`);
    const spelt = outputs[output]();
    const code = value.kind === 'function' ? { ...spelt, type: value.type } : spelt;
    if (value.kind !== 'function') this.places.set(value, code);
    return code;
  }

  /** Writes an instance's statements. What stops it stops only those that use it. */
  write(instance: Instance): Outputs | ModelError {
    const known = this.#written.get(instance);
    if (known) return known;
    const { suite } = this;
    const { call, isInModel, owner } = instance;
    this.#written.set(instance, new ModelError('it depends on itself'));
    try {
      if (isInModel) this.suite = this.script;
      const lines = this.suite.collect(() => this.#written.set(instance, this.#spell(instance)));
      const caption = isInModel && lines.length > 1 ? captionOf(instance) : '';
      const noted = [...comment((isNamed(call) && call.note) || caption), ...lines];
      if (isInModel) this.blocks.set(owner, noted);
      else this.suite.append(noted);
    } catch (thrown) {
      const error = asModelError(thrown);
      const isOwn = isInModel && error.details.node === undefined;
      this.#written.set(instance, isOwn ? new ModelError(error.message, { node: owner }) : error);
    } finally {
      this.suite = suite;
    }
    return this.#written.get(instance) as Outputs | ModelError;
  }

  #spell(instance: Instance): Outputs {
    const { call, definition, outputs } = instance;
    const wanted = isNamed(call) ? outputs.map(({ name }) => name) : [call.output];
    const attempts = (wanted.length > 0 ? wanted : [undefined]).map((name) => this.survey.lowered(instance, name));
    const sound = attempts.filter(({ value }) => value);
    if (sound.length === 0) throw attempts[0].error;
    if (isNamed(call) && call.bypass)
      return this.#results(instance, sound, ({ value }) =>
        this.socket(instance, instance.handedOn((value as Value).kind)),
      );
    if (SPELLINGS[call.type] || !definition?.expand) return spell(this, sound[0]);

    const home = sound.find(({ value }) => value?.kind === 'function') ?? sound[0];
    const { scope, outputs: terms } = instance.expansion(home.site, () => ({ outputs: {} }));
    if (call.type === 'group') {
      const results = callGroup(
        this,
        instance,
        scope,
        sound.map(({ output }) => output),
      );
      return Object.fromEntries(sound.map(({ output }, i) => [output, () => results[i]]));
    }
    writeSteps(this, instance, scope, Object.fromEntries(sound.map(({ output }) => [output, terms[output]])));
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
      const own = Number(this.survey.shapes.changesInPlace(this.instanceOf(call, scope)));
      changes.set(call, own + Math.max(0, ...(sources.get(call) as Call[]).map(changesOf)));
    }
    for (const call of calls.toSorted((a, b) => changesOf(a) - changesOf(b))) this.write(this.instanceOf(call, scope));
  }
}
