import { toName, unusedName } from '../../base/model/names.ts';
import type { Fix } from '../../base/model/problem.ts';
import {
  isCall,
  isWire,
  rowKeys,
  type Call,
  type Input,
  type Model,
  type ModelNode,
  type Term,
} from '../../base/model/types.ts';
import type { Box, Point } from '../../base/util/plane.ts';
import { contextOf } from '../lowering/lowering.ts';
import { socketsOf } from '../lowering/sockets.ts';
import { definitionOf } from '../nodes/catalogue.ts';
import { boundsOf, boxOf, FRAME_MARGIN, frameSize, freeSpot, GAP, nearestSpot } from './boxes.ts';
import { defaultName } from './card-layout.ts';
import {
  copyOf,
  graphAround,
  graphOf,
  nameInPath,
  namesOf,
  nodeAt,
  nodeIn,
  removeDisused,
  sourcesIn,
  type Graph,
} from './graph.ts';
import { fill } from './inputs.ts';
import { estimateSize } from './size.ts';

/** The nodes already made for calls, so that a call used twice becomes one node. */
type Placed = Map<Call, string>;

/** A fix that was found inside a group knows the nodes there by their paths. */
const inputOf = (input: Input): Input => (isWire(input) ? { ...input, from: nameInPath(input.from) } : input);

function add(graph: Graph, call: Call, name: string, place: (node: ModelNode) => Point, placed: Placed): ModelNode {
  const definition = definitionOf(call.type);
  const rows = call.rows ?? (definition?.rowInputs && rowKeys(definition.initialRows ?? 1));
  const terms = Object.entries(call.inputs ?? {});
  const node: ModelNode = {
    name: unusedName(name, namesOf(graph.nodes)),
    type: call.type,
    position: { x: 0, y: 0 },
    ...(rows && { rows: [...rows] }),
    // Calls stand in as numbers until they have nodes, so that the size is right.
    inputs: Object.fromEntries(terms.map(([socket, term]) => [socket, isCall(term) ? 0 : inputOf(term)])),
    settings: copyOf(call.settings ?? definition?.initialSettings?.(contextOf(graph.model)) ?? {}),
  };
  node.position = place(node);
  graph.nodes.push(node);
  for (const [socket, term] of terms) if (isCall(term)) node.inputs[socket] = placeTerm(graph, term, node, placed);
  return node;
}

/** Adds a node exactly at `position`, or else in a free place to the right of the others. Calls among its inputs become nodes too. */
export function addNode(graph: Graph, call: Call, position?: Point, name = defaultName(call)): ModelNode {
  const { x, y, width } = position
    ? { ...position, width: 0 }
    : boundsOf(graph.nodes.map((n) => boxOf(n, graph.model)));
  const place = (): Point => ({ x: Math.round(x + (width && width + GAP.x)), y: Math.round(y) });
  return add(graph, call, toName(name), place, new Map());
}

/** Adds a node as near to `position` as it can stand without touching another. */
export function addNodeNear(graph: Graph, call: Call, position: Point, name = defaultName(call)): ModelNode {
  const place = (node: ModelNode): Point => nearestSpot(graph, { ...position, ...estimateSize(node, graph.model) });
  return add(graph, call, toName(name), place, new Map());
}

/** Adds a node to the right of another. */
export function addNodeAfter(graph: Graph, call: Call, source: string, name?: string): ModelNode {
  const { x, y, width } = boxOf(nodeIn(graph, source), graph.model);
  return addNodeNear(graph, call, { x: x + width + GAP.x, y }, name);
}

/** A term as an input for `consumer`: its calls become nodes, to the left of it and clear of all others. */
export function placeTerm(graph: Graph, term: Term, consumer: ModelNode, placed: Placed = new Map()): Input {
  if (!isCall(term)) return inputOf(term);
  const beside = (node: ModelNode): Point => {
    const size = estimateSize(node, graph.model);
    return freeSpot(graph, { x: consumer.position.x - size.width - GAP.x, y: consumer.position.y, ...size });
  };
  const from = placed.get(term) ?? add(graph, term, defaultName(term), beside, placed).name;
  placed.set(term, from);
  return term.output === undefined ? { from } : { from, output: term.output };
}

export function applyFix(model: Model, fix: Fix): void {
  const [graph, node] = [graphAround(model, fix.node), nodeAt(model, fix.node)];
  if (fix.rows) node.rows = [...fix.rows];
  Object.assign(node.settings, copyOf(fix.settings ?? {}));
  const placed: Placed = new Map();
  for (const [socket, term] of Object.entries(fix.inputs ?? {}))
    fill(node, socket, placeTerm(graph, term, node, placed));
}

/** Several fixes as one change. What they leave with no socket, or with no use, goes. */
export function applyFixes(model: Model, fixes: readonly Fix[]): void {
  const graph = graphOf(model);
  const used = sourcesIn(graph);
  for (const fix of fixes) {
    applyFix(model, fix);
    const node = nodeAt(model, fix.node);
    const sockets = namesOf(socketsOf(node, model).inputs);
    for (const socket of Object.keys(node.inputs)) if (!sockets.has(socket)) delete node.inputs[socket];
  }
  removeDisused(graph, used);
}

/** Adds a labelled frame around some boxes. */
export function addFrame(graph: Graph, boxes: readonly Box[], label = ''): ModelNode {
  const bounds = boundsOf(boxes);
  const corner = { x: bounds.x - FRAME_MARGIN.side, y: bounds.y - FRAME_MARGIN.top };
  return addNode(graph, { type: 'frame', settings: { label, ...frameSize(bounds, label) } }, corner);
}
