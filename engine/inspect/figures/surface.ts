import { boundsOfGrid, SURVEY_SIDE } from '../../compute/mesh/lattice.ts';
import { need, type Task } from '../../compute/runtime/resource.ts';
import type { SurfaceLayer } from '../../graph/declaration/figure.ts';
import { blankOf } from './blank.ts';
import { extentsOf, stretchOf } from './camera.ts';
import { colourScale, isCategorical, paint } from './colour-scale.ts';
import { outlineOf, rimOf } from './mesh-lines.ts';
import type { Drawing, Mark, Sheet } from './picture.ts';
import { raise } from './relief.ts';
import {
  drawingOf,
  flatPatches,
  placeSlice,
  samplePatches,
  shapeOf,
  slicePatch,
  wallPatches,
  type Patch,
  type Stage,
} from './stage.ts';

/** A chosen resolution up to this is quick enough to need no draft. */
const QUICK_RESOLUTION = 256;
const DRAFT_WALL_SIDE = 65;
const MOST_WALL_SIDE = 640;
const MOST_SAMPLES = 6e6;

/** Samples along a patch's sides. */
function sidesOf({ resolution, fn }: SurfaceLayer, stage: Stage, isRough: boolean, { axes, box }: Patch): number[] {
  const { view, window, width, height, ratio } = stage;
  if (isRough) return axes.map(() => (view === 'box' ? DRAFT_WALL_SIDE : SURVEY_SIDE[2]));
  const lengths = axes.map((axis) => extentsOf(box)[axis] * stretchOf(box, stage)[axis]);
  const withLongest = (count: number): number[] =>
    lengths.map((length) => Math.max(2, Math.round((count * length) / Math.max(...lengths))));
  if (resolution) return withLongest(resolution);
  if (view !== 'flat') return withLongest(Math.min(Math.max(width, height) * ratio * 0.75, MOST_WALL_SIDE));
  // Edges between categories are smoothed by sampling more finely than the screen.
  const density = Math.min(Math.max(ratio, isCategorical(fn) ? 2 : 1), Math.sqrt(MOST_SAMPLES / (width * height)));
  return [width, height].map((pixels, axis) =>
    Math.max(2, Math.round((density * pixels * extentsOf(box)[axis]) / extentsOf(window)[axis])),
  );
}

export function* drawSurface(layer: SurfaceLayer, stage: Stage): Task<Drawing> {
  const { mesh, resolution, slice, faces, colouring } = layer;
  const { grid } = mesh;
  const bounds = yield* need(boundsOfGrid(grid));
  const isBox = stage.view === 'box';
  const cut = slice && placeSlice(slice, bounds);
  const patches = isBox
    ? [...(cut ? [slicePatch(bounds, cut.axis, cut.at)] : []), ...(faces ? wallPatches(grid) : [])]
    : flatPatches(stage, bounds);
  const isRough = stage.isDraft && (resolution ?? Infinity) > QUICK_RESOLUTION / (isBox ? 4 : 1);
  const { survey, sampled } = yield* samplePatches(layer, bounds, patches, (patch) =>
    sidesOf(layer, stage, isRough, patch),
  );
  const fields = [survey, ...sampled.map(({ field }) => field)];
  const scale = yield* colourScale(layer, fields);

  const marks: Mark[] = [];
  for (const { patch, columns, rows, field } of sampled) {
    const shape = yield* shapeOf(patch, grid, stage);
    const sheet: Sheet = {
      kind: 'sheet',
      shape,
      columns,
      rows,
      pixels: new Uint8Array((yield* paint(field, scale)).buffer),
      isSmooth: scale.legends[0]?.kind !== 'keys' || columns > 0.6 * stage.width || stage.view !== 'flat',
      opacity: colouring.opacity,
      farWall: stage.isClosed ? undefined : patch.wall,
    };
    marks.push(layer.relief ? yield* raise(sheet, field, scale.span, stage.isDraft) : sheet);
    if (isBox && (patch.wall === undefined || grid.deformed)) marks.push({ ...rimOf(shape), farWall: sheet.farWall });
  }
  if (grid.deformed && stage.view === 'flat') marks.push(yield* outlineOf(grid, stage));
  return drawingOf({
    marks,
    legends: scale.legends,
    blank: yield* blankOf(fields, layer, colouring.log),
    flaws: scale.flaws,
    problems: survey.problems,
    isFinal: !isRough,
  });
}
