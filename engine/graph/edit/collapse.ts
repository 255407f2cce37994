import { AXES, toName, unusedName } from '../../base/model/names.ts';
import { ModelError } from '../../base/model/problem.ts';
import {
  EMPTY,
  isCall,
  isWire,
  type Call,
  type Input,
  type ModelNode,
  type Term,
  type Wire,
} from '../../base/model/types.ts';
import { upstreamOf } from '../../base/model/upstream.ts';
import { NAMED_NUMBERS } from '../../base/syntax/parser.ts';
import { argumentsOf, fitsInFormula, printFormula } from '../formula/print.ts';
import { formulaTerm } from '../formula/terms.ts';
import { contextOf } from '../lowering/lowering.ts';
import { socketsOf } from '../lowering/sockets.ts';
import { capabilitiesOf, isFrame } from '../nodes/catalogue.ts';
import { boxOf, closeGap, GAP, openGap, overlap } from './boxes.ts';
import { defaultName } from './card-layout.ts';
import { keepNodes, linksInto, nodesIn, type Graph } from './graph.ts';

/** A node that feeds several others is written out for each, so a formula can be far longer than its graph. */
const MOST_TERMS = 600;

function isCollapsible(node: ModelNode, { model }: Graph): boolean {
  const { literal, formula, givesPosition } = capabilitiesOf(node);
  if (node.bypass || (!formula && Object.values(node.inputs).includes(EMPTY))) return false;
  // A pinned Constant is a slider, and a wired one converts.
  if (literal) return !node.settings.pinned && literal(node) !== undefined;
  return Boolean(formula ?? givesPosition) || (fitsInFormula(node) && socketsOf(node, model).outputs.length === 1);
}

/** The formula that says `last` and those of `members` that feed it, with what its sockets hold. */
function formulaOf(
  graph: Graph,
  last: ModelNode,
  members: ReadonlyMap<string, ModelNode>,
): Pick<ModelNode, 'inputs' | 'settings'> {
  const sockets = new Map<string, { wire: Wire; input?: Input }>();
  const axes = new Set<string>();
  let terms = 0;

  function socket(wanted: string, key: string, input?: Input): Wire {
    if (!sockets.has(key)) sockets.set(key, { wire: { from: wanted }, input });
    return sockets.get(key)?.wire as Wire;
  }

  function fromWire(wire: Wire): Term {
    const member = members.get(wire.from);
    if (member) return ofNode(member, wire.output);
    const output = wire.output === 'value' ? undefined : wire.output;
    const isAxis = graph.nodes.some((node) => node.name === wire.from && capabilitiesOf(node).givesPosition);
    const wanted = output && isAxis ? output : [wire.from, output].filter(Boolean).join('_');
    return socket(wanted, `${wire.from}.${output}`, { ...wire });
  }

  /** A term with each of its wires put through `follow`. */
  function rewired(term: Term, follow: (wire: Wire) => Term): Term {
    if (++terms > MOST_TERMS) throw new ModelError('these nodes are too many for one formula');
    if (!isCall(term)) return isWire(term) ? follow(term) : term;
    for (const part of [term, ...(argumentsOf(term) ?? [])])
      if (isCall(part) && capabilitiesOf(part).givesPosition) axes.add(part.output ?? '');
    const inputs = Object.entries(term.inputs ?? {}).map(([name, input]) => [name, rewired(input, follow)]);
    return { ...term, inputs: Object.fromEntries(inputs) as Call['inputs'] };
  }

  function ofNode(node: ModelNode, output?: string): Term {
    const { literal, formula } = capabilitiesOf(node);
    const value = literal?.(node);
    if (value !== undefined) {
      // One that has been given a name keeps it, as a socket.
      const isNameless = node.name.replace(/_\d+$/, '') === defaultName(node);
      return isNameless ? value : socket(node.name, node.name, value);
    }
    if (!formula) return rewired({ ...node, output }, fromWire);
    return rewired(formulaTerm(formula(node), contextOf(graph.model)), ({ from }) => {
      const input = node.inputs[from];
      if (isWire(input)) return fromWire(input);
      if (input === undefined && AXES.includes(from)) return rewired({ type: 'input', output: from }, fromWire);
      return socket(from, `${node.name} ${from}`, input);
    });
  }

  const term = ofNode(last);
  const taken = new Set([...axes, ...NAMED_NUMBERS.keys()]);
  const inputs: Record<string, Input> = {};
  for (const { wire, input } of sockets.values()) {
    wire.from = unusedName(toName(wire.from), taken);
    taken.add(wire.from);
    if (input !== undefined) inputs[wire.from] = input;
  }
  return { inputs, settings: { text: printFormula(term) } };
}

/** Closes the gap that a Formula's nodes have left, and makes room for it if it is wider than the last of them was. */
function place(graph: Graph, formula: ModelNode, leftmost: number): void {
  closeGap(graph, formula.position.x, leftmost);
  const box = boxOf(formula, graph.model);
  const covered = graph.nodes
    .filter((node) => !isFrame(node) && node.position.x > box.x)
    .map((node) => boxOf(node, graph.model))
    .filter((other) => overlap(box, other));
  const nearest = Math.min(...covered.map(({ x }) => x));
  openGap(graph, nearest, box.x + box.width + GAP.x - nearest);
}

/**
 * Gathers nodes into a Formula, which takes the name and the place of the last of them. One that a formula cannot say
 * stays as it is, and one that other nodes use too becomes a Formula of its own. Gives the Formulae's names.
 */
export function collapseNodes(graph: Graph, names: readonly string[]): string[] {
  const sayable = new Map(
    nodesIn(graph, names)
      .filter((node) => isCollapsible(node, graph))
      .map((node) => [node.name, node]),
  );
  const links = linksInto(graph.nodes);
  const isOperand = (node: ModelNode): unknown => capabilitiesOf(node).givesPosition ?? capabilitiesOf(node).literal;
  const users = ({ name }: ModelNode): string[] =>
    links.filter(({ wire }) => wire.from === name).map(({ node }) => node);
  const isInner = (node: ModelNode): boolean =>
    users(node).length > 0 && users(node).every((user) => sayable.has(user));

  const inner = new Map([...sayable].filter(([, node]) => isInner(node)));
  const lasts = [...sayable.values()].filter((node) => !inner.has(node.name) && !isOperand(node));
  if (lasts.length === 0) throw new ModelError('a formula can say none of the selected nodes');

  const formulae = lasts.map((last) => {
    const notes = upstreamOf([...inner.values(), last], [last]).flatMap(({ note }) => note ?? []);
    return { ...formulaOf(graph, last, inner), type: 'formula', ...(notes.length > 0 && { note: notes.join('\n') }) };
  });
  const kept = new Set(lasts.map(({ name }) => name));
  for (const { wire } of links) if (kept.has(wire.from)) delete wire.output;
  lasts.forEach((last, i) => {
    Object.assign(last, formulae[i]);
    delete last.rows;
    delete last.typed;
  });
  keepNodes(graph, ({ name }) => !inner.has(name));
  const leftmost = Math.min(...[...sayable.values()].map(({ position }) => position.x));
  for (const last of lasts) place(graph, last, leftmost);
  return [...kept];
}
