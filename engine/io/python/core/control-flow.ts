import type { Position } from '../syntax/tree.ts';
import type { Budget } from './budget.ts';
import type { Num, Place } from './values.ts';

/**
 * A `symbolicLoop` is one iteration that stands for all of a loop's points. A `branch` is code that may not run at
 * every point. `bulk` is work on so many numbers that none of them stays linked to a Constant.
 * `perPoint` is one call that stands for a call at each point. A `trial` is read only to see what it does.
 * A `setUpLoop` is a loop whose solves are a part of the set-up.
 */
type Construct = 'loop' | 'symbolicLoop' | 'try' | 'branch' | 'call' | 'bulk' | 'perPoint' | 'trial' | 'setUpLoop';

/** What the code that is being read is inside of. */
export class ControlFlow {
  readonly depth: Record<Construct, number> = {
    loop: 0,
    symbolicLoop: 0,
    try: 0,
    branch: 0,
    call: 0,
    bulk: 0,
    perPoint: 0,
    trial: 0,
    setUpLoop: 0,
  };
  /** The path condition: the tests of the enclosing branches, where those are not known. */
  readonly conditions: Num[] = [];
  /** For each `return`, `break` or `continue` that may have been taken: what it would end, and the test that it was not. */
  exits: { target: object; stays: Num }[] = [];
  /** How many meshes had been made when the innermost loop began. */
  meshesBeforeLoop = Infinity;
  /** The arrays that a symbolic iteration has read at other points than its own. */
  readonly readElsewhere = new Set<object>();
  /** The places whose points this statement takes one by one, each with the rows that it has written. */
  unrolled = new Map<object, Set<number>>();
  /** Where the outermost loop begins. */
  loopAt?: Position;
  /** How many branches lie outside the innermost `try`. */
  branchesOutsideTry = 0;
  /** Those that the latest symbolic iteration stands for. */
  points?: Place;
  /** How many top-level statements have been started. */
  statements = 0;
  /** How often something could not be done for all points at once. */
  bailouts = 0;
  readonly #budget: Budget;

  constructor(budget: Budget) {
    this.#budget = budget;
  }

  isIn(construct: Construct): boolean {
    return this.depth[construct] > 0;
  }

  within<T>(construct: Construct, body: () => T): T {
    this.depth[construct]++;
    try {
      return body();
    } finally {
      this.depth[construct]--;
    }
  }

  /** Whether this code may not run at all, so that a change which cannot be taken back must not be made. */
  get isUndecided(): boolean {
    return this.conditions.some(({ place }) => !place);
  }

  /** Runs a pass of the time loop, whose statements each stand alone, whatever the loop is inside of. */
  afresh(body: () => void): void {
    const before = { ...this.depth };
    Object.assign(this.depth, { loop: 0, setUpLoop: 0, try: 0 });
    try {
      body();
    } finally {
      Object.assign(this.depth, before);
    }
  }

  /** Tells the enclosing symbolic loop, if there is one, that it has to be unrolled. */
  bailOut(): void {
    this.bailouts++;
  }

  /** Says that the statement takes a place's points one by one. Each row that it has not written yet earns steps. */
  unroll(place: object, row?: number): void {
    const written = this.unrolled.get(place) ?? new Set();
    this.unrolled.set(place, written);
    if (row === undefined || written.has(row)) return;
    written.add(row);
    this.#budget.allowFor(1);
  }

  /** Whether this is a loop that has begun to take points one by one: those of `place`, or else any. */
  isUnrolling(place?: object): boolean {
    return (
      this.isIn('loop') && !this.isIn('symbolicLoop') && (place ? this.unrolled.has(place) : this.unrolled.size > 0)
    );
  }

  /** Whether what is worked out now will be kept as plain numbers, so that links to Constants would only cost time. */
  get isUnlinked(): boolean {
    return this.isIn('bulk') || this.isUnrolling();
  }
}
