// The parts of NumPy that load and save: tables of text, and its own `.npy` and `.npz` files.
import { unzipSync } from 'fflate';
import { tryOrUndefined } from '../../../base/model/problem.ts';
import { inFile } from '../../formats/naming.ts';
import { isNpy, readArray } from '../../formats/npy.ts';
import { isNumber } from '../../formats/table/cells.ts';
import { arrayFrom, arrayOf, copyOf, toArray, unwrapped } from '../core/arrays.ts';
import { LimitExceeded } from '../core/budget.ts';
import type { Context } from '../core/context.ts';
import { arrayItem } from '../core/indexing.ts';
import { concatenated } from '../core/joins.ts';
import { Namespace, Native, native, NO_OP, type Members } from '../core/natives.ts';
import { numberOf, wholeOf } from '../core/numbers.ts';
import { isTrue } from '../core/operators.ts';
import { percentFormat } from '../core/text.ts';
import { int, list, NdArray, numOf, PyError, Seq, Slice, textOf, tuple, type PyValue } from '../core/values.ts';
import { flattened } from '../core/views.ts';
import { castTo } from './dtypes.ts';
import { missingFile, pathOf, rowsIn, save, TextFile, written } from './files.ts';
import { transposed } from './transposed.ts';

/** A file's lines after the first `skip`, without comments or blanks. */
function contentLines(ctx: Context, file: PyValue, skip: number, mark: string): string[] {
  const open = file instanceof TextFile ? file : new TextFile(ctx, pathOf(file));
  return [...open.iterate()]
    .slice(skip)
    .map((line) => line.split(mark)[0].trim())
    .filter(Boolean);
}

