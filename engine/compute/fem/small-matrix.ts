// Elements' matrices. A symmetric one is kept as its lower triangle, row by row.

export const triangleLength = (width: number): number => (width * (width + 1)) / 2;

export const triangleIndex = (i: number, j: number): number => (i >= j ? triangleLength(i) + j : triangleLength(j) + i);

/** Inverts a square matrix in place, by Gauss-Jordan elimination. No leading minor may be zero. */
export function invert(matrix: Float64Array, width: number, at = 0): void {
  for (let k = 0; k < width; k++) {
    const row = at + k * width;
    const scale = 1 / matrix[row + k];
    matrix[row + k] = 1;
    for (let j = 0; j < width; j++) matrix[row + j] *= scale;
    for (let other = at; other < at + width * width; other += width) {
      if (other === row) continue;
      const factor = matrix[other + k];
      matrix[other + k] = 0;
      for (let j = 0; j < width; j++) matrix[other + j] -= factor * matrix[row + j];
    }
  }
}
