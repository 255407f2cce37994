import { inRow, unusedRowKey, type ModelNode } from '../../base/model/types.ts';

/** A Map's row with no key has its place as its key, which must not change when rows move. */
function pinKeys(node: ModelNode): void {
  if (node.type !== 'map') return;
  node.rows?.forEach((row, place) => (node.inputs[inRow('key', row)] ??= place));
}

/** Adds a last row, and gives its key. */
export function addRow(node: ModelNode): string {
  const rows = node.rows ?? [];
  const row = unusedRowKey(rows);
  if (node.type === 'map') {
    const keys = rows.map((other, place) => Number(node.inputs[inRow('key', other)] ?? place));
    if (keys.includes(rows.length)) node.inputs[inRow('key', row)] = Math.max(...keys.filter(Number.isFinite)) + 1;
  }
  node.rows = [...rows, row];
  return row;
}

export function removeRow(node: ModelNode, row: string): void {
  if (node.rows?.at(-1) !== row) pinKeys(node);
  node.rows = node.rows?.filter((other) => other !== row);
  for (const record of [node.inputs, node.settings]) {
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
