import type { Pixel } from '../figures/pixels.ts';

/** Handles this far apart do not touch. */
export const HANDLE_GAP = 12;
/** No handle strays further than this from its own point. */
const LEASH = 12;
const ROUNDS = 12;
/** More handles than this are an outline, and are left where they are. */
const MOST_SPREAD = 80;

export const distance = (a: Pixel, b: Pixel): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** Where to draw the handles of some points, so that each can be seen and taken even on a shape a pixel thick. */
export function spread(points: readonly Pixel[]): Pixel[] {
  const places = [...points];
  function push(i: number, x: number, y: number): void {
    const [dx, dy] = [places[i][0] + x - points[i][0], places[i][1] + y - points[i][1]];
    const share = Math.min(1, LEASH / Math.hypot(dx, dy));
    places[i] = [points[i][0] + share * dx, points[i][1] + share * dy];
  }
  for (let round = 0; round < (points.length > MOST_SPREAD ? 0 : ROUNDS); round++) {
    for (let i = 0; i < places.length; i++) {
      for (let j = 0; j < i; j++) {
        const gap = distance(places[i], places[j]);
        if (gap >= HANDLE_GAP) continue;
        // Two at one place have no line between them, so any direction of their own will do.
        const angle = gap > 0 ? Math.atan2(places[i][1] - places[j][1], places[i][0] - places[j][0]) : i;
        const [x, y] = [Math.cos(angle), Math.sin(angle)].map((part) => (part * (HANDLE_GAP - gap)) / 2);
        push(i, x, y);
        push(j, -x, -y);
      }
    }
  }
  return places;
}
