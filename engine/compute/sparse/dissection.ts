// Nested dissection (George, 1973). A mesh is a lattice, so halving its box of elements needs no graph partitioner.
import { stridesOf } from '../mesh/grid.ts';
import { inSlices, type Task } from '../runtime/resource.ts';

/** Which nodes each element of a lattice has. A node that no element has takes no part. */
export interface Connectivity {
  resolution: readonly number[];
  nodeCount: number;
  nodesPerElement: number;
  elementNodes: Int32Array;
}

/** Boxes of elements. Each follows the two halves that it is made of, unless it is a leaf. */
interface Tree {
  /** Each box's first half, or −1 for a leaf. Its second half is the box before it. */
  firstHalves: Int32Array;
  depths: Int32Array;
  /** The elements of the leaves, and where each box's begin. Other boxes have none. */
  elements: Int32Array;
  elementStarts: Int32Array;
}

/** The elimination tree, with a front for each box. */
export interface Fronts extends Tree {
  /** Each front's nodes in order of elimination: its pivots, which no element outside the box has, and then its border. */
  nodes: Int32Array;
  nodeStarts: Int32Array;
  pivots: Int32Array;
  /** For each border node, its place in the next front up. For each node of each of `elements`, its place in their leaf. */
  places: Int32Array;
  elementPlaces: Int32Array;
}

/** A box of about this many nodes is treated as dense. */
const LEAF_NODES = 16;

function halve({ resolution, nodesPerElement, elementNodes }: Connectivity): Tree {
  const [, strideY, strideZ = 0] = stridesOf(resolution);
  const order = Math.max(1, Math.round(nodesPerElement ** (1 / resolution.length)) - 1);
  const elements = new Int32Array(elementNodes.length / nodesPerElement);
  const [firstHalves, depths, elementStarts]: number[][] = [[], [], [0]];
  let end = 0;
  function split(x: number, y: number, z: number, nx: number, ny: number, nz: number, depth: number): number {
    const longest = Math.max(nx, ny, nz);
    const half = longest >> 1;
    let first = -1;
    if (longest === 1 || (nx * order + 1) * (ny * order + 1) * (strideZ ? nz * order + 1 : 1) <= LEAF_NODES) {
      for (let i = 0; i < nx * ny * nz; i++)
        elements[end++] = x + (i % nx) + (y + (((i / nx) | 0) % ny)) * strideY + (z + ((i / (nx * ny)) | 0)) * strideZ;
    } else if (nx === longest) {
      first = split(x, y, z, half, ny, nz, depth + 1);
      split(x + half, y, z, nx - half, ny, nz, depth + 1);
    } else if (ny === longest) {
      first = split(x, y, z, nx, half, nz, depth + 1);
      split(x, y + half, z, nx, ny - half, nz, depth + 1);
    } else {
      first = split(x, y, z, nx, ny, half, depth + 1);
      split(x, y, z + half, nx, ny, nz - half, depth + 1);
    }
    firstHalves.push(first);
    elementStarts.push(end);
    return depths.push(depth) - 1;
  }
  split(0, 0, 0, resolution[0], resolution[1], resolution[2] ?? 1, 0);
  return {
    firstHalves: Int32Array.from(firstHalves),
    depths: Int32Array.from(depths),
    elements,
    elementStarts: Int32Array.from(elementStarts),
  };
}

