// What a patch has changed, for people to read.
import { createTwoFilesPatch, FILE_HEADERS_ONLY, structuredPatch } from 'diff';
import type { Source } from '../../base/model/types.ts';
import { encodingOf } from '../formats/text.ts';
import { bytesOfSource } from '../open/source.ts';
import { cellsIn } from './file.ts';

export interface Hunk {
  cell?: number;
  /** The first line's number, before and after. */
  oldStart: number;
  newStart: number;
  oldLines: number;
  newLines: number;
  /** Each starts with `-`, `+` or a space. */
  lines: string[];
}

export function hunksBetween(before: Source, after: Source, context = 2): Hunk[] {
  const [old, patched] = [before, after].map((source) => cellsIn(source.name, bytesOfSource(source)));
  const [oldCodes, codes] = [old, patched].map((cells) => cells.map(({ code }) => code.replace(/\n?$/, '\n')));
  return old.flatMap(({ cell }, i) =>
    structuredPatch('', '', oldCodes[i], codes[i], '', '', { context }).hunks.map((hunk) => ({ ...hunk, cell })),
  );
}

function exactText(source: Source): string {
  const bytes = bytesOfSource(source);
  return new TextDecoder(encodingOf(bytes), { ignoreBOM: true }).decode(bytes);
}

/** A script's is one that `patch` can apply. A notebook's is of the code in its cells. */
export function unifiedDiff(path: string, before: Source, after: Source): string {
  const hunks = hunksBetween(before, after, 3);
  if (hunks.length === 0) return '';
  if (hunks[0].cell === undefined)
    return createTwoFilesPatch(path, path, exactText(before), exactText(after), undefined, undefined, {
      context: 3,
      headerOptions: FILE_HEADERS_ONLY,
    });
  const blocks = hunks.flatMap(({ cell, oldStart, oldLines, newStart, newLines, lines }) => [
    `@@ -${oldStart},${oldLines} +${newStart},${newLines} @@ cell ${cell}`,
    ...lines,
  ]);
  return [`--- ${path}`, `+++ ${path}`, ...blocks, ''].join('\n');
}
