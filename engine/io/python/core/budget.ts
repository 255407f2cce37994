// Work is counted in steps, not in time, so that a script reads alike on every machine.

const STEPS_FOR_A_STATEMENT = 3_000_000;
const STEPS_FOR_A_SCRIPT = 7_000_000;
/** What each statement still gets once the script has used up its steps. */
const LAST_STEPS = 10_000;
/** What is added where points are taken one by one: for each of them, and at most in all. */
const STEPS_FOR_A_POINT = 300;
const STEPS_FOR_POINTS = 20_000_000;
const MOST_ITEMS = 3_000_000;

/** Ends a statement, and the loops that it is in. A script cannot catch it. */
export class LimitExceeded extends Error {}

export class Budget {
  #spent = 0;
  #added = 0;
  /** What may have been spent when the statement ends, and when the top-level statement that holds it does. */
  #limit = Infinity;
  #ceiling = Infinity;

  startTopLevel(): void {
    this.#limit = this.#ceiling = Math.max(STEPS_FOR_A_SCRIPT + this.#added, this.#spent + LAST_STEPS);
  }

  /** Gives a statement its share of the steps, so that one which never ends costs no other. */
  renew(): void {
    this.#limit = Math.min(this.#ceiling, this.#spent + STEPS_FOR_A_STATEMENT);
  }

  /** Adds steps for work on some points that is sure to end. */
  allowFor(count: number): void {
    const steps = Math.min(count * STEPS_FOR_A_POINT, STEPS_FOR_POINTS - this.#added);
    this.#added += steps;
    this.#limit += steps;
    this.#ceiling += steps;
  }

  /** Whether the top-level statement has no steps left to share out. */
  get isExhausted(): boolean {
    return this.#spent > this.#ceiling;
  }

  /** For the work that follows the last statement, which is in proportion to what was read. */
  liftLimit(): void {
    this.#limit = this.#ceiling = Infinity;
  }

  spend(steps: number): void {
    this.#spent += steps;
    if (this.#spent > this.#limit) throw new LimitExceeded('it was stopped, because it takes too long or never ends');
  }

  /** Called before anything of `count` items is built. */
  allocate(count: number, stepsEach = 1 / 3): void {
    if (!(count <= MOST_ITEMS)) throw new LimitExceeded('it was stopped, because it builds something too large');
    this.spend(Math.max(count, 0) * stepsEach);
  }
}
