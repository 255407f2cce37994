import fc from 'fast-check';
import { expect, it } from 'vitest';
import { problemsOf, valuesOf } from '../../testing.ts';

const gridOf = (table: number[][]) => ({ f: { type: 'grid', settings: { table } } });

it('reproduces a bilinear function on any spacing, and keeps the values of its edges beyond them', () => {
  const knots = fc
    .uniqueArray(fc.integer({ min: -50, max: 50 }), { minLength: 2, maxLength: 18 })
    .map((list) => list.toSorted((a, b) => a - b));
  const coordinate = fc.double({ min: -60, max: 60, noNaN: true });
  const f = (x: number, y: number) => 1 + 2 * x - y + (x * y) / 2;
  const within = (value: number, list: number[]) => Math.min(Math.max(value, list[0]), list.at(-1)!);
  fc.assert(
    fc.property(knots, knots, coordinate, coordinate, (xs, ys, x, y) => {
      const table = ys.flatMap((b) => xs.map((a) => [a, b, f(a, b)]));
      expect(valuesOf(gridOf(table), 'f', [[x, y]])[0][0]).toBeCloseTo(f(within(x, xs), within(y, ys)), 9);
    }),
    { seed: 1, numRuns: 60 },
  );
});

it('names the row that is out of place', () => {
  const [problem] = problemsOf(
    gridOf([
      [0, 0, 1],
      [1, 0, 1],
      [0, 1, 1],
      [2, 1, 1],
    ]),
  );
  expect(problem.message).toContain('row 4 is out of place');
});
