import { hash } from '../../base/util/hash.ts';
import { inSlices, need, quickResource, type ArrayResource } from './resource.ts';

/** Inputs to evaluate at. */
export interface Points {
  /** Numbers in each input. With 0 there is one input, and it is empty. */
  readonly dimension: number;
  readonly coordinates: ArrayResource;
  /** Only these rows, in this order: an index set, a page of a table, a thinned swarm, one probed particle. */
  readonly rows?: ArrayResource;
}

export const givenArray = (values: Float64Array): ArrayResource => quickResource(hash('given', values), () => values);

export const givenPoints = (dimension: number, coordinates: ArrayLike<number>): Points => ({
  dimension,
  coordinates: givenArray(Float64Array.from(coordinates)),
});

export const NO_INPUT: Points = givenPoints(0, []);

/** Some rows of an array that has `stride` numbers in each. Without `rows`, the array itself. */
export function pickRows(array: ArrayResource, stride: number, rows: ArrayResource | undefined): ArrayResource {
  if (!rows) return array;
  return {
    key: hash('rows', array.key, stride, rows.key),
    *build() {
      const source = yield* need(array);
      const indices = yield* need(rows);
      const picked = new Float64Array(indices.length * stride);
      yield* inSlices(indices.length, (from, to) => {
        for (let i = from; i < to; i++) {
          for (let k = 0; k < stride; k++) picked[i * stride + k] = source[indices[i] * stride + k];
        }
      });
      return picked;
    },
  };
}

/** The coordinates of exactly the points that are evaluated. */
export const positionsOf = ({ coordinates, dimension, rows }: Points): ArrayResource =>
  pickRows(coordinates, dimension, rows);

/** Some of `points`, by their place among them. */
export const subsetOf = (points: Points, rows: ArrayResource): Points => ({
  dimension: points.dimension,
  coordinates: points.coordinates,
  rows: points.rows ? pickRows(points.rows, 1, rows) : rows,
});

/** The indices of the entries of `mask` that are not 0, ascending. */
export function rowsWhere(mask: ArrayResource): ArrayResource {
  return {
    key: hash('rows where', mask.key),
    *build() {
      const flags = yield* need(mask);
      const rows = new Float64Array(flags.length);
      let count = 0;
      yield* inSlices(flags.length, (from, to) => {
        for (let row = from; row < to; row++) if (flags[row]) rows[count++] = row;
      });
      return rows.slice(0, count);
    },
  };
}
