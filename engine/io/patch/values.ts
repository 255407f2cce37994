// The ways in which a script might be given another number, vector, table, flag or text.
import { diffArrays } from 'diff';
import type { Json, Literal } from '../../base/model/types.ts';
import { memoizeWeak } from '../../base/util/memoize.ts';
import type { Token } from '../python/syntax/lines.ts';
import type { Edit } from './file.ts';
import { hasDimension, inManner, inUnit, isSameQuantity, quantitiesIn, type Quantity } from './numbers.ts';
import type { Rewrite, Script } from './script.ts';
import { isString, listsIn, listsOf, numbersIn, replacing, textOfString, writtenIn } from './statements.ts';
import type { Item, Statement, WrittenNumber } from './statements.ts';

/** A rewrite, with how likely it is to be the right one. */
type Guess = Rewrite & { score: number };

/** The statements of a script are searched for what a socket or a setting of this node held. */
export interface Search {
  script: Script;
  name: string;
  key: string;
}

const isNear = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-12 * Math.abs(a);

const numberLike = (tokens: readonly Token[], { value }: Quantity): WrittenNumber | undefined =>
  numbersIn(tokens).find((number) => isNear(number.value, value));

/** How much a keyword or a key has to do with what is sought, as `maxCoord` has with `max`. */
function labelScore({ name, key }: Search, label = ''): number {
  const [word, socket] = [label.toLowerCase(), key.toLowerCase()];
  if (word && name.toLowerCase().endsWith(`_${word}`)) return 2;
  return Number(word.length > 1 && (word.includes(socket) || socket.includes(word)));
}

/** The innermost keyword or key that each of a statement's tokens is under. */
const labelsIn = memoizeWeak((statement: Statement) => {
  const items = listsOf(statement).flat();
  return new Map(items.flatMap(({ label, tokens }) => (label ? tokens.map((token) => [token, label] as const) : [])));
});

const labelAround = (statement: Statement, token: Token): string | undefined => labelsIn(statement).get(token);

function ranked(search: Search, guessesIn: (statement: Statement) => Guess[]): Rewrite[] {
  const likely = search.script.statementsFor(search.name);
  const others = search.script.statements.filter((statement) => !likely.includes(statement));
  const guesses = [...likely, ...others].flatMap((statement) =>
    guessesIn(statement).map((guess) => ({ ...guess, score: guess.score + 1.5 * Number(likely.includes(statement)) })),
  );
  return guesses.toSorted((a, b) => b.score - a.score);
}

/** Gives a written number another value, in the unit that follows it. */
export function numberEdit(
  script: Script,
  statement: Statement,
  { tokens }: Pick<WrittenNumber, 'tokens'>,
  [before, after]: readonly Quantity[],
): Edit | undefined {
  const value = inUnit(after, before.unit, script.model);
  const like = writtenIn(statement, tokens);
  const hasUnit = /^[*/]$/.test(statement.tokens[statement.tokens.indexOf(tokens[tokens.length - 1]) + 1]?.text ?? '');
  // Only a zero goes without a unit among quantities.
  if (before.value === 0 && !before.unit && !hasUnit && hasDimension(after))
    return replacing(statement, tokens, script.codeFor(after, statement.tokens, like));
  return value === undefined ? undefined : replacing(statement, tokens, inManner(value, like));
}

export const numberRewrites = (search: Search, before: Quantity, after: Quantity): Rewrite[] =>
  ranked(search, (statement) =>
    numbersIn(statement.tokens).flatMap((number) => {
      const edit = isNear(number.value, before.value) && numberEdit(search.script, statement, number, [before, after]);
      if (!edit) return [];
      const place =
        statement.paths.length > 1 ? listsOf(statement)[0][statement.paths.indexOf(search.name)] : undefined;
      const isInPlace = place?.tokens.includes(number.tokens[0]) || statement.paths.join() === search.name;
      const score = Number(isInPlace) + labelScore(search, labelAround(statement, number.tokens[0]));
      return { statement, edits: [edit], score };
    }),
  );

/** The share of some numbers that the items of a list have. */
const likeness = (items: readonly Item[], numbers: readonly Quantity[]): number =>
  numbers.filter((number, i) => items[i] && numberLike(items[i].tokens, number)).length / numbers.length;

function itemEdits(script: Script, statement: Statement, items: readonly Item[], rows: readonly Quantity[][]): Edit[] {
  const [before, after] = rows;
  return items.flatMap(({ tokens }, i) => {
    if (isSameQuantity(before[i], after[i])) return [];
    const number = numberLike(tokens, before[i]);
    const like = script.isInt(tokens) ? '1' : '1.0';
    return (
      (number && numberEdit(script, statement, number, [before[i], after[i]])) ??
      replacing(statement, tokens, script.codeFor(after[i], tokens, like))
    );
  });
}

const vectorRewrites = (search: Search, before: Quantity[], after: Quantity[]): Rewrite[] =>
  ranked(search, (statement) =>
    listsOf(statement).flatMap((items) => {
      const share = items.length === before.length ? likeness(items, before) : 0;
      if (share < 0.5) return [];
      const score = 4 * share + labelScore(search, labelAround(statement, items[0].tokens[0]));
      return { statement, edits: itemEdits(search.script, statement, items, [before, after]), score };
    }),
  );

