import { rowAt } from '../../base/util/numbers.ts';
import type { Bounds } from '../../compute/mesh/buckets.ts';
import { boundsOfGrid, latticeIn } from '../../compute/mesh/lattice.ts';
import { need, type Task } from '../../compute/runtime/resource.ts';
import type { ArrowsLayer, StreamlinesLayer } from '../../graph/declaration/figure.ts';
import {
  sampleUncached,
  isShown,
  sampleCached,
  onMesh,
  type SampledField,
} from '../../graph/nodes/figures/sampling.ts';
import { blankOf } from './blank.ts';
import { extentsOf, stretchOf } from './camera.ts';
import { dataRangeOf } from './data-range.ts';
import type { Drawing } from './picture.ts';
import { inWindow, LINE_END } from './vertices.ts';
import { drawingOf, patchesOf, type Viewport } from './viewport.ts';

/** Arrows all through a box hide one another, so there are fewer along each side. */
export const SHARE_IN_VOLUME = 0.4;

/** A field whose first value in each row is finite only if the whole vector is, and 0 only if it all is. */
function summed(field: SampledField, dimension: number): SampledField {
  const values = field.values.slice();
  for (let row = 0; row < values.length; row += field.parts.length)
    for (let axis = 1; axis < dimension; axis++)
      values[row] = Math.abs(values[row]) / 2 + Math.abs(values[row + axis]) / 2;
  return { ...field, values };
}

/** The box that a vector is drawn in. Its `spacing` is in lengths as they are drawn, which `stretch` gives. */
interface Region {
  box: Bounds;
  stretch: number[];
  spacing: number;
}

/** What is amiss with a vector, and where to draw it if any of its mesh is in view. */
export function* surveyVector(
  layer: ArrowsLayer | StreamlinesLayer,
  viewport: Viewport,
): Task<{ findings: Partial<Drawing>; region?: Region }> {
  const { fn, mesh, node } = layer;
  const { slice, view } = viewport;
  const { dimension } = mesh;
  const survey = yield* sampleCached(onMesh(fn, mesh), node);
  const sizes = summed(survey, dimension);
  const { invalid } = yield* dataRangeOf(sizes, {});
  const blank = yield* blankOf([sizes], layer);
  // Arrows that are all alike are still worth seeing.
  const isSeen = blank?.kind === 'uniform' && blank.values[0] !== 0;
  const findings = { blank: isSeen ? undefined : blank, invalid, problems: survey.problems };

  const bounds = yield* need(boundsOfGrid(mesh.grid));
  const box = view === 'box' && !slice ? bounds : patchesOf(viewport, bounds, slice)[0]?.box;
  if (!box) return { findings };
  const stretch = stretchOf(bounds, viewport);
  const lengths = extentsOf(box).map((length, axis) => length * stretch[axis]);
  const spacing = Math.max(...lengths) / Math.round(layer.count * (view === 'box' && !slice ? SHARE_IN_VOLUME : 1));
  return { findings, region: { box, stretch, spacing } };
}

/** An arrow of the layer's full length stands for `held`, or else for the longest vector. */
export function* drawArrows(layer: ArrowsLayer, viewport: Viewport, held?: number): Task<Drawing> {
  const { fn, mesh, label, colour } = layer;
  const { dimension } = mesh;
  const { findings, region } = yield* surveyVector(layer, viewport);
  if (!region) return drawingOf(findings);
  const { box, stretch, spacing } = region;
  const counts = extentsOf(box).map((length, axis) => Math.max(1, Math.round((length * stretch[axis]) / spacing)));
  const insets = extentsOf(box).map((length, axis) => length / counts[axis] / 2);
  const points = latticeIn(
    { low: box.low.map((start, axis) => start + insets[axis]), high: box.high.map((end, axis) => end - insets[axis]) },
    counts,
  );
  const field = yield* sampleUncached(onMesh(fn, mesh, points));
  const positions = yield* need(points.coordinates);

  const arrows = Array.from({ length: field.count }, (_, i) => i)
    .filter((i) => isShown(field, i) && !field.codes?.[i])
    .map((i) => ({
      centre: rowAt(positions, dimension, i),
      vector: stretch.map((_, axis) => field.values[i * field.parts.length + axis]),
    }))
    .filter(({ vector }) => vector.every(Number.isFinite));
  const longest =
    held ??
    arrows.reduce(
      (most, { vector }) => Math.max(most, Math.hypot(...vector.map((part, axis) => part * stretch[axis]))),
      0,
    );
  if (longest === 0)
    return drawingOf({ ...findings, notes: arrows.length > 0 ? [`${label || 'the vector'} is zero here`] : [] });
  const length = spacing * layer.length;
  const ends = arrows.flatMap(({ centre, vector }) => [
    ...[-0.5, 0.5].flatMap((side) => centre.map((middle, axis) => middle + (vector[axis] / longest) * side * length)),
    ...LINE_END.slice(0, dimension),
  ]);
  return drawingOf({
    ...findings,
    marks: [{ kind: 'lines', role: 'arrows', positions: inWindow(ends, viewport.window), colour }],
    arrowKey: { label, units: fn.units, value: longest, length },
    span: { min: 0, max: longest, log: false },
  });
}
