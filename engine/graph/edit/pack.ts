import type { Box, Point, Size } from '../../base/util/plane.ts';
import { boundsOf } from './boxes.ts';

/** About the canvas of a laptop, in pixels. */
const SCREEN = { width: 860, height: 740 };
/** The widths that are tried, as multiples of the side of a square of the same area. */
const STRETCHES = [0, 0.9, 1, 1.1, 1.2, 1.3, 1.45, 1.6, 1.8];
/** Reading order is given up only for this much more zoom. */
const WORTH_REORDERING = 1.1;
/** More boxes than this fill no one screen, so the first arrangement will do. */
const MOST_TRIED = 100;

/** From `x` to the next ledge, all above `y` is taken. */
type Ledge = Point;

/** Each in turn goes as high, and then as far left, as it can. */
function fill(sizes: readonly Size[], room: number, gap: Point): Box[] {
  let skyline: Ledge[] = [{ x: 0, y: 0 }];
  return sizes.map(({ width, height }) => {
    const under = (x: number): Ledge[] => skyline.filter((ledge) => ledge.x >= x && ledge.x < x + width + gap.x);
    const [{ x, y }] = skyline
      .filter((ledge) => ledge.x === 0 || ledge.x + width <= room)
      .map((ledge) => ({ x: ledge.x, y: Math.max(...under(ledge.x).map((each) => each.y)) }))
      .toSorted((a, b) => a.y - b.y);
    const right = x + width + gap.x;
    const beyond = skyline.findLast((ledge) => ledge.x <= right) as Ledge;
    skyline = [
      ...skyline.filter((ledge) => ledge.x < x),
      { x, y: y + height + gap.y },
      { x: right, y: beyond.y },
      ...skyline.filter((ledge) => ledge.x > right),
    ];
    return { x, y, width, height };
  });
}

function zoomToFit(boxes: readonly Box[]): number {
  const { width, height } = boundsOf(boxes);
  return Math.min(1, SCREEN.width / width, SCREEN.height / height);
}

/** Corners for some boxes that show them as large as they can be on one screen. The first stands at the top left. */
export function pack(sizes: readonly Size[], gap: Point): Point[] {
  const side = Math.sqrt(sizes.reduce((area, { width, height }) => area + (width + gap.x) * (height + gap.y), 0));
  const widest = sizes.reduce((most, { width }) => Math.max(most, width), 0);
  if (sizes.length > MOST_TRIED) return fill(sizes, Math.max(widest, side), gap);
  const tightest = (order: readonly Size[]): Box[] =>
    STRETCHES.map((stretch) => fill(order, Math.max(widest, stretch * side), gap)).reduce((best, boxes) =>
      zoomToFit(boxes) > zoomToFit(best) ? boxes : best,
    );
  const tallestFirst = [...sizes.slice(0, 1), ...sizes.slice(1).toSorted((a, b) => b.height - a.height)];
  const [inOrder, byHeight] = [tightest(sizes), tightest(tallestFirst)];
  if (zoomToFit(byHeight) < WORTH_REORDERING * zoomToFit(inOrder)) return inOrder;
  return sizes.map((size) => byHeight[tallestFirst.indexOf(size)]);
}
