// The graph in React Flow's terms. Entries keep their identity until they change, so only they are drawn again.
import { Position, type Edge, type Node, type NodeChangeset, type NodeHandle } from '@xyflow/react';
import { create } from 'zustand';
import {
  boxOf,
  capabilitiesOf,
  estimateSize,
  cardLayoutOf,
  isFrame,
  isFramed,
  socketOffsets,
  linksInto,
  nodesAlong,
  taggedLinks,
  type Graph,
  type Link,
} from '../../engine/web/graph.ts';
import type { Box, Model, ModelNode } from '../../engine/web/model.ts';
import { useDocument } from '../store/document.ts';
import { currentGraph, indexOf } from '../store/graph.ts';
import { leaveGroups, useView } from '../store/view.ts';
import { inletKey, useCanvas } from './state.ts';

/** `taken` lists the outputs that wires leave by, with '' for the first. The node may not have them all. */
export type FlowNode = Node<{ taken: string[] }>;
/**
 * The wires of the selected node are strong. One that is a tag at its socket is drawn only then, and is raised above the
 * nodes so that it can be followed.
 */
type Weight = 'tagged' | 'plain' | 'strong' | 'raised';
/** Above a selected node. */
const RAISED = 3;
export type FlowEdge = Edge<{ link: Link; weight: Weight }>;

/** `tags` has the keys of the sockets whose wires are tagged. */
export const useFlow = create<{ nodes: FlowNode[]; edges: FlowEdge[]; tags: ReadonlySet<string> }>(() => ({
  nodes: [],
  edges: [],
  tags: new Set(),
}));

const sameItems = <T>(a: readonly T[], b: readonly T[]): boolean =>
  a.length === b.length && a.every((item, i) => item === b[i]);

/** With a size and sockets to go on, React Flow need not draw a node that is out of sight just to measure it. */
function unmeasured(node: ModelNode, { model }: Graph, taken: string[]): Partial<FlowNode> {
  const { width, height } = estimateSize(node, model);
  const { inputs, outputs } = socketOffsets(node, cardLayoutOf(node, model));
  const [first = 0] = outputs.values();
  const handles: NodeHandle[] = [
    ...Object.keys(node.inputs).map((id): NodeHandle => ({
      id,
      type: 'target',
      position: Position.Left,
      x: 0,
      y: inputs.get(id) ?? 0,
    })),
    ...taken.map((id): NodeHandle => ({
      id,
      type: 'source',
      position: Position.Right,
      x: width,
      y: outputs.get(id) ?? first,
    })),
  ];
  return { initialWidth: width, initialHeight: height, handles };
}

function flowNode(node: ModelNode, graph: Graph, selected: boolean, taken: string[], before?: FlowNode): FlowNode {
  const type = isFrame(node) ? 'frame' : capabilitiesOf(node).annotation ? 'note' : 'card';
  const position = before?.dragging ? before.position : node.position;
  const data = before && sameItems(before.data.taken, taken) ? before.data : { taken };
  if (before?.type === type && before.position === position && before.selected === selected && before.data === data)
    return before;
  return {
    id: node.name,
    type,
    ariaLabel: node.name,
    position,
    selected,
    data,
    dragging: before?.dragging,
    ...(before?.measured ? { measured: before.measured } : unmeasured(node, graph, taken)),
  };
}

function flowEdge(link: Link, weight: Weight, before?: FlowEdge): FlowEdge {
  const { node, socket, wire } = link;
  if (before?.source === wire.from && before.sourceHandle === wire.output && before.data?.weight === weight)
    return before;
  return {
    id: inletKey(link),
    type: 'wire',
    zIndex: weight === 'raised' ? RAISED : undefined,
    source: wire.from,
    sourceHandle: wire.output,
    target: node,
    targetHandle: socket,
    ariaLabel: `Wire from ${wire.from} to ${socket} of ${node}`,
    data: { link, weight },
  };
}

const byId = <T extends { id: string }>(items: readonly T[]): Map<string, T> =>
  new Map(items.map((item) => [item.id, item]));

const estimates = new WeakMap<ModelNode, Box>();

/** An edit changes few nodes, and estimating them all again would slow it. */
export function rememberedBox(node: ModelNode, model: Model): Box {
  const box = estimates.get(node) ?? boxOf(node, model);
  estimates.set(node, box);
  return box;
}

