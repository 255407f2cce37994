import { hash } from '../../base/util/hash.ts';
import { clampTo, spreadIndex } from '../../base/util/numbers.ts';
import { formatCount } from '../../base/util/wording.ts';
import { positionsOf, subsetOf } from '../../compute/runtime/points.ts';
import { inSlices, need, quickResource, type ArrayResource, type Task } from '../../compute/runtime/resource.ts';
import type { PointsLayer } from '../../graph/declaration/figure.ts';
import { sampleCached, onParticles, type SampledField } from '../../graph/nodes/figures/sampling.ts';
import { blankOf } from './blank.ts';
import { extentsOf } from './camera.ts';
import { barSpanOf, colourScale, colourPoints } from './colour-scale.ts';
import { DISTINCT_COLOURS, packRgba } from './palette.ts';
import { imageOf, type Cloud } from './particle-image.ts';
import type { Dots, Drawing } from './picture.ts';
import { QUICK_DOTS } from './vertices.ts';
import { drawingOf, placeSlice, type Viewport } from './viewport.ts';

/** A draft of a swarm of over twice this many evaluates only this many. */
const DRAFT_PARTICLES = 40_000;
const MOST_SOLID_DOTS = 160_000;
const FILLING_PARTICLES = 1000;
const LARGEST_DOT = 64;
/** At least this many particles, no more than this many pixels apart, are drawn as a field with no gaps. */
const DENSE = { count: 4000, spacing: 10 };

const thinnedRows = (count: number): ArrayResource =>
  quickResource(hash('thinned', count), () =>
    Float64Array.from({ length: DRAFT_PARTICLES }, (_, i) => spreadIndex(i, count)).sort(),
  );

/** Whether a particle is in a layer's slice, if it has one: a slab about two of the swarm's spacings thick. */
export function inSliceOf(
  { slice, mesh: { grid } }: PointsLayer,
  positions: Float64Array,
  total: number,
): (row: number) => boolean {
  if (!slice) return () => true;
  const box = { low: [...grid.min], high: [...grid.max] };
  const [{ axis, at }, extents] = [placeSlice(slice, box), extentsOf(box)];
  const reach = Math.min(Math.cbrt((extents[0] * extents[1] * extents[2]) / total), extents[axis] / 8);
  return (row) => Math.abs(positions[3 * row + axis] - at) <= reach;
}

/** The particles that are in view and not masked, and how many are in view at all. */
function* inView(
  positions: Float64Array,
  colours: Uint32Array,
  isInSlice: (row: number) => boolean,
  { window, view }: Viewport,
): Task<{ rows: Uint32Array; among: number }> {
  const rows = new Uint32Array(colours.length);
  // A dot whose centre is just outside still shows.
  const [marginX, marginY] = extentsOf(window).map((extent) => extent / 50);
  const [left, right, bottom, top] = [
    window.low[0] - marginX,
    window.high[0] + marginX,
    window.low[1] - marginY,
    window.high[1] + marginY,
  ];
  const dimension = window.low.length;
  let [count, among] = [0, 0];
  yield* inSlices(colours.length, (from, to) => {
    for (let i = from; i < to; i++) {
      const x = positions[i * dimension];
      const y = positions[i * dimension + 1];
      if (view === 'flat' ? x < left || x > right || y < bottom || y > top : !isInSlice(i)) continue;
      among++;
      if (colours[i] !== 0) rows[count++] = i;
    }
  });
  return { rows: rows.subarray(0, count), among };
}

function* dotsOf(
  { rows, positions, colours, sizeOf, opacity }: Cloud,
  { window, view }: Viewport,
  count: number,
): Task<Dots> {
  const dimension = window.low.length;
  const extents = extentsOf(window);
  const kept = new Uint32Array(count);
  const dots: Dots = {
    kind: 'dots',
    positions: new Float32Array(3 * count),
    colours: new Uint8Array(kept.buffer),
    sizes: new Float32Array(count),
    opacity,
  };
  // A stride that shares no factor with the count visits every row, in an order whose start can stand for the whole.
  let stride = view === 'flat' ? 1 : Math.max(1, spreadIndex(1, rows.length));
  while (rows.length > 1 && commonFactor(stride, rows.length) > 1) stride++;
  yield* inSlices(count, (from, to) => {
    for (let i = from; i < to; i++) {
      const row = rows[(i * stride) % rows.length];
      for (let axis = 0; axis < dimension; axis++)
        dots.positions[3 * i + axis] = (positions[row * dimension + axis] - window.low[axis]) / extents[axis];
      kept[i] = colours[row];
      dots.sizes[i] = sizeOf(row);
    }
  });
  return dots;
}

