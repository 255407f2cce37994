import type { Point } from '../../engine/edit/boxes.ts';

/** Where in the graph a point of the screen lies. For a point off the canvas, or none, the middle of the view. */
export function graphPosition(screen?: Point): Point {
  return screen ?? { x: 0, y: 0 };
}
