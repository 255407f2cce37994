// Nearest neighbours from SciPy, and the outlines of Matplotlib and Shapely.
import { arrayFrom, arrayOf, copyOf, elementwise, steps, toArray, unwrapped } from '../core/arrays.ts';
import { materialized, valuesOf, warnOfFixedRows } from '../core/columns.ts';
import type { Context } from '../core/context.ts';
import { itemsOf } from '../core/items.ts';
import { callValue, moduleOf, native, Native, type Members, type Namespace } from '../core/natives.ts';
import { doubleTerm, numberOf } from '../core/numbers.ts';
import { operate } from '../core/operators.ts';
import { joined } from '../core/terms.ts';
import { int, NdArray, Num, tuple, type PyValue } from '../core/values.ts';
import { rankOf } from '../core/views.ts';
import { getAttribute } from './access.ts';
import { taken } from './array-methods.ts';
import { AXIS_METHODS } from './axes.ts';
import { norm } from './numpy-algebra.ts';
import { polygonOf } from './tables.ts';

/** With up to this many points in a tree, the nearest is a function of position. */
const MOST_COMPARED = 24;

/** The distances from each row of `points` to each of `others`. */
function distances(ctx: Context, points: NdArray, others: NdArray): PyValue {
  const { buffer, shape, over, at } = points;
  return norm(ctx, operate(ctx, '-', new NdArray(buffer, shape.toSpliced(-1, 0, 1), over, at), others), null, int(-1));
}

/** The distance to the nearest of `others` from each point, and which it is, by trying them all. */
function searched(ctx: Context, points: NdArray, others: NdArray): PyValue[] {
  const [from, to] = [valuesOf(ctx, points), valuesOf(ctx, others)];
  const size = others.shape[1];
  const count = from.length / size;
  if (!ctx.flow.isIn('loop')) ctx.budget.allowFor(count);
  ctx.budget.spend((count * to.length) / 200);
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
  if (points.over) warnOfFixedRows(ctx);
  const shape = rankOf(points) > 1 ? [count] : [];
  return [arrayOf('float', gaps, shape), arrayOf('int', nearest, shape)].map(unwrapped);
}

export function spatialModule(ctx: Context): Namespace {
  const tree = native('data leafsize compact_nodes copy_data balanced_tree', (data) => {
    const others = copyOf(ctx, materialized(ctx, arrayFrom(ctx, data)));
    const query = native('x k', (given, count) => {
      if (numberOf(ctx, count ?? true) !== 1) return ctx.diagnostics.unknown('only the one nearest neighbour is read');
      const points = arrayFrom(ctx, given);
      const isSymbolic = points.cells.length <= 3 && others.shape[0] <= MOST_COMPARED;
      if (!isSymbolic) return tuple(searched(ctx, points, others));
      const gaps = toArray(ctx, distances(ctx, points, others));
      return tuple(['min', 'argmin'].map((name) => callValue(ctx, AXIS_METHODS[name](ctx, gaps), int(-1))));
    });
    return moduleOf('KDTree', { query, data: others });
  });
  const cdist = native('XA XB', (a, b) => distances(ctx, arrayFrom(ctx, a), materialized(ctx, arrayFrom(ctx, b))));
  return moduleOf('scipy.spatial', { 'KDTree cKDTree': tree, distance: moduleOf('scipy.spatial.distance', { cdist }) });
}

/** Tests whether points, whose last axis holds x and y, are within some vertices. */
function containment(ctx: Context, vertices: PyValue): Native {
  const polygon = polygonOf(ctx, vertices);
  return native('points', (points) => {
    ctx.diagnostics.warn('a point on the very edge of this outline counts as inside, as in a Polygon of Underworld');
    const [x, y] = [0, 1].map((axis) => taken(ctx, arrayFrom(ctx, points), int(axis), int(-1)));
    return elementwise(
      ctx,
      [x, y],
      (a, b) => new Num('bool', undefined, polygon(joined([a, b].map(doubleTerm))), { place: a.place ?? b.place }),
    );
  });
}

export const matplotlibPath = (ctx: Context): Namespace =>
  moduleOf('matplotlib.path', {
    Path: native('vertices closed', (vertices) =>
      moduleOf('Path', { 'contains_points contains_point': containment(ctx, vertices) }),
    ),
  });

export function shapelyModule(ctx: Context): Namespace {
  const members: Members = {
    Polygon: native('shell', (vertices) =>
      moduleOf('Polygon', { 'contains covers intersects': containment(ctx, vertices) }),
    ),
    Point: new Native(({ positional }) => {
      const place = positional.length === 1 ? positional[0] : tuple(positional);
      const within = native('other', (shape) => callValue(ctx, getAttribute(ctx, shape, 'contains'), place));
      return Object.assign(moduleOf('Point', { within }), { iterate: () => itemsOf(ctx, place) });
    }),
  };
  return moduleOf('shapely', { ...members, geometry: moduleOf('shapely.geometry', members) });
}
