// The parts of NumPy that load and save: tables of text, and its own `.npy` and `.npz` files.
import { unzipSync } from 'fflate';
import { inFile } from '../../formats/naming.ts';
import { isNpy, readArray } from '../../formats/npy.ts';
import { isNumber } from '../../formats/table/cells.ts';
import { arrayFrom, arrayOf, copyOf, toArray, unwrapped } from '../core/arrays.ts';
import { Stopped } from '../core/budget.ts';
import { arrayItem } from '../core/indexing.ts';
import { concatenated } from '../core/joins.ts';
import { Namespace, Native, native, NOTHING, type Members } from '../core/natives.ts';
import { numberOf, wholeOf } from '../core/numbers.ts';
import { isTrue } from '../core/operators.ts';
import type { Run } from '../core/run.ts';
import { percentFormat } from '../core/text.ts';
import {
  int,
  list,
  NdArray,
  numOf,
  PyError,
  Seq,
  Slice,
  textOf,
  tuple,
  unlessRefused,
  type Value,
} from '../core/values.ts';
import { flattened } from '../core/views.ts';
import { castTo } from './dtypes.ts';
import { missingFile, pathOf, rowsIn, save, TextFile, written } from './files.ts';
import { transposed } from './transposed.ts';

/** A file's lines after the first `skip`, without comments or blanks. */
function contentLines(run: Run, file: Value, skip: number, mark: string): string[] {
  const open = file instanceof TextFile ? file : new TextFile(run, pathOf(file));
  return [...open.iterate()]
    .slice(skip)
    .map((line) => line.split(mark)[0].trim())
    .filter(Boolean);
}

/** `genfromtxt` gives a row of NaN for each line of words, which the reader of tables leaves out. */
function withLinesOfWords(run: Run, table: NdArray, lines: readonly string[]): NdArray {
  const [count, width] = table.shape;
  const extra = Math.max(0, lines.length - count);
  const first = lines.findIndex((line) => line.split(/[\s,;|"]+/).some((cell) => isNumber(cell)));
  const above = Math.min(extra, Math.max(0, first));
  const blank = (rows: number): NdArray => arrayOf('float', Array<number>(rows * width).fill(NaN), [rows, width]);
  return extra === 0 ? table : concatenated(run, [blank(above), table, blank(extra - above)], 0);
}

function textLoader(run: Run, keepsWords: boolean): Native {
  return native(
    'fname dtype comments delimiter skiprows|skip_header usecols unpack max_rows skip_footer ndmin encoding',
    (file, type, comments, _delimiter, skipped, columns, unpack, most, footer, rank) => {
      const [path, skip] = [pathOf(file), numberOf(run, skipped ?? false)];
      const start = skip + (file instanceof TextFile ? file.position : 0);
      const block = run.saved.get(path)?.(start) ?? run.files.table(path, start);
      if (!block) throw missingFile(path);
      const hasText = file instanceof TextFile || !run.saved.has(path);
      const lines = keepsWords && hasText ? contentLines(run, file, skip, textOf(comments ?? '#')) : [];
      const whole = withLinesOfWords(run, rowsIn(run, block), lines);
      const rows = new Slice([null, most ?? int(whole.shape[0] - wholeOf(run, footer ?? false))]);
      const picked = toArray(run, arrayItem(run, whole, tuple([rows, columns ?? new Slice([])])));
      const isFlat = picked.shape.includes(1) && numberOf(run, rank ?? false) < 2;
      const array = castTo(run, isFlat ? flattened(run, picked) : picked, type, 'float');
      return isTrue(run, unpack) ? transposed(run, array) : array;
    },
  );
}

function arrayIn(run: Run, bytes: Uint8Array, path: string): NdArray {
  const { shape, type, values } = inFile(path, () => readArray(bytes));
  run.allocate(values.length);
  return arrayOf(type.startsWith('f') ? 'float' : type.startsWith('b') ? 'bool' : 'int', Array.from(values), shape);
}

/** The files in a `.npz`, of which only the one that is `wanted` is unpacked. */
function unpacked(run: Run, bytes: Uint8Array, path: string, wanted?: string): { names: string[]; file?: Uint8Array } {
  const names: string[] = [];
  function filter({ name, originalSize }: { name: string; originalSize: number }): boolean {
    names.push(name.replace(/\.npy$/, ''));
    if (names.at(-1) === wanted) run.allocate(originalSize / 8);
    return names.at(-1) === wanted;
  }
  try {
    return { names, file: Object.values(unzipSync(bytes, { filter }))[0] };
  } catch (error) {
    if (error instanceof Stopped) throw error;
    throw new PyError('OSError', `${path} is not a NumPy file, or is damaged`);
  }
}

/** What `np.load` makes of a `.npz` file. */
function archive(path: string, names: string[], arrayCalled: (name: string) => Value): Value {
  function item(key: Value): Value {
    if (!names.includes(textOf(key))) throw new PyError('KeyError', `${path} has no array called ${textOf(key)}`);
    return arrayCalled(textOf(key));
  }
  const members = {
    files: () => list([...names]),
    keys: native('', () => list([...names])),
    items: native('', () => list(names.map((name) => tuple([name, item(name)])))),
    close: NOTHING,
  };
  return Object.assign(new Namespace('NpzFile', members), { item, iterate: () => names });
}

function load(run: Run, path: string): Value {
  const saved = run.savedArrays.get(path);
  if (saved instanceof NdArray) return unwrapped(copyOf(run, saved));
  if (saved) return archive(path, [...saved.keys()], (name) => unwrapped(copyOf(run, saved.get(name) as NdArray)));
  const bytes = run.files.bytes(path);
  if (!bytes) throw missingFile(path);
  if (isNpy(bytes)) return unwrapped(arrayIn(run, bytes, path));
  return archive(path, unpacked(run, bytes, path).names, (name) =>
    unwrapped(arrayIn(run, unpacked(run, bytes, path, name).file as Uint8Array, path)),
  );
}

export function fileMembers(run: Run): Members {
  const snapshot = (value: Value): NdArray => copyOf(run, arrayFrom(run, value));
  function keep(file: Value, suffix: string, contents: () => NdArray | Map<string, NdArray>): Value {
    const path = run.depth.loops === 0 ? unlessRefused(() => pathOf(file)) : undefined;
    const kept = path && unlessRefused(contents);
    if (path && kept) run.savedArrays.set(path.endsWith(suffix) ? path : path + suffix, kept);
    return written(run);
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
        ? Number(percentFormat(run, fields[column] ?? fields[0], numOf(number)))
        : number;
    return save(run, path, value, asWritten);
  });
  return {
    loadtxt: textLoader(run, false),
    genfromtxt: textLoader(run, true),
    load: native('file mmap_mode allow_pickle encoding', (file) => load(run, pathOf(file))),
    save: native('file arr **', (file, value) => keep(file, '.npy', () => snapshot(value))),
    savez: saveSeveral,
    savez_compressed: saveSeveral,
    savetxt: saveText,
  };
}
