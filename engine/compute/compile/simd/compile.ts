import type { Program } from '../program.ts';
import { fusedLoop, maskSteps, type Plan } from './fused-loop.ts';
import { Heap, WORKSPACE_END } from './heap.ts';
import { layOut } from './layout.ts';
import { mathsLibrary } from './maths/library.ts';
import { compileLoops, type Loop } from './module.ts';
import { compileScans } from './scans.ts';
import { planStages, type Stage } from './stages.ts';
import { classifySteps } from './step-kinds.ts';

/** A larger program would hold up the worker while it compiled. */
const MOST_STEPS = 50_000;
/** Bounds on the kernels that are kept: their number, and their steps in all. */
export const MOST_CACHED = 256;
const MOST_CACHED_STEPS = 200_000;

export interface Compiled extends Plan {
  machine: Machine;
  loops: Map<Stage, Loop>;
}

/** A heap, and all the code that has been compiled to work on it. */
export class Machine {
  readonly heap = new Heap();
  readonly scans = compileScans(this.heap);
  readonly mathsLoop = mathsLibrary(this.heap);
  /** Least recently used first. */
  readonly #cached = new Map<string, { compiled?: Compiled; steps: number }>();
  #cachedSteps = 0;

  /** The loops for all programs of one structure. Nothing, if they are too large. */
  compiled(program: Program, dimension: number, isResident: readonly boolean[]): Compiled | undefined {
    const steps = program.steps.length;
    if (steps > MOST_STEPS) return undefined;
    const key = `${program.structure} ${dimension} ${isResident}`;
    const entry = this.#cached.get(key) ?? { compiled: this.#compile(program, dimension, isResident), steps };
    if (!this.#cached.delete(key)) this.#cachedSteps += steps;
    this.#cached.set(key, entry);
    for (const [oldKey, old] of this.#cached) {
      if (this.#cached.size <= MOST_CACHED && this.#cachedSteps <= MOST_CACHED_STEPS) break;
      this.#cached.delete(oldKey);
      this.#cachedSteps -= old.steps;
    }
    return entry.compiled;
  }

  #compile(program: Program, dimension: number, isResident: readonly boolean[]): Compiled | undefined {
    const { steps } = program;
    const stepKinds = classifySteps(steps, isResident);
    const staging = planStages(program, stepKinds);
    const plan = { ...staging, steps, stepKinds, layout: layOut(program, dimension, stepKinds, staging.storedBy) };
    if (plan.layout.end > WORKSPACE_END) return undefined;
    const isMask = maskSteps(plan);
    const fused = plan.stages.filter(({ kind }) => kind === 'loop');
    const bodies = fused.map((stage) => fusedLoop(plan, isMask, stage.steps));
    const loops = compileLoops(this.heap, bodies);
    return { ...plan, machine: this, loops: new Map(fused.map((stage, i) => [stage, loops[i]])) };
  }
}
