// `loadtxt`, `genfromtxt` and `read_csv`. Each goes by its arguments and its library's rules, and guesses nothing.
import { ModelError } from '../../../base/model/problem.ts';
import { counted } from '../../../base/util/wording.ts';
import { arrayFrom, arrayOf, steps, unwrapped } from '../core/arrays.ts';
import type { Context } from '../core/context.ts';
import { invalidateWhole } from '../core/invalidation.ts';
import { advance, dictOf, itemsOf, keyOf } from '../core/items.ts';
import { stacked } from '../core/joins.ts';
import { Namespace, native, Native } from '../core/natives.ts';
import { numberOf, wholeOf } from '../core/numbers.ts';
import { isTrue } from '../core/operators.ts';
import { percentFormat, show } from '../core/text.ts';
import { int, list, NdArray, numOf, PyError, Seq, textOf, tuple, Unknown, type PyValue } from '../core/values.ts';
import { atLeast, lengthsOf } from '../core/views.ts';
import { castTo, dtypeOf } from './dtypes.ts';
import { pathOf, snapshotOf, TextFile, written } from './files.ts';
import { transposed } from './transposed.ts';

interface Row {
  line: number;
  cells: string[];
}

/** As Python's `float` reads a cell. */
function numberIn(cell: string): number | undefined {
  const text = cell.replace(/^[ \t]+|[ \t]+$/g, '');
  if (/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text)) return Number(text);
  if (/^[-+]?inf(inity)?$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  return /^[-+]?nan$/i.test(text) ? NaN : undefined;
}

/** The cells of a line of CSV, where quotes protect a separator. */
export function quotedCells(line: string, separator: string): string[] {
  if (line.split('"').length % 2 === 0) throw new ModelError('a quote that is not closed on its line is not read');
  const cells = [''];
  line.split('"').forEach((part, i, parts) => {
    // Two quotes within quotes stand for one.
    const [first, ...rest] =
      i % 2 === 1 ? [part] : part || i === 0 || i === parts.length - 1 ? part.split(separator) : ['"'];
    cells[cells.length - 1] += first;
    cells.push(...rest);
  });
  return cells;
}

const words = (line: string): string[] => line.split(/[ \t\v\f]+/).filter(Boolean);

/** A path, an open file or a list of lines. NumPy keeps a byte-order mark unless it is told to drop it. */
function linesOf(ctx: Context, file: PyValue, encoding: PyValue): { path: string; lines: string[] } {
  if (file instanceof TextFile) return { path: file.path, lines: file.lines() };
  if (file instanceof Seq) return { path: 'the list', lines: itemsOf(ctx, file).map(textOf) };
  const path = pathOf(file);
  const lines = new TextFile(ctx, path).lines();
  const isMarked = ctx.files.read(
    path,
    () => false,
    (files, full) => String(files.bytes(full)?.subarray(0, 3)) === '239,187,191',
  );
  return { path, lines: isMarked && encoding !== 'utf-8-sig' ? lines.with(0, `\uFEFF${lines[0]}`) : lines };
}

function rowsOf(
  ctx: Context,
  lines: readonly string[],
  skip: number,
  comments: PyValue,
  split: (line: string) => string[],
): Row[] {
  const marks = comments === null ? [] : comments instanceof Seq ? comments.items.map(textOf) : [textOf(comments)];
  ctx.budget.spend(lines.length / 4);
  return lines.flatMap((whole, i) => {
    const text = marks.reduce((rest, mark) => rest.split(mark)[0], whole.replace(/\n$/, ''));
    return i >= skip && /[^ \t]/.test(text) ? [{ line: i + 1, cells: split(text) }] : [];
  });
}

const splitter =
  (delimiter: PyValue) =>
  (line: string): string[] =>
    delimiter === null ? words(line) : line.split(textOf(delimiter));

