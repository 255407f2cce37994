import { unusedName } from '../../base/model/names.ts';
import { ModelError } from '../../base/model/problem.ts';
import { isWire, wiresInto, type Input, type Model, type ModelNode, type Wire } from '../../base/model/types.ts';
import { dependenciesFirst } from '../../base/util/order.ts';
import { socketsOf } from '../lowering/sockets.ts';
import { capabilitiesOf, definitionOf, firstSource, isPort } from '../nodes/catalogue.ts';
import { groupOf, groupsUsedBy, portsOf } from '../nodes/group.ts';
import { addNodeNear } from './add.ts';
import { boundsOf, boxOf, freeSpot, GAP, moveBy, openGap } from './boxes.ts';
import { freshNames } from './clipboard.ts';
import { allGraphs, copyOf, keepNodes, linksInto, namesOf, nodeIn, nodesIn, sourceOf, type Graph } from './graph.ts';
import { fill, withoutSource } from './inputs.ts';

const PORT_WIDTH = 160;

/** What the model shows, and what its unwired sockets fall back on, would be lost inside a group. */
function groupable(graph: Graph, names: readonly string[]): ModelNode[] {
  const firsts = [firstSource(graph.model, 'mesh'), firstSource(graph.model, 'swarm')];
  const staysOutside = (node: ModelNode): boolean =>
    isPort(node) ||
    firsts.includes(node) ||
    node.settings.pinned === true ||
    capabilitiesOf(node).measures === 'rows' ||
    definitionOf(node.type)?.family === 'Figure';
  return nodesIn(graph, names).filter((node) => !staysOutside(node));
}

/** A node outside that reads the members and feeds them too would make the group feed itself. */
function checkNothingBetween(graph: Graph, members: readonly ModelNode[]): void {
  const byName = new Map(graph.nodes.map((node) => [node.name, node]));
  const sourcesOf = (node: ModelNode): ModelNode[] =>
    socketsOf(node, graph.model).inputs.flatMap(({ name, kind }) => {
      const input = node.inputs[name];
      return (isWire(input) ? byName.get(input.from) : firstSource(graph.model, kind)) ?? [];
    });
  const inside = new Set(members);
  const between = dependenciesFirst(members, sourcesOf).find(
    (node) => !inside.has(node) && sourcesOf(node).some((source) => inside.has(source)),
  );
  if (between) throw new ModelError(`${between.name} lies between the selected nodes, but would not be in the group`);
}

/** Turns nodes into one use of a new group, and gives the name of that use. */
export function makeGroup(graph: Graph, names: readonly string[]): string {
  const { model } = graph;
  const members = groupable(graph, names);
  const working = members.filter((node) => socketsOf(node, model).outputs.length > 0);
  if (working.length === 0)
    throw new ModelError('there is nothing to group: figures, sliders and the first mesh and swarm stay in the model');
  checkNothingBetween(graph, members);

  const inside = namesOf(members);
  const inner: Graph = { model, nodes: copyOf(members) };
  const bounds = boundsOf(members.map((node) => boxOf(node, model)));
  const ports = new Map<string, string>();

  /** One port for each output that crosses the boundary, however many wires leave it. */
  function portFor(wire: Wire, side: 'inputs' | 'outputs', name: string): string {
    const source = sourceOf(graph, wire);
    const key = `${wire.from}.${source?.name ?? wire.output}`;
    const x = side === 'inputs' ? bounds.x - PORT_WIDTH - GAP.x : bounds.x + bounds.width + GAP.x;
    const call = {
      ...(side === 'inputs' ? { type: 'groupInput' } : { type: 'groupOutput', inputs: { value: wire } }),
      settings: source && source.kind !== 'function' ? { kind: source.kind } : undefined,
    };
    if (!ports.has(key)) ports.set(key, addNodeNear(inner, call, { x, y: bounds.y }, name).name);
    return ports.get(key) as string;
  }

  const inputs: Record<string, Input> = {};
  for (const { node, socket, wire } of linksInto(inner.nodes).filter((link) => !inside.has(link.wire.from))) {
    const port = portFor(wire, 'inputs', wire.output && wire.output !== 'value' ? wire.output : wire.from);
    inputs[port] = wire;
    nodeIn(inner, node).inputs[socket] = { from: port };
  }

  const links = linksInto(graph.nodes).filter(({ wire }) => inside.has(wire.from));
  const leaving = links.filter(({ node }) => !inside.has(node)).map(({ wire }) => wire);
  const unused = working.filter(({ name }) => !links.some(({ wire }) => wire.from === name));
  const results: Wire[] = [...leaving, ...unused.map(({ name }) => ({ from: name }))];
  const isSingle = new Set(results.map(({ from, output }) => `${from}.${output}`)).size === 1;
  const outputs = results.map((wire) => portFor(wire, 'outputs', isSingle ? 'result' : `${wire.from}_out`));

  // A group that gives one thing takes that thing's name and place, so the script and the command line read as before.
  const subject = (results.at(-1) ?? { from: working[0].name }).from;
  const group = unusedName(`make_${subject}`, namesOf([...model.groups, ...graph.nodes]));
  model.groups.push({ name: group, nodes: inner.nodes });
  keepNodes(graph, ({ name }) => !inside.has(name));
  const use = addNodeNear(
    graph,
    { type: 'group', inputs, settings: { group } },
    members.find(({ name }) => name === subject)?.position ?? bounds,
    isSingle ? subject : `${subject}_group`,
  );
  leaving.forEach((wire, i) => Object.assign(wire, { from: use.name, output: outputs[i] }));
  return use.name;
}

