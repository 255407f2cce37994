import { inSlices, type Task } from './resource.ts';

/**
 * The sum of one column of some rows, each times its weight. The rounding error is carried along (Neumaier's method),
 * so that it does not drift over millions of terms.
 */
export function* sumOf(rows: Float64Array, size = 1, column = 0, weights?: Float64Array): Task<number> {
  // Numbers in an array are not boxed afresh at each change.
  const [sum, lost] = [new Float64Array(1), new Float64Array(1)];
  yield* inSlices(rows.length / size, (from, to) => {
    for (let i = from; i < to; i++) {
      const term = rows[i * size + column] * (weights ? weights[i] : 1);
      const next = sum[0] + term;
      lost[0] += Math.abs(sum[0]) >= Math.abs(term) ? sum[0] - next + term : term - next + sum[0];
      sum[0] = next;
    }
  });
  return Number.isFinite(sum[0]) ? sum[0] + lost[0] : sum[0];
}
