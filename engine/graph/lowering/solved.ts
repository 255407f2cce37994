import { distinctProblems, type ModelError, type Problem } from '../../base/model/problem.ts';
import { quickResource, type Task } from '../../compute/runtime/resource.ts';
import type { State } from '../declaration/state.ts';
import { OWN_NODES } from '../declaration/values.ts';
import { demanded, orFailure } from './check.ts';
import type { Lowering } from './lowering.ts';
import { systemsAmong, type LoweredSystem } from './solve-order.ts';

export const systemsOf = (lowering: Lowering): LoweredSystem[] => systemsAmong(demanded(lowering));

/** A system that has a mistake leaves its unknowns with no values, so that nothing unsolved passes for solved. */
function spoiled({ reads, instance }: LoweredSystem, error: ModelError): State {
  const values = quickResource(`unsolved by ${instance.identity}`, (): Float64Array => {
    throw error;
  });
  const named = reads.flatMap(({ site, value }) =>
    site === OWN_NODES && value?.kind === 'function' && value.nodal?.identity
      ? [[value.nodal.identity, { values, units: value.units }] as const]
      : [],
  );
  return new Map(instance.call.settings?.solve === false ? [] : named);
}

/** The state that some systems leave, each solved from the initial one. */
export const afterSolving = (systems: readonly LoweredSystem[]): State =>
  new Map(systems.flatMap((system) => [...(system.value?.after ?? spoiled(system, system.error as ModelError))]));

/** The model once every system has been solved, with no regard to a Run. With none to solve, it is the same lowering. */
export function solved(lowering: Lowering): Lowering {
  const state = afterSolving(systemsOf(lowering));
  return state.size === 0 ? lowering : lowering.in(state);
}

/** Solves every system, and gives what went wrong. */
export function* solveProblems(lowering: Lowering): Task<Problem[]> {
  const problems: Problem[] = [];
  for (const { value, instance } of systemsOf(lowering)) {
    if (value) problems.push(...(yield* orFailure(value.problems(), instance.owner)));
  }
  return distinctProblems(problems);
}
