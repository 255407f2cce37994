import * as v from 'valibot';
import { checkLimit, LIMITS } from './limits.ts';
import { nameRefusal } from './names.ts';
import { ModelError } from './problem.ts';
import { BASE_QUANTITIES, type DataBlock, type Model, type ModelNode } from './types.ts';

export const FORMAT_VERSION = 1;

const literal = v.union([v.number(), v.boolean(), v.string()]);
// Each node type checks its own settings, so that those of an unknown type are kept.
const json = v.unknown();
const name = v.pipe(
  v.string(),
  v.check(
    (text) => !nameRefusal(text),
    ({ input }) => `"${input}" cannot be a name: ${nameRefusal(input)}`,
  ),
);

const nodes = v.array(
  v.object({
    name,
    type: v.string(),
    position: v.optional(v.object({ x: v.number(), y: v.number() }), () => ({ x: 0, y: 0 })),
    rows: v.optional(v.array(v.string())),
    inputs: v.optional(
      v.record(v.string(), v.union([literal, v.object({ from: v.string(), output: v.optional(v.string()) })])),
      () => ({}),
    ),
    settings: v.optional(v.record(v.string(), json), () => ({})),
    note: v.optional(v.string()),
    bypass: v.optional(v.boolean()),
  }),
);

const schema = v.object({
  format: v.literal('lithograph'),
  version: v.literal(FORMAT_VERSION),
  title: v.optional(v.string(), 'Untitled'),
  description: v.optional(v.string(), ''),
  scaling: v.optional(v.record(v.picklist(BASE_QUANTITIES), literal), () => ({})),
  nodes,
  groups: v.optional(v.array(v.object({ name, nodes })), () => []),
  data: v.optional(
    v.record(v.string(), v.object({ source: v.string(), columns: v.number(), values: v.string() })),
    () => ({}),
  ),
});

function decodeBlock({ source, columns, values }: { source: string; columns: number; values: string }): DataBlock {
  return {
    source,
    columns,
    values: new Float64Array(Uint8Array.from(atob(values), (char) => char.charCodeAt(0)).buffer),
  };
}

function encodeValues(values: Float64Array): string {
  const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  let text = '';
  for (let i = 0; i < bytes.length; i += 8192) text += String.fromCharCode(...bytes.subarray(i, i + 8192));
  return btoa(text);
}

/** Reads a saved model. */
export function parseModel(text: string): Model {
  let raw: unknown;
  try {
    raw = JSON.parse(text);
  } catch (error) {
    throw new ModelError(`this is not a saved model: ${(error as Error).message}`);
  }
  const result = v.safeParse(schema, raw);
  if (!result.success)
    throw new ModelError(
      `this is not a saved model: at ${v.getDotPath(result.issues[0])}, ${result.issues[0].message}`,
    );
  const { title, description, scaling, groups, data } = result.output;
  checkLimit(result.output.nodes.length, LIMITS.graphNodes, 'nodes');
  const blocks = Object.entries(data).map(([key, block]) => [key, decodeBlock(block)]);
  return { title, description, scaling, nodes: result.output.nodes, groups, data: Object.fromEntries(blocks) } as Model;
}

const sorted = <T>(record: Record<string, T>): Record<string, T> | undefined => {
  const entries = Object.entries(record).toSorted(([a], [b]) => (a < b ? -1 : 1));
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
};

const savedNode = ({ name, type, position, rows, inputs, settings, note, bypass }: ModelNode): object => ({
  name,
  type,
  position: { x: Math.round(position.x), y: Math.round(position.y) },
  rows,
  inputs: sorted(inputs),
  settings: sorted(settings),
  note,
  bypass,
});

/** The same model always gives the same text. */
export function serialiseModel(model: Model): string {
  const data = Object.entries(model.data).map(([key, { source, columns, values }]) => [
    key,
    { source, columns, values: encodeValues(values) },
  ]);
  const saved = {
    format: 'lithograph',
    version: FORMAT_VERSION,
    title: model.title,
    description: model.description,
    scaling: sorted(model.scaling),
    nodes: model.nodes.map(savedNode),
    groups:
      model.groups.length > 0
        ? model.groups.map((group) => ({ name: group.name, nodes: group.nodes.map(savedNode) }))
        : undefined,
    data: sorted(Object.fromEntries(data)),
  };
  return `${JSON.stringify(saved, null, 2)}\n`;
}
