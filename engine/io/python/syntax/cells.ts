import { ModelError } from '../../../base/model/problem.ts';
import type { ScriptSource } from '../types.ts';

/** A script is one cell with no number. */
export interface NotebookCell {
  /** Counting from 1, over cells of every type. */
  cell?: number;
  code: string;
  /** Its notebook says that it ran in Python 2. */
  isPython2?: boolean;
}

/** Cell magics whose body is still Python. */
const RUNS_PYTHON = /^\s*%%(time|timeit|capture|prun|px)\b/;

const withPlainLineEnds = (text: string): string => text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');

const member = (owner: unknown, name: string): unknown =>
  typeof owner === 'object' && owner ? Reflect.get(owner, name) : undefined;

function parseNotebook(name: string, text: string): { cells: unknown[]; isPython2: boolean } {
  let notebook: unknown;
  try {
    notebook = JSON.parse(text);
  } catch {
    throw new ModelError(`${name} is not a whole notebook: its JSON is damaged or cut short`);
  }
  // Before version 4, the cells were in a worksheet.
  const cells = member(notebook, 'cells') ?? member(member(member(notebook, 'worksheets'), '0'), 'cells');
  if (!Array.isArray(cells)) throw new ModelError(`${name} is not a notebook: it has no cells`);
  const version = member(member(member(notebook, 'metadata'), 'language_info'), 'version');
  return { cells, isPython2: String(version).startsWith('2.') };
}

export function cellsOf({ name, text }: ScriptSource): NotebookCell[] {
  const plain = withPlainLineEnds(text);
  if (!/\.ipynb$/i.test(name) && !/^\s*\{\s*"(cells|metadata|nbformat)"/.test(plain)) return [{ code: plain }];
  const { cells, isPython2 } = parseNotebook(name, plain);
  return cells.flatMap((cell, i) => {
    const source = [member(cell, 'source') ?? member(cell, 'input')].flat();
    const code = withPlainLineEnds(source.filter((line) => typeof line === 'string').join(''));
    if (member(cell, 'cell_type') !== 'code') return [];
    const isOtherLanguage = /^\s*%%/.test(code) && !RUNS_PYTHON.test(code);
    return [{ cell: i + 1, isPython2, code: isOtherLanguage ? code.trimStart().split('\n')[0] : code }];
  });
}
