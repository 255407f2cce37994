import type { Site, Value } from '../../declaration/values.ts';
import { demanded, likelySites } from '../../graph/check.ts';
import type { Instance, Lowered } from '../../graph/instance.ts';
import { Lowering } from '../../graph/lowering.ts';
import { isContinuous, type Mesh } from '../../mesh/mesh.ts';
import { dependenciesFirst } from '../../model/order.ts';
import { isWire, type Model, type ModelNode } from '../../model/types.ts';

function append<Key, Item>(map: Map<Key, Item[]>, key: Key, item: Item): void {
  if (!map.get(key)?.push(item)) map.set(key, [item]);
}

const meshIn = (value: Value | undefined): Mesh[] =>
  value?.kind === 'mesh' ? [value] : value?.kind === 'indexSet' ? [value.mesh] : [];

/** Whether it reads one shape of a mesh at the nodes of another, which in Underworld takes the two to be one object. */
function carriesOver({ site, reads }: Lowered): string[] {
  const meshes = [site.place, ...reads.map(({ value }) => value)].flatMap(meshIn);
  return meshes.flatMap(({ family, grid }) =>
    meshes.some((other) => other.family === family && other.grid !== grid) ? [family] : [],
  );
}

/** Whether it goes on needing the shape of the mesh that it was made from. */
const keepsShape = ({ value }: Lowered): boolean =>
  value?.kind === 'swarm' ||
  (value?.kind === 'function' && value.nodal !== undefined) ||
  (value?.kind === 'mesh' && isContinuous(value.element));

/** What lowering tells of a model, for writing it: what each node gives, what uses it, and in what order to write. */
export class Survey {
  readonly lowering: Lowering;
  readonly #sites: Site[];
  readonly #lowered = new Map<Instance, Lowered[]>();
  readonly #readers = new Map<Lowered, Lowered[]>();
  readonly #sources = new Map<string, string[]>();
  readonly #users = new Map<string, string[]>();
  /** Each node that changes its mesh in place, and the node that gave it that mesh. */
  readonly #inPlace = new Map<string, string>();
  readonly #placesWithData = new Set<Value>();

  constructor(model: Model) {
    this.lowering = new Lowering(model);
    this.#sites = [...likelySites(this.lowering), ...[2, 3, 1].map((dimension) => ({ dimension }))];
    for (const lowered of demanded(this.lowering)) this.#note(lowered);
    for (const node of model.nodes) {
      for (const input of Object.values(node.inputs)) if (isWire(input)) this.#link(node.name, input.from);
    }
    this.#placeData();
    this.#chooseInPlace();
  }

  #link(user: string, source: string): void {
    if (user === source) return;
    append(this.#sources, user, source);
    append(this.#users, source, user);
  }

  #note(lowered: Lowered): void {
    append(this.#lowered, lowered.instance, lowered);
    if (!lowered.value) return;
    for (const read of lowered.reads) {
      append(this.#readers, read, lowered);
      if (read.instance.isInModel) this.#link(lowered.instance.owner, read.instance.owner);
    }
  }

  get #sound(): Lowered[] {
    return demanded(this.lowering).filter(({ value }) => value);
  }

  /** Rows of data are stored on the place that they are read at, which must be there first. */
  #placeData(): void {
    const makers = new Map(this.#sound.toReversed().map(({ value, instance }) => [value, instance.owner]));
    for (const { instance, site } of this.#sound) {
      if (instance.call.type !== 'data' || !site.place) continue;
      this.#placesWithData.add(site.place);
      this.#link(instance.owner, makers.get(site.place) ?? instance.owner);
    }
  }

  #chooseInPlace(): void {
    const carried = new Set(this.#sound.flatMap(carriesOver));
    const changed = new Set<Value>();
    for (const change of this.#sound) {
      const { instance, reads } = change;
      const source = reads.find(({ value }) => value?.kind === 'mesh');
      const mesh = source?.value as Mesh;
      if (!instance.isInModel || !['deform', 'reset'].includes(instance.call.type) || change.value === mesh) continue;
      if (!source || changed.has(mesh)) continue;
      const isNeeded = this.#sound.some(
        (other) => other !== change && other.value !== mesh && keepsShape(other) && other.reads.some((read) => read.value === mesh),
      );
      if (isNeeded && !carried.has(mesh.family)) continue;
      changed.add(mesh);
      this.#inPlace.set(instance.owner, source.instance.owner);
    }
  }

  #request(instance: Instance, output: string | undefined, site: Site): Lowered {
    const { lowering } = this;
    return instance.scope.outer ? lowering.request(instance, output, site) : lowering.lowerCall(instance.call, site, output);
  }

  /** An output as lowered where the model uses it, or else anywhere that it works; failing that, with its error. */
  lowered(instance: Instance, output = instance.outputs[0]?.name): Lowered {
    const known = this.#lowered.get(instance) ?? [];
    const attempts = known.filter((lowered) => lowered.output === output);
    const sound = attempts.find(({ value }) => value);
    if (sound) return sound;
    const nearby = [...known, ...((instance.scope.outer && this.#lowered.get(instance.scope.outer)) ?? [])];
    for (const site of [...nearby.filter(({ value }) => value).map((lowered) => lowered.site), ...this.#sites]) {
      const lowered = this.#request(instance, output, site);
      attempts.push(lowered);
      if (!lowered.value) continue;
      const isNew = (next: Lowered): boolean => !this.#lowered.get(next.instance)?.includes(next);
      for (const next of dependenciesFirst([lowered], (from) => from.reads.filter(isNew))) this.#note(next);
      return lowered;
    }
    return attempts.find(({ error }) => !error?.details.misplaced) ?? attempts[0];
  }

  isUsed(instance: Instance, output: string): boolean {
    return this.#lowered.get(instance)?.some((lowered) => lowered.output === output && this.#readers.has(lowered)) ?? false;
  }

  changesInPlace(instance: Instance): boolean {
    return instance.isInModel && this.#inPlace.has(instance.owner);
  }

  holdsData(place: Value | undefined): boolean {
    return place !== undefined && this.#placesWithData.has(place);
  }

  sourcesOf(name: string): readonly string[] {
    return this.#sources.get(name) ?? [];
  }

  /** `wanted`, each after its sources. All that uses a mesh's present shape comes before a change to it in place. */
  order(wanted: readonly ModelNode[]): ModelNode[] {
    const downstream = (name: string): string[] => dependenciesFirst([name], (next) => this.#users.get(next) ?? []);
    const byName = new Map(wanted.map((node) => [node.name, node]));
    const names = dependenciesFirst(byName.keys(), (name) => {
      const source = this.#inPlace.get(name);
      if (source === undefined) return this.sourcesOf(name);
      const later = new Set(downstream(name));
      return [...this.sourcesOf(name), ...downstream(source).filter((other) => !later.has(other))];
    });
    return names.flatMap((name) => byName.get(name) ?? []);
  }
}