const commonFactor = (a: number, b: number): number => (b === 0 ? a : commonFactor(b, a % b));

/** Dots that stand for `thinning` particles each grow, though no further than fills the gaps. */
function sizer(
  layer: PointsLayer,
  field: SampledField,
  { width, height, view }: Viewport,
  among: number,
  thinning: number,
): (row: number) => number {
  const spacing = Math.sqrt((width * height) / Math.max(among, 1));
  const automatic = view === 'flat' ? Math.min(1.6 * spacing + 1.2, 8) : clampTo(1.2 * spacing, 2, layer.slice ? 9 : 6);
  const chosen = layer.pointSize || automatic;
  const base = Math.max(chosen, Math.min(chosen * Math.sqrt(thinning), automatic));
  const { values, codes, parts } = field;
  if (!layer.size) return () => base;
  return (row) => (codes?.[row] ? base : clampTo(base * values[row * parts.length + 1], 0, LARGEST_DOT) || 0);
}

export function* drawPoints(layer: PointsLayer, viewport: Viewport): Task<Drawing> {
  const { swarm, node, colour, colouring } = layer;
  const total = (yield* need(positionsOf(swarm))).length / swarm.dimension;
  const isThinned = viewport.isDraft && total > 2 * DRAFT_PARTICLES;
  const points = isThinned ? subsetOf(swarm, thinnedRows(total)) : swarm;
  const field = yield* sampleCached({ ...onParticles(layer), points }, node);
  const scale = yield* colourScale(layer, [field], viewport.tables, viewport.nodeOf(swarm));
  const plain = packRgba(colour || DISTINCT_COLOURS[0]);
  const colours = yield* colourPoints(field, colour === undefined ? scale : { ...scale, colourOf: () => plain });
  const positions = yield* need(positionsOf(points));
  const { rows, among } = yield* inView(positions, colours, inSliceOf(layer, positions, total), viewport);

  const isFlat = viewport.view === 'flat';
  const drawn = isFlat ? rows.length : Math.min(rows.length, viewport.isDraft ? QUICK_DOTS : MOST_SOLID_DOTS);
  const sizeOf = sizer(layer, field, viewport, (among * drawn) / (rows.length || 1), total / field.count);
  const spacing = Math.sqrt((viewport.width * viewport.height) / among);
  const isField = isFlat && !layer.pointSize && !layer.size && among >= DENSE.count && spacing <= DENSE.spacing;
  const cloud = {
    rows,
    positions,
    colours,
    sizeOf,
    opacity: colouring.opacity,
    spacing: isField ? spacing : undefined,
  };
  const isFinal = !viewport.isDraft || (!isThinned && drawn === rows.length);
  const blank = yield* blankOf([field], layer, colouring.log);
  // Where the particles are is worth seeing in itself, unless they are everywhere.
  const fillsView = colour === undefined && !layer.mask && total >= FILLING_PARTICLES;
  return drawingOf({
    marks: [
      isField || (isFlat && drawn > QUICK_DOTS)
        ? yield* imageOf(cloud, viewport)
        : yield* dotsOf(cloud, viewport, drawn),
    ],
    legends: colour === undefined ? scale.legends : [],
    span: barSpanOf(scale),
    blank: blank?.kind === 'uniform' && !fillsView ? undefined : blank,
    invalid: scale.invalid,
    problems: isThinned ? [] : field.problems,
    notes:
      isFinal && drawn < rows.length
        ? [`${formatCount(drawn)} of ${formatCount(rows.length)} particles are drawn`]
        : [],
    isFinal,
  });
}
