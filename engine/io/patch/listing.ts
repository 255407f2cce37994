// A model's script as one text, with the lines of each node and those that were not read.
import type { Source } from '../../base/model/types.ts';
import { bytesOfSource } from '../open/source.ts';
import { cellsIn } from './file.ts';
import { originsOf } from './origins.ts';
import { statementsOf, type Statement } from './statements.ts';

/** Its rows count from 1, through all the cells of a notebook. */
export interface Listing {
  text: string;
  /** Each row's line within its cell. The row that heads a cell has none. */
  numbers: (number | undefined)[];
  /** Each node's runs of rows. */
  lines: Map<string, [first: number, last: number][]>;
  /** The node that each row has most to do with. */
  owners: Map<number, string>;
  skipped: (Source['skipped'][number] & { row: number })[];
}

export function listingOf(source: Source): Listing {
  const cells = cellsIn(source.name, bytesOfSource(source));
  const rows: [text: string, line?: number][] = [];
  const starts = new Map<number | undefined, number>();
  for (const { cell, code } of cells) {
    if (cell) rows.push([`# %% cell ${cell}`]);
    starts.set(cell, rows.length);
    code.split('\n').forEach((line, i) => rows.push([line, i + 1]));
  }
  const rowOf = (cell: number | undefined, line: number): number =>
    Math.min((starts.get(cell) ?? 0) + line, rows.length);
  const runOf = ({ cell, tokens }: Statement): [number, number] => [
    rowOf(cell, tokens[0].line),
    rowOf(cell, tokens[tokens.length - 1].line),
  ];
  const { statements, owners } = originsOf(statementsOf(cells), source.nodes);
  const owned = [...owners].flatMap(([statement, name]) => {
    const [first, last] = runOf(statement);
    return Array.from({ length: last - first + 1 }, (_, i): [number, string] => [first + i, name]);
  });
  return {
    text: rows.map(([text]) => text).join('\n'),
    numbers: rows.map(([, line]) => line),
    lines: new Map([...statements].map(([name, own]) => [name, own.map(runOf)])),
    owners: new Map(owned),
    skipped: source.skipped.map((statement) => ({
      ...statement,
      row: rowOf(statement.cell, Math.max(1, statement.line)),
    })),
  };
}
