import { describe, expect, test } from 'vitest';
import { SYMMETRIC_ORDER } from '../../base/arithmetic/tensors.ts';
import { problemsOf, valuesOf } from '../../testing.ts';
import { MANUFACTURED_SOLUTIONS } from './manufactured.ts';
import { SEPARABLE_SOLUTIONS } from './separable.ts';

const STEP = 1e-4;
const POINTS = [
  [0.21, 0.33, 0.47],
  [0.62, 0.18, 0.71],
  [0.88, 0.91, 0.12],
];

/** A step in the force is met only by the whole series, so each is checked against its own truncated series. */
const band = (t, start, end, count) =>
  Array.from({ length: count }, (_, n) => n).reduce(
    (sum, n) =>
      sum +
      (n === 0
        ? end - start
        : (2 * (Math.sin(n * Math.PI * end) - Math.sin(n * Math.PI * start)) * Math.cos(n * Math.PI * t)) /
          (n * Math.PI)),
    0,
  );
const SERIES_FORCES = {
  SolC: ([x]) => [0, -band(x, 0, 0.5, 200)],
  SolDA: ([x]) => [0, -band(x, 0.25, 0.5, 200)],
  SolH: ([x, y]) => [0, 0, -1000 * band(x, 0, 0.5, 30) * band(y, 0, 0.5, 30)],
};

const fieldOf =
  (name, inputs = {}) =>
  (output, points) =>
    valuesOf({ s: { type: name.replace('S', 's'), inputs } }, `s.${output}`, points);

/** ∂(component i)/∂xⱼ as [j][i], by five-point differences. */
function slopes(field, output, point) {
  const rows = field(
    output,
    point.flatMap((_, axis) => [-2, -1, 1, 2].map((n) => point.with(axis, point[axis] + n * STEP))),
  );
  return point.map((_, axis) => {
    const [a, b, c, d] = rows.slice(4 * axis);
    return a.map((_value, i) => (a[i] - 8 * b[i] + 8 * c[i] - d[i]) / (12 * STEP));
  });
}

const largest = (values) => Math.max(...values.flat().map(Math.abs));

describe.each([...SEPARABLE_SOLUTIONS, ...MANUFACTURED_SOLUTIONS])('$name', ({ name, dimension, isDeviatoric }) => {
  const field = fieldOf(name);
  const points = POINTS.map((point) => point.slice(0, dimension));
  const order = SYMMETRIC_ORDER[dimension];

  test('has no divergence, and the strain rate of its velocity', () => {
    for (const point of points) {
      const gradient = slopes(field, 'velocity', point);
      const [rate] = field('strainRate', [point]);
      expect(Math.abs(gradient.reduce((sum, row, i) => sum + row[i], 0))).toBeLessThan(1e-6 * largest(gradient));
      expect(largest(order.map(([i, j], k) => rate[k] - (gradient[i][j] + gradient[j][i]) / 2))).toBeLessThan(
        1e-6 * largest(gradient),
      );
    }
  });

  test('balances momentum', () => {
    for (const point of points) {
      const stress = slopes(field, 'stress', point);
      const pressure = slopes(field, 'pressure', point);
      const force = SERIES_FORCES[name]?.(point) ?? field('bodyForce', [point])[0];
      const stored = (i, j) => order.findIndex(([a, b]) => a === Math.min(i, j) && b === Math.max(i, j));
      const residual = force.map((f, i) =>
        point.reduce((sum, _, j) => sum + stress[j][stored(i, j)], isDeviatoric ? f - pressure[i][0] : f),
      );
      expect(largest(residual)).toBeLessThan(1e-5 * largest(stress));
    }
  });
});

test.each(SEPARABLE_SOLUTIONS)('$name slips freely along its walls', ({ name, dimension }) => {
  const field = fieldOf(name);
  const inside = POINTS[0].slice(0, dimension);
  const walls = inside.flatMap((_, axis) => [0, 1].map((side) => inside.with(axis, side)));
  const [velocity, stress] = [field('velocity', [...walls, inside]), field('stress', [...walls, inside])];
  walls.forEach((_, wall) => {
    const shears = SYMMETRIC_ORDER[dimension].flatMap(([i, j], k) =>
      i !== j && [i, j].includes(wall >> 1) ? [stress[wall][k]] : [],
    );
    expect(Math.abs(velocity[wall][wall >> 1])).toBeLessThan(1e-12 * largest(velocity));
    expect(largest(shears)).toBeLessThan(1e-12 * largest(stress));
  });
});

test.each([1e8, 1e-8])('velocity and traction cross a viscosity contrast of %d', (eta_B) => {
  const field = fieldOf('SolCx', { eta_B });
  const sides = [
    [0.75 - 1e-15, 0.3],
    [0.75, 0.3],
  ];
  const [before, beyond] = field('stress', sides);
  expect([beyond[0] / before[0], beyond[2] / before[2]]).toEqual([expect.closeTo(1, 9), expect.closeTo(1, 9)]);
  const [left, right] = field('velocity', sides);
  expect([right[0] / left[0], right[1] / left[1]]).toEqual([expect.closeTo(1, 5), expect.closeTo(1, 5)]);
});

test('SolKz goes smoothly to SolA as its viscosity flattens', () => {
  const [flat] = fieldOf('SolA')('velocity', [[0.2, 0.3]]);
  for (const B of [0, 1e-9])
    expect(fieldOf('SolKz', { B })('velocity', [[0.2, 0.3]])[0]).toEqual(
      flat.map((value) => expect.closeTo(value, 10)),
    );
});

test('parameters with no solution are refused', () => {
  expect(problemsOf({ s: { type: 'solB', inputs: { n_z: 3 } } })).toMatchObject([
    { message: 'n_z must differ from n_x' },
  ]);
  expect(problemsOf({ s: { type: 'solCx', inputs: { eta_A: -1 } } })).toMatchObject([{ socket: 'eta_A' }]);
  expect(problemsOf({ s: { type: 'solH', inputs: { nmodes: 1e6 } } })[0].message).toContain('the limit is');
});
