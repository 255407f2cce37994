import { boundsOfGrid, SURVEY_SIDE } from '../../compute/mesh/lattice.ts';
import { need, type Task } from '../../compute/runtime/resource.ts';
import type { SurfaceLayer } from '../../graph/declaration/figure.ts';
import { blankOf } from './blank.ts';
import { extentsOf, stretchOf } from './camera.ts';
import { barSpanOf, colourScale, isCategorical, colourPoints } from './colour-scale.ts';
import { outlineOf, rimOf } from './mesh-lines.ts';
import type { Drawing, Mark, Raster } from './picture.ts';
import { raise } from './relief.ts';
import {
  drawingOf,
  patchesOf,
  placeSlice,
  samplePatches,
  vertexGridOf,
  type Patch,
  type Viewport,
} from './viewport.ts';

/** A chosen resolution up to this is quick enough to need no draft. */
const QUICK_RESOLUTION = 256;
const DRAFT_WALL_SIDE = 65;
const MOST_WALL_SIDE = 640;
const MOST_SAMPLES = 6e6;

/** Samples along a patch's sides. */
function sidesOf(
  { resolution, fn }: SurfaceLayer,
  viewport: Viewport,
  isRough: boolean,
  { axes, box }: Patch,
): number[] {
  const { view, window, width, height, ratio } = viewport;
  if (isRough) return axes.map(() => (view === 'box' ? DRAFT_WALL_SIDE : SURVEY_SIDE[2]));
  const lengths = axes.map((axis) => extentsOf(box)[axis] * stretchOf(box, viewport)[axis]);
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

export function* drawSurface(layer: SurfaceLayer, viewport: Viewport): Task<Drawing> {
  const { mesh, resolution, slice, faces, colouring } = layer;
  const { grid } = mesh;
  const bounds = yield* need(boundsOfGrid(grid));
  const isBox = viewport.view === 'box';
  const patches = patchesOf(viewport, bounds, slice && placeSlice(slice, bounds), faces ? grid : undefined);
  const isRough = viewport.isDraft && (resolution ?? Infinity) > QUICK_RESOLUTION / (isBox ? 4 : 1);
  const { survey, sampled } = yield* samplePatches(layer, bounds, patches, (patch) =>
    sidesOf(layer, viewport, isRough, patch),
  );
  const fields = [survey, ...sampled.map(({ field }) => field)];
  const scale = yield* colourScale(layer, fields, viewport.tables);

  const marks: Mark[] = [];
  for (const { patch, columns, rows, field } of sampled) {
    const shape = yield* vertexGridOf(patch, grid, viewport);
    const raster: Raster = {
      kind: 'raster',
      shape,
      columns,
      rows,
      pixels: new Uint8Array((yield* colourPoints(field, scale)).buffer),
      isSmooth: scale.legends[0]?.kind !== 'keys' || columns > 0.6 * viewport.width || viewport.view !== 'flat',
      opacity: colouring.opacity,
      farWall: viewport.isClosed ? undefined : patch.wall,
    };
    marks.push(layer.relief ? yield* raise(raster, field, scale.span, viewport.isDraft) : raster);
    if (isBox && (patch.wall === undefined || grid.deformed)) marks.push({ ...rimOf(shape), farWall: raster.farWall });
  }
  if (grid.deformed && viewport.view === 'flat') marks.push(yield* outlineOf(grid, viewport));
  return drawingOf({
    marks,
    legends: scale.legends,
    span: barSpanOf(scale),
    blank: yield* blankOf(fields, layer, colouring.log),
    invalid: scale.invalid,
    problems: survey.problems,
    isFinal: !isRough,
  });
}