const cellsOf = ({ tokens }: Item): Item[] => listsIn(tokens)[0] ?? [];

/** Rows that stay keep their text. A new one is a copy of its neighbour's, with other numbers. */
function rowEdits(
  script: Script,
  statement: Statement,
  rows: Item[],
  before: Quantity[][],
  after: Quantity[][],
): Edit[] {
  const { cell, code } = statement;
  const spans = rows.map(({ tokens }) => replacing(statement, tokens, ''));
  const gap = rows.length > 1 ? code.slice(spans[0].to, spans[1].from) : ', ';
  const separator = `,${/\n?[ \t]*$/.exec(gap)?.[0]}`;
  const changed = (row: number, wanted: number): Edit[] =>
    itemEdits(script, statement, cellsOf(rows[row]), [before[row], after[wanted]]);
  const copy = (row: number, wanted: number): string =>
    changed(row, wanted).reduceRight(
      (text, { from, to, text: own }) => text.slice(0, from - spans[row].from) + own + text.slice(to - spans[row].from),
      writtenIn(statement, rows[row].tokens),
    );
  function removed(row: number): Edit {
    const { from, to } = spans[row];
    const comma = /^\s*,[ \t]*/.exec(code.slice(to))?.[0].length ?? 0;
    const indent = code[to + comma] === '\n' ? (/\n[ \t]*$/.exec(code.slice(0, from))?.[0].length ?? 0) : 0;
    return { cell, from: from - indent, to: to + comma, text: '' };
  }

  const isSameRow = (a: Quantity[], b: Quantity[]): boolean => a.every((number, i) => isSameQuantity(number, b[i]));
  if (before.length === after.length) return rows.flatMap((_, row) => changed(row, row));
  const edits: Edit[] = [];
  let [row, wanted] = [0, 0];
  const hunks = diffArrays(before, after, { comparator: isSameRow });
  hunks.forEach(({ added, removed: isRemoved, count }, i) => {
    const [last, next] = [hunks[i - 1], hunks[i + 1]];
    const paired = Math.min(count, isRemoved && next?.added ? next.count : added && last?.removed ? last.count : 0);
    for (let k = 0; k < count; k++) {
      if (isRemoved) edits.push(...(k < paired ? changed(row + k, wanted + k) : [removed(row + k)]));
      if (!added || k < paired) continue;
      const at = row > 0 ? spans[row - 1].to : spans[0].from;
      const text = row > 0 ? separator + copy(row - 1, wanted + k) : copy(0, wanted + k) + separator;
      edits.push({ cell, from: at, to: at, text });
    }
    if (!added) row += count;
    if (!isRemoved) wanted += count;
  });
  return edits;
}

const tableRewrites = (search: Search, before: Quantity[][], after: Quantity[][]): Rewrite[] =>
  ranked(search, (statement) =>
    listsOf(statement).flatMap((rows) => {
      if (rows.length !== before.length || rows.some((row, i) => cellsOf(row).length !== before[i].length)) return [];
      const share = rows.reduce((sum, row, i) => sum + likeness(cellsOf(row), before[i]), 0) / rows.length;
      if (share < 0.25) return [];
      return { statement, edits: rowEdits(search.script, statement, rows, before, after), score: 8 * share };
    }),
  );

/** A flag or a text is one token. */
const wordRewrites = (search: Search, replace: (token: Token) => string | false): Rewrite[] =>
  ranked(search, (statement) =>
    statement.tokens.flatMap((token) => {
      const text = replace(token);
      if (text === false) return [];
      const score = labelScore(search, labelAround(statement, token));
      return { statement, edits: [replacing(statement, [token], text)], score };
    }),
  );

const boolCode = (value: unknown): string => (value ? 'True' : 'False');

function stringCode(text: string, { text: [quote] }: Token): string {
  const escaped = JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"');
  return quote + escaped.replaceAll(quote, `\\${quote}`) + quote;
}

const tableIn = (value: Json): Quantity[][] | undefined =>
  Array.isArray(value) && value.length > 0 && value.every((row) => Array.isArray(row))
    ? value.map((row) => row.flatMap((cell) => quantitiesIn(cell as Literal)))
    : undefined;

/** The likeliest first. `isText` is for a setting that is words, and no typed number. */
export function valueRewrites(search: Search, before: Json, after: Json, isText: boolean): Rewrite[] {
  if (typeof before === 'object' || typeof after === 'object') {
    const [old, wanted] = [before, after].map(tableIn);
    const isRegular = old && wanted && [...old, ...wanted].every(({ length }) => length === old[0].length);
    return isRegular ? tableRewrites(search, old, wanted) : [];
  }
  const [old, wanted] = [before, after].map(quantitiesIn);
  if (typeof before === 'boolean')
    return wordRewrites(search, ({ text }) => text === boolCode(before) && boolCode(wanted[0]?.value));
  const texts = isText
    ? wordRewrites(
        search,
        (token) => isString(token) && textOfString(token) === before && stringCode(String(after), token),
      )
    : [];
  if (old.length === 0 || old.length !== wanted.length) return texts;
  return [
    ...texts,
    ...(old.length === 1 ? numberRewrites(search, old[0], wanted[0]) : vectorRewrites(search, old, wanted)),
  ];
}
