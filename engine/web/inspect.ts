// What the page needs to draw pictures and readings.
export type { Bounds } from '../compute/mesh/buckets.ts';
export type { Spot } from '../inspect/diagnostics/home.ts';
export type { NodeProbe, Reading } from '../inspect/diagnostics/probe.ts';
export type { Rows } from '../inspect/diagnostics/rows.ts';
export type { Extreme, Statistics } from '../inspect/diagnostics/statistics.ts';
export { extentsOf, frame, stretchOf, WHOLE, type Camera } from '../inspect/figures/camera.ts';
export type {
  Blank,
  ColourBar,
  Curve,
  Dots,
  Flaw,
  HistogramPicture,
  Key,
  Legend,
  Lines,
  Mark,
  Picture,
  ProfilePicture,
  Quantity,
  Shape,
  Sheet,
  Span,
  StackPicture,
  Subject,
} from '../inspect/figures/picture.ts';
export type { Aim } from '../inspect/figures/readout.ts';
export { pointOn, QUICK_DOTS, RELIEF_HEIGHT } from '../inspect/figures/shape.ts';
export { fractionIn } from '../inspect/figures/span.ts';
export type { Viewing } from '../inspect/figures/stack.ts';