/** Brings the canvas into line with the model and the selection. */
export function syncFlow(): void {
  const graph = currentGraph();
  const index = indexOf(graph);
  const before = useFlow.getState();
  const [nodesBefore, edgesBefore] = [byId(before.nodes), byId(before.edges)];
  const selected = new Set(useView.getState().selection);
  const links = linksInto(graph.nodes).filter(({ wire }) => index.has(wire.from));
  const taken = new Map<string, Set<string>>();
  for (const { wire } of links)
    taken.set(wire.from, (taken.get(wire.from) ?? new Set<string>()).add(wire.output ?? ''));

  const nodes = graph.nodes.map((node) =>
    flowNode(
      node,
      graph,
      selected.has(node.name),
      [...(taken.get(node.name) ?? [])].toSorted(),
      nodesBefore.get(node.name),
    ),
  );
  const tagged = taggedLinks(graph, links, rememberedBox);
  function weightOf(link: Link): Weight {
    const isSelected = selected.size === 1 && (selected.has(link.node) || selected.has(link.wire.from));
    if (tagged.has(link)) return isSelected ? 'raised' : 'tagged';
    return isSelected ? 'strong' : 'plain';
  }
  const edges = links.map((link) => flowEdge(link, weightOf(link), edgesBefore.get(inletKey(link))));
  useFlow.setState({
    tags: new Set([...tagged].map(inletKey)),
    nodes: sameItems(nodes, before.nodes) ? before.nodes : nodes,
    edges: sameItems(edges, before.edges) ? before.edges : edges,
  });
}

/** An undo can take away what the view refers to. */
function forgetWhatHasGone(): void {
  const { model } = useDocument.getState();
  const { groupPath, uses, selection } = useView.getState();
  const groupAt = (depth: number): unknown =>
    nodesAlong(model, uses.slice(0, depth + 1).join('/')).at(-1)?.settings.group;
  const lost = groupPath.findIndex((name, depth) => groupAt(depth) !== name);
  if (lost >= 0) return leaveGroups(lost);
  const index = indexOf(currentGraph());
  if (!selection.every((name) => index.has(name)))
    useView.setState({ selection: selection.filter((name) => index.has(name)) });
}

useDocument.subscribe(({ model, opened }, before) => {
  if (model === before.model) return;
  if (opened !== before.opened) useCanvas.setState({ overlay: undefined, renaming: undefined, focus: undefined });
  if (useCanvas.getState().selectedWire) useCanvas.setState({ selectedWire: undefined });
  forgetWhatHasGone();
  syncFlow();
});

useView.subscribe(({ selection, groupPath }, before) => {
  if (selection === before.selection && groupPath === before.groupPath) return;
  if (selection.length > 0 || groupPath !== before.groupPath) useCanvas.setState({ selectedWire: undefined });
  syncFlow();
});

syncFlow();

/** Takes React Flow's measurements, and positions during a drag. The model hears of a drag only when it ends. */
export function applyGeometry(changes: NodeChangeset<FlowNode>): void {
  const moves = byId(changes.getByType('position'));
  const sizes = byId(changes.getByType('dimensions'));
  if (moves.size + sizes.size === 0) return;
  const nodes = useFlow.getState().nodes.map((node) => {
    const [position, measured] = [moves.get(node.id)?.position, sizes.get(node.id)?.dimensions];
    if (position) return { ...node, position, dragging: true };
    return measured
      ? { ...node, measured, handles: undefined, initialWidth: undefined, initialHeight: undefined }
      : node;
  });
  useFlow.setState({ nodes });
}

/** Where each node is drawn, and how large. */
export function drawnBoxes(): Map<string, Box> {
  const graph = currentGraph();
  const index = indexOf(graph);
  return new Map(
    useFlow.getState().nodes.map(({ id, position, measured }) => {
      const size = measured?.width ? (measured as Box) : boxOf(index.get(id) as ModelNode, graph.model);
      return [id, { width: size.width, height: size.height, ...position }];
    }),
  );
}

/** These nodes, and all that the frames among them hold. */
export function withFramed(names: readonly string[]): string[] {
  const index = indexOf(currentGraph());
  const frames = names.filter((name) => isFrame(index.get(name)));
  if (frames.length === 0) return [...names];
  const boxes = drawnBoxes();
  const held = [...boxes].filter(([, box]) => frames.some((frame) => isFramed(box, boxes.get(frame) as Box)));
  return [...new Set([...names, ...held.map(([name]) => name)])];
}
