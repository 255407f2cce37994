import { hash } from '../../base/util/hash.ts';
import {
  all,
  call,
  clamp,
  constant,
  le,
  load,
  lt,
  max,
  mul,
  select,
  sub,
  unary,
  type Expr,
} from '../compile/expression.ts';
import { inSlices, memberOf, need, type Resource } from '../runtime/resource.ts';
import { LAST_STEP } from './element-inverse.ts';
import { elementCount, gridKey, nodesPerAxis, productOf, stridesOf, type Grid } from './grid.ts';
import { geometryOf, interpolate, newtonSteps } from './interpolate.ts';
import { gridNumber, indicesOf, type Location } from './location.ts';
import { CLEARANCE, elementIndex, elementSearch } from './search.ts';

const NEWTON_STEPS = 3;
const MOST_CHART_CELLS = 40_000;

/** Asks the search, which always has the answer. */
function searchFor(grid: Grid, position: readonly Expr[]): Location {
  const [found, ...local] = call(elementSearch(grid), position, 1 + position.length);
  const cell = indicesOf(grid, 'element stride', max(found, 0), stridesOf(grid.resolution));
  return { cell, local, inside: le(0, found) };
}

/** A regular grid of about the mesh's fineness, to lay over its bounding box. */
function chartGrid(grid: Grid): Grid {
  const scale = Math.min(2, (MOST_CHART_CELLS / elementCount(grid)) ** (1 / grid.resolution.length));
  return { ...grid, resolution: grid.resolution.map((n) => Math.ceil(n * scale)), order: 1, deformed: undefined };
}

/**
 * For each node of the chart, `places` has how many elements along each axis of the mesh it lies, or NaN where there is
 * no one answer. For each axis, `frame` has where the chart begins, and its cells for each unit of length.
 */
const chartOf = (grid: Grid): Resource<{ places: Float64Array; frame: Float64Array }> => ({
  key: hash('chart', gridKey(grid)),
  *build() {
    const { low, high, isFolded } = yield* need(elementIndex(grid));
    const search = yield* need(elementSearch(grid));
    const dimension = low.length;
    const counts = nodesPerAxis(chartGrid(grid));
    const [nodeStrides, elementStrides] = [counts, grid.resolution].map(stridesOf);
    const densities = counts.map((count, axis) => (count - 1) / (high[axis] - low[axis]));
    const places = new Float64Array(productOf(counts) * dimension).fill(NaN);
    const [point, found] = [new Float64Array(dimension), new Float64Array(dimension + 1)];
    yield* inSlices(isFolded ? 0 : productOf(counts), (from, to) => {
      for (let node = from; node < to; node++) {
        for (let axis = 0; axis < dimension; axis++)
          point[axis] = low[axis] + (Math.floor(node / nodeStrides[axis]) % counts[axis]) / densities[axis];
        search(point, found);
        for (let axis = 0; axis < dimension && found[0] >= 0; axis++) {
          const cell = Math.floor(found[0] / elementStrides[axis]) % grid.resolution[axis];
          places[node * dimension + axis] = cell + found[axis + 1];
        }
      }
    });
    return { places, frame: Float64Array.from(low.flatMap((start, axis) => [start, densities[axis]])) };
  },
});

/** From how many elements along each axis of a grid a point lies. Nothing tells yet that it is inside. */
function locationAt(grid: Grid, places: readonly Expr[]): Location {
  const cell = places.map((place, axis) =>
    clamp(unary('floor', place), 0, gridNumber(grid, `last ${axis}`, grid.resolution[axis] - 1)),
  );
  return { cell, local: places.map((place, axis) => sub(place, cell[axis])), inside: constant(0) };
}

/** Reads the element from the chart, and solves its map. `inside` holds only where that is sure to be right. */
function guessAt(grid: Grid, position: readonly Expr[]): Location {
  const [chart, cover] = [chartOf(grid), chartGrid(grid)];
  const frame = (index: number): Expr => load(memberOf(chart, 'frame'), constant(index));
  const onChart = position.map((coordinate, axis) => mul(sub(coordinate, frame(2 * axis)), frame(2 * axis + 1)));
  const places = { grid: cover, element: 'Q1', values: memberOf(chart, 'places'), size: position.length } as const;
  const start = locationAt(grid, interpolate(places, locationAt(cover, onChart)));
  const [before, local] = newtonSteps(geometryOf(grid), start, position, NEWTON_STEPS).slice(-2);
  const isNear = (a: Expr, b: Expr, distance: number): Expr => lt(unary('abs', sub(a, b)), distance);
  const tests = local.flatMap((t, axis) => [
    isNear(t, before[axis], LAST_STEP),
    isNear(t, constant(0.5), 0.5 - CLEARANCE),
  ]);
  return { cell: start.cell, local, inside: all(tests) };
}

/** Most points are placed by straight-line code, which vectorises. The rest, at edges or outside, go to the search. */
export function locateInDeformed(grid: Grid, position: readonly Expr[]): Location {
  // For 27 nodes that code would take longer to build, at each edit, than it saves.
  if (grid.order === 2 && position.length === 3) return searchFor(grid, position);
  const guess = guessAt(grid, position);
  const isSure = guess.inside;
  // Points that need no search are sent far away, where it dismisses whole runs of them at once.
  const found = searchFor(grid, [select(isSure, Infinity, position[0]), ...position.slice(1)]);
  const either = (part: 'cell' | 'local'): Expr[] =>
    guess[part].map((own, axis) => select(isSure, own, found[part][axis]));
  return { cell: either('cell'), local: either('local'), inside: select(isSure, 1, found.inside) };
}
