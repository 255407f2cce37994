import { useViewportStore, type ReactFlowInstance, type Viewport } from '@xyflow/react';
import { boundsOf } from '../../engine/web/graph.ts';
import type { Box, Point, Size } from '../../engine/web/model.ts';
import { drawnBoxes, type FlowEdge, type FlowNode } from './flow.ts';
import { useCanvas } from './state.ts';

/**
 * Below `far` no field can be read, so nodes show as compact cards. Below `details` those are names alone, until `names`.
 * A frame that does not fit at `frame` is shown in `part`. The palette gives way to a graph that opens below `roomy`.
 */
export const ZOOM = {
  least: 0.08,
  names: 0.25,
  frame: 0.28,
  details: 0.36,
  part: 0.42,
  far: 0.64,
  near: 0.85,
  roomy: 0.9,
  most: 2,
};
export const MARGIN = 24;
/** Drawing more nodes than this at once would hold the page up for seconds. */
const MOST_OPENED_WHOLE = 300;
/** About how wide the palette is. */
const PALETTE = 176;
/** On a canvas no wider than this, a minimap hides more than it shows. */
const NARROW = 520;

interface Surface {
  flow: ReactFlowInstance<FlowNode, FlowEdge>;
  element: HTMLElement;
  /** Where the pointer is, while it is over the canvas. */
  pointer?: Point;
}

/** The canvas on the page. Commands and drops reach it from outside React. */
export const surface: Partial<Surface> = {};

export const notePointer = (point?: Point): void => void (surface.pointer = point);

export const pointOf = ({ clientX, clientY }: { clientX: number; clientY: number }): Point => ({
  x: clientX,
  y: clientY,
});

export const screenBox = (): DOMRect => surface.element?.getBoundingClientRect() ?? new DOMRect();

export function isOnCanvas({ x, y }: Point): boolean {
  const { left, right, top, bottom } = screenBox();
  return x >= left && x <= right && y >= top && y <= bottom;
}

export function middleOfScreen(): Point {
  const { x, y, width, height } = screenBox();
  return { x: x + width / 2, y: y + height / 2 };
}

/** Where in the graph a point of the screen lies. For a point off the canvas, or none, the middle of the view. */
export function graphPosition(screen?: Point): Point {
  const point = screen && isOnCanvas(screen) ? screen : middleOfScreen();
  return surface.flow?.screenToFlowPosition(point) ?? { x: 0, y: 0 };
}

export const currentViewport = (): Viewport => surface.flow?.getViewport() ?? { x: 0, y: 0, zoom: 1 };

export const isFar = (): boolean => currentViewport().zoom < ZOOM.far;

export const setViewport = (viewport: Viewport): void => void surface.flow?.setViewport(viewport);

export function panBy(x: number, y: number): void {
  const now = currentViewport();
  setViewport({ ...now, x: now.x + x, y: now.y + y });
}

/** Zooms so that one point of the screen stays still. */
export function zoomBy(factor: number, about = middleOfScreen()): void {
  const { x, y, zoom } = currentViewport();
  const next = Math.min(ZOOM.most, Math.max(ZOOM.least, zoom * factor));
  const { left, top } = screenBox();
  const [fixedX, fixedY, ratio] = [about.x - left, about.y - top, next / zoom];
  setViewport({ x: fixedX - (fixedX - x) * ratio, y: fixedY - (fixedY - y) * ratio, zoom: next });
}

function boundsOfNodes(names?: readonly string[]): Box {
  const boxes = drawnBoxes();
  return boundsOf(names ? names.flatMap((name) => boxes.get(name) ?? []) : [...boxes.values()]);
}

export const noteOverflow = (): void => useCanvas.setState({ overflows: screenBox().width > NARROW });

/** The zoom at which a box just fits the canvas. */
export function zoomToFit({ width, height }: Size, screen: Size = screenBox()): number {
  return Math.min(1, (screen.width - 2 * MARGIN) / width, (screen.height - 2 * MARGIN) / height);
}

/** Whether the whole graph can be read without the palette, and is small beside it. */
export function needsPaletteRoom(): boolean {
  const { height } = screenBox();
  const width = surface.element?.closest('.split.left')?.clientWidth ?? 0;
  const bounds = boundsOfNodes();
  const [without, beside] = [width, width - PALETTE].map((room) => zoomToFit(bounds, { width: room, height }));
  return without >= ZOOM.far && beside < Math.min(without, ZOOM.roomy);
}

/** Shows some nodes, or all. If they would be too small, it shows where they start. */
export function fitView(names?: readonly string[], { mustBeLegible = false } = {}): void {
  const { width, height } = screenBox();
  const bounds = boundsOfNodes(names);
  if (bounds.width === 0) return setViewport({ x: 0, y: 0, zoom: 1 });
  const fitting = zoomToFit(bounds);
  const isTooMuch = fitting < ZOOM.names || (names?.length ?? drawnBoxes().size) > MOST_OPENED_WHOLE;
  const zoom = mustBeLegible && isTooMuch ? ZOOM.near : Math.max(ZOOM.least, fitting);
  if (zoom > fitting) noteOverflow();
  const x = Math.max(MARGIN, (width - bounds.width * zoom) / 2) - bounds.x * zoom;
  // The top left corner of a tall graph may be empty, so the view starts at the highest node of its left edge.
  const leftmost = [...drawnBoxes().values()].filter((box) => box.x * zoom + x < width / 2);
  const top = bounds.height * zoom > height && !names ? boundsOf(leftmost).y : bounds.y;
  setViewport({ x, y: Math.max(MARGIN, (height - bounds.height * zoom) / 2) - top * zoom, zoom });
}

/** Pans no further than it must to show some nodes. */
export function bringIntoView(names: readonly string[]): void {
  const { width, height } = screenBox();
  const { x, y, zoom } = currentViewport();
  const box = boundsOfNodes(names);
  const shift = (start: number, length: number, room: number): number =>
    start >= 0 && start + length <= room ? 0 : Math.max(MARGIN - start, Math.min(0, room - MARGIN - start - length));
  if (box.width > 0)
    panBy(shift(box.x * zoom + x, box.width * zoom, width), shift(box.y * zoom + y, box.height * zoom, height));
}

/** Pans to show some nodes, and zooms out only if it must. */
export function showTogether(names: readonly string[]): void {
  if (zoomToFit(boundsOfNodes(names)) >= Math.min(1, currentViewport().zoom)) bringIntoView(names);
  else fitView(names, { mustBeLegible: true });
}

/** Puts a node in the middle, large enough to read. */
export function centreOn(name: string): void {
  const { width, height } = screenBox();
  const box = boundsOfNodes([name]);
  const zoom = Math.max(ZOOM.near, currentViewport().zoom);
  const start = (room: number, length: number): number => Math.max(MARGIN, (room - length * zoom) / 2);
  if (box.width > 0)
    setViewport({ x: start(width, box.width) - box.x * zoom, y: start(height, box.height) - box.y * zoom, zoom });
}

/** Brings a node into view, and near enough to type in. */
export const zoomToEdit = (name: string): void => (isFar() ? centreOn(name) : bringIntoView([name]));

export const useIsFar = (): boolean => useViewportStore(({ transform: [, , zoom] }) => zoom < ZOOM.far);

/** While the view is far, how many times larger text must be to keep its size. It moves in steps, so zooming is cheap. */
export const useTextScale = (): number | undefined =>
  useViewportStore(({ transform: [, , zoom] }) =>
    zoom < ZOOM.far ? 1.15 ** Math.round(Math.log(1 / zoom) / Math.log(1.15)) : undefined,
  );
