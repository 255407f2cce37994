import { ModelError } from '../model/problem.ts';

export interface Token {
  kind: 'number' | 'name' | 'quantity' | 'symbol' | 'end';
  text: string;
  /** Counting from 1. */
  column: number;
  /** The column of its last character. */
  end: number;
}

/** A library's name before a function is passed over, so that a line of a script can be pasted. */
const TOKEN =
  /\s*(?:(?<number>(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)|(?:(?:np|numpy|math|fn\.math|fn\.misc)\.)?(?<name>[\p{ID_Start}_]\p{ID_Continue}*|(?<=\d\s*)°[CF]?)|(?<quantity>"[^"]*"|'[^']*')|(?<symbol>\*\*|\/\/|[<>=!]=|\S))/uy;

const PLAIN_SYMBOLS: Record<string, string> = {
  '−': '-',
  '–': '-',
  '×': '*',
  '·': '*',
  '÷': '/',
  '≤': '<=',
  '≥': '>=',
  '≠': '!=',
};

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
    tokens.push({ kind, text: kind === 'symbol' ? (PLAIN_SYMBOLS[found] ?? found) : found, column, end });
  }
  return [...tokens, { kind: 'end', text: '', column: text.length + 1, end: text.length }];
}
