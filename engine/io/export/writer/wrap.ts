import { codeOnly, WIDTH } from './text.ts';

export const INDENT = '    ';

/** Loosest first. */
const BREAKS = [/ else /g, / if /g, / [<>]=? /g, / \| /g, / \^ /g, / & /g, / [-+] /g, / [*/] /g];

/** A line of the same length, with all that is inside brackets or strings blanked. */
function outermost(text: string): string {
  let depth = 0;
  return codeOnly(text).replace(/[^]/g, (character) => {
    if (')]}'.includes(character)) depth--;
    const kept = depth === 0 ? character : '_';
    if ('([{'.includes(character)) depth++;
    return kept;
  });
}

/** Cuts text at each match outside brackets, `offset` characters into the match. */
function cut(text: string, pattern: RegExp, offset: number): string[] {
  const starts = [0, ...[...outermost(text).matchAll(pattern)].map(({ index }) => index + offset)];
  return starts.map((start, i) => text.slice(start, starts[i + 1]).trim()).filter(Boolean);
}

const operands = (text: string): string[] | undefined =>
  BREAKS.map((pattern) => cut(text, pattern, 0)).find((parts) => parts.length > 1);

/** As many pieces to a line as fit. */
function filled(pieces: readonly string[], indent: string): string[] {
  const lines: string[] = [];
  for (const piece of pieces) {
    const longer = `${lines.at(-1)} ${piece}`;
    if (lines.length > 0 && indent.length + longer.length <= WIDTH) lines[lines.length - 1] = longer;
    else lines.push(piece);
  }
  return lines;
}

function contents(text: string, indent: string): string[] {
  // The commas of a comprehension part no items.
  const clauses = cut(text, / for /g, 0);
  if (clauses.length > 1) return clauses.flatMap((clause) => insideBrackets(clause, indent));
  const items = cut(text, /,/g, 1).map((item) => (item.endsWith(',') ? item : `${item},`));
  if (items.length === 1) return insideBrackets(text, indent);
  const areNumbers = items.every((item) => /^[-\d.e, ()]+$/.test(item));
  return (areNumbers ? filled(items, indent) : items).flatMap((item) => insideBrackets(item, indent));
}

/** Opens the longest brackets, together with any that they directly hold, as in `conditional([`. */
function opened(text: string, indent: string): string[] {
  const [longest] = [...outermost(text).matchAll(/[([{]_+[)\]}]/g)].toSorted((a, b) => b[0].length - a[0].length);
  if (!longest) return [indent + text];
  let [start, end] = [longest.index + 1, longest.index + longest[0].length - 1];
  for (;;) {
    const inner = /^([\w.]*[([{])_+[)\]}]$/.exec(outermost(text.slice(start, end)));
    if (!inner || indent.length + start + inner[1].length > WIDTH) break;
    [start, end] = [start + inner[1].length, end - 1];
  }
  return [
    indent + text.slice(0, start),
    ...contents(text.slice(start, end), indent + INDENT),
    indent + text.slice(end),
  ];
}

function insideBrackets(text: string, indent: string, isOperand = false): string[] {
  if (indent.length + text.length <= WIDTH) return [indent + text];
  const [, sign = '', rest] = /^([-+*/&|^<>]=? |else |if )?(.*)$/.exec(text) as RegExpExecArray;
  const parts = operands(rest)?.map((part, i) => (i === 0 ? sign + part : part));
  // The factors of a long term stand further in, so that they are not taken for terms.
  const isNested = (i: number): boolean => i > 0 && isOperand;
  if (!parts) return opened(text, indent);
  return parts.flatMap((part, i) => insideBrackets(part, isNested(i) ? indent + INDENT : indent, true));
}

/** A statement on as many lines as it needs to fit the page. */
export function wrapStatement(line: string): string[] {
  if (line.length <= WIDTH || /^\s*#/.test(line)) return [line];
  const text = line.trimStart();
  const indent = line.slice(0, line.length - text.length);
  const [head] = /^return |^.*? = /.exec(outermost(text)) ?? [];
  const value = head && text.slice(head.length);
  if (head?.includes(', ') && value && indent.length + head.length > WIDTH / 2) {
    const targets = contents(text.slice(0, head.length - ' = '.length), indent + INDENT);
    return [
      `${indent}(`,
      ...targets,
      ...wrapStatement(`${indent}_ = ${value}`).map((part, i) => (i > 0 ? part : part.replace('_', ')'))),
    ];
  }
  if (!head || !value || !operands(value)) return opened(text, indent);
  return [`${indent}${text.slice(0, head.length)}(`, ...insideBrackets(value, indent + INDENT), `${indent})`];
}
