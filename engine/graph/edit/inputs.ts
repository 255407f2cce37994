// What a socket holds before and after a wire.
import { EMPTY, isLiteral, isWire, type Input, type Model, type ModelNode } from '../../base/model/types.ts';
import { socketsOf } from '../lowering/sockets.ts';

/** Puts a value, a wire or nothing in a socket. A number that a wire covers is remembered. */
export function fill(node: ModelNode, socket: string, input?: Input): void {
  const before = node.inputs[socket];
  if (!isWire(input)) delete node.typed?.[socket];
  else if (isLiteral(before) && before !== EMPTY) node.typed = { ...node.typed, [socket]: before };
  if (input === undefined) delete node.inputs[socket];
  else if (JSON.stringify(before) !== JSON.stringify(input)) node.inputs[socket] = input;
}

/** What a socket holds once its wire's source has gone: what was typed there, or else nothing that could pass for a value. */
export function withoutSource(node: ModelNode, socket: string, model: Model): Input | undefined {
  const declared = socketsOf(node, model).inputs.find(({ name }) => name === socket);
  const fallsBack = declared?.default !== undefined || declared?.isVector || declared?.countsRows;
  // A shape that is no longer moved is where it was.
  const isEmptied = fallsBack && declared?.kind === 'function' && socket !== 'position';
  return node.typed?.[socket] ?? (isEmptied ? EMPTY : undefined);
}

/** Gives a socket another name, with all that it holds. */
export function moveInput({ inputs, typed = {} }: ModelNode, socket: string, wanted: string): void {
  for (const record of [inputs, typed] as Record<string, Input>[]) {
    if (socket in record) record[wanted] = record[socket];
    delete record[socket];
  }
}
