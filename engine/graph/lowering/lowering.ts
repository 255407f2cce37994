import { checkLimit, LIMITS } from '../../base/model/limits.ts';
import { asModelError, ModelError, tryOrUndefined } from '../../base/model/problem.ts';
import { isWire, wiresInto, type Call, type Model, type ModelNode } from '../../base/model/types.ts';
import { memoize, once } from '../../base/util/memoize.ts';
import { dependenciesFirst } from '../../base/util/order.ts';
import type { Expr } from '../../compute/compile/expression.ts';
import { type Bounds, type ModelContext } from '../declaration/context.ts';
import { settingRefusal } from '../declaration/settings.ts';
import { INITIAL, movedIn, type State } from '../declaration/state.ts';
import {
  fits,
  isPlace,
  KIND_NAMES,
  NOWHERE,
  type Fn,
  type Kind,
  type Site,
  type Value,
} from '../declaration/values.ts';
import { definitionOf, firstSource } from '../nodes/catalogue.ts';
import { groupsUsedBy } from '../nodes/group.ts';
import { warnOfBareNumbers } from './bare-numbers.ts';
import { located } from './formula-operand.ts';
import { Instance, isNamed, Scope, type Lowered } from './instance.ts';
import { NodeContext, type Lowerer } from './node-context.ts';
import { warnOfUnlikelyUnits } from './unlikely-units.ts';

/** Past this many nested requests, lowering unwinds and starts again from the deep end. */
const DEEPEST = 120;

/** Thrown to unwind the call stack. */
class Deferred {
  readonly wanted: Lowered;
  /** What was being lowered, and is so again once `wanted` is known. */
  readonly interrupted: Instance[] = [];

  constructor(wanted: Lowered) {
    this.wanted = wanted;
  }
}

export function pending(instance: Instance, output: string, site: Site, state: State): Lowered {
  return { instance, output, site, state, reads: [], warnings: [], audits: [], reviews: [] };
}

/** Gives the expressions that a node made its path. Those of its inputs have theirs already. */
function tagWithNode(parts: readonly Expr[], node: string): void {
  for (const expr of dependenciesFirst(parts, (step) => (step.node ? [] : step.args))) expr.node ??= node;
}

/** A model's nodes as values, each worked out once for each site that asks. Lowering is also the type check. */
export class Lowering implements Lowerer {
  readonly model: Model;
  readonly root: Scope;
  /** Nothing of it will be built, so its meshes and swarms may be as large as a cluster's. */
  readonly isAnySize: boolean;
  /** What the variables hold, for whoever asks for a node's value. */
  readonly state: State;
  readonly #firsts: Map<Kind, ModelNode | undefined>;
  readonly #boundsFor: BoundsFor;
  #depth = 0;
  #count = 0;

  constructor(model: Model, { isAnySize = false, state = INITIAL } = {}, origin?: Lowering) {
    this.state = state;
    this.model = model;
    this.isAnySize = isAnySize;
    this.root = origin?.root ?? new Scope(model.nodes);
    this.#firsts = origin ? origin.#firsts : new Map();
    this.#boundsFor = origin ? origin.#boundsFor : boundsIn(model);
  }

  /** The same model in another state. The two share all that they have lowered. */
  in(state: State): Lowering {
    return new Lowering(this.model, { isAnySize: this.isAnySize, state }, this);
  }

  /** A node's value, or the error that stops it. Without `output`, its first. */
  lower(name: string, site: Site, output?: string): Lowered {
    const node = this.root.nodes.get(name);
    if (!node) throw new ModelError(`there is no node named ${name}`);
    return this.lowerCall(node, site, output);
  }