/** Each node's turn to be eliminated, which comes in the smallest box that has all of its elements, and each box's count of those. */
function rank(
  { nodeCount, nodesPerElement, elementNodes }: Connectivity,
  tree: Tree,
): Record<'ranks' | 'pivots', Int32Array> {
  const { firstHalves, elements, elementStarts } = tree;
  const count = firstHalves.length;
  const parents = new Int32Array(count);
  for (let box = 0; box < count; box++) if (firstHalves[box] >= 0) parents[firstHalves[box]] = parents[box - 1] = box;
  const owners = new Int32Array(nodeCount).fill(-1);
  for (let leaf = 0; leaf < count; leaf++) {
    for (let i = elementStarts[leaf]; i < elementStarts[leaf + 1]; i++) {
      for (let at = elements[i] * nodesPerElement, end = at + nodesPerElement; at < end; at++) {
        // A box comes after all that it holds, so the first above an earlier box that is not before this leaf holds both.
        let owner = owners[elementNodes[at]];
        while (owner < leaf) owner = owner < 0 ? leaf : parents[owner];
        owners[elementNodes[at]] = owner;
      }
    }
  }
  const [pivots, next] = [new Int32Array(count), new Int32Array(count)];
  for (let node = 0; node < nodeCount; node++) if (owners[node] >= 0) pivots[owners[node]]++;
  for (let box = 1; box < count; box++) next[box] = next[box - 1] + pivots[box - 1];
  for (let node = 0; node < nodeCount; node++) if (owners[node] >= 0) owners[node] = next[owners[node]]++;
  return { ranks: owners, pivots };
}

export function* dissect(connectivity: Connectivity): Task<Fronts> {
  const { nodeCount, nodesPerElement, elementNodes } = connectivity;
  const tree = halve(connectivity);
  const { firstHalves, elements, elementStarts } = tree;
  yield { fraction: 0 };
  const { ranks, pivots } = rank(connectivity, tree);
  const nodeStarts = new Int32Array(pivots.length + 1);
  const elementPlaces = new Int32Array(elementNodes.length);
  /** Until the end, `nodes` holds ranks. */
  let [nodes, places] = [new Int32Array(0), new Int32Array(0)];

  function listLeaf(leaf: number, start: number): number {
    const first = elementStarts[leaf] * nodesPerElement;
    const last = elementStarts[leaf + 1] * nodesPerElement;
    let end = start;
    for (let i = first; i < last; i++) {
      const own = ranks[elementNodes[elements[(i / nodesPerElement) | 0] * nodesPerElement + (i % nodesPerElement)]];
      elementPlaces[i] = own;
      let place = end;
      while (place > start && nodes[place - 1] > own) place--;
      if (place > start && nodes[place - 1] === own) continue;
      for (let moved = end++; moved > place; moved--) nodes[moved] = nodes[moved - 1];
      nodes[place] = own;
    }
    for (let i = first; i < last; i++) {
      let place = start;
      while (nodes[place] !== elementPlaces[i]) place++;
      elementPlaces[i] = place - start;
    }
    return end;
  }

  /** The borders of a box's halves are in order, so merging them keeps it. */
  function merge(box: number, start: number): number {
    let a = nodeStarts[firstHalves[box]] + pivots[firstHalves[box]];
    let b = nodeStarts[box - 1] + pivots[box - 1];
    const endOfA = nodeStarts[firstHalves[box] + 1];
    let end = start;
    for (; a < endOfA || b < start; end++) {
      const own = Math.min(a < endOfA ? nodes[a] : nodeCount, b < start ? nodes[b] : nodeCount);
      if (a < endOfA && nodes[a] === own) places[a++] = end - start;
      if (b < start && nodes[b] === own) places[b++] = end - start;
      nodes[end] = own;
    }
    return end;
  }

  yield* inSlices(pivots.length, (from, to) => {
    for (let box = from; box < to; box++) {
      const start = nodeStarts[box];
      if (start + nodeCount > nodes.length) {
        const [longer, morePlaces] = [0, 1].map(() => new Int32Array(2 * start + 8 * nodeCount));
        longer.set(nodes);
        morePlaces.set(places);
        [nodes, places] = [longer, morePlaces];
      }
      nodeStarts[box + 1] = firstHalves[box] < 0 ? listLeaf(box, start) : merge(box, start);
    }
  });
  const byRank = new Int32Array(nodeCount);
  for (let node = 0; node < nodeCount; node++) if (ranks[node] >= 0) byRank[ranks[node]] = node;
  const length = nodeStarts[pivots.length];
  for (let i = 0; i < length; i++) nodes[i] = byRank[nodes[i]];
  return {
    ...tree,
    nodes: nodes.subarray(0, length),
    nodeStarts,
    pivots,
    places: places.subarray(0, length),
    elementPlaces,
  };
}
