import { append } from '../../base/util/lists.ts';
import { rowAt } from '../../base/util/numbers.ts';
import { positionsOf } from '../../compute/runtime/points.ts';
import { inSlices, need, type Task } from '../../compute/runtime/resource.ts';
import { isShown, type Field } from '../../graph/nodes/figures/field.ts';
import type { Flaw } from './picture.ts';

/** None of these is in any colour map but the greys. */
export const FLAW_COLOURS: Record<Flaw['kind'], string> = {
  failed: '#ff2fd0',
  NaN: '#9aa0a8',
  '+∞': '#ff3b00',
  '−∞': '#00e5ff',
  'not positive': '#d9d2c3',
};

/** More values than this get a colour bar rather than a legend. */
const MOST_CATEGORIES = 24;

/** What a field holds. Without any sound value, `min` is above `max`. */
export interface Extent {
  min: number;
  max: number;
  /** Its values, if they were asked for and are few. */
  distinct?: Set<number>;
  flaws: Flaw[];
}

export function flawOf(value: number, hasFailed: boolean): Flaw['kind'] {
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

function* flawsAt(field: Field, rowsByKind: Map<Flaw['kind'], number[]>, among: number, swarm?: string): Task<Flaw[]> {
  if (rowsByKind.size === 0) return [];
  const { points } = field;
  const positions = yield* need(positionsOf(points));
  const indices = points.rows && (yield* need(points.rows));
  return [...rowsByKind].map(([kind, rows]) => {
    // The middle one is more likely than the first to lie well inside the patch.
    const row = rows[rows.length >> 1];
    const point = rowAt(positions, points.dimension, row);
    const particle = swarm === undefined ? undefined : { swarm, index: indices?.[row] ?? row };
    return { kind, colour: FLAW_COLOURS[kind], count: rows.length, among, spot: { point, particle } };
  });
}

export function* extentOf(field: Field, wanted: Wanted): Task<Extent> {
  const { values, codes, count, isMasked } = field;
  const stride = field.parts.length;
  const floor = wanted.log ? 0 : -Infinity;
  const flawed = new Map<Flaw['kind'], number[]>();
  const extent: Extent = {
    min: Infinity,
    max: -Infinity,
    distinct: wanted.distinct ? new Set() : undefined,
    flaws: [],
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
        append(flawed, flawOf(value, hasFailed), i);
        continue;
      }
      if (value < min) min = value;
      if (value > max) max = value;
      if (distinct && value !== previous && distinct.add(value).size > MOST_CATEGORIES) distinct = undefined;
      previous = value;
    }
    Object.assign(extent, { min, max, distinct });
  });
  return { ...extent, flaws: yield* flawsAt(field, flawed, shown, wanted.swarm) };
}

/** The extent of several fields together. Each kind of flaw is counted in the first that has it. */
export function* jointExtent(fields: readonly Field[], wanted: Wanted): Task<Extent> {
  const extents: Extent[] = [];
  for (const field of new Set(fields)) extents.push(yield* extentOf(field, wanted));
  const distinct = new Set(extents.flatMap((extent) => [...(extent.distinct ?? [])]));
  const flaws = extents.flatMap((extent) => extent.flaws);
  return {
    min: Math.min(...extents.map(({ min }) => min)),
    max: Math.max(...extents.map(({ max }) => max)),
    distinct: extents.every((extent) => extent.distinct) && distinct.size <= MOST_CATEGORIES ? distinct : undefined,
    flaws: flaws.filter((flaw) => flaw === flaws.find(({ kind }) => kind === flaw.kind)),
  };
}
