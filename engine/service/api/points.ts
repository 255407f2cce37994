import { ModelError } from '../../base/model/problem.ts';
import { givenPoints, type Points } from '../../compute/runtime/points.ts';

/** Inputs that a user listed. */
export function pointsFrom(rows: readonly (readonly number[])[]): Points {
  if (rows.length === 0) throw new ModelError('the list of inputs is empty');
  const { length } = rows[0];
  if (length < 1 || length > 3) throw new ModelError(`an input is one to three numbers, and not ${length}`);
  const other = rows.find((row) => row.length !== length);
  if (other)
    throw new ModelError(`the inputs (${rows[0].join(', ')}) and (${other.join(', ')}) must have equally many numbers`);
  return givenPoints(length, rows.flat());
}
