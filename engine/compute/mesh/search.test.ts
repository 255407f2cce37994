import { describe, expect, test } from 'vitest';
import { input, select } from '../compile/expression.ts';
import { randomNumbers, runOn, simdKernel } from '../compile/testing.ts';
import { givenArray } from '../runtime/points.ts';
import { need } from '../runtime/resource.ts';
import { Runtime } from '../runtime/runtime.ts';
import { ElementMap } from './element-map.ts';
import { elementCount, nodePositions, stridesOf } from './grid.ts';
import { locateInDeformed } from './locate-deformed.ts';
import { flatIndex } from './location.ts';
import { elementSearch } from './search.ts';

function searchable(resolution, order, move) {
  const runtime = new Runtime();
  const regular = { resolution, order, min: resolution.map(() => 0), max: resolution.map(() => 1) };
  const nodes = runtime.run(need(nodePositions(regular))).slice();
  const n = resolution.length;
  for (let i = 0; i < nodes.length; i += n) nodes.set(move(...nodes.subarray(i, i + n)).slice(0, n), i);
  const grid = { ...regular, deformed: givenArray(nodes) };
  const search = runtime.run(need(elementSearch(grid)));
  const element = runtime.run(ElementMap.of(grid));
  return {
    count: elementCount(grid),
    find(point) {
      const results = new Float64Array(n + 1);
      search(Float64Array.from(point), results);
      return [...results];
    },
    /** The same, by the expressions that kernels use. */
    locateAll(points) {
      const position = resolution.map((_, axis) => input(axis));
      const { cell, local, inside } = locateInDeformed(grid, position);
      const index = flatIndex(grid, 'element stride', cell, stridesOf(resolution));
      const { values } = runOn(simdKernel, [select(inside, index, -1), ...local], n, points.flat());
      return points.map((_, i) => [...values.subarray(i * (n + 1), (i + 1) * (n + 1))]);
    },
    place(index, local) {
      element.select(index);
      element.map(local);
      return [...element.position];
    },
  };
}

const SHAPES = {
  hilly: (x, y, z = 0) => [x + 0.2 * y * z, y * (1.1 + 0.3 * Math.cos(6 * x)), z + 0.1 * x * y],
  'bent into an arc, inside out': (x, y, z) => [(1 + y) * Math.cos(3 * x), (1 + y) * Math.sin(3 * x), z],
  graded: (x, y, z) => [Math.exp(3 * x), y + x, z],
  'far from the origin': (x, y, z) => [6e6 + 100 * x + 20 * y * y, 6e6 + 100 * y * (1 + x), z],
};

describe.each([
  [[12, 5], 1],
  [[12, 5], 2],
  [[8, 3, 4], 1],
  [[8, 3, 4], 2],
])('a mesh of %j elements of order %i', (resolution, order) => {
  test.each(Object.keys(SHAPES))('%s: points are found where they were put', (shape) => {
    const { count, find, place } = searchable(resolution, order, SHAPES[shape]);
    const random = randomNumbers(1);
    for (let trial = 0; trial < 2 * count; trial++) {
      const index = trial < count ? trial : Math.floor(random() * count);
      const local = resolution.map(random);
      const [found, ...foundLocal] = find(place(index, local));
      expect(found).toBe(index);
      expect(Math.max(...foundLocal.map((t, axis) => Math.abs(t - local[axis])))).toBeLessThan(1e-8);
      // The far corner is on a wall, or shared with higher elements only.
      expect(find(place(index, [1, 1, 1]))[0]).toBe(index);
    }
    expect(find(place(0, [0.5, -1e-4, 0.5]))[0]).toBe(-1);
    for (const bad of [NaN, Infinity, -1e300]) expect(find(resolution.map(() => bad))[0]).toBe(-1);
  });

  test.each(['hilly', 'bent into an arc, inside out'])(
    '%s: kernels agree with the search, at edges and outside',
    (shape) => {
      const { count, find, locateAll, place } = searchable(resolution, order, SHAPES[shape]);
      const random = randomNumbers(2);
      const anywhere = () => (random() < 0.2 ? Math.round(random()) : 2 * random() - 0.5);
      const points = Array.from({ length: 300 }, () => place(Math.floor(random() * count), resolution.map(anywhere)));
      points.push(resolution.map(() => NaN));
      const differences = locateAll(points).flatMap((row, i) => find(points[i]).map((x, k) => Math.abs(x - row[k])));
      expect(Math.max(...differences)).toBeLessThan(1e-13);
    },
  );
});

test('an element with an edge shrunk to a point is found, at that point too', () => {
  const { find, place } = searchable([4, 2], 1, (x, y) => [y * Math.cos(2 * x), y * Math.sin(2 * x)]);
  expect(find(place(2, [0.25, 0.5]))).toEqual([2, expect.closeTo(0.25, 12), expect.closeTo(0.5, 12)]);
  expect(find([0, 0])[0]).toBe(0);
});

test('where a mesh folds over itself, the answer does not depend on the point before', () => {
  const { find, locateAll } = searchable([10, 2], 1, (x, y) => [x < 0.65 ? x : 1.2 - x, y]);
  const twiceCovered = [0.35, 0.25];
  const alone = find(twiceCovered);
  for (const x of [0.05, 0.25, 0.55]) expect([find([x, 0.25]), find(twiceCovered)][1]).toEqual(alone);
  expect(alone[0]).toBe(3);
  expect(locateAll([twiceCovered])).toEqual([alone]);
});
