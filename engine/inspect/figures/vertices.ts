import type { Bounds } from '../../compute/mesh/buckets.ts';
import { extentsOf } from './camera.ts';
import type { VertexGrid } from './picture.ts';

export const LINE_END = [NaN, NaN, NaN];

/** Software WebGL takes a millisecond for 1,500 dots. On a flat figure, more than this are painted into an image. */
export const QUICK_DOTS = 16_000;

/** A relief's height, as a share of its longer side. */
export const RELIEF_HEIGHT = 0.4;

/** Positions as a mark holds them. This is worked out in doubles, so a deep zoom loses nothing to the GPU's floats. */
export function inWindow(positions: ArrayLike<number>, window: Bounds): Float32Array {
  const { low } = window;
  const extents = extentsOf(window);
  const dimension = low.length;
  const count = positions.length / dimension;
  const fractions = new Float32Array(3 * count);
  for (let axis = 0; axis < dimension; axis++)
    for (let i = 0; i < count; i++)
      fractions[3 * i + axis] = (positions[i * dimension + axis] - low[axis]) / extents[axis];
  return fractions;
}

/** The point of a shape at fractions of its columns and its rows. */
export function pointOn({ columns, rows, positions }: VertexGrid, u: number, v: number): number[] {
  const [x, y] = [u * (columns - 1), v * (rows - 1)];
  const i = Math.max(0, Math.min(Math.floor(x), columns - 2));
  const j = Math.max(0, Math.min(Math.floor(y), rows - 2));
  return [0, 1, 2].map((axis) => {
    const at = (di: number, dj: number): number => positions[3 * ((j + dj) * columns + i + di) + axis];
    const [below, above] = [0, 1].map((dj) => at(0, dj) + (x - i) * (at(1, dj) - at(0, dj)));
    return below + (y - j) * (above - below);
  });
}
