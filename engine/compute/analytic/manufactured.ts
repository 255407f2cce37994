import { SYMMETRIC_ORDER } from '../../base/arithmetic/tensors.ts';
import { add, binary, constant, mul, parameter, sub, sum, unary, type Expr } from '../compile/expression.ts';
import { derivative } from './derivative.ts';
import { defineSolution, type StokesFields } from './solution.ts';

const { PI } = Math;

/** The whole matrix. */
const strainRateOf = (velocity: readonly Expr[]): Expr[][] =>
  velocity.map((vi, i) => velocity.map((vj, j) => mul(0.5, add(derivative(vi, j), derivative(vj, i)))));

/** The force is whatever the momentum equation leaves over: ∇p − ∇·(2ηė). */
function manufacture(velocity: Expr[], viscosity: Expr, pressure: Expr): StokesFields {
  const rate = strainRateOf(velocity);
  const bodyForce = rate.map((row, i) =>
    sub(derivative(pressure, i), sum(row.map((entry, j) => derivative(mul(mul(2, viscosity), entry), j)))),
  );
  return {
    velocity,
    viscosity,
    pressure,
    bodyForce,
    strainRate: SYMMETRIC_ORDER[velocity.length].map(([i, j]) => rate[i][j]),
  };
}

/** For a pressure that was chosen to leave no horizontal force, where rounding would leave a trace. */
const withVerticalForce = (fields: StokesFields): StokesFields => ({
  ...fields,
  bodyForce: [constant(0), fields.bodyForce[1]],
});

const fromStreamFunction = (stream: Expr): Expr[] => [mul(-1, derivative(stream, 1)), derivative(stream, 0)];

const sinOf = (frequency: number, t: Expr): Expr => unary('sin', mul(parameter(frequency), t));
const cosOf = (frequency: number, t: Expr): Expr => unary('cos', mul(parameter(frequency), t));

/** A sum of terms, each a coefficient and then the power of each coordinate. */
const polynomial = (position: readonly Expr[], ...terms: number[][]): Expr =>
  sum(
    terms.map(([coefficient, ...powers]) =>
      powers
        .flatMap((power, axis) => Array.from({ length: power }, () => position[axis]))
        .reduce((term, factor) => mul(term, factor), constant(coefficient)),
    ),
  );

const solM = defineSolution({
  name: 'SolM',
  dimension: 2,
  help: 'A manufactured flow of rolls, with a viscosity that oscillates along x.',
  equation: '\\psi = \\sin(n_x \\pi x) \\sin(n_z \\pi z), \\quad \\eta = 1 + \\eta_0 (1 + \\cos(m_x \\pi x))',
  parameters: { eta_0: [1, 'positive'], n_x: [3, 'whole'], n_z: [2, 'whole'], m_x: [4, 'any'] },
  refusal: ({ n_x, n_z, m_x }) =>
    Math.min(Math.abs(n_x - Math.abs(m_x)), Math.abs(n_z - m_x)) < 1e-5
      ? 'm_x must differ from n_x and from n_z'
      : undefined,
  fields({ eta_0, n_x, n_z, m_x }, [x, z]) {
    const [a, b, m] = [n_x * PI, n_z * PI, m_x * PI];
    const velocity = fromStreamFunction(mul(sinOf(a, x), sinOf(b, z)));
    const viscosity = add(parameter(1 + eta_0), mul(parameter(eta_0), cosOf(m, x)));
    // With no horizontal force, p is τxx plus the integral along x of ∂τxz/∂z, which holds ∫ η sin(ax) dx.
    const sines = [
      [a, 1 + eta_0],
      [a + m, eta_0 / 2],
      [a - m, eta_0 / 2],
    ];
    const integral = sum(sines.map(([frequency, size]) => mul(parameter(-size / frequency), cosOf(frequency, x))));
    const pressure = add(
      mul(mul(2, viscosity), derivative(velocity[0], 0)),
      mul(mul(parameter(b * (b * b - a * a)), cosOf(b, z)), integral),
    );
    return withVerticalForce(manufacture(velocity, viscosity, pressure));
  },
});

const solNL = defineSolution({
  name: 'SolNL',
  dimension: 2,
  help: 'A manufactured flow with a power-law viscosity.',
  equation: '\\psi = e^x \\sin(n_z \\pi z), \\quad \\eta = 2 \\eta_0 (\\dot\\varepsilon_{II}^2)^{1/r - 1}',
  parameters: { eta_0: [1, 'positive'], n_z: [1, 'whole'], r: [1.5, 'positive'] },
  isDeviatoric: true,
  refusal: ({ r }) => (r === 2 ? 'r must not be 2' : undefined),
  fields({ eta_0, n_z, r }, [x, z]) {
    const velocity = fromStreamFunction(mul(unary('exp', x), sinOf(n_z * PI, z)));
    const [[xx, xz]] = strainRateOf(velocity);
    const viscosity = mul(parameter(2 * eta_0), binary('pow', add(mul(xx, xx), mul(xz, xz)), parameter(1 / r - 1)));
    // The stress goes as exp((2/r − 1) x), so integrating it along x is a division.
    const pressure = mul(2, add(mul(viscosity, xx), mul(parameter(r / (2 - r)), derivative(mul(viscosity, xz), 1))));
    return withVerticalForce(manufacture(velocity, viscosity, pressure));
  },
});

// oxfmt-ignore
const solDB2d = defineSolution({
  name: 'SolDB2d',
  dimension: 2,
  help: 'A manufactured polynomial flow, at a viscosity of 1.',
  equation: 'p = xz + x + z + x^3 z^2 - \\tfrac43',
  parameters: {},
  isDeviatoric: true,
  fields: (_, p) => manufacture(
    [
      polynomial(p, [1, 1, 0], [1, 2, 0], [-2, 1, 1], [1, 3, 0], [-3, 1, 2], [1, 2, 1]),
      polynomial(p, [-1, 0, 1], [-2, 1, 1], [1, 0, 2], [-3, 2, 1], [1, 0, 3], [-1, 1, 2]),
    ],
    constant(1),
    polynomial(p, [1, 1, 1], [1, 1, 0], [1, 0, 1], [1, 3, 2], [-4 / 3]),
  ),
});

// oxfmt-ignore
const solDB3d = defineSolution({
  name: 'SolDB3d',
  dimension: 3,
  help: 'A manufactured polynomial flow in a cube, with a viscosity that is lowest at its centre.',
  equation: '\\eta = \\exp(1 - \\beta (x(1 - x) + y(1 - y) + z(1 - z)))',
  parameters: { Beta: [4, 'any'] },
  isDeviatoric: true,
  fields: ({ Beta }, p) => manufacture(
    [
      polynomial(p, [1, 1, 0, 0], [1, 2, 0, 0], [1, 1, 1, 0], [1, 3, 1, 0]),
      polynomial(p, [1, 0, 1, 0], [1, 1, 1, 0], [1, 0, 2, 0], [1, 2, 2, 0]),
      polynomial(p, [-2, 0, 0, 1], [-3, 1, 0, 1], [-3, 0, 1, 1], [-5, 2, 1, 1]),
    ],
    unary('exp', sub(1, mul(parameter(Beta), sum(p.map((t) => mul(t, sub(1, t))))))),
    polynomial(p, [1, 1, 1, 1], [1, 2, 3, 1], [-5 / 32]),
  ),
});

export const MANUFACTURED_SOLUTIONS = [solM, solNL, solDB2d, solDB3d];
