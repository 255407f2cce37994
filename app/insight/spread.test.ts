import { expect, test } from 'vitest';
import { HANDLE_GAP, distance, spread } from './spread.ts';

const leastGap = (places) => Math.min(...places.flatMap((a, i) => places.slice(0, i).map((b) => distance(a, b))));

test.each([
  ['a slab two pixels thick', [0, 0, 200, 0, 196, 2, 0, 2, -17, 10, -17, 8]],
  ['three corners at one place', [5, 5, 5, 5, 5, 5]],
])('the handles of %s stand apart, each near its own point', (_, numbers) => {
  const points = numbers.flatMap((x, i) => (i % 2 ? [] : [[x, numbers[i + 1]] as const]));
  const places = spread(points);
  expect(leastGap(places)).toBeGreaterThan(HANDLE_GAP - 1);
  expect(Math.max(...places.map((place, i) => distance(place, points[i])))).toBeLessThanOrEqual(HANDLE_GAP);
});

test('handles with room stay on their points', () => {
  const points = [[0, 0] as const, [30, 0] as const];
  expect(spread(points)).toEqual(points);
});
