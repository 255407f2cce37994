import type { Grid } from '../../../compute/mesh/grid.ts';
import { isContinuous, type Mesh } from '../../../compute/mesh/mesh.ts';
import { meshOf, type Value } from '../../../graph/declaration/values.ts';
import type { Instance, Lowered } from '../../../graph/lowering/instance.ts';

const meshesIn = (value: Value | undefined): Mesh[] =>
  value?.kind === 'mesh' || value?.kind === 'indexSet' ? [meshOf(value)] : [];

/** The families whose variables it reads in one shape at the nodes of another, which takes the two to be one object. */
function carriesOver({ site, reads }: Lowered): string[] {
  const meshes = [site.place, ...reads.map(({ value }) => value)].flatMap(meshesIn);
  return meshes.flatMap(({ family, grid }) =>
    meshes.some((other) => other.family === family && other.grid !== grid) ? [family] : [],
  );
}

/** Whether it goes on needing the shape of the mesh that it was made from. */
const keepsShape = ({ value }: Lowered): boolean =>
  value?.kind === 'swarm' ||
  (value?.kind === 'function' && value.nodal !== undefined) ||
  (value?.kind === 'mesh' && isContinuous(value.element));

/** A node, such as Deform mesh, that changes its mesh in place, and what gave that mesh its shape before. */
interface Change {
  change: Instance;
  source: Instance;
}

/**
 * In a graph each shape of a mesh is a value. In a script a mesh is an object, which changes in place or is copied.
 * A shape is known by the identity of the node that makes it, since a group makes its own again for each site.
 */
export class MeshHistory {
  readonly inPlace: Change[] = [];
  readonly #makers = new Map<Grid, Instance>();
  /** The shape that each had before, where the two are one object. */
  readonly #earlier = new Map<string, string>();

  /** `all` is everything that lowered without an error, sources first. */
  constructor(all: readonly Lowered[]) {
    for (const { value, instance } of all)
      if (value?.kind === 'mesh' && !this.#makers.has(value.grid)) this.#makers.set(value.grid, instance);
    const carried = new Set(all.flatMap(carriesOver));
    const changed = new Set<string>();
    for (const { instance, reads, value } of all) {
      const mesh = reads.map((read) => read.value).find((read) => read?.kind === 'mesh');
      if (!mesh || value?.kind !== 'mesh' || instance.definition?.expand) continue;
      const [before, after] = [this.#shapeOf(mesh), this.#shapeOf(value)];
      if (before === after) continue;
      const isBefore = (read: Lowered): boolean => read.value?.kind === 'mesh' && this.#shapeOf(read.value) === before;
      const needsShape = (other: Lowered): boolean =>
        keepsShape(other) &&
        other.reads.some(isBefore) &&
        !(other.value?.kind === 'mesh' && [before, after].includes(this.#shapeOf(other.value)));
      if (changed.has(before) || (!carried.has(mesh.family) && all.some(needsShape))) continue;
      changed.add(before);
      this.#earlier.set(after, before);
      this.inPlace.push({ change: instance, source: this.#makers.get(mesh.grid) as Instance });
    }
  }

  #shapeOf({ grid }: Mesh): string {
    return (this.#makers.get(grid) as Instance).identity;
  }

  /** The shapes that a mesh's object has had up to this one, the first first. */
  #historyOf(mesh: Mesh): string[] {
    const history: string[] = [];
    for (let shape: string | undefined = this.#shapeOf(mesh); shape; shape = this.#earlier.get(shape))
      history.unshift(shape);
    return history;
  }

  /** Whether a node, or one inside it, changes a mesh in place. */
  changesInPlace({ identity }: Instance): boolean {
    return this.inPlace.some(({ change }) => `${change.identity}/`.startsWith(`${identity}/`));
  }

  areOneObject(a: Mesh, b: Mesh): boolean {
    return this.#historyOf(a)[0] === this.#historyOf(b)[0];
  }

  /** Whether a change in place has taken one shape away by the time that the other is there. */
  isGoneBy(earlier: Mesh, later: Mesh): boolean {
    const isMoved = Boolean(earlier.grid.deformed ?? later.grid.deformed);
    return isMoved && this.#historyOf(later).slice(0, -1).includes(this.#shapeOf(earlier));
  }
}
