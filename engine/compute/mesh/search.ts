import { hash } from '../../base/util/hash.ts';
import type { Routine } from '../compile/expression.ts';
import { inSlices, need, type Resource, type Task } from '../runtime/resource.ts';
import { boundsOf, bucketAlong, sortIntoBuckets, type Bounds, type Buckets } from './buckets.ts';
import { invertBilinear, invertByNewton } from './element-inverse.ts';
import { ElementMap } from './element-map.ts';
import { elementCount, gridKey, nodePositions, productOf, stridesOf, type Grid } from './grid.ts';

/** In local coordinates: rounding error at a wall is inside. */
export const WALL_TOLERANCE = 1e-11;
/** A point this far inside an element is in no other. */
export const CLEARANCE = 1e-7;
const LONGEST_WALK = 5;
const MOST_BUCKETS_PER_ELEMENT = 4;

/** How far to widen a box round some nodes, for its size: a curved edge bulges beyond them. */
const marginFor = (order: number): number => (order === 1 ? 1e-6 : 0.3);

/** Writes a box that holds the selected element. */
function measure({ dimension, nodes, order }: ElementMap, box: Bounds): void {
  const margin = marginFor(order);
  for (let axis = 0; axis < dimension; axis++) {
    let low = nodes[axis];
    let high = low;
    for (let i = axis + dimension; i < nodes.length; i += dimension) {
      if (nodes[i] < low) low = nodes[i];
      if (nodes[i] > high) high = nodes[i];
    }
    box.low[axis] = low - margin * (high - low);
    box.high[axis] = high + margin * (high - low);
  }
}

interface ElementIndex extends Buckets, Bounds {
  /** Some elements are inside out, so the mesh covers some points twice. */
  isFolded: boolean;
}

/** Buckets about the size of an average element, however the mesh has been turned or stretched. */
function* indexElements(grid: Grid): Task<ElementIndex> {
  const element = yield* ElementMap.of(grid);
  const region = yield* boundsOf(yield* need(nodePositions(grid)), element.dimension);
  const count = elementCount(grid);
  const box = structuredClone(region);
  const centre = new Float64Array(element.dimension).fill(0.5);
  const extents = new Float64Array(element.dimension);
  let upright = 0;
  yield* inSlices(count, (from, to) => {
    for (let index = from; index < to; index++) {
      element.select(index);
      element.map(centre);
      if (element.determinant > 0) upright++;
      measure(element, box);
      for (let axis = 0; axis < extents.length; axis++) extents[axis] += box.high[axis] - box.low[axis];
    }
  });

  const wanted = region.low.map(
    (low, axis) => Math.ceil((1.5 * count * (region.high[axis] - low)) / extents[axis]) || 1,
  );
  const excess = Math.max(1, productOf(wanted) / (MOST_BUCKETS_PER_ELEMENT * count)) ** (1 / wanted.length);
  const counts = wanted.map((along) => Math.ceil(along / excess));
  const buckets = yield* sortIntoBuckets(region, counts, count, (index, into) => {
    element.select(index);
    measure(element, into);
  });
  return { ...buckets, ...region, isFolded: upright > 0 && upright < count };
}

export const elementIndex = (grid: Grid): Resource<ElementIndex> => ({
  key: hash('element index', gridKey(grid)),
  build: () => indexElements(grid),
});

function searchIn(grid: Grid, element: ElementMap, index: ElementIndex): Routine {
  const { dimension, cell } = element;
  const { starts, items, isFolded } = index;
  const invert = dimension === 2 && grid.order === 1 ? invertBilinear : invertByNewton;
  const resolution = Int32Array.from(grid.resolution);
  const strides = Int32Array.from(stridesOf(grid.resolution));
  const local = new Float64Array(dimension);
  const box: Bounds = { low: [...index.low], high: [...index.low] };

  /** Goes where the local coordinates point, until it reaches an element that has the point well inside it. */
  function walk(point: Float64Array): boolean {
    for (let step = 0; step < LONGEST_WALK && invert(element, point, local); step++) {
      let isInside = true;
      for (let axis = 0; axis < dimension; axis++) isInside &&= Math.abs(local[axis] - 0.5) < 0.5 - CLEARANCE;
      if (isInside) return true;
      let next = 0;
      for (let axis = 0; axis < dimension; axis++) {
        if (Math.abs(local[axis]) > LONGEST_WALK) return false;
        next += strides[axis] * Math.max(0, Math.min(cell[axis] + (Math.floor(local[axis]) | 0), resolution[axis] - 1));
      }
      if (next === element.index) return false;
      element.select(next);
    }
    return false;
  }

  /** Whether the selected element has the point, if only on its edge. */
  function holds(point: Float64Array): boolean {
    measure(element, box);
    let tolerance = WALL_TOLERANCE;
    for (let axis = 0; axis < dimension; axis++) {
      if (!(point[axis] >= box.low[axis] && point[axis] <= box.high[axis])) return false;
      // Rounding grows with the coordinates, which can be far larger than an element.
      tolerance += (8 * Number.EPSILON * Math.abs(point[axis])) / (box.high[axis] - box.low[axis]);
    }
    if (!invert(element, point, local)) return false;
    for (let axis = 0; axis < dimension; axis++) if (!(Math.abs(local[axis] - 0.5) <= 0.5 + tolerance)) return false;
    return true;
  }

  function lookUp(point: Float64Array): boolean {
    let bucket = 0;
    for (let axis = 0; axis < dimension; axis++) bucket += index.strides[axis] * bucketAlong(index, axis, point[axis]);
    const end = starts[bucket + 1];
    if (end > starts[bucket] && !isFolded) {
      element.select(items[(starts[bucket] + end) >>> 1]);
      if (walk(point)) return true;
    }
    // In ascending order, so that a point between two elements belongs to the lower, as in Underworld.
    for (let i = starts[bucket]; i < end; i++) {
      element.select(items[i]);
      if (holds(point)) return true;
    }
    return false;
  }

  const margins = index.low.map((low, axis) => marginFor(grid.order) * (index.high[axis] - low));

  function missesMesh(from: Float64Array, to: Float64Array): boolean {
    for (let axis = 0; axis < dimension; axis++)
      if (to[axis] < index.low[axis] - margins[axis] || from[axis] > index.high[axis] + margins[axis]) return true;
    return false;
  }

  element.select(0);
  const search: Routine = (point, results) => {
    // Most points lie near the one before. Starting there changes no answer, since a walk ends only well inside.
    const isFound = !missesMesh(point, point) && ((!isFolded && walk(point)) || lookUp(point));
    results[0] = isFound ? element.index : -1;
    for (let axis = 0; axis < dimension; axis++) results[axis + 1] = isFound ? local[axis] : 0;
  };
  search.isSameOver = missesMesh;
  return search;
}

/** Finds a point in a deformed grid. Its results are the element, or −1 outside, and then the local coordinates. */
export function elementSearch(grid: Grid): Resource<Routine> {
  return {
    key: hash('element search', gridKey(grid)),
    *build() {
      const index = yield* need(elementIndex(grid));
      return searchIn(grid, yield* ElementMap.of(grid), index);
    },
  };
}
