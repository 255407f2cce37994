// Underworld evaluates a function again for each use of it, so its work can double with each node of a chain.
import { fold } from '../../../compute/compile/fold.ts';
import type { Lowered } from '../../../graph/lowering/instance.ts';
import type { Evaluation } from '../writer/evaluations.ts';

/** Underworld takes some minutes over this many operations on a million particles. */
const MANY_OPERATIONS = 10_000;

export const TOO_SLOW = `It is very slow in Underworld, which works a function out again for each use: over ${MANY_OPERATIONS.toLocaleString('en')} operations a point. Store what it uses in a variable first.`;

/** The functions at which the operations for one point first come to be many. `all` has sources first. */
export function costlyAmong(all: readonly Lowered[], evaluations: readonly Evaluation[]): Lowered[] {
  const stored = new Set(evaluations.map(({ user }) => user));
  const operations = new Map<Lowered, number>();
  return all.filter((lowered) => {
    const { value, reads, instance } = lowered;
    if (value?.kind !== 'function') return false;
    // A node may read an input twice, and one that expands reads them all before its result. So this errs low.
    const isExpanded = instance.definition?.expand !== undefined;
    const used = isExpanded ? reads.slice(-1) : [...new Set(reads)];
    const counts = stored.has(lowered) ? [] : used.map((read) => operations.get(read) ?? 0);
    const inputs = counts.reduce((sum, count) => sum + count, 0);
    // Python does arithmetic on plain numbers once.
    const total =
      inputs > 0
        ? inputs + Number(!isExpanded)
        : Number(stored.has(lowered) || (reads.length === 0 && !fold(value.parts)));
    operations.set(lowered, total);
    return total > MANY_OPERATIONS && counts.every((count) => count <= MANY_OPERATIONS);
  });
}
