import { ModelError } from '../../base/model/problem.ts';
import type { Task } from '../runtime/resource.ts';
import { lattice, stridesOf } from './grid.ts';

/** Of what is out of balance, against the terms of the balance. */
const TOLERANCE = 1e-13;
/** How much of what is out of balance one call of `conjugateGradients` leaves. */
const REDUCTION = 1e-3;
/** Nodes that take a few milliseconds. */
const SLICE = 50_000;

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** A symmetric system in which each node of a lattice is coupled to the 9 or 27 around it, itself in the middle. */
export class StencilMatrix {
  readonly #couplings: Float64Array;
  readonly #isFixed: Float64Array;
  readonly #offsets: Int32Array;
  readonly #diagonal: Float64Array;
  readonly #relaxation: number;
  #fraction = 0;

  constructor(counts: readonly number[], couplings: Float64Array, isFixed: Float64Array) {
    const strides = stridesOf(counts);
    this.#couplings = couplings;
    this.#isFixed = isFixed;
    this.#offsets = Int32Array.from(
      lattice(counts.map(() => 3)),
      (steps) => dot(steps, strides) - strides.reduce((a, b) => a + b),
    );
    const width = this.#offsets.length;
    this.#diagonal = isFixed.map((_, node) => couplings[node * width + (width >> 1)]);
    this.#relaxation = Math.max(1, 2 / (1 + 20 / counts[counts.length - 1]));
  }

  /** A node's couplings from `first` up to `end`, times those neighbours' values. */
  #sum(field: Float64Array, node: number, first: number, end: number): number {
    const [couplings, offsets] = [this.#couplings, this.#offsets];
    let sum = 0;
    for (let k = first, at = node * offsets.length + first; k < end; k++, at++) {
      // Beyond a wall there is no node, and no coupling.
      if (couplings[at] !== 0) sum += couplings[at] * field[node + offsets[k]];
    }
    return sum;
  }

  /** Sets each free node of `into` in turn, and the fixed ones to 0. */
  *#sweep(into: Float64Array, isBackwards: boolean, valueAt: (node: number) => number): Task<void> {
    const [count, isFixed] = [into.length, this.#isFixed];
    for (let from = 0; from < count; from += SLICE) {
      for (let i = from; i < Math.min(from + SLICE, count); i++) {
        const node = isBackwards ? count - 1 - i : i;
        into[node] = isFixed[node] ? 0 : valueAt(node);
      }
      yield { fraction: this.#fraction };
    }
  }

  /** A rough answer to a residual, by symmetric over-relaxation. */
  *#precondition(residual: Float64Array, into: Float64Array): Task<void> {
    const [width, diagonal, relaxation] = [this.#offsets.length, this.#diagonal, this.#relaxation];
    const middle = width >> 1;
    yield* this.#sweep(
      into,
      false,
      (node) => (relaxation * (residual[node] - this.#sum(into, node, 0, middle))) / diagonal[node],
    );
    yield* this.#sweep(
      into,
      true,
      (node) => into[node] - (relaxation * this.#sum(into, node, middle + 1, width)) / diagonal[node],
    );
  }

  #size(residual: Float64Array): number {
    let sum = 0;
    for (let node = 0; node < residual.length; node++) sum += residual[node] ** 2 / this.#diagonal[node];
    return Math.sqrt(sum);
  }

  /** Brings the free nodes' `values` nearer to balancing `load`, by conjugate gradients. False, if they balance it already. */
  *conjugateGradients(values: Float64Array, load: Float64Array): Task<boolean> {
    const width = this.#offsets.length;
    const [residual, estimate, direction, flow] = [0, 1, 2, 3].map(() => new Float64Array(values.length));
    yield* this.#sweep(residual, false, (node) => load[node] - this.#sum(values, node, 0, width));
    const first = this.#size(residual);
    if (!Number.isFinite(first)) throw new ModelError('what it is given must be finite');
    const scale = first + this.#size(values.map((value, node) => value * this.#diagonal[node]));
    if (first <= TOLERANCE * scale) return false;
    this.#fraction = Math.log(first / scale) / Math.log(TOLERANCE);
    for (let [step, before] = [0, Infinity]; step < values.length && this.#size(residual) > REDUCTION * first; step++) {
      yield* this.#precondition(residual, estimate);
      const product = dot(residual, estimate);
      for (let node = 0; node < values.length; node++)
        direction[node] = estimate[node] + (product / before) * direction[node];
      yield* this.#sweep(flow, false, (node) => this.#sum(direction, node, 0, width));
      const length = product / dot(direction, flow);
      for (let node = 0; node < values.length; node++) {
        values[node] += length * direction[node];
        residual[node] -= length * flow[node];
      }
      before = product;
    }
    return true;
  }
}
