import * as v from 'valibot';
import { dataKeysIn, parseModel, serialiseModel, type Model } from '../../engine/web/model.ts';

const schema = v.object({
  id: v.string(),
  title: v.string(),
  nodeCount: v.number(),
  savedAt: v.number(),
  /** False while it is just as it came from an example, a link, a file or another tab. */
  isEdited: v.boolean(),
  /** A model file without its data. Its version is the record's version. */
  text: v.string(),
  /** The model's data blocks without their numbers, which are stored under the same keys. */
  data: v.record(v.string(), v.object({ source: v.string(), columns: v.number() })),
});

/** An autosaved model. Its large arrays are stored apart, once each, so that saving an edit costs little. */
export type ModelRecord = v.InferOutput<typeof schema>;

export type Arrays = ReadonlyMap<string, Float64Array>;

export const isRecord = (stored: unknown): stored is ModelRecord => v.is(schema, stored);

export const arrayKeysOf = ({ data }: ModelRecord): string[] => Object.keys(data);

export function toRecord(
  model: Model,
  id: string,
  isEdited: boolean,
  savedAt = Date.now(),
): { record: ModelRecord; arrays: Arrays } {
  const blocks = dataKeysIn([model.nodes, model.groups], model.data).map((key) => [key, model.data[key]] as const);
  return {
    record: {
      id,
      title: model.title,
      nodeCount: model.nodes.length,
      savedAt,
      isEdited,
      text: serialiseModel({ ...model, data: {} }),
      data: Object.fromEntries(blocks.map(([key, { source, columns }]) => [key, { source, columns }])),
    },
    arrays: new Map(blocks.map(([key, { values }]) => [key, values])),
  };
}

/** A block whose numbers are missing is left out, and the nodes that use it say so. */
export function fromRecord(record: ModelRecord, arrays: Arrays): Model {
  const model = parseModel(record.text);
  for (const [key, block] of Object.entries(record.data)) {
    const values = arrays.get(key);
    if (values) model.data[key] = { ...block, values };
  }
  return model;
}
