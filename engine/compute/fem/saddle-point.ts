// Solves K v + Bᵀ p = f and B v − C p = h. A small compressibility E is added to C, so that the pressure can be
// eliminated element by element and the rest factorised once. Refining against the true equations then takes E's effect
// away again: the iteration of Powell and Hestenes, as in Dabrowski, Krotkiewski and Schmid (2008).
import { inSlices, type Task } from '../runtime/resource.ts';
import type { Cholesky } from '../sparse/cholesky.ts';
import { subtractProduct, type ElementMatrices } from './assembly.ts';
import { addDivergence, addGradient, type Divergence } from './divergence.ts';
import type { PressureMode } from './null-spaces.ts';
import { invert, triangleIndex, triangleLength } from './small-matrix.ts';
import { addScaled, clearWhere, dot, maxNorm } from './vectors.ts';

export interface SaddlePoint {
  stiffness: ElementMatrices;
  divergence: Divergence;
  compressibility?: ElementMatrices;
  force: Float64Array;
  source: Float64Array;
  isFixed: Uint8Array;
  modes: readonly PressureMode[];
  /** Each element's mean viscosity, and the size of the domain, which say what counts as small. */
  viscosities: Float64Array;
  length: number;
}

const TOLERANCE = { velocity: 1e-10, pressure: 1e-8 };
const MOST_REFINEMENTS = 30;
const MOST_KRYLOV_STEPS = 40;

/**
 * Each element's penalty. The larger it is beside the viscosities around, the fewer the iterations; but the factor
 * loses as many digits as it has beside the element's own viscosity, and beside the weakest.
 */
function penaltiesFor(viscosities: Float64Array, least: number, most: number): Float64Array {
  const ceiling = Math.min(Math.max(1e6 * least, 1e3 * most), Math.max(1e10 * least, 10 * most));
  return viscosities.map((viscosity) => Math.min(ceiling, 1e7 * viscosity));
}

/** The equations with the penalty, factorised. */
class PenalisedSystem {
  readonly #system: SaddlePoint;
  readonly #cholesky: Cholesky;
  readonly #penalties: Float64Array;
  /** (C + E)⁻¹, a square for each element. */
  readonly #inverses: Float64Array;
  readonly #rows: number;

  constructor(system: SaddlePoint, cholesky: Cholesky, penalties: Float64Array) {
    this.#system = system;
    this.#cholesky = cholesky;
    this.#penalties = penalties;
    this.#rows = system.divergence.pressure.nodesPerElement;
    this.#inverses = new Float64Array(penalties.length * this.#rows ** 2);
  }

