import type { Step } from '../program.ts';

/**
 * How a kernel comes by a step's value:
 * - `uniform`: it is the same at every point, and is worked out once beforehand;
 * - `leaf`: it is a coordinate or a column, which each loop reads for itself;
 * - `fused`: it is a few instructions, in a loop with its neighbours;
 * - `pass`: it has a loop of its own: a maths function, a routine, or a read of an array too large to copy;
 * - `result`: a routine's pass wrote it.
 */
export type StepKind = 'uniform' | 'leaf' | 'fused' | 'pass' | 'result';

export const LOGICAL = new Set<string>(['lt', 'le', 'eq', 'and', 'or', 'xor', 'not']);
const ARITHMETIC = ['add', 'sub', 'mul', 'div', 'min', 'max', 'neg', 'abs', 'sqrt', 'floor', 'trunc', 'fround'];
const FUSED = new Set([...LOGICAL, ...ARITHMETIC, 'select']);

/** `isResident` tells which of the program's tables are copied into WebAssembly memory. */
export function classifySteps(steps: readonly Step[], isResident: readonly boolean[]): StepKind[] {
  const stepKinds: StepKind[] = [];
  for (const { op, args, operand } of steps) {
    if (op === 'input' || op === 'column') stepKinds.push('leaf');
    else if (args.every((arg) => stepKinds[arg] === 'uniform')) stepKinds.push('uniform');
    else if (op === 'result') stepKinds.push('result');
    else stepKinds.push(FUSED.has(op) || (op === 'load' && isResident[operand]) ? 'fused' : 'pass');
  }
  return stepKinds;
}

/** The steps whose values the caller wants. */
export const rootsOf = ({ outputs, code }: { outputs: number[]; code?: number }): number[] =>
  code === undefined ? outputs : [...outputs, code];
