// All that a user typed reaches a script through this file, as a string or a comment.

/** Whatever could end a line, reorder it on screen or not be saved as UTF-8. */
const UNSAFE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}\uFEFF]/gu;
const LINE_BREAK = /\r\n|[\n\r\v\f\u0085\u2028\u2029]/;

export const WIDTH = 100;

const escaped = (text: string): string =>
  text
    .replace(/["\\]/g, '\\$&')
    .replaceAll('\n', '\\n')
    .replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);

export const stringLiteral = (text: string): string => `"${escaped(text)}"`;

/** Text as lines with nothing invisible in them. */
export const plainLines = (text: string): string[] =>
  text
    .trim()
    .split(LINE_BREAK)
    .map((line) => line.replace(UNSAFE, ' ').trimEnd());

export const oneLine = (text: string): string => plainLines(text).join(' ');

function wrapped(line: string, width: number): string[] {
  const lines = [''];
  for (const word of line.split(/(?<= )(?=\S)/)) {
    if (lines.at(-1)?.trim() && (lines.at(-1) + word).trimEnd().length > width) lines.push('');
    lines[lines.length - 1] += word;
  }
  return lines.map((part) => part.trimEnd());
}

export function comment(text: string): string[] {
  if (!text.trim()) return [];
  return plainLines(text).flatMap((line) => wrapped(line, WIDTH - 2).map((part) => `# ${part}`.trimEnd()));
}

export const commentedOut = (line: string): string => `# ${line.replace(UNSAFE, ' ')}`;

/** A script's first statement. With it on the first line, no comment can be taken for a `coding:` declaration. */
export function docstring(title: string, description: string): string[] {
  const heading = escaped(oneLine(title));
  if (!description.trim()) return [`"""${heading}"""`];
  return [`"""${heading}`, '', ...plainLines(description).map(escaped), '"""'];
}

const STRING_OR_COMMENT = /("(?:[^"\\]|\\.)*"|#.*)/;

/** Changes a line's code, and leaves its strings and its comment alone. */
export const changeCode = (line: string, change: (code: string) => string): string =>
  line
    .split(STRING_OR_COMMENT)
    .map((part, i) => (i % 2 === 0 ? change(part) : part))
    .join('');

/** A line of the same length, with its strings and its comment blanked. */
export const codeOnly = (line: string): string =>
  line
    .split(STRING_OR_COMMENT)
    .map((part, i) => (i % 2 === 0 ? part : '"'.repeat(part.length)))
    .join('');
