import { Assembler } from './assembler.ts';
import type { Heap } from './heap.ts';
import { compileLoops } from './module.ts';

/** What `truthsIn` gives: either of these, or their sum. */
export const SOME_TRUE = 1;
export const SOME_FALSE = 2;

function truthsLoop(): Uint8Array {
  const code = new Assembler(4);
  const isTrue = code.ne(code.read(code.a), 0);
  const [some, every] = [code.accumulate(code.or, 0, isTrue), code.accumulate(code.and, ~0n, isTrue)];
  return code.finish(() => code.addIntegers(code.any(some), code.timesInteger(code.any(code.not(every)), SOME_FALSE)));
}

function rangeLoop(): Uint8Array {
  const code = new Assembler(4);
  const x = code.read(code.a);
  const ends = [code.accumulate(code.lesser, Infinity, x), code.accumulate(code.greater, -Infinity, x)];
  const invalid = code.accumulate(code.or, 0, code.ne(x, x));
  return code.finish(() => {
    ends.forEach((end, i) => code.store(code.result, 16 * i, end));
    return code.any(invalid);
  });
}

function differencesLoop(): Uint8Array {
  const code = new Assembler(4);
  const found = code.accumulate(code.or, 0, code.xor(code.read(code.a), code.load(code.a)));
  return code.finish(() => code.any(found));
}

function spreadLoop(): Uint8Array {
  const code = new Assembler(4);
  code.write(
    code.a,
    code.hoisted(() => code.load(code.a)),
  );
  return code.finish();
}

/** Loops that go over some lanes of a buffer. Places count doubles from the start of the memory. */
export interface Scans {
  /** Which truth values there are. Anything but 0 is true. */
  truthsIn(place: number, lanes: number): number;
  /** Whether all are the same. */
  isFlat(place: number, lanes: number): boolean;
  /** Copies the first two over the rest, bit for bit. JavaScript might not keep a mask's bits, as they spell a NaN. */
  spreadFirst(place: number, lanes: number): void;
  /** Writes the least and the greatest to entry `i` of two arrays. It is false if there is a NaN. */
  measure(place: number, lanes: number, low: Float64Array, high: Float64Array, i: number): boolean;
}

export function compileScans(heap: Heap): Scans {
  const bodies = [truthsLoop(), rangeLoop(), differencesLoop(), spreadLoop()];
  const [truths, range, differences, spread] = compileLoops(heap, bodies);
  const { doubles } = heap;
  const ends = heap.staticAddress(new Float64Array(4)) / 8;
  return {
    truthsIn: (place, lanes) => truths(8 * lanes, 8 * place, 0, 0),
    isFlat: (place, lanes) =>
      Object.is(doubles[place], doubles[place + 1]) &&
      Object.is(doubles[place], doubles[place + lanes - 1]) &&
      differences(8 * lanes, 8 * place, 0, 0) === 0,
    spreadFirst: (place, lanes) => spread(8 * lanes, 8 * place, 0, 0),
    measure(place, lanes, low, high, i) {
      const isValid = range(8 * lanes, 8 * place, 0, 8 * ends) === 0;
      low[i] = Math.min(doubles[ends], doubles[ends + 1]);
      high[i] = Math.max(doubles[ends + 2], doubles[ends + 3]);
      return isValid;
    },
  };
}
