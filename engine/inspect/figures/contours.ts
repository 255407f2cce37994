import { contours } from 'd3-contour';
import { scaleLinear } from 'd3-scale';
import { shownAlike } from '../../base/units/dimension.ts';
import { boundsOfGrid, SURVEY_SIDE } from '../../compute/mesh/lattice.ts';
import { need, type Task } from '../../compute/runtime/resource.ts';
import type { ContoursLayer } from '../../graph/declaration/figure.ts';
import { valueAt } from '../../graph/nodes/figures/sampling.ts';
import { axisRangeOf } from './axis-range.ts';
import { blankOf } from './blank.ts';
import { isCategorical } from './colour-scale.ts';
import { jointDataRange, type DataRange } from './data-range.ts';
import type { Drawing, Mark, VertexGrid } from './picture.ts';
import { LINE_END, pointOn } from './vertices.ts';
import { drawingOf, patchesOf, samplePatches, vertexGridOf, type Sampled, type Viewport } from './viewport.ts';

const SIDES = { fine: 401, wall: 65 };

/** Numbers that are round in the units that the user reads; for categories, the steps between them. */
function socketOffsets({ fn, range, count }: ContoursLayer, extent: DataRange, { conversions }: Viewport): number[] {
  if (extent.distinct) {
    const values = [...extent.distinct].toSorted((a, b) => a - b);
    return values.slice(1).map((value, i) => (value + values[i]) / 2);
  }
  const { min, max, log } = axisRangeOf(range, extent);
  if (min === max) return [];
  const { factor = 1, offset = 0 } = conversions.find(({ units }) => fn.units && shownAlike(units, fn.units)) ?? {};
  const ends = [min * factor + offset, max * factor + offset];
  const isLog = log && ends[0] > 0 && ends[1] > 100 * ends[0];
  const round = scaleLinear(isLog ? ends.map(Math.log10) : ends, [0, 1]).ticks(count);
  const shown = isLog ? round.filter(Number.isInteger).map((power) => Number(`1e${power}`)) : round;
  // A line at an extreme would only trace a wall, or the rounding on a plateau.
  const margin = log ? 0 : 1e-9 * (extent.max - extent.min);
  return shown
    .map((level) => (level - offset) / factor)
    .filter((level) => level > extent.min + margin && level < extent.max - margin);
}

/** The lines of one level. d3 closes its rings along the border and around gaps, and those stretches are left out. */
function trace(values: Float64Array, level: number, { columns, rows }: Sampled, shape: VertexGrid): Float32Array {
  const { coordinates } = contours()
    .size([columns, rows])
    .contour(values as unknown as number[], level);
  const isGap = (i: number, j: number): boolean => i >= 0 && i < columns && Number.isNaN(values[j * columns + i]);
  // Beside a gap, d3 puts its vertex on the sound sample itself.
  const isClosing = (x: number, y: number): boolean =>
    x < 0 ||
    x > columns - 1 ||
    y < 0 ||
    y > rows - 1 ||
    (Number.isInteger(x) &&
      Number.isInteger(y) &&
      (isGap(x - 1, y) || isGap(x + 1, y) || isGap(x, y - 1) || isGap(x, y + 1)));
  const vertices: number[] = [];
  for (const ring of coordinates.flat()) {
    const points = ring.map(([across, up]) => {
      const [x, y] = [across - 0.5, up - 0.5];
      return isClosing(x, y) ? LINE_END : pointOn(shape, x / (columns - 1), y / (rows - 1));
    });
    // Starting at a break keeps an open line in one piece.
    const start = Math.max(0, points.indexOf(LINE_END));
    for (const point of [...points.slice(start), ...points.slice(0, start), LINE_END])
      if (point !== LINE_END || !Number.isNaN(vertices.at(-1) ?? NaN)) vertices.push(...point);
  }
  return Float32Array.from(vertices);
}

export function* drawContours(layer: ContoursLayer, viewport: Viewport): Task<Drawing> {
  const { mesh, fn, range, colour } = layer;
  const [{ grid }, { log }] = [mesh, range];
  const { slice, isDraft, isClosed } = viewport;
  const bounds = yield* need(boundsOfGrid(grid));
  const patches = patchesOf(viewport, bounds, slice, slice ? undefined : grid);
  const side = patches.length > 1 ? SIDES.wall : isDraft ? SURVEY_SIDE[2] : SIDES.fine;
  const { survey, sampled } = yield* samplePatches(layer, bounds, patches, () => [side, side]);
  const wanted = { log, distinct: isCategorical(fn) };
  const whole = yield* jointDataRange([survey], wanted);
  const levels = layer.levels ?? socketOffsets(layer, whole, viewport);
  const scaled = log ? Math.log : (value: number): number => value;

  const marks: Mark[] = [];
  for (const samples of sampled) {
    const { field, patch } = samples;
    const shape = yield* vertexGridOf(patch, grid, viewport);
    const values = new Float64Array(field.count);
    for (let i = 0; i < values.length; i++) {
      const value = scaled(valueAt(field, i));
      values[i] = Number.isFinite(value) ? value : NaN;
    }
    for (const [i, value] of levels.entries()) {
      const isLabelled = layer.labels && patch.wall === undefined && !whole.distinct;
      marks.push({
        kind: 'lines',
        role: 'contour',
        positions: trace(values, log && value <= 0 ? -Number.MAX_VALUE : scaled(value), samples, shape),
        colour,
        level: isLabelled ? { value, units: fn.units } : undefined,
        farWall: isClosed ? undefined : patch.wall,
      });
      yield { fraction: i / levels.length };
    }
  }
  return drawingOf({
    marks,
    blank: yield* blankOf([survey, ...sampled.map(({ field }) => field)], layer, log),
    invalid: whole.invalid,
    span: whole.distinct || whole.min > whole.max ? undefined : axisRangeOf(layer.range, whole),
    problems: survey.problems,
    isFinal: side !== SURVEY_SIDE[2],
  });
}
