import { dependenciesFirst } from '../util/order.ts';
import { isWire, type ModelNode } from './types.ts';

/** The nodes that `roots` are wired from, directly or not, and the roots themselves: sources first. */
export function upstreamOf(nodes: readonly ModelNode[], roots: readonly ModelNode[] = nodes): ModelNode[] {
  const byName = new Map(nodes.map((node) => [node.name, node]));
  return dependenciesFirst(roots, (node) =>
    Object.values(node.inputs).flatMap((input) => (isWire(input) ? (byName.get(input.from) ?? []) : [])),
  );
}
