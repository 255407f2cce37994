import { inRow, type Call, type ModelNode } from '../../base/model/types.ts';
import { NO_INPUT } from '../../compute/runtime/points.ts';
import type { Task } from '../../compute/runtime/resource.ts';
import { NOWHERE } from '../../graph/declaration/values.ts';
import type { Lowering } from '../../graph/lowering/lowering.ts';
import { evaluateEach, readingOf, type Reading } from './probe.ts';

/** An Evaluate node's rows one by one, so that a row that fails hides no other. */
function eachRow(node: ModelNode): { label: string; call: Call }[] {
  const { type, inputs, rows = [] } = node;
  return rows.map((row, i) => {
    const at = inputs[inRow('at', row)];
    return {
      label: rows.length === 1 ? '' : typeof at === 'object' ? at.from : String(at ?? i + 1),
      call: { type, inputs, rows: [row] },
    };
  });
}

/** The values of a node's outputs that need no input, such as an integral or an extreme. */
export function* resultsOf(lowering: Lowering, name: string): Task<Reading[]> {
  const node = lowering.root.nodes.get(name);
  if (!node) return [];
  const { definition, outputs } = lowering.instanceOf(node, lowering.root);
  const lowered =
    definition?.measures === 'rows'
      ? eachRow(node).map(({ label, call }) => ({
          label,
          value: lowering.lowerCall(call, NOWHERE, undefined, name).value,
        }))
      : outputs.map(({ name: output, label }) => ({
          label: outputs.length > 1 ? label : '',
          value: lowering.lower(name, NOWHERE, output).value,
        }));
  const fns = lowered.flatMap(({ label, value }) => (value?.kind === 'function' ? [{ label, fn: value }] : []));
  const results = yield* evaluateEach(
    fns.map(({ fn }) => fn.parts),
    NO_INPUT,
  );
  return fns.map(({ label, fn }, i) => readingOf(label, fn, results[i]));
}