  factorise(): Task<void> {
    const { stiffness, compressibility, divergence, isFixed } = this.#system;
    const { width } = stiffness;
    const [rows, inverses, b] = [this.#rows, this.#inverses, divergence.entries];
    const matrix = new Float64Array(triangleLength(width));
    const scaled = new Float64Array(width);
    return this.#cholesky.factorise((element) => {
      const square = element * rows * rows;
      for (let i = 0; i < rows; i++) {
        for (let j = 0; j < rows; j++) {
          const at = element * triangleLength(rows) + triangleIndex(i, j);
          inverses[square + i * rows + j] =
            divergence.mass.entries[at] / this.#penalties[element] + (compressibility?.entries[at] ?? 0);
        }
      }
      invert(inverses, rows, square);
      for (let i = 0; i < matrix.length; i++) matrix[i] = stiffness.entries[element * matrix.length + i];
      const first = element * divergence.stride;
      for (let row = 0; row < rows; row++) {
        for (let j = 0; j < width; j++) {
          scaled[j] = 0;
          for (let k = 0; k < rows; k++) scaled[j] += inverses[square + row * rows + k] * b[first + k * width + j];
        }
        for (let i = 0, at = 0; i < width; i++) {
          const own = b[first + row * width + i];
          for (let j = 0; j <= i; j++) matrix[at++] += own * scaled[j];
        }
      }
      return matrix;
    }, isFixed);
  }

  *#timesInverse(p: Float64Array): Task<Float64Array> {
    const [rows, inverses] = [this.#rows, this.#inverses];
    const product = new Float64Array(p.length);
    yield* inSlices(p.length, (from, to) => {
      for (let i = from; i < to; i++) {
        for (let j = 0, first = i - (i % rows); j < rows; j++) product[i] += inverses[i * rows + j] * p[first + j];
      }
    });
    return product;
  }

  /** −E p. */
  *penaltyTerm(p: Float64Array): Task<Float64Array> {
    const { mass, pressure } = this.#system.divergence;
    const product = new Float64Array(p.length);
    yield* subtractProduct(product, mass, pressure, p);
    for (let i = 0; i < p.length; i++) product[i] /= this.#penalties[Math.floor(i / this.#rows)];
    return product;
  }

  /** Turns a momentum residual into the velocity's correction, and gives the pressure's. Both arguments are used up. */
  *correct(momentum: Float64Array, continuity: Float64Array): Task<Float64Array> {
    const { divergence, isFixed, modes } = this.#system;
    for (const { pressure, dual } of modes) addScaled(continuity, -dot(pressure, continuity), dual);
    yield* addGradient(momentum, 1, divergence, yield* this.#timesInverse(continuity));
    yield* this.#cholesky.solve(clearWhere(momentum, isFixed));
    addScaled(continuity, -2, continuity);
    yield* addDivergence(continuity, 1, divergence, momentum);
    const change = yield* this.#timesInverse(continuity);
    for (const { pressure, dual } of modes) addScaled(change, -dot(dual, change), pressure);
    return change;
  }

  /**
   * The sum of all the pressure's corrections from `first` on, by conjugate residuals. Each is T times the one before,
   * and T is symmetric in the inner product of E. This is for the few modes that shrink slowly, such as the pressure in
   * a weak pocket within stiff rock.
   */
  *extrapolate(first: Float64Array): Task<Float64Array> {
    const [sum, direction, image] = [0, 1, 2].map(() => new Float64Array(first.length));
    const residual = first.slice();
    let [previous, start] = [Infinity, 0];
    for (let step = 0; step < MOST_KRYLOV_STEPS; step++) {
      const weighted = yield* this.penaltyTerm(residual);
      const size = -dot(weighted, residual);
      start ||= size;
      if (size <= 1e-10 * start) break;
      const next = yield* this.correct(new Float64Array(this.#system.force.length), weighted.slice());
      const product = residual.map((value, i) => value - next[i]);
      const energy = -dot(weighted, product);
      if (!(energy > 1e-9 * size)) break;
      for (let i = 0; i < sum.length; i++) {
        direction[i] = residual[i] + (energy / previous) * direction[i];
        image[i] = product[i] + (energy / previous) * image[i];
      }
      const length = -energy / dot(yield* this.penaltyTerm(image), image);
      addScaled(sum, length, direction);
      addScaled(residual, -length, image);
      previous = energy;
    }
    addScaled(sum, 1, residual);
    return sum;
  }
}

/** Improves a velocity and a pressure in place, and gives an estimate of the relative error that is left. */
export function* solveSaddlePoint(
  system: SaddlePoint,
  cholesky: Cholesky,
  velocity: Float64Array,
  pressure: Float64Array,
): Task<number> {
  const { stiffness, divergence, compressibility, viscosities, length } = system;
  const [least, most] = [viscosities.reduce((a, b) => Math.min(a, b)), maxNorm(viscosities)];
  const penalised = new PenalisedSystem(system, cholesky, penaltiesFor(viscosities, least, most));
  yield* penalised.factorise();

  let last = { velocity: 0, pressure: 0 };
  let [best, stalls, error] = [Infinity, 0, Infinity];
  for (let round = 0; round < MOST_REFINEMENTS && stalls < 2; round++) {
    const [momentum, continuity] = [system.force.slice(), system.source.slice()];
    yield* subtractProduct(momentum, stiffness, divergence.velocity, velocity);
    yield* addGradient(momentum, -1, divergence, pressure);
    yield* addDivergence(continuity, -1, divergence, velocity);
    if (compressibility)
      yield* subtractProduct(
        continuity,
        compressibility,
        divergence.pressure,
        pressure.map((value) => -value),
      );
    const change = yield* penalised.correct(momentum, continuity);
    addScaled(velocity, 1, momentum);
    addScaled(pressure, 1, change);

    // At rest the velocity is all rounding error, and in simple shear the pressure is, so each has the other as a floor.
    const [speed, stress] = [maxNorm(velocity), maxNorm(pressure)];
    const step = {
      velocity: maxNorm(momentum) / Math.max(speed, (1e-4 * stress * length) / most) || 0,
      pressure: maxNorm(change) / Math.max(stress, (least * speed) / length) || 0,
    };
    if (!Number.isFinite(speed + stress)) return Infinity;
    const rate =
      round === 0 ? 1 : Math.min(1, Math.max(step.velocity / last.velocity || 0, step.pressure / last.pressure || 0));
    error = rate * Math.max(step.velocity, (step.pressure * TOLERANCE.velocity) / TOLERANCE.pressure);
    if (error <= TOLERANCE.velocity) break;
    stalls = error < best / 2 ? 0 : stalls + 1;
    best = Math.min(best, error);
    last = step;
    if (round > 1 && rate > 0.1 && stalls < 2) {
      addScaled(pressure, 1, yield* penalised.extrapolate(change));
      addScaled(pressure, -1, change);
      last = { velocity: 0, pressure: 0 };
    }
  }
  return error;
}
