import { unusedName } from '../../../base/model/names.ts';
import type { TableSetting } from '../../../graph/declaration/settings.ts';
import { readTable } from '../../../graph/lowering/literals.ts';
import { floatText, toCode, type Code } from './code.ts';
import { literalCode } from './literal.ts';
import { stringLiteral } from './text.ts';
import type { Writer } from './writer.ts';

/** More numbers than this go in a file of their own. */
const MOST_INLINE = 400;
/** Likewise in a script that should stand alone. Beyond this it would be too long for an editor, or to read back. */
const MOST_STANDALONE = 30_000;

/** An array that a script loads from beside itself. */
export interface SideArray {
  name: string;
  columns: number;
  values: Float64Array;
}

/** Writes tables of numbers: in the script where they are small, and beside it where they are not. */
export class Tables {
  readonly #writer: Writer;
  readonly #files = new Map<string, SideArray>();

  constructor(writer: Writer) {
    this.#writer = writer;
  }

  get files(): SideArray[] {
    return [...this.#files.values()];
  }

  #fileName(node: string): string {
    const { stem, takenFiles = [] } = this.#writer.options;
    const wanted = [stem, node]
      .filter(Boolean)
      .join('_')
      .normalize()
      .replace(/[^\p{L}\p{M}\p{N}_-]+/gu, '_');
    const taken = [...takenFiles, ...this.files.map(({ name }) => name)];
    // Some file systems ignore case.
    const has = (name: string): boolean => taken.some((file) => file.toLowerCase() === `${name}.npy`.toLowerCase());
    return `${unusedName(wanted, { has })}.npy`;
  }

  /** As a NumPy array. `node` names its file, if it needs one. */
  array(setting: TableSetting, node: string, kept?: number): Code {
    const { rows, columns, values, resource } = readTable(setting, this.#writer.model);
    const width = kept ?? columns;
    // A variable's data has two axes, and a file's one column would read back with one.
    const asColumn = width === 1 ? '.reshape(-1, 1)' : '';
    if (rows === 0) return toCode(`np.zeros((0, ${width}))`);
    if (values.length > (this.#writer.options.isStandalone ? MOST_STANDALONE : MOST_INLINE)) {
      const file = this.#files.get(resource.key) ?? { name: this.#fileName(node), columns, values };
      this.#files.set(resource.key, file);
      return toCode(`np.load(${stringLiteral(file.name)})${width < columns ? `[:, :${width}]` : asColumn}`);
    }
    const cell = (row: number, column: number): string => {
      const value = values[row * columns + column];
      const typed = Array.isArray(setting) ? literalCode(setting[row][column], this.#writer) : undefined;
      return typed?.type === 'double' ? typed.text : floatText(value);
    };
    const row = (i: number): string => Array.from({ length: width }, (_, j) => cell(i, j)).join(', ');
    const list = Array.from({ length: rows }, (_, i) => (width === 1 ? row(i) : `(${row(i)})`)).join(', ');
    return toCode(`np.array([${list}])${asColumn}`);
  }
}
