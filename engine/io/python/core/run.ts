import { asModelError } from '../../../base/model/problem.ts';
import type { DataBlock } from '../../../base/model/types.ts';
import { isRoutine } from '../reasons.ts';
import type { Position } from '../syntax/tree.ts';
import type { ScriptFiles } from '../types.ts';
import { Budget } from './budget.ts';
import { Journal } from './journal.ts';
import { LostLinks } from './links.ts';
import { Probe } from './probe.ts';
import { placed, Reports } from './reports.ts';
import { Binder, callsIn, type Operand, type Sym } from './terms.ts';
import { Opaque, Spoilt, type NdArray, type Num, type PyObject, type Value } from './values.ts';

const STEPS_FOR_A_NODE = 1000;

/** Thrown by a solver to the loop that it is in. */
export class TimeStep extends Error {}

export const NO_FILES: ScriptFiles = {
  hdf5: () => undefined,
  bytes: () => undefined,
  table: () => undefined,
  text: () => undefined,
};

/** What is known while one script is being read. */
export class Run {
  readonly files: ScriptFiles;
  readonly journal = new Journal();
  readonly budget = new Budget();
  readonly skipped = new Reports();
  readonly warnings = new Reports();
  readonly probe = new Probe((steps) => this.spend(steps));
  readonly binder = new Binder((steps) => this.spend(steps));
  readonly links = new LostLinks(() => (this.timeLoops === 0 ? (this.loopAt ?? this.at) : undefined));
  /** Meshes, swarms, variables and figures, as they were made. */
  readonly made: PyObject[] = [];
  /** The vertices of polygons that are linked to Constants, so that a name that holds the same ones can be their node. */
  readonly outlines: { terms: Operand[]; corners: Sym }[] = [];
  /** What the script has saved, by its path, for it to load again. */
  readonly saved = new Map<string, (skip?: number) => DataBlock>();
  /** Likewise for NumPy's own files: an array, or some by their names. */
  readonly savedArrays = new Map<string, NdArray | Map<string, NdArray>>();
  /** How many meshes have been made. */
  meshes = 0;
  at: Position = { line: 1 };
  /** Where the outermost loop that it is in begins. */
  loopAt?: Position;
  isPython2 = false;
  /** A solver has been passed over, so the script's variables no longer hold what they hold here. */
  isSolved = false;
  /** How many time loops have been passed over. */
  timeLoops = 0;
  /** How many of `made` there were when the first began. */
  madeBeforeTimeLoop = Infinity;
  /** How many top-level statements have been started. */
  statements = 0;
  /** How often one number was needed where there was one for each point. */
  neededOnePoint = 0;
  /** The arrays that a walk has read at other points than its own. */
  readonly readElsewhere = new Set<object>();
  /** The conditions of all the branches that it is in, where those are not known. */
  readonly tests: Num[] = [];
  /** Whether the script has used units. */
  hasUnits = false;
  /** How many loops, walks over all points at once, `try` blocks, doubtful branches, calls, large arrays and repeats it is in. */
  readonly depth = { loops: 0, walks: 0, tries: 0, maybes: 0, calls: 0, bulk: 0, repeats: 0 };
  readonly #countedOff = new Map<object, Set<number>>();

  constructor(files = NO_FILES) {
    this.files = files;
  }

  /** Starts a top-level statement. */
  startStatement(): void {
    this.journal.forget();
    this.statements++;
    this.budget.startTopLevel();
  }

  /** Says that the statement takes a place's points by their numbers. Each row that it has not written yet earns steps. */
  countOff(place: object, row?: number): void {
    const written = this.#countedOff.get(place) ?? new Set();
    this.#countedOff.set(place, written);
    if (row === undefined || written.has(row)) return;
    written.add(row);
    this.budget.allowFor(1);
  }

  /** Whether what is worked out now will be kept as plain numbers, so that links to Constants would only cost time. */
  get isUnlinked(): boolean {
    return this.depth.bulk > 0 || (this.#countedOff.size > 0 && this.depth.loops > 0 && this.depth.walks === 0);
  }

  /** Whether this is a loop that has begun to work on a place's points by their numbers, and so may as well go on. */
  isCountingOff(place: object): boolean {
    return this.depth.loops > 0 && this.depth.walks === 0 && this.#countedOff.has(place);
  }

  /** Starts a statement that is in no loop. */
  renew(): void {
    this.#countedOff.clear();
    this.budget.renew();
  }

  spend(steps: number): void {
    this.budget.spend(steps);
  }

  /** Passes over a solver. In a loop, that makes it the time loop. */
  solve(): void {
    if (!this.isSolved) this.links.keep();
    this.isSolved = true;
    if (this.depth.loops > 0) throw new TimeStep();
  }

  /** Notes that a time loop has been passed over, so that what follows is no part of the initial state. */
  endTimeLoop(): void {
    this.timeLoops++;
    this.madeBeforeTimeLoop = Math.min(this.madeBeforeTimeLoop, this.made.length);
  }

  /** Notes a mesh, a swarm, a variable or a figure. Each will be a node, which costs far more than a step. */
  add(made: PyObject): number {
    this.spend(STEPS_FOR_A_NODE);
    this.links.keep();
    return this.made.push(made);
  }

  /** Every call in a term, at a cost in proportion to their number. */
  callsIn(term: Operand): Sym[] {
    const calls = callsIn(term);
    this.spend(5 * calls.length);
    return calls;
  }

  allocate(count: number, stepsEach?: number): void {
    this.budget.allocate(count, stepsEach);
  }

  /** Reads something again, with no report and no change in how what follows is read. */
  quietly(read: () => void): void {
    const countedOff = [...this.#countedOff];
    deeper(this, 'repeats', read);
    this.#countedOff.clear();
    for (const [place, written] of countedOff) this.#countedOff.set(place, written);
  }

  /** A statement is reported once, with its first reason. */
  skip(reason: string, at = this.at): void {
    const standsAlone = this.timeLoops === 0 || isRoutine(reason);
    if (this.depth.repeats === 0)
      this.skipped.add(at, standsAlone ? reason : `this follows the time loop, and is passed over: ${reason}`);
  }

  warn(reason: string, at = this.at): void {
    if (this.depth.repeats === 0) this.warnings.add(at, reason, reason);
  }

  /** Reports why a value is not known, and gives what stands for it. */
  unknown(reason: string): Opaque {
    this.skip(reason);
    const { cell, line, inside } = this.at;
    return new Opaque(placed(reason, inside ?? `${cell ? `cell ${cell}, ` : ''}line ${line}`));
  }

  /** Likewise for an error. */
  failed(error: unknown): Opaque {
    if (!(error instanceof Spoilt)) return this.unknown(asModelError(error).message);
    const { isInert, reason } = error.opaque;
    this.skip(isInert ? reason : `it needs a value that is not known: ${reason}`);
    return error.opaque.derived();
  }

  /** The result of `read`, or an unknown in its place. */
  attempt<T extends Value | object>(read: () => T): T | Opaque {
    try {
      return read();
    } catch (error) {
      return this.failed(error);
    }
  }
}

/** Runs `body` one level deeper in loops, `try` blocks or branches. */
export function deeper<T>({ depth }: Run, kind: keyof Run['depth'], body: () => T): T {
  depth[kind]++;
  try {
    return body();
  } finally {
    depth[kind]--;
  }
}
