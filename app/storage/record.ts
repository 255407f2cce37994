import * as v from 'valibot';
import { parseModel, serialiseModel } from '../../engine/model/file.ts';
import { hash } from '../../engine/model/hash.ts';
import type { Model } from '../../engine/model/types.ts';

const schema = v.object({
  id: v.string(),
  title: v.string(),
  nodeCount: v.number(),
  savedAt: v.number(),
  /** False while it is just as it came from an example, a link, a file or another tab. */
  isEdited: v.boolean(),
  /** A model file without its data. Its version is the record's version. */
  text: v.string(),
  /** The model's data blocks, each with the key under which its numbers are stored. */
  data: v.record(v.string(), v.object({ source: v.string(), columns: v.number(), values: v.string() })),
});

/** An autosaved model. Its large arrays are stored apart, once each, so that saving an edit costs little. */
export type ModelRecord = v.InferOutput<typeof schema>;

export type Arrays = ReadonlyMap<string, Float64Array>;

export const isRecord = (stored: unknown): stored is ModelRecord => v.is(schema, stored);

export const arrayKeysOf = ({ data }: ModelRecord): string[] => Object.values(data).map(({ values }) => values);

const knownKeys = new WeakMap<Float64Array, string>();

/** A model's own keys will not do: those of a file written by hand could clash with another model's. */
function keyOf(values: Float64Array): string {
  const key = knownKeys.get(values) ?? hash(values);
  knownKeys.set(values, key);
  return key;
}

export function toRecord(model: Model, id: string, isEdited: boolean): { record: ModelRecord; arrays: Arrays } {
  const blocks = Object.entries(model.data);
  return {
    record: {
      id,
      title: model.title,
      nodeCount: model.nodes.length,
      savedAt: Date.now(),
      isEdited,
      text: serialiseModel({ ...model, data: {} }),
      data: Object.fromEntries(blocks.map(([key, block]) => [key, { ...block, values: keyOf(block.values) }])),
    },
    arrays: new Map(blocks.map(([, { values }]) => [keyOf(values), values])),
  };
}

/** A block whose numbers are missing is left out, and the nodes that use it say so. */
export function fromRecord(record: ModelRecord, arrays: Arrays): Model {
  const model = parseModel(record.text);
  for (const [key, block] of Object.entries(record.data)) {
    const values = arrays.get(block.values);
    if (!values) continue;
    knownKeys.set(values, block.values);
    model.data[key] = { ...block, values };
  }
  return model;
}
