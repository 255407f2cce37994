// Many particles on a flat figure, as one image.
import { inSlices, type Task } from '../../compute/runtime/resource.ts';
import { extentsOf } from './camera.ts';
import type { Raster } from './picture.ts';
import type { Viewport } from './viewport.ts';

export interface Cloud {
  /** The particles to draw. A masked one is not among them, and has the colour 0. */
  rows: Uint32Array;
  positions: Float64Array;
  colours: Uint32Array;
  sizeOf(row: number): number;
  opacity: number;
  /** The usual distance between particles in CSS pixels, if they stand for a field that should have no pinholes. */
  spacing?: number;
}

/** In spacings. A wider gap is no accident of where particles fell, and is worth seeing. */
const WIDEST_PINHOLE = 3;
/** Particles that cover less of the image than this are tracers, and what lies between them is no hole. */
const LEAST_COVER = 0.25;

/** Closes the short gaps in one row or column of an image, each half with the colour at its end. */
function closeGaps(
  image: Uint32Array,
  nearness: Float32Array,
  start: number,
  stride: number,
  count: number,
  widest: number,
): void {
  for (let next = 0, last = -1; next <= count; next++) {
    if (next < count && nearness[start + next * stride] === 0) continue;
    const [gap, sides] = [next - last - 1, Number(last >= 0) + Number(next < count)];
    if (gap > 0 && gap <= (widest * sides) / 2) {
      for (let i = last + 1; i < next; i++) {
        const from = last < 0 || (next < count && next - i < i - last) ? next : last;
        image[start + i * stride] = image[start + from * stride];
        nearness[start + i * stride] = 1;
      }
    }
    last = next;
  }
}

/** Each pixel takes the colour of the nearest particle whose disc covers it. */
export function* imageOf(cloud: Cloud, { window, width, height, ratio }: Viewport): Task<Raster> {
  const { rows: shown, positions, colours, sizeOf, opacity, spacing } = cloud;
  const [columns, rows] = [width, height].map((side) => Math.max(2, Math.round(side * ratio)));
  const [left, bottom] = window.low;
  const [scaleX, scaleY] = extentsOf(window).map((extent, axis) => ([columns, rows][axis] - 1) / extent);
  const image = new Uint32Array(columns * rows);
  /** 0 where there is no particle. A masked one paints nothing, but leaves no hole either. */
  const nearness = new Float32Array(columns * rows);
  yield* inSlices(spacing ? colours.length : shown.length, (from, to) => {
    for (let i = from; i < to; i++) {
      const row = spacing ? i : shown[i];
      const size = sizeOf(row);
      const x = (positions[2 * row] - left) * scaleX;
      const y = (positions[2 * row + 1] - bottom) * scaleY;
      // No disc is so small that it could miss every pixel.
      const radius = Math.max((size * ratio) / 2, 0.71);
      if (size === 0 || x < -radius || x > columns + radius) continue;
      const colour = colours[row];
      const greatest = radius * radius + (colour === 0 ? 1 : 2);
      const lastRow = Math.min(Math.floor(y + radius), rows - 1);
      for (let j = Math.max(Math.ceil(y - radius), 0); j <= lastRow; j++) {
        const reach = Math.sqrt(radius * radius - (j - y) * (j - y));
        const last = Math.min(Math.floor(x + reach), columns - 1);
        for (let k = Math.max(Math.ceil(x - reach), 0); k <= last; k++) {
          const near = greatest - (j - y) * (j - y) - (k - x) * (k - x);
          if (near < nearness[j * columns + k]) continue;
          nearness[j * columns + k] = near;
          image[j * columns + k] = colour;
        }
      }
    }
  });

  let covered = 0;
  for (let i = 0; i < nearness.length; i++) if (nearness[i] > 0) covered++;
  if (spacing && covered > LEAST_COVER * nearness.length && covered < nearness.length) {
    const widest = WIDEST_PINHOLE * spacing * ratio;
    // Closing one way shortens the gaps the other way.
    for (const isAcross of [true, false, true, false]) {
      yield* inSlices(isAcross ? rows : columns, (from, to) => {
        for (let i = from; i < to; i++) {
          if (isAcross) closeGaps(image, nearness, i * columns, 1, columns, widest);
          else closeGaps(image, nearness, i, columns, rows, widest);
        }
      });
    }
  }
  const shape = { columns: 2, rows: 2, positions: Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0) };
  return { kind: 'raster', shape, columns, rows, pixels: new Uint8Array(image.buffer), isSmooth: true, opacity };
}
