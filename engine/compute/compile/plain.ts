import { BINARY, isUnary, UNARY } from '../../base/arithmetic/operations.ts';
import type { BackEnd, Bindings, Program, Step } from './program.ts';

/** Computes one step at one point, from the values of the steps before it. */
type Compute = (point: number) => number;

function computeStep(
  step: Step,
  program: Program,
  bindings: Bindings,
  slots: Float64Array,
  results: Float64Array[],
): Compute {
  const { op, args, operand, detail } = step;
  const [a, b, c] = args;
  switch (op) {
    case 'constant':
      return () => operand;
    case 'parameter':
      return () => program.parameters[operand];
    case 'input':
      return (point) => bindings.points[point * bindings.dimension + operand];
    case 'column':
      return (point) => bindings.columns[operand][point * program.columns[operand].stride + detail];
    case 'load':
      return () => bindings.tables[operand][slots[a] + slots[b] + detail];
    case 'select':
      return () => (slots[a] ? slots[b] : slots[c]);
    case 'call': {
      // A call's own value says where its results are kept.
      const kept = results.push(new Float64Array(detail)) - 1;
      const values = new Float64Array(args.length);
      return () => {
        args.forEach((arg, i) => (values[i] = slots[arg]));
        bindings.routines[operand](values, results[kept]);
        return kept;
      };
    }
    case 'result':
      return () => results[slots[a]][operand];
    default:
      return isUnary(op) ? () => UNARY[op](slots[a]) : () => BINARY[op](slots[a], slots[b]);
  }
}

/** The values of those steps that are the same at every point, by their index. */
export function uniformValues(program: Program, bindings: Bindings, uniform: readonly number[]): Float64Array {
  const slots = new Float64Array(program.steps.length);
  const results: Float64Array[] = [];
  for (const i of uniform) slots[i] = computeStep(program.steps[i], program, bindings, slots, results)(0);
  return slots;
}

/** Every step at every point, in order: the back end that is obviously right. */
export const plainBackEnd: BackEnd = (program, bindings) => {
  const { steps, outputs, code } = program;
  const slots = new Float64Array(steps.length);
  const results: Float64Array[] = [];
  const computes = steps.map((step) => computeStep(step, program, bindings, slots, results));

  return (from, to, values, codes) => {
    let failures = 0;
    for (let point = from; point < to; point++) {
      for (let i = 0; i < computes.length; i++) slots[i] = computes[i](point);
      for (let i = 0; i < outputs.length; i++) values[point * outputs.length + i] = slots[outputs[i]];
      if (code !== undefined && slots[code] !== 0) {
        codes[point] = slots[code];
        failures++;
      }
    }
    return failures;
  };
};
