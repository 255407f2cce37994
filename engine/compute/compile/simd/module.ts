import { joinBytes } from '../../../base/util/lists.ts';
import type { Heap } from './heap.ts';

/** A compiled loop over the first `bytes` of some buffers. What the addresses and the result mean is up to the loop. */
export type Loop = (bytes: number, a: number, b: number, result: number) => number;

export const I32 = 0x7f;
export const V128 = 0x7b;

/** A whole number in LEB128. */
export function unsigned(value: number): number[] {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...unsigned(value >>> 7)];
}

/** A whole number in signed LEB128. */
export function signed(value: number): number[] {
  return value >= -0x40 && value < 0x40 ? [value & 0x7f] : [(value & 0x7f) | 0x80, ...signed(value >> 7)];
}

/** Bytes in pieces, which are joined only once. */
type Pieces = ArrayLike<number>[];

const lengthOf = (pieces: Pieces): number => pieces.reduce((sum, { length }) => sum + length, 0);
const sized = (pieces: Pieces): Pieces => [unsigned(lengthOf(pieces)), ...pieces];
const name = (text: string): number[] => [text.length, ...Array.from(text, (letter) => letter.charCodeAt(0))];

const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTION = { types: 1, imports: 2, functions: 3, exports: 7, code: 10 };
const section = (id: number, items: Pieces[]): Pieces => [[id], ...sized([unsigned(items.length), ...items.flat()])];

/** Compiles functions that have the same parameters and give an integer. They are exported by number, and import a memory. */
export function compileModule(bodies: readonly Uint8Array[], parameters: readonly number[]): WebAssembly.Module {
  const type = [0x60, parameters.length, ...parameters, 1, I32];
  const memoryImport = [name('heap'), name('memory'), [0x02, 0x00, 0]];
  const types = bodies.map(() => [[0]]);
  const names = bodies.map((_, i) => [name(String(i)), [0x00], unsigned(i)]);
  const code = bodies.map((body) => sized([body]));
  return new WebAssembly.Module(
    joinBytes([
      HEADER,
      ...section(SECTION.types, [[type]]),
      ...section(SECTION.imports, [memoryImport]),
      ...section(SECTION.functions, types),
      ...section(SECTION.exports, names),
      ...section(SECTION.code, code),
    ]),
  );
}

/** Compiles the bodies of loops that work on a heap. */
export function compileLoops({ memory }: Heap, bodies: readonly Uint8Array[]): Loop[] {
  const { exports } = new WebAssembly.Instance(compileModule(bodies, [I32, I32, I32, I32]), { heap: { memory } });
  return bodies.map((_, i) => exports[i] as Loop);
}
