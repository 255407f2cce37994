import { ModelError } from '../../base/model/problem.ts';
import { LONGEST_TEXT } from '../../base/util/base64.ts';
import type { OnRead } from './naming.ts';

const MARKS: [encoding: string, bytes: number[]][] = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

const PIECE_BYTES = 1 << 22;

export const startsWith = (bytes: Uint8Array, start: ArrayLike<number>): boolean =>
  Array.from(start).every((byte, i) => bytes[i] === byte);

function* decodePieces(bytes: Uint8Array, encoding: string, fatal = false, onRead?: OnRead): Generator<string> {
  const decoder = new TextDecoder(encoding, { fatal });
  for (let i = 0; i < bytes.length; i += PIECE_BYTES) {
    yield decoder.decode(bytes.subarray(i, i + PIECE_BYTES), { stream: true });
    onRead?.(Math.min((i + PIECE_BYTES) / bytes.length, 1));
  }
  yield decoder.decode();
}

function decodes(bytes: Uint8Array, encoding: string): boolean {
  try {
    const pieces = decodePieces(bytes, encoding, true);
    while (!pieces.next().done);
    return true;
  } catch {
    return false;
  }
}

/** The encoding that a Python script names in its first two lines, under a label that `TextDecoder` knows. */
function declaredEncoding(head: Uint8Array): string | undefined {
  const name = /^(?:.*\r?\n)?[ \t]*#.*?coding[:=][ \t]*([-\w]+)/.exec(String.fromCharCode(...head))?.[1].toLowerCase();
  return name?.replace(/^latin[-_]/, 'latin').replace(/^mac[-_]?roman$/, 'macintosh');
}

/** How a text file is encoded: as it says, as UTF-8 where that is valid, and otherwise in Windows' Western code page. */
export function encodingOf(bytes: Uint8Array): string {
  const marked = MARKS.find(([, mark]) => startsWith(bytes, mark))?.[0];
  if (marked?.startsWith('utf-32')) throw new ModelError('it is in UTF-32, which is not read: save it as UTF-8');
  if (marked) return marked;

  // Without a mark, UTF-16 shows in the zero byte beside each digit and Latin letter.
  const head = bytes.subarray(0, 512);
  const [even, odd] = [0, 1].map((side) => head.filter((byte, i) => byte === 0 && i % 2 === side).length);
  if (Math.max(even, odd) > head.length / 4 && Math.min(even, odd) <= head.length / 50) {
    return odd > even ? 'utf-16le' : 'utf-16be';
  }
  if (even + odd > Math.max(1, head.length / 100)) throw new ModelError('it is not a text file');
  if (decodes(bytes, 'utf-8')) return 'utf-8';
  const declared = declaredEncoding(head);
  return declared && decodes(bytes, declared) ? declared : 'windows-1252';
}

/** A file's text in pieces, because all of it may be more than one string can hold. */
export const textPieces = (bytes: Uint8Array, onRead?: OnRead): Iterable<string> =>
  decodePieces(bytes, encodingOf(bytes), false, onRead);

export const LINE_END = /\r*\n|\r/g;
// oxlint-disable-next-line no-control-regex -- DOS programs end a file with Ctrl+Z.
const END_OF_FILE = /\x1a$/;

/** A whole file's text, with `\n` for every kind of line end. */
export function decodeText(bytes: Uint8Array): string {
  if (bytes.length > LONGEST_TEXT) throw new ModelError('it is too long to be read as a script');
  return [...textPieces(bytes)].join('').replace(LINE_END, '\n').replace(END_OF_FILE, '');
}

const LONGEST_LINE = 1 << 24;

export function* linesOf(bytes: Uint8Array, encoding: string, onRead?: OnRead): Generator<string> {
  let rest = '';
  for (const piece of decodePieces(bytes, encoding, false, onRead)) {
    const text = rest + piece;
    // A last \r may be the first half of \r\n.
    const end = text.length - Number(text.endsWith('\r'));
    const lines = text.slice(0, end).split(text.includes('\r') ? LINE_END : '\n');
    rest = lines.pop() + text.slice(end);
    if (rest.length > LONGEST_LINE) throw new ModelError('its lines are too long for a table');
    yield* lines;
  }
  yield rest.trimEnd().replace(END_OF_FILE, '');
}
