import type { Dimension } from '../../base/units/dimension.ts';
import { rowAt } from '../../base/util/numbers.ts';
import { evaluate } from '../../compute/compile/evaluate.ts';
import { givenArray, positionsOf, subsetOf } from '../../compute/runtime/points.ts';
import { need, type Task } from '../../compute/runtime/resource.ts';
import { fnOf, meshOf, siteOf, type Fn } from '../../graph/declaration/values.ts';
import type { Lowering } from '../../graph/lowering/lowering.ts';
import { placesOf } from '../../graph/lowering/places.ts';
import { onDefaultPlace, probePointAt, type ProbePoint } from './default-place.ts';

export interface RowsRequest {
  /** Left out, the rows are only the points of `on`. */
  node?: string;
  output?: string;
  /** A mesh, an index set or a swarm; the function's own when left out. */
  on?: string;
  start: number;
  count: number;
}

export interface Rows extends Pick<Fn, 'type' | 'shape' | 'units' | 'categories'> {
  on?: string;
  size: number;
  dimension: number;
  lengthUnits?: Dimension;
  total: number;
  start: number;
  /** `index` is the node's or the particle's own. A row that failed has no values. */
  rows: { index: number; spot: ProbePoint; values?: number[] }[];
}

/** One page of a function's values on a place. Only that page is evaluated. */
export function* rowsOf(lowering: Lowering, { node, output, on, start, count }: RowsRequest): Task<Rows> {
  const chosen = placesOf(lowering).find((named) => named.name === on);
  const { place, name } = chosen ?? onDefaultPlace(lowering, node ?? on ?? '', output);
  const { parts, type, shape, units, categories } = node ? lowering.fn(node, siteOf(place), output) : fnOf([]);
  const { dimension } = place;
  const positions = yield* need(positionsOf(place));
  const members = place.rows && (yield* need(place.rows));
  const total = positions.length / dimension;
  const page = Float64Array.from({ length: Math.max(0, Math.min(count, total - start)) }, (_, i) => start + i);
  const { values, codes } = yield* evaluate(parts, subsetOf(place, givenArray(page)));

  const size = parts.length;
  const rows = Array.from(page, (row, i) => ({
    index: members?.[row] ?? row,
    spot: probePointAt({ name, place }, positions, row),
    values: codes?.[i] ? undefined : rowAt(values, size, i),
  }));
  const lengthUnits = meshOf(place).units;
  return { on: name, type, shape, units, categories, size, dimension, lengthUnits, total, start, rows };
}
