import type { Json } from '../../../base/model/types.ts';
// `json`, `csv`, `io`, pandas and h5py, as far as scripts read tables and parameters with them.
import { inFile } from '../../formats/naming.ts';
import { inFileOrder } from '../../formats/table/columns.ts';
import { readTable } from '../../formats/table/read.ts';
import { shapeOf, steps } from '../core/arrays.ts';
import { asIterator, dictOf, itemsOf, keyOf } from '../core/items.ts';
import { stacked } from '../core/joins.ts';
import { moduleOf, Namespace, native, NOTHING, passedOver, spellings, type Members } from '../core/natives.ts';
import { wholeOf } from '../core/numbers.ts';
import type { Run } from '../core/run.ts';
import { show } from '../core/text.ts';
import { int, list, NdArray, numOf, PyError, Seq, textOf, tuple, type Value } from '../core/values.ts';
import { taken } from './array-methods.ts';
import { missingFile, openFile, pathOf, rowsIn, TextFile } from './files.ts';

const NUMBER_MARK = '\uE000';

function fromJson(run: Run, text: string): Value {
  function convert(value: Json): Value {
    run.spend(2);
    if (typeof value === 'string' && value.startsWith(NUMBER_MARK))
      return numOf(Number(value.slice(1)), /[.e]/i.test(value) ? 'float' : 'int');
    if (typeof value !== 'object' || value === null) return value as Value;
    return Array.isArray(value)
      ? list(value.map(convert))
      : dictOf(
          run,
          Object.entries(value).map(([key, item]) => [key, convert(item)]),
        );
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
function dataFrame(run: Run, path: string, names: Value, skip: Value, hasHeader: boolean): Value {
  const text = [...new TextFile(run, path).iterate()].join('');
  const options = skip === null ? {} : { skip: wholeOf(run, skip) };
  const read = inFile(path, () => readTable(new TextEncoder().encode(text), path, options));
  const { values, columns: width } = inFile(path, () => inFileOrder(read));
  // Unless it is told that there is no header, pandas takes the first row for one.
  const losesRow = hasHeader && !read.names;
  if (losesRow) run.warn(`pandas takes the first row of numbers in ${path} for its header; header=None would keep it`);
  const table = rowsIn(run, { values: values.subarray(losesRow ? width : 0), columns: width });
  const headings = read.names?.map((name, i): Value[] => [name, int(read.places?.[i] ?? i)]);
  const given = names === null ? undefined : itemsOf(run, names).map((name, i) => [name, int(i)]);
  const places = dictOf(run, given ?? headings ?? steps(width, 1).map((i) => [int(i), int(i)]));
  const find = (key: Value): Value | undefined => {
    const place = places.values.get(keyOf(run, key));
    return place && taken(run, table, place, int(1));
  };
  function column(key: Value): NdArray {
    const found = find(key);
    if (found instanceof NdArray) return found;
    throw new PyError('KeyError', `${path} has no column of numbers called ${String(show(run, key))}`);
  }
  const members = {
    values: table,
    iloc: table,
    to_numpy: native('**', () => table),
    columns: list(itemsOf(run, places)),
    shape: tuple(shapeOf(table)),
  };
  return Object.assign(new Namespace('DataFrame', members, find), {
    item: (key: Value) => (key instanceof Seq ? stacked(run, key.items.map(column), 1) : column(key)),
  });
}

/** An Underworld checkpoint's file, whose one table is under `data` or `vertices`. */
function hdf5File(run: Run, path: string): Value {
  const block = run.saved.get(path)?.() ?? run.files.hdf5(path);
  if (!block) throw missingFile(path);
  const table = rowsIn(run, block);
  const item = (key: Value): Value =>
    /^\/?(data|vertices)$/.test(textOf(key)) ? table : run.unknown(`the dataset ${textOf(key)} is not read`);
  return Object.assign(moduleOf('h5py.File', { close: NOTHING, get: native('name', item) }), { item });
}

export function fileModules(run: Run): Members {
  const contents = (file: Value): string[] => itemsOf(run, file).map(textOf);
  const readCsv = native(
    'filepath_or_buffer sep|delimiter names skiprows header delim_whitespace comment skipinitialspace',
    (path, _separator, names, skip, header) =>
      dataFrame(run, pathOf(path), names, skip, header === 'infer' ? names === null : header !== null),
    { header: 'infer' },
  );
  const inMemory = native('initial_value', (value) => {
    const [path, text] = [`text ${run.saved.size + 1}`, textOf(value ?? '')];
    run.saved.set(path, (skip) => inFileOrder(readTable(new TextEncoder().encode(text), path, { skip })));
    return new TextFile(run, path, text);
  });
  return {
    io: moduleOf('io', { StringIO: inMemory, open: openFile(run) }),
    json: moduleOf('json', {
      load: native('fp', (file) => fromJson(run, contents(file).join(''))),
      loads: native('s', (text) => fromJson(run, textOf(text))),
      ...spellings([['dump dumps', passedOver('output')]]),
    }),
    csv: moduleOf('csv', {
      reader: native('csvfile delimiter', (file, separator) =>
        asIterator(
          run,
          list(contents(file).map((line) => list(line.replace(/\n$/, '').split(textOf(separator ?? ','))))),
        ),
      ),
      ...spellings([['writer DictWriter', passedOver('output')]]),
    }),
    pickle: moduleOf('pickle', { dump: passedOver('output') }),
    pandas: moduleOf('pandas', { read_csv: readCsv, read_table: readCsv }),
    h5py: moduleOf('h5py', {
      File: native('name mode **', (path, mode) =>
        mode === null || mode === 'r' ? hdf5File(run, pathOf(path)) : passedOver('output'),
      ),
    }),
  };
}
