// `json`, `csv`, `io`, pandas and h5py, as far as scripts read tables and parameters with them.
import type { Json } from '../../../base/model/types.ts';
import { inFile } from '../../formats/naming.ts';
import { inFileOrder } from '../../formats/table/columns.ts';
import { readTable } from '../../formats/table/read.ts';
import { shapeOf, steps } from '../core/arrays.ts';
import type { Context } from '../core/context.ts';
import { asIterator, dictOf, itemsOf, keyOf, mappedDict } from '../core/items.ts';
import { stacked } from '../core/joins.ts';
import { moduleOf, Namespace, native, NO_OP, passedOver, type Members } from '../core/natives.ts';
import { wholeOf } from '../core/numbers.ts';
import { show } from '../core/text.ts';
import { int, list, NdArray, numOf, PyError, Seq, textOf, tuple, type PyValue } from '../core/values.ts';
import { taken } from './array-methods.ts';
import { missingFile, openFile, pathOf, rowsIn, TextFile } from './files.ts';

const NUMBER_MARK = '\uE000';

function fromJson(ctx: Context, text: string): PyValue {
  function convert(value: Json): PyValue {
    ctx.budget.spend(2);
    if (typeof value === 'string' && value.startsWith(NUMBER_MARK))
      return numOf(Number(value.slice(1)), /[.e]/i.test(value) ? 'float' : 'int');
    if (typeof value !== 'object' || value === null) return value as PyValue;
    return Array.isArray(value)
      ? list(value.map(convert))
      : mappedDict(ctx, Object.entries(value), ([key, item]) => [key, convert(item)]);
  }
  // Python tells 1 from 1.0, so numbers pass through the parser as text.
  const marked = text.replace(/"(?:[^"\\]|\\.)*"|(-?\d[-+.\de]*)/gi, (whole, number?: string) =>
    number ? `"${NUMBER_MARK}${number}"` : whole,
  );
  try {
    return convert(JSON.parse(marked) as Json);
  } catch (error) {
    throw error instanceof SyntaxError ? new PyError('ValueError', 'this is not valid JSON') : error;
  }
}

/** A pandas table of numbers, with its columns by name or by number. The table's reader finds the header by itself. */
function dataFrame(ctx: Context, path: string, names: PyValue, skip: PyValue, hasHeader: boolean): PyValue {
  const text = [...new TextFile(ctx, path).iterate()].join('');
  const options = skip === null ? {} : { skip: wholeOf(ctx, skip) };
  const read = inFile(path, () => readTable(new TextEncoder().encode(text), path, options));
  const { values, columns: width } = inFile(path, () => inFileOrder(read));
  // Unless it is told that there is no header, pandas takes the first row for one.
  const losesRow = hasHeader && !read.names;
  if (losesRow)
    ctx.diagnostics.warn(`pandas takes the first row of numbers in ${path} for its header; header=None would keep it`);
  const table = rowsIn(ctx, { values: values.subarray(losesRow ? width : 0), columns: width });
  const headings = read.names?.map((name, i): PyValue[] => [name, int(read.places?.[i] ?? i)]);
  const given = names === null ? undefined : itemsOf(ctx, names).map((name, i) => [name, int(i)]);
  const places = dictOf(ctx, given ?? headings ?? steps(width, 1).map((i) => [int(i), int(i)]));
  const find = (key: PyValue): PyValue | undefined => {
    const place = places.values.get(keyOf(ctx, key));
    return place && taken(ctx, table, place, int(1));
  };
  function column(key: PyValue): NdArray {
    const found = find(key);
    if (found instanceof NdArray) return found;
    throw new PyError('KeyError', `${path} has no column of numbers called ${String(show(ctx, key))}`);
  }
  const members = {
    'values iloc': table,
    to_numpy: native('**', () => table),
    columns: list(itemsOf(ctx, places)),
    shape: tuple(shapeOf(table)),
  };
  return Object.assign(new Namespace('DataFrame', members, find), {
    item: (key: PyValue) => (key instanceof Seq ? stacked(ctx, key.items.map(column), 1) : column(key)),
  });
}

/** An Underworld checkpoint's file, whose one table is under `data` or `vertices`. */
function hdf5File(ctx: Context, path: string): PyValue {
  const block = ctx.files.saved.get(path)?.() ?? ctx.files.given.hdf5(path);
  if (!block) throw missingFile(path);
  const table = rowsIn(ctx, block);
  const item = (key: PyValue): PyValue =>
    /^\/?(data|vertices)$/.test(textOf(key))
      ? table
      : ctx.diagnostics.unknown(`the dataset ${textOf(key)} is not read`);
  return Object.assign(moduleOf('h5py.File', { close: NO_OP, get: native('name', item) }), { item });
}

export function fileModules(ctx: Context): Members {
  const contents = (file: PyValue): string[] => itemsOf(ctx, file).map(textOf);
  const readCsv = native(
    'filepath_or_buffer sep|delimiter names skiprows header delim_whitespace comment skipinitialspace',
    (path, _separator, names, skip, header) =>
      dataFrame(ctx, pathOf(path), names, skip, header === 'infer' ? names === null : header !== null),
    { header: 'infer' },
  );
  const inMemory = native('initial_value', (value) => {
    const [path, text] = [`text ${ctx.files.saved.size + 1}`, textOf(value ?? '')];
    ctx.files.saved.set(path, (skip) => inFileOrder(readTable(new TextEncoder().encode(text), path, { skip })));
    return new TextFile(ctx, path, text);
  });
  return {
    io: moduleOf('io', { StringIO: inMemory, open: openFile(ctx) }),
    json: moduleOf('json', {
      load: native('fp', (file) => fromJson(ctx, contents(file).join(''))),
      loads: native('s', (text) => fromJson(ctx, textOf(text))),
      'dump dumps': passedOver('output'),
    }),
    csv: moduleOf('csv', {
      reader: native('csvfile delimiter', (file, separator) => {
        const rows = contents(file).map((line) => list(line.replace(/\n$/, '').split(textOf(separator ?? ','))));
        return asIterator(ctx, list(rows));
      }),
      'writer DictWriter': passedOver('output'),
    }),
    pickle: moduleOf('pickle', { dump: passedOver('output') }),
    pandas: moduleOf('pandas', { read_csv: readCsv, read_table: readCsv }),
    h5py: moduleOf('h5py', {
      File: native('name mode **', (path, mode) =>
        mode === null || mode === 'r' ? hdf5File(ctx, pathOf(path)) : passedOver('output'),
      ),
    }),
  };
}
