// Python for a node, taken from the export of its model.
import { tryOrUndefined } from '../../base/model/problem.ts';
import type { Model } from '../../base/model/types.ts';
import { dependenciesFirst } from '../../base/util/order.ts';
import { writeScript } from '../export/index.ts';
import { isName, statementsOf, type Statement } from './statements.ts';

/** The names that a statement at the top level defines. */
function namesDefinedBy({ tokens, paths, headers }: Statement): string[] {
  const texts = tokens.map(({ text }) => text);
  if (headers.length > 0) return [];
  if (/^(def|class)$/.test(texts[0])) return [texts[1]];
  return /^(import|from)$/.test(texts[0]) ? texts.filter((_, i) => /^,?$/.test(texts[i + 1] ?? '')) : paths;
}

/** Gives a node's lines, after any imports and functions that they need and the user's `own` statements lack. */
export function pythonWriter(model: Model, own: readonly Statement[]): (name: string) => string | undefined {
  const { text = '', lines = {} } = tryOrUndefined(() => writeScript(model)) ?? {};
  const [rows, statements] = [text.split('\n'), statementsOf([{ code: text }])];
  const taken = new Set([...own.flatMap(namesDefinedBy), ...model.nodes.map(({ name }) => name)]);
  const definers = new Map(statements.flatMap((each) => namesDefinedBy(each).map((name) => [name, each])));
  const needs = (statement: Statement): Statement[] => [
    ...statements.filter(({ headers }) => headers.at(-1) === statement),
    ...statement.tokens.filter(isName).flatMap(({ text: word }) => {
      const [root] = word.split('.');
      return taken.has(root) ? [] : (definers.get(root) ?? []);
    }),
  ];
  function rowsOf({ tokens }: Statement): number[] {
    const [{ line }, last] = [tokens[0], tokens[tokens.length - 1]];
    // A statement's last line may hold only a bracket, or end a string.
    return Array.from({ length: last.line - line + last.text.split('\n').length }, (_, i) => line + i);
  }
  return (name) => {
    const runs = Object.hasOwn(lines, name) ? lines[name] : [];
    const written = statements.filter(({ tokens: [{ line }] }) => runs.some(([a, b]) => a <= line && line <= b));
    const wanted = [...new Set(dependenciesFirst(written, needs).flatMap(rowsOf))].toSorted((a, b) => a - b);
    return wanted.map((row) => rows[row - 1]).join('\n') || undefined;
  };
}
