import * as v from 'valibot';
import { checkLimit, LIMITS } from '../limits.ts';
import { nameRefusal } from '../names.ts';
import { ModelError } from '../problem.ts';
import { BASE_QUANTITIES, type Model } from '../types.ts';

const text = v.string('must be text');
const number = v.pipe(v.number('must be a number'), v.finite('must be finite'));
const count = v.pipe(number, v.integer('must be a whole number'), v.minValue(0, 'must not be negative'));
const literals = [v.number(), v.boolean(), v.string()];

const name = v.pipe(
  text,
  v.check(
    (given) => !nameRefusal(given),
    ({ input }) => `cannot be "${input}": ${nameRefusal(input)}`,
  ),
);

const list = <Item extends v.GenericSchema>(item: Item): v.ArraySchema<Item, string> => v.array(item, 'must be a list');

const OBJECT = 'must be an object';

// Objects are loose, so that what a later release adds is kept.
const node = v.looseObject(
  {
    name,
    type: text,
    position: v.optional(v.object({ x: number, y: number }, OBJECT), () => ({ x: 0, y: 0 })),
    rows: v.optional(list(text)),
    inputs: v.optional(
      v.record(
        text,
        v.union(
          [...literals, v.looseObject({ from: text, output: v.optional(text) })],
          'must be a value, or a wire such as { "from": "mesh" }',
        ),
        OBJECT,
      ),
      () => ({}),
    ),
    // Each type of node checks its own settings, so that those of an unknown type are kept.
    settings: v.optional(v.record(text, v.unknown(), OBJECT), () => ({})),
    typed: v.optional(v.record(text, v.union(literals, 'must be a value'), OBJECT)),
    note: v.optional(text),
    bypass: v.optional(v.boolean('must be true or false')),
  },
  OBJECT,
);

const group = v.looseObject({ name, nodes: list(node) }, OBJECT);

export const NUMBER_TYPES = { int8: Int8Array, int32: Int32Array, float32: Float32Array, float64: Float64Array };

const block = v.object(
  {
    source: text,
    rows: count,
    columns: v.pipe(count, v.minValue(1, 'must be at least 1')),
    type: v.picklist(
      Object.keys(NUMBER_TYPES) as (keyof typeof NUMBER_TYPES)[],
      'must be int8, int32, float32 or float64',
    ),
    // A number stands for a line that has been decoded already.
    values: list(v.union([text, count], 'must be base64 text')),
  },
  OBJECT,
);

export type SavedBlock = v.InferOutput<typeof block>;

const scaling = v.optional(
  v.record(
    v.picklist(BASE_QUANTITIES, `is none of ${BASE_QUANTITIES.join(', ')}`),
    v.union(literals, 'must be a quantity'),
    OBJECT,
  ),
  () => ({}),
);

const source = v.object(
  {
    name: text,
    text,
    isBase64: v.optional(v.boolean('must be true or false')),
    files: v.record(text, text, OBJECT),
    skipped: list(v.object({ line: count, cell: v.optional(count), code: text, reason: text }, OBJECT)),
    scaling,
    nodes: list(node),
  },
  OBJECT,
);

const model = v.looseObject({
  title: v.optional(text, 'Untitled'),
  description: v.optional(text, ''),
  scaling,
  source: v.optional(source),
  units: v.optional(v.record(text, text, OBJECT)),
  nodes: list(node),
  groups: v.optional(list(group), () => []),
  data: v.optional(v.record(text, block, OBJECT), () => ({})),
});

/** Such as `nodes[viscosity].inputs.a`: a name is easier to find in a file than an index. */
function placeOf({ path }: v.BaseIssue<unknown>): string {
  const steps = (path ?? []).map(({ key, value }) => {
    const { name: own } = Object(value) as { name?: unknown };
    return typeof key === 'number' ? `[${typeof own === 'string' ? own : key}]` : `.${String(key)}`;
  });
  return steps.join('').slice(1);
}

function refuseTwins(names: readonly string[], things: string): void {
  const seen = new Set<string>();
  const twin = names.find((next) => seen.size === seen.add(next).size);
  if (twin !== undefined) throw new ModelError(`this saved model is damaged: two ${things} are named ${twin}`);
}

export function validate(raw: Record<string, unknown>): v.InferOutput<typeof model> {
  if (Array.isArray(raw.nodes)) checkLimit(raw.nodes.length, LIMITS.graphNodes, 'nodes');
  const result = v.safeParse(model, raw, { abortEarly: true });
  if (!result.success) {
    const [issue] = result.issues;
    throw new ModelError(
      `this saved model is damaged: ${placeOf(issue)} ${issue.input === undefined ? 'is missing' : issue.message}`,
    );
  }
  const { nodes, groups } = result.output;
  refuseTwins(
    groups.map((each) => each.name),
    'groups',
  );
  for (const graph of [{ name: '', nodes }, ...groups]) {
    checkLimit(graph.nodes.length, LIMITS.graphNodes, 'nodes');
    refuseTwins(
      graph.nodes.map((each) => each.name),
      graph.name ? `nodes of the group ${graph.name}` : 'nodes',
    );
    for (const each of graph.nodes) refuseTwins(each.rows ?? [], `rows of ${each.name}`);
  }
  return result.output;
}

/** What to tell a user whose model has fields that this release does not know. */
export function unknownFieldsNotice(opened: Model): string | undefined {
  const beyond = (known: object, objects: object[]): string[] =>
    objects.flatMap((each) => Object.keys(each).filter((key) => !(key in known)));
  const fields = new Set([
    ...beyond(model.entries, [opened]),
    ...beyond(group.entries, opened.groups),
    ...beyond(
      node.entries,
      [opened, ...opened.groups].flatMap(({ nodes }) => nodes),
    ),
  ]);
  if (fields.size === 0) return undefined;
  return `this version of Lithograph does not use ${[...fields]
    .slice(0, 6)
    .map((field) => `"${field}"`)
    .join(', ')}; what it does not know is kept when the model is saved`;
}
