import type { InputSocket } from '../../engine/web/graph.ts';
import type { Box, Point } from '../../engine/web/model.ts';
import { useFlow } from './flow.ts';
import type { Port } from './state.ts';
import { surface } from './viewport.ts';

/** The middle of a socket, once it is drawn. An output with no name is the first. */
export function portPosition({ node, socket, side }: Port, space: 'graph' | 'screen' = 'graph'): Point | undefined {
  const internals = surface.flow?.getInternalNode(node)?.internals;
  const handles = internals?.handleBounds?.[side === 'inputs' ? 'target' : 'source'];
  const handle = handles?.find(({ id }) => !socket || id === socket);
  if (!internals || !handle) return undefined;
  const { x, y } = internals.positionAbsolute;
  const point = { x: x + handle.x + handle.width / 2, y: y + handle.y + handle.height / 2 };
  return space === 'graph' ? point : surface.flow?.flowToScreenPosition(point);
}

/** How far a wire runs level from each end. One that goes backwards swings out further. */
const reach = (from: Point, to: Point): number =>
  to.x >= from.x ? Math.max(24, (to.x - from.x) / 2) : 24 + 4 * Math.sqrt(from.x - to.x);

export function wirePath(from: Point, to: Point): string {
  const level = reach(from, to);
  return `M${from.x},${from.y} C${from.x + level},${from.y} ${to.x - level},${to.y} ${to.x},${to.y}`;
}

function pointAlong(from: Point, to: Point, t: number): Point {
  const eased = t * t * (3 - 2 * t);
  const swing = 3 * t * (1 - t) * (1 - 2 * t) * reach(from, to);
  return { x: from.x + (to.x - from.x) * eased + swing, y: from.y + (to.y - from.y) * eased };
}

/** The wires that pass through a box, those nearest to its middle first. */
export function wiresThrough(box: Box): InputSocket[] {
  const middle = { x: box.x + box.width / 2, y: box.y + box.height / 2 };
  const found = useFlow.getState().edges.flatMap(({ source, sourceHandle, target, targetHandle }) => {
    const inlet = { node: target, socket: targetHandle as string };
    const from = portPosition({ node: source, socket: sourceHandle ?? '', side: 'outputs' });
    const to = portPosition({ ...inlet, side: 'inputs' });
    if (!from || !to || Math.max(from.y, to.y) < box.y || Math.min(from.y, to.y) > box.y + box.height) return [];
    const samples = Math.ceil(Math.hypot(to.x - from.x, to.y - from.y) / 20) + 2;
    let distance = Infinity;
    for (let i = 1; i < samples; i++) {
      const { x, y } = pointAlong(from, to, i / samples);
      if (Math.abs(x - middle.x) < box.width / 2 && Math.abs(y - middle.y) < box.height / 2)
        distance = Math.min(distance, Math.hypot(x - middle.x, y - middle.y));
    }
    return distance < Infinity ? [{ inlet, distance }] : [];
  });
  return found.toSorted((a, b) => a.distance - b.distance).map(({ inlet }) => inlet);
}
