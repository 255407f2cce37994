import { SYMMETRIC_ORDER } from '../../base/arithmetic/tensors.ts';
import { checkLimit } from '../../base/model/limits.ts';
import { hash } from '../../base/util/hash.ts';
import { all, call, constant, le, lt, mul, parameter, select, sub, unary, type Expr } from '../compile/expression.ts';
import type { ViscosityLayer } from './mode.ts';
import { RESULTS, seriesRoutine, type FourierSeries } from './series.ts';
import { defineSolution, type StokesFields, type Solution } from './solution.ts';
import { wave, type Wave } from './wave.ts';

const { PI } = Math;
const MOST_MODES = 40_000;

type SeriesSketch = Pick<FourierSeries, 'layers'> & Partial<FourierSeries>;

/** Unless it says otherwise, a series is 2D, has one mode, and varies along the vertical. */
function seriesFields(sketch: SeriesSketch, position: readonly Expr[], verticalForce: Expr): StokesFields {
  const dimension = position.length as 2 | 3;
  const series: FourierSeries = {
    dimension,
    axis: dimension - 1,
    growth: 0,
    along: [],
    across: [],
    step: PI,
    modes: [{ orders: [1], strength: 1 }],
    ...sketch,
  };
  const routine = { key: hash('series', JSON.stringify(series)), build: () => seriesRoutine(series) };
  const results = call(routine, position, RESULTS.count);
  const s = position[series.axis];
  const [lower, upper] = series.layers;
  const layered = upper
    ? select(lt(s, parameter(lower.end)), parameter(lower.viscosity), parameter(upper.viscosity))
    : parameter(lower.viscosity);
  return {
    velocity: position.map((_, axis) => results[RESULTS.velocity + axis]),
    pressure: results[RESULTS.pressure],
    strainRate: SYMMETRIC_ORDER[dimension].map(([i, j]) => results[RESULTS.strainRate + 3 * i + j]),
    viscosity: mul(layered, unary('exp', mul(parameter(2 * series.growth), s))),
    bodyForce: position.map((_, axis) => (axis === dimension - 1 ? verticalForce : constant(0))),
  };
}

const uniform = (viscosity: number): ViscosityLayer[] => [{ end: 1, viscosity }];
const twoLayers = (boundary: number, first: number, second: number): ViscosityLayer[] => [
  { end: boundary, viscosity: first },
  { end: 1, viscosity: second },
];

const sine = (size: number, frequency: number): Wave[] => [wave({ frequency, sine: size * frequency })];
const cosine = (size: number, frequency: number): Wave[] => [wave({ frequency, cosine: size })];

/** σ cos(nₓπx) times the sine or hyperbolic sine of n_z πz. */
const wavyForce = (
  size: number,
  nx: number,
  nz: number,
  [x, z]: readonly Expr[],
  vertical: 'sin' | 'sinh' = 'sin',
): Expr =>
  mul(mul(parameter(size), unary('cos', mul(parameter(nx * PI), x))), unary(vertical, mul(parameter(nz * PI), z)));

/** The coefficient of cos(nπt) in a function that is 1 from `start` to `end`, and 0 elsewhere in 0…1. */
const bandCoefficient = (n: number, start: number, end: number): number =>
  n === 0 ? end - start : (2 * (Math.sin(n * PI * end) - Math.sin(n * PI * start))) / (n * PI);

/** The modes of a force of −σ in a column, which has a band along each horizontal axis. */
function column(
  size: number,
  bands: readonly [number, number][],
  count: number,
  level: number,
): Partial<FourierSeries> {
  checkLimit(count ** bands.length, MOST_MODES, 'modes');
  const [mean, ...modes] = Array.from({ length: count ** bands.length }, (_, index) => {
    const orders = bands.map((_band, axis) => Math.floor(index / count ** axis) % count);
    return {
      orders,
      strength: bands.reduce((strength, band, axis) => strength * bandCoefficient(orders[axis], ...band), -size),
    };
  });
  return { along: cosine(1, 0), modes, mean: { weight: mean.strength, level } };
}

const forceWhere = (size: number, conditions: readonly Expr[]): Expr => select(all(conditions), parameter(-size), 0);

const WAVY: Solution<'sigma_0' | 'n_x' | 'n_z'>['parameters'] = {
  sigma_0: [1, 'any'],
  n_x: [3, 'whole'],
  n_z: [2, 'any'],
};
const WAVY_FORCE = 'f_z = \\sigma_0 \\cos(n_x \\pi x) \\sin(n_z \\pi z)';

const solA = defineSolution({
  name: 'SolA',
  dimension: 2,
  help: 'Flow driven by a sinusoidal force, at a constant viscosity.',
  equation: WAVY_FORCE,
  parameters: { ...WAVY, sigma_0: [1, 'positive'], eta_0: [1, 'positive'] },
  fields: ({ sigma_0, n_x, n_z, eta_0 }, position) =>
    seriesFields(
      { layers: uniform(eta_0), step: n_x * PI, along: sine(sigma_0, n_z * PI) },
      position,
      wavyForce(sigma_0, n_x, n_z, position),
    ),
});

const solB = defineSolution({
  name: 'SolB',
  dimension: 2,
  help: 'Flow driven by a force that grows with height, at a constant viscosity.',
  equation: 'f_z = \\sigma_0 \\cos(n_x \\pi x) \\sinh(n_z \\pi z)',
  parameters: { ...WAVY, sigma_0: [1, 'positive'], eta_0: [1, 'positive'] },
  refusal: ({ n_x, n_z }) => (Math.abs(n_x - Math.abs(n_z)) < 1e-5 ? 'n_z must differ from n_x' : undefined),
  fields({ sigma_0, n_x, n_z, eta_0 }, position) {
    const along = [1, -1].map((sign) => wave({ rate: sign * n_z * PI, cosine: (sign * sigma_0) / 2 }));
    return seriesFields(
      { layers: uniform(eta_0), step: n_x * PI, along },
      position,
      wavyForce(sigma_0, n_x, n_z, position, 'sinh'),
    );
  },
});