/** `genfromtxt` gives a row of NaN for each line of words, which the reader of tables leaves out. */
function withLinesOfWords(ctx: Context, table: NdArray, lines: readonly string[]): NdArray {
  const [count, width] = table.shape;
  const extra = Math.max(0, lines.length - count);
  const first = lines.findIndex((line) => line.split(/[\s,;|"]+/).some((cell) => isNumber(cell)));
  const above = Math.min(extra, Math.max(0, first));
  const blank = (rows: number): NdArray => arrayOf('float', Array<number>(rows * width).fill(NaN), [rows, width]);
  return extra === 0 ? table : concatenated(ctx, [blank(above), table, blank(extra - above)], 0);
}

function textLoader(ctx: Context, keepsWords: boolean): Native {
  return native(
    'fname dtype comments delimiter skiprows|skip_header usecols unpack max_rows skip_footer ndmin encoding',
    (file, type, comments, _delimiter, skipped, columns, unpack, most, footer, rank) => {
      const [path, skip] = [pathOf(file), numberOf(ctx, skipped ?? false)];
      const start = skip + (file instanceof TextFile ? file.position : 0);
      const block = ctx.files.saved.get(path)?.(start) ?? ctx.files.given.table(path, start);
      if (!block) throw missingFile(path);
      const hasText = file instanceof TextFile || !ctx.files.saved.has(path);
      const lines = keepsWords && hasText ? contentLines(ctx, file, skip, textOf(comments ?? '#')) : [];
      const whole = withLinesOfWords(ctx, rowsIn(ctx, block), lines);
      const rows = new Slice([null, most ?? int(whole.shape[0] - wholeOf(ctx, footer ?? false))]);
      const picked = toArray(ctx, arrayItem(ctx, whole, tuple([rows, columns ?? new Slice([])])));
      const isFlat = picked.shape.includes(1) && numberOf(ctx, rank ?? false) < 2;
      const array = castTo(ctx, isFlat ? flattened(ctx, picked) : picked, type, 'float');
      return isTrue(ctx, unpack) ? transposed(ctx, array) : array;
    },
  );
}

function arrayIn(ctx: Context, bytes: Uint8Array, path: string): NdArray {
  const { shape, type, values } = inFile(path, () => readArray(bytes));
  ctx.budget.allocate(values.length);
  return arrayOf(type.startsWith('f') ? 'float' : type.startsWith('b') ? 'bool' : 'int', Array.from(values), shape);
}

/** The files in a `.npz`, of which only the one that is `wanted` is unpacked. */
function unpacked(
  ctx: Context,
  bytes: Uint8Array,
  path: string,
  wanted?: string,
): { names: string[]; file?: Uint8Array } {
  const names: string[] = [];
  function filter({ name, originalSize }: { name: string; originalSize: number }): boolean {
    names.push(name.replace(/\.npy$/, ''));
    if (names.at(-1) === wanted) ctx.budget.allocate(originalSize / 8);
    return names.at(-1) === wanted;
  }
  try {
    return { names, file: Object.values(unzipSync(bytes, { filter }))[0] };
  } catch (error) {
    if (error instanceof LimitExceeded) throw error;
    throw new PyError('OSError', `${path} is not a NumPy file, or is damaged`);
  }
}

/** What `np.load` makes of a `.npz` file. */
function archive(path: string, names: string[], arrayCalled: (name: string) => PyValue): PyValue {
  function item(key: PyValue): PyValue {
    if (!names.includes(textOf(key))) throw new PyError('KeyError', `${path} has no array called ${textOf(key)}`);
    return arrayCalled(textOf(key));
  }
  const members = {
    files: () => list([...names]),
    keys: native('', () => list([...names])),
    items: native('', () => list(names.map((name) => tuple([name, item(name)])))),
    close: NO_OP,
  };
  return Object.assign(new Namespace('NpzFile', members), { item, iterate: () => names });
}

function load(ctx: Context, path: string): PyValue {
  const saved = ctx.files.savedArrays.get(path);
  if (saved instanceof NdArray) return unwrapped(copyOf(ctx, saved));
  if (saved) return archive(path, [...saved.keys()], (name) => unwrapped(copyOf(ctx, saved.get(name) as NdArray)));
  const bytes = ctx.files.given.bytes(path);
  if (!bytes) throw missingFile(path);
  if (isNpy(bytes)) return unwrapped(arrayIn(ctx, bytes, path));
  return archive(path, unpacked(ctx, bytes, path).names, (name) =>
    unwrapped(arrayIn(ctx, unpacked(ctx, bytes, path, name).file as Uint8Array, path)),
  );
}

export function fileMembers(ctx: Context): Members {
  const snapshot = (value: PyValue): NdArray => copyOf(ctx, arrayFrom(ctx, value));
  function keep(file: PyValue, suffix: string, contents: () => NdArray | Map<string, NdArray>): PyValue {
    const path = !ctx.flow.isIn('loop') ? tryOrUndefined(() => pathOf(file)) : undefined;
    const kept = path && tryOrUndefined(contents);
    if (path && kept) ctx.files.savedArrays.set(path.endsWith(suffix) ? path : path + suffix, kept);
    return written(ctx);
  }
  const saveSeveral = new Native(({ positional: [file = null, ...unnamed], named }) => {
    const arrays = [...unnamed.map((value, i) => [`arr_${i}`, value] as const), ...named];
    return keep(file, '.npz', () => new Map(arrays.map(([name, value]) => [name, snapshot(value)])));
  });
  const saveText = native('fname X fmt **', (path, value, style) => {
    const text = style instanceof Seq ? style.items.map(textOf).join(' ') : textOf(style ?? '');
    const fields = text.match(/%[-+ #\d.]*[a-z]/gi);
    const asWritten = (number: number, column: number): number =>
      fields && Number.isFinite(number)
        ? Number(percentFormat(ctx, fields[column] ?? fields[0], numOf(number)))
        : number;
    return save(ctx, path, value, asWritten);
  });
  return {
    loadtxt: textLoader(ctx, false),
    genfromtxt: textLoader(ctx, true),
    load: native('file mmap_mode allow_pickle encoding', (file) => load(ctx, pathOf(file))),
    save: native('file arr **', (file, value) => keep(file, '.npy', () => snapshot(value))),
    savez: saveSeveral,
    savez_compressed: saveSeveral,
    savetxt: saveText,
  };
}
