import type { Program } from '../program.ts';
import { fusedLoop, maskSteps, type Plan } from './fused-loop.ts';
import { Heap, WORKSPACE_END } from './heap.ts';
import { layOut } from './layout.ts';
import { mathsLibrary } from './maths/library.ts';
import { compileLoops, type Loop } from './module.ts';
import { rolesOf } from './roles.ts';
import { compileScans } from './scans.ts';
import { planStages, type Stage } from './stages.ts';

/** A larger program would hold up the worker while it compiled. */
const MOST_STEPS = 50_000;
/** Bounds on the kernels that are kept: their number, and their steps in all. */
export const MOST_KEPT = 256;
const MOST_KEPT_STEPS = 200_000;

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
  readonly #kept = new Map<string, { compiled?: Compiled; steps: number }>();
  #keptSteps = 0;

  /** The loops for all programs of one structure. Nothing, if they are too large. */
  compiled(program: Program, dimension: number, isResident: readonly boolean[]): Compiled | undefined {
    const steps = program.steps.length;
    if (steps > MOST_STEPS) return undefined;
    const key = `${program.structure} ${dimension} ${isResident}`;
    const entry = this.#kept.get(key) ?? { compiled: this.#compile(program, dimension, isResident), steps };
    if (!this.#kept.delete(key)) this.#keptSteps += steps;
    this.#kept.set(key, entry);
    for (const [oldKey, old] of this.#kept) {
      if (this.#kept.size <= MOST_KEPT && this.#keptSteps <= MOST_KEPT_STEPS) break;
      this.#kept.delete(oldKey);
      this.#keptSteps -= old.steps;
    }
    return entry.compiled;
  }

  #compile(program: Program, dimension: number, isResident: readonly boolean[]): Compiled | undefined {
    const { steps } = program;
    const roles = rolesOf(steps, isResident);
    const staging = planStages(program, roles);
    const plan = { ...staging, steps, roles, layout: layOut(program, dimension, roles, staging.storedBy) };
    if (plan.layout.end > WORKSPACE_END) return undefined;
    const isMask = maskSteps(plan);
    const fused = plan.stages.filter(({ kind }) => kind === 'loop');
    const bodies = fused.map((stage) => fusedLoop(plan, isMask, stage.steps));
    const loops = compileLoops(this.heap, bodies);
    return { ...plan, machine: this, loops: new Map(fused.map((stage, i) => [stage, loops[i]])) };
  }
}
