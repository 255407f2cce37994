// The API is called from plain JavaScript too, where no compiler has checked what it is given.
import * as v from 'valibot';
import { ModelError } from '../../base/model/problem.ts';
import type { Literal } from '../../base/model/types.ts';
import { numberLiteral } from '../../base/syntax/literal.ts';

const checker =
  <Schema extends v.GenericSchema>(schema: Schema, advice: string) =>
  (given: unknown): v.InferOutput<Schema> => {
    const result = v.safeParse(schema, given, { abortEarly: true });
    if (result.success) return result.output;
    const path = v.getDotPath(result.issues[0]);
    throw new ModelError(path ? `${advice}; "${path}" is not right` : advice);
  };

/** Unlike valibot's own, it takes NaN. */
const number = v.custom<number>((given) => typeof given === 'number');

const value = v.union([
  number,
  v.boolean(),
  v.string(),
  v.pipe(
    v.array(number),
    v.transform((parts): Literal => `(${parts.map(numberLiteral).join(', ')})`),
  ),
]);

const bytes = v.union([
  v.instance(Uint8Array),
  v.pipe(
    v.instance(ArrayBuffer),
    v.transform((buffer) => new Uint8Array(buffer)),
  ),
]);

const row = v.union([
  v.array(number),
  v.pipe(
    v.instance(Float64Array),
    v.transform((numbers) => [...numbers]),
  ),
]);

const node = v.looseObject({
  type: v.string(),
  inputs: v.optional(
    v.record(v.string(), v.union([value, v.object({ from: v.string(), output: v.optional(v.string()) })])),
  ),
  settings: v.optional(v.record(v.string(), v.unknown())),
});

export const checkedName = checker(v.string(), "give a node's name");

export const checkedValue = checker(value, "give a number, a bool, a list of numbers, or text such as '660 km'");

export const checkedWhere = checker(
  v.optional(v.union([v.strictObject({ at: v.array(row) }), v.strictObject({ on: v.string() })])),
  "say where with a list of inputs, as in { at: [[0.5, 0.5]] }, or with a name, as in { on: 'mesh' }",
);

export const checkedSource = checker(
  v.union([
    v.string(),
    v.instance(URL),
    v.object({
      name: v.string(),
      contents: v.union([v.string(), bytes]),
      files: v.optional(v.record(v.string(), bytes)),
    }),
  ]),
  "give a path, or a file as { name: 'slab.py', contents }",
);

export const checkedNodes = checker(
  v.pipe(
    v.custom<object>((given) => !Array.isArray(given)),
    v.record(v.string(), node),
  ),
  "give nodes by their names, as in { eta: { type: 'constant', inputs: { value: 1e21 } } }",
);

export const checkedRunOptions = checker(
  v.strictObject({
    steps: v.optional(v.number()),
    until: v.optional(v.union([v.number(), v.string()])),
    nodes: v.optional(v.array(v.string())),
    preview: v.optional(v.boolean()),
    out: v.optional(v.string()),
    every: v.optional(v.number()),
  }),
  "give options such as { steps: 100, nodes: ['Nu'] }",
);
