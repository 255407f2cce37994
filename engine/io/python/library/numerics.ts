// Numerical methods on plain numbers. Each works to rounding, which SciPy's nearly do too.
import { LuDecomposition, Matrix, QrDecomposition } from 'ml-matrix';
import { ModelError } from '../../../base/model/problem.ts';
import { PyError } from '../core/values.ts';

export type Curve = (x: number) => number;

/** The root between two numbers at which a function has opposite signs. */
export function rootBetween(f: Curve, a: number, b: number): number {
  const signAtA = Math.sign(f(a));
  if (signAtA === 0) return a;
  if (signAtA * f(b) > 0) throw new PyError('ValueError', 'the function has one sign at both ends');
  let [near, far] = [a, b];
  for (;;) {
    const middle = (near + far) / 2;
    // No number is left between them.
    if (!(Math.min(near, far) < middle && middle < Math.max(near, far))) return f(far) === 0 ? far : near;
    if (Math.sign(f(middle)) === signAtA) near = middle;
    else far = middle;
  }
}

const MOST_SECANTS = 100;
const MOST_CUTS = 20;

/** The root that the secant method finds from a first guess. A step that leads further from 0 is shortened. */
export function rootNear(f: Curve, guess: number): number {
  let [before, x] = [guess * (1 + 1e-4) + 1e-4, guess];
  for (let turn = 0; turn < MOST_SECANTS; turn++) {
    const height = f(x);
    let step = height === 0 ? 0 : (height * (before - x)) / (height - f(before));
    if (Math.abs(step) <= 1e-14 * Math.abs(x)) return x + step;
    if (!Number.isFinite(step)) break;
    for (let cut = 0; cut < MOST_CUTS && !(Math.abs(f(x + step)) <= Math.abs(height)); cut++) step /= 2;
    [before, x] = [x, x + step];
  }
  throw new ModelError('no root was found from this start');
}

/** An interval is halved at least so often, so that a narrow feature is not missed, and at most so often. */
const HALVINGS = { least: 4, most: 41 };

function gaussLegendre(f: Curve, from: number, to: number): number {
  const [middle, reach] = [(from + to) / 2, (Math.sqrt(0.6) * (to - from)) / 2];
  return ((to - from) * (5 * f(middle - reach) + 8 * f(middle) + 5 * f(middle + reach))) / 18;
}

/** Gauss and Legendre's rule of three points, on ever smaller halves until they agree with their whole. */
export function integral(f: Curve, a: number, b: number): number {
  if (!Number.isFinite(b - a)) throw new ModelError('an integral with no end is not read');
  const estimate = gaussLegendre(f, a, b);
  function refined(from: number, to: number, whole: number, halvings: number): number {
    const middle = (from + to) / 2;
    const [left, right] = [gaussLegendre(f, from, middle), gaussLegendre(f, middle, to)];
    const differs = Math.abs(left + right - whole) > 1e-13 * Math.abs(estimate) + 1e-14 * Math.abs(whole);
    const goesOn = halvings < HALVINGS.least || (differs && halvings < HALVINGS.most);
    return goesOn ? refined(from, middle, left, halvings + 1) + refined(middle, to, right, halvings + 1) : left + right;
  }
  return refined(a, b, estimate, 0);
}

/** The X for which `matrix` X = `sides`. */
export function solution(matrix: number[][], sides: number[][]): number[][] {
  const isSquare = matrix.length > 0 && matrix.every(({ length }) => length === matrix.length);
  const factors = isSquare && sides.length === matrix.length && new LuDecomposition(matrix);
  if (!factors || factors.isSingular()) throw new PyError('LinAlgError', 'these equations have no one solution');
  return factors.solve(new Matrix(sides)).to2DArray();
}

export function determinant(matrix: number[][]): number {
  if (matrix.length > 0 && matrix.every(({ length }) => length === matrix.length))
    return new LuDecomposition(matrix).determinant;
  throw new PyError('LinAlgError', 'only a square matrix has a determinant');
}

/** The polynomial of least squares, from its highest power down. */
export function fittedPolynomial(x: number[], y: number[], degree: number): number[] {
  const powers = x.map((at) => Array.from({ length: degree + 1 }, (_, i) => at ** (degree - i)));
  if (degree < 0 || x.length !== y.length || new Set(x).size <= degree)
    throw new ModelError(`these points do not settle a polynomial of degree ${degree}`);
  return new QrDecomposition(powers).solve(Matrix.columnVector(y)).to1DArray();
}

/**
 * The cubic between each knot and the next, from its highest power down. A natural spline does not bend at its ends.
 * In any other, the first two pieces are one cubic, and so are the last two.
 */
export function splinePieces(x: number[], y: number[], isNatural: boolean): number[][] {
  const last = x.length - 1;
  const width = (i: number): number => x[i + 1] - x[i];
  const slope = (i: number): number => (y[i + 1] - y[i]) / width(i);
  /** An equation in the second derivatives at a knot and its two neighbours. */
  const about = (knot: number, ...factors: number[]): number[] => x.map((_, i) => factors[i - knot + 1] ?? 0);
  const smoothAt = (i: number): number[] => about(i, width(i - 1), 2 * (width(i - 1) + width(i)), width(i));
  const noKnotAt = (i: number): number[] => about(i, width(i), -width(i - 1) - width(i), width(i - 1));
  const isEnd = (i: number): boolean => i === 0 || i === last;
  const bends = solution(
    x.map((_, i) => (!isEnd(i) ? smoothAt(i) : isNatural ? about(i, 0, 1) : noKnotAt(i === 0 ? 1 : last - 1))),
    x.map((_, i) => [isEnd(i) ? 0 : 6 * (slope(i) - slope(i - 1))]),
  ).flat();
  return y
    .slice(0, last)
    .map((start, i) => [
      (bends[i + 1] - bends[i]) / (6 * width(i)),
      bends[i] / 2,
      slope(i) - (width(i) * (2 * bends[i] + bends[i + 1])) / 6,
      start,
    ]);
}
