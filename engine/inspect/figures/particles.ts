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
import type { Dots, Drawing, Raster } from './picture.ts';
import { QUICK_DOTS } from './vertices.ts';
import { drawingOf, type Viewport } from './viewport.ts';

/** A draft of a swarm of over twice this many evaluates only this many. */
const DRAFT_PARTICLES = 40_000;
const MOST_SOLID_DOTS = 160_000;
const FILLING_PARTICLES = 1000;
const LARGEST_DOT = 64;

const thinnedRows = (count: number): ArrayResource =>
  quickResource(hash('thinned', count), () =>
    Float64Array.from({ length: DRAFT_PARTICLES }, (_, i) => spreadIndex(i, count)).sort(),
  );

/** The particles that are in view and not masked, and how many are in view at all. */
function* inView(
  positions: Float64Array,
  colours: Uint32Array,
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
      if (view === 'flat' && (x < left || x > right || y < bottom || y > top)) continue;
      among++;
      if (colours[i] !== 0) rows[count++] = i;
    }
  });
  return { rows: rows.subarray(0, count), among };
}

interface Cloud {
  rows: Uint32Array;
  positions: Float64Array;
  colours: Uint32Array;
  sizeOf(row: number): number;
  opacity: number;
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

/** Paints each particle's disc into an image of the window. */
function* imageOf(
  { rows: shown, positions, colours, sizeOf, opacity }: Cloud,
  { window, width, height, ratio }: Viewport,
): Task<Raster> {
  const [columns, rows] = [width, height].map((side) => Math.max(2, Math.round(side * ratio)));
  const [left, bottom] = window.low;
  const [scaleX, scaleY] = extentsOf(window).map((extent, axis) => ([columns, rows][axis] - 1) / extent);
  const image = new Uint32Array(columns * rows);
  yield* inSlices(shown.length, (from, to) => {
    for (let i = from; i < to; i++) {
      const row = shown[i];
      const size = sizeOf(row);
      if (size === 0) continue;
      const x = (positions[2 * row] - left) * scaleX;
      const y = (positions[2 * row + 1] - bottom) * scaleY;
      // No disc is so small that it could miss every pixel.
      const radius = Math.max((size * ratio) / 2, 0.71);
      const lastRow = Math.min(Math.floor(y + radius), rows - 1);
      for (let j = Math.max(Math.ceil(y - radius), 0); j <= lastRow; j++) {
        const reach = Math.sqrt(radius * radius - (j - y) * (j - y));
        const last = Math.min(Math.floor(x + reach), columns - 1);
        for (let k = Math.max(Math.ceil(x - reach), 0); k <= last; k++) image[j * columns + k] = colours[row];
      }
    }
  });
  const shape = { columns: 2, rows: 2, positions: Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0) };
  return { kind: 'raster', shape, columns, rows, pixels: new Uint8Array(image.buffer), isSmooth: true, opacity };
}

/** Dots that stand for `thinning` particles each grow, though no further than fills the gaps. */
function sizer(
  layer: PointsLayer,
  field: SampledField,
  { width, height, view }: Viewport,
  among: number,
  thinning: number,
): (row: number) => number {
  const spacing = Math.sqrt((width * height) / Math.max(among, 1));
  const automatic = view === 'flat' ? Math.min(1.6 * spacing + 1.2, 8) : clampTo(1.2 * spacing, 2, 6);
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
  const scale = yield* colourScale(layer, [field], viewport.nodeOf(swarm));
  const plain = packRgba(colour || DISTINCT_COLOURS[0]);
  const colours = yield* colourPoints(field, colour === undefined ? scale : { ...scale, colourOf: () => plain });
  const positions = yield* need(positionsOf(points));
  const { rows, among } = yield* inView(positions, colours, viewport);

  const isFlat = viewport.view === 'flat';
  const drawn = isFlat ? rows.length : Math.min(rows.length, viewport.isDraft ? QUICK_DOTS : MOST_SOLID_DOTS);
  const sizeOf = sizer(layer, field, viewport, (among * drawn) / (rows.length || 1), total / field.count);
  const cloud = { rows, positions, colours, sizeOf, opacity: colouring.opacity };
  const isFinal = !viewport.isDraft || (!isThinned && drawn === rows.length);
  const blank = yield* blankOf([field], layer, colouring.log);
  // Where the particles are is worth seeing in itself, unless they are everywhere.
  const fillsView = colour === undefined && !layer.mask && total >= FILLING_PARTICLES;
  return drawingOf({
    marks: [isFlat && drawn > QUICK_DOTS ? yield* imageOf(cloud, viewport) : yield* dotsOf(cloud, viewport, drawn)],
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
