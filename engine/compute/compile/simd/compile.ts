import { once } from '../../../base/util/remembered.ts';
import type { Program } from '../program.ts';
import { fusedLoop, maskSteps, type Plan } from './fused-loop.ts';
import { layOut } from './layout.ts';
import { WORKSPACE_END } from './memory.ts';
import { compileLoops, type Loop } from './module.ts';
import { rolesOf } from './roles.ts';
import { scans } from './scans.ts';
import { planStages, type Stage } from './stages.ts';

/** A larger program would hold up the worker while it compiled. */
const MOST_STEPS = 50_000;
/** Bounds on the kernels that are kept: their number, and their steps in all. */
export const MOST_KEPT = 256;
const MOST_KEPT_STEPS = 200_000;

export interface Compiled extends Plan {
  loops: Map<Stage, Loop>;
}

/** Compiling fails without WebAssembly SIMD, under a policy that forbids it, or with no room for the memory. */
const canCompile = once(() => {
  try {
    return Boolean(scans());
  } catch {
    return false;
  }
});

function compile(program: Program, dimension: number, isResident: readonly boolean[]): Compiled | undefined {
  const { steps } = program;
  const roles = rolesOf(steps, isResident);
  const staging = planStages(program, roles);
  const plan = { ...staging, steps, roles, layout: layOut(program, dimension, roles, staging.storedBy) };
  if (plan.layout.end > WORKSPACE_END) return undefined;
  const isMask = maskSteps(plan);
  const fused = plan.stages.filter(({ kind }) => kind === 'loop');
  const loops = compileLoops(fused.map((stage) => fusedLoop(plan, isMask, stage.steps)));
  return { ...plan, loops: new Map(fused.map((stage, i) => [stage, loops[i]])) };
}

/** Least recently used first. */
const kept = new Map<string, { compiled?: Compiled; steps: number }>();
let keptSteps = 0;

/** The loops for all programs of one structure. Nothing, if they are too large or cannot be compiled here. */
export function compiledFor(program: Program, dimension: number, isResident: readonly boolean[]): Compiled | undefined {
  if (program.steps.length > MOST_STEPS || !canCompile()) return undefined;
  const key = `${program.structure} ${dimension} ${isResident}`;
  const entry = kept.get(key) ?? { compiled: compile(program, dimension, isResident), steps: program.steps.length };
  if (!kept.delete(key)) keptSteps += entry.steps;
  kept.set(key, entry);
  for (const [oldKey, old] of kept) {
    if (kept.size <= MOST_KEPT && keptSteps <= MOST_KEPT_STEPS) break;
    kept.delete(oldKey);
    keptSteps -= old.steps;
  }
  return entry.compiled;
}
