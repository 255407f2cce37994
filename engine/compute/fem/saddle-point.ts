// Solves K v + Bᵀ p = f and B v − C p = h. A small compressibility E is added to C, so that the pressure can be
// eliminated element by element and the rest factorised once. Refining against the true equations then takes E's effect
// away again: the iteration of Powell and Hestenes, as in Dabrowski, Krotkiewski and Schmid (2008).
import type { Task } from '../runtime/resource.ts';
import type { Cholesky } from '../sparse/cholesky.ts';
import type { Builder } from '../wasm/builder.ts';
import { defineKernel, runKernel } from '../wasm/kernel.ts';
import { add, div, dot as dotOf, min, mul, sub, type Operand } from '../wasm/values.ts';
import { NONE, subtractProduct, upTo, type ElementMatrices } from './assembly.ts';
import { addDivergence, addGradient, type Divergence } from './divergence.ts';
import type { PressureMode } from './null-spaces.ts';
import { triangleIndex, triangleLength } from './small-matrix.ts';
import { addScaled, clearWhere, dot, maxNorm, minimum } from './vectors.ts';

export interface SaddlePoint {
  /** With each element's mean viscosity. That and the size of the domain say what counts as small. */
  stiffness: ElementMatrices & { means: Float64Array };
  divergence: Divergence;
  compressibility?: ElementMatrices;
  force: Float64Array;
  source: Float64Array;
  isFixed: Uint8Array;
  modes: readonly PressureMode[];
  length: number;
}

const TOLERANCE = { velocity: 1e-10, pressure: 1e-8 };
const MOST_REFINEMENTS = 30;
const MOST_KRYLOV_STEPS = 40;

/**
 * The greatest penalty. The larger it is beside the viscosities around, the fewer the iterations; but the factor
 * loses as many digits as it has beside the element's own viscosity, and beside the weakest.
 */
const ceilingFor = (least: number, most: number): number =>
  Math.min(Math.max(1e6 * least, 1e3 * most), Math.max(1e10 * least, 10 * most));

const PENALISING = {
  viscosities: 'f64',
  ceiling: 'double',
  mass: 'f64',
  compressibility: 'f64',
  divergence: 'f64',
  stride: 'int',
  /** For each element: E, (C + E)⁻¹, and K, which gets Bᵀ (C + E)⁻¹ B added. */
  penalties: 'result',
  inverses: 'result',
  matrices: 'sum',
} as const;

/** The inverse of a symmetric matrix that is positive definite, by Gauss-Jordan elimination. */
function inverseOf(k: Builder, given: Operand[][]): Operand[][] {
  return given.reduce((matrix, _, pivot) => {
    const scale = k.let(div(1, matrix[pivot][pivot]));
    const own = matrix[pivot].map((entry, j) => k.keep(j === pivot ? scale : mul(entry, scale)));
    return matrix.map((row, i) =>
      i === pivot ? own : row.map((entry, j) => k.keep(sub(j === pivot ? 0 : entry, mul(row[pivot], own[j])))),
    );
  }, given);
}

const penalising = defineKernel(PENALISING, (k, args, [rows, width, isCompressible]: [number, number, boolean]) =>
  k.for(args.from, args.to, (element) => {
    const small = [args.mass, args.compressibility, args.penalties, args.inverses];
    const [mass, compressibility, penalties, inverses] = small.map((array) =>
      array.from(mul(element, triangleLength(rows))),
    );
    const softness = k.let(div(1, min(args.ceiling, mul(1e7, args.viscosities.at(element)))));
    for (let i = 0; i < triangleLength(rows); i++) penalties.set(i, mul(mass.at(i), softness));
    const sum = (at: number): Operand => k.keep(add(penalties.at(at), isCompressible ? compressibility.at(at) : 0));
    const inverse = inverseOf(
      k,
      upTo(rows).map((i) => upTo(rows).map((j) => sum(triangleIndex(i, j)))),
    );
    inverse.forEach((row, i) => row.slice(0, i + 1).forEach((entry, j) => inverses.set(triangleIndex(i, j), entry)));
    const [b, matrix] = [
      args.divergence.from(mul(element, args.stride)),
      args.matrices.from(mul(element, triangleLength(width))),
    ];
    const columnOf = (j: Operand): Operand[] => upTo(rows).map((row) => b.at(add(j, row * width)));
    k.for(0, width, (i) => {
      const scaled = inverse.map((row) => k.keep(dotOf(row, columnOf(i))));
      k.for(0, add(i, 1), (j) => matrix.add(j, dotOf(scaled, columnOf(j))));
      matrix.advance(add(i, 1));
    });
  }),
);

/** The equations with the penalty, factorised. */
class PenalisedSystem {
  readonly #system: SaddlePoint;
  readonly #cholesky: Cholesky;
  /** E and (C + E)⁻¹. */
  readonly #penalties: ElementMatrices;
  readonly #inverses: ElementMatrices;

  constructor(system: SaddlePoint, cholesky: Cholesky) {
    const { width, entries } = system.divergence.mass;
    this.#system = system;
    this.#cholesky = cholesky;
    [this.#penalties, this.#inverses] = [0, 1].map(() => ({ width, entries: new Float64Array(entries.length) }));
  }

  *factorise(ceiling: number): Task<void> {
    const { stiffness, compressibility, divergence, isFixed } = this.#system;
    const matrices = stiffness.entries.slice();
    yield* runKernel(
      penalising([divergence.mass.width, stiffness.width, Boolean(compressibility)]),
      stiffness.means.length,
      {
        viscosities: stiffness.means,
        ceiling,
        mass: divergence.mass.entries,
        compressibility: compressibility?.entries ?? NONE,
        divergence: divergence.entries,
        stride: divergence.stride,
        penalties: this.#penalties.entries,
        inverses: this.#inverses.entries,
        matrices,
      },
    );
    yield* this.#cholesky.factorise(matrices, isFixed);
  }

  *#negatedProduct(operator: ElementMatrices, p: Float64Array): Task<Float64Array> {
    const product = new Float64Array(p.length);
    yield* subtractProduct(product, operator, this.#system.divergence.pressure, p);
    return product;
  }

  /** −E p. */
  penaltyTerm(p: Float64Array): Task<Float64Array> {
    return this.#negatedProduct(this.#penalties, p);
  }

  /** Turns a momentum residual into the velocity's correction, and gives the pressure's. Both arguments are used up. */
  *correct(momentum: Float64Array, continuity: Float64Array): Task<Float64Array> {
    const { divergence, isFixed, modes } = this.#system;
    for (const { pressure, dual } of modes) addScaled(continuity, -dot(pressure, continuity), dual);
    yield* addGradient(momentum, -1, divergence, yield* this.#negatedProduct(this.#inverses, continuity));
    yield* this.#cholesky.solve(clearWhere(momentum, isFixed));
    yield* addDivergence(continuity, -1, divergence, momentum);
    const change = yield* this.#negatedProduct(this.#inverses, continuity);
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
  const { stiffness, divergence, compressibility, length } = system;
  const [least, most] = [minimum(stiffness.means), maxNorm(stiffness.means)];
  const penalised = new PenalisedSystem(system, cholesky);
  yield* penalised.factorise(ceilingFor(least, most));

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
