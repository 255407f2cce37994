import fc from 'fast-check';
import { expect, test } from 'vitest';
import { problemsOf, valuesOf, wire } from '../../testing.ts';

const swarmOf = (layout, count, resolution = '(4, 4)') => ({
  mesh: { type: 'mesh', inputs: { resolution } },
  swarm: { type: 'swarm', inputs: { count }, settings: { layout } },
  position: { type: 'input' },
});

/** How many points fall in each box of a lattice over the unit square or cube. */
function census(points, side) {
  const counts = Array.from({ length: side ** points[0].length }, () => 0);
  for (const point of points) counts[point.reduce((box, t) => box * side + Math.floor(t * side), 0)]++;
  return counts;
}

test.each(['space filler', 'global space filler'])('the %s layout is as even as a lattice', (layout) => {
  expect(new Set(census(valuesOf(swarmOf(layout, 16), 'position', 'swarm'), 16))).toEqual(new Set([1]));
  expect(new Set(census(valuesOf(swarmOf(layout, 64, '(2, 2, 2)'), 'position', 'swarm'), 4))).toEqual(new Set([8]));
});

test('the random layout has its count in each cell, and is the same each time', () => {
  const points = valuesOf(swarmOf('random', 7), 'position', 'swarm');
  expect(new Set(census(points, 4))).toEqual(new Set([7]));
  expect(valuesOf(swarmOf('random', 7), 'position', 'swarm')).toEqual(points);
});

test('the nearest particle is the one that a look at every particle finds', () => {
  const fraction = fc.integer({ min: 0, max: 1000 }).map((n) => n / 1000);
  const particles = fc.oneof(
    fc.array(fc.tuple(fraction, fraction), { minLength: 1, maxLength: 80, size: 'max' }),
    fc.array(fc.tuple(fraction, fc.constant(0.5)), { minLength: 1, maxLength: 40, size: 'max' }),
  );
  const asked = fc.array(
    fc.tuple(fraction, fraction).map(([x, y]) => [3 * x - 1, 3 * y - 1]),
    { minLength: 5 },
  );
  fc.assert(
    fc.property(particles, asked, (points, at) => {
      const model = {
        mesh: { type: 'mesh' },
        swarm: { type: 'particles', settings: { points } },
        position: { type: 'input' },
        home: { type: 'swarmVariable', inputs: { value: wire('position') }, settings: { nearest: true } },
      };
      const distance = ([x, y], i) => Math.hypot(x - at[i][0], y - at[i][1]);
      const least = at.map((_, i) => expect.closeTo(Math.min(...points.map((point) => distance(point, i))), 12));
      expect(valuesOf(model, 'home', at).map(distance)).toEqual(least);
    }),
    { seed: 11, numRuns: 40 },
  );
});

test.each([
  ['int', -2.9, -2],
  ['char', 200, -56],
  ['short', 40_000.5, -25_536],
  ['float', 0.1, Math.fround(0.1)],
])('a %s variable stores %d as %d', (type, value, stored) => {
  const model = {
    ...swarmOf('Gauss', 1, '(1, 1)'),
    v: { type: 'swarmVariable', inputs: { value }, settings: { type } },
  };
  expect(valuesOf(model, 'v', 'swarm')).toEqual([[stored]]);
});

test('a Voronoi swarm with an empty element is refused, as in Underworld', () => {
  const model = {
    mesh: { type: 'mesh', inputs: { resolution: '(4, 1)' } },
    few: { type: 'particles' },
    cells: { type: 'voronoi' },
  };
  expect(problemsOf(model)).toMatchObject([
    { node: 'cells', message: expect.stringContaining("2 of the mesh's 4 elements") },
  ]);
});
