import { asModelError, ModelError, tryOrUndefined } from '../../base/model/problem.ts';
import type { Literal, Model, ModelNode } from '../../base/model/types.ts';
import { parseLiteral } from '../../base/syntax/literal.ts';
import { describeDimension, sameDimension } from '../../base/units/dimension.ts';
import { suggestion } from '../../base/util/suggest.ts';
import { fits, KIND_NAMES, type Kind, type Place } from '../../graph/declaration/values.ts';
import type { Session } from '../../graph/lowering/session.ts';
import { socketsOf } from '../../graph/lowering/sockets.ts';
import { capabilitiesOf } from '../../graph/nodes/catalogue.ts';

/** Splits `NODE` or `NODE.SOCKET`. A row's socket has a dot of its own. */
function split(
  model: Model,
  address: string,
  likely = (_: ModelNode): boolean => true,
): [ModelNode, string | undefined] {
  const [name, ...rest] = address.split('.');
  const node = model.nodes.find((candidate) => candidate.name === name);
  if (node) return [node, rest.length > 0 ? rest.join('.') : undefined];
  const names = model.nodes.filter(likely).map((candidate) => candidate.name);
  throw new ModelError(`there is no node named ${name}${suggestion(name, names)}`);
}

/** What `NODE` or `NODE.OUTPUT` means. */
export function findOutput(model: Model, address: string): { name: string; output?: string; kind?: Kind } {
  const [node, output] = split(model, address);
  const { outputs } = socketsOf(node, model);
  const found = output === undefined ? outputs[0] : outputs.find(({ name }) => name === output);
  if (output === undefined || found) return { name: node.name, output, kind: found?.kind };
  const names = outputs.map(({ name }) => name);
  throw new ModelError(`${node.name} has no output named ${output}${suggestion(output, names)}`);
}

/** Whether an address means a mesh, an index set or a swarm. One that is unknown does not. */
export function isPlaceAddress(model: Model, address: string): boolean {
  const kind = tryOrUndefined(() => findOutput(model, address))?.kind;
  return kind !== undefined && fits(kind, 'place');
}

/** Checks that an address means a mesh, an index set or a swarm. What it returns throws that node's own error. */
export function findPlace(session: Session, address: string): () => Place {
  const { model } = session;
  const givesPlace = (node: ModelNode): boolean => fits(socketsOf(node, model).outputs[0]?.kind, 'place');
  split(model, address, givesPlace);
  const { name, output, kind } = findOutput(model, address);
  if (kind && !fits(kind, 'place')) throw new ModelError(`${address} is not ${KIND_NAMES.place}`);
  return () => session.place(name, output);
}

function checkValue(address: string, value: Literal, before: unknown): void {
  try {
    const { units } = parseLiteral(value);
    // A value that cannot be read may be the very thing that is being replaced.
    const known = typeof before === 'string' ? tryOrUndefined(() => parseLiteral(before))?.units : undefined;
    if (units && known && !sameDimension(units, known)) {
      throw new ModelError(`it is ${describeDimension(known)}, and not ${describeDimension(units)}`);
    }
  } catch (error) {
    throw new ModelError(`${address} cannot be "${value}": ${asModelError(error).message}`);
  }
}

function isParameter(node: ModelNode): boolean {
  const { literal, isMissing, formula, overridable } = capabilitiesOf(node);
  return Boolean(literal ?? isMissing ?? formula ?? overridable);
}

/** The model with another value for a parameter, or for the socket `NODE.SOCKET`. A formula becomes a constant. */
export function withValue(model: Model, address: string, value: Literal): Model {
  const [found, socket] = split(model, address, (node) => address.includes('.') || isParameter(node));
  const sockets = socketsOf(found, model).inputs.flatMap(({ name, kind }) => (kind === 'function' ? [name] : []));
  if (socket === undefined && !isParameter(found)) {
    const addresses = sockets.map((name) => `${found.name}.${name}`);
    throw new ModelError(
      `${found.name} is not a constant${sockets.length > 0 ? `; set one of its inputs: ${addresses.join(', ')}` : ''}`,
    );
  }
  if (socket !== undefined && !sockets.includes(socket)) {
    throw new ModelError(
      `${found.name} has no input named ${socket} that takes a number${suggestion(socket, sockets)}`,
    );
  }
  const node =
    socket === undefined && capabilitiesOf(found).formula
      ? { ...found, type: 'constant', inputs: {}, settings: {} }
      : found;
  checkValue(address, value, found.inputs[socket ?? 'value']);
  const changed = { ...node, inputs: { ...node.inputs, [socket ?? 'value']: value } };
  return { ...model, nodes: model.nodes.map((other) => (other === found ? changed : other)) };
}