const solC = defineSolution({
  name: 'SolC',
  dimension: 2,
  help: 'Flow driven by a step in density, at a constant viscosity.',
  equation: 'f_z = -\\sigma_0 \\text{ where } x < x_c',
  parameters: { sigma_0: [1, 'any'], x_c: [0.5, 'fraction'], eta_0: [1, 'positive'], nmodes: [200, 'whole'] },
  fields: ({ sigma_0, x_c, eta_0, nmodes }, position) =>
    seriesFields(
      { layers: uniform(eta_0), ...column(sigma_0, [[0, x_c]], nmodes, 0.5) },
      position,
      forceWhere(sigma_0, [lt(position[0], parameter(x_c))]),
    ),
});

const solCx = defineSolution({
  name: 'SolCx',
  dimension: 2,
  help: 'Flow driven by a sinusoidal force, across a jump in viscosity at x_c.',
  equation:
    'f_z = \\cos(\\pi x) \\sin(n_z \\pi z), \\quad \\eta = \\eta_A \\text{ where } x < x_c \\text{, else } \\eta_B',
  parameters: { n_z: [3, 'whole'], eta_A: [1, 'positive'], eta_B: [1e8, 'positive'], x_c: [0.75, 'fraction'] },
  fields: ({ n_z, eta_A, eta_B, x_c }, position) =>
    seriesFields(
      { axis: 0, layers: twoLayers(x_c, eta_A, eta_B), step: n_z * PI, across: cosine(1, PI) },
      position,
      wavyForce(1, 1, n_z, position),
    ),
});

const solDA = defineSolution({
  name: 'SolDA',
  dimension: 2,
  help: 'Flow driven by a dense column, through a jump in viscosity at z_c.',
  equation:
    'f_z = -\\sigma_0 \\text{ where } |x - x_c| < x_w/2, \\quad \\eta = \\eta_A \\text{ where } z < z_c \\text{, else } \\eta_B',
  parameters: {
    sigma_0: [1, 'any'],
    x_c: [0.375, 'fraction'],
    x_w: [0.25, 'positive'],
    eta_A: [1, 'positive'],
    eta_B: [10, 'positive'],
    z_c: [0.75, 'fraction'],
    nmodes: [200, 'whole'],
  },
  fields({ sigma_0, x_c, x_w, eta_A, eta_B, z_c, nmodes }, position) {
    const isInColumn = le(unary('abs', sub(position[0], parameter(x_c))), parameter(x_w / 2));
    const modes = column(sigma_0, [[x_c - x_w / 2, x_c + x_w / 2]], nmodes, z_c);
    return seriesFields(
      { layers: twoLayers(z_c, eta_A, eta_B), ...modes },
      position,
      forceWhere(sigma_0, [isInColumn]),
    );
  },
});

const solH = defineSolution({
  name: 'SolH',
  dimension: 3,
  help: 'Flow in a cube, driven by a dense column in one corner, at a constant viscosity.',
  equation: 'f_z = -\\sigma_0 \\text{ where } x < x_c \\text{ and } y < y_c',
  parameters: {
    sigma_0: [1000, 'any'],
    x_c: [0.5, 'fraction'],
    y_c: [0.5, 'fraction'],
    eta_0: [1, 'positive'],
    nmodes: [30, 'whole'],
  },
  fields({ sigma_0, x_c, y_c, eta_0, nmodes }, position) {
    const force = forceWhere(sigma_0, [le(position[0], parameter(x_c)), le(position[1], parameter(y_c))]);
    const bands = [x_c, y_c].map((end): [number, number] => [0, end]);
    return seriesFields({ layers: uniform(eta_0), ...column(sigma_0, bands, nmodes, 0.5) }, position, force);
  },
});

const solKx = defineSolution({
  name: 'SolKx',
  dimension: 2,
  help: 'Flow driven by a sinusoidal force, with a viscosity that grows exponentially along x.',
  equation: `${WAVY_FORCE}, \\quad \\eta = e^{2Bx}`,
  parameters: { ...WAVY, n_z: [2, 'whole'], B: [Math.LN10, 'any'] },
  fields: ({ sigma_0, n_x, n_z, B }, position) =>
    seriesFields(
      { axis: 0, layers: uniform(1), growth: B, step: n_z * PI, across: cosine(sigma_0, n_x * PI) },
      position,
      wavyForce(sigma_0, n_x, n_z, position),
    ),
});

const solKz = defineSolution({
  name: 'SolKz',
  dimension: 2,
  help: 'Flow driven by a sinusoidal force, with a viscosity that grows exponentially with height.',
  equation: `${WAVY_FORCE}, \\quad \\eta = e^{2Bz}`,
  parameters: { ...WAVY, B: [Math.LN10, 'any'] },
  refusal: ({ sigma_0 }) => (sigma_0 === 1 ? undefined : 'Underworld takes only a sigma_0 of 1 for SolKz'),
  fields: ({ sigma_0, n_x, n_z, B }, position) =>
    seriesFields(
      { layers: uniform(1), growth: B, step: n_x * PI, along: sine(sigma_0, n_z * PI) },
      position,
      wavyForce(sigma_0, n_x, n_z, position),
    ),
});

export const SEPARABLE_SOLUTIONS = [solA, solB, solC, solCx, solDA, solH, solKx, solKz];
