// `np.interp`, and SciPy's interpolators, as functions of position.
import { ModelError } from '../../../base/model/problem.ts';
import { arrayFrom, arrayOf, elementwise, steps } from '../core/arrays.ts';
import { computed, isAnywhere, materialized, refuseVarying, valuesOf } from '../core/columns.ts';
import type { Context } from '../core/context.ts';
import { itemsOf } from '../core/items.ts';
import { moduleOf, native, type Namespace, type Native } from '../core/natives.ts';
import { arithmetic, doubleTerm, numberOf, retyped, select, unlinked } from '../core/numbers.ts';
import { operate } from '../core/operators.ts';
import { sym } from '../core/terms.ts';
import { int, Num, numOf, PyError, Seq, textOf, type NumFunction, type PyValue } from '../core/values.ts';
import { taken } from './array-methods.ts';
import { ascending } from './axes.ts';
import { alongLine, levelBeyond, spline, straightLines } from './curves.ts';
import { where } from './numpy-cases.ts';
import { tableSetting } from './tables.ts';

/** Two lists of one length, in the order of the first if `sorts`. */
function samples(ctx: Context, xs: PyValue, ys: PyValue, sorts: boolean): [Num[], Num[]] {
  const [x, y] = [xs, ys].map((values) =>
    materialized(ctx, arrayFrom(ctx, values)).nums.map((num) => retyped(num, 'float')),
  );
  if (x.length !== y.length || x.length < 2) throw new ModelError('interpolation needs two lists of one length');
  const order = sorts ? [...x.keys()].toSorted((a, b) => computed(ctx, x[a]) - computed(ctx, x[b])) : [...x.keys()];
  return [order.map((i) => x[i]), order.map((i) => y[i])];
}

/** `inside`, with other values below and above some knots where those are given. */
function filledBeyond(ctx: Context, inside: PyValue, at: PyValue, knots: Num[], fills: PyValue[]): PyValue {
  const [left = null, right = null] = fills;
  const beyond = (rest: PyValue, operator: string, end: Num, value: PyValue): PyValue =>
    value === null ? rest : where(ctx, operate(ctx, operator, arrayFrom(ctx, at), end), value, rest);
  return beyond(beyond(inside, '<', knots[0], left), '>', knots[knots.length - 1], right);
}

const valuesOn = (ctx: Context, linked: NumFunction, x: Num[], at: PyValue, outside: PyValue[] = []): PyValue =>
  filledBeyond(ctx, elementwise(ctx, [at], linked), at, x, outside);

export const numpyInterp = (ctx: Context): Native =>
  native('x xp fp left right', (at, xs, ys, ...ends) => {
    const [x, y] = samples(ctx, xs, ys, false);
    return valuesOn(ctx, levelBeyond(ctx, x, y), x, at, ends);
  });

const endsOf = (knots: readonly number[]): [low: number, high: number] => [
  knots.reduce((a, b) => Math.min(a, b)),
  knots.reduce((a, b) => Math.max(a, b)),
];

function goesBeyond(ctx: Context, at: PyValue, knots: readonly number[]): boolean {
  const [low, high] = endsOf(knots);
  const { nums, over } = arrayFrom(ctx, at);
  return nums.some((num) => {
    const isBeyond = (value: number): boolean => value < low || value > high;
    return isAnywhere(ctx, over?.mask ? select(over.mask, num, numOf(low)) : num, isBeyond);
  });
}

/** SciPy refuses to look beyond a table unless it is told what to give there. */
function checkWithin(ctx: Context, at: PyValue, knots: readonly number[]): void {
  if (!goesBeyond(ctx, at, knots)) return;
  // A symbolic iteration cannot raise an error at only some points.
  if (ctx.flow.isIn('try') && ctx.flow.isIn('symbolicLoop')) refuseVarying(ctx);
  if (ctx.flow.isIn('try')) throw new PyError('ValueError', 'this is beyond the table');
  ctx.diagnostics.warn(
    'some points are beyond this table, where SciPy would stop with an error; here its end values carry on',
  );
}

function interp1d(ctx: Context, xs: PyValue, ys: PyValue, kind: PyValue, mayFail: PyValue, fill: PyValue): PyValue {
  const [x, y] = samples(ctx, xs, ys, true);
  const steppedAt =
    (operator: string, edge: (i: number) => Num) =>
    (at: Num): Num =>
      steps(x.length - 1, 1).reduceRight(
        (rest, i) => select(arithmetic(ctx, operator, at, edge(i)), y[i], rest),
        y[y.length - 1],
      );
  const curves: Record<string, () => (at: Num) => Num> = {
    linear: () => (fill === 'extrapolate' ? straightLines : levelBeyond)(ctx, x, y),
    cubic: () => spline(ctx, x, y, false),
    nearest: () => steppedAt('<=', (i) => arithmetic(ctx, '/', arithmetic(ctx, '+', x[i], x[i + 1]), int(2))),
    previous: () => steppedAt('<', (i) => x[i + 1]),
    next: () => steppedAt('<=', (i) => x[i]),
  };
  const name = kind === null || kind === 'slinear' ? 'linear' : textOf(kind);
  if (!Object.hasOwn(curves, name)) return ctx.diagnostics.unknown(`${name} interpolation is not read`);
  const fills = fill instanceof Seq ? fill.items : [fill ?? numOf(NaN), fill ?? numOf(NaN)];
  const outside = fill === 'extrapolate' || mayFail !== false ? [] : fills;
  const linked = curves[name]();
  return native('x', (at) => {
    const knots = (): number[] => x.map((knot) => computed(ctx, knot));
    if (fill !== 'extrapolate' && mayFail !== false) checkWithin(ctx, at, knots());
    return valuesOn(ctx, linked, x, at, outside);
  });
}

