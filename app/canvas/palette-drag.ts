import type { DragEvent } from 'react';
import { addNode, addNodeNear, splice, type Graph, type InputSocket, type Offer } from '../../engine/web/graph.ts';
import { currentGraph } from '../store/graph.ts';
import { addAndGoTo, byHeader } from './adding.ts';
import { showSplice, wireToSplice } from './node-drag.ts';
import { currentGesture, setGesture } from './state.ts';
import { graphPosition, pointOf } from './viewport.ts';

const DRAG_TYPE = 'application/x-lithograph-node';

export function startPaletteDrag({ dataTransfer }: DragEvent, offer: Offer): void {
  setGesture({ kind: 'palette', offer });
  dataTransfer.setData(DRAG_TYPE, offer.id);
  dataTransfer.effectAllowed = 'copy';
}

export function endPaletteDrag(): void {
  setGesture(undefined);
  showSplice(undefined);
}

/** Adds the dragged node to a graph, and gives the wire under the pointer that it would fit into. */
function land(graph: Graph, offer: Offer, event: DragEvent): { name: string; wire?: InputSocket } {
  const at = graphPosition(pointOf(event));
  const { name } = addNode(graph, offer.call, byHeader(at), offer.name);
  return { name, wire: wireToSplice(graph, name, { x: at.x - 20, y: at.y - 16, width: 40, height: 32 }) };
}

export function onPaletteDragOver(event: DragEvent): void {
  const gesture = currentGesture();
  if (gesture?.kind !== 'palette') return;
  event.preventDefault();
  const { model, nodes } = currentGraph();
  showSplice(land({ model, nodes: [...nodes] }, gesture.offer, event).wire);
}

export function onPaletteDrop(event: DragEvent): void {
  const gesture = currentGesture();
  if (gesture?.kind !== 'palette') return;
  event.preventDefault();
  addAndGoTo(gesture.offer, (graph) => {
    const { offer } = gesture;
    // Where it would splice, room is made for it. Elsewhere it must find its own.
    const { model, nodes } = currentGraph();
    const { wire } = land({ model, nodes: [...nodes] }, offer, event);
    const position = byHeader(graphPosition(pointOf(event)));
    const { name } = (wire ? addNode : addNodeNear)(graph, offer.call, position, offer.name);
    if (wire) splice(graph, name, wire);
    return name;
  });
  endPaletteDrag();
}
