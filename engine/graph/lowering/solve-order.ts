import type { Problem } from '../../base/model/problem.ts';
import { dependenciesFirst } from '../../base/util/order.ts';
import type { System } from '../declaration/system.ts';
import type { Lowered } from './instance.ts';

export type LoweredSystem = Lowered & { value?: System };

/** The systems among some lowered outputs, sound or not: each once, and each after any that it is wired from. */
export function systemsAmong(all: readonly Lowered[]): LoweredSystem[] {
  const systems = new Map<string, Lowered>();
  for (const lowered of all) {
    const { definition, identity, outputs, call } = lowered.instance;
    const solves = definition?.lower && outputs[0]?.kind === 'system' && !('bypass' in call && call.bypass);
    if (solves && !systems.has(identity)) systems.set(identity, lowered);
  }
  return [...systems.values()] as LoweredSystem[];
}

/** The model's Run, sound or not. */
export const runAmong = (all: readonly Lowered[]): Lowered | undefined => {
  const runs = all.filter(
    ({ instance: { outputs, call } }) => outputs[0]?.kind === 'run' && !('bypass' in call && call.bypass),
  );
  return runs.find(({ value }) => value) ?? runs[0];
};

/** All that a system reads as it solves, its variables included, but not their initial conditions. */
const readWhileSolving = ({ reads, value }: LoweredSystem): Lowered[] => {
  const during = (some: Lowered[]): Lowered[] => some.filter(({ state }) => state === value?.during);
  return dependenciesFirst(during(reads), (next) => during(next.reads));
};

/** Systems are solved apart unless a Run lists them or one is wired after another, which is a mistake where they share a variable. */
export function orderProblems(all: readonly Lowered[]): Problem[] {
  const systems = systemsAmong(all).filter(({ value }) => value?.outcome);
  const follows = (late: Lowered, early: Lowered): boolean =>
    dependenciesFirst([late], ({ reads }) => reads).some(
      ({ instance }) => instance.identity === early.instance.identity,
    );
  const run = runAmong(all)?.value;
  const ordered = new Set(run?.kind === 'run' ? run.systems.values() : []);
  return systems.flatMap((system) => {
    if (ordered.has(system.instance.identity)) return [];
    const read = systems.length > 1 ? readWhileSolving(system) : [];
    const used = new Set([
      ...read.map(({ value }) => value?.kind === 'function' && value.nodal?.identity),
      ...(system.value?.unknowns ?? []).map(({ identity }) => identity),
    ]);
    return systems.flatMap((other): Problem[] => {
      const shared = other.value?.unknowns.find(({ identity }) => used.has(identity));
      if (other === system || !shared || follows(system, other) || follows(other, system)) return [];
      const { owner, isInModel } = other.instance;
      const fix = { label: `Solve it after ${owner}`, node: system.instance.path, inputs: { after: { from: owner } } };
      const message = `it uses the values that ${shared.identity} has before ${owner} solves for it`;
      const fixes = isInModel && system.instance.isInModel ? [fix] : [];
      return [{ ...system.instance.place, severity: 'warning', code: 'solve-order', message, fixes }];
    });
  });
}
