/** The row and column of each stored component of a symmetric tensor, in 2D and in 3D. */
// oxfmt-ignore
export const SYMMETRIC_ORDER: Record<number, [number, number][]> = {
  2: [[0, 0], [1, 1], [0, 1]],
  3: [[0, 0], [1, 1], [2, 2], [0, 1], [0, 2], [1, 2]],
};
