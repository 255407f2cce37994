import { joinBytes } from '../../../base/util/lists.ts';
import { I32, signed, unsigned, V128 } from './module.ts';

/** A WebAssembly local for each strand, or one that all share. Each holds two doubles, or one 32-bit integer. */
export type Value = readonly number[];

/** A number stands for that double in both lanes, and a bigint for those 64 bits. */
export type Operand = Value | number | bigint;

type Binary = (a: Operand, b: Operand) => Value;
type Unary = (a: Operand) => Value;

// Opcodes, from the WebAssembly specification.
const [LOOP, END, BRANCH_IF, GET, SET, INTEGER, NO_TYPE] = [0x03, 0x0b, 0x0d, 0x20, 0x21, 0x41, 0x40];
const [INTEGER_BELOW, INTEGER_ADD, INTEGER_MULTIPLY, INTEGER_AND] = [0x49, 0x6a, 0x6c, 0x71];
const vector = (opcode: number, ...immediates: number[]): number[] => [0xfd, ...unsigned(opcode), ...immediates];

const SIGN_BIT = 1n << 63n;
const bytesFrom = (start: number): number[] => Array.from({ length: 8 }, (_, i) => start + i);
const LANE_SHUFFLES = [0, 8].map((start) => vector(13, ...bytesFrom(start), ...bytesFrom(start + 16)));

/** The locals of a `Loop`: its arguments, and then how many bytes it has done. */
const [BYTES, A, B, RESULT, TURN] = [0, 1, 2, 3, 4];

/** A loop does this many points in a turn at most, so it must be given a multiple of them. */
export const MOST_LANES = 8;

/**
 * Writes the body of a `Loop`. Each method adds an instruction, and gives its result. A turn of the loop interleaves a
 * few strands of two lanes, so that the processor has other work while an instruction waits for the one before.
 */
export class Assembler {
  readonly a: Value = [A];
  readonly b: Value = [B];
  readonly result: Value = [RESULT];

  readonly #strands: number;
  /** The declarations of the locals from `TURN` on: a count of 1, and a type. */
  readonly #locals = [1, I32];
  readonly #known = new Map<string, Value>();
  readonly #before: number[] = [];
  readonly #inside: number[] = [];
  #code = this.#inside;

  readonly add = this.#binary(240);
  readonly sub = this.#binary(241);
  readonly mul = this.#binary(242);
  readonly div = this.#binary(243);
  /** `b < a ? b : a`, and `b > a ? b : a`: with a NaN, both give `a`. */
  readonly lesser = this.#binary(246);
  readonly greater = this.#binary(247);
  readonly sqrt = this.#unary(239);
  readonly floor = this.#unary(117);
  readonly trunc = this.#unary(122);
  readonly toSingle = this.#unary(94);
  readonly fromSingle = this.#unary(95);
  /** Comparisons give masks: all of a lane's bits, or none. */
  readonly eq = this.#binary(71);
  readonly ne = this.#binary(72);
  readonly lt = this.#binary(73);
  readonly le = this.#binary(75);
  readonly not = this.#unary(77);
  readonly and = this.#binary(78);
  readonly andNot = this.#binary(79);
  readonly or = this.#binary(80);
  readonly xor = this.#binary(81);
  /** These take the lanes as 64-bit integers. */
  readonly addBits = this.#binary(206);
  readonly eqBits = this.#binary(214);

  readonly abs: Unary = (a) => this.andNot(a, SIGN_BIT);
  readonly neg: Unary = (a) => this.xor(a, SIGN_BIT);
  /** `a`, negated where `b` is negative. */
  readonly flipBy: Binary = (a, b) => this.xor(a, this.and(b, SIGN_BIT));

  constructor(strands: number) {
    this.#strands = strands;
  }

  select(mask: Operand, then: Operand, otherwise: Operand): Value {
    return this.#emit(V128, vector(82), then, otherwise, mask);
  }

  /** One lane of each of two values, side by side. */
  zip(pair: readonly Operand[], lane: number): Value {
    return this.#emit(V128, LANE_SHUFFLES[lane], ...pair);
  }

  /** Shifts each lane's bits to the left, or for a negative count to the right. */
  shift(a: Operand, count: number): Value {
    return this.#emit(V128, vector(count > 0 ? 203 : 205), a, this.integer(Math.abs(count)));
  }

  /** c₀ + c₁x + c₂x² + …, by Horner's rule. */
  polynomial(x: Value, coefficients: readonly Operand[]): Operand {
    return coefficients.reduceRight((sum, coefficient) => this.add(this.mul(sum, x), coefficient));
  }

