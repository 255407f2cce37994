import { commentIn } from './cells.ts';

const MOST_LINES_IN_A_CELL = 1000;

/** A doubled quote is part of a cell's text. */
const withoutEscapes = (line: string): string => line.replaceAll('""', '');

function endsInsideQuotes(line: string): boolean {
  const pieces = withoutEscapes(line).split('"');
  // A quote in the middle of a cell, as in 5" pipe, opens nothing.
  return pieces.length % 2 === 0 && /(?:^|[\s,;|])$/.test(pieces[pieces.length - 2].slice(-1));
}

const closesQuotes = (line: string): boolean => /^[^"]*"(?:[\s,;|]|$)/.test(withoutEscapes(line));

/**
 * Lines, with a quoted cell's line breaks made spaces. Empty lines stand for those that were joined, so that the rest
 * keep their numbers. A quote that nothing closes joins nothing.
 */
export function* recordsOf(lines: Iterable<string>): Generator<string> {
  let open: string[] = [];
  for (const line of lines) {
    const hasQuote = line.includes('"') && withoutEscapes(line).includes('"');
    if (open.length > 0 && (hasQuote ? closesQuotes(line) : open.length < MOST_LINES_IN_A_CELL)) {
      open.push(line);
      if (!hasQuote || endsInsideQuotes(open.join(' '))) continue;
      yield* [open.join(' '), ...open.slice(1).fill('')];
      open = [];
      continue;
    }
    if (open.length > 0) yield* open.splice(0);
    if (hasQuote && commentIn(line) === undefined && endsInsideQuotes(line)) open.push(line);
    else yield line;
  }
  yield* open;
}
