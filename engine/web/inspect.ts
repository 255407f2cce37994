// What the page needs to draw pictures and readings.
export type { Bounds } from '../compute/mesh/buckets.ts';
export type { ProbePoint } from '../inspect/diagnostics/default-place.ts';
export type { NodeProbe, Reading } from '../inspect/diagnostics/probe.ts';
export type { Rows } from '../inspect/diagnostics/rows.ts';
export type { Extreme, Statistics } from '../inspect/diagnostics/statistics.ts';
export { extentsOf, frame, stretchOf, DEFAULT_CAMERA, type Camera } from '../inspect/figures/camera.ts';
export type * from '../inspect/figures/picture.ts';
export type { PointerTarget } from '../inspect/figures/readout.ts';
export type { WallOffer } from '../inspect/figures/wall-choices.ts';
export { pointOn, QUICK_DOTS, RELIEF_HEIGHT } from '../inspect/figures/vertices.ts';
export { fractionIn } from '../inspect/figures/axis-range.ts';
export type { ViewOptions } from '../inspect/figures/stack.ts';
