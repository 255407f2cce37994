import { hash } from '../../base/util/hash.ts';
import { valuesAt } from '../compile/evaluate.ts';
import type { Grid } from '../mesh/grid.ts';
import { insideOf } from '../mesh/lattice.ts';
import { rowsWhere } from '../runtime/points.ts';
import { need, type ArrayResource, type Resource } from '../runtime/resource.ts';

/** A swarm's particles after some have moved, left or been made. */
export interface Rearrangement {
  positions: Float64Array;
  /** How many there were. */
  before: number;
  /** For each, the earlier particle whose values it has. Absent if they are the same particles in the same order. */
  sources?: Float64Array;
}

/** An array with a row for each earlier particle, as one with a row for each new one. */
export function rearranged(values: Float64Array, { before, sources }: Omit<Rearrangement, 'positions'>): Float64Array {
  if (!sources || before === 0) return values;
  const size = values.length / before;
  const rows = new Float64Array(sources.length * size);
  for (let i = 0, at = 0; i < sources.length; i++) {
    for (let from = sources[i] * size, end = from + size; from < end; from++) rows[at++] = values[from];
  }
  return rows;
}

/** Particles at some positions, less those that lie outside a grid. */
export function withoutEscaped(grid: Grid, coordinates: ArrayResource): Resource<Rearrangement> {
  const isInside = valuesAt([insideOf(grid)], { dimension: grid.resolution.length, coordinates });
  return {
    key: hash('without escaped', isInside.key),
    *build() {
      const flags = yield* need(isInside);
      const kept = { before: flags.length, sources: flags.includes(0) ? yield* need(rowsWhere(isInside)) : undefined };
      return { ...kept, positions: rearranged(yield* need(coordinates), kept) };
    },
  };
}
