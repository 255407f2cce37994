import { isWire, type Call, type Model, type ModelNode } from '../../../base/model/types.ts';
import { append } from '../../../base/util/lists.ts';
import { dependenciesFirst } from '../../../base/util/order.ts';
import type { Swarm } from '../../../compute/swarm/swarm.ts';
import type { Site } from '../../../graph/declaration/values.ts';
import { demanded, likelySites } from '../../../graph/lowering/check.ts';
import { isNamed, type Instance, type Lowered } from '../../../graph/lowering/instance.ts';
import { Lowering } from '../../../graph/lowering/lowering.ts';
import { Changes, isAct, isSetUp } from './changes.ts';
import { evaluationsIn, type Evaluation, type Variable } from './evaluations.ts';
import { MeshHistory } from './mesh-history.ts';
import type { WriterOptions } from './writer.ts';

/** Points of the meshes' dimension, if they have but one. With no mesh it is the one that suits the most nodes. */
function usualSite(lowering: Lowering, wanted?: number): Site | undefined {
  const sites = likelySites(lowering).filter(({ place }) => !place);
  if (sites.length === 1) return sites[0];
  if (likelySites(lowering).some(({ place }) => place)) return undefined;
  const suited = (site: Site): number =>
    lowering.model.nodes.filter(({ name }) => lowering.lower(name, site).value).length;
  return wanted ? { dimension: wanted } : sites.toSorted((a, b) => suited(b) - suited(a))[0];
}

/** What lowering tells of a model, for writing it: what each node gives, what uses it, and in what order to write. */
export class Analysis {
  readonly lowering: Lowering;
  /** All that the script will have, sources first. */
  readonly written: readonly Lowered[];
  readonly evaluations: readonly Evaluation[];
  readonly meshes: MeshHistory;
  readonly changes: Changes;
  readonly #sites: Site[];
  readonly #usual: Site | undefined;
  /** All that has been lowered without an error, sources first. */
  readonly #sound: Lowered[] = [];
  readonly #lowered = new Map<Instance, Lowered[]>();
  readonly #byOwner = new Map<string, Lowered[]>();
  readonly #readers = new Map<Lowered, Lowered[]>();
  readonly #sources = new Map<string, string[]>();
  readonly #users = new Map<string, string[]>();
  readonly #variables = new Map<Call, Variable[]>();
  readonly #familiesWithData = new Set<string>();

