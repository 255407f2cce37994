import { capabilitiesOf, makeRoom, socketsOf, type Graph } from '../../engine/web/graph.ts';
import type { Model, ModelNode } from '../../engine/web/model.ts';
import { openStep, onOpening } from '../store/document.ts';
import { editGraph } from '../store/graph.ts';
import { useCanvas } from './state.ts';

export const THUMBNAIL_HEIGHT = 84;

/** A Constant's picture would be one colour. */
export const hasThumbnail = (node: ModelNode, model: Model): boolean =>
  !capabilitiesOf(node).literal && socketsOf(node, model).outputs[0]?.kind === 'function';

export function makeRoomForThumbnails(graph: Graph): void {
  if (!useCanvas.getState().thumbnails) return;
  makeRoom(graph, (node) => (hasThumbnail(node, graph.model) ? THUMBNAIL_HEIGHT : 0));
}

/** Nodes move down to make room. If nothing has been edited since, they move back when the thumbnails go. */
export function toggleThumbnails(): void {
  const shown = useCanvas.getState().thumbnails;
  const thumbnails = shown ? undefined : openStep();
  useCanvas.setState({ thumbnails });
  shown?.cancel();
  thumbnails?.extend(() => editGraph(makeRoomForThumbnails));
}

// Opening a model must not edit it.
onOpening(() => useCanvas.setState({ thumbnails: undefined }));
