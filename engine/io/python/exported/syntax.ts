// Small pieces of syntax, for finding an export's statements and putting others in their place.
import { statementsIn, type Argument, type Expression, type Statement, type StatementOf } from '../syntax/tree.ts';

export const nameIn = (expression: Expression | undefined): string | undefined =>
  expression?.kind === 'name' ? expression.name : undefined;

export const callOf = (name: string, args: Argument[]): Expression => ({
  kind: 'call',
  callee: { kind: 'name', name },
  args,
});

/** The names that a statement assigns to, as in `a, b = …`. */
export function assignedBy(statement: Statement): (string | undefined)[] {
  if (statement.kind !== 'assign') return [];
  return statement.targets.flatMap((target) => (target.kind === 'sequence' ? target.items : [target]).map(nameIn));
}

type Part = Statement | Expression;

const isPart = (tree: unknown): tree is Part => typeof tree === 'object' && tree !== null && 'kind' in tree;

/** Every statement and expression in some syntax. */
export function partsIn(tree: unknown, found: Part[] = []): Part[] {
  if (typeof tree !== 'object' || tree === null) return found;
  if (isPart(tree)) found.push(tree);
  for (const child of Object.values(tree)) partsIn(child, found);
  return found;
}

export const namesIn = (tree: unknown): string[] =>
  partsIn(tree).flatMap((part) => (part.kind === 'name' ? part.name : []));

/** A copy of some syntax, outside its functions, with what `change` gives for each part. `null` takes one out of its list. */
export function rewritten<T>(tree: T, change: (part: Part) => Part | null | undefined): T {
  if (typeof tree !== 'object' || tree === null) return tree;
  const changed = isPart(tree) ? change(tree) : undefined;
  if (changed === null) return null as T;
  if (changed) return inside(changed, change) as T;
  return inside(tree, change);
}

function inside<T extends object>(tree: T, change: (part: Part) => Part | null | undefined): T {
  if (isPart(tree) && /^(def|class|lambda|unreadable)$/.test(tree.kind)) return tree;
  if (Array.isArray(tree)) {
    const isGone = (item: unknown): boolean => item === null || (!isPart(item) && (item as Argument)?.value === null);
    return tree.map((item: unknown) => rewritten(item, change)).filter((item) => !isGone(item)) as T;
  }
  const entries = Object.entries(tree).map(([key, child]) => [key, key === 'at' ? child : rewritten(child, change)]);
  return Object.fromEntries(entries) as T;
}

/** The functions that a script defines once, and whose names it uses for nothing else. */
export function functionsOf(statements: readonly Statement[]): Map<string, StatementOf<'def'> | undefined> {
  const functions = new Map<string, StatementOf<'def'> | undefined>();
  for (const part of statementsIn(statements))
    if (part.kind === 'def')
      functions.set(part.name, functions.has(part.name) || part.decorators.length > 0 ? undefined : part);
  for (const name of statementsIn(statements).flatMap(assignedBy))
    if (name && functions.has(name)) functions.set(name, undefined);
  return functions;
}
