// The files that a script reads. One that is missing raises an error, which the script may catch.
import type { DataBlock } from '../../../base/model/types.ts';
import { productOf } from '../../../compute/mesh/grid.ts';
import { arrayOf } from '../core/arrays.ts';
import { valuesOf } from '../core/columns.ts';
import type { Context } from '../core/context.ts';
import { memberOf, native, NO_OP, passedOver, type Native } from '../core/natives.ts';
import { doubleTerm } from '../core/numbers.ts';
import { joined } from '../core/terms.ts';
import { list, PyError, PyObject, rowsBehind, textOf } from '../core/values.ts';
import type { NdArray, Unknown, PyValue } from '../core/values.ts';

export const missingFile = (path: string): PyError =>
  new PyError('FileNotFoundError', `the file ${path} is missing`, { code: 'missing-file', file: path });

/** A file that is open for reading. */
export class TextFile extends PyObject {
  readonly typeName = 'file';
  readonly path: string;
  readonly #lines: string[];
  #next = 0;

  constructor(ctx: Context, path: string, text = ctx.files.given.text(path)) {
    super();
    if (text === undefined) throw missingFile(path);
    ctx.budget.spend(text.length / 20);
    this.path = path;
    this.#lines = text.replace(/\r\n?/g, '\n').match(/.*\n|.+/g) ?? [];
  }

  /** How many lines have been read. */
  get position(): number {
    return this.#next;
  }

  override *iterate(): Generator<string> {
    while (this.#next < this.#lines.length) yield this.#lines[this.#next++];
  }

  override attribute(name: string): PyValue | undefined {
    const members = {
      read: native('', () => [...this.iterate()].join('')),
      readline: native('', () => this.#lines[this.#next++] ?? ''),
      readlines: native('', () => list([...this.iterate()])),
      close: NO_OP,
    };
    return memberOf(members, name);
  }
}

/** A `pathlib.Path`, an open file or text, as the path that it stands for. */
export const pathOf = (value: PyValue): string =>
  value instanceof TextFile ? value.path : value instanceof PyObject && value.text ? value.text() : textOf(value);

export const openFile = (ctx: Context): Native =>
  native('file mode **', (path, mode) =>
    typeof mode === 'string' && /[wax]/.test(mode) ? passedOver('output') : new TextFile(ctx, pathOf(path)),
  );

/** Reports a statement that writes a file. */
export function written(ctx: Context): Unknown {
  const passed = passedOver('output');
  ctx.diagnostics.skip(passed.reason);
  return passed;
}

/** Notes the table that a script saves, as it is now. `asWritten` gives a number as the file would hold it. */
export function save(
  ctx: Context,
  path: PyValue,
  value: PyValue,
  asWritten = (number: number, _column: number) => number,
): PyValue {
  const given = typeof path === 'string' && rowsBehind(value);
  if (given && !ctx.flow.isIn('loop') && !given.over?.mask) {
    const place = given.over?.place.sym();
    const { cells, nums, shape } = given;
    const columns = productOf(given.over ? shape : shape.slice(1));
    const [kept, terms] = [arrayOf(given.buffer.type, [...cells]), nums.map(doubleTerm)];
    ctx.files.saved.set(path, () => {
      const values = place ? ctx.evaluator.values(joined(terms), place) : Float64Array.from(valuesOf(ctx, kept));
      return { source: path, columns, values: values.map((number, i) => asWritten(number, i % columns)) };
    });
  }
  return written(ctx);
}

/** The numbers of a file, as an array of rows. */
export function rowsIn(ctx: Context, { values, columns }: Pick<DataBlock, 'values' | 'columns'>): NdArray {
  ctx.budget.allocate(values.length);
  return arrayOf('float', Array.from(values), [values.length / columns, columns]);
}
