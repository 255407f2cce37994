import { call, type Expr, type Routine } from '../compile/expression.ts';
import { boundsOf, bucketAlong, sortIntoBuckets } from '../mesh/buckets.ts';
import type { Task } from '../runtime/resource.ts';
import type { Table } from '../runtime/table.ts';

/** Edges are sorted into horizontal bands, and an average edge reaches into at most this many. */
const BANDS_PER_EDGE = 8;

/** The vertices' x and y, with the first again at the end, so that edge i runs from vertex i to vertex i + 1. */
const outlineOf = ({ values, columns, rows }: Table): Float64Array =>
  Float64Array.from({ length: 2 * rows + 2 }, (_, i) => values[((i >> 1) % rows) * columns + (i & 1)]);

function* windingTest(table: Table): Task<Routine> {
  const outline = outlineOf(table);
  const { low, high } = yield* boundsOf(outline, 2);
  const [left, bottom, right, top] = [...low, ...high];
  let climb = 0;
  for (let i = 1; i < 2 * table.rows; i += 2) climb += Math.abs(outline[i + 2] - outline[i]);
  const count = Math.ceil((BANDS_PER_EDGE * table.rows * (top - bottom)) / climb) || 1;
  const bands = yield* sortIntoBuckets({ low: [bottom], high: [top] }, [count], table.rows, (edge, box) => {
    box.low[0] = Math.min(outline[2 * edge + 1], outline[2 * edge + 3]);
    box.high[0] = Math.max(outline[2 * edge + 1], outline[2 * edge + 3]);
  });
  const { starts, items } = bands;

  /** Positive to the left of the edge that starts at `outline[i]`, and negative to its right. */
  const sideOf = (i: number, x: number, y: number): number =>
    (outline[i + 2] - outline[i]) * (y - outline[i + 1]) - (x - outline[i]) * (outline[i + 3] - outline[i + 1]);

  /** Whether an edge's ends are not both to one side of a range. */
  const reaches = (i: number, from: number, to: number): boolean =>
    (outline[i] >= from || outline[i + 2] >= from) && (outline[i] <= to || outline[i + 2] <= to);

  function contains(x: number, y: number): number {
    if (!(x >= left && x <= right && y >= bottom && y <= top)) return 0;
    const band = bucketAlong(bands, 0, y);
    let winding = 0;
    for (let item = starts[band]; item < starts[band + 1]; item++) {
      const i = 2 * items[item];
      const side = sideOf(i, x, y);
      if (side === 0 && reaches(i, x, x) && reaches(i + 1, y, y)) return 1;
      const crossing = Number(outline[i + 1] <= y) - Number(outline[i + 3] <= y);
      winding += crossing * Number(crossing * side > 0);
    }
    return Number(winding !== 0);
  }

  function meetsOutline(x0: number, y0: number, x1: number, y1: number): boolean {
    if (x1 < left || x0 > right || y1 < bottom || y0 > top) return false;
    const end = starts[bucketAlong(bands, 0, y1) + 1];
    for (let item = starts[bucketAlong(bands, 0, y0)]; item < end; item++) {
      const i = 2 * items[item];
      if (!reaches(i, x0, x1) || !reaches(i + 1, y0, y1)) continue;
      // Of the box's corners, the ends of one diagonal lie furthest to either side of the edge.
      const rises = outline[i + 2] > outline[i] === outline[i + 3] > outline[i + 1];
      if (!(Math.sign(sideOf(i, x0, rises ? y1 : y0)) * sideOf(i, x1, rises ? y0 : y1) > 0)) return true;
    }
    return false;
  }

  const test: Routine = (point, results) => {
    results[0] = contains(point[0], point[1]);
  };
  test.isSameOver = (from, to) => !meetsOutline(from[0], from[1], to[0], to[1]);
  return test;
}

/** Whether a point is in the polygon whose vertices are a table's rows: by the non-zero winding rule, or on an edge. */
export function polygonTest(point: readonly Expr[], table: Table): Expr {
  const routine = { key: `${table.resource.key}/polygon ${table.columns}`, build: () => windingTest(table) };
  return call(routine, point, 1)[0];
}
