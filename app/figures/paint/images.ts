// Most flat figures are only images, which a 2D canvas draws sooner than WebGL can, and with no three.js to load.
import type { Raster } from '../../../engine/web/inspect.ts';
import type { GlLayer } from './layout.ts';

const isRectangle = ({ shape: { columns, rows, positions: p } }: Raster): boolean =>
  columns === 2 && rows === 2 && p[1] === p[4] && p[0] === p[6] && p[3] === p[9] && p[7] === p[10];

function paintImage(context: CanvasRenderingContext2D, raster: Raster, m: GlLayer['transform']): void {
  const { columns, rows, pixels, shape } = raster;
  const image = Object.assign(document.createElement('canvas'), { width: columns, height: rows });
  const bytes = new Uint8ClampedArray(pixels.buffer as ArrayBuffer, pixels.byteOffset, pixels.length);
  image.getContext('2d', { willReadFrequently: true })?.putImageData(new ImageData(bytes, columns, rows), 0, 0);
  const [left, bottom, right, top] = [0, 1, 9, 10].map((i) => shape.positions[i]);
  context.save();
  context.transform(m[0], m[4], m[1], m[5], m[3], m[7]);
  context.globalAlpha = raster.opacity;
  context.imageSmoothingEnabled = raster.isSmooth;
  context.drawImage(image, 0.5, 0.5, columns - 1, rows - 1, left, bottom, right - left, top - bottom);
  context.restore();
}

/** What paints a layer without WebGL, if all of it is upright rectangles in a flat figure. */
export function imagePainter({
  marks,
  transform,
  isSolid,
}: GlLayer): ((context: CanvasRenderingContext2D) => void) | undefined {
  const rasters = marks.filter((mark) => mark.kind === 'raster').filter(isRectangle);
  if (isSolid || rasters.length < marks.length) return undefined;
  return (context) => rasters.forEach((raster) => paintImage(context, raster, transform));
}
