import Papa from 'papaparse';

/** A space stands for any run of white space. The likeliest reading of a tie comes first. */
export const SEPARATORS = ['\t', ';', '|', ',', ' '] as const;
export type Separator = (typeof SEPARATORS)[number];
export type DecimalMark = '.' | ',';

const COMMENT = /^\s*"?(?:[#%!>]|\/\/)+/;

/** What a comment line says; nothing for any other line. */
export const commentIn = (line: string): string | undefined =>
  COMMENT.test(line) && !/^\s*#(?:N\/A|[A-Z/0]+[!?])/.test(line) ? line.replace(COMMENT, '') : undefined;

/** Between numbers in fixed columns, where a sign has taken the place of the space: `1.5E+03-5.0E-01`. */
const RUN_ON = /(?<=(?:^|[\s+-])\d{0,20}\.\d{0,20}(?:[ed][-+]?\d{1,3})?)(?<=[\d.])(?=[-+]\d*\.\d)/gi;

/** A line's cells, without empty ones at its end. An empty row has none. */
export function splitCells(line: string, separator: Separator): string[] {
  const text = line.includes('#') ? line.replace(/\s#(?:[\sa-z][^"]*(?:"[^"]*"[^"]*)*)?$/, '') : line;
  let cells: string[];
  if (separator === ' ') {
    cells = text.includes('"')
      ? (text.match(/"[^"]*"|\S+/g) ?? []).map((cell) => cell.replace(/^"|"$/g, ''))
      : (/[\d.][-+]/.test(text) ? text.replace(RUN_ON, ' ') : text).trim().split(/\s+/);
  } else if (text.includes('"')) {
    const tight = text.replace(/(^|[,;|\t]) +"/g, '$1"');
    cells = Papa.parse<string[]>(tight, { delimiter: separator }).data[0] ?? [];
  } else {
    cells = text.split(separator);
  }
  for (let i = 0; i < cells.length; i++) cells[i] = cells[i].trim();
  while (cells.at(-1) === '') cells.pop();
  return cells;
}

export interface ParsedNumber {
  value: number;
  /** The decimal mark that it shows, if any. */
  mark?: DecimalMark;
  /** Its one mark might instead set off thousands, as in 1,234. */
  mayBeThousands?: boolean;
}

const PLAIN = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;
const DECIMAL_COMMA = /^[-+]?\d*,\d+(?:e[-+]?\d+)?$/i;
const ONE_GROUP = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = /^[-+]?[1-9]\d{0,2}([\s'’.,])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?$/;

/** A cell as a number, however it is spelt. With `mark`, the other mark sets off thousands. */
export function readNumber(cell: string, mark?: DecimalMark): ParsedNumber | undefined {
  if (mark !== ',' && PLAIN.test(cell)) {
    const mayBeThousands = cell[cell.length - 4] === '.' && ONE_GROUP.test(cell);
    return { value: Number(cell), mark: cell.includes('.') ? '.' : undefined, mayBeThousands };
  }
  const text = cell
    .replace(/[−–]/g, '-')
    // Fortran writes 1.0D+03, and drops the letter from 1.0-100.
    .replace(/(?<=[\d.])[dq](?=[-+]?\d+$)|(?<=\.\d+)(?=[-+]\d{3}$)/i, 'e');
  if (/^[-+]?nan$/i.test(text)) return { value: NaN };
  if (/^[-+]?inf(?:inity)?$/i.test(text)) return { value: text[0] === '-' ? -Infinity : Infinity };

  const shown = text.includes(',') ? ',' : text.includes('.') ? '.' : undefined;
  const mayBeThousands = ONE_GROUP.test(text);
  if ((PLAIN.test(text) || DECIMAL_COMMA.test(text)) && !(mayBeThousands && mark && mark !== shown)) {
    return { value: Number(text.replace(',', '.')), mark: shown, mayBeThousands };
  }
  const [, between, decimal] = GROUPED.exec(text) ?? [];
  if (!between) return undefined;
  const implied = (decimal as DecimalMark | undefined) ?? (between === ',' ? '.' : between === '.' ? ',' : undefined);
  return { value: Number(text.replaceAll(between, '').replace(',', '.')), mark: implied };
}

export const isNumber = (cell: string | undefined): boolean => cell !== undefined && readNumber(cell) !== undefined;
