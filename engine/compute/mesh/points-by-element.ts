import { hash } from '../../base/util/hash.ts';
import { valuesAt } from '../compile/evaluate.ts';
import { position, type Expr } from '../compile/expression.ts';
import type { Points } from '../runtime/points.ts';
import { need, type ArrayResource, type Resource } from '../runtime/resource.ts';
import { sortIntoBuckets, type Buckets } from './buckets.ts';
import { elementCount, stridesOf, type Grid } from './grid.ts';
import { locate } from './locate.ts';
import { flatIndex } from './location.ts';

/** The element that holds the input, and the input's local coordinates there. */
export function locateInput(grid: Grid): [element: Expr, ...local: Expr[]] {
  const { cell, local } = locate(grid, position(grid.resolution.length));
  return [flatIndex(grid, 'element stride', cell, stridesOf(grid.resolution)), ...local];
}

/** For each point, its element and its local coordinates. */
export const locatePoints = (grid: Grid, points: Points): ArrayResource => valuesAt(locateInput(grid), points);

/** A bucket for each element, with its points in ascending order. */
export const pointsByElement = (grid: Grid, located: ArrayResource): Resource<Buckets> => ({
  key: hash('by element', located.key, grid.resolution),
  *build() {
    const rows = yield* need(located);
    const [width, elements] = [grid.resolution.length + 1, elementCount(grid)];
    return yield* sortIntoBuckets({ low: [0], high: [elements] }, [elements], rows.length / width, (point, box) => {
      box.low[0] = box.high[0] = rows[point * width] + 0.5;
    });
  },
});

export const emptyBuckets = ({ starts }: Buckets): number =>
  starts.reduce((total, start, i) => total + Number(start === starts[i + 1]), 0);
