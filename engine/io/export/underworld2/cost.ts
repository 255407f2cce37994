// Underworld evaluates a function again for each use of it, so its work can double with each node of a chain.
import { inRow } from '../../../base/model/types.ts';
import { fold } from '../../../compute/compile/fold.ts';
import type { Lowered } from '../../../graph/lowering/instance.ts';
import { NodeContext } from '../../../graph/lowering/node-context.ts';
import type { Analysis } from '../writer/analysis.ts';

/** Underworld takes some minutes over this many operations on a million particles. */
const MANY_OPERATIONS = 10_000;

export const TOO_SLOW = `It is very slow in Underworld, which works a function out again for each use: over ${MANY_OPERATIONS.toLocaleString('en')} operations a point. Store what it uses in a variable first.`;

/** What a node that branches reads at every point, and the values of which it reads only one. */
function branchesOf({ lowering }: Analysis, lowered: Lowered): { tests: Lowered[]; values: Lowered[] } | undefined {
  const { definition, inputs, call } = lowered.instance;
  if (!definition?.branches || !definition.lower || ('bypass' in call && call.bypass)) return undefined;
  const { test, value } = definition.branches;
  const [tests, values]: Lowered[][] = [[], []];
  const into = (reads: Lowered[]): NodeContext =>
    new NodeContext(lowering, { ...lowered, reads, warnings: [], audits: [] });
  const isKeyed = inputs.has(test);
  if (isKeyed) into(tests).fn(test);
  for (const row of into([]).rows) {
    const [known] = (!isKeyed && fold(into(tests).fn(inRow(test, row)).parts)) || [];
    if (known !== 0) into(values).fn(inRow(value, row));
    if (known) return { tests, values };
  }
  if (into([]).has('otherwise')) into(values).fn('otherwise');
  return { tests, values };
}

/** The functions at which the operations for one point first come to be many. */
export function costlyAmong(analysis: Analysis): Lowered[] {
  const { written, evaluations } = analysis;
  const stored = new Set(evaluations.map(({ user }) => user));
  const operations = new Map<Lowered, number>();
  return written.filter((lowered) => {
    const { value, reads, instance } = lowered;
    if (value?.kind !== 'function') return false;
    // A node may read an input twice, and one that expands reads them all before its result. So this errs low.
    const isExpanded = instance.definition?.expand !== undefined;
    const used = isExpanded ? reads.slice(-1) : [...new Set(reads)];
    const countOf = (read: Lowered): number => operations.get(read) ?? 0;
    const { tests = used, values = [] } = branchesOf(analysis, lowered) ?? {};
    const counts = stored.has(lowered) ? [] : [...tests.map(countOf), Math.max(0, ...values.map(countOf))];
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
