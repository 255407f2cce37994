import { I32, list, signed, unsigned, V128 } from './module.ts';

/** A local of a WebAssembly function: two doubles side by side, or one 32-bit integer. */
export interface Value {
  readonly local: number;
}

/** A number stands for that double in both lanes, and a bigint for those 64 bits. */
export type Operand = Value | number | bigint;

/** An address for each of the two lanes. */
export type Addresses = readonly [Value, Value];

type Binary = (a: Operand, b: Operand) => Value;
type Unary = (a: Operand) => Value;

// Opcodes, from the WebAssembly specification.
const [LOOP, END, BRANCH_IF, GET, SET, INTEGER, NO_TYPE] = [0x03, 0x0b, 0x0d, 0x20, 0x21, 0x41, 0x40];
const [INTEGER_BELOW, INTEGER_ADD, INTEGER_MULTIPLY] = [0x49, 0x6a, 0x6c];
const vector = (opcode: number, ...immediates: number[]): number[] => [0xfd, ...unsigned(opcode), ...immediates];

const SIGN_BIT = 1n << 63n;
const bytesFrom = (start: number): number[] => Array.from({ length: 8 }, (_, i) => start + i);
const LANE_SHUFFLES = [0, 8].map((start) => vector(13, ...bytesFrom(start), ...bytesFrom(start + 16)));

/** Writes the body of a `Loop`, two lanes at a time. Each method adds an instruction, and gives its result. */
export class Assembler {
  /** The loop's arguments. */
  readonly bytes: Value = { local: 0 };
  readonly a: Value = { local: 1 };
  readonly b: Value = { local: 2 };
  readonly result: Value = { local: 3 };
  /** How far the loop has come in each buffer, in bytes. */
  readonly offset: Value = { local: 4 };

  readonly #locals = [I32];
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

  select(mask: Operand, then: Operand, otherwise: Operand): Value {
    return this.#emit(V128, vector(82), then, otherwise, mask);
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

  /** The low 32 bits of each lane. */
  lowWords(a: Operand): Addresses {
    return [this.#emit(I32, vector(27, 0), a), this.#emit(I32, vector(27, 2), a)];
  }

  /** The integer 1 if any bit is set, and else 0. */
  any(a: Value): Value {
    return this.#emit(I32, vector(83), a);
  }

  load(address: Value, displacement = 0): Value {
    return this.#emit(V128, vector(0, 3, ...unsigned(displacement)), address);
  }

  /** For each lane, entry `index` of the row of doubles at its address. Entries 2n and 2n + 1 share their loads. */
  gather(addresses: Addresses, index: number, displacement = 0): Value {
    const pairs = addresses.map((address) => this.load(address, displacement + 16 * (index >> 1)));
    return this.#emit(V128, LANE_SHUFFLES[index & 1], ...pairs);
  }

  store(address: Value, displacement: number, value: Operand): void {
    this.#apply(vector(11, 3, ...unsigned(displacement)), [address, this.#valueOf(value)]);
  }

  /** Whatever `write` adds runs once, before the loop. */
  hoisted<T>(write: () => T): T {
    const code = this.#code;
    this.#code = this.#before;
    const result = write();
    this.#code = code;
    return result;
  }

  /** Every bit that `mask` sets in any turn of the loop. */
  accumulate(mask: Value): Value {
    const total = this.#declare(V128);
    this.#apply([SET, ...unsigned(total.local)], [this.or(total, mask)]);
    return total;
  }

  /** The function's body. `conclude` writes what follows the loop, and gives the integer to return. */
  finish(conclude: () => Value = () => this.bytes): number[] {
    const offset = this.offset.local;
    const repeat = [GET, offset, INTEGER, 16, INTEGER_ADD, SET, offset, GET, offset, GET, this.bytes.local];
    const after = [...repeat, INTEGER_BELOW, BRANCH_IF, 0, END];
    this.#code = after;
    this.#apply([END], [conclude()]);
    return list(this.#locals.map((type) => [1, type])).concat(this.#before, [LOOP, NO_TYPE], this.#inside, after);
  }

  #unary(opcode: number): Unary {
    return (a) => this.#emit(V128, vector(opcode), a);
  }

  #binary(opcode: number): Binary {
    return (a, b) => this.#emit(V128, vector(opcode), a, b);
  }

  #declare(type: number): Value {
    return { local: this.result.local + this.#locals.push(type) };
  }

  #valueOf(operand: Operand): Value {
    if (typeof operand === 'object') return operand;
    const lanes = typeof operand === 'number' ? Float64Array.of(operand, operand) : BigUint64Array.of(operand, operand);
    return this.hoisted(() => this.#emit(V128, vector(12, ...new Uint8Array(lanes.buffer))));
  }

  #apply(instruction: number[], operands: readonly Value[]): void {
    for (const { local } of operands) this.#code.push(GET, ...unsigned(local));
    this.#code.push(...instruction);
  }

  /** An instruction that was written before is not written again. No loop reads what it stores, so that holds for loads. */
  #emit(type: number, instruction: number[], ...operands: Operand[]): Value {
    const values = operands.map((operand) => this.#valueOf(operand));
    const key = `${this.#code === this.#before} ${instruction} ${values.map(({ local }) => local)}`;
    let value = this.#known.get(key);
    if (!value) {
      value = this.#declare(type);
      this.#apply([...instruction, SET, ...unsigned(value.local)], values);
      this.#known.set(key, value);
    }
    return value;
  }
}
