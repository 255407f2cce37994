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

/** Each node is its steps along x, y and z. */
const VTK_NODES: Record<string, string> = {
  '2D Q1': '00 10 11 01',
  '2D Q2': '00 20 22 02 10 21 12 01 11',
  '3D Q1': '000 100 110 010 001 101 111 011',
  '3D Q2':
    '000 200 220 020 002 202 222 022 100 210 120 010 102 212 122 012 001 201 221 021 011 211 101 121 110 112 111',
};

/** An element's nodes in VTK's order: corners, edges, faces, centre. */
export const vtkOffsets = ({ resolution, order }: Grid): number[][] =>
  VTK_NODES[`${resolution.length}D Q${order}`].split(' ').map((node) => node.split('').map(Number));
