import type { NumberType } from '../../base/syntax/literal.ts';
import { toDigits } from '../../base/util/numbers.ts';
import { formatCount } from '../../base/util/wording.ts';
import { axisNames, inChunks, withUnit, type Field, type Results } from '../../io/formats/results.ts';

export interface Failure {
  name: string;
  error: string;
}

/** JSON lacks NaN and the infinities, so those are strings. */
export const jsonNumber = (value: number): string => (Number.isFinite(value) ? String(value) : `"${value}"`);

export function* asJson(entries: readonly (Field | Failure)[]): Generator<string> {
  for (const [index, entry] of entries.entries()) {
    yield `${index === 0 ? '{' : ','}\n  ${JSON.stringify(entry.name)}: `;
    if ('error' in entry) {
      yield `{ "error": ${JSON.stringify(entry.error)} }`;
      continue;
    }
    const { type, size, values, unit } = entry;
    const spell = type === 'bool' ? (value: number): string => String(value !== 0) : jsonNumber;
    yield `{ "type": "${type}", ${unit ? `"unit": ${JSON.stringify(unit.label)}, ` : ''}"values": [`;
    yield* inChunks(values.length / size, (row) => {
      let text = row === 0 ? '[' : ', [';
      for (let i = 0; i < size; i++) text += (i === 0 ? '' : ', ') + spell(values[row * size + i]);
      return `${text}]`;
    });
    yield '] }';
  }
  yield '\n}\n';
}

const DIGITS = 9;
const ROWS_AT_EACH_END = 10;
const ROWS_MEASURED = 2000;

export function readable(value: number, type: NumberType = 'double'): string {
  if (type === 'bool') return String(value !== 0);
  if (type === 'int' || !Number.isFinite(value)) return String(value);
  const rounded = toDigits(value, DIGITS);
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 1e7) ? rounded.toExponential().replace('e+', 'e') : String(rounded);
}

interface Column {
  heading: string;
  type: NumberType;
  /** Nothing, where the point failed. */
  at(row: number): number | undefined;
}

const columnsOf = (
  { type, size, values, failed }: Omit<Field, 'name'>,
  heading: (component: number) => string,
): Column[] =>
  Array.from({ length: size }, (_, i) => ({
    heading: heading(i),
    type,
    at: (row) => (failed?.[row] ? undefined : values[row * size + i]),
  }));

const cellOf = (value: number | undefined, type: NumberType): string =>
  value === undefined ? 'failed' : readable(value, type);

function extreme({ at, type }: Column, count: number, pick: (a: number, b: number) => number): string {
  let found: number | undefined;
  for (let row = 0; row < count; row++) {
    const value = at(row);
    if (value !== undefined) found = pick(found ?? value, value);
  }
  return cellOf(found, type);
}

/** Aligned columns. `isBrief` shortens a long table to its ends and its ranges. */
export function* asTable(results: Results, isBrief = false): Generator<string> {
  const { count, dimension, positions, fields } = results;
  const axes = axisNames(results);
  const columns = [
    ...columnsOf({ type: 'double', size: dimension, values: positions }, (axis) => axes[axis]),
    ...fields.flatMap((field) =>
      columnsOf(field, (i) => withUnit(field.size === 1 ? field.name : `${field.name}[${i}]`, field.unit)),
    ),
  ];
  const cellsOf = (row: number): string[] => columns.map(({ at, type }) => cellOf(at(row), type));
  const headings = columns.map(({ heading }) => heading);
  const isCut = isBrief && count > 4 * ROWS_AT_EACH_END;
  const someRows = (length: number, row: (i: number) => number): string[][] =>
    Array.from({ length }, (_, i) => cellsOf(row(i)));
  const measured = Math.min(count, ROWS_MEASURED);
  const ranges = isCut ? [Math.min, Math.max].map((pick) => columns.map((column) => extreme(column, count, pick))) : [];
  const shown = isCut
    ? [
        ...someRows(ROWS_AT_EACH_END, (i) => i),
        columns.map(() => '…'),
        ...someRows(ROWS_AT_EACH_END, (i) => count - ROWS_AT_EACH_END + i),
      ]
    : someRows(measured, (i) => Math.floor((i * count) / measured));
  const widths = headings.map((_, i) => Math.max(...[headings, ...shown, ...ranges].map((cells) => cells[i].length)));
  const line = (cells: string[]): string => cells.map((cell, i) => cell.padStart(widths[i])).join('  ');

  yield `${line(headings)}\n`;
  if (!isCut) return yield* inChunks(count, (row) => `${line(cellsOf(row))}\n`);
  yield `${shown.map(line).join('\n')}\n\n${line(ranges[0])}  least\n${line(ranges[1])}  greatest\n`;
  yield `${formatCount(count)} rows; --format csv or --out FILE gives them all.\n`;
}
