import type { Program } from '../program.ts';
import { findBranches } from './branches.ts';
import { rootsOf, type StepKind } from './step-kinds.ts';

/** Longer loops would be slow to optimise, and run out of registers. */
const LONGEST_LOOP = 100;

/** Work on a block of points, which other stages ask for when they need it. */
export interface Stage {
  /** A `copy` brings the block's rows of one source into WebAssembly memory: 0 is the points, and then the columns. */
  kind: 'copy' | 'loop' | 'pass';
  /** For a copy, only its source. */
  steps: number[];
  /** Those with no condition come first. */
  needs: Need[];
}

export interface Need {
  stage: Stage;
  /** It is needed only if this step has this truth value at some point of the block. */
  when?: { condition: number; truth: boolean };
}

export interface Staging {
  stages: Stage[];
  /** The stages that give the program's results. */
  roots: Stage[];
  /** Steps that go into a buffer, for another stage to read, and the stage that writes each. A uniform one has none. */
  storedBy: Map<number, Stage | undefined>;
  /** Those that a pass or the caller reads, so that truth must be 1 rather than a mask. */
  asNumbers: Set<number>;
}

export const sourceOf = ({ op, operand }: Program['steps'][number]): number => (op === 'input' ? 0 : operand + 1);

/**
 * Groups steps into stages. A program of arithmetic and interpolation is one fused loop; it is cut only around passes
 * and branches that can be skipped. Steps share a loop when the same branches need them, and as many cuts lie before.
 */
export function planStages(program: Program, stepKinds: readonly StepKind[]): Staging {
  const { steps } = program;
  const { isSkippable, demand } = findBranches(steps, stepKinds, rootsOf(program));
  const stages = new Map<string, Stage>();
  const homes = new Map<number, Stage>();
  const levels = steps.map(() => 0);
  const storedBy = new Map<number, Stage | undefined>();
  const asNumbers = new Set<number>();

  function stageFor(key: string, kind: Stage['kind'], members: number[] = []): Stage {
    if (!stages.has(key)) stages.set(key, { kind, steps: members, needs: [] });
    return stages.get(key) as Stage;
  }

  function copyOf(leaf: number): Stage {
    const source = sourceOf(steps[leaf]);
    return stageFor(`copy ${source}`, 'copy', [source]);
  }

  function unpack(leaf: number): Stage {
    const stage = stageFor(`leaves ${sourceOf(steps[leaf])}`, 'loop');
    stage.steps.push(leaf);
    need(stage, copyOf(leaf));
    return stage;
  }

  /** Has a step stored, and gives the stage that does so. */
  function store(index: number): Stage | undefined {
    if (!storedBy.has(index)) storedBy.set(index, stepKinds[index] === 'leaf' ? unpack(index) : homes.get(index));
    return storedBy.get(index);
  }

  function need(user: Stage, stage: Stage | undefined, when?: Need['when']): void {
    if (!stage || user.needs.some((known) => known.stage === stage && !known.when)) return;
    if (when) user.needs.push({ stage, when });
    else user.needs.unshift({ stage });
  }

  function addPass(index: number): void {
    const { args } = steps[index];
    const stage = stageFor(`pass ${index}`, 'pass', [index]);
    levels[index] = 1 + args.reduce((level, arg) => Math.max(level, levels[arg]), 0);
    homes.set(index, stage);
    for (const arg of args) {
      asNumbers.add(arg);
      need(stage, store(arg));
    }
  }

  function addFused(index: number): void {
    const { args } = steps[index];
    const skips = isSkippable[index];
    const isCut = (arg: number, place: number): boolean =>
      homes.has(arg) && (stepKinds[arg] !== 'fused' || demand[arg] !== demand[index] || (place === 0 && !!skips));
    let level = Math.max(...args.map((arg, place) => levels[arg] + Number(isCut(arg, place))));
    while (stageFor(`${demand[index]} ${level}`, 'loop').steps.length >= LONGEST_LOOP) level++;
    const stage = stageFor(`${demand[index]} ${level}`, 'loop');
    stage.steps.push(index);
    levels[index] = level;
    homes.set(index, stage);

    if (skips) need(stage, store(args[0]));
    args.forEach((arg, place) => {
      if (stepKinds[arg] === 'leaf') need(stage, copyOf(arg));
      else if (homes.has(arg) && homes.get(arg) !== stage)
        need(stage, store(arg), skips?.[place] ? { condition: args[0], truth: place === 1 } : undefined);
    });
  }

  steps.forEach(({ args: [first] }, index) => {
    if (stepKinds[index] === 'pass') addPass(index);
    if (stepKinds[index] === 'fused') addFused(index);
    if (stepKinds[index] === 'result') {
      homes.set(index, homes.get(first) as Stage);
      levels[index] = levels[first];
    }
  });

  const roots = rootsOf(program).flatMap((root) => store(root) ?? []);
  for (const root of rootsOf(program)) asNumbers.add(root);
  return { stages: [...stages.values()], roots, storedBy, asNumbers };
}
