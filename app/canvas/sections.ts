// Frames as the places of a large graph: going to one, and knowing which is in view.
import { boundsOf, boxOf, FRAME_GAP, framesOf, isFrame, overlap } from '../../engine/web/graph.ts';
import type { Box } from '../../engine/web/model.ts';
import { shownFigures } from '../figures/edits.ts';
import { currentGraph } from '../store/graph.ts';
import { drawnBoxes, withFramed } from './flow.ts';
import { useCanvas } from './state.ts';
import { currentViewport, graphPosition, MARGIN, screenBox, setViewport, ZOOM, zoomToFit } from './viewport.ts';

const zoomToFitAll = (): number => zoomToFit(boundsOf([...drawnBoxes().values()]));

/** Shows a frame whole if its names can be read so, and else the end where its result is. */
export function showSection(frame: string): void {
  const boxes = drawnBoxes();
  const [own, ...held] = withFramed([frame]).map((name) => boxes.get(name) as Box);
  const whole = { ...own, y: own.y - FRAME_GAP.y, height: own.height + FRAME_GAP.y };
  const zoom = zoomToFit(whole) >= ZOOM.frame ? zoomToFit(whole) : ZOOM.part;
  const result = held.reduce((last, box) => (box.x > last.x ? box : last), own);
  /** Along one axis: as near to having `wanted` in the middle as the frame's edges allow. */
  function offset(room: number, start: number, length: number, wanted: number): number {
    const reach = Math.min(length / 2, (room / 2 - MARGIN) / zoom);
    return room / 2 - zoom * Math.max(start + reach, Math.min(start + length - reach, wanted));
  }
  const { width, height } = screenBox();
  const x = offset(width, whole.x, whole.width, result.x + result.width);
  setViewport({ x, y: offset(height, whole.y, whole.height, result.y), zoom });
}

/** The frame to open on, where the whole graph is too large to read: that of its first figure. */
export function openingSection(): string | undefined {
  if (zoomToFitAll() >= ZOOM.names) return undefined;
  const graph = currentGraph();
  const frames = framesOf(graph);
  return shownFigures(graph.model)
    .map((name) => frames.get(name))
    .find(Boolean);
}

export function noteSection(): void {
  const { nodes, model } = currentGraph();
  const middle = { ...graphPosition(), width: 0, height: 0 };
  const frame = nodes.findLast((node) => isFrame(node) && overlap(boxOf(node, model), middle));
  const section = frame && currentViewport().zoom > 1.1 * zoomToFitAll() ? frame.name : undefined;
  if (section !== useCanvas.getState().section) useCanvas.setState({ section });
}
