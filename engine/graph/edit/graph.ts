import { ModelError } from '../../base/model/problem.ts';
import { isWire, type Model, type ModelNode, type Wire } from '../../base/model/types.ts';
import type { NodeSocket } from '../declaration/definition.ts';
import { socketsOf } from '../lowering/sockets.ts';
import { groupOf } from '../nodes/group.ts';

/** The nodes of a model, or of one of its groups. Edits change it in place, so it may be an immer draft or plain. */
export interface Graph {
  model: Model;
  nodes: ModelNode[];
}

/** One input socket of one node. */
export interface InputSocket {
  node: string;
  socket: string;
}

/** A wire with both of its ends. */
export interface Link extends InputSocket {
  wire: Wire;
}

/** The named group's graph, or else the model's own. */
export const graphOf = (model: Model, group?: string): Graph => ({
  model,
  nodes: (model.groups.find(({ name }) => name === group) ?? model).nodes,
});

export const allGraphs = (model: Model): Graph[] => [model, ...model.groups].map(({ nodes }) => ({ model, nodes }));

export const findNode = (graph: Graph, name: string): ModelNode | undefined =>
  graph.nodes.find((node) => node.name === name);

export function nodeIn(graph: Graph, name: string): ModelNode {
  const node = findNode(graph, name);
  if (!node) throw new ModelError(`there is no node named ${name}`);
  return node;
}

/** The uses of groups on a path such as `use/node`, and then its node. None, if any of them has gone. */
export function nodesAlong(model: Model, path: string): ModelNode[] {
  const along: ModelNode[] = [];
  for (const name of path.split('/')) {
    const use = along.at(-1);
    const node = (use ? groupOf(use, model) : model)?.nodes.find((each) => each.name === name);
    if (!node) return [];
    along.push(node);
  }
  return along;
}

/** The name at the end of a path. */
export const nameInPath = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

/** The path of another node in the same graph as the one at `path`. */
export const siblingPath = (path: string, name: string): string => path.slice(0, path.lastIndexOf('/') + 1) + name;

/** The graph that holds the node at a path. */
export function graphAround(model: Model, path: string): Graph {
  const use = nodesAlong(model, path).at(-2);
  return graphOf(model, use && groupOf(use, model)?.name);
}

export function nodeAt(model: Model, path: string): ModelNode {
  const node = nodesAlong(model, path).at(-1);
  if (!node) throw new ModelError(`there is no node named ${path}`);
  return node;
}

export function nodesIn(graph: Graph, names: readonly string[]): ModelNode[] {
  const wanted = new Set(names);
  return graph.nodes.filter(({ name }) => wanted.has(name));
}

export const namesOf = (nodes: readonly { name: string }[]): Set<string> => new Set(nodes.map(({ name }) => name));

/** Every wire into these nodes. */
export const linksInto = (nodes: readonly ModelNode[]): Link[] =>
  nodes.flatMap(({ name, inputs }) =>
    Object.entries(inputs).flatMap(([socket, wire]) => (isWire(wire) ? [{ node: name, socket, wire }] : [])),
  );

/** The output that a wire comes from, if it is still there. */
export function sourceOf(graph: Graph, { from, output }: Wire): NodeSocket | undefined {
  const node = findNode(graph, from);
  const outputs = node ? socketsOf(node, graph.model).outputs : [];
  return output === undefined ? outputs[0] : outputs.find(({ name }) => name === output);
}

/** Drops the nodes that fail a test, without replacing the array. */
export function keepNodes({ nodes }: Graph, isKept: (node: ModelNode) => boolean): void {
  const kept = nodes.filter(isKept);
  kept.forEach((node, i) => (nodes[i] = node));
  nodes.length = kept.length;
}

/** The names of the nodes that feed another. */
export const sourcesIn = ({ nodes }: Graph): Set<string> => new Set(linksInto(nodes).map(({ wire }) => wire.from));

/** Drops those of some nodes that no longer feed another, and then those that fed only them. */
export function removeDisused(graph: Graph, names: ReadonlySet<string>): void {
  for (let count = Infinity; graph.nodes.length < count;) {
    const used = sourcesIn(graph);
    count = graph.nodes.length;
    keepNodes(graph, ({ name }) => used.has(name) || !names.has(name));
  }
}

/** A deep copy. Unlike `structuredClone`, it takes drafts. */
export const copyOf = <T>(value: T): T => JSON.parse(JSON.stringify(value)) as T;
