import { canvasDevice } from '../../figures/paint/canvas.ts';
import type { Sheet } from '../sheet.ts';

/** Sizes a canvas for a sheet, at `ratio` pixels to each of the sheet's, and paints it. */
export function paintOn(canvas: HTMLCanvasElement, sheet: Sheet, ratio: number, font?: string): HTMLCanvasElement {
  Object.assign(canvas, { width: Math.round(sheet.width * ratio), height: Math.round(sheet.height * ratio) });
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  context.scale(ratio, ratio);
  sheet.paint(canvasDevice(context, ratio, font));
  return canvas;
}

export async function pngOf(canvas: HTMLCanvasElement): Promise<Uint8Array<ArrayBuffer>> {
  const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (!blob) throw new Error('the browser cannot make an image this large: choose a smaller size or resolution');
  return new Uint8Array(await blob.arrayBuffer());
}
