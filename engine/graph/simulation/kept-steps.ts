import type { Step } from './step.ts';

/** However small they are. It keeps memory level, and the marks on a timeline apart. */
const MOST_STEPS = 500;

const KEPT_BYTES = 256 * 2 ** 20;

/**
 * The steps that a run can go on from, within a bound of memory. When they are too many, every other one goes, so that
 * they stay evenly spread. The first, the furthest and the one made last always stay.
 */
export class KeptSteps {
  bytes = 0;
  readonly #steps = new Map<number, Step>();
  /** How many steps hold each array, which counts once however many do. */
  readonly #holders = new Map<Float64Array, number>();
  readonly #bound: number;
  #interval = 1;
  #furthest = 0;

  constructor(bound = KEPT_BYTES) {
    this.#bound = bound;
  }

  get numbers(): number[] {
    return [...this.#steps.keys()].toSorted((a, b) => a - b);
  }

  /** The latest that is not after a step. */
  before(number: number): Step | undefined {
    return this.#steps.get(number) ?? this.#steps.get(this.numbers.findLast((kept) => kept <= number) ?? -1);
  }

  /** The one whose time is nearest. There must be one. */
  nearest(time: number): Step {
    const away = (step: Step): number => Math.abs(step.time - time);
    return [...this.#steps.values()].reduce((best, step) => (away(step) < away(best) ? step : best));
  }

  add(step: Step): void {
    if (this.#steps.has(step.number)) return;
    this.#steps.set(step.number, step);
    this.#count(step, 1);
    this.#furthest = Math.max(this.#furthest, step.number);
    for (; ; this.#interval *= 2) {
      for (const [number, kept] of this.#steps) {
        if (number % this.#interval === 0 || kept === step || number === this.#furthest) continue;
        this.#steps.delete(number);
        this.#count(kept, -1);
      }
      const fits = this.bytes <= this.#bound && this.#steps.size <= MOST_STEPS;
      if (fits || this.#interval > this.#furthest) return;
    }
  }

  #count({ arrays }: Step, change: 1 | -1): void {
    for (const array of Object.values(arrays)) {
      if (!('values' in array)) continue;
      const before = this.#holders.get(array.values) ?? 0;
      if (before === 0 || before + change === 0) this.bytes += change * array.values.byteLength;
      if (before + change === 0) this.#holders.delete(array.values);
      else this.#holders.set(array.values, before + change);
    }
  }
}
