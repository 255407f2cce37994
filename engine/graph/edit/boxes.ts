import type { Model, ModelNode } from '../../base/model/types.ts';
import type { Box, Point, Size } from '../../base/util/plane.ts';
import { isFrame } from '../nodes/catalogue.ts';
import type { Graph } from './graph.ts';
import { estimateSize } from './size.ts';

/** Between neighbouring nodes. */
export const GAP = { x: 48, y: 16 };

/** Between a frame and its nodes. Its label stands above them. */
export const FRAME_MARGIN = { side: 16, top: 36 };

/** Between frames. From afar a label grows into the gap above its frame. */
export const FRAME_GAP = { x: 32, y: 48 };

export const boxOf = (node: ModelNode, model: Model): Box => ({ ...node.position, ...estimateSize(node, model) });

export const overlap = (a: Box, b: Box): boolean =>
  a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

export function boundsOf(boxes: readonly Box[]): Box {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y, width, height } of boxes) {
    [left, top] = [Math.min(left, x), Math.min(top, y)];
    [right, bottom] = [Math.max(right, x + width), Math.max(bottom, y + height)];
  }
  if (boxes.length === 0) return { x: 0, y: 0, width: 0, height: 0 };
  return { x: left, y: top, width: right - left, height: bottom - top };
}

/** A frame for contents of some size. It is wide enough for its label even from afar. */
export const frameSize = ({ width, height }: Size, label: string): Size => ({
  width: Math.ceil(Math.max(width + 2 * FRAME_MARGIN.side, Math.min(480, 26 * label.length))),
  height: Math.ceil(height + FRAME_MARGIN.top + FRAME_MARGIN.side),
});

/** A frame holds whatever has its header inside. Nothing records it, so nothing can go stale. */
export const isFramed = (box: Box, frame: Box): boolean =>
  box.x > frame.x &&
  box.y > frame.y &&
  box.x + box.width <= frame.x + frame.width &&
  box.y + 24 <= frame.y + frame.height;

/** The innermost frame around each node that has one, by their names. */
export function framesOf({ nodes, model }: Graph, boxFor = boxOf): Map<string, string> {
  const frames = nodes
    .filter(isFrame)
    .map((node) => ({ ...boxOf(node, model), name: node.name }))
    .toSorted((a, b) => a.width - b.width);
  if (frames.length === 0) return new Map();
  return new Map(
    nodes.flatMap((node) => {
      const box = boxFor(node, model);
      const frame = frames.find((each) => isFramed(box, each));
      return frame ? [[node.name, frame.name]] : [];
    }),
  );
}

/** The place nearest to `wanted`, straight above or below it, where it touches no node. */
export function freeSpot(graph: Graph, wanted: Box): Point {
  const inColumn = graph.nodes
    .filter((node) => !isFrame(node))
    .map((node) => boxOf(node, graph.model))
    .filter(({ x, width }) => x < wanted.x + wanted.width + GAP.y && wanted.x < x + width + GAP.y);
  const below = inColumn.map(({ y, height }) => y + height + GAP.y);
  const above = inColumn.map(({ y }) => y - wanted.height - GAP.y);
  const y = [wanted.y, ...below, ...above]
    .toSorted((a, b) => Math.abs(a - wanted.y) - Math.abs(b - wanted.y))
    .find((top) => !inColumn.some((box) => overlap(box, { ...wanted, x: box.x, y: top })));
  return { x: Math.round(wanted.x), y: Math.round(y ?? wanted.y) };
}

/** Likewise, or else to the right of what is in the way, if that is nearer. */
export function nearestSpot(graph: Graph, wanted: Box): Point {
  const edges = graph.nodes
    .filter((node) => !isFrame(node))
    .map((node) => boxOf(node, graph.model))
    .filter((box) => overlap(box, { ...wanted, x: wanted.x - GAP.y, width: wanted.width + GAP.y }))
    .map(({ x, width }) => x + width + GAP.x);
  const distance = ({ x, y }: Point): number => Math.hypot(x - wanted.x, y - wanted.y);
  const [above, beside] = [wanted.x, Math.max(wanted.x, ...edges)].map((x) => freeSpot(graph, { ...wanted, x }));
  return distance(beside) < distance(above) ? beside : above;
}

export function moveBy(nodes: readonly ModelNode[], x: number, y: number): void {
  for (const node of nodes) node.position = { x: Math.round(node.position.x + x), y: Math.round(node.position.y + y) };
}

/** Moves everything from `x` onwards sideways. Frames that reach across grow or shrink to suit. */
function shiftFrom(graph: Graph, x: number, width: number): void {
  for (const node of graph.nodes) {
    if (node.position.x >= x) moveBy([node], width, 0);
    else if (isFrame(node)) {
      const frame = boxOf(node, graph.model);
      if (frame.x + frame.width > x) node.settings.width = frame.width + Math.round(width);
    }
  }
}

export function openGap(graph: Graph, x: number, width: number): void {
  if (width > 0) shiftFrom(graph, x, width);
}

/** Moves everything from `x` onwards to the left, as far as `leftmost` if nothing stands in the way. */
export function closeGap(graph: Graph, x: number, leftmost: number): void {
  const edges = graph.nodes
    .filter(({ position }) => position.x < x)
    .map((node) => {
      const { x: left, width } = boxOf(node, graph.model);
      return isFrame(node) && left + width > x ? left + FRAME_MARGIN.side : left + width + GAP.x;
    });
  shiftFrom(graph, x, Math.min(0, Math.max(leftmost, ...edges) - x));
}

/** Makes room for a node between the one that feeds it and the one that it feeds. */
export function placeBetween(graph: Graph, source: ModelNode, node: ModelNode, target: ModelNode): void {
  if (target.position.x <= source.position.x) return;
  const [before, box] = [boxOf(source, graph.model), boxOf(node, graph.model)];
  const x = Math.max(box.x, before.x + before.width + GAP.x);
  const others = { ...graph, nodes: graph.nodes.filter((other) => other !== node) };
  openGap(others, target.position.x, x + box.width + GAP.x - target.position.x);
  node.position = freeSpot(others, { ...box, x });
}
