import { hash } from '../../base/util/hash.ts';
import { elementCount, lattice, nodesPerAxis, productOf, stridesOf, type Grid } from '../mesh/grid.ts';
import { isContinuous, SUB_NODES, type Element } from '../mesh/mesh.ts';
import { inSlices, need, type Resource, type Task } from '../runtime/resource.ts';
import { analyse, Cholesky } from '../sparse/cholesky.ts';
import type { Connectivity } from '../sparse/dissection.ts';

type Lattice = Pick<Grid, 'resolution' | 'order' | 'periodic'>;

export interface MeshConnectivity extends Connectivity {
  key: string;
  /** For each node, the one that stands for it in the equations: itself, or its image on the low periodic wall. */
  images: Int32Array;
}

function counting(length: number): Int32Array {
  const numbers = new Int32Array(length);
  for (let i = 0; i < length; i++) numbers[i] = i;
  return numbers;
}

function imagesOf(grid: Lattice): Int32Array {
  const counts = nodesPerAxis(grid);
  const images = counting(productOf(counts));
  stridesOf(counts).forEach((stride, axis) => {
    const last = counts[axis] - 1;
    for (let node = 0; grid.periodic?.[axis] && node < images.length; node++)
      if (Math.floor(node / stride) % counts[axis] === last) images[node] -= last * stride;
  });
  return images;
}

export function connectivityOf(grid: Lattice, element: Element): Resource<MeshConnectivity> {
  const { resolution, order, periodic } = grid;
  const key = hash('connectivity', resolution, element, periodic);
  return {
    key,
    *build() {
      const count = elementCount(grid);
      if (!isContinuous(element)) {
        const nodesPerElement = SUB_NODES[element][resolution.length].length;
        const nodes = counting(count * nodesPerElement);
        return { key, resolution, nodeCount: nodes.length, nodesPerElement, elementNodes: nodes, images: nodes };
      }
      const images = imagesOf(grid);
      const [strides, elementStrides] = [nodesPerAxis(grid), resolution].map(stridesOf);
      const offsets = lattice(resolution.map(() => order + 1)).map((corner) =>
        corner.reduce((sum, step, axis) => sum + step * strides[axis], 0),
      );
      const elementNodes = new Int32Array(count * offsets.length);
      yield* inSlices(count, (from, to) => {
        for (let index = from; index < to; index++) {
          let first = 0;
          for (let axis = 0; axis < resolution.length; axis++)
            first += (Math.floor(index / elementStrides[axis]) % resolution[axis]) * order * strides[axis];
          for (let k = 0; k < offsets.length; k++)
            elementNodes[index * offsets.length + k] = images[first + offsets[k]];
        }
      });
      return { key, resolution, nodeCount: images.length, nodesPerElement: offsets.length, elementNodes, images };
    },
  };
}

/** A solver for `size` unknowns at each node. The ordering depends only on the lattice, so it outlasts most edits. */
export function* choleskyOn(connectivity: MeshConnectivity, size: number): Task<Cholesky> {
  return new Cholesky(
    yield* need({ key: `${connectivity.key}/analysis for ${size}`, build: () => analyse(connectivity, size) }),
  );
}

/** Gives the nodes on each high periodic wall the values of their images. */
export function copyToImages({ images }: MeshConnectivity, values: Float64Array): Float64Array {
  const size = values.length / images.length;
  for (let node = 0; node < images.length; node++) {
    if (images[node] !== node) values.copyWithin(node * size, images[node] * size, (images[node] + 1) * size);
  }
  return values;
}
