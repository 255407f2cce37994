import { wiresInto, type Model, type ModelNode } from '../../base/model/types.ts';
import { upstreamOf } from '../../base/model/upstream.ts';
// Divides a graph that nobody has arranged, such as one read from a script, into labelled frames.
import { dependenciesFirst } from '../../base/util/order.ts';
import { NOWHERE } from '../declaration/values.ts';
import { Lowering } from '../lowering/lowering.ts';
import { socketsOf } from '../lowering/sockets.ts';
import { capabilitiesOf, isVariable } from '../nodes/catalogue.ts';
import { addFrame } from './add.ts';
import { boxOf, FRAME_GAP, moveBy } from './boxes.ts';
import { type Graph } from './graph.ts';
import { layOut } from './layout.ts';
import { pack } from './pack.ts';
import { rolesOf } from './roles.ts';

/** A graph of fewer nodes reads well enough in one piece, and one of more cannot be shown whole in any case. */
const DIVIDED = { least: 21, most: 1000 };
/** In nodes. A section is cut off as soon as it has the most, so it may end up with a few more. */
const SECTION = { least: 3, most: 16 };

interface Section {
  label: string;
  nodes: ModelNode[];
}

/** The nodes that are the same everywhere: constants, and arithmetic on them. `order` has sources first. */
function plainNumbers(order: readonly ModelNode[], model: Model): Set<string> {
  const numbers = new Set<string>();
  const lowering = new Lowering({ ...model, nodes: [...order] });
  for (const node of order) {
    const { literal, formula } = capabilitiesOf(node);
    const isArithmetic = (literal ?? formula) && wiresInto(node).every(({ from }) => numbers.has(from));
    if (isArithmetic && !lowering.lower(node.name, NOWHERE).error) numbers.add(node.name);
  }
  return numbers;
}

/** A section is a part of the model, or else a field, with all that goes into it but for what an earlier section has taken. */
function sectionsOf(nodes: readonly ModelNode[], model: Model): Section[] {
  const order = upstreamOf(nodes);
  const numbers = plainNumbers(order, model);
  const byName = new Map(nodes.map((node) => [node.name, node]));
  const kindOf = (node: ModelNode): string | undefined => socketsOf(node, model).outputs[0]?.kind;
  const sourcesOf = (node: ModelNode): ModelNode[] => wiresInto(node).flatMap(({ from }) => byName.get(from) ?? []);
  const users = new Map(nodes.map((node) => [node, [] as ModelNode[]]));
  for (const node of nodes) for (const source of sourcesOf(node)) users.get(source)?.push(node);

  const sections: Section[] = [];
  const homes = new Map<ModelNode, Section>();
  const isFree = (node: ModelNode): boolean => !homes.has(node);
  const untaken = (roots: readonly ModelNode[]): ModelNode[] =>
    dependenciesFirst(roots.filter(isFree), (node) => sourcesOf(node).filter(isFree));
  function take(members: readonly ModelNode[], into: Section | string): void {
    const section = typeof into === 'string' ? { label: into, nodes: [] } : into;
    if (section.nodes.length === 0 && members.length > 0) sections.push(section);
    section.nodes.push(...members);
    for (const member of members) homes.set(member, section);
  }

  const places = order.filter((node) => kindOf(node) === 'mesh' || kindOf(node) === 'swarm');
  take(untaken(places), places.some((node) => kindOf(node) === 'swarm') ? 'Mesh and swarm' : 'Mesh');
  const { Variables: blanks = [], ...roles } = rolesOf(order, model);
  take(untaken(blanks), sections.at(0) ?? 'Variables');
  for (const [label, ends] of Object.entries(roles)) take(untaken(ends), label);

  for (const node of order) {
    if (homes.has(node) || kindOf(node) !== 'function') continue;
    const next = users.get(node) as ModelNode[];
    const isResult = isVariable(node) || next.length === 0 || next.some((user) => kindOf(user) === 'figure');
    // What is stored in a variable goes by the variable's name.
    if (next.some(isVariable) && !isResult) continue;
    const members = untaken([node]);
    if (members.length >= (isResult && !numbers.has(node.name) ? SECTION.least : SECTION.most))
      take(members, node.name);
  }

  // Figures, and the ends that were too small to stand alone, join the latest field that they read.
  for (const node of order) {
    if (homes.has(node) || numbers.has(node.name) || kindOf(node) === 'indexSet') continue;
    const read = sourcesOf(node).filter(
      (source) => ['function', 'figure'].includes(kindOf(source) ?? '') && !numbers.has(source.name),
    );
    const home = sections.findLast((section) => read.some((source) => homes.get(source) === section));
    if (home) take(untaken([node]), home);
  }

  const left = (test: (node: ModelNode) => boolean): ModelNode[] =>
    untaken(order.filter((node) => !homes.has(node) && test(node)));
  const isField = (node: ModelNode): boolean => !numbers.has(node.name) && kindOf(node) !== 'indexSet';
  take(left(isField), 'Other fields');
  take(
    left(({ name }) => !numbers.has(name)),
    'Boundaries',
  );
  take(left(Boolean), 'Other numbers');
  return sections;
}

/** The same nodes, laid out. If they are many, frames follow them, one for each section. */
export function layOutInSections(nodes: readonly ModelNode[], model: Model): ModelNode[] {
  const sections = nodes.length >= DIVIDED.least && nodes.length <= DIVIDED.most ? sectionsOf(nodes, model) : [];
  if (sections.length < 2) return layOut(nodes, model);
  const graph: Graph = { model, nodes: [...nodes] };
  const places = new Map(nodes.map(({ name }, i) => [name, i]));
  const framed = sections.map(({ label, nodes: members }) => {
    const placed = layOut(members, model);
    for (const node of placed) graph.nodes[places.get(node.name) as number] = node;
    const boxes = placed.map((node) => boxOf(node, model));
    return [addFrame(graph, boxes, label), ...placed];
  });
  const frames = framed.map(([frame]) => boxOf(frame, model));
  pack(frames, FRAME_GAP).forEach(({ x, y }, i) => moveBy(framed[i], x - frames[i].x, y - frames[i].y));
  return graph.nodes;
}
