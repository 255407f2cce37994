import {
  all,
  and,
  call,
  eq,
  le,
  lt,
  max,
  min,
  mul,
  not,
  or,
  parameter,
  select,
  sub,
  sum,
  type Expr,
  type Routine,
} from '../compile/expression.ts';
import type { Table } from '../declaration/context.ts';
import { quickResource } from '../runtime/resource.ts';

/** Up to this many edges are written out in the kernel; more go to a loop. */
const MOST_UNROLLED = 48;

type Point = readonly Expr[];

const isWithin = (value: Expr, a: Expr, b: Expr): Expr => and(le(min(a, b), value), le(value, max(a, b)));

/** By the non-zero winding rule, with the edges inside. */
function unrolledTest([x, y]: Point, vertices: readonly Point[]): Expr {
  const edges = vertices.map(([ax, ay], i) => {
    const [bx, by] = vertices[(i + 1) % vertices.length];
    const side = sub(mul(sub(bx, ax), sub(y, ay)), mul(sub(x, ax), sub(by, ay)));
    const crossing = sub(le(ay, y), le(by, y));
    return {
      turn: select(lt(0, mul(crossing, side)), crossing, 0),
      touches: select(eq(side, 0), and(isWithin(x, ax, bx), isWithin(y, ay, by)), 0),
    };
  });
  return edges.reduce((inside, { touches }) => or(inside, touches), not(eq(sum(edges.map(({ turn }) => turn)), 0)));
}

function loopedTest({ values, columns, rows }: Table): Routine {
  return ([x, y], results) => {
    let winding = 0;
    let touches = false;
    for (let i = 0, previous = rows - 1; i < rows; previous = i++) {
      const ay = values[previous * columns + 1];
      const by = values[i * columns + 1];
      if ((y < ay && y < by) || (y > ay && y > by)) continue;
      const ax = values[previous * columns];
      const bx = values[i * columns];
      const side = (bx - ax) * (y - ay) - (x - ax) * (by - ay);
      const crossing = Number(ay <= y) - Number(by <= y);
      if (crossing * side > 0) winding += crossing;
      touches ||= side === 0 && Math.min(ax, bx) <= x && x <= Math.max(ax, bx);
    }
    results[0] = Number(touches || winding !== 0);
  };
}

/** Whether a point is in the polygon whose vertices are a table's rows. */
export function polygonTest(point: Point, table: Table): Expr {
  const { values, columns, rows, resource } = table;
  const axes = [0, 1].map((axis) => Array.from({ length: rows }, (_, row) => values[row * columns + axis]));
  const isNear = all(
    axes.map((coordinates, axis) =>
      isWithin(
        point[axis],
        parameter(coordinates.reduce((a, b) => Math.min(a, b))),
        parameter(coordinates.reduce((a, b) => Math.max(a, b))),
      ),
    ),
  );
  if (rows > MOST_UNROLLED) {
    const routine = quickResource(`${resource.key}/polygon ${columns}`, () => loopedTest(table));
    return select(isNear, call(routine, point, 1)[0], 0);
  }
  return select(
    isNear,
    unrolledTest(
      point,
      axes[0].map((x, row) => [parameter(x), parameter(axes[1][row])]),
    ),
    0,
  );
}
