import { decodeBase64, encodeBase64, LONGEST_TEXT } from '../../util/base64.ts';
import { joinBytes } from '../../util/lists.ts';
import { checkLimit, LIMITS } from '../limits.ts';
import { ModelError } from '../problem.ts';
import type { DataBlock, Model, ModelNode } from '../types.ts';
import { NUMBER_TYPES, type SavedBlock } from './schema.ts';

const LINE_BYTES = 3072;
const LINES_IN_A_PIECE = 256;
const FULL_LINE = /^ +"([\w+/]{4096})"/gm;
const DATA_START = /^ {2}"data": \{/m;

/** The smallest type that holds every value exactly. */
function narrowestType(values: Float64Array): SavedBlock['type'] {
  const holds = (round: (value: number) => number): boolean => values.every((value) => Object.is(round(value), value));
  if (holds((value) => (value << 24) >> 24)) return 'int8';
  if (holds((value) => value | 0)) return 'int32';
  return holds(Math.fround) ? 'float32' : 'float64';
}

/** A block as JSON, with its numbers as lines of base64. */
export function* blockText({ source, columns, values }: DataBlock): Generator<string> {
  const type = narrowestType(values);
  const { buffer, byteOffset, byteLength } = type === 'float64' ? values : new NUMBER_TYPES[type](values);
  const fields = Object.entries({ source, rows: values.length / columns || 0, columns: columns || 1, type });
  let text = `{\n${fields.map(([key, value]) => `      "${key}": ${JSON.stringify(value)},\n`).join('')}      "values": [`;
  let lines = 0;
  for (const line of encodeBase64(new Uint8Array(buffer, byteOffset, byteLength), LINE_BYTES)) {
    text += `${lines === 0 ? '' : ','}\n        "${line}"`;
    if (++lines % LINES_IN_A_PIECE > 0) continue;
    yield text;
    text = '';
  }
  yield `${text}\n      ]\n    }`;
}

/**
 * Decodes the lines of data as they arrive, and leaves each one's index in its place. What remains fits in a string,
 * however large the file is. Data that another program laid out differently simply stay in the JSON.
 */
export function liftData(pieces: Iterable<string>): { json: string; lifted: Uint8Array[] } {
  const lifted: Uint8Array[] = [];
  const lift = (line: string, base64: string): string => {
    const bytes = decodeBase64(base64);
    return bytes ? String(lifted.push(bytes) - 1) : line;
  };
  let json = '';
  let rest = '';
  let isInData = false;
  for (const piece of pieces) {
    if (json.length + rest.length + piece.length > LONGEST_TEXT)
      throw new ModelError('it is too long to be a saved model');
    const end = piece.lastIndexOf('\n') + 1;
    const lines = end > 0 ? rest + piece.slice(0, end) : '';
    rest = end > 0 ? piece.slice(end) : rest + piece;
    const start: number = isInData ? 0 : lines.search(DATA_START);
    isInData = start >= 0;
    json += isInData ? lines.slice(0, start) + lines.slice(start).replace(FULL_LINE, lift) : lines;
  }
  return { json: json + rest, lifted };
}

export function decodeBlock(
  { source, rows, columns, type, values }: SavedBlock,
  lifted: readonly Uint8Array[],
): DataBlock {
  checkLimit(columns, LIMITS.components, 'components');
  checkLimit(8 * rows * columns, LIMITS.fileBytes, 'bytes of data');
  const lines = values.map((line) => (typeof line === 'number' ? lifted.at(line) : decodeBase64(line)));
  const length = lines.reduce((sum, line) => sum + (line?.length ?? NaN), 0);
  if (length !== rows * columns * NUMBER_TYPES[type].BYTES_PER_ELEMENT) {
    const fault = Number.isNaN(length) ? 'are not base64' : `do not fill ${rows} rows of ${columns} exactly`;
    throw new ModelError(`this saved model is damaged: the data from ${source} ${fault}`);
  }
  const numbers = new NUMBER_TYPES[type](joinBytes(lines as Uint8Array[]).buffer);
  return { source, columns, values: numbers instanceof Float64Array ? numbers : new Float64Array(numbers) };
}

/** The keys of `data` that are mentioned anywhere in `saved`, even by a type of node that is unknown, in order. */
export function dataKeysIn(saved: unknown, data: Model['data']): string[] {
  const found = new Set<string>();
  function search(value: unknown): void {
    if (typeof value === 'string' && Object.hasOwn(data, value)) found.add(value);
    else if (typeof value === 'object' && value !== null) Object.values(value).forEach(search);
  }
  if (Object.keys(data).length > 0) search(saved);
  return [...found].toSorted();
}

/** The model with its table settings pointing at other keys. */
export function withDataKeys(model: Model, keys: ReadonlyMap<string, string>): Model {
  const rekeyed = (node: ModelNode): ModelNode => {
    const settings = Object.entries(node.settings).map(([name, value]) => {
      const data = keys.get((Object(value) as { data: string }).data);
      return [name, data ? { ...(value as object), data } : value];
    });
    return { ...node, settings: Object.fromEntries(settings) };
  };
  const groups = model.groups.map((group) => ({ ...group, nodes: group.nodes.map(rekeyed) }));
  return { ...model, nodes: model.nodes.map(rekeyed), groups };
}
