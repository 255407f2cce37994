import { sorted } from '../../base/model/saved/json.ts';
// How a model differs from the reading of its script.
import type { Input, Json, Model, ModelNode } from '../../base/model/types.ts';
import { capabilitiesOf } from '../../graph/nodes/catalogue.ts';

/** One thing that was done to a node. Without a `part`, it was added, removed or made over. */
export interface Change {
  name: string;
  before?: ModelNode;
  after?: ModelNode;
  part?: { of: 'inputs' | 'settings'; key: string };
}

export const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(sorted(a)) === JSON.stringify(sorted(b));

/** Whether it is about how a node is shown, as a Constant's slider is, and so means nothing to a script. */
export const isForThePage = ({ before, after, part }: Change): boolean =>
  Boolean(capabilitiesOf(after ?? before).annotation) ||
  (part?.of === 'settings' && part.key !== 'type' && capabilitiesOf(after).literal !== undefined);

/** What of a node matters to its values. */
export const bodyOf = (node?: ModelNode): object | undefined =>
  node && {
    type: node.type,
    rows: node.rows,
    inputs: node.inputs,
    settings: node.settings,
    bypass: node.bypass || false,
  };

function changesTo(name: string, before?: ModelNode, after?: ModelNode): Change[] {
  if (isSame(bodyOf(before), bodyOf(after))) return [];
  const shapeOf = (node: ModelNode): unknown => [node.type, node.rows ?? [], node.bypass || false];
  // A formula's sockets come and go with its text.
  if (!before || !after || !isSame(shapeOf(before), shapeOf(after)) || capabilitiesOf(after).formula)
    return [{ name, before, after }];
  return (['inputs', 'settings'] as const).flatMap((of) =>
    Object.keys({ ...before[of], ...after[of] })
      .filter((key) => !isSame(before[of][key], after[of][key]))
      .map((key) => ({ name, before, after, part: { of, key } })),
  );
}

export function changesBetween(before: readonly ModelNode[], after: readonly ModelNode[]): Change[] {
  const [olds, news] = [before, after].map((nodes) => new Map(nodes.map((node) => [node.name, node])));
  return [...new Set([...news.keys(), ...olds.keys()])].flatMap((name) =>
    changesTo(name, olds.get(name), news.get(name)),
  );
}

/** The edits to a model that its script does not have. */
export const changesOf = ({ nodes, source }: Model): Change[] =>
  source ? changesBetween(source.nodes, nodes).filter((change) => !isForThePage(change)) : [];

/** What a change is about, in one version of its node. */
export const partOf = (node: ModelNode | undefined, { part }: Change): Input | Json | object | undefined =>
  part ? node?.[part.of][part.key] : bodyOf(node);

/** Some nodes, with a change made to them too. */
export function withChange(nodes: readonly ModelNode[], { name, after, part }: Change): ModelNode[] {
  if (!after) return nodes.filter((node) => node.name !== name);
  if (!part && !nodes.some((node) => node.name === name)) return [...nodes, after];
  return nodes.map((node) => {
    if (node.name !== name) return node;
    if (!part) return after;
    const entries = Object.entries({ ...node[part.of], [part.key]: after[part.of][part.key] });
    return { ...node, [part.of]: Object.fromEntries(entries.filter(([, value]) => value !== undefined)) };
  });
}

/** As the command line names it: `depth`, or `mesh.resolution`. */
export const addressOf = ({ name, after, part }: Change): string =>
  !part || (part.key === 'value' && capabilitiesOf(after).literal) ? name : `${name}.${part.key}`;
