import type { Step } from '../program.ts';
import type { StepKind } from './step-kinds.ts';

/** In fused steps: the cost of a pass, and the least work that is worth a test for skipping it. */
const PASS_COST = 40;
const WORTH_SKIPPING = 16;
/** Further branches are simply computed. */
const MOST_BRANCHES = 1024;
const ALWAYS = 1n;

export interface Branches {
  /** For a select, whether each argument is computed only for the blocks in which some point takes it. */
  isSkippable: (boolean[] | undefined)[];
  /** Equal for steps that the same branches need, and that are therefore skipped together. */
  demand: string[];
}

/** Which steps are needed whatever the conditions are. */
function unconditional(steps: readonly Step[], roots: readonly number[]): Set<number> {
  const needed = new Set(roots);
  for (const index of needed) {
    const { op, args } = steps[index];
    for (const arg of op === 'select' ? [args[0]] : args) needed.add(arg);
  }
  return needed;
}

function skippableArguments(
  steps: readonly Step[],
  stepKinds: readonly StepKind[],
  roots: readonly number[],
): Branches['isSkippable'] {
  const needed = unconditional(steps, roots);
  /** Roughly the work that skipping each step would save. */
  const savings: number[] = [];
  const uses = steps.map(() => 0);
  for (const { args } of steps) for (const arg of new Set(args)) uses[arg]++;
  let branches = 0;
  return steps.map(({ op, args }, index) => {
    const role = stepKinds[index];
    const skips = args.map(
      (arg, place) => op === 'select' && place > 0 && savings[arg] >= WORTH_SKIPPING && branches++ < MOST_BRANCHES,
    );
    // Light work counts only for its one user, and only until it can be skipped. So a long list of cheap rows is cut
    // now and then, and not at every row.
    const counts = (arg: number, place: number): boolean =>
      savings[arg] >= PASS_COST || (uses[arg] === 1 && !skips[place]);
    const inherited = args.reduce((sum, arg, place) => sum + (counts(arg, place) ? savings[arg] : 0), 0);
    const isFree = needed.has(index) || role === 'uniform' || role === 'leaf';
    savings.push(isFree ? 0 : Math.min(PASS_COST, inherited + (role === 'pass' ? PASS_COST : 1)));
    return skips.includes(true) ? skips : undefined;
  });
}

/** Finds the branches that are worth skipping. A step that two of them share belongs to neither, but to the pair. */
export function findBranches(
  steps: readonly Step[],
  stepKinds: readonly StepKind[],
  roots: readonly number[],
): Branches {
  const isSkippable = skippableArguments(steps, stepKinds, roots);
  const bits = new Map<string, bigint>();
  const demand = steps.map(() => 0n);
  for (const root of roots) demand[root] = ALWAYS;

  // The components of a vector have selects of their own, but one condition, and so one branch.
  function branchBit(condition: number, place: number): bigint {
    const key = `${condition} ${place}`;
    if (!bits.has(key)) bits.set(key, ALWAYS << BigInt(bits.size + 1));
    return bits.get(key) as bigint;
  }

  for (let index = steps.length - 1; index >= 0; index--) {
    if (demand[index] & ALWAYS) demand[index] = ALWAYS;
    steps[index].args.forEach((arg, place, [condition]) => {
      demand[arg] |= isSkippable[index]?.[place] ? branchBit(condition, place) : demand[index];
    });
  }
  return { isSkippable, demand: demand.map((set) => set.toString(32)) };
}
