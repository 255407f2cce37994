import type { Dimension } from '../../base/units/dimension.ts';
import { hash } from '../../base/util/hash.ts';
import type { IndexSet } from '../../compute/mesh/index-set.ts';
import { meshOn, type Mesh } from '../../compute/mesh/mesh.ts';
import { givenArray, pickRows } from '../../compute/runtime/points.ts';
import { memberOf, need, type ArrayResource, type Resource } from '../../compute/runtime/resource.ts';
import { rearranged, type Rearrangement } from '../../compute/swarm/rearrangement.ts';
import type { Swarm } from '../../compute/swarm/swarm.ts';

export interface Contents {
  values: ArrayResource;
  units?: Dimension;
  /** The family of the swarm for whose particles it has a row each. */
  swarm?: string;
  /** A solve that has not finished is to give its values, and asking for them fails. */
  isPending?: boolean;
}

/**
 * What a run has changed. A variable goes by the identity of its node; the other names below have a space in them, which
 * no identity has. What is not in it is as the set-up made it.
 */
export type State = ReadonlyMap<string, Contents>;

/** Before anything is solved. */
export const INITIAL: State = new Map();

/** The time, the time step and the step's number. Only a Run's states have it. */
export const CLOCK = 'the clock';
export const nodesOf = ({ family }: Mesh): string => `nodes of ${family}`;
export const particlesOf = ({ family }: Swarm): string => `particles of ${family}`;
/** For each particle, the one of the set-up that it is, or was copied from. */
export const originsOf = ({ family }: Swarm): string => `origins of ${family}`;

const AT_THE_START = givenArray(new Float64Array(3));

export const clockIn = (state: State): ArrayResource => state.get(CLOCK)?.values ?? AT_THE_START;

/** A mesh variable itself, as a system or a condition names it. */
export interface Variable extends Contents {
  identity: string;
  mesh: Mesh;
  size: number;
}

export const withContents = (state: State, changes: Record<string, Contents>): State =>
  new Map([...state, ...Object.entries(changes)]);

export const withVariables = (state: State, variables: readonly Variable[]): State =>
  new Map([...state, ...variables.map(({ identity, values, units }) => [identity, { values, units }] as const)]);

/** A swarm variable's rows for the particles that there are now. */
export function particleValues(
  state: State,
  swarm: Swarm,
  identity: string,
  initial: ArrayResource,
  size: number,
): ArrayResource {
  return state.get(identity)?.values ?? pickRows(initial, size, state.get(originsOf(swarm))?.values);
}

/** The state once a swarm's particles have been rearranged, with everything that they carry. */
export function withParticles(state: State, swarm: Swarm, change: Resource<Rearrangement>): State {
  const following = (values: ArrayResource | undefined): ArrayResource => ({
    key: hash('rearranged', change.key, values?.key),
    *build() {
      const how = yield* need(change);
      return rearranged(values ? yield* need(values) : new Float64Array(how.before).map((_, i) => i), how);
    },
  });
  const carried = [...state].filter(([, contents]) => contents.swarm === swarm.family);
  return withContents(state, {
    [originsOf(swarm)]: { values: following(undefined), swarm: swarm.family },
    ...Object.fromEntries(
      carried.map(([name, contents]) => [name, { ...contents, values: following(contents.values) }]),
    ),
    [particlesOf(swarm)]: { values: memberOf(change, 'positions') },
  });
}

function movedMesh(mesh: Mesh, state: State): Mesh {
  const deformed = state.get(nodesOf(mesh))?.values;
  return deformed ? meshOn({ ...mesh.grid, deformed }, mesh) : mesh;
}

/** A place of the set-up, where a run has moved it to. If it has not moved, it is the same object. */
export function movedIn<P extends Mesh | IndexSet | Swarm>(place: P, state: State): P;
export function movedIn(place: Mesh | IndexSet | Swarm, state: State): Mesh | IndexSet | Swarm {
  if (place.kind === 'mesh') return movedMesh(place, state);
  const mesh = movedMesh(place.mesh, state);
  if (place.kind === 'indexSet') return mesh === place.mesh ? place : { ...place, mesh, coordinates: mesh.coordinates };
  const coordinates = state.get(particlesOf(place))?.values;
  if (coordinates) return { ...place, mesh, coordinates, count: undefined };
  return mesh === place.mesh ? place : { ...place, mesh };
}
