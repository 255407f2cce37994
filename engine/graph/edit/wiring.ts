import { ModelError } from '../../base/model/problem.ts';
import { EMPTY, isWire, type Input, type ModelNode, type Wire } from '../../base/model/types.ts';
import { upstreamOf } from '../../base/model/upstream.ts';
import type { NodeSocket } from '../declaration/definition.ts';
import { fits, KIND_NAMES, type Kind } from '../declaration/values.ts';
import { socketsOf } from '../lowering/sockets.ts';
import { capabilitiesOf } from '../nodes/catalogue.ts';
import { placeBetween } from './boxes.ts';
import { findNode, keepNodes, nodeIn, sourceOf, type Graph, type InputSocket } from './graph.ts';
import { fill, withoutSource } from './inputs.ts';

/** Why a wire cannot go into a socket, if it cannot. */
export function connectRefusal(graph: Graph, wire: Wire, inlet: InputSocket): string | undefined {
  const target = nodeIn(graph, inlet.node);
  const given = sourceOf(graph, wire);
  const wanted = socketsOf(target, graph.model).inputs.find(({ name }) => name === inlet.socket);
  if (wire.from === inlet.node) return `${wire.from} cannot feed itself`;
  if (!given) return `${wire.from} has no such output`;
  if (!wanted) return `${inlet.node} has no socket named ${inlet.socket}`;
  if (capabilitiesOf(target).port === 'inputs') return "a group's input is wired from outside the group";
  if (!fits(given.kind, wanted.kind)) {
    const takes = wanted.kind === 'function' ? 'a number or a function' : KIND_NAMES[wanted.kind];
    return `"${wanted.label}" takes ${takes}, not ${KIND_NAMES[given.kind]}`;
  }
  if (upstreamOf(graph.nodes, [nodeIn(graph, wire.from)]).some(({ name }) => name === inlet.node))
    return `that would make a cycle: ${wire.from} already depends on ${inlet.node}`;
  return undefined;
}

/** Wires a socket, in place of whatever it held. Throws the reason if it cannot. */
export function connect(graph: Graph, { from, output }: Wire, inlet: InputSocket): void {
  const refusal = connectRefusal(graph, { from, output }, inlet);
  if (refusal) throw new ModelError(refusal);
  // Where outputs come and go, the first may not stay first, so only `value` goes unnamed.
  const [first] = socketsOf(nodeIn(graph, from), graph.model).outputs;
  const name = output ?? first.name;
  setInput(graph, inlet, name === first.name && name === 'value' ? { from } : { from, output: name });
}

/** Without an input, the socket goes back to what was typed before it was wired, or else to its default. */
export function setInput(graph: Graph, { node, socket }: InputSocket, input?: Input): void {
  const target = nodeIn(graph, node);
  fill(target, socket, input ?? target.typed?.[socket]);
}

/** The socket that a wire most likely means: one named as its source or its output is, one that needs a value, or the first unwired. */
export function likeliestInput(
  graph: Graph,
  node: ModelNode,
  kind: Kind,
  ...sources: string[]
): NodeSocket | undefined {
  const free = socketsOf(node, graph.model).inputs.filter(
    // A Map's keys are typed.
    (socket) =>
      fits(kind, socket.kind) &&
      !isWire(node.inputs[socket.name]) &&
      !socket.name.startsWith('key.') &&
      !socket.offNode,
  );
  const isEmpty = (socket: NodeSocket): boolean => node.inputs[socket.name] === undefined;
  return (
    sources.flatMap((source) => free.filter(({ label }) => label === source)).at(0) ??
    free.find(({ name }) => node.inputs[name] === EMPTY) ??
    free.find((socket) => isEmpty(socket) && !socket.optional && socket.default === undefined) ??
    free.find(isEmpty) ??
    free[0]
  );
}

/** How a node would stand in the wire that goes into `inlet`, if it can. */
export function splicePlan(
  graph: Graph,
  name: string,
  inlet: InputSocket,
): { into: InputSocket; out: Wire } | undefined {
  const node = nodeIn(graph, name);
  const wire = findNode(graph, inlet.node)?.inputs[inlet.socket];
  const given = isWire(wire) && sourceOf(graph, wire);
  const socket = given && likeliestInput(graph, node, given.kind);
  if (!socket) return undefined;
  const into = { node: name, socket: socket.name };
  const out = socketsOf(node, graph.model)
    .outputs.map((output) => ({ from: name, output: output.name }))
    .find((candidate) => !connectRefusal(graph, candidate, inlet));
  return out && !connectRefusal(graph, wire, into) ? { into, out } : undefined;
}

/** Puts a node into the wire that goes into `inlet`. */
export function splice(graph: Graph, name: string, inlet: InputSocket): void {
  const plan = splicePlan(graph, name, inlet);
  if (!plan) throw new ModelError(`${name} does not fit in that wire`);
  const target = nodeIn(graph, inlet.node);
  const wire = target.inputs[inlet.socket] as Wire;
  connect(graph, wire, plan.into);
  connect(graph, plan.out, inlet);
  placeBetween(graph, nodeIn(graph, wire.from), nodeIn(graph, name), target);
}

/** The wire that feeds a chain of doomed nodes with what `wire` takes from it. */
function wireBefore(graph: Graph, wire: Wire, doomed: ReadonlySet<string>): Wire | undefined {
  const kind = sourceOf(graph, wire)?.kind;
  const passed = new Set<string>();
  let current: Wire | undefined = wire;
  while (current && doomed.has(current.from)) {
    if (passed.has(current.from)) return undefined;
    passed.add(current.from);
    const node = nodeIn(graph, current.from);
    const wired: NodeSocket[] = socketsOf(node, graph.model).inputs.filter(
      (socket) => socket.kind === kind && isWire(node.inputs[socket.name]),
    );
    // What flows through a Conditional or a Map is a value, and not its test or its key.
    const socket = wired.find(({ name }) => !/^(when|key)\b/.test(name)) ?? wired[0];
    current = socket && (node.inputs[socket.name] as Wire);
  }
  return current && { ...current };
}

/** Removes nodes and their wires. To heal is to join what fed them to what they fed. */
export function removeNodes(graph: Graph, names: readonly string[], { heal = false } = {}): void {
  const doomed = new Set(names);
  for (const node of graph.nodes) {
    if (doomed.has(node.name)) continue;
    for (const [socket, input] of Object.entries(node.inputs)) {
      if (!isWire(input) || !doomed.has(input.from)) continue;
      const before = heal && wireBefore(graph, input, doomed);
      fill(node, socket, before || withoutSource(node, socket, graph.model));
    }
  }
  keepNodes(graph, ({ name }) => !doomed.has(name));
}
