import type { NodeChangeset } from '@xyflow/react';
import { isFrame, nodesIn, splice, splicePlan, type Graph, type InputSocket } from '../../engine/web/graph.ts';
import { isWire, type Box, type Point } from '../../engine/web/model.ts';
import { currentGraph, editGraph, indexOf } from '../store/graph.ts';
import { useView } from '../store/view.ts';
import { applyGeometry, syncFlow, useFlow, withFramed, type FlowNode } from './flow.ts';
import { currentGesture, inletKey, setGesture, useCanvas } from './state.ts';
import { wiresThrough } from './wire-shape.ts';

export function onSelectionStart(): void {
  const gesture = currentGesture();
  const kept = gesture?.kind === 'press' ? gesture.kept : [];
  setGesture({ kind: 'box', kept });
  useView.setState({ selection: kept });
}

export const onSelectionEnd = (): void => setGesture(undefined);

function applySelection(changes: NodeChangeset<FlowNode>): void {
  const picks = changes.getByType('select');
  if (picks.length === 0) return;
  const index = indexOf(currentGraph());
  const selection = new Set(useView.getState().selection);
  const gesture = currentGesture();
  for (const { id, selected } of picks) {
    // A box drawn inside a frame touches the frame, but does not mean it.
    if (gesture?.kind === 'box' && (isFrame(index.get(id)) || gesture.kept.includes(id))) continue;
    if (selected) selection.add(id);
    else selection.delete(id);
  }
  useView.setState({ selection: [...selection] });
}

export function onNodesChange(changes: NodeChangeset<FlowNode>): void {
  const gesture = currentGesture();
  if (gesture?.kind === 'nodes') {
    const lead = changes.getByType('position').find(({ id }) => id === gesture.leader)?.position;
    for (const [id, { x, y }] of gesture.offsets)
      if (lead) changes.add({ type: 'position', id, position: { x: lead.x + x, y: lead.y + y } });
  }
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
  setGesture({ kind: 'nodes', leader: leader.id, offsets: new Map(offsets) });
}

/** The wire through a box that a node of the graph would fit into. */
export const wireToSplice = (graph: Graph, name: string, box: Box): InputSocket | undefined =>
  wiresThrough(box).find((inlet) => splicePlan(graph, name, inlet));

export function showSplice(splicing: InputSocket | undefined): void {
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
  setGesture(undefined);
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
