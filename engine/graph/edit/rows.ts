import { inRow, unusedRowKey, type ModelNode } from '../../base/model/types.ts';
import { definitionOf } from '../nodes/catalogue.ts';

/** The socket of each row that is the row's place while it is empty, as a Map's key is. */
function keySocketOf({ type }: ModelNode): string | undefined {
  const sockets = definitionOf(type)?.rowInputs;
  return typeof sockets === 'object' ? sockets.find(({ countsRows }) => countsRows)?.name : undefined;
}

/** Keys must not change when rows move. */
function pinKeys(node: ModelNode): void {
  const key = keySocketOf(node);
  if (key) node.rows?.forEach((row, place) => (node.inputs[inRow(key, row)] ??= place));
}

/** Adds a last row, and gives its key. */
export function addRow(node: ModelNode): string {
  const rows = node.rows ?? [];
  const row = unusedRowKey(rows);
  const key = keySocketOf(node);
  if (key) {
    const keys = rows.map((other, place) => Number(node.inputs[inRow(key, other)] ?? place));
    if (keys.includes(rows.length)) node.inputs[inRow(key, row)] = Math.max(...keys.filter(Number.isFinite)) + 1;
  }
  node.rows = [...rows, row];
  return row;
}

export function removeRow(node: ModelNode, row: string): void {
  if (node.rows?.at(-1) !== row) pinKeys(node);
  node.rows = node.rows?.filter((other) => other !== row);
  for (const record of [node.inputs, node.settings, node.typed ?? {}]) {
    for (const name of Object.keys(record)) if (name.endsWith(inRow('', row))) delete record[name];
  }
}

/** Moves a row to a place, counting from 0. Its wires go with it. */
export function moveRow(node: ModelNode, row: string, place: number): void {
  const rows = node.rows ?? [];
  if (place < 0 || place >= rows.length || rows[place] === row || !rows.includes(row)) return;
  pinKeys(node);
  node.rows = rows.filter((other) => other !== row).toSpliced(place, 0, row);
}
