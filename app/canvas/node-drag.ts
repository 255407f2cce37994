import type { NodeChangeset } from '@xyflow/react';
import { isFrame, nodesIn, splice, splicePlan, type Graph, type Inlet } from '../../engine/web/graph.ts';
import { isWire, type Box, type Point } from '../../engine/web/model.ts';
import { currentGraph, editGraph, indexOf } from '../store/graph.ts';
import { useView } from '../store/view.ts';
import { applyGeometry, syncFlow, useFlow, withFramed, type FlowNode } from './flow.ts';
import { inletKey, useCanvas } from './state.ts';
import { wiresThrough } from './wire-shape.ts';

/** Nodes carried along by a frame, by their offsets from the node under the pointer. */
let riders: { leader: string; offsets: Map<string, Point> } | undefined;
let isBoxSelecting = false;
/** What was selected before a box was drawn with Shift held. */
let keptSelection: string[] = [];

export function onSelectionStart(): void {
  isBoxSelecting = true;
  useView.setState({ selection: keptSelection });
}

export const onSelectionEnd = (): void => void (isBoxSelecting = false);

export function rememberSelection({ shiftKey }: { shiftKey: boolean }): void {
  keptSelection = shiftKey ? useView.getState().selection : [];
}

function applySelection(changes: NodeChangeset<FlowNode>): void {
  const picks = changes.getByType('select');
  if (picks.length === 0) return;
  const index = indexOf(currentGraph());
  const selection = new Set(useView.getState().selection);
  for (const { id, selected } of picks) {
    // A box drawn inside a frame touches the frame, but does not mean it.
    if (isBoxSelecting && (isFrame(index.get(id)) || keptSelection.includes(id))) continue;
    if (selected) selection.add(id);
    else selection.delete(id);
  }
  useView.setState({ selection: [...selection] });
}

export function onNodesChange(changes: NodeChangeset<FlowNode>): void {
  const lead = changes.getByType('position').find(({ id }) => id === riders?.leader)?.position;
  for (const [id, { x, y }] of (lead && riders?.offsets) ?? [])
    if (lead) changes.add({ type: 'position', id, position: { x: lead.x + x, y: lead.y + y } });
  applyGeometry(changes);
  applySelection(changes);
}

export function onNodeDragStart(_: unknown, leader: FlowNode, dragged: FlowNode[]): void {
  const graph = currentGraph();
  const names = dragged.map(({ id }) => id);
  const start = indexOf(graph).get(leader.id)?.position ?? leader.position;
  const carried = nodesIn(graph, withFramed(names).slice(names.length));
  const offsets = carried.map(
    ({ name, position }) => [name, { x: position.x - start.x, y: position.y - start.y }] as const,
  );
  riders = { leader: leader.id, offsets: new Map(offsets) };
}

/** The wire through a box that a node of the graph would fit into. */
export const wireToSplice = (graph: Graph, name: string, box: Box): Inlet | undefined =>
  wiresThrough(box).find((inlet) => splicePlan(graph, name, inlet));

export function showSplice(splicing: Inlet | undefined): void {
  const before = useCanvas.getState().splicing;
  if ((before && inletKey(before)) !== (splicing && inletKey(splicing))) useCanvas.setState({ splicing });
}

/** Only a node with no wires is spliced, so tidying a graph never rewires it. Alt prevents it too. */
export function onNodeDrag(
  event: { altKey: boolean },
  { id, position, measured, data }: FlowNode,
  dragged: FlowNode[],
): void {
  const graph = currentGraph();
  const isLoose = data.taken.length === 0 && !Object.values(indexOf(graph).get(id)?.inputs ?? {}).some(isWire);
  const box = { ...position, width: measured?.width ?? 0, height: measured?.height ?? 0 };
  showSplice(isLoose && dragged.length === 1 && !event.altKey ? wireToSplice(graph, id, box) : undefined);
}

export function onNodeDragStop(_: unknown, { id }: FlowNode): void {
  const { splicing } = useCanvas.getState();
  const { nodes } = useFlow.getState();
  const moved = new Map(nodes.filter(({ dragging }) => dragging).map((node) => [node.id, node.position]));
  riders = undefined;
  showSplice(undefined);
  useFlow.setState({ nodes: nodes.map((node) => (node.dragging ? { ...node, dragging: false } : node)) });
  editGraph((graph) => {
    for (const node of nodesIn(graph, [...moved.keys()])) {
      const { x, y } = moved.get(node.name) as Point;
      Object.assign(node.position, { x: Math.round(x), y: Math.round(y) });
    }
    if (splicing) splice(graph, id, splicing);
  });
  syncFlow();
}
