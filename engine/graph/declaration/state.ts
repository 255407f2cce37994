import type { Dimension } from '../../base/units/dimension.ts';
import type { Mesh } from '../../compute/mesh/mesh.ts';
import type { ArrayResource } from '../../compute/runtime/resource.ts';

interface Contents {
  values: ArrayResource;
  units?: Dimension;
}

/** What variables hold where that is not their initial condition, by the identities of their nodes. */
export type State = ReadonlyMap<string, Contents>;

/** Before anything is solved. */
export const INITIAL: State = new Map();

/** A mesh variable itself, as a system or a condition names it. */
export interface Variable extends Contents {
  identity: string;
  mesh: Mesh;
  size: number;
}

export const withVariables = (state: State, variables: readonly Variable[]): State =>
  new Map([...state, ...variables.map(({ identity, values, units }) => [identity, { values, units }] as const)]);
