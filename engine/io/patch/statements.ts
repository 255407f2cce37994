// A script as runs of tokens that know where they stand. Nothing is interpreted: what is found here is only a guess,
// which reading the patched script confirms.
import type { NotebookCell } from '../python/syntax/cells.ts';
import { logicalLines, type Token } from '../python/syntax/lines.ts';
import type { Edit } from './file.ts';

export interface Statement extends NotebookCell {
  tokens: Token[];
  /** What it sets or calls a method of, as the reader names things: `p_depth` for `p["depth"] = 1`. */
  paths: string[];
  /** What follows its `=`, if it is an assignment with one. */
  value?: Token[];
  /** It gives one value to several targets, as `a = b = 1` does. */
  isShared: boolean;
  /** The `if`, `for`, `def` and so on that it is inside. */
  headers: Statement[];
}

/** One of the things between a list's commas, without its keyword or its key. */
export interface Item {
  label?: string;
  tokens: Token[];
}

const HEADER = /^(if|elif|else|for|while|def|class|with|try|except|finally)$/;
const KEYWORD = /^(if|elif|else|while|for|in|is|and|or|not|return|yield|lambda)$/;
const LONG_SIGN = /^(\*\*|\/\/|<<|>>|->|[-+*/%&|^<>=!:]=|\*\*=|\/\/=)$/;

export const isName = (token?: Token): boolean => /^[\p{ID_Start}_]/u.test(token?.text ?? '');
export const isNumber = (token?: Token): boolean => /^\.?\d/.test(token?.text ?? '');
export const isString = (token?: Token): boolean => /^["']/.test(token?.text ?? '');
const isOpener = ({ text }: Token): boolean => /^[([{]$/.test(text);
const isCloser = ({ text }: Token): boolean => /^[)\]}]$/.test(text);

/** Whether a value ends with it, so that a minus after it subtracts and a bracket calls or indexes. */
const endsValue = (token?: Token): boolean =>
  token !== undefined &&
  (isName(token) ? !KEYWORD.test(token.text) : isNumber(token) || isString(token) || isCloser(token));

export const textOfString = ({ text }: Token): string => text.replace(/^("""|'''|"|')(.*)\1$/s, '$2');

/** Signs such as `**` and dotted names become one token each. */
function joined(tokens: readonly Token[]): Token[] {
  const words: Token[] = [];
  for (const token of tokens) {
    const last = words.at(-1);
    const isDotted = isName(last) && (last?.text.endsWith('.') ? isName(token) : token.text === '.');
    if (last?.to === token.from && (isDotted || LONG_SIGN.test(last.text + token.text)))
      words[words.length - 1] = { ...last, text: last.text + token.text, to: token.to };
    else words.push(token);
  }
  return words;
}

/** The runs between the separators that are in no bracket. */
function splitAt(tokens: readonly Token[], separator: RegExp): Token[][] {
  const runs: Token[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    depth += Number(isOpener(token)) - Number(isCloser(token));
    if (depth === 0 && separator.test(token.text)) runs.push([]);
    else runs[runs.length - 1].push(token);
  }
  return runs;
}

const itemsOf = (tokens: readonly Token[]): Item[] =>
  splitAt(tokens, /^,$/).flatMap((run) => {
    const [label, value] = splitAt(run, /^[=:]$/);
    const item = value ? { label: label.map(textOfString).join(''), tokens: value } : { tokens: run };
    return item.tokens.length > 0 ? [item] : [];
  });

/** Every bracketed list among some tokens, outer ones first. An index is none. */
export function listsIn(tokens: readonly Token[]): Item[][] {
  const [lists, open]: [Item[][], number[]] = [[], []];
  tokens.forEach((token, i) => {
    if (isOpener(token)) open.push(i);
    const start = isCloser(token) ? open.pop() : undefined;
    if (start !== undefined && !(token.text === ']' && endsValue(tokens[start - 1])))
      lists[start] = itemsOf(tokens.slice(start + 1, i));
  });
  return lists.filter(Boolean);
}

/** A statement's lists, among them a tuple with no brackets. */
export const listsOf = ({ tokens, value }: Statement): Item[][] => [itemsOf(value ?? []), ...listsIn(tokens)];

function pathOf(target: readonly Token[]): string[] {
  if (!isName(target[0]) || KEYWORD.test(target[0].text)) return [];
  const keys = target.filter((token, i) => isString(token) && target[i - 1].text === '[').map(textOfString);
  return [[...target[0].text.replace(/^self\./, '').split('.'), ...keys].join('_')];
}

function statementOf(cell: NotebookCell, tokens: Token[], headers: Statement[]): Statement {
  const parts = HEADER.test(tokens[0].text) ? [] : splitAt(tokens, /^(\*\*|\/\/|[-+*/%&|^])?=$/);
  const targets = parts.slice(0, -1).flatMap((part) => splitAt(part, /^,$/));
  const isMethodCall = parts.length === 1 && tokens[0].text.includes('.');
  const isAssignment = parts.length === 2 && tokens[parts[0].length].text === '=' && parts[1].length > 0;
  return {
    ...cell,
    tokens,
    paths: isMethodCall ? pathOf([tokens[0]]) : targets.flatMap(pathOf),
    value: isAssignment ? parts[1] : undefined,
    isShared: parts.length > 2,
    headers,
  };
}

export function statementsOf(cells: readonly NotebookCell[]): Statement[] {
  const statements: Statement[] = [];
  for (const cell of cells) {
    let open: { indent: number; header: Statement }[] = [];
    for (const { indent, tokens } of logicalLines(cell.code)) {
      open = open.filter((outer) => outer.indent < indent);
      const add = (run: Token[]): number =>
        statements.push(
          statementOf(
            cell,
            run,
            open.map(({ header }) => header),
          ),
        );
      const words = joined(tokens);
      const head = HEADER.test(words[0].text) ? splitAt(words, /^:$/)[0] : undefined;
      if (head) open.push({ indent, header: statements[add(head) - 1] });
      for (const run of splitAt(words.slice(head ? head.length + 1 : 0), /^;$/)) if (run.length > 0) add(run);
    }
  }
  return statements;
}

export const isInLoop = ({ headers }: Statement): boolean =>
  headers.some(({ tokens }) => /^(for|while)$/.test(tokens[0].text));

/** Some tokens as the script has them, with all that lies between. */
export const writtenIn = ({ code }: Statement, tokens: readonly Token[]): string =>
  code.slice(tokens[0].from, tokens[tokens.length - 1].to);

export const replacing = ({ cell }: Statement, tokens: readonly Token[], text: string): Edit => ({
  cell,
  from: tokens[0].from,
  to: tokens[tokens.length - 1].to,
  text,
});

/** A number as it is written, with its sign. */
export interface WrittenNumber {
  tokens: Token[];
  value: number;
}

/** The numbers among some tokens, other than indices. */
export const numbersIn = (tokens: readonly Token[]): WrittenNumber[] =>
  tokens.flatMap((token, i) => {
    const isSigned = /^[-+]$/.test(tokens[i - 1]?.text ?? '') && !endsValue(tokens[i - 2]);
    const start = i - Number(isSigned);
    if (!isNumber(token) || (tokens[start - 1]?.text === '[' && endsValue(tokens[start - 2]))) return [];
    const size = Number(token.text.replaceAll('_', ''));
    return [{ tokens: tokens.slice(start, i + 1), value: tokens[start].text === '-' ? -size : size }];
  });