/** `missing` gives what stands for a cell that is no number, if anything may. */
function tableOf(
  ctx: Context,
  path: string,
  rows: readonly Row[],
  given: Record<string, PyValue>,
  missing?: (cell: string) => number,
): PyValue {
  const { usecols, dtype, ndmin, unpack } = given;
  const width = rows[0]?.cells.length ?? 0;
  const columns = usecols === null ? steps(width, 1) : lengthsOf(ctx, usecols).map((column) => wholeOf(ctx, column));
  const type = dtypeOf(ctx, dtype, 'float');
  if (type === 'bool') throw new ModelError('a table of bools is not read');
  ctx.budget.allocate(rows.length * columns.length);
  const values = rows.flatMap(({ line, cells }) => {
    const refuse = (why: string): never => {
      throw new PyError('ValueError', `NumPy stops at line ${line} of ${path}, ${why}`);
    };
    if (usecols === null && cells.length !== width)
      refuse(`which has ${counted(cells.length, 'column')} and not ${width}`);
    return columns.map((column) => {
      const cell = cells.at(column) ?? refuse(`which has no column ${column}`);
      return numberIn(cell) ?? missing?.(cell) ?? refuse(`where "${cell.slice(0, 40)}" is not a number`);
    });
  });
  const shape = [rows.length, columns.length];
  const least = wholeOf(ctx, ndmin ?? false);
  const squeezed = least === 2 ? shape : rows.length === 0 ? [0] : shape.filter((length) => length !== 1);
  const array = castTo(ctx, atLeast(ctx, least, arrayOf('float', values, squeezed)), dtype, 'float');
  return isTrue(ctx, unpack) ? transposed(ctx, array) : unwrapped(array);
}

/** A function whose arguments come by name. Those after `refused` change the result in ways that are not read. */
function byName(
  signature: string,
  refused: string,
  usual: Record<string, PyValue>,
  body: (given: Record<string, PyValue>) => PyValue,
): Native {
  const names = signature.split(' ');
  return native(
    signature,
    (...args) => {
      const given = Object.fromEntries(names.map((name, i) => [name, args[i]]));
      const unread = refused.split(' ').find((name) => given[name] !== null);
      if (unread) throw new ModelError(`the argument ${unread} is not read`);
      return body(given);
    },
    usual,
  );
}

export const loadtxt = (ctx: Context): Native =>
  byName(
    'fname dtype comments delimiter converters skiprows usecols unpack ndmin encoding max_rows',
    'converters',
    { comments: '#' },
    (given) => {
      const { path, lines } = linesOf(ctx, given.fname, given.encoding);
      const rows = rowsOf(ctx, lines, wholeOf(ctx, given.skiprows ?? false), given.comments, splitter(given.delimiter));
      if (given.max_rows === null) return tableOf(ctx, path, rows, given);
      const kept = rows.slice(0, wholeOf(ctx, given.max_rows));
      // An open file goes on from the last row that was taken.
      if (given.fname instanceof TextFile)
        advance(ctx, given.fname.slots, given.fname.slots.taken - lines.length + (kept.at(-1)?.line ?? 0));
      return tableOf(ctx, path, kept, given);
    },
  );

export const genfromtxt = (ctx: Context): Native =>
  byName(
    'fname dtype comments delimiter skip_header skip_footer converters missing_values filling_values usecols names autostrip unpack max_rows encoding ndmin',
    'converters missing_values names',
    { comments: '#', dtype: 'float' },
    (given) => {
      if (given.dtype === null) throw new ModelError('a table whose types genfromtxt is to work out is not read');
      if (given.max_rows !== null && given.fname instanceof TextFile)
        throw new ModelError('max_rows is not read for an open file');
      const { path, lines } = linesOf(ctx, given.fname, given.encoding);
      const all = rowsOf(ctx, lines, wholeOf(ctx, given.skip_header ?? false), given.comments, (line) =>
        splitter(given.delimiter)(line.replace(/^ +| +$/g, '')),
      );
      const rows = all.slice(
        0,
        given.max_rows === null
          ? Math.max(0, all.length - wholeOf(ctx, given.skip_footer ?? false))
          : wholeOf(ctx, given.max_rows),
      );
      const usual = dtypeOf(ctx, given.dtype, 'float') === 'int' ? -1 : NaN;
      const filling = given.filling_values === null ? usual : numberOf(ctx, given.filling_values);
      return tableOf(ctx, path, rows, given, () => filling);
    },
  );

