import { ModelError } from '../../../base/model/problem.ts';
import { lerp } from '../../../base/util/numbers.ts';
import { pickColumns } from '../../formats/table/columns.ts';
import type { NumberTable } from '../../formats/table/read.ts';
import type { BlockWithUnits } from '../../formats/units.ts';
import type { Extent } from './extent.ts';

/** A matrix has x along its first row and y down its first column, or else only values, with its first row at one end. */
export type MatrixLayout = 'labelled' | 'top first' | 'bottom first';

export const isMonotonic = (values: Float64Array): boolean =>
  values.every((value, i) => i === 0 || Math.sign(values[1] - values[0]) * (value - values[i - 1]) > 0);

/** The corner of a labelled matrix holds no number, and its labels are in order. */
export function likelyLayout({ values, columns }: NumberTable): MatrixLayout {
  if (!Number.isNaN(values[0])) return 'top first';
  const labels = [values.subarray(1, columns), values.filter((_, i) => i > 0 && i % columns === 0)];
  return labels.every(isMonotonic) ? 'labelled' : 'top first';
}

/** A row of x, y and f for each value of a matrix. One with no labels is spread over `box`, or else has steps of 1. */
export function rowsOfMatrix(table: NumberTable, layout: MatrixLayout, box: Extent | undefined): BlockWithUnits {
  const skip = Number(layout === 'labelled');
  const { source, columns, values } = pickColumns({
    ...table,
    cellErrors: table.cellErrors.map((cellError, i) => (i < skip ? undefined : cellError)),
  });
  const [width, height] = [columns - skip, values.length / columns - skip];
  if (width < 2 || height < 2) throw new ModelError('a matrix needs at least two rows and two columns of values');

  const spread = (axis: number, count: number): number[] =>
    Array.from({ length: count }, (_, i) => (box ? lerp(box.min[axis], box.max[axis], i / (count - 1)) : i));
  const xs = skip ? [...values.subarray(1, columns)] : spread(0, width);
  const ys = skip ? Array.from({ length: height }, (_, j) => values[(j + 1) * columns]) : spread(1, height);
  if (layout === 'top first') ys.reverse();
  const unlabelled = ys.findIndex((y) => !Number.isFinite(y));
  if (unlabelled >= 0) throw new ModelError(`its row ${unlabelled + 2} does not start with a value of y`);

  const rows = new Float64Array(3 * width * height);
  for (let j = 0, next = 0; j < height; j++) {
    for (let i = 0; i < width; i++) {
      rows[next++] = xs[i];
      rows[next++] = ys[j];
      rows[next++] = values[(j + skip) * columns + i + skip];
    }
  }
  return { source, columns: 3, values: rows };
}
