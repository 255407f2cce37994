import { clampTo } from '../../base/util/numbers.ts';
import { inSlices, type Task } from '../../compute/runtime/resource.ts';
import { isShown, type SampledField } from '../../graph/nodes/figures/sampling.ts';
import { fractionIn } from './axis-range.ts';
import type { Mark, VertexGrid, Raster, AxisRange } from './picture.ts';
import { pointOn, RELIEF_HEIGHT } from './vertices.ts';

/** Software WebGL is slow with many triangles, so the detail is in the shading. */
const VERTICES = { draft: 64, fine: 128 };

/** A flat raster, raised to its values and shaded by its slopes. */
export function* raise(raster: Raster, field: SampledField, span: AxisRange, isDraft: boolean): Task<Raster> {
  const { columns, rows, pixels } = raster;
  const fractionOf = fractionIn(span);
  const heights = new Float32Array(field.count);
  yield* inSlices(field.count, (from, to) => {
    for (let i = from; i < to; i++) {
      const isSound = isShown(field, i) && !field.codes?.[i];
      heights[i] = isSound ? clampTo(fractionOf(field.values[i * field.parts.length]), 0, 1) || 0 : 0;
    }
  });
  yield* inSlices(field.count, (from, to) => {
    for (let i = from; i < to; i++) {
      const x = i % columns === 0 ? i + 1 : i;
      const y = i < columns ? i + columns : i;
      const slopeX = RELIEF_HEIGHT * columns * (heights[x] - heights[x - 1]);
      const slopeY = RELIEF_HEIGHT * rows * (heights[y] - heights[y - columns]);
      const light = (0.35 * slopeX + 0.45 * slopeY + 0.82) / Math.sqrt(1 + slopeX * slopeX + slopeY * slopeY);
      const shade = Math.min(1, 0.62 + 0.44 * Math.max(light, 0));
      for (let k = 4 * i; k < 4 * i + 3; k++) pixels[k] *= shade;
    }
  });

  const [across, up] = [columns, rows].map((count) => Math.min(count, isDraft ? VERTICES.draft : VERTICES.fine));
  const positions = new Float32Array(3 * across * up);
  yield* inSlices(across * up, (from, to) => {
    for (let vertex = from; vertex < to; vertex++) {
      const [u, v] = [(vertex % across) / (across - 1), Math.floor(vertex / across) / (up - 1)];
      positions.set(pointOn(raster.shape, u, v), 3 * vertex);
      const [x, y] = [u * (columns - 1), v * (rows - 1)];
      const [i, j] = [Math.min(Math.floor(x), columns - 2), Math.min(Math.floor(y), rows - 2)];
      const along = (row: number): number =>
        heights[row * columns + i] * (i + 1 - x) + heights[row * columns + i + 1] * (x - i);
      positions[3 * vertex + 2] = along(j) * (j + 1 - y) + along(j + 1) * (y - j);
    }
  });
  return { ...raster, shape: { columns: across, rows: up, positions } };
}

/** Lays the other layers of a relief on its ground. */
export function drape(marks: readonly Mark[], ground: VertexGrid): void {
  for (const mark of marks) {
    if (mark.kind === 'raster') continue;
    const { positions } = mark;
    for (let i = 0; i < positions.length; i += 3)
      if (!Number.isNaN(positions[i])) positions[i + 2] = pointOn(ground, positions[i], positions[i + 1])[2];
  }
}
