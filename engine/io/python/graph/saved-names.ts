// The names under which a script saves its variables. Those calls stand in loops and functions that are passed over,
// so they are found in the syntax tree, and only as much is followed as a file's name takes.
import type { Model } from '../../../base/model/types.ts';
import { definitionOf } from '../../../graph/nodes/catalogue.ts';
import type { Expression, ExpressionOf, Statement, StatementOf } from '../syntax/tree.ts';

/** Stands in a text for a part that is not known, such as the step. */
const GAP = '\uFFFC';
const MOST_VISITS = 200_000;
const DEEPEST_CALL = 4;
const LONGEST_PATH = 400;

/** Text, something that goes by a name, or a list. A dictionary is the list of its pairs. */
type Known = string | { name: string } | Known[] | undefined;
type Names = Map<string, Known>;

const asText = (known: Known): string => (typeof known === 'string' && known.length < LONGEST_PATH ? known : GAP);

function called({ callee, args }: ExpressionOf<'call'>, names: Names): Known {
  const values = args.map(({ value }) => known(value, names));
  const name = callee.kind === 'name' || callee.kind === 'attribute' ? callee.name : '';
  const owner = callee.kind === 'attribute' ? known(callee.owner, names) : undefined;
  const lists = values.filter(Array.isArray);
  if (name === 'items') return owner;
  if (name === 'zip') return lists[0]?.map((_, i) => lists.map((list) => list[i]));
  if (name === 'str') return asText(values[0]);
  if (name === 'join' && typeof owner !== 'string') return values.map(asText).join('/');
  if (name !== 'format' || typeof owner !== 'string') return undefined;
  const rest = [...values];
  return owner.replace(/\{(\w*)[^{}]*\}/g, (_, key: string) =>
    asText(key ? (values[Number(key)] ?? values[args.findIndex((each) => each.name === key)]) : rest.shift()),
  );
}

function known(expression: Expression | undefined, names: Names): Known {
  switch (expression?.kind) {
    case 'name':
      return names.get(expression.name) ?? { name: expression.name };
    case 'attribute':
      return { name: expression.name };
    case 'constant':
      return typeof expression.value === 'string' ? expression.value : undefined;
    case 'format':
      return expression.parts
        .map((part) => asText(typeof part === 'string' ? part : known(part.value, names)))
        .join('');
    case 'sequence':
      return expression.items.map((item) => known(item, names));
    case 'dict':
      return expression.entries.map(({ key, value }) => [known(key, names), known(value, names)]);
    case 'call':
      return called(expression, names);
    case 'binary': {
      const [left, right] = [known(expression.left, names), known(expression.right, names)];
      if (typeof left !== 'string' && typeof right !== 'string') return undefined;
      if (expression.operator !== '%') return asText(left) + (expression.operator === '/' ? '/' : '') + asText(right);
      const rest = [right].flat();
      return asText(left).replace(/%[-\d.]*[a-z]/g, () => asText(rest.shift()));
    }
    default:
      return undefined;
  }
}

function bind(target: Expression, value: Known, names: Names): void {
  if (target.kind === 'name') names.set(target.name, value);
  if (target.kind === 'sequence')
    target.items.forEach((item, i) => bind(item, Array.isArray(value) ? value[i] : undefined, names));
}

/** For each Python name, what its files' names begin with. */
function savedNames(statements: readonly Statement[]): Map<string, string> {
  const saved = new Map<string, string>();
  const functions = new Map<string, StatementOf<'def'>>();
  let visits = 0;

  function note({ callee, args }: ExpressionOf<'call'>, names: Names, depth: number): void {
    const definition = callee.kind === 'name' && depth < DEEPEST_CALL ? functions.get(callee.name) : undefined;
    if (definition) {
      const given = definition.parameters.map(({ name }, i): [string, Known] => {
        const argument = args.find((each) => each.name === name) ?? (args[i]?.name ? undefined : args[i]);
        return [name, known(argument?.value, names)];
      });
      visit(definition.body, new Map([...names, ...given]), depth + 1);
    }
    if (callee.kind !== 'attribute' || callee.name !== 'save') return;
    const [owner, path] = [known(callee.owner, names), asText(known(args[0]?.value, names))];
    if (typeof owner !== 'object' || Array.isArray(owner)) return;
    const [stem, ...numbered] = path
      .replace(/^.*[/\\]/s, '')
      .replace(/\.(h5|hdf5?)$/, '')
      .split(GAP)
      .filter((part, i) => i > 0 || part);
    const name = stem?.replace(/^[-._ ]+|[-._ ]+(step[-._ ]?)?$/gi, '');
    if (name && (numbered.length > 0 || (path.includes(GAP) && !saved.has(owner.name)))) saved.set(owner.name, name);
  }

  function visit(tree: unknown, names: Names, depth: number): void {
    if (typeof tree !== 'object' || !tree || ++visits > MOST_VISITS) return;
    const part = tree as Statement | Expression;
    if (part.kind === 'def') functions.set(part.name, part);
    if (part.kind === 'call') note(part, names, depth);
    const items = part.kind === 'for' ? known(part.source, names) : undefined;
    if (part.kind === 'for') {
      for (const item of Array.isArray(items) ? items : [undefined]) {
        bind(part.target, item, names);
        visit(part.body, names, depth);
      }
      return;
    }
    const inner = part.kind === 'def' ? new Map(names) : names;
    for (const child of Object.values(tree)) visit(child, inner, depth);
    const value = part.kind === 'assign' && part.value.kind !== 'attribute' ? known(part.value, names) : undefined;
    if (part.kind === 'assign') for (const target of part.targets) bind(target, value, names);
  }
  visit(statements, new Map(), 0);
  return saved;
}

/** Tells each variable and swarm the name of its files, where that is not its own. */
export function withSavedNames(model: Model, statements: readonly Statement[]): Model {
  const saved = savedNames(statements);
  const nodes = model.nodes.map((node) => {
    const savedAs = saved.get(node.name);
    const isNew = savedAs && savedAs !== node.name && definitionOf(node.type)?.settings?.savedAs;
    return isNew ? { ...node, settings: { ...node.settings, savedAs } } : node;
  });
  return { ...model, nodes };
}
