import type { Fix } from '../../base/model/problem.ts';
import { EMPTY, type ModelNode } from '../../base/model/types.ts';
import { upstreamOf } from '../../base/model/upstream.ts';
// What an empty socket was likely meant to hold.
import type { NodeSocket } from '../declaration/definition.ts';
import { isVariable, socketsIn, sourceKind } from '../nodes/catalogue.ts';
import { isNamed, type Instance } from './instance.ts';

/** A shorter name, such as `T`, starts too many others to be a clue. */
const SHORTEST_PREFIX = 4;

/** The node that a socket is named after: `velocity` itself, or else such as `velocityField`, a variable first. */
function namesake({ call, scope, modelContext }: Instance, { label }: NodeSocket): ModelNode | undefined {
  if (!isNamed(call)) return undefined;
  // The nodes of an entered group go by their paths.
  const wanted = call.name.replace(/[^/]*$/, () => label.replaceAll(' ', '_'));
  const isLike = ({ name }: ModelNode): boolean =>
    name === wanted || (label.length >= SHORTEST_PREFIX && name.toLowerCase().startsWith(wanted.toLowerCase()));
  const rank = (node: ModelNode): number => (node.name === wanted ? 0 : isVariable(node) ? 1 : 2);
  const nodes = [...scope.nodes.values()];
  return nodes
    .filter((node) => isLike(node) && socketsIn(node, modelContext).outputs[0]?.kind === 'function')
    .toSorted((a, b) => rank(a) - rank(b) || a.name.length - b.name.length)
    .find((node) => !upstreamOf(nodes, [node]).includes(call));
}

export function fixesForEmpty(instance: Instance, socket: NodeSocket): Fix[] {
  if (!instance.hasCard) return [];
  const { name, kind, default: usual } = socket;
  const node = instance.path;
  const type = sourceKind(kind);
  if (type) return [{ label: `Add a ${type}`, node, inputs: { [name]: { type } } }];
  const source = kind === 'function' ? namesake(instance, socket) : undefined;
  const wired = source && {
    label: `Wire it from ${source.name.split('/').at(-1)}`,
    node,
    inputs: { [name]: { from: source.name } },
  };
  // A bare 0 or 1 is no more likely than any other number.
  const physical = typeof usual === 'string' &&
    usual !== EMPTY && { label: `Make it ${usual}`, node, inputs: { [name]: usual } };
  return [wired || [], physical || []].flat();
}
