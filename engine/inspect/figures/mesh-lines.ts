import { clampTo } from '../../base/util/numbers.ts';
import { nodePositions, nodesPerAxis, stridesOf, type Grid } from '../../compute/mesh/grid.ts';
import { boundsOfGrid } from '../../compute/mesh/lattice.ts';
import { positionsOf } from '../../compute/runtime/points.ts';
import { inSlices, need, type Task } from '../../compute/runtime/resource.ts';
import type { MeshLinesLayer } from '../../graph/declaration/figure.ts';
import { extentsOf } from './camera.ts';
import type { Drawing, Lines, VertexGrid } from './picture.ts';
import { inWindow, LINE_END } from './vertices.ts';
import { drawingOf, otherAxes, type Viewport } from './viewport.ts';

/** Lines closer than this many pixels would merge, so some are left out. */
const CLOSEST = 3;
const MOST_MARKERS = 20_000;

/** 0 up to `last`, and `last` itself. */
const stepsTo = (last: number, step: number): number[] =>
  Array.from({ length: Math.ceil(last / step) + 1 }, (_, i) => Math.min(i * step, last));

/** Which sides of the window a point lies beyond, as bits. */
const sidesBeyond = (x: number, y: number): number => (x < 0 ? 1 : x > 1 ? 2 : 0) | (y < 0 ? 4 : y > 1 ? 8 : 0);

/** Lines through the nodes of a 2D grid, or of a wall of a 3D one. `skips` counts elements between lines on each axis. */
function* gridLines(grid: Grid, viewport: Viewport, skips: readonly number[], wall?: number): Task<Float32Array> {
  const nodes = yield* need(nodePositions(grid));
  const counts = nodesPerAxis(grid);
  const strides = stridesOf(counts);
  const dimension = counts.length;
  const { low } = viewport.window;
  const extents = extentsOf(viewport.window);
  const axes = wall === undefined ? [0, 1] : otherAxes(wall >> 1);
  const first = wall !== undefined && wall & 1 ? (counts[wall >> 1] - 1) * strides[wall >> 1] : 0;
  const isStraight = !grid.deformed && viewport.view !== 'relief';
  const fractionOf = (node: number, axis: number): number => {
    const fraction = axis < dimension ? (nodes[node * dimension + axis] - low[axis]) / extents[axis] : 0;
    return isStraight ? clampTo(fraction, -0.5, 1.5) : fraction;
  };
  const vertices: number[] = [];
  for (const [along, across] of [axes, axes.toReversed()]) {
    const last = counts[along] - 1;
    const stops = stepsTo(last, isStraight ? last : skips[along] < grid.resolution[along] ? skips[along] : 1);
    const starts = stepsTo(counts[across] - 1, skips[across] * grid.order);
    yield* inSlices(starts.length, (from, to) => {
      for (const start of starts.slice(from, to)) {
        let [previous, previousSides, isDrawing] = [-1, 0, false];
        for (const stop of stops) {
          const node = first + start * strides[across] + stop * strides[along];
          const sides = viewport.view === 'flat' ? sidesBeyond(fractionOf(node, 0), fractionOf(node, 1)) : 0;
          const isSeen = previous >= 0 && (sides & previousSides) === 0;
          if (isSeen)
            for (const end of isDrawing ? [node] : [previous, node])
              vertices.push(fractionOf(end, 0), fractionOf(end, 1), fractionOf(end, 2));
          else if (isDrawing) vertices.push(...LINE_END);
          [previous, previousSides, isDrawing] = [node, sides, isSeen];
        }
        if (isDrawing) vertices.push(...LINE_END);
      }
    });
  }
  return Float32Array.from(vertices);
}

/** The walls of a 2D grid. */
export function* outlineOf(grid: Grid, viewport: Viewport): Task<Lines> {
  return { kind: 'lines', role: 'outline', positions: yield* gridLines(grid, viewport, grid.resolution) };
}

/** The edge of a shape. */
export function rimOf({ columns, rows, positions }: VertexGrid): Lines {
  const [along, up] = [stepsTo(columns - 1, 1), stepsTo(rows - 1, 1)];
  const ring = [
    ...along,
    ...up.map((row) => (row + 1) * columns - 1),
    ...along.map((column) => rows * columns - 1 - column),
    ...up.map((row) => (rows - 1 - row) * columns),
  ];
  const vertices = ring.flatMap((vertex) => [...positions.subarray(3 * vertex, 3 * vertex + 3)]);
  return { kind: 'lines', role: 'outline', positions: Float32Array.from([...vertices, ...LINE_END]) };
}

function* markersOf(positions: Float64Array, { window }: Viewport): Task<{ positions: Float32Array; step: number }> {
  const fractions = inWindow(positions, window);
  const seen: number[] = [];
  yield* inSlices(fractions.length / 3, (from, to) => {
    for (let i = from; i < to; i++) if (sidesBeyond(fractions[3 * i], fractions[3 * i + 1]) === 0) seen.push(i);
  });
  const step = Math.ceil(seen.length / MOST_MARKERS);
  const kept = seen.filter((_, i) => i % step === 0);
  return {
    step,
    positions: Float32Array.from(kept.flatMap((i) => [...fractions.subarray(3 * i, 3 * i + 3), ...LINE_END])),
  };
}

export function* drawMeshLines(
  { mesh: { grid }, set, lines, colour }: MeshLinesLayer,
  viewport: Viewport,
): Task<Drawing> {
  const { view, window, width, height, isClosed } = viewport;
  const drawing = drawingOf({});
  if (lines) {
    const extents = extentsOf(yield* need(boundsOfGrid(grid)));
    const skips = grid.resolution.map((count, axis) => {
      const pixels = view === 'flat' ? [width, height][axis] : 0.6 * Math.min(width, height);
      const spacing = (pixels * extents[axis]) / extentsOf(window)[axis] / count;
      return 2 ** Math.max(0, Math.ceil(Math.log2(CLOSEST / spacing)));
    });
    for (const wall of view === 'box' ? [0, 1, 2, 3, 4, 5] : [undefined]) {
      const positions = yield* gridLines(grid, viewport, skips, wall);
      drawing.marks.push({
        kind: 'lines',
        role: 'mesh',
        positions,
        colour: set ? undefined : colour,
        farWall: isClosed ? undefined : wall,
      });
    }
    if (Math.max(...skips) > 1) drawing.notes.push(`1 mesh line in ${Math.max(...skips)} is drawn`);
  }
  if (set) {
    const { positions, step } = yield* markersOf(yield* need(positionsOf(set)), viewport);
    drawing.marks.push({ kind: 'lines', role: 'markers', positions, colour });
    if (step > 1) drawing.notes.push(`1 node in ${step} is marked`);
  }
  return drawing;
}
