import type { Lines, Mark } from '../../../engine/web/inspect.ts';
import type { Box } from '../../../engine/web/model.ts';
import type { Transform } from '../camera.ts';
import type { Pen } from './pen.ts';

/** What WebGL draws of a figure. */
export interface GlLayer {
  marks: (Exclude<Mark, Lines> | (Lines & { colour: string }))[];
  transform: Transform;
  plot: Box;
  isSolid: boolean;
}

export type Placement = 'right' | 'bottom';

export type Margins = Record<'left' | 'right' | 'top' | 'bottom', number>;

/** Where a plot and its legends must go, so that it lines up with other panels. */
export interface Fit {
  plot: Box;
  placement: Placement;
}

/** A picture laid out at some size. The page and a saved file paint the same one. */
export interface Layout {
  /** Its plot area; for a profile, that of all its panels. */
  plot: Box;
  /** What its axes, legends and notes take around that. */
  margins: Margins;
  /** Its first colour bar. */
  bar?: Box;
  /** For those who cannot see it. */
  description: string;
  glLayer?: GlLayer;
  /** `paintGlLayer` paints WebGL's layer, at its turn. */
  paint(pen: Pen, paintGlLayer: () => void): void;
}
