import { routine } from '../reasons.ts';
import { Binder } from './binder.ts';
import type { Budget } from './budget.ts';
import type { ControlFlow } from './control-flow.ts';
import type { Diagnostics } from './diagnostics.ts';
import type { LostLinks } from './links.ts';
import type { Timeline } from './timeline.ts';
import type { PyObject } from './values.ts';

const STEPS_FOR_A_NODE = 1000;

/** Thrown by a solver to the loop that it is in. */
export class TimeStep extends Error {}

/** How far past its initial state the script has got. */
export interface Phase {
  /** A solver has been called, so the script's variables no longer hold what they hold here. */
  isSolved: boolean;
  /** How many time loops have gone by. */
  timeLoops: number;
}

type Owner = {
  budget: Budget;
  diagnostics: Diagnostics;
  flow: ControlFlow;
  links: LostLinks;
  phase: Phase;
  timeline: Timeline;
};

/** What the script has made of Underworld's. */
export class Scene {
  /** Meshes, swarms, variables and figures, as they were made. */
  readonly objects: PyObject[] = [];
  readonly binder = new Binder((steps) => this.#owner.budget.spend(steps));
  /** How many meshes have been made. */
  meshes = 0;
  /** How many objects there were when the first time loop began. */
  countBeforeTimeLoop = Infinity;
  readonly #owner: Owner;

  constructor(owner: Owner) {
    this.#owner = owner;
  }

  /** Each object will be a node, which costs far more than a step. */
  add(object: PyObject): number {
    this.#owner.budget.spend(STEPS_FOR_A_NODE);
    this.#owner.links.keep();
    return this.objects.push(object);
  }

  /** Notes that a solver is called. In a loop, that makes it the time loop. */
  startSolving(): void {
    const { phase, links, flow } = this.#owner;
    if (!phase.isSolved) links.keep();
    phase.isSolved = true;
    if (flow.depth.loop > flow.depth.setUpLoop && !this.isInSeries) throw new TimeStep();
  }

  /** Whether the innermost loop has made a mesh, and so makes one model after another. */
  get isInSeries(): boolean {
    return this.meshes > this.#owner.flow.meshesBeforeLoop;
  }

  /** Passes over a solver that is not known. */
  solve(): void {
    const { timeline } = this.#owner;
    if (timeline.pass) timeline.leaveOut('a solver that is not read');
    else this.startSolving();
  }

  /** Whether what was made after `timeLoops` of them may still be changed. If not, says that `change` is passed over. */
  admits(timeLoops: number, change: string): boolean {
    const { phase, diagnostics } = this.#owner;
    if (timeLoops < phase.timeLoops) diagnostics.skip(routine(`what ${change} after the time loop`));
    return timeLoops >= phase.timeLoops;
  }

  /** Notes that a time loop has gone by, so that what follows is no part of the initial state. */
  endTimeLoop(): void {
    this.#owner.phase.timeLoops++;
    this.countBeforeTimeLoop = Math.min(this.countBeforeTimeLoop, this.objects.length);
  }
}
