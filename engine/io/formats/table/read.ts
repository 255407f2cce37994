import { ModelError } from '../../../base/model/problem.ts';
import { counted } from '../../../base/util/wording.ts';
import type { OnRead } from '../naming.ts';
import { isNpy, readNpy } from '../npy.ts';
import { encodingOf, linesOf } from '../text.ts';
import type { BlockWithUnits } from '../units.ts';
import { commentIn, isNumber, readNumber, splitCells, type DecimalMark, type Separator } from './cells.ts';
import { findLayout, unitsOf, type TableLayout } from './layout.ts';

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
  /** The line from which text below the rows was left out. */
  footer?: number;
}

const SAMPLE_LINES = 2000;
const SEPARATOR_NAMES: Record<Separator, string> = {
  '\t': 'tabs',
  ';': 'semicolons',
  '|': 'bars',
  ',': 'commas',
  ' ': 'spaces',
};

const quoted = (text: string): string => `"${text.length > 40 ? `${text.slice(0, 40)}…` : text}"`;

/** Reads rows of cells as numbers, holding the whole file to one decimal mark. */
class Rows {
  values = new Float64Array(1024);
  length = 0;
  readonly cellErrors: NumberTable['cellErrors'] = [];
  /** The first cell to show a decimal mark. */
  marked?: { mark: DecimalMark; where: string };
  /** The first cell such as 1,234, unless another has settled what its comma means. */
  doubt?: string | false;
  readonly #numeric: number[];
  readonly #given?: DecimalMark;

  constructor(numeric: number[], given?: DecimalMark) {
    this.#numeric = numeric;
    this.#given = given;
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
    if (!mark) return value;
    this.marked ??= { mark, where: `line ${line} has ${quoted(cell)}` };
    if (mark !== this.marked.mark) {
      this.cellErrors[column] ??=
        `line ${line} has ${quoted(cell)}, but ${this.marked.where}: use one decimal mark, or say which is meant`;
    } else if (mark === ',') {
      this.doubt = mayBeThousands ? (this.doubt ?? this.marked.where) : false;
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
  if (isNpy(bytes)) return { ...readNpy(bytes, source), cellErrors: [], reading: ['a NumPy array'] };
  const encoding = encodingOf(bytes);
  const sample: string[] = [];
  for (const line of linesOf(bytes, encoding))
    if (sample.push(sample.length < skip ? '' : line) >= skip + SAMPLE_LINES) break;
  const layout = findLayout(sample);
  const { separator, numeric, width, header, start } = layout;
  const { rows, footer } = readRows(linesOf(bytes, encoding, onRead), layout, decimal);
  // Semicolons are what spreadsheets write where the comma is the decimal mark.
  if (rows.doubt && !decimal && separator !== ';') {
    rows.cellErrors[0] ??= `${rows.doubt}, where the comma may mark decimals or thousands: say which decimal mark is meant`;
    for (let column = 1; column < numeric.length; column++) rows.cellErrors[column] ??= rows.cellErrors[0];
  }
  const reading = [
    encoding.toUpperCase(),
    width > 1 && `separated by ${SEPARATOR_NAMES[separator]}`,
    rows.marked?.mark === ',' && 'decimal commas',
    header ? `header on line ${header.line + 1}` : 'no header',
    `numbers from line ${start + 1}`,
    width > numeric.length && `${width - numeric.length} of ${width} columns left out`,
    footer && `text from line ${footer} left out`,
  ];
  return {
    source,
    columns: numeric.length,
    values: rows.values.slice(0, rows.length),
    names: header && numeric.map((i) => header.cells[i] ?? ''),
    columnUnits: unitsOf(sample, layout),
    places: width > numeric.length ? numeric : undefined,
    cellErrors: rows.cellErrors,
    footer,
    reading: reading.filter((phrase) => typeof phrase === 'string'),
  };
}
