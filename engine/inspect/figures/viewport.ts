import type { Dimension } from '../../base/units/dimension.ts';
import { clampTo } from '../../base/util/numbers.ts';
import type { Size } from '../../base/util/plane.ts';
import type { Bounds } from '../../compute/mesh/buckets.ts';
import type { Grid } from '../../compute/mesh/grid.ts';
import { deformedPoints, latticeIn, surveyOf } from '../../compute/mesh/lattice.ts';
import type { Mesh } from '../../compute/mesh/mesh.ts';
import type { Points } from '../../compute/runtime/points.ts';
import { need, type Task } from '../../compute/runtime/resource.ts';
import type { Swarm } from '../../compute/swarm/swarm.ts';
import type { Series, Slice } from '../../graph/declaration/figure.ts';
import { sampleUncached, sampleCached, onMesh, type SampledField } from '../../graph/nodes/figures/sampling.ts';
import { extentsOf } from './camera.ts';
import type { ColourTables } from './palette.ts';
import type { Drawing, VertexGrid, StackPicture } from './picture.ts';
import { inWindow } from './vertices.ts';

/** The user reads `scaled × factor + offset`. */
interface Conversion {
  units: Dimension;
  factor: number;
  offset: number;
}

/** What all the layers of a picture share. Its size is that of the window on screen, in CSS pixels. */
export interface Viewport extends Size {
  view: StackPicture['view'];
  window: Bounds;
  /** Device pixels to a CSS pixel. */
  ratio: number;
  exaggeration: number;
  /** The axis that is drawn upwards. */
  upright: number;
  isDraft: boolean;
  /** A 3D box that is not closed shows only its far walls. */
  isClosed: boolean;
  slice?: Required<Slice>;
  conversions: readonly Conversion[];
  tables?: ColourTables;
  nodeOf(swarm: Swarm): string;
}

export const drawingOf = (parts: Partial<Drawing>): Drawing => ({
  marks: [],
  legends: [],
  invalid: [],
  problems: [],
  notes: [],
  isFinal: true,
  ...parts,
});

/** A rectangle of a mesh to sample: the window of a 2D one, or a wall or a slice of a 3D one. */
export interface Patch {
  /** The axes along its columns and its rows. */
  axes: number[];
  box: Bounds;
  wall?: number;
}

export const otherAxes = (axis: number): number[] => [0, 1, 2].filter((other) => other !== axis);

/** A slice with its position, which is kept within the box. */
export const placeSlice = ({ axis, at }: Slice, { low, high }: Bounds): Required<Slice> => ({
  axis,
  at: clampTo(at ?? (low[axis] + high[axis]) / 2, low[axis], high[axis]),
});

const slicePatch = ({ low, high }: Bounds, axis: number, at: number): Patch => ({
  axes: otherAxes(axis),
  box: { low: low.with(axis, at), high: high.with(axis, at) },
});

const wallPatches = ({ min, max }: Grid): Patch[] =>
  [0, 1, 2, 3, 4, 5].map((wall) => ({
    ...slicePatch({ low: [...min], high: [...max] }, wall >> 1, (wall & 1 ? max : min)[wall >> 1]),
    wall,
  }));

/** What shows a mesh: in 3D a slice and perhaps the walls of `grid`, and in 2D the part of the window that it fills. */
export function patchesOf({ view, window }: Viewport, bounds: Bounds, slice?: Required<Slice>, grid?: Grid): Patch[] {
  if (view === 'box')
    return [...(slice ? [slicePatch(bounds, slice.axis, slice.at)] : []), ...(grid ? wallPatches(grid) : [])];
  const box = {
    low: bounds.low.map((start, axis) => Math.max(start, window.low[axis])),
    high: bounds.high.map((end, axis) => Math.min(end, window.high[axis])),
  };
  return extentsOf(box).every((extent) => extent > 0) ? [{ axes: [0, 1], box }] : [];
}

function pointsOf({ axes, box, wall }: Patch, grid: Grid, sides: readonly number[]): Points {
  const points = latticeIn(
    box,
    box.low.map((_, axis) => sides[axes.indexOf(axis)] ?? 1),
  );
  return wall === undefined ? points : deformedPoints(grid, points);
}

const MOST_WALL_VERTICES = 65;

export function* vertexGridOf(patch: Patch, grid: Grid, { window }: Viewport): Task<VertexGrid> {
  const isCurved = grid.deformed && patch.wall !== undefined;
  const [columns, rows] = patch.axes.map((axis) =>
    isCurved ? Math.min(grid.resolution[axis] * grid.order + 1, MOST_WALL_VERTICES) : 2,
  );
  return {
    columns,
    rows,
    positions: inWindow(yield* need(pointsOf(patch, grid, [columns, rows]).coordinates), window),
  };
}

export interface Sampled {
  patch: Patch;
  columns: number;
  rows: number;
  field: SampledField;
}

/** A layer's function on some patches, and its survey. A patch that is the survey itself is not evaluated twice. */
export function* samplePatches(
  { fn, mesh, node }: Series & { mesh: Mesh; node: string },
  bounds: Bounds,
  patches: readonly Patch[],
  sidesOf: (patch: Patch) => number[],
): Task<{ survey: SampledField; sampled: Sampled[] }> {
  const { grid } = mesh;
  const survey = yield* sampleCached(onMesh(fn, mesh, surveyOf(grid)), node);
  const sampled: Sampled[] = [];
  for (const patch of patches) {
    const [columns, rows] = sidesOf(patch);
    const isSurvey =
      columns === rows && columns * rows === survey.count && JSON.stringify(patch.box) === JSON.stringify(bounds);
    const points = pointsOf(patch, grid, [columns, rows]);
    // The points of a wall are in the mesh already.
    const plan = patch.wall === undefined ? onMesh(fn, mesh, points) : { parts: fn.parts, isMasked: false, points };
    const field = isSurvey ? survey : yield* sampleUncached(plan);
    if (field.codes && survey.problems.length === 0) survey.problems = (yield* sampleCached(plan, node)).problems;
    sampled.push({ patch, columns, rows, field });
  }
  return { survey, sampled };
}
