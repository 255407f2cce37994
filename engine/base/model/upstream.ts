import { dependenciesFirst } from '../util/order.ts';
import { wiresInto, type ModelNode } from './types.ts';

/** The nodes that `roots` are wired from, directly or not, and the roots themselves: sources first. */
export function upstreamOf(nodes: readonly ModelNode[], roots: readonly ModelNode[] = nodes): ModelNode[] {
  const byName = new Map(nodes.map((node) => [node.name, node]));
  return dependenciesFirst(roots, (node) => wiresInto(node).flatMap(({ from }) => byName.get(from) ?? []));
}
