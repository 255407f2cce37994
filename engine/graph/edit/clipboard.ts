import { checkLimit, LIMITS } from '../../base/model/limits.ts';
import { unusedName } from '../../base/model/names.ts';
import { ModelError } from '../../base/model/problem.ts';
import { emptyModel, isWire, type Group, type Model, type ModelNode } from '../../base/model/types.ts';
import { dependenciesFirst } from '../../base/util/order.ts';
import type { Point } from '../../base/util/plane.ts';
import { capabilitiesOf, isPort } from '../nodes/catalogue.ts';
import { groupsUsedBy } from '../nodes/group.ts';
import { boundsOf, boxOf, moveBy } from './boxes.ts';
import { copyOf, namesOf, nodesIn, type Graph } from './graph.ts';
import { fill, withoutSource } from './inputs.ts';

/** Some nodes as a model of their own, with the groups and the data that they need. */
export function copyNodes(graph: Graph, names: readonly string[]): Model {
  const { model } = graph;
  const nodes = copyOf(nodesIn(graph, names));
  const groups = copyOf(groupsUsedBy(nodes, model));
  const text = JSON.stringify([nodes, groups]);
  const data = Object.entries(model.data).filter(([key]) => text.includes(key));
  return { ...emptyModel(), nodes, groups, scaling: { ...model.scaling }, data: Object.fromEntries(data) };
}

/** Renames copies so that they can join a graph. A name that is free stays. */
export function freshNames(copies: readonly ModelNode[], taken: ReadonlySet<string>): Map<string, string> {
  const used = new Set([...taken, ...namesOf(copies)]);
  return new Map(
    copies.map(({ name }) => {
      const fresh = taken.has(name) ? unusedName(name, used) : name;
      used.add(fresh);
      return [name, fresh];
    }),
  );
}

/** The same for two groups that differ only in layout, or in having been saved. */
const contentOf = ({ nodes }: Group): string =>
  JSON.stringify(
    nodes.map(({ name, type, rows, inputs, settings, bypass }) => [
      [name, type, rows, Boolean(bypass)],
      [inputs, settings].map((record) => Object.entries(record).toSorted(([a], [b]) => (a < b ? -1 : 1))),
    ]),
  );

/** A group that the model has already is shared. One from elsewhere that only has its name gets another. */
function adoptGroups(model: Model, clip: Model, nodes: readonly ModelNode[], isOwn: boolean): void {
  const names = new Map<unknown, string>();
  const redirect = (users: readonly ModelNode[]): void => {
    for (const use of users)
      if (capabilitiesOf(use).subgraph) use.settings.group = names.get(use.settings.group) ?? use.settings.group;
  };
  for (const original of dependenciesFirst(clip.groups, (group) => groupsUsedBy(group.nodes, clip))) {
    const group = copyOf(original);
    redirect(group.nodes);
    const twins = model.groups.filter((other) => contentOf(other) === contentOf(group));
    const same = (isOwn ? model.groups : twins).find(({ name }) => name === group.name) ?? twins.at(0);
    group.name = same?.name ?? unusedName(group.name, namesOf(model.groups));
    names.set(original.name, group.name);
    if (!same) model.groups.push(group);
  }
  redirect(nodes);
}

/**
 * Adds a model's nodes with their top left corner at `position`, and gives their names.
 * A wire from outside the copy stays if the graph has a node of that name. A copy that `isOwn` came from this model, so it uses
 * the model's groups as they are now.
 */
export function pasteNodes(graph: Graph, clip: Model, position: Point, { isOwn = false } = {}): string[] {
  const { model } = graph;
  const nodes = copyOf(clip.nodes.filter((node) => graph.nodes !== model.nodes || !isPort(node)));
  checkLimit(graph.nodes.length + nodes.length, LIMITS.graphNodes, 'nodes');
  const corner = boundsOf(nodes.map((node) => boxOf(node, clip)));
  moveBy(nodes, position.x - corner.x, position.y - corner.y);
  adoptGroups(model, clip, nodes, isOwn);
  const around = groupsUsedBy(nodes, model).find((group) => group.nodes === graph.nodes);
  if (around) throw new ModelError(`the group ${around.name} cannot be used inside itself`);
  for (const [key, block] of Object.entries(clip.data)) model.data[key] ??= block;

  const existing = namesOf(graph.nodes);
  const names = freshNames(nodes, existing);
  for (const node of nodes) {
    node.name = names.get(node.name) as string;
    for (const [socket, input] of Object.entries(node.inputs)) {
      if (!isWire(input)) continue;
      if (names.has(input.from)) input.from = names.get(input.from) as string;
      else if (!existing.has(input.from)) fill(node, socket, withoutSource(node, socket, model));
    }
    graph.nodes.push(node);
  }
  return [...names.values()];
}
