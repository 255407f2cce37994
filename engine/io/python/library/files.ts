// The files that a script reads. One that is missing raises an error, which the script may catch.
import { tryOrUndefined } from '../../../base/model/problem.ts';
import type { DataBlock } from '../../../base/model/types.ts';
import { productOf } from '../../../compute/mesh/grid.ts';
import { arrayFrom, arrayOf } from '../core/arrays.ts';
import { materialized, valuesOf } from '../core/columns.ts';
import type { Context } from '../core/context.ts';
import type { PathKind, Saved } from '../core/files.ts';
import { advance } from '../core/items.ts';
import { changing, memberOf, native, Native, NO_OP, passedOver } from '../core/natives.ts';
import { doubleTerm } from '../core/numbers.ts';
import { joined } from '../core/terms.ts';
import {
  Cursor,
  list,
  PyObject,
  textOf,
  typeNameOf,
  type NdArray,
  type PyValue,
  type Unknown,
} from '../core/values.ts';
import type { SavedField } from '../types.ts';

/** A file that is open for reading. */
export class TextFile extends PyObject {
  readonly typeName = 'file';
  readonly path: string;
  /** How many lines have been read. */
  override readonly slots: Cursor;
  readonly #ctx: Context;
  readonly #lines: string[];

  constructor(ctx: Context, path: string, text = ctx.files.text(path)) {
    super();
    ctx.budget.spend(text.length / 20);
    this.#ctx = ctx;
    this.path = path;
    this.slots = new Cursor(ctx.flow.depth.branch);
    this.#lines = text.replace(/\r\n?/g, '\n').match(/.*\n|.+/g) ?? [];
  }

  /** The lines that have not been read yet, up to `most` of them. */
  lines(most = Infinity): string[] {
    const { taken } = this.slots;
    const lines = this.#lines.slice(taken, taken + most);
    advance(this.#ctx, this.slots, taken + lines.length);
    return lines;
  }

  rest(): string {
    return this.lines().join('');
  }

  override *iterate(): Generator<string> {
    while (this.slots.taken < this.#lines.length) yield this.lines(1)[0];
  }

  override escapeTo(unknown: Unknown): void {
    this.#ctx.undoLog.set(this.slots, 0, unknown);
  }

  override attribute(name: string): PyValue | undefined {
    const reading = (read: () => PyValue): Native => changing(native('', read), this);
    const members = {
      read: reading(() => this.rest()),
      readline: reading(() => this.lines(1)[0] ?? ''),
      readlines: reading(() => list(this.lines())),
      close: NO_OP,
    };
    return memberOf(members, name);
  }
}

/** A `pathlib.Path`, an open file or text, as the path that it stands for. */
export const pathOf = (value: PyValue): string =>
  value instanceof TextFile ? value.path : value instanceof PyObject && value.text ? value.text() : textOf(value);

/** Notes what a script does to a path, if that is known. */
export const changeFile = (ctx: Context, path: PyValue, kind: PathKind, contents?: Saved): void =>
  tryOrUndefined(() => ctx.files.change(pathOf(path), kind, contents));

export const openFile = (ctx: Context): Native =>
  native('file mode buffering encoding errors newline', (path, mode) => {
    if (!/[wax+]/.test(textOf(mode ?? 'r'))) return new TextFile(ctx, pathOf(path));
    changeFile(ctx, path, 'file');
    return mode === 'r+'
      ? ctx.diagnostics.unknown('a file that is both read and written is not read')
      : passedOver('output');
  });

/** Reports a statement that writes a file. What is saved in any loop or a branch is not kept. */
export function written(ctx: Context, path: PyValue, contents?: () => Saved): Unknown {
  const passed = passedOver('output');
  changeFile(
    ctx,
    path,
    'file',
    contents && !ctx.timeline.pass && !ctx.flow.isIn('loop') && !ctx.flow.isIn('branch')
      ? tryOrUndefined(contents)
      : undefined,
  );
  ctx.diagnostics.skip(passed.reason);
  return passed;
}

/** A way to get an array's rows later, as they are now. */
export function snapshotOf(ctx: Context, value: PyValue): () => Pick<DataBlock, 'values' | 'columns'> {
  const given = arrayFrom(ctx, value);
  const { over, cells, nums, shape, buffer } = given.over?.mask ? materialized(ctx, given) : given;
  const place = over?.place.sym();
  const columns = productOf(over ? shape : shape.slice(1));
  const [kept, terms] = [arrayOf(buffer.type, [...cells]), place ? nums.map(doubleTerm) : []];
  return () => ({
    columns,
    values: place ? ctx.evaluator.values(joined(terms), place) : Float64Array.from(valuesOf(ctx, kept)),
  });
}

/** The `save` of one of Underworld's objects. One that is given units holds other numbers, and is not kept. */
export const saving = (ctx: Context, array: NdArray, mesh?: SavedField['mesh']): Native =>
  new Native(({ positional, named }) => {
    const path = positional[0] ?? named.get('filename') ?? null;
    ctx.timeline.pass?.saves();
    const hasUnits = [...positional, ...named.values()].some((value) => typeNameOf(value) === 'Quantity');
    return written(ctx, path, () => {
      const rows = snapshotOf(ctx, array);
      return hasUnits ? {} : { field: () => ({ ...rows(), source: pathOf(path), mesh }) };
    });
  });

/** The numbers of a file, as an array of rows. */
export function rowsIn(ctx: Context, { values, columns }: Pick<DataBlock, 'values' | 'columns'>): NdArray {
  ctx.budget.allocate(values.length);
  return arrayOf('float', Array.from(values), [values.length / columns, columns]);
}
