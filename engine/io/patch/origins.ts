// Which statements each node comes from. A node is named after what a statement sets, so most are found by name, and
// the rest by their numbers or by what uses them.
import { isLiteral, wiresInto, type ModelNode } from '../../base/model/types.ts';
import { dependenciesFirst } from '../../base/util/order.ts';
import { quantitiesIn } from './numbers.ts';
import { isName, isString, numbersIn, textOfString, type Statement } from './statements.ts';

/** `a_b_c`, `a_b` and `a`. */
const prefixesOf = (path: string): string[] =>
  path.split('_').map((_, i, parts) => parts.slice(0, parts.length - i).join('_'));

/** Whether a statement sets the node of this name, a part of it, or something that it is a part of. */
export const isAbout = ({ paths }: Statement, name: string): boolean =>
  paths.some((path) => prefixesOf(name).includes(path) || prefixesOf(path).includes(name));

const wordsOf = ({ tokens }: Statement): string[] =>
  tokens.flatMap((token) => (isString(token) ? textOfString(token) : isName(token) ? token.text.split('.') : []));

const isBefore = (a: Statement, b: Statement): boolean =>
  ((a.cell ?? 0) - (b.cell ?? 0) || a.tokens[0].from - b.tokens[0].from) < 0;

/** The statement that has most of a node's title and numbers, if it has enough to tell. */
function byValues({ inputs, settings }: ModelNode, holdings: Map<Statement, Set<unknown>>): Statement[] {
  const numbers = Object.values(inputs).flatMap((input) => (isLiteral(input) ? quantitiesIn(input) : []));
  const telling = [...new Set(numbers.map(({ value }) => value))].filter((value) => value !== 0 && value !== 1);
  let best = { score: 1, found: [] as Statement[] };
  for (const [statement, held] of holdings) {
    const score = telling.filter((value) => held.has(value)).length + 2 * Number(held.has(settings.title));
    if (score > best.score) best = { score, found: [statement] };
  }
  return best.found;
}

export interface Origins {
  statements: Map<string, Statement[]>;
  /** The node that a statement has most to do with. */
  owners: Map<Statement, string>;
}

export function originsOf(script: readonly Statement[], nodes: readonly ModelNode[]): Origins {
  const statements = new Map(nodes.map(({ name }) => [name, [] as Statement[]]));
  const owners = new Map<Statement, string>();
  const setters = new Map<string, Statement[]>();
  const own = (name: string): Statement[] => statements.get(name) ?? [];
  function add(name: string, found: readonly Statement[]): void {
    for (const statement of found.filter((each) => !own(name).includes(each))) {
      own(name).push(statement);
      if (!owners.has(statement)) owners.set(statement, name);
    }
  }

  for (const statement of script) {
    for (const path of statement.paths) {
      const name = prefixesOf(path).find((prefix) => statements.has(prefix));
      if (name) add(name, [statement]);
      if (!setters.has(path)) setters.set(path, []);
      setters.get(path)?.push(statement);
    }
  }
  const holdings = new Map(
    script.map((each) => [each, new Set([...wordsOf(each), ...numbersIn(each.tokens).map(({ value }) => value)])]),
  );
  for (const node of nodes.filter(({ name }) => own(name).length === 0)) {
    const [, ...wholes] = prefixesOf(node.name);
    const entries = wholes.flatMap((whole) =>
      (setters.get(whole) ?? []).filter((each) => holdings.get(each)?.has(node.name.slice(whole.length + 1))),
    );
    add(node.name, entries.length > 0 ? entries : byValues(node, holdings));
  }

  // A list of vertices or a layout has no node, and belongs to what is made from it. So does the head of a loop.
  const isFree = (statement: Statement): boolean => !owners.has(statement);
  const sourcesOf = (statement: Statement): Statement[] =>
    [
      ...statement.headers.filter(({ tokens }) => !/^(def|class|try)$/.test(tokens[0].text)),
      ...statement.tokens.flatMap(({ text }, i) =>
        statement.tokens[i + 1]?.text === '='
          ? []
          : (setters.get(text)?.findLast((setter) => isBefore(setter, statement)) ?? []),
      ),
    ].filter(isFree);
  for (const { name } of nodes) add(name, dependenciesFirst(own(name), sourcesOf));

  const byName = new Map(nodes.map((node) => [node.name, node]));
  const inputsOf = (node: ModelNode): ModelNode[] => wiresInto(node).flatMap(({ from }) => byName.get(from) ?? []);
  for (const user of dependenciesFirst(nodes, inputsOf).toReversed())
    for (const { name } of inputsOf(user)) if (own(name).length === 0) add(name, own(user.name));
  return { statements, owners };
}
