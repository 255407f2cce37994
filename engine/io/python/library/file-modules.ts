// `json`, `csv`, `io`, pandas and h5py, as far as scripts read tables and parameters with them.
import type { Json } from '../../../base/model/types.ts';
import type { Context } from '../core/context.ts';
import { asIterator, itemsOf, mappedDict } from '../core/items.ts';
import { moduleOf, native, NO_OP, passedOver, type Members } from '../core/natives.ts';
import { list, numOf, PyError, textOf, type PyValue } from '../core/values.ts';
import { openFile, pathOf, rowsIn, TextFile, written } from './files.ts';
import { quotedCells, readCsv } from './text-tables.ts';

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

/** An Underworld checkpoint's file, whose one table is under `data` or `vertices`. */
function hdf5File(ctx: Context, path: string): PyValue {
  const table = rowsIn(ctx, ctx.files.field(path));
  const item = (key: PyValue): PyValue =>
    /^\/?(data|vertices)$/.test(textOf(key))
      ? table
      : ctx.diagnostics.unknown(`the dataset ${textOf(key)} is not read`);
  return Object.assign(moduleOf('h5py.File', { close: NO_OP, get: native('name', item) }), { item });
}

export function fileModules(ctx: Context): Members {
  const contents = (file: PyValue): string[] => itemsOf(ctx, file).map(textOf);
  const inMemory = native('initial_value', (value) =>
    value === null ? passedOver('output') : new TextFile(ctx, 'the text', textOf(value)),
  );
  return {
    io: moduleOf('io', { StringIO: inMemory, open: openFile(ctx) }),
    json: moduleOf('json', {
      load: native('fp', (file) => fromJson(ctx, contents(file).join(''))),
      loads: native('s', (text) => fromJson(ctx, textOf(text))),
      'dump dumps': passedOver('output'),
    }),
    csv: moduleOf('csv', {
      reader: native('csvfile delimiter', (file, separator) => {
        const rows = contents(file).map((line) =>
          list(line === '\n' ? [] : quotedCells(line.replace(/\n$/, ''), textOf(separator ?? ','))),
        );
        return asIterator(ctx, list(rows));
      }),
      'writer DictWriter': passedOver('output'),
    }),
    pickle: moduleOf('pickle', { dump: passedOver('output') }),
    pandas: moduleOf('pandas', { read_csv: readCsv(ctx, ','), read_table: readCsv(ctx, '\t') }),
    h5py: moduleOf('h5py', {
      File: native('name mode **', (path, mode) =>
        mode === null || mode === 'r' ? hdf5File(ctx, pathOf(path)) : written(ctx, path),
      ),
    }),
  };
}
