import { nameRefusal } from '../../base/model/names.ts';
import { ModelError } from '../../base/model/problem.ts';
import type { Model, ModelNode } from '../../base/model/types.ts';
import { capabilitiesOf, isPort } from '../nodes/catalogue.ts';
import { groupOf } from '../nodes/group.ts';
import { allGraphs, findNode, linksInto, namesOf, nodeIn, type Graph } from './graph.ts';
import { moveInput } from './inputs.ts';

/** Why a node cannot take a new name, if it cannot. */
export const renameRefusal = (graph: Graph, name: string, wanted: string): string | undefined =>
  nameRefusal(wanted) ?? (wanted !== name && findNode(graph, wanted) ? `another node is named ${wanted}` : undefined);

/** A group's ports name the sockets of all its uses. */
function renamePort({ model, nodes }: Graph, port: ModelNode, wanted: string): void {
  for (const outer of allGraphs(model)) {
    const uses = outer.nodes.filter((node) => groupOf(node, model)?.nodes === nodes);
    if (capabilitiesOf(port).port === 'outputs') {
      const names = namesOf(uses);
      for (const { wire } of linksInto(outer.nodes))
        if (names.has(wire.from) && wire.output === port.name) wire.output = wanted;
      continue;
    }
    for (const use of uses) moveInput(use, port.name, wanted);
  }
}

export function renameNode(graph: Graph, name: string, wanted: string): void {
  const refusal = renameRefusal(graph, name, wanted);
  if (refusal) throw new ModelError(refusal);
  if (wanted === name) return;
  const node = nodeIn(graph, name);
  if (isPort(node)) renamePort(graph, node, wanted);
  for (const { wire } of linksInto(graph.nodes)) if (wire.from === name) wire.from = wanted;
  node.name = wanted;
}

export const groupRenameRefusal = (model: Model, name: string, wanted: string): string | undefined =>
  nameRefusal(wanted) ??
  (wanted !== name && namesOf(model.groups).has(wanted) ? `another group is named ${wanted}` : undefined);

export function renameGroup(model: Model, name: string, wanted: string): void {
  const refusal = groupRenameRefusal(model, name, wanted);
  if (refusal) throw new ModelError(refusal);
  for (const node of allGraphs(model).flatMap(({ nodes }) => nodes))
    if (capabilitiesOf(node).subgraph?.(node) === name) node.settings.group = wanted;
  for (const group of model.groups) if (group.name === name) group.name = wanted;
}
