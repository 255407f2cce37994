import { type Input } from '../../base/model/types.ts';
import { upstreamOf } from '../../base/model/upstream.ts';
import { fold } from '../../compute/compile/fold.ts';
import { NOWHERE } from '../../graph/declaration/values.ts';
import type { Lowering } from '../../graph/lowering/lowering.ts';
import { isVariable } from '../../graph/nodes/catalogue.ts';

/** The variable upstream of a node that is given nothing but zeros, as a velocity is before a solver. A vector is likeliest. */
export function unfilledVariable(lowering: Lowering, name: string): string | undefined {
  const { model, root } = lowering;
  function numbersOf(input: Input = 0): number[] {
    const { value } = lowering.lowerCall({ type: 'double', inputs: { value: input } }, NOWHERE);
    return (value?.kind === 'function' && fold(value.parts)) || [NaN];
  }
  const start = root.nodes.get(name);
  const unfilled = upstreamOf(model.nodes, start ? [start] : [])
    .filter((node) => isVariable(node) && !lowering.state.has(node.name))
    .map(({ name: variable, inputs }) => ({ variable, numbers: numbersOf(inputs.value) }))
    .filter(({ numbers }) => numbers.every((number) => number === 0));
  return unfilled.toSorted((a, b) => b.numbers.length - a.numbers.length)[0]?.variable;
}
