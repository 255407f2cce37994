import { ModelError, type Problem } from '../../base/model/problem.ts';
import type { Call, ModelNode } from '../../base/model/types.ts';
import type { Resource, Task } from '../../compute/runtime/resource.ts';
import { type ModelContext } from '../declaration/context.ts';
import {
  inputsOf,
  outputsOf,
  type Expansion,
  type NodeDefinition,
  type NodeSocket,
} from '../declaration/definition.ts';
import type { State } from '../declaration/state.ts';
import { OWN_NODES, type Fn, type Kind, type Site, type Value } from '../declaration/values.ts';
import { definitionOf } from '../nodes/catalogue.ts';

/** What lowering one output for one site, in one state, came to. */
export interface Lowered {
  readonly instance: Instance;
  readonly output: string;
  readonly site: Site;
  readonly state: State;
  value?: Value;
  /** Its own, or that of something it reads. */
  error?: ModelError;
  readonly reads: Lowered[];
  readonly warnings: Problem[];
  readonly audits: Resource<unknown>[];
  readonly reviews: (() => Task<Problem[]>)[];
}

type Expanded = Omit<Expansion, 'nodes'> & { scope: Scope };

const DEEPEST_NESTING = 40;

export const isNamed = (call: Call): call is ModelNode => 'name' in call;

/** Where wires are looked up: the model itself, or the inside of one expanded node. */
export class Scope {
  readonly nodes: ReadonlyMap<string, ModelNode>;
  /** The expanded node, whose sockets all other wires mean. */
  readonly outer?: Instance;
  readonly depth: number;
  /** The expanded node checks its own units, so nothing in here warns. */
  readonly isQuiet: boolean;
  readonly instances = new Map<Call, Instance>();

  constructor(nodes: readonly ModelNode[], outer?: Instance, isQuiet = false) {
    this.nodes = new Map(nodes.map((node) => [node.name, node]));
    this.outer = outer;
    this.isQuiet = isQuiet || Boolean(outer?.scope.isQuiet);
    this.depth = outer ? outer.scope.depth + 1 : 0;
  }
}

/** Values by state and site. A run makes new states and moved places at every step, so those are held weakly. */
class BySite<T> {
  readonly #states = new WeakMap<State, { atPlaces: WeakMap<object, T>; elsewhere: Map<unknown, T> }>();

  get(state: State, site: Site): T | undefined {
    const known = this.#states.get(state);
    return site.place ? known?.atPlaces.get(site.place) : known?.elsewhere.get(siteKey(site));
  }

  set(state: State, site: Site, value: T): T {
    const known = this.#states.get(state) ?? { atPlaces: new WeakMap(), elsewhere: new Map() };
    this.#states.set(state, known);
    if (site.place) known.atPlaces.set(site.place, value);
    else known.elsewhere.set(siteKey(site), value);
    return value;
  }
}

/** The same for a place wherever it has moved to. */
const siteKey = (site: Site): unknown =>
  site === OWN_NODES ? site : `${site.dimension} ${site.integrates} ${site.place?.kind} ${site.place?.family}`;

/** A call in its scope, with what is known of it so far. */
export class Instance {
  readonly call: Call;
  readonly scope: Scope;
  /** The model's node that this is, or is a part of. */
  readonly owner: string;
  readonly definition?: NodeDefinition;
  /** What its sockets depend on. */
  readonly modelContext: ModelContext;
  readonly inputs: ReadonlyMap<string, NodeSocket>;
  readonly outputs: readonly NodeSocket[];
  /** By socket, so that every reading of a typed number is the same kernel argument. */
  readonly literals = new Map<string, Fn>();
  readonly #lowered = new BySite<Lowered[]>();
  readonly #expansions = new BySite<Expanded>();
  /** Those that were made without reading a socket, and so serve every state. */
  readonly #fixedExpansions = new Map<unknown, Expanded>();
  isLowering = false;

  constructor(call: Call, scope: Scope, owner: string, context: ModelContext) {
    this.call = call;
    this.scope = scope;
    this.owner = owner;
    this.modelContext = context;
    this.definition = definitionOf(call.type);
    const inputs = this.definition ? inputsOf(this.definition, call, context) : [];
    this.inputs = new Map(inputs.map((socket) => [socket.name, socket]));
    this.outputs = this.definition ? outputsOf(this.definition, call, context) : [];
  }

  /** Whether it is one of the model's own nodes. */
  get isInModel(): boolean {
    return !this.scope.outer && isNamed(this.call);
  }

  /** Whether it has a card: in the model, or in a group. The steps of a formula or a built-in node have none. */
  get hasCard(): boolean {
    const { outer } = this.scope;
    return isNamed(this.call) && (!outer || (outer.definition?.subgraph !== undefined && outer.hasCard));
  }

  /** The path of the card that it is, or is a part of: `name`, or `use/name` inside a group. */
  get path(): string {
    return this.hasCard ? this.identity : (this.scope.outer?.path ?? this.owner);
  }

  /** What a problem of its own says of where it is. */
  get place(): Pick<Problem, 'node' | 'path'> {
    const { owner: node, path } = this;
    return path === node ? { node } : { node, path };
  }

  get identity(): string {
    const own = isNamed(this.call) ? this.call.name : `${this.owner}:${this.call.type}`;
    return this.scope.outer ? `${this.scope.outer.identity}/${own}` : own;
  }

  /** The socket that it hands on when it is bypassed: its first of the wanted kind, a wired one for choice. */
  bypassSocket(kind: Kind): string {
    const candidates = [...this.inputs.values()].filter((socket) => socket.kind === kind);
    const socket = candidates.find(({ name }) => typeof this.call.inputs?.[name] === 'object') ?? candidates[0];
    if (!socket) throw new ModelError('it is bypassed, and has no input to hand on');
    return socket.name;
  }

  lowered(output: string, site: Site, state: State): Lowered | undefined {
    return this.#lowered.get(state, site)?.find((known) => known.output === output);
  }

  remember(lowered: Lowered): void {
    const { state, site } = lowered;
    (this.#lowered.get(state, site) ?? this.#lowered.set(state, site, [])).push(lowered);
  }

  /** Its expansion for a site, which all of its outputs share. */
  expansion({ state, site, reads, warnings }: Lowered, expand: () => Expansion): Expanded {
    const known = this.#fixedExpansions.get(siteKey(site)) ?? this.#expansions.get(state, site);
    if (known) return known;
    if (this.scope.depth > DEEPEST_NESTING) throw new ModelError('its groups are nested too deeply');
    const { nodes = [], outputs, marks } = expand();
    const made = { scope: new Scope(nodes, this, marks !== undefined), outputs, marks };
    if (reads.length + warnings.length === 0) this.#fixedExpansions.set(siteKey(site), made);
    return this.#expansions.set(state, site, made);
  }
}
