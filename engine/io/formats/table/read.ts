import { ModelError } from '../../../base/model/problem.ts';
import { counted } from '../../../base/util/wording.ts';
import type { OnRead } from '../naming.ts';
import { isNpy, readNpy } from '../npy.ts';
import { encodingOf, linesOf } from '../text.ts';
import type { BlockWithUnits } from '../units.ts';
import { commentIn, isNumber, readNumber, splitCells, type DecimalMark, type Separator } from './cells.ts';
import { findLayout, unitsOf, type TableLayout } from './layout.ts';
import { recordsOf } from './records.ts';

/** The columns of a file that hold numbers. */
export interface NumberTable extends BlockWithUnits {
  /** Where each column stands in the file's rows, counting from 0. Absent if none was left out. */
  places?: number[];
  /** From its header, if it has one. */
  names?: string[];
  /** For each column, why it cannot be used, if it cannot. A bad cell in an unused column harms nothing. */
  cellErrors: (string | undefined)[];
  /** How it was read, in a few phrases. */
  reading: string[];
  /** What was left out that may have been meant as rows. */
  omissions: string[];
  /** Why its header cannot be matched with its columns, if it cannot. */
  shortHeader?: string;
  /** Its `cellErrors` would be mended by naming the decimal mark. */
  needsMark?: boolean;
}

const SAMPLE_LINES = 2000;
const SEPARATOR_NAMES: Record<Separator, string> = {
  '\t': 'tabs',
  ';': 'semicolons',
  '|': 'bars',
  ',': 'commas',
  ' ': 'spaces',
};

const MARK_NAMES: Record<DecimalMark, string> = { '.': 'point', ',': 'comma' };

const quoted = (text: string): string => `"${text.length > 40 ? `${text.slice(0, 40)}…` : text}"`;

/** Reads rows of cells as numbers, holding the whole file to one decimal mark. */
class Rows {
  values = new Float64Array(1024);
  length = 0;
  readonly cellErrors: NumberTable['cellErrors'] = [];
  /** The first cell to show a decimal mark. */
  marked?: { mark: DecimalMark; where: string };
  /** Some cell, such as 0.25, has shown that the mark is a decimal one. */
  #isSettled = false;
  #hasBothMarks = false;
  /** Until then, for each column: its first cell such as 1.234, and whether it has any like 1.250, and any like 500. */
  readonly #doubts: { where?: string; isPadded?: boolean; hasWhole?: boolean }[];
  readonly #numeric: number[];
  readonly #given?: DecimalMark;

  constructor(numeric: number[], given?: DecimalMark) {
    this.#numeric = numeric;
    this.#given = given;
    this.#doubts = numeric.map(() => ({}));
  }

