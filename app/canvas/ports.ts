// What can be wired to what, from either end.
import {
  capabilitiesOf,
  fits,
  likeliestInput,
  linksInto,
  socketsOf,
  type Graph,
  type InputSocket,
  type NodeSocket,
} from '../../engine/web/graph.ts';
import { dependenciesFirst, type ModelNode, type Wire } from '../../engine/web/model.ts';
import type { Port } from './state.ts';

export const otherSide = ({ side }: Port): Port['side'] => (side === 'inputs' ? 'outputs' : 'inputs');

export function socketAt(graph: Graph, { node, side, socket }: Port): NodeSocket | undefined {
  const found = graph.nodes.find(({ name }) => name === node);
  return found && socketsOf(found, graph.model)[side].find(({ name }) => name === socket);
}

/** Two ports on opposite sides, as the arguments of `connect`. */
export function connectionOf(a: Port, b: Port): [Wire, InputSocket] {
  const [from, to] = a.side === 'outputs' ? [a, b] : [b, a];
  return [
    { from: from.node, output: from.socket },
    { node: to.node, socket: to.socket },
  ];
}

/** Every port that could be wired to this one: of a kind that fits, and making no cycle. */
export function portsThatFit(graph: Graph, port: Port): Port[] {
  const kind = socketAt(graph, port)?.kind;
  if (!kind) return [];
  const side = otherSide(port);
  const neighbours = new Map(graph.nodes.map(({ name }) => [name, [] as string[]]));
  for (const { node, wire } of linksInto(graph.nodes)) {
    if (side === 'inputs') neighbours.get(node)?.push(wire.from);
    else neighbours.get(wire.from)?.push(node);
  }
  const barred = new Set(dependenciesFirst([port.node], (name) => neighbours.get(name) ?? []));
  return graph.nodes
    .filter((node) => !barred.has(node.name) && !(side === 'inputs' && capabilitiesOf(node).port === side))
    .flatMap((node) =>
      socketsOf(node, graph.model)
        [side].filter((socket) => (side === 'inputs' ? fits(kind, socket.kind) : fits(socket.kind, kind)))
        .map(({ name }) => ({ node: node.name, socket: name, side })),
    );
}

/** What an output is known by: its own name, or else its node's. */
export const nameOf = ({ node, socket }: Port): string => (socket === 'value' ? node : socket);

/** The port of a node that a wire from `port` most likely means. If none fits, its first, to be refused with a reason. */
export function likeliestPort(graph: Graph, node: ModelNode, port: Port): Port | undefined {
  const { kind = 'function', label = '' } = socketAt(graph, port) ?? {};
  const side = otherSide(port);
  const sockets = socketsOf(node, graph.model)[side];
  const socket =
    side === 'inputs'
      ? (likeliestInput(graph, node, kind, nameOf(port), label) ?? sockets.find((each) => fits(kind, each.kind)))
      : sockets.find((each) => fits(each.kind, kind));
  const chosen = socket ?? sockets.at(0);
  return chosen && { node: node.name, socket: chosen.name, side };
}
