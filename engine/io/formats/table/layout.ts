import { ModelError } from '../../../base/model/problem.ts';
import { usableUnit } from '../units.ts';
import { commentIn, isNumber, SEPARATORS, splitCells, type Separator } from './cells.ts';
import { axisColumns } from './headings.ts';

/** How a table is laid out, as its first lines show. */
export interface TableLayout {
  separator: Separator;
  /** Which cells of a row hold numbers. */
  numeric: number[];
  /** Cells in a full row. */
  width: number;
  /** The line of the first row, counting from 0. */
  start: number;
  header?: { line: number; cells: string[] };
  /** The line of a header that lacks a heading, where nothing shows which. */
  shortHeader?: number;
}

type Rows = string[][];

const numericCells = (cells: string[]): number[] => cells.flatMap((cell, i) => (isNumber(cell) ? [i] : []));

/** The commonest arrangement of numbers in a row, and how well `separator` accounts for the lines. */
function trial(lines: string[], separator: Separator): { rows: Rows; numeric: number[]; score: number } {
  const rows = lines.map((line) => (commentIn(line) === undefined ? splitCells(line, separator) : []));
  const patterns = new Map<string, { numeric: number[]; score: number }>();
  for (const cells of rows) {
    const numeric = numericCells(cells);
    if (numeric.length === 0) continue;
    // A wrong separator leaves cells such as "5;2", cut from the middle of two numbers.
    const torn = cells.filter(
      (cell) => /^[-+\d.,;|\seE]*\d[,;|\s][-+\d.,;|\seE]*$/.test(cell.slice(0, 80)) && !isNumber(cell),
    );
    const pattern = patterns.get(String(numeric)) ?? { numeric, score: 0 };
    pattern.score += numeric.length / (1 + 2 * torn.length);
    patterns.set(String(numeric), pattern);
  }
  const [best = { numeric: [], score: 0 }] = [...patterns.values()].toSorted((a, b) => b.score - a.score);
  return { rows, ...best };
}

