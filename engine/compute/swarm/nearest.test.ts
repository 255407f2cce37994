import { expect, test } from 'vitest';
import { randomNumbers } from '../compile/testing.ts';
import { givenPoints } from '../runtime/points.ts';
import { need } from '../runtime/resource.ts';
import { Runtime } from '../runtime/runtime.ts';
import { nearestParticle } from './nearest.ts';

const random = randomNumbers(4);
const SWARMS = {
  even: () => [random(), random(), random()],
  clustered: () => [random() ** 8, random() ** 8, random()],
  'along a line': () => [random(), 0.5, 0.5],
  'on a lattice, with ties': () => [0, 1, 2].map(() => Math.floor(5 * random()) / 4),
  'at one spot': () => [0.5, 0.5, 0.5],
};

test.each(Object.keys(SWARMS).flatMap((name) => [2, 3].map((dimension) => [name, dimension])))(
  'among particles %s in %iD, it finds what a search of them all does',
  (name, dimension) => {
    const particles = Array.from({ length: 300 }, () => SWARMS[name]().slice(0, dimension));
    const search = new Runtime().run(need(nearestParticle(givenPoints(dimension, particles.flat()))));
    const results = new Float64Array(1);
    for (let trial = 0; trial < 200; trial++) {
      const point = Float64Array.from(particles[0], () =>
        trial % 2 ? 3 * random() - 1 : Math.floor(9 * random()) / 8,
      );
      const squares = particles.map((at) => at.reduce((sum, x, axis) => sum + (x - point[axis]) ** 2, 0));
      search(point, results);
      expect(results[0]).toBe(squares.indexOf(Math.min(...squares)));
    }
    search(new Float64Array(dimension).fill(NaN), results);
    expect(results[0]).toBe(0);
  },
);
