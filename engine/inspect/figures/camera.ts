import { lerp, clampTo } from '../../base/util/numbers.ts';
import type { Size } from '../../base/util/plane.ts';
import type { Bounds } from '../../compute/mesh/buckets.ts';

/** It is relative to the domain, so it outlives a change of mesh and can be shared. */
export interface Camera {
  /** What is in the middle: fractions of a flat domain, or of the room around a solid one. */
  centre: [number, number];
  zoom: number;
}

export const DEFAULT_CAMERA: Camera = { centre: [0.5, 0.5], zoom: 1 };

export const extentsOf = ({ low, high }: Bounds): number[] => low.map((start, axis) => high[axis] - start);

/** How much longer each axis is drawn. */
export const stretchOf = (
  { low }: Bounds,
  { exaggeration, upright }: { exaggeration: number; upright: number },
): number[] => low.map((_, axis) => (axis === upright ? exaggeration : 1));

/** However thin a domain is, its plot keeps this many pixels. */
const THINNEST = 12;

/**
 * What a camera shows of a flat domain, and at what size. Zooming first grows the plot until it fills its room. The
 * camera that comes back is the given one, kept within the domain.
 */
export function frame(
  bounds: Bounds,
  exaggeration: number,
  room: Size,
  { centre, zoom }: Camera,
): Size & { window: Bounds; camera: Camera } {
  const [across, up] = extentsOf(bounds);
  const scale = zoom * Math.min(room.width / across, room.height / (up * exaggeration));
  const [x, y] = [across, up * exaggeration].map((extent, axis) => {
    const whole = Math.max(extent * scale, THINNEST);
    const pixels = Math.min(whole, axis === 0 ? room.width : room.height);
    const half = pixels > whole * (1 - 1e-9) ? 0.5 : pixels / whole / 2;
    const middle = clampTo(centre[axis], half, 1 - half);
    const [low, high] = [middle - half, middle + half].map((fraction) =>
      lerp(bounds.low[axis], bounds.high[axis], clampTo(fraction, 0, 1)),
    );
    return { pixels, middle, low, high };
  });
  return {
    width: x.pixels,
    height: y.pixels,
    window: { low: [x.low, y.low], high: [x.high, y.high] },
    camera: { centre: [x.middle, y.middle], zoom },
  };
}
