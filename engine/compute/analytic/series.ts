import type { Routine } from '../compile/expression.ts';
import { inSlices, type Task } from '../runtime/resource.ts';
import { layerAt, solveMode, type ViscosityLayer, type ModeState } from './mode.ts';
import { applyOperator, type Wave } from './wave.ts';

/** Stokes flow in the unit square or cube, as a sum of modes that share one profile of force. */
export interface FourierSeries {
  dimension: 2 | 3;
  /** The axis s, along which the viscosity varies. */
  axis: number;
  layers: readonly ViscosityLayer[];
  growth: number;
  along: readonly Wave[];
  across: readonly Wave[];
  /** A mode varies as cos(n · step · t) along each other axis t, where n is its order there. */
  step: number;
  modes: readonly { orders: readonly number[]; strength: number }[];
  /** The pressure that balances the mean of the force is `weight × (s − level)`. */
  mean?: { weight: number; level: number };
}

/** Where each field starts among a series' results: the pressure, the velocity, and the strain rate by rows. */
export const RESULTS = { pressure: 0, velocity: 1, strainRate: 4, count: 13 } as const;

/** Fills a table with the cosine and sine of each multiple of an angle. */
function fillHarmonics(table: Float64Array, angle: number): void {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  table[0] = 1;
  for (let i = 2; i < table.length; i += 2) {
    table[i] = table[i - 2] * cos - table[i - 1] * sin;
    table[i + 1] = table[i - 1] * cos + table[i - 2] * sin;
  }
}

export function* seriesRoutine(series: FourierSeries): Task<Routine> {
  const { dimension, axis, layers, growth, step, modes, mean } = series;
  // In 2D the second of these is not there, and every mode has order 0 along it.
  const [a, b] = [0, 1, 2].filter((other) => other !== axis);
  const firsts = modes.map(({ orders }) => orders[0]);
  const seconds = modes.map(({ orders }) => orders[1] ?? 0);
  const wavenumbers = modes.map(({ orders }) => step * Math.hypot(...orders));
  const solutions: ((s: number) => ModeState)[] = [];
  yield* inSlices(modes.length, (from, to) => {
    for (let i = from; i < to; i++) {
      const [along, across] = [series.along, series.across].map((waves) =>
        waves.map((part) => applyOperator([modes[i].strength], part)),
      );
      solutions.push(solveMode({ wavenumber: wavenumbers[i], layers, growth, along, across }));
    }
  });

  const [inA, inB] = [firsts, seconds].map(
    (orders) => new Float64Array(2 + 2 * orders.reduce((most, n) => Math.max(most, n), 0)),
  );
  // Points in a row of a figure or a mesh share their s, and with it the costly part.
  const states = new Float64Array(4 * modes.length);
  let statesAt = NaN;

  return (point, results) => {
    const s = point[axis];
    if (s !== statesAt) solutions.forEach((solution, i) => states.set(solution(s), 4 * i));
    statesAt = s;
    fillHarmonics(inA, step * point[a]);
    fillHarmonics(inB, dimension === 3 ? step * point[b] : 0);
    const viscosity = layers[layerAt(layers, s)].viscosity * Math.exp(2 * growth * s);
    const { pressure, velocity, strainRate } = RESULTS;
    results.fill(0);
    if (mean) results[pressure] = mean.weight * (s - mean.level);

    for (let i = 0; i < modes.length; i++) {
      const k = wavenumbers[i];
      const ka = firsts[i] * step;
      const kb = seconds[i] * step;
      const shape = inA[2 * firsts[i]] * inB[2 * seconds[i]];
      // −∇φ / k.
      const leanA = (ka / k) * inA[2 * firsts[i] + 1] * inB[2 * seconds[i]];
      const leanB = (kb / k) * inA[2 * firsts[i]] * inB[2 * seconds[i] + 1];
      const U = states[4 * i + 1];
      const shear = states[4 * i + 3] / (2 * viscosity);
      results[pressure] -= (states[4 * i + 2] + 2 * viscosity * k * U) * shape;
      results[velocity + axis] += states[4 * i] * shape;
      results[velocity + a] += U * leanA;
      results[velocity + b] += U * leanB;
      results[strainRate + 4 * axis] -= k * U * shape;
      results[strainRate + 4 * a] += ((ka * ka) / k) * U * shape;
      results[strainRate + 4 * b] += ((kb * kb) / k) * U * shape;
      results[strainRate + 3 * Math.min(a, axis) + Math.max(a, axis)] += shear * leanA;
      results[strainRate + 3 * Math.min(b, axis) + Math.max(b, axis)] += shear * leanB;
      results[strainRate + 3 * a + b] -= ((ka * kb) / k) * U * inA[2 * firsts[i] + 1] * inB[2 * seconds[i] + 1];
    }
  };
}
