// A script's or a notebook's file, in which some characters of the code are replaced and every other byte stays.
import { findNodeAtLocation, parseTree, type Node } from 'jsonc-parser';
import { ModelError } from '../../base/model/problem.ts';
import { decodeText, encodingOf, LINE_END } from '../formats/text.ts';
import { cellsOf, type NotebookCell } from '../python/syntax/cells.ts';

/** A replacement in the code of a cell, whose lines end in `\n` whatever the file's do. */
export interface Edit {
  cell?: number;
  from: number;
  to: number;
  text: string;
}

export const cellsIn = (name: string, bytes: Uint8Array): NotebookCell[] => cellsOf({ name, text: decodeText(bytes) });

/** An offset in `raw`, given one that counts each match of `pattern` as one character. */
function rawOffset(raw: string, offset: number, pattern: RegExp): number {
  let shifted = offset;
  for (const { index, 0: match } of raw.matchAll(pattern)) {
    if (index >= shifted) break;
    shifted += match.length - 1;
  }
  return shifted;
}

function inScript(raw: string, { from, to, text }: Edit): Edit {
  const [start, end] = [from, to].map((offset) => rawOffset(raw, offset, LINE_END));
  const [lineEnd] = raw.slice(start).match(LINE_END) ?? raw.match(LINE_END) ?? ['\n'];
  return { from: start, to: end, text: text.replaceAll('\n', lineEnd) };
}

const ESCAPE = /\\u....|\\./g;

/** A cell's code is one string of the notebook's JSON, or a list of them with a line in each. */
function inNotebook(raw: string, tree: Node, { cell = 1, from, to, text }: Edit): Edit {
  const cells = findNodeAtLocation(tree, ['cells']) ?? findNodeAtLocation(tree, ['worksheets', 0, 'cells']);
  const [source] = ['source', 'input'].flatMap((key) => findNodeAtLocation(cells as Node, [cell - 1, key]) ?? []);
  const strings = (source.children ?? [source]).filter(({ type }) => type === 'string');
  const code = strings.map(({ value }) => value as string).join('');
  function place(offset: number, isEnd: boolean): number {
    let rest = rawOffset(code, offset + Number(code.startsWith('\uFEFF')), /\r\n/g);
    let i = 0;
    while (i < strings.length - 1 && rest >= strings[i].value.length + Number(isEnd)) rest -= strings[i++].value.length;
    const start = strings[i].offset + 1;
    return start + rawOffset(raw.slice(start, start + strings[i].length), rest, ESCAPE);
  }
  const [first, second] = strings;
  const nextString = second ? raw.slice(first.offset + first.length - 1, second.offset + 1) : '';
  const lineEnd = (code.includes('\r\n') ? String.raw`\r\n` : String.raw`\n`) + nextString;
  const lines = text.split('\n').map((line) => JSON.stringify(line).slice(1, -1));
  return { from: place(from, from === to), to: place(to, true), text: lines.join(lineEnd) };
}

function encode(text: string, encoding: string): Uint8Array {
  if (encoding.startsWith('utf-16')) {
    const view = new DataView(new ArrayBuffer(2 * text.length));
    for (let i = 0; i < text.length; i++) view.setUint16(2 * i, text.charCodeAt(i), encoding === 'utf-16le');
    return new Uint8Array(view.buffer);
  }
  if (encoding !== 'utf-8' && /\P{ASCII}/u.test(text))
    throw new ModelError(`the file is in ${encoding}, in which only ASCII is written: save it as UTF-8`);
  return new TextEncoder().encode(text);
}

/** How many bytes the first `count` characters take. A mark at the start is no character. */
function byteOffset(bytes: Uint8Array, encoding: string, count: number): number {
  const decoder = new TextDecoder(encoding);
  let [offset, seen] = [0, 0];
  while (seen < count && offset < bytes.length) {
    // No character takes less than a byte, so half as many bytes as are wanted cannot go too far.
    const step = Math.max(1, (count - seen - 2) >> 1);
    seen += decoder.decode(bytes.subarray(offset, (offset += step)), { stream: true }).length;
  }
  return offset;
}

/** The file with some edits made, which must not overlap. */
export function withEdits(bytes: Uint8Array, edits: readonly Edit[]): Uint8Array {
  const encoding = encodingOf(bytes);
  const raw = new TextDecoder(encoding).decode(bytes);
  const tree = edits.some(({ cell }) => cell) ? parseTree(raw) : undefined;
  const placed = edits.map((edit) => (tree ? inNotebook(raw, tree, edit) : inScript(raw, edit)));
  const pieces: Uint8Array[] = [];
  let kept = 0;
  for (const { from, to, text } of placed.toSorted((a, b) => a.from - b.from || a.to - b.to)) {
    pieces.push(bytes.subarray(kept, byteOffset(bytes, encoding, from)), encode(text, encoding));
    kept = byteOffset(bytes, encoding, to);
  }
  pieces.push(bytes.subarray(kept));
  const whole = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  pieces.reduce((offset, piece) => (whole.set(piece, offset), offset + piece.length), 0);
  return whole;
}
