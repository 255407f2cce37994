// Which wires show only as their source's name at the socket, so that long ones do not bury a graph.
import type { ModelNode } from '../../base/model/types.ts';
import { socketsOf } from '../lowering/sockets.ts';
import { definitionOf } from '../nodes/catalogue.ts';
import { boxOf, framesOf } from './boxes.ts';
import type { Graph, Link } from './graph.ts';

/** In pixels, between the nodes at its ends. */
const LONGEST_DRAWN = 180;
/** A node that feeds this many is used all over. */
const MANY_USES = 3;

/** Whether a socket is a cell inside a table, which no wire can reach without crossing the others. */
function isInnerCell(node: ModelNode, name: string, { model }: Graph): boolean {
  if (!definitionOf(node.type)?.rowSettings) return false;
  const { inputs } = socketsOf(node, model);
  const place = inputs.findIndex((socket) => socket.name === name);
  return inputs[place]?.row !== undefined && inputs[place].row === inputs[place - 1]?.row;
}

/** Those into a table's cells, and the long or backward ones that leave a frame or come from a much used node. */
export function taggedLinks(graph: Graph, links: readonly Link[], boxFor = boxOf): Set<Link> {
  const nodes = new Map(graph.nodes.map((node) => [node.name, node]));
  const frames = framesOf(graph, boxFor);
  const users = new Map<string, Set<string>>();
  for (const { node, wire } of links) users.set(wire.from, (users.get(wire.from) ?? new Set<string>()).add(node));

  function isTagged({ node, socket, wire: { from } }: Link): boolean {
    const [source, target] = [nodes.get(from), nodes.get(node)];
    if (!source || !target) return false;
    if (isInnerCell(target, socket, graph)) return true;
    const leavesFrame = frames.has(from) && frames.has(node) && frames.get(from) !== frames.get(node);
    if (!leavesFrame && (users.get(from)?.size ?? 0) < MANY_USES) return false;
    const [a, b] = [boxFor(source, graph.model), boxFor(target, graph.model)];
    const across = b.x - a.x - a.width;
    return across < 0 || Math.hypot(across, b.y - a.y) > LONGEST_DRAWN;
  }
  return new Set(links.filter(isTagged));
}
