import { elementCount, lattice, nodesPerAxis, stridesOf, type Grid } from '../../compute/mesh/grid.ts';

/** For each element, the indices of its nodes at `offsets`: steps along each axis from its first node. */
export function elementNodes(grid: Grid, offsets: readonly (readonly number[])[]): Int32Array {
  const { resolution, order } = grid;
  const nodeStrides = stridesOf(nodesPerAxis(grid));
  const elementStrides = stridesOf(resolution);
  const steps = offsets.map((offset) => offset.reduce((sum, step, axis) => sum + step * nodeStrides[axis], 0));
  const nodes = new Int32Array(elementCount(grid) * steps.length);
  for (let element = 0, next = 0; next < nodes.length; element++) {
    let first = 0;
    for (let axis = 0; axis < resolution.length; axis++) {
      first += (Math.floor(element / elementStrides[axis]) % resolution[axis]) * order * nodeStrides[axis];
    }
    for (const step of steps) nodes[next++] = first + step;
  }
  return nodes;
}

/** An element's nodes in Underworld's order, with x fastest. */
export const underworldOffsets = ({ resolution, order }: Grid): number[][] => lattice(resolution.map(() => order + 1));
