// Typed WebAssembly expressions. Plain numbers stand for constants, and arithmetic on them is done at once, so that one
// piece of code gives a kernel that is specialised for each kind of element.
import { signed, unsigned } from '../compile/simd/module.ts';

export type Type = 'i32' | 'f64' | 'f64x2' | 'i32x4';

/** Bytes, nested so that joining them costs nothing. */
export type Code = number | readonly Code[];

export interface Value {
  readonly type: Type;
  readonly code: Code;
  /** An integer that is another plus a constant, which an address can take for free. */
  readonly sum?: readonly [Value, number];
}

export type Operand = Value | number;

export const simd = (opcode: number): Code => [0xfd, unsigned(opcode)];
const bytesOf = (lanes: Float64Array | Int32Array): number[] => [...new Uint8Array(lanes.buffer)];

export const pairOf = (a: number, b: number): Value => ({
  type: 'f64x2',
  code: [simd(12), bytesOf(Float64Array.of(a, b))],
});
export const quadOf = (...lanes: number[]): Value => ({
  type: 'i32x4',
  code: [simd(12), bytesOf(Int32Array.from(lanes))],
});

export function valueOf(operand: Operand, type: Type): Value {
  if (typeof operand !== 'number') return operand;
  if (type === 'i32') return { type, code: [0x41, signed(operand)] };
  if (type === 'f64') return { type, code: [0x44, bytesOf(Float64Array.of(operand))] };
  return type === 'f64x2' ? pairOf(operand, operand) : quadOf(operand, operand, operand, operand);
}

type Opcodes = Partial<Record<Type, Code>>;

/** An instruction of two operands of one type. Two plain numbers are taken to be integers. */
function instruction(opcodes: Opcodes, result?: Type): (a: Operand, b: Operand) => Value {
  return (a, b) => {
    const type = typeof a !== 'number' ? a.type : typeof b !== 'number' ? b.type : 'i32';
    return { type: result ?? type, code: [valueOf(a, type).code, valueOf(b, type).code, opcodes[type] as Code] };
  };
}

const plus = instruction({ i32: 0x6a, f64: 0xa0, f64x2: simd(240), i32x4: simd(174) });
const minus = instruction({ i32: 0x6b, f64: 0xa1, f64x2: simd(241) });
const times = instruction({ i32: 0x6c, f64: 0xa2, f64x2: simd(242) });

function addTwo(a: Operand, b: Operand): Operand {
  if (typeof a === 'number') return typeof b === 'number' ? a + b : addTwo(b, a);
  if (b === 0) return a;
  if (a.type !== 'i32') return plus(a, b);
  const [first, offset] = a.sum ?? [a, 0];
  if (typeof b === 'number') return { ...plus(first, offset + b), sum: [first, offset + b] };
  const [second, more] = b.sum ?? [b, 0];
  return addTwo(plus(first, second), offset + more);
}

function mulTwo(a: Operand, b: Operand): Operand {
  if (typeof a === 'number') return typeof b === 'number' ? a * b : mulTwo(b, a);
  if (b === 0 || b === 1) return b === 0 ? 0 : a;
  return a.sum && typeof b === 'number' ? addTwo(times(a.sum[0], b), a.sum[1] * b) : times(a, b);
}

export const add = (...terms: Operand[]): Operand => terms.reduce(addTwo, 0);
export const mul = (...factors: Operand[]): Operand => factors.reduce(mulTwo, 1);
export const sub = (a: Operand, b: Operand): Operand => (typeof b === 'number' ? add(a, -b) : minus(a, b));
export const dot = (a: readonly Operand[], b: readonly Operand[]): Operand =>
  add(...a.map((entry, i) => mul(entry, b[i])));

/** Integers are divided, and shifted, as unsigned. */
export const div = instruction({ i32: 0x6e, f64: 0xa3 });
export const shiftRight = instruction({ i32: 0x76 });
export const and = instruction({ i32: 0x71 });
export const or = instruction({ i32: 0x72, i32x4: simd(80) });
export const lt = instruction({ i32: 0x48, f64: 0x63 }, 'i32');
export const le = instruction({ i32: 0x4c, f64: 0x65 }, 'i32');
export const eq = instruction({ i32: 0x46 });
export const ltUnsigned = instruction({ i32: 0x49 });
export const not = (a: Operand): Value => eq(a, 0);

export const select = (test: Value, a: Operand, b: Operand, type: Type = 'i32'): Value => ({
  type,
  code: [valueOf(a, type).code, valueOf(b, type).code, test.code, 0x1b],
});

/** Of doubles, or of the lanes of unsigned integers. */
export const min = instruction({ f64: 0xa4, i32x4: simd(183) });

const converting =
  (from: Type, type: Type, opcode: Code) =>
  (a: Operand): Value => ({ type, code: [valueOf(a, from).code, opcode] });

export const abs = converting('f64', 'f64', 0x99);
export const sqrt = converting('f64', 'f64', 0x9f);
export const toDouble = converting('i32', 'f64', 0xb7);
export const toPair = converting('f64', 'f64x2', simd(20));
export const toQuad = converting('i32', 'i32x4', simd(17));
export const shiftLanesLeft = (a: Value, bits: Value): Value => ({
  type: 'i32x4',
  code: [a.code, bits.code, simd(171)],
});

/** Four 32-bit words, by their places among the eight of two vectors. */
export const shuffle = (a: Operand, b: Operand, words: readonly number[], type: Type): Value => ({
  type,
  code: [
    valueOf(a, type).code,
    valueOf(b, type).code,
    simd(13),
    words.map((word) => [0, 1, 2, 3].map((byte) => 4 * word + byte)),
  ],
});