/** What pandas takes for a missing number. */
const NOT_AVAILABLE = /^(|N\/?A|n\/a|#N\/A|#NA|<NA>|NULL|null)$/;

function columnOfFrame(ctx: Context, cells: readonly string[]): NdArray | Unknown {
  const values = cells.map((cell) => numberIn(cell) ?? (NOT_AVAILABLE.test(cell) ? NaN : undefined));
  ctx.budget.allocate(cells.length);
  if (!values.every((value) => value !== undefined)) return ctx.diagnostics.unanswered('a column of text is not read');
  return arrayOf(cells.every((cell) => /^\s*[-+]?\d+\s*$/.test(cell)) ? 'int' : 'float', values);
}

/** A pandas table of numbers, with its columns by name or by number. */
function dataFrame(ctx: Context, path: string, labels: PyValue[], rows: readonly Row[]): PyValue {
  const long = rows.find(({ cells }) => cells.length > labels.length);
  if (long) throw new ModelError(`line ${long.line} of ${path} has more cells than there are names for`);
  const columns = labels.map((_, i) =>
    columnOfFrame(
      ctx,
      rows.map(({ cells }) => cells[i] ?? ''),
    ),
  );
  const byLabel = dictOf(ctx, labels.map((label, i) => [label, columns[i]]).toReversed());
  const find = (key: PyValue): PyValue | undefined => byLabel.values.get(keyOf(ctx, key));
  function column(key: PyValue): PyValue {
    const found = find(key);
    if (found) return found;
    throw new PyError('KeyError', `${path} has no column called ${String(show(ctx, key))}`);
  }
  const table = (parts: PyValue[] = columns): NdArray =>
    stacked(
      ctx,
      parts.map((part) => arrayFrom(ctx, part)),
      1,
    );
  const members = {
    'values iloc': () => table(),
    to_numpy: native('', () => table()),
    columns: list(labels),
    shape: tuple([int(rows.length), int(labels.length)]),
  };
  const frame: Namespace = Object.assign(new Namespace('DataFrame', members, find), {
    item: (key: PyValue) => (key instanceof Seq ? table(key.items.map(column)) : column(key)),
    escapeTo: (unknown: Unknown) => invalidateWhole(ctx, frame, unknown),
  });
  return frame;
}

export const readCsv = (ctx: Context, sep: string): Native =>
  byName(
    'filepath_or_buffer sep delimiter header names index_col skiprows nrows delim_whitespace comment skipinitialspace encoding',
    'index_col',
    { header: 'infer', sep },
    (given) => {
      const { path, lines } = linesOf(ctx, given.filepath_or_buffer, 'utf-8-sig');
      const separator = given.delim_whitespace === true ? String.raw`\s+` : textOf(given.delimiter ?? given.sep);
      if (separator.length !== 1 && separator !== String.raw`\s+`)
        throw new ModelError(`the separator ${separator} is not read`);
      const split = (line: string): string[] =>
        separator.length > 1
          ? words(line)
          : quotedCells(line, separator).map((cell) => (given.skipinitialspace === true ? cell.trimStart() : cell));
      const all = rowsOf(ctx, lines, wholeOf(ctx, given.skiprows ?? false), given.comment, split);
      const header =
        given.header === 'infer'
          ? given.names === null
            ? 0
            : -1
          : given.header === null
            ? -1
            : wholeOf(ctx, given.header);
      const headings = all[header]?.cells;
      if (given.names === null && headings?.every((cell) => numberIn(cell) !== undefined))
        ctx.diagnostics.warn(
          `pandas takes the first row of numbers in ${path} for its header; header=None would keep it`,
        );
      const labels =
        given.names === null ? (headings ?? steps(all[0]?.cells.length ?? 0, 1).map(int)) : itemsOf(ctx, given.names);
      return dataFrame(
        ctx,
        path,
        labels,
        all.slice(header + 1).slice(0, given.nrows === null ? undefined : wholeOf(ctx, given.nrows)),
      );
    },
  );

export const savetxt = (ctx: Context): Native =>
  native(
    'fname X fmt delimiter newline header footer comments encoding',
    (path, value, style, delimiter, newline, header, footer, comments) =>
      written(ctx, path, () => {
        const rows = snapshotOf(ctx, value);
        const formats = style instanceof Seq ? style.items.map(textOf) : [textOf(style ?? '%.18e')];
        const remarks = (text: PyValue): string[] =>
          text
            ? textOf(text)
                .split('\n')
                .map((line) => textOf(comments ?? '# ') + line)
            : [];
        function text(): string {
          const { values, columns } = rows();
          const isOne = formats.length === 1 && formats[0].split('%').length === 2;
          const pattern = (isOne ? Array<string>(columns).fill(formats[0]) : formats).join(textOf(delimiter ?? ' '));
          const lineAt = (start: number): string =>
            textOf(
              percentFormat(
                ctx,
                pattern,
                tuple(Array.from(values.subarray(start, start + columns), (number) => numOf(number))),
              ),
            );
          // Nineteen digits say no more than the shortest that are exact, which are far quicker to write.
          const quickly = (start: number): string =>
            values.subarray(start, start + columns).join(textOf(delimiter ?? ' '));
          return [
            ...remarks(header),
            ...steps(values.length / columns, columns).map(style === null ? quickly : lineAt),
            ...remarks(footer),
            '',
          ].join(textOf(newline ?? '\n'));
        }
        return { text };
      }),
  );
