import type { Model, ModelNode } from '../../base/model/types.ts';
import type { Box, Size } from '../../base/util/plane.ts';
import { isFrame } from '../nodes/catalogue.ts';
import { boundsOf, boxOf, framesOf, GAP, moveBy, openGap, overlap } from './boxes.ts';
import { graphOf, type Graph } from './graph.ts';
import { estimateSize } from './size.ts';

const bottomOf = ({ y, height }: Box): number => y + height;

/** Moves nodes down, no further than they must go, to clear those above them that are drawn taller. Frames stretch. */
export function makeRoom(graph: Graph, extraHeightOf: (node: ModelNode) => number): void {
  const frames = framesOf(graph);
  const heldBy = (frame?: string): ModelNode[] => graph.nodes.filter(({ name }) => frames.get(name) === frame);
  const withContents = (node: ModelNode): ModelNode[] =>
    isFrame(node) ? [node, ...heldBy(node.name).flatMap(withContents)] : [node];

  /** Gives the bottom of the lowest. */
  function settle(nodes: readonly ModelNode[]): number {
    const settled: Box[] = [];
    for (const node of nodes.toSorted((a, b) => a.position.y - b.position.y)) {
      const box = boxOf(node, graph.model);
      if (!isFrame(node)) box.height += extraHeightOf(node);
      else {
        const needed = settle(heldBy(node.name)) + GAP.y - box.y;
        if (needed > box.height) node.settings.height = box.height = Math.ceil(needed);
      }
      const above = settled.filter(({ x, width }) => x < box.x + box.width && box.x < x + width);
      const depth = Math.max(0, ...above.map((other) => bottomOf(other) - box.y));
      const drop = depth && depth + GAP.y;
      if (drop > 0) moveBy(withContents(node), 0, drop);
      settled.push({ ...box, y: box.y + drop });
    }
    return settled.length > 0 ? bottomOf(boundsOf(settled)) : -Infinity;
  }

  settle(heldBy(undefined));
}

/** Moves aside what a node has come to cover since it was `before`: to the right if it is wider, and down if taller. */
function makeRoomAround(graph: Graph, node: ModelNode, before: Box, sizes: ReadonlyMap<ModelNode, Size>): void {
  function boxFor(each: ModelNode): Box {
    const { width, height } = sizes.get(each) as Size;
    return { x: each.position.x, y: each.position.y, width, height };
  }
  function covered(by: ModelNode, was: Box): ModelNode[] {
    const now = boxFor(by);
    return graph.nodes.filter(
      (other) => other !== by && !isFrame(other) && overlap(boxFor(other), now) && !overlap(boxFor(other), was),
    );
  }
  const lefts = covered(node, before).map(({ position }) => position.x);
  const right = Math.min(...lefts.filter((x) => x >= before.x + before.width));
  openGap(graph, right, before.x + boxFor(node).width + GAP.x / 2 - right);

  const pushing: [ModelNode, Box][] = [[node, before]];
  for (const [upper, was] of pushing) {
    for (const lower of covered(upper, was)) {
      const box = boxFor(lower);
      if (box.y < bottomOf(was)) continue;
      moveBy([lower], 0, bottomOf(boxFor(upper)) + GAP.y - box.y);
      pushing.push([lower, box]);
    }
  }
}

/** The nodes that are larger where they stand, by their places in the list, with the sizes that they had. */
function grownIn(before: Graph, after: Graph): [number, Size][] {
  if (before.nodes === after.nodes) return [];
  // A node that has not moved still has the same position object, even under a new name.
  const olds = new Map(before.nodes.map((node) => [node.position, node]));
  return after.nodes.flatMap((node, i): [number, Size][] => {
    const old = olds.get(node.position);
    if (!old || old === node || isFrame(node)) return [];
    const [was, now] = [estimateSize(old, before.model), estimateSize(node, after.model)];
    return now.width > was.width || now.height > was.height ? [[i, was]] : [];
  });
}

/** Makes room in `draft`, a copy of `after`, around each node that an edit has made larger. */
export function makeRoomForGrowth(draft: Model, before: Model, after: Model): void {
  for (const group of [undefined, ...after.groups.map(({ name }) => name)]) {
    const graph = graphOf(after, group);
    const grown = grownIn(graphOf(before, group), graph);
    if (grown.length === 0) continue;
    // A rename can widen hundreds of nodes, and a draft is slow to read, so plain copies are moved.
    const nodes = graph.nodes.map((node) => ({ ...node, settings: { ...node.settings } }));
    const sizes = new Map(nodes.map((node) => [node, estimateSize(node, after)]));
    for (const [i, size] of grown)
      makeRoomAround({ model: after, nodes }, nodes[i], { ...size, ...nodes[i].position }, sizes);
    const drafted = graphOf(draft, group).nodes;
    nodes.forEach(({ type, position, settings }, i) => {
      if (position !== graph.nodes[i].position) drafted[i].position = position;
      if (isFrame({ type })) Object.assign(drafted[i].settings, settings);
    });
  }
}
