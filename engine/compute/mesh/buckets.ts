import { inSlices, type Task } from '../runtime/resource.ts';
import { productOf, stridesOf } from './grid.ts';

/** A spatial index: equal boxes over a region, each with the items whose bounds reach into it. */
export interface Buckets {
  low: number[];
  /** Buckets for each unit of length. */
  density: number[];
  counts: number[];
  strides: number[];
  /** The items of bucket b are `items[starts[b]]` up to `items[starts[b + 1]]`. */
  starts: Uint32Array;
  items: Uint32Array;
}

export interface Bounds {
  low: number[];
  high: number[];
}

/** The smallest box around points. */
export function* boundsOf(positions: Float64Array, dimension: number): Task<Bounds> {
  const low = Array.from({ length: dimension }, () => Infinity);
  const high = low.map(() => -Infinity);
  yield* inSlices(positions.length / dimension, (from, to) => {
    for (let axis = 0; axis < dimension; axis++) {
      for (let i = from * dimension + axis; i < to * dimension; i += dimension) {
        if (positions[i] < low[axis]) low[axis] = positions[i];
        if (positions[i] > high[axis]) high[axis] = positions[i];
      }
    }
  });
  return { low, high };
}

/** Which bucket a coordinate falls in along one axis: the nearest for one outside, and the first for a NaN. */
export function bucketAlong(
  { low, density, counts }: Pick<Buckets, 'low' | 'density' | 'counts'>,
  axis: number,
  coordinate: number,
): number {
  const along = (coordinate - low[axis]) * density[axis];
  return (along >= counts[axis] ? counts[axis] - 1 : along > 0 ? along : 0) | 0;
}

/** Sorts `count` items into buckets. `measure` writes an item's bounds. */
export function* sortIntoBuckets(
  region: Bounds,
  counts: number[],
  count: number,
  measure: (item: number, into: Bounds) => void,
): Task<Buckets> {
  const { low, high } = region;
  const layout = {
    low,
    counts,
    strides: stridesOf(counts),
    density: counts.map((n, axis) => (high[axis] > low[axis] ? n / (high[axis] - low[axis]) : 0)),
  };
  const box: Bounds = { low: [...low], high: [...high] };
  const first = [0, 0, 0];
  const last = [0, 0, 0];

  const eachPlacing = (visit: (bucket: number, item: number) => void): Task<void> =>
    inSlices(count, (from, to) => {
      for (let item = from; item < to; item++) {
        measure(item, box);
        for (let axis = 0; axis < counts.length; axis++) {
          first[axis] = bucketAlong(layout, axis, box.low[axis]);
          last[axis] = bucketAlong(layout, axis, box.high[axis]);
        }
        for (let k = first[2]; k <= last[2]; k++) {
          for (let j = first[1]; j <= last[1]; j++) {
            for (let i = first[0]; i <= last[0]; i++) visit((k * (counts[1] ?? 1) + j) * counts[0] + i, item);
          }
        }
      }
    });

  const starts = new Uint32Array(productOf(counts) + 1);
  yield* eachPlacing((bucket) => starts[bucket + 1]++);
  yield* inSlices(starts.length - 1, (from, to) => {
    for (let bucket = from; bucket < to; bucket++) starts[bucket + 1] += starts[bucket];
  });
  const items = new Uint32Array(starts[starts.length - 1]);
  const next = starts.slice();
  yield* eachPlacing((bucket, item) => (items[next[bucket]++] = item));
  return { ...layout, starts, items };
}
