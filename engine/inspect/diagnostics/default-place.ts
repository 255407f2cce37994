import { ModelError } from '../../base/model/problem.ts';
import { rowAt } from '../../base/util/numbers.ts';
import { dependenciesFirst } from '../../base/util/order.ts';
import { isContinuous, meshOn, type Mesh } from '../../compute/mesh/mesh.ts';
import { siteOf, type Fn, type Place, type Site } from '../../graph/declaration/values.ts';
import { demanded } from '../../graph/lowering/check.ts';
import type { Lowering } from '../../graph/lowering/lowering.ts';
import { placesOf } from '../../graph/lowering/places.ts';

/** A point to look at. */
export interface ProbePoint {
  point: number[];
  /** Set when it is a particle: the swarm's node, and the particle's index. */
  particle?: { swarm: string; index: number };
}

export interface NamedPlace {
  /** Absent for the unit square or cube that stands in when the model has no mesh. */
  name?: string;
  place: Place;
}

/** One of a place's points, given the positions of them all. */
export const probePointAt = ({ name, place }: NamedPlace, positions: Float64Array, index: number): ProbePoint => ({
  point: rowAt(positions, place.dimension, index),
  particle: place.kind === 'swarm' && name ? { swarm: name, index } : undefined,
});

function unitBox(dimension: number): Mesh {
  const each = (value: number): number[] => Array.from({ length: dimension }, () => value);
  return meshOn(
    { resolution: each(dimension === 2 ? 64 : 16), min: each(0), max: each(1), order: 1 },
    { family: '', element: 'Q1' },
  );
}

/** Where the model itself evaluates a node. */
export const usedSites = (lowering: Lowering, name: string): Site[] =>
  demanded(lowering).flatMap(({ instance, site, value }) =>
    value && instance.isInModel && instance.owner === name ? [site] : [],
  );

/** A function on the place that says most about it: where the model uses it, or else the first that it works on. */
export function onDefaultPlace(lowering: Lowering, name: string, output?: string): NamedPlace & { fn: Fn } {
  const places = placesOf(lowering).filter(({ place }) => place.kind !== 'indexSet');
  const used = usedSites(lowering, name).map(({ place }) => place);
  const own = lowering.lower(name, { dimension: places[0]?.place.dimension ?? 2 }, output);
  const upstream = dependenciesFirst([own], ({ reads }) => reads).map(({ value }) =>
    value?.kind === 'function' ? value : undefined,
  );
  const meshesRead = upstream.flatMap((fn) =>
    fn?.nodal && isContinuous(fn.nodal.mesh.element) ? [fn.nodal.mesh] : [],
  );
  const preferred = [upstream.at(-1)?.nodal?.mesh ?? upstream.at(-1)?.swarm, ...used, ...meshesRead.toReversed()];
  const candidates: NamedPlace[] = [
    ...preferred.flatMap((wanted) => places.filter(({ place }) => place === wanted)),
    // A deformed mesh comes after the one that it was made from, and is the one that matters.
    ...places
      .filter(({ place }) => place.kind === 'mesh' && place.grid.deformed && isContinuous(place.element))
      .toReversed(),
    ...places,
    ...(places.length === 0 ? [2, 3].map((dimension) => ({ place: unitBox(dimension) })) : []),
  ];
  let firstError: ModelError | undefined;
  for (const candidate of candidates) {
    const { value, error } = lowering.lower(name, siteOf(candidate.place), output);
    if (value?.kind === 'function') return { ...candidate, fn: value };
    firstError ??= error;
  }
  throw firstError ?? new ModelError('it is not a function, so it has no values', { node: name });
}
