/** A statement's text, with the lines that continue it joined on and its comments taken out. */
export interface LogicalLine {
  line: number;
  indent: number;
  text: string;
  /** The comment lines just above it, and the comment at its end. */
  note?: string;
  /** Its words and signs as they stand in the script, without spaces and comments. */
  tokens: Token[];
}

const TOKEN = new RegExp(
  [
    String.raw`(?<comment>#[^\n]*)`,
    String.raw`(?<quote>"""|'''|"|')`,
    String.raw`(?<word>[\p{ID_Start}_]\p{ID_Continue}*)`,
    String.raw`(?<number>0[xXoObB]\w+|(?:\d[\d_]*\.?[\d_]*|\.\d[\d_]*)(?:[eE][-+]?\d+)?L?)`,
    String.raw`\\[ \t]*\n|[ \t]+|[^]`,
  ].join('|'),
  'uy',
);

export interface Token {
  text: string;
  line: number;
  from: number;
  to: number;
  isComment?: boolean;
}

/** Where a string ends. One that is never closed ends with its line. */
function endOfString(source: string, start: number, quote: string): number {
  for (let i = start; i < source.length && (quote.length === 3 || source[i] !== '\n'); i++) {
    if (source[i] === '\\') i++;
    else if (source.startsWith(quote, i)) return i + quote.length;
  }
  const end = source.indexOf('\n', start);
  return end < 0 ? source.length : end;
}

/** The parser's grammar lacks `1.`, `1.e3` and Python 2's `1L`. */
const plainNumber = (text: string): string => text.replace(/\.(?!\d)/, '.0').replace(/L$/, '');

function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  let line = 1;
  for (let start = 0; start < source.length;) {
    TOKEN.lastIndex = start;
    const { comment, quote, number } = TOKEN.exec(source)?.groups ?? {};
    const end = quote ? endOfString(source, TOKEN.lastIndex, quote) : TOKEN.lastIndex;
    const text = source.slice(start, end);
    const isContinuation = text[0] === '\\' && text.length > 1;
    // The parser would take an open string as closed; `$` is sure to be refused.
    const isOpen = quote && (text.length < 2 * quote.length || !text.endsWith(quote));
    tokens.push({
      text: number ? plainNumber(text) : isContinuation ? ' ' : isOpen ? '$' : text,
      line,
      from: start,
      to: end,
      isComment: Boolean(comment),
    });
    if (text.includes('\n')) line += text.split('\n').length - 1;
    start = end;
  }
  return tokens;
}

const CLOSERS = new Map([
  ['(', ')'],
  ['[', ']'],
  ['{', '}'],
]);

/** The index of the token that closes each opening bracket, for those that are closed. */
function pairBrackets(tokens: readonly Token[]): Map<number, number> {
  const pairs = new Map<number, number>();
  const open: number[] = [];
  tokens.forEach(({ text }, i) => {
    if (CLOSERS.has(text)) open.push(i);
    else if (text.length === 1 && ')]}'.includes(text)) {
      const last = open.pop();
      if (last !== undefined && CLOSERS.get(tokens[last].text) === text) pairs.set(last, i);
    }
  });
  return pairs;
}

/** Code that is commented out, and the cell marks of a notebook saved as a script. */
const NOT_PROSE = /^(?:[\w.[\]:,]+(?:\s*=|\()|In ?\[|%%|!|-\*-)/;

const widthOf = (space: string): number =>
  [...space].reduce((width, character) => (character === '\t' ? width + 8 - (width % 8) : width + 1), 0);

/** Splits a script into statements. A bracket or a string that is never closed takes only its own line. */
export function logicalLines(source: string): LogicalLine[] {
  const tokens = tokenize(`${source}\n`);
  const pairs = pairBrackets(tokens);
  const lines: LogicalLine[] = [];
  let comments: string[] = [];
  let [text, line, first, joinedUntil] = ['', 1, 0, -1];
  tokens.forEach((token, i) => {
    joinedUntil = Math.max(joinedUntil, pairs.get(i) ?? -1);
    if (token.isComment) {
      if (i > joinedUntil) comments.push(token.text.replace(/^#+/, '').trim());
    } else if (token.text !== '\n') text += token.text;
    else if (i < joinedUntil) text += ' ';
    else {
      const note =
        comments.filter((comment) => /\p{L}/u.test(comment) && !NOT_PROSE.test(comment)).join('\n') || undefined;
      const code = text.trim();
      const indent = widthOf(text.slice(0, text.length - text.trimStart().length));
      const own = tokens.slice(first, i).filter((each) => !each.isComment && each.text.trim());
      if (code) lines.push({ line, indent, text: code, note, tokens: own });
      if (code || !tokens[i - 1]?.isComment) comments = [];
      [text, line, first] = ['', token.line + 1, i + 1];
    }
  });
  return lines;
}
