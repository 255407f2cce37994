// The ways in which a script might be given another formula. The old formula's words are matched with a statement's, and
// only those that the new formula changes are replaced.
import { diffArrays } from 'diff';
import { AXES } from '../../base/model/names.ts';
import { tryOrUndefined } from '../../base/model/problem.ts';
import { isCall, isWire, type Input } from '../../base/model/types.ts';
import { tokenize } from '../../base/syntax/tokens.ts';
import { NO_MODEL } from '../../graph/declaration/context.ts';
import { formulaTerm } from '../../graph/formula/terms.ts';
import { definitionOf } from '../../graph/nodes/catalogue.ts';
import type { Token } from '../python/syntax/lines.ts';
import type { Edit } from './file.ts';
import { quantitiesIn, type Quantity } from './numbers.ts';
import type { Rewrite, Script } from './script.ts';
import { isName, isNumber, replacing, writtenIn, type Statement } from './statements.ts';
import { numberEdit, numberRewrites, type Search } from './values.ts';

export interface Formula {
  text: string;
  inputs: Record<string, Input>;
}

interface Word {
  text: string;
  /** Whether a space comes before it. */
  isSpaced: boolean;
  quantity?: Quantity;
  isFunction?: boolean;
}

const OPERATOR_WORD = /^(if|else|and|or|not)$/;

/** A formula's words, with each socket as the node or the number that it is given. */
function wordsOf({ text, inputs }: Formula): Word[] {
  const tokens = tokenize(text);
  return tokens.flatMap(({ kind, text: word, column }, i): Word[] => {
    const isUnit = (j: number): boolean =>
      tokens[j].kind === 'name' && tokens[j - 1]?.kind === 'number' && !OPERATOR_WORD.test(tokens[j].text);
    if (kind === 'end' || isUnit(i)) return [];
    const isSpaced = text[column - 2] === ' ';
    const input = kind === 'name' && Object.hasOwn(inputs, word) ? inputs[word] : undefined;
    if (isWire(input))
      return [{ text: input.output && AXES.includes(input.output) ? input.output : input.from, isSpaced }];
    const number = kind === 'number' ? `${word} ${isUnit(i + 1) ? tokens[i + 1].text : ''}` : word.slice(1, -1);
    const [quantity, ...others] = quantitiesIn(input ?? (kind === 'number' || kind === 'quantity' ? number : ''));
    if (quantity && others.length === 0) return [{ text: `${quantity.value} ${quantity.unit}`, isSpaced, quantity }];
    const isFunction = kind === 'name' && tokens[i + 1].text === '(' && !OPERATOR_WORD.test(word);
    return [{ text: String(input ?? word), isSpaced, isFunction }];
  });
}

function keyOf(token: Token, next?: Token): string {
  if (isNumber(token)) return String(Number(token.text.replaceAll('_', '')));
  const last = token.text.replace(/.*\./, '');
  return !isName(token) ? token.text : next?.text === '(' || last === 'pi' ? last : token.text.replaceAll('.', '_');
}

/** A statement's expression, with the tokens that each of a formula's words is there. */
interface Match {
  statement: Statement;
  tokens: Token[];
  places: (Token[] | undefined)[];
}

function matchIn(statement: Statement, words: readonly Word[]): Match {
  const tokens = statement.value ?? statement.tokens;
  const keys = words.map(({ text, quantity }) => (quantity ? String(quantity.value) : text));
  const hunks = diffArrays(
    keys,
    tokens.map((token, i) => keyOf(token, tokens[i + 1])),
  );
  const places: Match['places'] = [];
  let next = 0;
  hunks.forEach(({ added, removed, count }, i) => {
    // One word against several tokens is that word in the script's spelling, as `coord[1]` is y.
    const spelling = removed && count === 1 && hunks[i + 1]?.added && /^\p{L}/u.test(keys[places.length]);
    if (spelling) places.push(tokens.slice(next, next + hunks[i + 1].count));
    else if (!added) for (let k = 0; k < count; k++) places.push(removed ? undefined : [tokens[next + k]]);
    if (!removed) next += count;
  });
  return { statement, tokens, places };
}

type Library = keyof Script['modules'];

function functionCode(name: string, library: Library, { modules }: Script): string {
  if (library === 'math') return /^(min|max|abs)$/.test(name) ? name : `${modules.math}.${name}`;
  if (library === 'numpy')
    return `${modules.numpy}.${name.replace(/^(min|max)$/, '$1imum').replace(/^a(?=sin|cos|tan)/, 'arc')}`;
  const call =
    tryOrUndefined(() => formulaTerm(`${name}(a)`, NO_MODEL)) ??
    tryOrUndefined(() => formulaTerm(`${name}(a, b)`, NO_MODEL));
  return (isCall(call) && definitionOf(call.type)?.underworld?.replace(/^fn(?=\.)/, modules.fn as string)) || name;
}

