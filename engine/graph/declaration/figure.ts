import type { Dimension } from '../../base/units/dimension.ts';
import type { IndexSet } from '../../compute/mesh/index-set.ts';
import type { Mesh } from '../../compute/mesh/mesh.ts';
import type { Swarm } from '../../compute/swarm/swarm.ts';
import type { Fn, Place } from './values.ts';

/** Crameri's Scientific colour maps: the sequential ones, the diverging, those for topography, and the cyclic. */
// oxfmt-ignore
export const SCIENTIFIC_MAPS = [
  'batlow', 'batlowK', 'batlowW', 'acton', 'bamako', 'bilbao', 'buda', 'davos', 'devon', 'glasgow', 'grayC', 'hawaii',
  'imola', 'lajolla', 'lapaz', 'lipari', 'navia', 'nuuk', 'oslo', 'tokyo', 'turku', 'vik', 'roma', 'bam', 'berlin',
  'broc', 'cork', 'lisbon', 'managua', 'tofino', 'vanimo', 'oleron', 'bukavu', 'fes', 'romaO', 'vikO',
] as const;

export const COLOUR_MAPS = [
  'viridis',
  'magma',
  'inferno',
  'plasma',
  'cividis',
  'turbo',
  'greys',
  'blues',
  'blue-red',
  'purple-orange',
  'brown-teal',
  'spectral',
  ...SCIENTIFIC_MAPS,
] as const;

export type ColourMap = (typeof COLOUR_MAPS)[number];

/** The values that a colour bar or an axis spans. An end that is left out follows the data. */
export interface Range {
  min?: number;
  max?: number;
  symmetric: boolean;
  log: boolean;
}

export interface Colouring extends Range {
  map: ColourMap;
  /** The user's own, which take the place of the map. */
  colours: string[];
  reverse: boolean;
  /** Of the values 0, 1, 2 and so on, in a legend. */
  names: string[];
  opacity: number;
}

/** A function, and what to call it. */
export interface Series {
  label: string;
  fn: Fn;
}

/** A plane through a 3D mesh. Without `at`, through its middle. */
export interface Slice {
  axis: number;
  at?: number;
}

/** Every layer knows the node that made it. */
type LayerOf<Kind, Members> = { kind: Kind; node: string } & Members;

export type SurfaceLayer = LayerOf<
  'surface',
  Series & { mesh: Mesh; colouring: Colouring; resolution?: number; relief: boolean; slice?: Slice; faces: boolean }
>;
export type PointsLayer = LayerOf<
  'points',
  Series & {
    mesh: Mesh;
    swarm: Swarm;
    colouring: Colouring;
    pointSize: number;
    mask?: Fn;
    size?: Fn;
    colour?: string;
    slice?: Slice;
  }
>;
export type ContoursLayer = LayerOf<
  'contours',
  Series & { mesh: Mesh; range: Range; count: number; levels?: number[]; labels: boolean; colour?: string }
>;
export type ArrowsLayer = LayerOf<
  'arrows',
  Series & { mesh: Mesh; count: number; length: number; colour?: string; slice?: Slice }
>;
export type StreamlinesLayer = LayerOf<'streamlines', Series & { mesh: Mesh; count: number; colour?: string }>;
export type MeshLinesLayer = LayerOf<'meshLines', { mesh: Mesh; set?: IndexSet; lines: boolean; colour?: string }>;

export type Layer = SurfaceLayer | PointsLayer | ContoursLayer | ArrowsLayer | StreamlinesLayer | MeshLinesLayer;

/** Layers in the model's own space, the lowest first. */
export interface Stack extends Titles {
  form: 'stack';
  layers: Layer[];
  exaggeration: number;
  /** The axis that is drawn upwards. */
  upright: number;
  /** Set if that axis reads as the depth below this height. */
  depthFrom?: number;
  sharesCamera: boolean;
  showsConditions: boolean;
}

export interface Profile extends Titles {
  form: 'profile';
  mesh: Mesh;
  series: Series[];
  /** Left out, they are the middles of the mesh's top and bottom. */
  from?: number[];
  to?: number[];
  /** The axis that points up, and the height along it that depths are measured from. */
  up: number;
  surface: number;
  samples: number;
  downwards: boolean;
  range: Range;
}

export interface Histogram extends Series, Titles {
  form: 'histogram';
  place: Place;
  bins: number;
  range: Range;
  logCounts: boolean;
}

export interface History extends Titles {
  form: 'history';
  /** Their functions have no input. A key stays the same from step to step, and changes with the function's nodes. */
  series: (Series & { key: string })[];
  timeUnits?: Dimension;
  range: Range;
}

/** The user's words for a figure and for its axes. An empty one is automatic. */
export interface Titles {
  title: string;
  horizontalLabel: string;
  verticalLabel: string;
}

/** What a figure node gives: a description of what to draw, which holds no arrays. */
export type Figure = { kind: 'figure'; node: string } & (Stack | Profile | Histogram | History);
