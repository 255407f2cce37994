// What figures are painted through: a canvas on the page, and SVG or PDF in a file.
import type { Box } from '../../../engine/web/model.ts';

export class Path {
  /** Each is x and y, point after point. */
  readonly lines: number[][] = [];
  readonly circles: [x: number, y: number, radius: number][] = [];

  /** Adds a line through some points. */
  through(points: readonly (readonly number[])[]): this {
    const line: number[] = [];
    for (const point of points) line.push(point[0], point[1]);
    this.lines.push(line);
    return this;
  }

  rect({ x, y, width, height }: Box): this {
    this.lines.push([x, y, x + width, y, x + width, y + height, x, y + height]);
    return this;
  }
}

export interface Lettering {
  /** Which part of the text lies at x: 0 for its start, 0.5 for its middle, 1 for its end. */
  align: number;
  angle: number;
  colour: string;
  size: number;
  weight: number;
  halo?: string;
}

/** A part of a text at its own size, with its baseline below the text's middle line. */
export interface TextRun {
  text: string;
  size: number;
  baseline: number;
}

export const HALO_WIDTH = 2.5;

/** Lengths are in CSS pixels, and colours are any that d3-color reads. */
export interface Device {
  fillRect(box: Box, colour: string): void;
  fill(path: Path, colour: string): void;
  stroke(path: Path, colour: string, width: number): void;
  text(runs: readonly TextRun[], x: number, y: number, lettering: Lettering): void;
  image(source: HTMLCanvasElement, box: Box): void;
  /** Keeps what is drawn to where the path's shapes overlap an odd number of times. */
  clip(path: Path, draw: () => void): void;
}