/** Some words in Python, spelt as the statement spells them or else as `library` does. */
function codeOf(words: readonly Word[], library: Library, script: Script, old: readonly Word[], match: Match): string {
  const { statement, tokens, places } = match;
  const isRoomy = / [*/] /.test(writtenIn(statement, tokens));
  const { fn, math, numpy } = script.modules;
  function spell({ text, quantity, isFunction }: Word, i: number): string {
    const place = places.find((own, j) => own && old[j].text === text && !old[j].quantity?.unit);
    if (place) return writtenIn(statement, place);
    if (quantity) {
      const code = script.codeFor(quantity, tokens, library !== 'fn' && words[i - 1]?.text === '**' ? '1' : '1.0');
      return /^[^(]* /.test(code) ? `(${code})` : code;
    }
    if (isFunction) return functionCode(text, library, script);
    if (text === 'pi') return (math ?? numpy) ? `${math ?? numpy}.pi` : String(Math.PI);
    const isCoordinate = library === 'fn' && AXES.includes(text) && !script.setterOf(text);
    if (isCoordinate) return `${fn}.coord()[${AXES.indexOf(text)}]`;
    const target = script.setterOf(text)?.tokens[0];
    return target?.text.replaceAll('.', '_') === text ? target.text : text;
  }
  const isProduct = (word?: Word): boolean => /^[*/]$/.test(word?.text ?? '');
  const isSpaced = (i: number): boolean =>
    isProduct(words[i]) || isProduct(words[i - 1]) ? isRoomy : words[i].isSpaced;
  return words.map((word, i) => (isSpaced(i) ? ' ' : '') + spell(word, i)).join('');
}

/** The old formula's words from `from` to `to` give way to `words`. */
interface Hunk {
  from: number;
  to: number;
  words: Word[];
}

function hunksBetween(old: Word[], wanted: Word[]): Hunk[] {
  const hunks: Hunk[] = [];
  let at = 0;
  for (const { added, removed, value } of diffArrays(old, wanted, { comparator: (a, b) => a.text === b.text })) {
    if ((added || removed) && hunks.at(-1)?.to !== at) hunks.push({ from: at, to: at, words: [] });
    if (!added) at += value.length;
    if (added || removed) Object.assign(hunks[hunks.length - 1], { to: at, words: added ? value : [] });
  }
  return hunks;
}

const numbersSwapped = ({ from, to, words }: Hunk, old: readonly Word[]): Quantity[] | undefined => {
  const [before, after] = [old[from]?.quantity, words[0]?.quantity];
  return to === from + 1 && words.length === 1 && before && after ? [before, after] : undefined;
};

function hunkEdit(hunk: Hunk, library: Library, script: Script, old: readonly Word[], match: Match): Edit | undefined {
  const { from, to, words } = hunk;
  const { statement, tokens, places } = match;
  const swap = numbersSwapped(hunk, old);
  if (swap) return places[from] && numberEdit(script, statement, { tokens: places[from] }, swap);
  // A quantity's unit follows its number, so only the next word shows where it ends.
  const endOf = (i: number): number | undefined =>
    (old[i].quantity?.unit ? undefined : places[i]?.at(-1)?.to) ??
    (i === old.length - 1 ? tokens.at(-1) : places[i + 1] && tokens[tokens.indexOf(places[i + 1]?.[0] as Token) - 1])
      ?.to;
  const startOf = (i: number): number | undefined => places[i]?.[0].from ?? (i === 0 ? tokens[0].from : undefined);
  const code = codeOf(words, library, script, old, match);
  const isReplacement = from < to && words.length > 0;
  const [start, end] = isReplacement
    ? [startOf(from) ?? endOf(from - 1), endOf(to - 1)]
    : from > 0
      ? [endOf(from - 1), endOf(to - 1)]
      : [startOf(0), startOf(to)];
  const padding = from === to && from === 0 && /\s[-+*/]$/.test(code) ? ' ' : '';
  const text = isReplacement || from === 0 ? code.trimStart() + padding : code;
  return start === undefined || end === undefined ? undefined : { cell: statement.cell, from: start, to: end, text };
}

/** The libraries that the script has, those that the statement uses first. */
function librariesFor({ modules }: Script, { tokens }: Statement): Library[] {
  const isUsed = (library: Library): number =>
    Number(tokens.some(({ text }) => text.startsWith(`${modules[library]}.`)));
  return (['math', 'fn', 'numpy'] as const).filter((each) => modules[each]).toSorted((a, b) => isUsed(b) - isUsed(a));
}

/** The likeliest first. `whole` is the statement whose value is the formula, if there is one. */
export function formulaRewrites(search: Search, before: Formula, after: Formula, whole?: Statement): Rewrite[] {
  const { script, name } = search;
  const [old, wanted] = [before, after].map(wordsOf);
  const hunks = hunksBetween(old, wanted);
  if (old.length === 0 || wanted.length === 0 || hunks.length === 0) return [];
  const matches = script.statementsFor(name).map((statement) => matchIn(statement, old));
  // A loop with `if`s is one formula, so each hunk goes to the statement that has most of the words around it.
  const homes = hunks.map(({ from, to }) => {
    const around = ({ places }: Match): number => places.slice(Math.max(0, from - 3), to + 3).filter(Boolean).length;
    const has = ({ places }: Match): number => Number(places.slice(from, to).some(Boolean));
    return matches.toSorted((a, b) => has(b) - has(a) || around(b) - around(a))[0];
  });
  const [home] = homes;
  const libraries = home ? librariesFor(script, home.statement) : [];
  const inPlace = (home && libraries.length === 0 ? (['math'] as const) : libraries).flatMap((library) => {
    const edits = hunks.map((hunk, i) => hunkEdit(hunk, library, script, old, homes[i]));
    return edits.every((edit) => edit !== undefined) ? { statement: home.statement, edits } : [];
  });
  const [swap] = hunks.length === 1 ? hunks.map((hunk) => numbersSwapped(hunk, old)) : [];
  const match = whole && matchIn(whole, old);
  const afresh = match
    ? libraries.map((library) => ({
        statement: whole,
        edits: [replacing(whole, match.tokens, codeOf(wanted, library, script, old, match).trimStart())],
      }))
    : [];
  return [...inPlace, ...(swap ? numberRewrites(search, swap[0], swap[1]) : []), ...afresh];
}
