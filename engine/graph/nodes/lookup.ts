import { ModelError } from '../../base/model/problem.ts';
import {
  add,
  after,
  clamp,
  constant,
  div,
  le,
  load,
  min,
  mul,
  parameter,
  select,
  sub,
  trusted,
  type Expr,
} from '../../compute/compile/expression.ts';
import type { Table } from '../../compute/runtime/table.ts';
import { commonUnits, scalarDouble } from '../declaration/checks.ts';
import { defineNode } from '../declaration/definition.ts';
import { fnOf } from '../declaration/values.ts';

/** Where the interval that holds `at` starts, among `count` rising knots `stride` apart: a binary search, unrolled. */
function intervalStart(knot: (start: Expr) => Expr, count: number, stride: number, at: Expr): Expr {
  const last = parameter(stride * (count - 2));
  let start = constant(0);
  for (let step = 2 ** Math.ceil(Math.log2(count)) / 2; step >= 1; step /= 2) {
    const further = min(add(start, step * stride), last);
    start = select(le(knot(further), at), further, start);
  }
  return start;
}

export const lookupNode = defineNode({
  type: 'lookup',
  title: 'Lookup table',
  family: 'Maths',
  help: 'Interpolates in a straight line between rows of x and y. Beyond the table it keeps the first or the last y.',
  keywords: ['interp', 'profile', 'curve', 'piecewise', 'np.interp'],
  mayGiveNan: () => true,
  inputs: [{ name: 'value', label: 'x', default: { type: 'input', output: 'x' } }],
  settings: {
    table: {
      kind: 'table',
      label: 'Rows',
      columns: ['x', 'y'],
      default: [
        [0, 0],
        [1, 1],
      ],
    },
  },
  lower(context) {
    const { rows, columns, values, resource, units } = context.table(context.settings.table);
    if (columns !== 2 || rows < 2) throw new ModelError('the table needs two columns, x and y, and at least two rows');
    for (let row = 1; row < rows; row++) {
      if (!(values[2 * row] > values[2 * row - 2]))
        throw new ModelError(`x must rise from row to row, but row ${row + 1} does not`);
    }
    const argument = scalarDouble(context, 'value');
    commonUnits(context, [argument, fnOf([], { units: units[0] })], 'compares');
    const [x] = argument.parts;

    const start = intervalStart((at) => load(resource, at), rows, 2, x);
    const [x0, y0, x1, y1] = [0, 1, 2, 3].map((offset) => load(resource, add(start, offset)));
    const onLine = add(y0, mul(div(sub(y1, y0), sub(x1, x0)), sub(x, x0)));
    return fnOf([after(trusted(select(le(x, x0), y0, select(le(x1, x), y1, onLine))), [x])], { units: units[1] });
  },
});

/** A large grid is checked once, and not on every edit. */
const shapes = new WeakMap<Float64Array, number[]>();

/** How many values of x and of y there are, in rows of x, y and f where x runs fastest. */
export function shapeOf({ rows, columns, values }: Table): number[] {
  const known = shapes.get(values);
  if (known) return known;
  let width = 1;
  while (width < rows && values[3 * width + 1] === values[1]) width++;
  if (columns !== 3 || width < 2 || rows < 2 * width || rows % width !== 0) {
    throw new ModelError(
      'the table needs a row of x, y and f for each point of a grid of at least 2 × 2, with x running fastest',
    );
  }
  for (let row = 0; row < rows; row++) {
    const [i, x, y] = [row % width, values[3 * row], values[3 * row + 1]];
    const isAligned = x === values[3 * i] && y === values[3 * (row - i) + 1];
    const rises = (i === 0 || x > values[3 * row - 3]) && (row < width || y > values[3 * (row - width) + 1]);
    if (!isAligned || !rises)
      throw new ModelError(`row ${row + 1} is out of place: x must rise, and then start again at a higher y`);
  }
  shapes.set(values, [width, rows / width]);
  return [width, rows / width];
}

/** Where in the table the interval that holds `at` starts, and how far along it `at` is. */
function interval({ resource }: Table, axis: number, count: number, stride: number, at: Expr): [Expr, Expr] {
  const knot = (start: Expr): Expr => load(resource, add(start, axis));
  const start = intervalStart(knot, count, stride, at);
  const [low, high] = [knot(start), knot(add(start, stride))];
  const along = div(sub(at, low), sub(high, low));
  return [start, clamp(along, 0, 1)];
}

const between = (a: Expr, b: Expr, t: Expr): Expr => add(mul(sub(1, t), a), mul(t, b));

export const gridNode = defineNode({
  type: 'grid',
  title: 'Lookup grid',
  family: 'Maths',
  help: 'Interpolates bilinearly in a grid of x, y and f, such as topography. Beyond the grid it keeps the value at the nearest edge.',
  keywords: ['interp2d', 'bilinear', 'xyz', 'raster', 'table', 'topography', 'RegularGridInterpolator'],
  mayGiveNan: () => true,
  inputs: [
    { name: 'x', default: { type: 'input', output: 'x' } },
    { name: 'y', default: { type: 'input', output: 'y' } },
  ],
  settings: {
    table: {
      kind: 'table',
      label: 'Rows',
      columns: ['x', 'y', 'f'],
      default: [
        [0, 0, 0],
        [1, 0, 1],
        [0, 1, 1],
        [1, 1, 0],
      ],
    },
  },
  lower(context) {
    const table = context.table(context.settings.table);
    const [width, height] = shapeOf(table);
    const [x, y] = ['x', 'y'].map((socket, axis) => {
      const argument = scalarDouble(context, socket);
      commonUnits(context, [argument, fnOf([], { units: table.units[axis] })], 'compares');
      return argument.parts[0];
    });
    const [left, s] = interval(table, 0, width, 3, x);
    const [bottom, t] = interval(table, 1, height, 3 * width, y);
    const [a, b, c, d] = [0, 1, width, width + 1].map((row) =>
      load(table.resource, add(add(left, bottom), 3 * row + 2)),
    );
    return fnOf([after(trusted(between(between(a, b, s), between(c, d, s), t)), [x, y])], { units: table.units[2] });
  },
});

export const lookupNodes = [lookupNode, gridNode];
