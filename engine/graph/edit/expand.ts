import { checkLimit, LIMITS } from '../../base/model/limits.ts';
import { toName, unusedName } from '../../base/model/names.ts';
import { asModelError, ModelError } from '../../base/model/problem.ts';
import {
  EMPTY,
  isCall,
  isLiteral,
  isWire,
  type Call,
  type Input,
  type ModelNode,
  type Term,
} from '../../base/model/types.ts';
import { dependenciesFirst } from '../../base/util/order.ts';
import type { Expansion } from '../declaration/definition.ts';
import { NOWHERE } from '../declaration/values.ts';
import { likelySites } from '../lowering/check.ts';
import { isNamed, Scope } from '../lowering/instance.ts';
import { Lowering, pending } from '../lowering/lowering.ts';
import { NodeContext } from '../lowering/node-context.ts';
import { socketsOf } from '../lowering/sockets.ts';
import { capabilitiesOf, definitionOf } from '../nodes/catalogue.ts';
import { boundsOf, boxOf, freeSpot, openGap } from './boxes.ts';
import { defaultName } from './card-layout.ts';
import { copyOf, linksInto, namesOf, nodeIn, type Graph } from './graph.ts';
import { layOut } from './layout.ts';

/** A node's expansion, at the first site where it has one. */
function expansionOf({ model, nodes }: Graph, node: ModelNode): Expansion {
  const definition = definitionOf(node.type);
  if (!definition?.expand) throw new ModelError(`${node.name} is not made of other nodes`);
  if (node.bypass) throw new ModelError(`${node.name} is bypassed`);
  const lowering = new Lowering(model);
  const instance = lowering.instanceOf(node, nodes === model.nodes ? lowering.root : new Scope(nodes));
  const errors: ModelError[] = [];
  for (const site of [...likelySites(lowering), NOWHERE]) {
    try {
      return definition.expand(new NodeContext(lowering, pending(instance, 'value', site, lowering.state)));
    } catch (error) {
      errors.push(asModelError(error));
    }
  }
  throw errors[0];
}

/** Lays out some nodes where another stood. What lies to its right moves over, so that wires still run forwards. */
function place(graph: Graph, nodes: readonly ModelNode[], old: ModelNode): ModelNode[] {
  const { model } = graph;
  const laidOut = layOut(nodes, model);
  const bounds = boundsOf(laidOut.map((node) => boxOf(node, model)));
  const box = boxOf(old, model);
  openGap(graph, box.x + box.width, bounds.width - box.width);
  const wanted = { ...bounds, x: box.x, y: box.y + (box.height - bounds.height) / 2 };
  const { x, y } = freeSpot({ model, nodes: graph.nodes.filter((node) => node !== old) }, wanted);
  return laidOut.map((node) => ({
    ...node,
    position: { x: Math.round(node.position.x + x - bounds.x), y: Math.round(node.position.y + y - bounds.y) },
  }));
}

/** Replaces a Formula, or any node that is defined by others, with those nodes. The last keeps its name. Gives their names. */
export function expandNode(graph: Graph, name: string): string[] {
  const node = nodeIn(graph, name);
  const { nodes: steps = [], outputs } = expansionOf(graph, node);
  const sockets = socketsOf(node, graph.model);
  const coordinate: Call = { type: 'input' };
  // A number typed into a Formula's socket has a name, and may be used several times: it becomes one Constant.
  const typed = Object.entries(capabilitiesOf(node).formula ? node.inputs : {}).filter(([, input]) => isLiteral(input));
  const constants = new Map(
    typed.map(([socket, value]): [string, Call] => [socket, { type: 'constant', inputs: { value } }]),
  );

  /** A term as a call and its output, or as what stands in the node's socket. */
  function resolve(term: Term): { call: Call; output?: string } | { input?: Input } {
    if (isCall(term)) return { call: capabilitiesOf(term).givesPosition ? coordinate : term, output: term.output };
    if (isLiteral(term)) return { input: term };
    const step = steps.find((other) => other.name === term.from) ?? constants.get(term.from);
    if (step) return { call: step, output: term.output };
    const socket = sockets.inputs.find((each) => each.name === term.from);
    const given = node.inputs[term.from] ?? socket?.default ?? (socket?.kind === 'function' ? EMPTY : undefined);
    return isCall(given) ? resolve(given) : { input: given };
  }
  const callsIn = (terms: readonly Term[]): Call[] =>
    terms.map(resolve).flatMap((resolved) => ('call' in resolved ? [resolved.call] : []));

  const first = sockets.outputs[0].name;
  const [last] = callsIn([outputs[first]]);
  if (!last || last === coordinate) throw new ModelError(`${name} is as simple as it can be`);
  const links = linksInto(graph.nodes).filter(({ wire }) => wire.from === name && (wire.output ?? first) in outputs);
  const wanted = callsIn(links.map(({ wire }) => outputs[wire.output ?? first]));
  const calls = dependenciesFirst([last, ...wanted], (call) => callsIn(Object.values(call.inputs ?? {})));
  checkLimit(graph.nodes.length + calls.length, LIMITS.graphNodes, 'nodes');

  const taken = namesOf(graph.nodes);
  const names = new Map([[last, name]]);
  for (const call of calls.filter((other) => other !== last)) {
    const role = isNamed(call) ? call.name : Object.keys(outputs).find((output) => outputs[output] === call);
    const [socket] = [...constants].find(([, constant]) => constant === call) ?? [];
    names.set(call, unusedName(socket ?? (role ? toName(`${name}_${role}`) : defaultName(call)), taken));
    taken.add(names.get(call) as string);
  }
  function inputFor(term: Term): Input | undefined {
    const resolved = resolve(term);
    if (!('call' in resolved)) return isWire(resolved.input) ? { ...resolved.input } : resolved.input;
    return { from: names.get(resolved.call) as string, ...(resolved.output && { output: resolved.output }) };
  }

  const made = calls.map((call): ModelNode => {
    const inputs = Object.entries(call.inputs ?? {}).map(([socket, term]) => [socket, inputFor(term)]);
    return {
      name: names.get(call) as string,
      type: call.type,
      position: { ...node.position },
      inputs: Object.fromEntries(inputs.filter(([, input]) => input !== undefined)),
      settings: copyOf(call.settings ?? {}),
      ...(call.rows && { rows: [...call.rows] }),
      ...(call === last && node.note && { note: node.note }),
    };
  });
  for (const { node: user, socket, wire } of links)
    nodeIn(graph, user).inputs[socket] = inputFor(outputs[wire.output ?? first]) ?? EMPTY;
  graph.nodes.splice(graph.nodes.indexOf(node), 1, ...place(graph, made, node));
  return [...names.values()];
}