export function removeUnusedGroups(model: Model): void {
  const used = groupsUsedBy(model.nodes, model);
  model.groups = model.groups.filter((group) => used.includes(group));
}

function rewire({ model, nodes }: Graph, replace: (wire: Wire) => Input | undefined): void {
  for (const node of nodes) {
    for (const [socket, input] of Object.entries(node.inputs)) {
      const replacement = isWire(input) ? replace(input) : input;
      if (replacement === undefined) fill(node, socket, withoutSource(node, socket, model));
      else if (replacement !== input) fill(node, socket, copyOf(replacement));
    }
  }
}

/** Replaces a use of a group with copies of its nodes, and gives their names. A group goes with its last use. */
export function ungroup(graph: Graph, name: string): string[] {
  const { model } = graph;
  const use = copyOf(nodeIn(graph, name));
  const original = groupOf(use, model);
  if (!original) throw new ModelError(`${name} is not a group`);
  if (use.bypass) throw new ModelError(`${name} is bypassed, and its nodes would not be: switch that off first`);
  const group = copyOf(original);
  keepNodes(graph, (node) => node.name !== name);

  const members = group.nodes.filter((node) => !isPort(node));
  const names = freshNames(members, namesOf(graph.nodes));
  rewire({ model, nodes: group.nodes }, (wire) => {
    const port = portsOf(group, 'inputs').find((each) => each.name === wire.from);
    return port ? (use.inputs[port.name] ?? port.inputs.value) : { ...wire, from: names.get(wire.from) ?? wire.from };
  });
  const outputs = portsOf(group, 'outputs');
  rewire(graph, (wire) =>
    wire.from === name ? outputs.find((port) => port.name === (wire.output ?? port.name))?.inputs.value : wire,
  );

  // The notes of the use and of its ports go to the node that gives its result.
  const result = outputs.flatMap(wiresInto).at(0)?.from;
  const heir = members.find((node) => names.get(node.name) === result) ?? members.at(-1);
  const notes = [use, heir, ...group.nodes.filter(isPort)].flatMap((node) => node?.note ?? []);
  if (heir && notes.length > 0) heir.note = notes.join('\n');

  const bounds = boundsOf(members.map((node) => boxOf(node, model)));
  const wanted = { ...bounds, ...use.position };
  const { width } = boxOf(use, model);
  if (freeSpot(graph, wanted).y !== wanted.y) openGap(graph, wanted.x + width, bounds.width - width);
  const { x, y } = freeSpot(graph, wanted);
  moveBy(members, x - bounds.x, y - bounds.y);
  for (const node of members) graph.nodes.push({ ...node, name: names.get(node.name) as string });
  const isUsed = allGraphs(model).some(({ nodes }) => nodes.some((node) => groupOf(node, model) === original));
  if (!isUsed) model.groups = model.groups.filter((other) => other !== original);
  return [...names.values()];
}
