import type { Call } from '../../../base/model/types.ts';
import { memoizeWeak } from '../../../base/util/memoize.ts';
import { clampTo } from '../../../base/util/numbers.ts';
import { elementCount, stridesOf } from '../../../compute/mesh/grid.ts';
import type { Mesh } from '../../../compute/mesh/mesh.ts';
import type { Swarm } from '../../../compute/swarm/swarm.ts';
import { meshOf, type Place } from '../../../graph/declaration/values.ts';
import type { Analysis } from '../writer/analysis.ts';
import { meshSolvedOn, takesNearestParticle, type Evaluation, type Variable } from '../writer/evaluations.ts';

function leavesGaps({ mesh: { grid, dimension }, given }: Swarm): boolean {
  const { resolution, min, max } = grid;
  if (!given) return false;
  const positions = given();
  const rows = positions.length / dimension;
  if (rows < elementCount(grid)) return true;
  const strides = stridesOf(resolution);
  const isFilled = new Uint8Array(elementCount(grid));
  for (let row = 0; row < rows; row++) {
    let element = 0;
    for (let axis = 0; axis < dimension; axis++) {
      const index = Math.floor(
        ((positions[row * dimension + axis] - min[axis]) / (max[axis] - min[axis])) * resolution[axis],
      );
      element += strides[axis] * clampTo(index, 0, resolution[axis] - 1);
    }
    isFilled[element] = 1;
  }
  return isFilled.includes(0);
}

/**
 * How meshes are shared out under MPI. A process can read a variable only in its own part of a mesh, and two meshes are
 * not shared out alike, so a mesh whose variables are read from afar is kept whole on every process.
 */
export class Partitioning {
  /** By family, the first node that needs a mesh to be whole. */
  readonly #wholeFor = new Map<string, string>();
  /** Underworld aborts on making a mesh with a dQ1 or dPc1 submesh whole, and cannot solve on one that is. */
  readonly #alwaysShared = new Set<string>();
  readonly #sparse = new Map<Swarm, boolean>();
  readonly #gathering = new Set<Call>();

  constructor({ written, evaluations }: Analysis) {
    for (const { value } of written)
      if (value?.kind === 'mesh' && (value.subElement === 'dQ1' || value.subElement === 'dPc1'))
        this.#alwaysShared.add(value.family);
    for (const mesh of written.flatMap((lowered) => meshSolvedOn(lowered) ?? [])) this.#alwaysShared.add(mesh.family);
    for (const evaluation of evaluations) this.#provideFor(evaluation);
  }

  #provideFor({ user, place, variables }: Evaluation): void {
    // The mesh whose share on each process decides which points that process evaluates.
    const home = place ? meshOf(place) : variables[0]?.mesh;
    const isForeign = ({ mesh }: Variable): boolean => mesh.family !== home.family;
    const gathers = variables.some((variable) => isForeign(variable) && !this.canBeWhole(variable.mesh));
    if (gathers) this.#gathering.add(user.instance.call);
    for (const variable of variables) {
      const { mesh } = variable;
      // A gathered point is evaluated by whichever process holds it in the other mesh.
      const isFromAfar = gathers || isForeign(variable) || this.seeksSparseParticles(variable);
      if (isFromAfar && this.canBeWhole(mesh) && !this.#wholeFor.has(mesh.family))
        this.#wholeFor.set(mesh.family, user.instance.owner);
    }
  }

  canBeWhole({ family }: Mesh): boolean {
    return !this.#alwaysShared.has(family);
  }

  /** The node that needs a place's mesh to be whole, if one does. */
  wholeFor(place: Place): string | undefined {
    return this.#wholeFor.get(meshOf(place).family);
  }

  /** Whether a swarm leaves some elements empty, and so perhaps some process. */
  isSparse(swarm: Swarm): boolean {
    if (!this.#sparse.has(swarm)) this.#sparse.set(swarm, leavesGaps(swarm));
    return this.#sparse.get(swarm) as boolean;
  }

  seeksSparseParticles(variable: Variable): boolean {
    return takesNearestParticle(variable) && this.isSparse(variable.swarm as Swarm);
  }

  /** Whether it reads a variable of another mesh that has to stay shared out, so that the processes must ask each other. */
  gathers(call: Call): boolean {
    return this.#gathering.has(call);
  }
}

export const partitioningOf = memoizeWeak((analysis: Analysis): Partitioning => new Partitioning(analysis));
