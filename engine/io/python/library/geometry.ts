// Nearest neighbours from SciPy, and the outlines of Matplotlib and Shapely.
import { arrayFrom, arrayOf, copyOf, elementwise, steps, toArray, unwrapped } from '../core/arrays.ts';
import { spelledOut, valuesOf, warnOfFixedRows } from '../core/columns.ts';
import { itemsOf } from '../core/items.ts';
import { callValue, moduleOf, native, Native, spellings, type Members, type Namespace } from '../core/natives.ts';
import { doubleTerm, numberOf } from '../core/numbers.ts';
import { operate } from '../core/operators.ts';
import type { Run } from '../core/run.ts';
import { joined } from '../core/terms.ts';
import { int, NdArray, Num, tuple, type Value } from '../core/values.ts';
import { rankOf } from '../core/views.ts';
import { getAttribute } from './access.ts';
import { taken } from './array-methods.ts';
import { AXIS_METHODS } from './axes.ts';
import { norm } from './numpy-algebra.ts';
import { polygonOf } from './tables.ts';

/** With up to this many points in a tree, the nearest is a function of position. */
const MOST_COMPARED = 24;

/** The distances from each row of `points` to each of `others`. */
function distances(run: Run, points: NdArray, others: NdArray): Value {
  const { buffer, shape, over, at } = points;
  return norm(run, operate(run, '-', new NdArray(buffer, shape.toSpliced(-1, 0, 1), over, at), others), null, int(-1));
}

/** The distance to the nearest of `others` from each point, and which it is, by trying them all. */
function searched(run: Run, points: NdArray, others: NdArray): Value[] {
  const [from, to] = [valuesOf(run, points), valuesOf(run, others)];
  const size = others.shape[1];
  const count = from.length / size;
  if (run.depth.loops === 0) run.budget.allowFor(count);
  run.spend((count * to.length) / 200);
  const [gaps, nearest] = [steps(count, 0), steps(count, 0)];
  for (let row = 0; row < count; row++) {
    let least = Infinity;
    for (let other = 0; other < to.length; other += size) {
      let square = 0;
      for (let axis = 0; axis < size; axis++) square += (from[row * size + axis] - to[other + axis]) ** 2;
      if (square < least) [least, nearest[row]] = [square, other / size];
    }
    gaps[row] = Math.sqrt(least);
  }
  if (points.over) warnOfFixedRows(run);
  const shape = rankOf(points) > 1 ? [count] : [];
  return [arrayOf('float', gaps, shape), arrayOf('int', nearest, shape)].map(unwrapped);
}

export function spatialModule(run: Run): Namespace {
  const tree = native('data leafsize compact_nodes copy_data balanced_tree', (data) => {
    const others = copyOf(run, spelledOut(run, arrayFrom(run, data)));
    const query = native('x k', (given, count) => {
      if (numberOf(run, count ?? true) !== 1) return run.unknown('only the one nearest neighbour is read');
      const points = arrayFrom(run, given);
      const isSymbolic = points.cells.length <= 3 && others.shape[0] <= MOST_COMPARED;
      if (!isSymbolic) return tuple(searched(run, points, others));
      const gaps = toArray(run, distances(run, points, others));
      return tuple(['min', 'argmin'].map((name) => callValue(run, AXIS_METHODS[name](run, gaps), int(-1))));
    });
    return moduleOf('KDTree', { query, data: others });
  });
  const cdist = native('XA XB', (a, b) => distances(run, arrayFrom(run, a), spelledOut(run, arrayFrom(run, b))));
  return moduleOf('scipy.spatial', {
    KDTree: tree,
    cKDTree: tree,
    distance: moduleOf('scipy.spatial.distance', { cdist }),
  });
}

/** Tests whether points, whose last axis holds x and y, are within some vertices. */
function containment(run: Run, vertices: Value): Native {
  const polygon = polygonOf(run, vertices);
  return native('points', (points) => {
    run.warn('a point on the very edge of this outline counts as inside, as in a Polygon of Underworld');
    const [x, y] = [0, 1].map((axis) => taken(run, arrayFrom(run, points), int(axis), int(-1)));
    return elementwise(run, [x, y], {
      linked: (a, b) =>
        new Num('bool', undefined, polygon(joined([a, b].map(doubleTerm))), { place: a.place ?? b.place }),
    });
  });
}

export const matplotlibPath = (run: Run): Namespace =>
  moduleOf('matplotlib.path', {
    Path: native('vertices closed', (vertices) =>
      moduleOf('Path', spellings([['contains_points contains_point', containment(run, vertices)]])),
    ),
  });

export function shapelyModule(run: Run): Namespace {
  const members: Members = {
    Polygon: native('shell', (vertices) =>
      moduleOf('Polygon', spellings([['contains covers intersects', containment(run, vertices)]])),
    ),
    Point: new Native(({ positional }) => {
      const place = positional.length === 1 ? positional[0] : tuple(positional);
      const within = native('other', (shape) => callValue(run, getAttribute(run, shape, 'contains'), place));
      return Object.assign(moduleOf('Point', { within }), { iterate: () => itemsOf(run, place) });
    }),
  };
  return moduleOf('shapely', { ...members, geometry: moduleOf('shapely.geometry', members) });
}
