import { extentsOf, frame, type PointerTarget, type StackPicture } from '../../engine/web/inspect.ts';
import { clampTo } from '../../engine/web/model.ts';
import { displayUnit } from '../units/display.ts';
import { aimedAt, toDomain, type Pose } from './camera.ts';
import type { StackLayout } from './paint/stack.ts';
import { roundest } from './paint/ticks.ts';
import type { Pixel } from './pixels.ts';

/** A picture as it lies on screen. */
export interface Scene {
  picture: StackPicture;
  layout: StackLayout;
}

const MOST_ZOOM = { flat: 1e7, solid: 40 };
const RADIANS_A_PIXEL = 0.009;

/** The pixels that the whole domain takes along each axis at some zoom; for a solid figure, the room around it. */
function wholeSize({ picture: { view, bounds, exaggeration }, layout: { plot, room } }: Scene, pose: Pose): number[] {
  if (view !== 'flat') return [plot.width * pose.zoom, plot.height * pose.zoom];
  const { width, height, window } = frame(bounds, exaggeration, room, pose);
  return [width, height].map((pixels, axis) => (pixels * extentsOf(bounds)[axis]) / extentsOf(window)[axis]);
}

function kept({ picture: { view, bounds, exaggeration }, layout }: Scene, pose: Pose): Pose {
  if (view === 'flat') return { ...pose, ...frame(bounds, exaggeration, layout.room, pose).camera };
  return { ...pose, centre: [clampTo(pose.centre[0], 0, 1), clampTo(pose.centre[1], 0, 1)] };
}

export function panned(scene: Scene, pose: Pose, dx: number, dy: number): Pose {
  const [width, height] = wholeSize(scene, pose);
  const [x, y] = kept(scene, pose).centre;
  return kept(scene, { ...pose, centre: [x - dx / width, y + dy / height] });
}

export const turned = (pose: Pose, dx: number, dy: number): Pose => ({
  ...pose,
  azimuth: pose.azimuth - dx * RADIANS_A_PIXEL,
  elevation: clampTo(pose.elevation + dy * RADIANS_A_PIXEL, -Math.PI / 2, Math.PI / 2),
});

/** Zooms about a pixel, which keeps showing the same point. */
export function zoomed(scene: Scene, pose: Pose, factor: number, [x, y]: Pixel): Pose {
  const { plot } = scene.layout;
  const isFlat = scene.picture.view === 'flat';
  const next = {
    ...pose,
    zoom: clampTo(pose.zoom * factor, isFlat ? 1 : 0.5, isFlat ? MOST_ZOOM.flat : MOST_ZOOM.solid),
  };
  const [before, after] = [wholeSize(scene, pose), wholeSize(scene, next)];
  const offsets = [x - plot.width / 2, plot.height / 2 - y];
  const [across, up] = kept(scene, pose).centre.map(
    (middle, axis) => middle + offsets[axis] * (1 / before[axis] - 1 / after[axis]),
  );
  return kept(scene, { ...next, centre: [across, up] });
}

/** The point that a pixel shows: the roundest one within it, so that what is read out is just what was evaluated. */
export function pointAt({ picture, layout: { transform, plot } }: Scene, [x, y]: Pixel): number[] | undefined {
  const { bounds, window, view, units } = picture;
  const { fromScaled, toScaled } = displayUnit(units);
  return toDomain(picture, transform, plot.x + x, plot.y + y)?.map((coordinate, axis) => {
    const pixel = extentsOf(window)[axis] / Math.hypot(transform[axis], transform[4 + axis]);
    // A point on a slice or a wall must stay on it.
    const slack =
      view === 'box'
        ? 1e-6 * extentsOf(window)[axis]
        : view === 'flat'
          ? 0.55 * pixel
          : Math.min(pixel, extentsOf(window)[axis] / 500) / 2;
    return clampTo(toScaled(roundest(fromScaled(coordinate), fromScaled(slack))), bounds.low[axis], bounds.high[axis]);
  });
}

export function aimAt(scene: Scene, pixel: Pixel): PointerTarget {
  const {
    picture,
    layout: { transform, plot },
  } = scene;
  const point = pointAt(scene, pixel);
  const matrix = aimedAt(picture, transform, plot.x + pixel[0], plot.y + pixel[1]);
  if (picture.view !== 'relief') return { point, matrix };
  // Particles lie on the relief, so those near the point are wanted, wherever its height has put it on screen.
  const scale = Math.hypot(matrix[0], matrix[4]);
  const [x, y] = point ?? [Number.MAX_VALUE / scale, 0];
  return { point, matrix: [scale, 0, 0, -scale * x, 0, scale, 0, -scale * y, 0, 0, 0, 0] };
}
