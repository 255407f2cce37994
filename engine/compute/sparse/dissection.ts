// Nested dissection (George, 1973). A mesh is a lattice, so halving its box of elements needs no graph partitioner.
import { productOf, stridesOf } from '../mesh/grid.ts';
import { inSlices, type Task } from '../runtime/resource.ts';

/** Which nodes each element of a lattice has. A node that no element has takes no part. */
export interface Connectivity {
  resolution: readonly number[];
  nodeCount: number;
  nodesPerElement: number;
  elementNodes: Int32Array;
}

/** A box of elements in the elimination tree. It follows the two halves that it is made of, unless it is a leaf. */
export interface Front {
  /** First its pivots, which no element outside the box has, and then its border. Both are in order of elimination. */
  nodes: Int32Array;
  pivots: number;
  depth: number;
  /** The fronts of its halves, or the elements of a leaf. */
  halves: Front[];
  elements: number[];
}

/** A box of about this many nodes is treated as dense. */
const LEAF_NODES = 16;

interface Border {
  front: Front;
  /** For each of the front's border nodes, how many of the elements that have it are in the box. */
  uses: number[];
}

function elementsIn(low: readonly number[], counts: readonly number[], strides: readonly number[]): number[] {
  const elements: number[] = [];
  for (let k = 0; k < (counts[2] ?? 1); k++) {
    const layer = counts.length > 2 ? (low[2] + k) * strides[2] : 0;
    for (let j = 0; j < counts[1]; j++) {
      for (let i = 0; i < counts[0]; i++) elements.push(layer + (low[1] + j) * strides[1] + low[0] + i);
    }
  }
  return elements;
}

/** The fronts, each after its halves. */
export function* dissect({ resolution, nodeCount, nodesPerElement, elementNodes }: Connectivity): Task<Front[]> {
  const strides = stridesOf(resolution);
  const perAxis = Math.max(1, Math.round(nodesPerElement ** (1 / resolution.length)) - 1);
  const [totals, seen, ranks] = [0, 1, 2].map(() => new Int32Array(nodeCount));
  for (const node of elementNodes) totals[node]++;
  const fronts: Front[] = [];
  const eliminated: number[] = [];

  function join(depth: number, halves: Border[], elements: number[]): Border {
    const touched: number[] = [];
    const count = (node: number, uses: number): void => {
      if (seen[node] === 0) touched.push(node);
      seen[node] += uses;
    };
    for (const { front, uses } of halves) uses.forEach((used, i) => count(front.nodes[front.pivots + i], used));
    for (const element of elements) {
      for (let k = 0; k < nodesPerElement; k++) count(elementNodes[element * nodesPerElement + k], 1);
    }
    const nodes = new Int32Array(touched.length);
    const uses: number[] = [];
    let pivots = 0;
    for (const node of touched) {
      if (seen[node] === totals[node]) ranks[(nodes[pivots++] = node)] = eliminated.push(node) - 1;
    }
    for (const node of touched) {
      if (seen[node] < totals[node]) nodes[pivots + uses.push(seen[node]) - 1] = node;
      seen[node] = 0;
    }
    const front = { nodes, pivots, depth, halves: halves.map((half) => half.front), elements };
    fronts.push(front);
    return { front, uses };
  }

  function* split(low: readonly number[], counts: readonly number[], depth: number): Task<Border> {
    const longest = Math.max(...counts);
    if (longest === 1 || productOf(counts.map((count) => count * perAxis + 1)) <= LEAF_NODES)
      return join(depth, [], elementsIn(low, counts, strides));
    const [axis, half] = [counts.indexOf(longest), longest >> 1];
    const first = yield* split(low, counts.with(axis, half), depth + 1);
    const second = yield* split(low.with(axis, low[axis] + half), counts.with(axis, longest - half), depth + 1);
    if (longest > 16) yield { fraction: eliminated.length / nodeCount };
    return join(depth, [first, second], []);
  }

  yield* split(
    resolution.map(() => 0),
    resolution,
    0,
  );
  // In this order, a half's lower triangle falls within the lower triangle of the whole.
  yield* inSlices(fronts.length, (from, to) => {
    for (const { nodes, pivots } of fronts.slice(from, to)) {
      const border = nodes.subarray(pivots);
      for (let i = 0; i < border.length; i++) border[i] = ranks[border[i]];
      border.sort();
      for (let i = 0; i < border.length; i++) border[i] = eliminated[border[i]];
    }
  });
  return fronts;
}