  /** Refuses the columns whose mark may set off thousands. Says whether naming the mark would mend any column. */
  checkMark(separator: Separator): boolean {
    if (this.#given || this.#isSettled || !this.marked) return this.#hasBothMarks;
    const { mark } = this.marked;
    // Semicolons are what spreadsheets write where the comma is the decimal mark.
    const isUsual = (mark === ',') === (separator === ';');
    // A program that pads 1.250 with a zero would pad 500 too.
    const isUneven = separator !== ',' && this.#doubts.some(({ isPadded, hasWhole }) => isPadded && hasWhole);
    if (isUsual && !isUneven) return this.#hasBothMarks;
    this.#doubts.forEach(({ where }, column) => {
      if (!where) return;
      this.cellErrors[column] ??=
        `${where}, where the ${MARK_NAMES[mark]} may mark decimals or thousands: say which decimal mark is meant`;
    });
    return true;
  }

  add(cells: string[], line: number): void {
    if (this.length + this.#numeric.length > this.values.length) {
      const larger = new Float64Array(2 * (this.length + this.#numeric.length));
      larger.set(this.values);
      this.values = larger;
    }
    for (let column = 0; column < this.#numeric.length; column++) {
      this.values[this.length++] = this.#read(cells[this.#numeric[column]] ?? '', line, column);
    }
  }

  #read(cell: string, line: number, column: number): number {
    const reading = readNumber(cell, this.#given);
    if (!reading) {
      const place = `column ${this.#numeric[column] + 1}`;
      this.cellErrors[column] ??=
        `line ${line} has ${cell ? `${quoted(cell)} in ${place}, where a number belongs` : `no value in ${place}`}`;
      return NaN;
    }
    const { value, mark, mayBeThousands } = reading;
    const doubt = this.#doubts[column];
    if (!mark) {
      doubt.hasWhole ||= Math.abs(value) >= 10;
      return value;
    }
    this.marked ??= { mark, where: `line ${line} has ${quoted(cell)}` };
    if (mark !== this.marked.mark) {
      this.#hasBothMarks = true;
      this.cellErrors[column] ??=
        `line ${line} has ${quoted(cell)}, but ${this.marked.where}: use one decimal mark, or say which is meant`;
    } else if (!mayBeThousands) {
      this.#isSettled = true;
    } else if (!this.#isSettled) {
      doubt.where ??= `line ${line} has ${quoted(cell)}`;
      doubt.isPadded ||= cell.endsWith('0');
    }
    return value;
  }
}

const SUMMARY = /^(?:totals?|sum|mean|average):?$/i;

/** Whether a line is words, or a spreadsheet's totals, and not a row with a bad cell. */
function isText(cells: string[], { separator, numeric, width }: TableLayout): boolean {
  if (SUMMARY.test(cells[0])) return true;
  if (isNumber(cells[numeric[0]])) return false;
  return !numeric.some((i) => isNumber(cells[i])) || (separator === ' ' && cells.length !== width);
}

function readRows(
  lines: Iterable<string>,
  layout: TableLayout,
  decimal?: DecimalMark,
): { rows: Rows; footer?: number } {
  const { separator, numeric, width, start, header } = layout;
  const rows = new Rows(numeric, decimal);
  const last = numeric[numeric.length - 1];
  let footer: { line: number; text: string } | undefined;
  let line = 0;
  for (const text of lines) {
    if (++line <= start || commentIn(text) !== undefined) continue;
    const cells = splitCells(text, separator);
    if (cells.length === 0) continue;
    if (isText(cells, layout)) {
      // Files that were joined together repeat their header.
      if (String(cells) !== String(header?.cells)) footer ??= { line, text };
      continue;
    }
    if (footer) throw new ModelError(`line ${footer.line} has ${quoted(footer.text.trim())} among the rows of numbers`);
    // Between spaces, nothing shows which value is missing.
    if (cells.length > width ? cells.slice(width).some(isNumber) : separator === ' ' && cells.length <= last) {
      throw new ModelError(`line ${line} has ${counted(cells.length, 'value')}, but other rows have ${width}`);
    }
    rows.add(cells, line);
  }
  return { rows, footer: footer?.line };
}

/** Lines above the rows that have numbers and no words. A count of the rows is no loss. */
function numbersAbove(lines: string[], { start }: TableLayout, count: number): string[] {
  return lines.slice(0, start).flatMap((line, i) => {
    const text = line.trim();
    const isNumeric =
      /\d/.test(text) && /^[-+−\d.,;|*"\sed]+$/i.test(text) && Number(text.split(/[\s,;]/)[0]) !== count;
    return isNumeric ? [`line ${i + 1}, ${quoted(text)}, is not like the rows below it, and is left out`] : [];
  });
}

interface TableOptions {
  /** Settles what 1,234 means. */
  decimal?: DecimalMark;
  /** Lines at the top to pass over, whatever they hold. */
  skip?: number;
  onRead?: OnRead;
}

/** Reads a table of numbers as people save it, or a `.npy` file. */
export function readTable(
  bytes: Uint8Array,
  source: string,
  { decimal, skip = 0, onRead }: TableOptions = {},
): NumberTable {
  if (isNpy(bytes)) return { ...readNpy(bytes, source), cellErrors: [], omissions: [], reading: ['a NumPy array'] };
  const encoding = encodingOf(bytes);
  const sample: string[] = [];
  for (const line of recordsOf(linesOf(bytes, encoding)))
    if (sample.push(sample.length < skip ? '' : line) >= skip + SAMPLE_LINES) break;
  const layout = findLayout(sample);
  const { separator, numeric, width, header, shortHeader, start } = layout;
  const { rows, footer } = readRows(recordsOf(linesOf(bytes, encoding, onRead)), layout, decimal);
  const needsMark = rows.checkMark(separator);
  const reading = [
    encoding.toUpperCase(),
    width > 1 && `separated by ${SEPARATOR_NAMES[separator]}`,
    rows.marked?.mark === ',' && 'decimal commas',
    header ? `header on line ${header.line + 1}` : 'no header',
    `numbers from line ${start + 1}`,
    width > numeric.length && `${width - numeric.length} of ${width} columns left out`,
  ];
  return {
    source,
    columns: numeric.length,
    values: rows.values.slice(0, rows.length),
    names: header && numeric.map((i) => header.cells[i] ?? ''),
    columnUnits: unitsOf(sample, layout),
    places: width > numeric.length ? numeric : undefined,
    cellErrors: rows.cellErrors,
    needsMark,
    shortHeader:
      shortHeader === undefined
        ? undefined
        : `line ${shortHeader + 1} has ${counted(width - 1, 'heading')}, but the rows have ${width} values`,
    omissions: [
      ...numbersAbove(sample, layout, rows.length / numeric.length).slice(-3),
      ...(footer ? [`the text from line ${footer} is not a row, and is left out`] : []),
    ],
    reading: reading.filter((phrase) => typeof phrase === 'string'),
  };
}