  /** With `hasOneInput`, each function is written for one and the same dimension if it works there. */
  constructor(model: Model, { figures = true, dimension }: WriterOptions = {}, hasOneInput = false) {
    this.lowering = new Lowering(model, { isAnySize: true });
    this.#sites = [...likelySites(this.lowering), ...[2, 3, 1].map((dimension) => ({ dimension }))];
    this.#usual = hasOneInput ? usualSite(this.lowering, dimension) : undefined;
    for (const lowered of demanded(this.lowering)) this.#note(lowered);
    // A group is written with all its outputs, used or not. The list grows as those of inner groups are found.
    for (const { instance } of this.#sound)
      if (instance.definition?.subgraph) for (const { name } of instance.outputs) this.lowered(instance, name);
    for (const { instance } of this.#sound)
      if (instance.definition?.reports && !this.isUsed(instance, 'value'))
        this.lowered(instance, instance.definition.reports);
    for (const node of model.nodes)
      for (const input of Object.values(node.inputs)) if (isWire(input)) this.#link(node.name, input.from);
    this.#placeData();
    this.written = this.#sound.filter(({ value }) => figures || value?.kind !== 'figure');
    this.evaluations = evaluationsIn(this.written);
    for (const { user, variables } of this.evaluations)
      for (const variable of variables) append(this.#variables, user.instance.call, variable);
    this.meshes = new MeshHistory(this.written);
    this.changes = new Changes(this.written);
  }

  #link(user: string, source: string): void {
    if (user === source) return;
    append(this.#sources, user, source);
    append(this.#users, source, user);
  }

  #note(lowered: Lowered): void {
    append(this.#lowered, lowered.instance, lowered);
    if (!lowered.value) return;
    this.#sound.push(lowered);
    append(this.#byOwner, lowered.instance.owner, lowered);
    for (const read of lowered.reads) {
      append(this.#readers, read, lowered);
      if (read.instance.isInModel) this.#link(lowered.instance.owner, read.instance.owner);
    }
  }

  /** Rows of data are stored on the place that they are read at, which must be there first. */
  #placeData(): void {
    const makers = new Map(this.#sound.toReversed().map(({ value, instance }) => [value, instance.owner]));
    for (const { instance, site } of this.#sound) {
      if (!instance.definition?.isData || !site.place) continue;
      this.#familiesWithData.add(site.place.family);
      this.#link(instance.owner, makers.get(site.place) ?? instance.owner);
    }
  }

  #request(instance: Instance, output: string | undefined, site: Site): Lowered {
    const { lowering } = this;
    return instance.scope.outer
      ? lowering.request(instance, output, site)
      : lowering.lowerCall(instance.call, site, output);
  }

  /** An output as lowered where the model uses it, or else anywhere that it works; failing that, with its error. */
  lowered(instance: Instance, output = instance.outputs[0]?.name): Lowered {
    const known = this.#lowered.get(instance) ?? [];
    const attempts = known.filter((lowered) => lowered.output === output);
    const usual = this.#usual ? [this.#usual] : [];
    const suits = ({ value, site }: Lowered): boolean =>
      value?.kind !== 'function' || usual.every(({ dimension }) => [0, dimension].includes(site.dimension));
    const sound = attempts.filter(({ value }) => value);
    // Beside a mesh, a function that is only given other inputs is meant for those.
    const found = sound.find(suits) ?? (this.#sites.some(({ place }) => place) ? sound[0] : undefined);
    if (found) return found;
    const nearby = [...known, ...((instance.scope.outer && this.#lowered.get(instance.scope.outer)) ?? [])];
    for (const site of [
      ...usual,
      ...sound.map((lowered) => lowered.site),
      ...nearby.filter(({ value }) => value).map((lowered) => lowered.site),
      ...this.#sites,
    ]) {
      const lowered = this.#request(instance, output, site);
      attempts.push(lowered);
      if (!lowered.value) continue;
      const isNew = (next: Lowered): boolean => !this.#lowered.get(next.instance)?.includes(next);
      for (const next of dependenciesFirst([lowered], (from) => from.reads.filter(isNew))) this.#note(next);
      return lowered;
    }
    return attempts.find(({ error }) => error?.details.code !== 'misplaced') ?? attempts[0];
  }

  isUsed(instance: Instance, output: string): boolean {
    const { call, scope, outputs } = instance;
    if (instance.isInModel || !isNamed(call))
      return (this.#lowered.get(instance) ?? []).some((one) => one.output === output && this.#readers.has(one));
    // A group is written whole, though each of its outputs may have been lowered apart.
    const inputs = [...scope.nodes.values()].flatMap((node) => Object.values(node.inputs));
    return inputs.some(
      (input) => isWire(input) && input.from === call.name && (input.output ?? outputs[0].name) === output,
    );
  }

  /** The variables that a node reads where it evaluates its functions. */
  variablesReadBy(instance: Instance): Variable[] {
    return this.#variables.get(instance.call) ?? [];
  }

  holdsData({ family }: Swarm): boolean {
    return this.#familiesWithData.has(family);
  }

  /** All that a node of the model is, or has inside. */
  loweredIn(name: string): readonly Lowered[] {
    return this.#byOwner.get(name) ?? [];
  }

  /** The variables, places and snapshots among that. */
  setUpIn(name: string): Lowered[] {
    return this.loweredIn(name).filter(isSetUp);
  }

  readersOf(lowered: Lowered): readonly Lowered[] {
    return this.#readers.get(lowered) ?? [];
  }

  usersOf(name: string): readonly string[] {
    return this.#users.get(name) ?? [];
  }

  sourcesOf(name: string): readonly string[] {
    return this.#sources.get(name) ?? [];
  }

  #isFigure(node: ModelNode): boolean {
    return this.lowering.instanceOf(node, this.lowering.root).outputs[0]?.kind === 'figure';
  }

  /** `wanted`, each after its sources. All that uses a mesh's present shape comes before a change to it in place. */
  order(wanted: readonly ModelNode[]): ModelNode[] {
    const downstream = (name: string): string[] => dependenciesFirst([name], (next) => this.usersOf(next));
    // What is set up from the initial state comes before any solve.
    const solves = this.written.filter(isAct).map(({ instance }) => instance.owner);
    const late = new Set(dependenciesFirst(solves, (next) => this.usersOf(next)));
    const isLate = (node: ModelNode): number => Number(late.has(node.name) || this.#isFigure(node));
    const byName = new Map(wanted.toSorted((a, b) => isLate(a) - isLate(b)).map((node) => [node.name, node]));
    const names = dependenciesFirst(byName.keys(), (name) => {
      const meshes = this.meshes.inPlace.flatMap(({ change, source }) => (change.owner === name ? source.owner : []));
      const later = new Set(meshes.length > 0 ? downstream(name) : []);
      return [...this.sourcesOf(name), ...meshes.flatMap(downstream).filter((other) => !later.has(other))];
    });
    return names.flatMap((name) => byName.get(name) ?? []);
  }
}
