// What SVG and PDF share.
import { rgb } from 'd3-color';
import type { Size } from '../../../engine/web/model.ts';
import type { Lettering, Path } from '../../figures/paint/device.ts';

export const PAPER_FONT = 'Arimo, sans-serif';

export const isBold = ({ weight }: Lettering): boolean => weight >= 600;

/** To a hundredth of a pixel, which is far finer than print. */
export const short = (length: number): number => Math.round(100 * length) / 100;

/** Drawing programs know few of the ways in which CSS can write a colour. */
export function plainColour(colour: string): { hex: string; opacity: number } {
  const parsed = rgb(colour);
  return { hex: parsed.formatHex(), opacity: short(parsed.opacity) };
}

/** Control characters cannot be printed, and XML forbids most of them. */
export const printable = (text: string): string => text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' ');

/** The pixels to a CSS pixel of what is drawn only for a file. At 8 points, it is 1,200 dots an inch. */
export const FINE_RATIO = 12;

/** An image as a data URL. A colour bar is one pixel thick, which a publisher's checks would call too coarse. */
export function embedded(source: HTMLCanvasElement, box: Size): string {
  if (Math.min(source.width, source.height) > 1) return source.toDataURL();
  const [width, height] = [box.width, box.height].map((side) => Math.ceil(FINE_RATIO * side));
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  canvas.getContext('2d')?.drawImage(source, 0, 0, width, height);
  return canvas.toDataURL();
}

/** In the syntax of SVG. Points that are too close to the last to be seen are left out. */
export function pathData({ lines, circles }: Path): string {
  const parts: string[] = [];
  for (const line of lines) {
    for (let i = 0, last = 0; i < line.length; i += 2) {
      const isNear = Math.hypot(line[i] - line[last], line[i + 1] - line[last + 1]) < 0.2;
      if (i > 0 && i < line.length - 2 && isNear) continue;
      parts.push(`${i ? 'L' : 'M'}${short(line[i])} ${short(line[i + 1])}`);
      last = i;
    }
  }
  for (const [x, y, radius] of circles) {
    const half = (side: number): string => `A${radius} ${radius} 0 0 0 ${short(x + side * radius)} ${short(y)}`;
    parts.push(`M${short(x + radius)} ${short(y)}${half(-1)}${half(1)}Z`);
  }
  return parts.join('');
}
