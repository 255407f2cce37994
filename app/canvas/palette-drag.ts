import type { DragEvent } from 'react';
import { addNode, splice, type Graph, type Inlet, type Offer } from '../../engine/web/graph.ts';
import { currentGraph } from '../store/graph.ts';
import { addAndGoTo, byHeader } from './adding.ts';
import { showSplice, wireToSplice } from './node-drag.ts';
import { graphPosition, pointOf } from './viewport.ts';

const DRAG_TYPE = 'application/x-lithograph-node';

/** What is being dragged from the palette. A drag's own data cannot be read until it is dropped. */
let dragged: Offer | undefined;

export function startPaletteDrag({ dataTransfer }: DragEvent, offer: Offer): void {
  dragged = offer;
  dataTransfer.setData(DRAG_TYPE, offer.id);
  dataTransfer.effectAllowed = 'copy';
}

export function endPaletteDrag(): void {
  dragged = undefined;
  showSplice(undefined);
}

/** Adds the dragged node to a graph, and gives the wire under the pointer that it would fit into. */
function land(graph: Graph, offer: Offer, event: DragEvent): { name: string; wire?: Inlet } {
  const at = graphPosition(pointOf(event));
  const { name } = addNode(graph, offer.call, byHeader(at), offer.name);
  return { name, wire: wireToSplice(graph, name, { x: at.x - 20, y: at.y - 16, width: 40, height: 32 }) };
}

export function onPaletteDragOver(event: DragEvent): void {
  if (!dragged) return;
  event.preventDefault();
  const { model, nodes } = currentGraph();
  showSplice(land({ model, nodes: [...nodes] }, dragged, event).wire);
}

export function onPaletteDrop(event: DragEvent): void {
  const offer = dragged;
  if (!offer) return;
  event.preventDefault();
  addAndGoTo(offer, (graph) => {
    const landed = land(graph, offer, event);
    if (landed.wire) splice(graph, landed.name, landed.wire);
    return landed.name;
  });
  endPaletteDrag();
}
