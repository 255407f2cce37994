import * as v from 'valibot';
import {
  dataKeysIn,
  emptyModel,
  hash,
  memoizeWeak,
  parseModel,
  serialiseModel,
  type Model,
  type Source,
} from '../../engine/web/model.ts';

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
  /** The key under which the model's script is stored, as the file of a model that has nothing else. */
  source: v.optional(v.string()),
});

/** An autosaved model. Its large arrays are stored apart, once each, so that saving an edit costs little. */
export type ModelRecord = v.InferOutput<typeof schema>;

export type Arrays = ReadonlyMap<string, Float64Array | string>;

export const isRecord = (stored: unknown): stored is ModelRecord => v.is(schema, stored);

export const arrayKeysOf = ({ data, source }: ModelRecord): string[] => Object.keys(data).concat(source ?? []);

const storedSource = memoizeWeak((source: Source): [key: string, text: string] => {
  const text = serialiseModel({ ...emptyModel(), source });
  return [hash(text), text];
});

export function toRecord(
  model: Model,
  id: string,
  isEdited: boolean,
  savedAt = Date.now(),
): { record: ModelRecord; arrays: Arrays } {
  const blocks = dataKeysIn([model.nodes, model.groups], model.data).map((key) => [key, model.data[key]] as const);
  const source = model.source && storedSource(model.source);
  const arrays = new Map<string, Float64Array | string>(blocks.map(([key, { values }]) => [key, values]));
  if (source) arrays.set(...source);
  return {
    record: {
      id,
      title: model.title,
      nodeCount: model.nodes.length,
      savedAt,
      isEdited,
      text: serialiseModel({ ...model, data: {}, source: undefined }),
      source: source?.[0],
      data: Object.fromEntries(blocks.map(([key, block]) => [key, { source: block.source, columns: block.columns }])),
    },
    arrays,
  };
}

/** A block whose numbers are missing is left out, and the nodes that use it say so. */
export function fromRecord(record: ModelRecord, arrays: Arrays): Model {
  const model = parseModel(record.text);
  for (const [key, block] of Object.entries(record.data)) {
    const values = arrays.get(key);
    if (values instanceof Float64Array) model.data[key] = { ...block, values };
  }
  const source = arrays.get(record.source ?? '');
  return typeof source === 'string' ? { ...model, source: parseModel(source).source } : model;
}
