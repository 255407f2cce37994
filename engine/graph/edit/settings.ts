import { inRow, isCall, type Json, type ModelNode } from '../../base/model/types.ts';
import { settingsOf } from '../declaration/settings.ts';
import { socketsOf } from '../lowering/sockets.ts';
import { definitionOf } from '../nodes/catalogue.ts';
import { linksInto, nodeIn, type Graph } from './graph.ts';
import { moveInput } from './inputs.ts';

/** Renames a socket in every row, and the output of the same name. A default goes by the name, so it is typed in. */
function renameSockets(graph: Graph, node: ModelNode, before: string, after: string): void {
  const { name, inputs } = node;
  for (const { name: socket, row, default: usual } of socketsOf(node, graph.model).inputs) {
    const input = inputs[socket] ?? usual;
    if (!row || socket !== inRow(before, row) || input === undefined || isCall(input)) continue;
    inputs[socket] = input;
    moveInput(node, socket, inRow(after, row));
  }
  for (const { wire } of linksInto(graph.nodes)) if (wire.from === name && wire.output === before) wire.output = after;
}

/** Changes a setting. Where it lists the names of sockets and one is changed, that socket keeps its values and wires. */
export function changeSetting(graph: Graph, name: string, key: string, value: Json): void {
  const node = nodeIn(graph, name);
  const specs = definitionOf(node.type)?.settings;
  const setting = specs?.[key];
  if (setting?.kind === 'texts' && setting.socketRefusal) {
    const [before, after] = [settingsOf(specs, node)[key], value] as string[][];
    if (before.length === after.length)
      for (const [i, socket] of before.entries())
        if (!after.includes(socket)) renameSockets(graph, node, socket, after[i]);
  }
  node.settings[key] = value;
}
