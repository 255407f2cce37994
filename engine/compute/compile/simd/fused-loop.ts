import type { Step } from '../program.ts';
import { Assembler, type Operand, type Value } from './assembler.ts';
import type { MemoryLayout } from './layout.ts';
import { ROUNDER } from './maths/formula.ts';
import { sourceOf, type Staging } from './stages.ts';
import { LOGICAL, type StepKind } from './step-kinds.ts';

export interface Plan extends Staging {
  steps: readonly Step[];
  stepKinds: readonly StepKind[];
  layout: MemoryLayout;
}

const isZero = ({ op, operand }: Step): boolean => op === 'constant' && Object.is(operand, 0);
const isNumber = ({ op, operand }: Step): boolean => op === 'constant' && !Number.isNaN(operand);

/** Which steps a loop computes as masks, where the program has 0 and 1. */
export function maskSteps({ steps, stepKinds }: Plan): boolean[] {
  const isMask: boolean[] = [];
  const isTruth = (arg: number): boolean =>
    isMask[arg] || isZero(steps[arg]) || (steps[arg].op === 'constant' && steps[arg].operand === 1);
  steps.forEach(({ op, args }, index) => {
    isMask.push(stepKinds[index] === 'fused' && (LOGICAL.has(op) || (op === 'select' && args.slice(1).every(isTruth))));
  });
  return isMask;
}

/** Strands multiply the code, and a larger program would take too long to compile. */
const MOST_STEPS_FOR_STRANDS = 2000;

/** Chains of dependent steps need company to keep the processor busy. Wide loops would only run out of registers. */
function strandsFor(steps: readonly Step[], members: readonly number[]): number {
  if (steps.length > MOST_STEPS_FOR_STRANDS) return 1;
  const depths = new Map<number, number>();
  for (const index of members)
    depths.set(index, 1 + Math.max(0, ...steps[index].args.map((arg) => depths.get(arg) ?? 0)));
  const width = members.length / Math.max(...depths.values());
  return width < 1.5 ? 4 : width < 3.5 ? 2 : 1;
}

/** The body of the loop that computes some steps for a block, in registers, and stores those that others read. */
export function fusedLoop(plan: Plan, isMask: readonly boolean[], members: readonly number[]): Uint8Array {
  const { steps, stepKinds, layout, storedBy, asNumbers } = plan;
  const code = new Assembler(strandsFor(steps, members));
  const computed = new Map<number, Value>();

  // Read inside the loop, each would also be copied to the stack in every turn once registers ran out.
  const fixed = (address: number): Value => code.hoisted(() => code.load(code.integer(0), address));
  const bufferOf = (index: number): number => layout.buffers.get(index) as number;
  const holdsMask = (index: number): boolean => isMask[index] && (computed.has(index) || !asNumbers.has(index));

  function leaf(step: Step): Value {
    const source = sourceOf(step);
    return code.readRows(
      layout.sources[source],
      layout.strides[source],
      step.op === 'input' ? step.operand : step.detail,
    );
  }

  function read(index: number): Value {
    if (stepKinds[index] === 'uniform') return fixed(layout.uniforms.get(index) as number);
    if (stepKinds[index] === 'leaf') return leaf(steps[index]);
    return computed.get(index) ?? code.read(bufferOf(index));
  }

  const number = (index: number): Value => (holdsMask(index) ? code.and(read(index), 1) : read(index));

  function mask(index: number): Value {
    if (stepKinds[index] === 'uniform') return code.hoisted(() => code.ne(read(index), 0));
    return holdsMask(index) ? read(index) : code.ne(read(index), 0);
  }

  function select([condition, then, otherwise]: number[], branch: (index: number) => Value): Value {
    if (isZero(steps[otherwise])) return code.and(branch(then), mask(condition));
    if (isZero(steps[then])) return code.andNot(branch(otherwise), mask(condition));
    return code.select(mask(condition), branch(then), branch(otherwise));
  }

  /** `kept`, unless it is NaN. A clamp is the common case, and needs no test. */
  function extreme(pick: (a: Operand, b: Operand) => Value, kept: number, other: number): Value {
    const { op, args } = steps[kept];
    const picked = pick(number(kept), number(other));
    if (isNumber(steps[kept]) || (op === 'max' && isNumber(steps[args[1]]))) return picked;
    return code.select(code.ne(number(kept), number(kept)), number(other), picked);
  }

  function load({ args: [index, shift], operand, detail }: Step): Value {
    const inBytes = (doubles: Value): readonly Value[] =>
      code.lowWords(code.add(doubles, ROUNDER)).map((word) => code.timesInteger(word, 8));
    const isShiftFixed = stepKinds[shift] === 'uniform';
    const [start] = code.hoisted(() =>
      inBytes(code.add(fixed(layout.tables[operand]), isShiftFixed ? number(shift) : 0)),
    );
    const [first, second] = inBytes(isShiftFixed ? number(index) : code.add(number(index), number(shift)));
    return code.gather([code.addIntegers(first, start), code.addIntegers(second, start)], detail);
  }

  function compute(index: number): Value {
    const step = steps[index];
    const { op } = step;
    const [a, b] = step.args;
    // oxfmt-ignore
    switch (op) {
      case 'add': case 'sub': case 'mul': case 'div': case 'lt': case 'le': case 'eq':
        return code[op](number(a), number(b));
      case 'neg': case 'abs': case 'sqrt': case 'floor': case 'trunc':
        return code[op](number(a));
      case 'and': case 'or': case 'xor':
        return code[op](mask(a), mask(b));
      case 'not':
        return code.not(mask(a));
      case 'fround':
        return code.fromSingle(code.toSingle(number(a)));
      case 'min':
        return extreme(code.lesser, a, b);
      case 'max':
        return extreme(code.greater, b, a);
      case 'select':
        return select(step.args, isMask[index] ? mask : number);
      case 'load':
        return load(step);
      default:
        return leaf(step);
    }
  }

  for (const index of members) {
    computed.set(index, compute(index));
    if (storedBy.has(index)) code.write(bufferOf(index), asNumbers.has(index) ? number(index) : read(index));
  }
  return code.finish();
}