/** Bilinear interpolation in `values[i][j]`, which is at `xs[i]` and `ys[j]`. A `fill` of None extrapolates. */
function onGrid(
  ctx: Context,
  axes: PyValue[],
  values: PyValue,
  mayFail: PyValue,
  fill: PyValue,
): (at: PyValue[]) => PyValue {
  const [x, y, f] = [...axes, values].map((each) => valuesOf(ctx, arrayFrom(ctx, each)));
  if (f.length !== x.length * y.length) throw new PyError('ValueError', 'the values do not fit the grid');
  const [across, up] = [x, y].map((line) => [...line.keys()].toSorted((a, b) => line[a] - line[b]));
  const rows = up.flatMap((j) => across.flatMap((i) => [x[i], y[j], f[i * y.length + j]]));
  const settings = { table: tableSetting(ctx, arrayOf('float', rows, [f.length, 3])) };
  const level = (a: Num, b: Num): Num =>
    new Num('float', undefined, sym('grid', { x: doubleTerm(a), y: doubleTerm(b) }, { settings }), {
      place: a.place ?? b.place,
    });
  const knots = [ascending(x), ascending(y)];
  const extrapolated = (a: number, b: number): number =>
    alongLine(knots[0], a, (i) => alongLine(knots[1], b, (j) => f[across[i] * y.length + up[j]]));
  return (at) => {
    if (mayFail !== false) knots.forEach((line, axis) => checkWithin(ctx, at[axis], line));
    else if (fill === null && knots.some((line, axis) => goesBeyond(ctx, at[axis], line)))
      return elementwise(ctx, at, (...nums) => unlinked(ctx, 'float', nums, extrapolated));
    const inside = elementwise(ctx, at, level);
    if (mayFail !== false || fill === null) return inside;
    const ends = knots.map((line) => endsOf(line).map((end) => numOf(end)));
    return ends.reduce((rest, own, axis) => filledBeyond(ctx, rest, at[axis], own, [fill, fill]), inside);
  };
}

export function interpolateModule(ctx: Context): Namespace {
  function splineOf(xs: PyValue, ys: PyValue, degree: PyValue, isNatural = false): PyValue {
    const [x, y] = samples(ctx, xs, ys, false);
    const order = numberOf(ctx, degree ?? int(3));
    if (order !== 1 && order !== 3) return ctx.diagnostics.unknown(`a spline of degree ${order} is not read`);
    const linked = order === 1 ? straightLines(ctx, x, y) : spline(ctx, x, y, isNatural);
    return native('x', (at) => valuesOn(ctx, linked, x, at));
  }
  const regularGrid = native(
    'points values method bounds_error fill_value',
    (points, values, method, mayFail, fill) => {
      const axes = itemsOf(ctx, points);
      if (axes.length !== 2 || (method ?? 'linear') !== 'linear')
        return ctx.diagnostics.unknown('only bilinear interpolation in a grid of two axes is read');
      const at = onGrid(ctx, axes, values, mayFail, fill);
      return native('xi', (given) => {
        const isColumns = given instanceof Seq && given.type === 'tuple';
        return at(isColumns ? given.items : [0, 1].map((i) => taken(ctx, arrayFrom(ctx, given), int(i), int(-1))));
      });
    },
    { fill_value: numOf(NaN) },
  );
  return moduleOf('scipy.interpolate', {
    interp1d: native('x y kind bounds_error fill_value assume_sorted', (xs, ys, kind, mayFail, fill) =>
      interp1d(ctx, xs, ys, kind, mayFail, fill),
    ),
    CubicSpline: native('x y bc_type', (xs, ys, ends) =>
      ends === null || ends === 'not-a-knot' || ends === 'natural'
        ? splineOf(xs, ys, null, ends === 'natural')
        : ctx.diagnostics.unknown("a spline's ends are read only if natural or not-a-knot"),
    ),
    'InterpolatedUnivariateSpline make_interp_spline': native('x y k', (xs, ys, degree) => splineOf(xs, ys, degree)),
    RegularGridInterpolator: regularGrid,
  });
}