  /** Likewise for a call that need not be in the model, though its wires come from there. */
  lowerCall(call: Call, site: Site, output?: string, owner?: string): Lowered {
    const instance = this.instanceOf(call, this.root, owner);
    const waiting: Deferred[] = [];
    for (;;) {
      const next = waiting.at(-1);
      try {
        if (!next) return this.request(instance, output, site);
        this.request(next.wanted.instance, next.wanted.output, next.wanted.site, next.wanted.state);
        for (const interrupted of next.interrupted) interrupted.isLowering = false;
        waiting.pop();
      } catch (error) {
        if (!(error instanceof Deferred)) throw error;
        // They stay marked, so that a long cycle is found like a short one.
        for (const interrupted of error.interrupted) interrupted.isLowering = true;
        waiting.push(error);
      }
    }
  }

  /** A node's value. Throws what stops it. */
  value(name: string, site: Site = NOWHERE, output?: string): Value {
    const { value, error } = this.lower(name, site, output);
    if (error) throw error;
    return value as Value;
  }

  fn(name: string, site: Site, output?: string): Fn {
    const value = this.value(name, site, output);
    if (value.kind !== 'function')
      throw new ModelError(`it is ${KIND_NAMES[value.kind]}, and only a function has values`, { node: name });
    return value;
  }

  /** What one of a node's sockets takes in, without lowering the rest of that node. Throws what stops it. */
  input(name: string, socket: string): Value {
    const instance = this.instanceOf(this.root.nodes.get(name) as ModelNode, this.root);
    const term = instance.call.inputs?.[socket];
    if (isWire(term)) return this.value(term.from, NOWHERE, term.output);
    return new NodeContext(this, pending(instance, '', NOWHERE, this.state)).fn(socket);
  }

  first(kind: Kind): ModelNode | undefined {
    if (!this.#firsts.has(kind)) this.#firsts.set(kind, firstSource(this.model, kind));
    return this.#firsts.get(kind);
  }

  instanceOf(call: Call, scope: Scope, owner = call.type): Instance {
    let instance = scope.instances.get(call);
    if (!instance) {
      const name = scope.outer?.owner ?? (isNamed(call) ? call.name : owner);
      const bounds = (): Bounds | undefined => this.#boundsFor(this.root.nodes.get(name));
      instance = new Instance(call, scope, name, { model: this.model, bounds });
      scope.instances.set(call, instance);
    }
    return instance;
  }

  request(
    instance: Instance,
    output = instance.outputs[0]?.name ?? '',
    site: Site = NOWHERE,
    state = this.state,
  ): Lowered {
    const kind = instance.outputs.find(({ name }) => name === output)?.kind;
    if (state !== INITIAL && kind !== undefined && fits(kind, 'place')) {
      const initial = this.request(instance, output, NOWHERE, INITIAL);
      if (!isPlace(initial.value) || movedIn(initial.value, state) === initial.value) return initial;
    }
    const lowered = pending(instance, output, kind === 'function' ? site : NOWHERE, state);
    const known = instance.lowered(output, lowered.site, lowered.state);
    if (known) return known;
    if (instance.isLowering) throw new ModelError(`it depends on itself, through ${instance.owner}`);
    if (this.#depth >= DEEPEST) throw new Deferred(lowered);

    this.#depth++;
    instance.isLowering = true;
    try {
      lowered.value = this.#compute(lowered);
      this.#warnOfSlips(lowered);
    } catch (error) {
      if (error instanceof Deferred) error.interrupted.push(instance);
      lowered.error = this.#blame(asModelError(error), instance);
    } finally {
      this.#depth--;
      instance.isLowering = false;
    }
    instance.remember(lowered);
    return lowered;
  }

  #compute(lowered: Lowered): Value {
    const { instance, output, site } = lowered;
    const { call, definition } = instance;
    checkLimit(++this.#count, LIMITS.expandedNodes, 'nodes once its groups are expanded');
    if (!definition)
      throw new ModelError(`this version of Lithograph has no node of the type "${call.type}"; it is kept as it is`);
    const wanted = instance.outputs.find(({ name }) => name === output);
    if (!wanted) throw new ModelError(output ? `it has no output named ${output}` : 'it has no output');
    for (const [name, setting] of Object.entries(definition.settings ?? {})) {
      const refusal = settingRefusal(setting, call.settings?.[name] ?? setting.default);
      if (refusal) throw new ModelError(`"${setting.label}" must be ${refusal}`);
    }

    if (lowered.state !== INITIAL && fits(wanted.kind, 'place')) {
      // A place is made in the set-up, and a run only moves it. Voronoi cells are made anew from the moved particles.
      const initial = this.request(instance, output, NOWHERE, INITIAL);
      if (isPlace(initial.value) && !('weights' in initial.value)) {
        lowered.reads.push(initial);
        return movedIn(initial.value, lowered.state);
      }
    }
    const context = new NodeContext(this, lowered);
    if (isNamed(call) && call.bypass) return bypassed(context, instance, wanted.kind);
    if (definition.expand) {
      const { scope, outputs, marks } = instance.expansion(lowered, definition.expand.bind(definition, context));
      const value = context.term(outputs[output], scope, site);
      if (value.kind !== 'function') return value;
      tagWithNode(value.parts, instance.path);
      return marks?.[output] ? { ...value, ...marks[output] } : value;
    }
    const value = definition.lower?.(context) as Value;
    if (value.kind !== 'function') return value;
    tagWithNode(value.parts, instance.path);
    return context.swarm && !value.swarm ? { ...value, swarm: context.swarm } : value;
  }

  #warnOfSlips(lowered: Lowered): void {
    const { call, definition, hasCard } = lowered.instance;
    if (!definition || (isNamed(call) && call.bypass)) return;
    const context = new NodeContext(this, lowered);
    if (hasCard) warnOfUnlikelyUnits(context, definition);
    warnOfBareNumbers(context, lowered);
  }

  /** An error belongs to the first node that it passes through. Inside a formula or a group it says where. */
  #blame(error: ModelError, instance: Instance): ModelError {
    const { details } = error;
    if (details.node !== undefined) return error;
    const { owner } = instance;
    if (instance.isInModel) return new ModelError(error.message, { ...details, node: owner });
    const { message, innerMessage, column } = located(error.message, instance);
    return new ModelError(message, { ...details, socket: undefined, ...instance.place, innerMessage, column });
  }
}

