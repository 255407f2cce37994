import { toName } from '../../base/model/names.ts';
import type { Call } from '../../base/model/types.ts';
import type { Dimension } from '../../base/units/dimension.ts';
import { hash } from '../../base/util/hash.ts';
import { distinctBy } from '../../base/util/lists.ts';
import { memoizeWeak } from '../../base/util/memoize.ts';
import { isContinuous, type Mesh } from '../../compute/mesh/mesh.ts';
import type { ArrayResource } from '../../compute/runtime/resource.ts';
import type { Swarm } from '../../compute/swarm/swarm.ts';
import { savedSettings } from '../../graph/declaration/saved.ts';
import { OWN_NODES, type Fn } from '../../graph/declaration/values.ts';
import { demanded } from '../../graph/lowering/check.ts';
import { isNamed, type Instance } from '../../graph/lowering/instance.ts';
import type { Lowering } from '../../graph/lowering/lowering.ts';

/** Something that has a file in a checkpoint. */
export interface Stored {
  /** What its files' names begin with. */
  name: string;
  instance: Instance;
  call: Call;
}

export interface StoredVariable extends Stored, Pick<Fn, 'type' | 'shape'> {
  identity: string;
  size: number;
  units?: Dimension;
  /** A mesh variable's values in the set-up, or a swarm variable's. */
  initial: ArrayResource;
  /** Its mesh, submesh or swarm. */
  on: Mesh | Swarm;
}

/** A mesh or a swarm as the set-up leaves it, with the variables that it holds. A mesh has its submesh's too. */
export interface StoredPlace extends Stored {
  place: Mesh | Swarm;
  variables: StoredVariable[];
}

export interface Inventory {
  places: StoredPlace[];
  /** The entries of a state that the model's systems and actions change, with the units that they leave there. */
  changed: Map<string, Dimension | undefined>;
}

const cardOf = (instance: Instance): Instance =>
  instance.hasCard || !instance.scope.outer ? instance : cardOf(instance.scope.outer);

/** A variable inside a node such as Materials goes by that node's name and settings. */
const storedAs = (instance: Instance): Stored => ({
  name: toName(instance.path),
  instance,
  call: cardOf(instance).call,
});

function variableOf(lowering: Lowering, instance: Instance): StoredVariable[] {
  const { value, audits } = lowering.request(instance, undefined, OWN_NODES);
  const on = value?.kind === 'function' && (value.nodal?.mesh ?? value.swarm);
  if (!on) return [];
  const { type, shape, units, parts } = value;
  const [initial] = audits as ArrayResource[];
  return [{ ...storedAs(instance), identity: instance.identity, type, shape, size: parts.length, units, initial, on }];
}

/** What a checkpoint of a model holds. `lowering` is that of its set-up. */
export const inventoryOf = memoizeWeak((lowering: Lowering): Inventory => {
  const all = demanded(lowering);
  const instances = all.flatMap(({ instance }) =>
    instance.definition?.stores && isNamed(instance.call) ? instance : [],
  );
  const variables = distinctBy(instances, ({ identity }) => identity).flatMap((each) => variableOf(lowering, each));
  const made = all.flatMap(({ instance, value, state }) => {
    const isWhole = value?.kind === 'mesh' ? isContinuous(value.element) : value?.kind === 'swarm' && !value.weights;
    return isWhole && state === lowering.state ? { instance, place: value as Mesh | Swarm } : [];
  });
  const places = distinctBy(made, ({ place }) => place.family).map(({ instance, place: { family } }) => {
    const own = variables.filter(({ on }) => on.family === family);
    // A mesh that is deformed in the set-up has several forms, and its variables tell which one counts.
    const forms = made.map(({ place }) => place).filter((place) => place.family === family);
    const last = own.at(-1)?.on;
    const used = forms.find((form) => form.kind === 'mesh' && last?.kind === 'mesh' && form.grid === last.grid);
    return { ...storedAs(instance), place: used ?? forms[forms.length - 1], variables: own };
  });
  const afters = all.flatMap(({ value }) =>
    value?.kind === 'action' || value?.kind === 'system' ? [...value.after] : [],
  );
  return { places, changed: new Map(afters.map(([name, { units }]) => [name, units])) };
});

/** It is the same for two models only if a folder fills them with the same arrays. */
export const layoutOf = memoizeWeak((lowering: Lowering): string => {
  const { places, changed } = inventoryOf(lowering);
  const described = places.map(({ instance, call, place, variables }) => [
    [instance.identity, savedSettings(call), place.kind === 'mesh' ? place.coordinates.key : place.dimension],
    variables.map((each) => [
      each.identity,
      savedSettings(each.call),
      each.size,
      each.units,
      each.on.kind === 'mesh' && each.on.element,
    ]),
  ]);
  return hash(JSON.stringify([described, [...changed], lowering.model.scaling]));
});
