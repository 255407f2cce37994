import { storeData } from './data.ts';
import { ModelError } from './problem.ts';
import { blockText, dataKeysIn, decodeBlock, liftData, withDataKeys } from './saved/blocks.ts';
import { parseJson, printJson, sorted } from './saved/json.ts';
import { FORMAT_VERSION, migrate } from './saved/migrations.ts';
import { validate } from './saved/schema.ts';
import type { Model, ModelNode } from './types.ts';

/** Reads a saved model: its text, or the pieces of a text that is too long for one string. */
export function parseModel(text: string | Iterable<string>): Model {
  const { json, lifted } = liftData(typeof text === 'string' ? [text] : text);
  const { data: blocks, ...saved } = validate(migrate(parseJson(json)));

  // Results are cached by these keys, so they are worked out and not taken on trust.
  const data: Model['data'] = {};
  const keys = new Map(
    Object.entries(blocks).map(([key, block]) => [key, storeData(data, decodeBlock(block, lifted)).data]),
  );
  const model = { ...saved, data } as Model;
  return [...keys].every(([before, after]) => before === after) ? model : withDataKeys(model, keys);
}

const unlessEmpty = <T extends object>(value: T): T | undefined => (Object.keys(value).length > 0 ? value : undefined);

function savedNode({
  name,
  type,
  position,
  rows,
  inputs,
  settings,
  typed,
  note,
  bypass,
  ...unknown
}: ModelNode): object {
  return {
    name,
    type,
    // Adding 0 turns −0 into 0.
    position: { x: Math.round(position.x) + 0, y: Math.round(position.y) + 0 },
    rows,
    inputs: unlessEmpty(sorted(inputs)),
    settings: unlessEmpty(sorted(settings)),
    typed: unlessEmpty(sorted(typed ?? {})),
    note: note || undefined,
    bypass: bypass || undefined,
    ...sorted(unknown),
  };
}

/** A saved model's text, in pieces of modest length. */
export function* serialiseModelInPieces(model: Model): Generator<string> {
  const { title, description, scaling, units = {}, nodes, groups, data, source, ...unknown } = model;
  const saved = {
    format: 'lithograph',
    version: FORMAT_VERSION,
    title,
    description,
    scaling: unlessEmpty(sorted(scaling)),
    units: unlessEmpty(sorted(units)),
    nodes: nodes.map(savedNode),
    groups: unlessEmpty(
      groups.map(({ name, nodes: inner, ...rest }) => ({ name, ...sorted(rest), nodes: inner.map(savedNode) })),
    ),
    ...sorted(unknown),
  };
  const read = source?.nodes.map((node) => ({ ...savedNode(node), position: undefined }));
  const text = printJson({ ...saved, source: source && sorted({ ...source, nodes: read }) });
  const keys = dataKeysIn(saved, data);
  if (keys.length === 0) return yield `${text}\n`;
  // The data come last, so that the rest can be read without scrolling past them.
  yield `${text.slice(0, -'\n}'.length)},\n  "data": {`;
  for (const [i, key] of keys.entries()) {
    yield `${i === 0 ? '' : ','}\n    ${JSON.stringify(key)}: `;
    yield* blockText(data[key]);
  }
  yield '\n  }\n}\n';
}

/** The same model always gives the same text. Data that no node uses are left out. */
export function serialiseModel(model: Model): string {
  const pieces = [...serialiseModelInPieces(model)];
  try {
    return pieces.join('');
  } catch {
    throw new ModelError('this model has too much data to be one text: save it to a file');
  }
}
