import type { Lines, Mark } from '../../../engine/web/inspect.ts';
import type { Box } from '../../../engine/web/model.ts';
import type { Lens } from '../lens.ts';
import type { Pen } from './pen.ts';

/** What WebGL draws of a figure. */
export interface Plate {
  marks: (Exclude<Mark, Lines> | (Lines & { colour: string }))[];
  lens: Lens;
  plot: Box;
  isSolid: boolean;
}

/** A picture laid out at some size. The page and a saved file paint the same one. */
export interface Composition {
  /** Its plot area; for a profile, that of all its panels. */
  plot: Box;
  /** Its first colour bar. */
  bar?: Box;
  /** For those who cannot see it. */
  description: string;
  plate?: Plate;
  /** `paintPlate` paints the plate, at its turn. */
  paint(pen: Pen, paintPlate: () => void): void;
}
