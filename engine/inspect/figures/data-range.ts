import { append, distinctBy } from '../../base/util/lists.ts';
import { rowAt } from '../../base/util/numbers.ts';
import { positionsOf } from '../../compute/runtime/points.ts';
import { inSlices, need, type Task } from '../../compute/runtime/resource.ts';
import { isShown, type SampledField } from '../../graph/nodes/figures/sampling.ts';
import type { InvalidPoints } from './picture.ts';

/** A colour scale that comes near one of these takes another in its place. */
export const INVALID_COLOURS: Record<InvalidPoints['kind'], string> = {
  failed: '#ff2fd0',
  NaN: '#9aa0a8',
  '+∞': '#ff3b00',
  '−∞': '#00e5ff',
  'not positive': '#d9d2c3',
};

/** More values than this get a colour bar rather than a legend. */
const MOST_CATEGORIES = 24;

/** What a field holds. Without any sound value, `min` is above `max`. */
export interface DataRange {
  min: number;
  max: number;
  /** Its values, if they were asked for and are few. */
  distinct?: Set<number>;
  invalid: InvalidPoints[];
}

export function invalidKindOf(value: number, hasFailed: boolean): InvalidPoints['kind'] {
  if (hasFailed) return 'failed';
  if (Number.isNaN(value)) return 'NaN';
  return Number.isFinite(value) ? 'not positive' : value > 0 ? '+∞' : '−∞';
}

interface Wanted {
  log?: boolean;
  distinct?: boolean;
  /** The swarm's node, if the points are its particles. */
  swarm?: string;
}

function* invalidPointsAt(
  field: SampledField,
  rowsByKind: Map<InvalidPoints['kind'], number[]>,
  among: number,
  swarm?: string,
): Task<InvalidPoints[]> {
  if (rowsByKind.size === 0) return [];
  const { points } = field;
  const positions = yield* need(positionsOf(points));
  const indices = points.rows && (yield* need(points.rows));
  return [...rowsByKind].map(([kind, rows]) => {
    // The middle one is more likely than the first to lie well inside the patch.
    const row = rows[rows.length >> 1];
    const point = rowAt(positions, points.dimension, row);
    const particle = swarm === undefined ? undefined : { swarm, index: indices?.[row] ?? row };
    return { kind, colour: INVALID_COLOURS[kind], count: rows.length, among, spot: { point, particle } };
  });
}

export function* dataRangeOf(field: SampledField, wanted: Wanted): Task<DataRange> {
  const { values, codes, count, isMasked } = field;
  const stride = field.parts.length;
  const floor = wanted.log ? 0 : -Infinity;
  const invalidRows = new Map<InvalidPoints['kind'], number[]>();
  const extent: DataRange = {
    min: Infinity,
    max: -Infinity,
    distinct: wanted.distinct ? new Set() : undefined,
    invalid: [],
  };
  let shown = 0;
  yield* inSlices(count, (from, to) => {
    let { min, max, distinct } = extent;
    let previous = NaN;
    for (let i = from; i < to; i++) {
      if (isMasked && !isShown(field, i)) continue;
      shown++;
      const value = values[i * stride];
      const hasFailed = codes !== undefined && codes[i] !== 0;
      if (hasFailed || !(value > floor && value < Infinity)) {
        append(invalidRows, invalidKindOf(value, hasFailed), i);
        continue;
      }
      if (value < min) min = value;
      if (value > max) max = value;
      if (distinct && value !== previous && distinct.add(value).size > MOST_CATEGORIES) distinct = undefined;
      previous = value;
    }
    Object.assign(extent, { min, max, distinct });
  });
  return { ...extent, invalid: yield* invalidPointsAt(field, invalidRows, shown, wanted.swarm) };
}

/** The extent of several fields together. Each kind of invalid point is counted in the first that has it. */
export function* jointDataRange(fields: readonly SampledField[], wanted: Wanted): Task<DataRange> {
  const extents: DataRange[] = [];
  for (const field of new Set(fields)) extents.push(yield* dataRangeOf(field, wanted));
  const distinct = new Set(extents.flatMap((extent) => [...(extent.distinct ?? [])]));
  const invalid = extents.flatMap((extent) => extent.invalid);
  return {
    min: Math.min(...extents.map(({ min }) => min)),
    max: Math.max(...extents.map(({ max }) => max)),
    distinct: extents.every((extent) => extent.distinct) && distinct.size <= MOST_CATEGORIES ? distinct : undefined,
    invalid: distinctBy(invalid, ({ kind }) => kind),
  };
}