  integer(value: number): Value {
    return this.hoisted(() => this.#emit(I32, [INTEGER, ...signed(value)]));
  }

  addIntegers(a: Value, b: Value): Value {
    return this.#emit(I32, [INTEGER_ADD], a, b);
  }

  timesInteger(a: Value, factor: number): Value {
    return this.#emit(I32, [INTEGER_MULTIPLY], a, this.integer(factor));
  }

  /** An integer modulo a power of two. */
  lowBits(a: Value, modulus: number): Value {
    return this.#emit(I32, [INTEGER_AND], a, this.integer(modulus - 1));
  }

  /** The low 32 bits of each lane. */
  lowWords(a: Operand): Value[] {
    return [this.#emit(I32, vector(27, 0), a), this.#emit(I32, vector(27, 2), a)];
  }

  /** The integer 1 if any bit is set, and else 0. */
  any(a: Value): Value {
    return this.#emit(I32, vector(83), a);
  }

  load(address: Value, displacement = 0): Value {
    return this.#emit(V128, vector(0, 3, ...unsigned(displacement)), address);
  }

  store(address: Value, displacement: number, operand: Operand, strand = 0): void {
    this.#apply(vector(11, 3, ...unsigned(displacement)), [address, this.#valueOf(operand)], strand);
  }

  /** This turn's numbers from a buffer, which begins at a fixed address or at one of the loop's arguments. */
  read(buffer: number | Value): Value {
    const [address, start] = this.#placeIn(buffer);
    return this.#eachStrand((strand) => this.load(address, start + 16 * strand));
  }

  write(buffer: number | Value, operand: Operand): void {
    const [address, start] = this.#placeIn(buffer);
    for (let strand = 0; strand < this.#strands; strand++) this.store(address, start + 16 * strand, operand, strand);
  }

  /** This turn's entries `index` from rows of `stride` doubles. */
  readRows(start: number, stride: number, index: number): Value {
    if (stride === 1) return this.read(start);
    const first = this.timesInteger([TURN], stride);
    return this.#eachStrand((strand) => {
      const pairs = [0, 1].map((lane) =>
        this.load(first, start + 8 * stride * (2 * strand + lane) + 16 * (index >> 1)),
      );
      return this.zip(pairs, index & 1);
    });
  }

  /** For each lane, entry `index` of the row of doubles at its address. Entries 2n and 2n + 1 share their loads. */
  gather(addresses: readonly Value[], index: number, displacement = 0): Value {
    const pairs = addresses.map((address) => this.load(address, displacement + 16 * (index >> 1)));
    return this.zip(pairs, index & 1);
  }

  /** Whatever `write` adds runs once, before the loop. */
  hoisted<T>(write: () => T): T {
    const code = this.#code;
    this.#code = this.#before;
    const result = write();
    this.#code = code;
    return result;
  }

  /** Combines a value over all the strands and turns of the loop, lane by lane. */
  accumulate(combine: Binary, initial: number | bigint, value: Value): Value {
    const total = [this.#declare(V128)];
    const set = [SET, ...unsigned(total[0])];
    this.hoisted(() => this.#apply(set, [this.#valueOf(initial)], 0));
    const turn = value.map((local): Value => [local]).reduce((all, next) => combine(all, next));
    this.#apply(set, [combine(total, turn)], 0);
    return total;
  }

  /** The function's body. `conclude` writes what follows the loop, and gives the integer to return. */
  finish(conclude: () => Value = () => [BYTES]): Uint8Array {
    const advance = [GET, TURN, INTEGER, ...signed(16 * this.#strands), INTEGER_ADD, SET, TURN];
    const after = [...advance, GET, TURN, GET, BYTES, INTEGER_BELOW, BRANCH_IF, 0, END];
    this.#code = after;
    this.#apply([END], [conclude()], 0);
    return joinBytes([
      unsigned(this.#locals.length / 2),
      this.#locals,
      this.#before,
      [LOOP, NO_TYPE],
      this.#inside,
      after,
    ]);
  }

  #unary(opcode: number): Unary {
    return (a) => this.#emit(V128, vector(opcode), a);
  }

  #binary(opcode: number): Binary {
    return (a, b) => this.#emit(V128, vector(opcode), a, b);
  }

  #declare(type: number): number {
    return RESULT + this.#locals.push(1, type) / 2;
  }

  #eachStrand(write: (strand: number) => Value): Value {
    return Array.from({ length: this.#strands }, (_, strand) => write(strand)[0]);
  }

  #placeIn(buffer: number | Value): [address: Value, start: number] {
    return typeof buffer === 'number' ? [[TURN], buffer] : [this.addIntegers(buffer, [TURN]), 0];
  }

  #valueOf(operand: Operand): Value {
    if (typeof operand === 'object') return operand;
    const lanes = typeof operand === 'number' ? Float64Array.of(operand, operand) : BigUint64Array.of(operand, operand);
    return this.hoisted(() => this.#emit(V128, vector(12, ...new Uint8Array(lanes.buffer))));
  }

  #apply(instruction: readonly number[], operands: readonly Value[], strand: number): void {
    for (const locals of operands) this.#access(GET, locals[locals.length > 1 ? strand : 0]);
    for (const byte of instruction) this.#code.push(byte);
  }

  #access(opcode: number, local: number): void {
    if (local < 0x80) this.#code.push(opcode, local);
    else this.#code.push(opcode, ...unsigned(local));
  }

  /** An instruction that was written before is not written again. No loop reads what it stores, so loads are safe too. */
  #emit(type: number, instruction: readonly number[], ...operands: Operand[]): Value {
    const values = operands.map((operand) => this.#valueOf(operand));
    let key = String.fromCharCode(Number(this.#code === this.#before), ...instruction);
    let strands = 1;
    for (const locals of values) {
      key += String.fromCharCode(locals[0], locals.length);
      strands = Math.max(strands, locals.length);
    }
    const known = this.#known.get(key);
    if (known) return known;
    const value: number[] = [];
    for (let strand = 0; strand < strands; strand++) {
      value.push(this.#declare(type));
      this.#apply(instruction, values, strand);
      this.#access(SET, value[strand]);
    }
    this.#known.set(key, value);
    return value;
  }
}
