import type { Problem } from '../../base/model/problem.ts';
import type { Json } from '../../base/model/types.ts';
import type { Dimension } from '../../base/units/dimension.ts';
import type { Bounds } from '../../compute/mesh/buckets.ts';
// What the worker sends the page to draw: plain data, already sampled, normalised and coloured.
import type { Titles } from '../../graph/declaration/figure.ts';
import type { ProbePoint } from '../diagnostics/default-place.ts';
import type { Reading } from '../diagnostics/probe.ts';

/** A figure node, or with `preview` any output of any node. */
export interface FigureSubject {
  node: string;
  output?: string;
  preview?: boolean;
  /** Those that the user has chosen for a preview, which has no node to hold them. */
  settings?: Record<string, Json>;
}

/** What an axis or a legend measures. */
export interface AxisLabel {
  label: string;
  units?: Dimension;
}

export interface AxisRange {
  min: number;
  max: number;
  log: boolean;
}

/** A grid of vertices, row after row. Like those of all marks, they are x, y and z as fractions of the picture's window. */
export interface VertexGrid {
  columns: number;
  rows: number;
  positions: Float32Array;
}

interface OnWall {
  /** It lies on this wall of an open 3D box, and shows only while that wall is on the far side. */
  farWall?: number;
}

/** An image stretched over a shape, with the centres of its corner pixels on the shape's corners. */
export interface Raster extends OnWall {
  kind: 'raster';
  shape: VertexGrid;
  columns: number;
  rows: number;
  /** RGBA, with all four 0 where there is nothing. */
  pixels: Uint8Array;
  isSmooth: boolean;
  opacity: number;
}

export interface Dots {
  kind: 'dots';
  positions: Float32Array;
  colours: Uint8Array;
  /** Diameters in CSS pixels. */
  sizes: Float32Array;
  opacity: number;
}

export interface Lines extends OnWall {
  kind: 'lines';
  role: 'contour' | 'mesh' | 'outline' | 'arrows' | 'streamlines' | 'heads' | 'markers';
  /** A NaN vertex ends each line. Arrows and their lone heads are lines of two vertices, and markers of one. */
  positions: Float32Array;
  colour?: string;
  /** The value to write along a contour. */
  level?: { value: number; units?: Dimension };
}

export type Mark = Raster | Dots | Lines;

export interface LegendEntry {
  label: string;
  colour: string;
}

export type ColourBar = { kind: 'bar'; /** RGBA, from the minimum up. */ colours: Uint8Array } & AxisLabel & AxisRange;
type Keys = { kind: 'keys'; keys: LegendEntry[] } & AxisLabel;
export type Legend = ColourBar | Keys;

/** Points that have no place on the scale. */
export interface InvalidPoints {
  kind: 'failed' | 'NaN' | '+∞' | '−∞' | 'not positive';
  colour: string;
  count: number;
  /** How many points were looked at. */
  among: number;
  spot: ProbePoint;
}

/** Why there is nothing to see: one value, no finite one, none for a log scale, or no point at all. */
export type Blank =
  | ({ kind: 'uniform'; values: number[] } & Pick<Reading, 'type' | 'units' | 'category'>)
  | { kind: 'not finite' | 'not positive' | 'empty' };

interface Findings {
  blank?: Blank;
  invalid: InvalidPoints[];
  problems: Problem[];
}

/** One layer's share of a picture, or the sum of them all. */
export interface Drawing extends Findings {
  marks: Mark[];
  legends: Legend[];
  /** The value that an arrow of some length, in the domain, stands for. */
  arrowKey?: AxisLabel & { value: number; length: number };
  /** What its colours, its levels or its longest arrow stand for, where that follows the data. */
  span?: AxisRange;
  /** What was left out, such as "every 4th mesh line". */
  notes: string[];
  /** A refinement would add nothing. */
  isFinal: boolean;
}

/** The spans of a figure's layers, by their nodes and labels. */
export type Spans = Partial<Record<string, AxisRange>>;

/** A part of a wall with one kind of condition. */
export interface WallStretch {
  wall: number;
  // oxfmt-ignore
  choice:
    | 'free slip' | 'no slip' | 'open' | 'velocity' | 'normal velocity' | 'velocity along it' | 'traction'
    | 'insulated' | 'temperature' | 'flux' | 'periodic';
  /** Coordinates along the wall. */
  from: number;
  to: number;
  /** What is fixed or applied, at even steps from one end to the other. */
  values: number[][];
}

/** What holds for one variable on the walls of a flat figure. */
export interface WallConditions {
  variable: string;
  isVector: boolean;
  /** Of the values that are fixed. */
  units?: Dimension;
  stretches: WallStretch[];
}

export interface StackPicture extends Omit<Drawing, 'span'>, Titles {
  kind: 'stack';
  spans: Spans;
  view: 'flat' | 'relief' | 'box';
  /** The whole domain, and the part of it that was sampled. */
  bounds: Bounds;
  window: Bounds;
  units?: Dimension;
  exaggeration: number;
  /** The axis that is drawn upwards. */
  upright: number;
  /** Set if that axis reads as the depth below this height. */
  depthFrom?: number;
  sharesCamera: boolean;
  conditions: WallConditions[];
  /** What its contours measure. */
  contoured: (AxisLabel & { colour?: string })[];
  /** The families of its meshes. */
  meshes: string[];
  /** How light its colours are, from 0 to 1, if they fill it. */
  lightness?: number;
  /** The layer whose relief and slice the figure's own controls set. */
  surface?: { node: string; slice?: { axis: number; at: number } };
}

export interface Curve extends AxisLabel {
  colour: string;
  /** NaN where there is no value. */
  values: Float64Array;
  /** Where each value lies, if the chart's curves differ in that. */
  along?: Float64Array;
}

export interface LineChart extends Findings, Titles {
  downwards: boolean;
  /** What its curves differ in, if they are of one function. */
  legendTitle?: string;
  /** Its first and last values are the ends of the axis. */
  along: AxisLabel & { values: Float64Array };
  /** Curves share a panel if they share their units. */
  panels: (AxisLabel & AxisRange & { curves: Curve[] })[];
}

export interface ProfilePicture extends LineChart {
  kind: 'profile';
  from: number[];
  to: number[];
}

export interface HistoryPicture extends LineChart {
  kind: 'history';
  /** Of its longest curve, with their times. */
  steps: number[];
  times: number[];
  isByStep?: boolean;
}

export interface HistogramPicture extends Findings, Titles {
  kind: 'histogram';
  axis: AxisLabel & AxisRange;
  /** Such as "particles". */
  counted: string;
  logCounts: boolean;
  bars: { from: number; to: number; count: number; key?: LegendEntry }[];
}

export type Picture = (StackPicture | ProfilePicture | HistoryPicture | HistogramPicture) & {
  /** Equal for a draft and its refinement. */
  key: string;
};