/** The bounds of a model's last node. The model comes as text, so that an edit elsewhere does not lower it again. */
const boundsOfLast = memoize((text) =>
  // The mesh reports its own mistakes.
  tryOrUndefined(() => {
    const lowering = new Lowering(JSON.parse(text) as Model);
    const { nodes } = lowering.model;
    // Sources first, so that a long chain needs no deep call stack.
    for (const { from, output } of nodes.flatMap(wiresInto)) lowering.lower(from, NOWHERE, output);
    const mesh = nodes.length > 0 ? lowering.instanceOf(nodes[nodes.length - 1], lowering.root) : undefined;
    return mesh?.definition?.bounds?.(new NodeContext(lowering, pending(mesh, 'value', NOWHERE, INITIAL)));
  }),
);

type BoundsFor = (reader?: Call) => Bounds | undefined;

/** Lowers only the first mesh and what feeds it, and only when a default asks. */
function boundsIn(model: Model): BoundsFor {
  const sourcesOf = (node: ModelNode): ModelNode[] =>
    wiresInto(node).flatMap(({ from }) => model.nodes.find(({ name }) => name === from) ?? []);
  const domain = once(() => {
    const mesh = model.nodes.find(({ type }) => definitionOf(type)?.bounds);
    const nodes = dependenciesFirst(mesh ? [mesh] : [], sourcesOf);
    return { nodes, text: JSON.stringify({ ...model, nodes, groups: groupsUsedBy(nodes, model), data: {} }) };
  });
  return (reader) => (domain().nodes.some((node) => node === reader) ? undefined : boundsOfLast(domain().text));
}

/** What the sockets of a node of a model depend on. */
export const contextOf = (model: Model, node?: Call): ModelContext => ({ model, bounds: () => boundsIn(model)(node) });

function bypassed(context: NodeContext, instance: Instance, kind: Kind): Value {
  const socket = instance.bypassSocket(kind);
  return kind === 'function' ? context.fn(socket) : context.get(socket, kind);
}
