// Where a model evaluates its functions, and which variables they read there.
import type { Mesh } from '../../../compute/mesh/mesh.ts';
import type { Swarm } from '../../../compute/swarm/swarm.ts';
import { isPlace, type Fn, type Place } from '../../../graph/declaration/values.ts';
import type { Lowered } from '../../../graph/lowering/instance.ts';

/** A mesh variable or a swarm variable, as it is read at one site. */
export interface Variable {
  lowered: Lowered;
  mesh: Mesh;
  swarm?: Swarm;
}

export interface Evaluation {
  user: Lowered;
  /** Evaluate has none: any process that can answer for its point does. */
  place?: Place;
  variables: Variable[];
}

function variableOf(lowered: Lowered): Variable[] {
  const { nodal, swarm } = lowered.value as Fn;
  if (nodal) return [{ lowered, mesh: nodal.mesh }];
  return swarm && lowered.instance.definition?.stores ? [{ lowered, mesh: swarm.mesh, swarm }] : [];
}

/** The mesh whose elements a system integrates over, or whose nodes a condition is at. */
export function meshSolvedOn({ value }: Lowered): Mesh | undefined {
  if (value?.kind === 'system') return value.unknowns[0].mesh;
  if (value?.kind === 'action') return value.velocity?.mesh;
  return value?.kind === 'condition' ? value.variable.mesh : undefined;
}

/** `all` is everything that lowered without an error, sources first. */
export function evaluationsIn(all: readonly Lowered[]): Evaluation[] {
  const variablesIn = new Map<Lowered, Variable[]>();
  return all.flatMap((user) => {
    const { instance, reads, value } = user;
    const variables = [...new Set(reads.flatMap((read) => variablesIn.get(read) ?? []))];
    const place = instance.definition?.expand
      ? undefined
      : (meshSolvedOn(user) ?? reads.map((read) => read.value).find(isPlace));
    const evaluates = place !== undefined || instance.definition?.measures === 'rows';
    if (value?.kind === 'function') variablesIn.set(user, evaluates ? variableOf(user) : variables);
    return evaluates ? { user, place, variables } : [];
  });
}

export const takesNearestParticle = ({ swarm, lowered }: Variable): boolean =>
  swarm !== undefined && lowered.site.place?.kind !== 'swarm';
