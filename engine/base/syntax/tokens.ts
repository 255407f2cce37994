import { ModelError } from '../model/problem.ts';
import { OVERLOADABLE } from './operators.ts';

export interface Token {
  kind: 'number' | 'name' | 'quantity' | 'symbol' | 'end';
  text: string;
  /** Counting from 1. */
  column: number;
  /** The column of its last character. */
  end: number;
}

const IN_FORMULAE = OVERLOADABLE.filter(({ type }) => type);
const LONG_SYMBOLS = IN_FORMULAE.flatMap(({ symbol }) => (symbol.length > 1 ? [symbol.replace(/./g, '[$&]')] : []));
const PLAIN_SYMBOLS = new Map(
  IN_FORMULAE.flatMap(({ symbol, signs = '' }) => [...signs].map((sign) => [sign, symbol])),
);

/** A library's name before a function is passed over, so that a line of a script can be pasted. */
const WORD =
  /(?<number>(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)|(?:(?:np|numpy|math|fn\.math|fn\.misc)\.)?(?<name>[\p{ID_Start}_]\p{ID_Continue}*|(?<=\d\s*)°[CF]?)|(?<quantity>"[^"]*"|'[^']*')/u;
const TOKEN = new RegExp(`\\s*(?:${WORD.source}|(?<symbol>${LONG_SYMBOLS.join('|')}|\\S))`, 'uy');

export const formulaError = (message: string, { column }: { column?: number }): ModelError =>
  new ModelError(`${message} (column ${column})`, { code: 'syntax', gist: message, column });

export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  // An exponent's sign is inside a number, so a Unicode minus is made plain first.
  const plain = text.replaceAll('−', '-');
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(plain); match; match = TOKEN.exec(plain)) {
    const [kind, found] = Object.entries(match.groups ?? {}).find(([, group]) => group) as [Token['kind'], string];
    const [column, end] = [TOKEN.lastIndex - match[0].trimStart().length + 1, TOKEN.lastIndex];
    tokens.push({ kind, text: kind === 'symbol' ? (PLAIN_SYMBOLS.get(found) ?? found) : found, column, end });
  }
  return [...tokens, { kind: 'end', text: '', column: text.length + 1, end: text.length }];
}
