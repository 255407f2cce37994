import { hash } from '../../base/util/hash.ts';
import { valuesAt } from '../compile/evaluate.ts';
import { position, type Expr } from '../compile/expression.ts';
import type { Points } from '../runtime/points.ts';
import { need, type ArrayResource, type Resource } from '../runtime/resource.ts';
import type { Buckets } from './buckets.ts';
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

/** The points of element e are `items[starts[e]]` up to `items[starts[e + 1]]`, in ascending order. */
export type PointsByElement = Pick<Buckets, 'starts' | 'items'>;

function countingSort(rows: Float64Array, width: number, elements: number): PointsByElement {
  const starts = new Uint32Array(elements + 1);
  const items = new Uint32Array(rows.length / width);
  for (let at = 0; at < rows.length; at += width) starts[(rows[at] | 0) + 1]++;
  for (let element = 0; element < elements; element++) starts[element + 1] += starts[element];
  const next = starts.slice();
  for (let point = 0; point < items.length; point++) items[next[rows[point * width] | 0]++] = point;
  return { starts, items };
}

export const pointsByElement = (grid: Grid, located: ArrayResource): Resource<PointsByElement> => ({
  key: hash('by element', located.key, grid.resolution),
  *build() {
    return countingSort(yield* need(located), grid.resolution.length + 1, elementCount(grid));
  },
});

export function emptyBuckets({ starts }: PointsByElement): number {
  let empty = 0;
  for (let i = 1; i < starts.length; i++) if (starts[i] === starts[i - 1]) empty++;
  return empty;
}
