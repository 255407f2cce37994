import { expect, test } from 'vitest';
import { input } from '../compile/expression.ts';
import { plainBackEnd } from '../compile/plain.ts';
import { randomNumbers, runOn, simdKernel } from '../compile/testing.ts';
import { givenArray } from '../runtime/points.ts';
import { polygonTest } from './polygon.ts';

function insideAt(vertices, points, backEnd = plainBackEnd) {
  const values = Float64Array.from(vertices.flat());
  const table = { values, columns: vertices[0].length, rows: vertices.length, resource: givenArray(values) };
  return [...runOn(backEnd, [polygonTest([input(0), input(1)], table)], 2, points.flat()).values];
}

/** Sums the angles that the edges subtend. */
function windsRound(vertices, [x, y]) {
  const angles = vertices.map(([ax, ay], i) => {
    const [bx, by] = vertices[(i + 1) % vertices.length];
    return Math.atan2((ax - x) * (by - y) - (ay - y) * (bx - x), (ax - x) * (bx - x) + (ay - y) * (by - y));
  });
  return Number(Math.abs(angles.reduce((a, b) => a + b)) > 1);
}

// oxfmt-ignore
test('edges and corners are inside in either order, and points that are not finite are not', () => {
  const notched = [[0, 0], [4, 0], [4, 4], [2, 2], [0, 4], [0, 0]];
  const on = [[0, 0], [2, 0], [4, 1], [3, 3], [2, 2], [0, 4], [1, 2]];
  const off = [[2, 3], [2, 4], [5, 0], [-1, 2], [NaN, 1], [1, NaN], [-Infinity, 1]];
  for (const vertices of [notched, notched.toReversed()]) {
    expect(insideAt(vertices, [...on, ...off])).toEqual([...on.map(() => 1), ...off.map(() => 0)]);
  }
  expect(insideAt([[0, 1], [2, 1], [1, 1]], [[0.5, 1], [3, 1], [1, 1.1]])).toEqual([1, 0, 0]);
});

test.each([3, 7, 60])('a tangled polygon of %i vertices follows the winding rule on both back ends', (length) => {
  const random = randomNumbers(length);
  const vertices = Array.from({ length }, () => [random(), random(), 0]);
  // Rows of a fine lattice, as in a picture, so that whole runs of points are decided at once.
  const points = Array.from({ length: 12_000 }, (_, i) => [(i % 600) / 500 - 0.1, Math.floor(i / 600) / 17 - 0.1]);
  const expected = points.map((point) => windsRound(vertices, point));
  expect(insideAt(vertices, points)).toEqual(expected);
  expect(insideAt(vertices, points, simdKernel)).toEqual(expected);
});
