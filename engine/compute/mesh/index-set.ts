import { hash } from '../../base/util/hash.ts';
import { rowsWhere, type Points } from '../runtime/points.ts';
import { inSlices, needAll, type ArrayResource } from '../runtime/resource.ts';
import { nodesPerAxis, stridesOf } from './grid.ts';
import type { Mesh } from './mesh.ts';

/** Some of a mesh's nodes. Its `rows` are their indices, ascending. */
export interface IndexSet extends Points {
  readonly kind: 'indexSet';
  readonly mesh: Mesh;
  /** 1 for each node that is a member, and 0 for the others. */
  readonly mask: ArrayResource;
  readonly rows: ArrayResource;
  /** Their places in `WALLS`, if it is a union of whole walls. */
  readonly walls?: readonly number[];
}

/** In the order of the axes, the low side first. */
export const WALLS = ['Left', 'Right', 'Bottom', 'Top', 'Front', 'Back'] as const;

export function indexSetOf(mesh: Mesh, mask: ArrayResource): IndexSet {
  return {
    kind: 'indexSet',
    mesh,
    mask,
    rows: rowsWhere(mask),
    dimension: mesh.dimension,
    coordinates: mesh.coordinates,
  };
}

function maskWhere(
  mesh: Mesh,
  key: string,
  sources: readonly IndexSet[],
  has: (node: number, masks: Float64Array[]) => boolean,
): IndexSet {
  return indexSetOf(mesh, {
    key: hash(
      key,
      mesh.count,
      sources.map(({ mask }) => mask.key),
    ),
    *build() {
      const masks = yield* needAll(sources.map(({ mask }) => mask));
      const mask = new Float64Array(mesh.count);
      yield* inSlices(mesh.count, (from, to) => {
        for (let node = from; node < to; node++) mask[node] = Number(has(node, masks));
      });
      return mask;
    },
  });
}

/** The nodes on any of some walls, given by their places in `WALLS`. */
export function wallSet(mesh: Mesh, walls: readonly number[]): IndexSet {
  const counts = nodesPerAxis(mesh.grid);
  const strides = stridesOf(counts);
  const isOn = (node: number, wall: number): boolean => {
    const axis = wall >> 1;
    return Math.floor(node / strides[axis]) % counts[axis] === (wall & 1 ? counts[axis] - 1 : 0);
  };
  const set = maskWhere(mesh, `walls ${walls} of ${counts}`, [], (node) => walls.some((wall) => isOn(node, wall)));
  return { ...set, walls };
}

const SET_OPERATIONS = {
  union: (a: boolean, b: boolean): boolean => a || b,
  intersection: (a: boolean, b: boolean): boolean => a && b,
  difference: (a: boolean, b: boolean): boolean => a && !b,
};

export const combineSets = (operation: keyof typeof SET_OPERATIONS, a: IndexSet, b: IndexSet): IndexSet => ({
  ...maskWhere(a.mesh, operation, [a, b], (node, [inA, inB]) =>
    SET_OPERATIONS[operation](inA[node] !== 0, inB[node] !== 0),
  ),
  walls: operation === 'union' && a.walls && b.walls ? [...a.walls, ...b.walls] : undefined,
});

export const invertSet = (set: IndexSet): IndexSet =>
  maskWhere(set.mesh, 'inverse', [set], (node, [mask]) => mask[node] === 0);