/** Split at spaces, `depth (km)` would be two names. */
const headings = (text: string, separator: Separator): string[] =>
  separator === ' ' && /[([]/.test(text)
    ? (text.match(/"[^"]*"|[^\s([]+(?:\s*[([][^)\]]*[)\]])?/g) ?? []).map((cell) => cell.replaceAll('"', ''))
    : splitCells(text, separator);

const namesAxes = (names: string[]): boolean => axisColumns({ names }).length > 1;

/** The line above the rows that names their columns. NumPy writes it as a comment, and a line of units may follow. */
function findHeader(lines: string[], { separator, numeric, width, start }: TableLayout): TableLayout['header'] {
  const above = lines.slice(0, start).flatMap((text, line) => {
    const comment = commentIn(text);
    const ways = [separator, ...(comment === undefined ? [] : ([',', ' '] as const))];
    // Only spaces leave it in doubt which heading is above which column.
    const cells = ways
      .map((way) => ({ way, found: headings(comment ?? text, way) }))
      .find(
        ({ way, found }) =>
          (way === ' ' || comment !== undefined ? found.length === width : found.length > (numeric.at(-1) as number)) &&
          numeric.every((i, k) => (found[i] || k === 0) && !isNumber(found[i])),
      )?.found;
    return cells?.some((cell) => /\p{L}/u.test(cell)) ? [{ line, cells, isComment: comment !== undefined }] : [];
  });
  const plain = above.filter(({ isComment }) => !isComment);
  const isUnits = (cells: string[]): boolean => cells.every((cell) => /^[([].*[)\]]$|^(?:k?m|-)?$/.test(cell));
  return (
    above.findLast(({ cells }) => namesAxes(cells) || cells.some((cell) => /^x\b/i.test(cell))) ??
    plain.findLast(({ cells }) => !isUnits(cells)) ??
    above.findLast(({ line }) => line === start - 1)
  );
}

/** R and pandas put no heading at all over the names of the rows, so their header is one cell short. */
function findShortHeader(
  lines: string[],
  layout: TableLayout,
  full: Rows,
): Pick<TableLayout, 'header' | 'shortHeader'> {
  const { separator, numeric, width, start } = layout;
  const line = lines.slice(0, start).findLastIndex((text) => splitCells(text, separator).length > 0);
  const cells = line < 0 || commentIn(lines[line]) !== undefined ? [] : headings(lines[line], separator);
  if (cells.length === 0 || cells.length !== width - 1 || cells.some(isNumber) || !/\p{L}/u.test(String(cells)))
    return {};
  const isQuoted = /^\s*"[^"]*"[^"]*$/.test(lines[start]) && /^\s*"/.test(lines[line]);
  // Otherwise it may be a title that happens to have that many words.
  if (!isQuoted && !namesAxes(cells) && (separator === ' ' || cells.length < 2)) return {};
  const counts = [0, 1].some((first) => full.every(([name], i) => name === String(first + i)));
  return isQuoted || counts || numeric[0] > 0 ? { header: { line, cells: ['', ...cells] } } : { shortHeader: line };
}

/** Such as `x (km)`, `T [°C]`, `depth/km` or `x_km`. */
const UNIT_IN_HEADING = /[([](.+)[)\]]$|(?<=.)[ _/](k?m)$/i;

/** The unit of each column of numbers, from its heading or from a line of units below that. */
export function unitsOf(lines: string[], { separator, numeric, start, header }: TableLayout): string[] | undefined {
  if (!header) return undefined;
  const next = header.line + 1 < start ? lines[header.line + 1] : '';
  const below = splitCells(commentIn(next) ?? next, separator);
  const isAligned = separator !== ' ' || below.length === header.cells.length;
  const stated = (cell = ''): string | undefined =>
    UNIT_IN_HEADING.exec(cell.normalize('NFKC'))
      ?.slice(1)
      .find(Boolean)
      ?.trim()
      .replace(/^(?:K?M|Km)$/, (length) => length.toLowerCase());
  return numeric.map(
    (i) => usableUnit(stated(header.cells[i])) || (isAligned ? usableUnit(stated(below[i]) ?? below[i]) : ''),
  );
}

const FAILED_NUMBER = /\d|^(?:n\/?a|null|none|[-?*]+)$/i;

/** A first row with a slip in it must not pass for a title. A lone count of rows may, and so may "Profile 2". */
function isDamagedRow(cells: string[], separator: Separator, numeric: number[], width: number): boolean {
  if (cells.length < 2 || cells.length > width || !numeric.some((i) => isNumber(cells[i]))) return false;
  return separator !== ' ' || (cells.length === width && FAILED_NUMBER.test(cells[numeric[0]]));
}

export function findLayout(lines: string[]): TableLayout {
  const trials = SEPARATORS.map((separator) => ({ separator, ...trial(lines, separator) }));
  const { separator, rows, numeric } = trials.reduce((best, next) => (next.score > best.score ? next : best));
  if (numeric.length === 0) throw new ModelError('it has no rows of numbers');

  const isFull = (cells: string[]): boolean => numeric.every((i) => isNumber(cells[i]));
  const full = rows.filter(isFull);
  const width = full.reduce((most, cells) => Math.max(most, cells.length), 0);
  let start = rows.findIndex(isFull);
  for (let line = start - 1; line >= 0; line--) {
    // Below the headings, a lone number is a row that has lost its other cells.
    const isBare =
      rows[line].length === 1 && isNumber(rows[line][0]) && separator !== ' ' && rows[line - 1]?.length === width;
    if (isBare || isDamagedRow(rows[line], separator, numeric, width)) start = line;
    else if (rows[line].length > 0) break;
  }
  const layout = { separator, numeric, width, start };
  const whole = findHeader(lines, layout);
  const short =
    whole && (whole.line === start - 1 || namesAxes(whole.cells)) ? {} : findShortHeader(lines, layout, full);
  const header = short.header ?? whole;

  // A column with gaps is still a column of numbers, and so is any that is headed as a coordinate.
  const columns = new Set(full.flatMap(numericCells));
  header?.cells.forEach((cell, i) => /^[xy]$/i.test(cell.replace(UNIT_IN_HEADING, '').trim()) && columns.add(i));
  // Pandas writes its row numbers under an empty heading.
  if (header?.cells[0] === '' && columns.size > 1) columns.delete(0);
  // Without a heading to vouch for it, a value beyond the usual last column is a slip.
  const usualWidth = Math.max(
    header?.cells.length ?? 0,
    full.map(({ length }) => length).toSorted((a, b) => a - b)[(full.length - 1) >> 1],
  );
  return {
    separator,
    numeric: [...columns].filter((i) => i < usualWidth).toSorted((a, b) => a - b),
    width: usualWidth,
    start,
    header,
    shortHeader: header ? undefined : short.shortHeader,
  };
}
