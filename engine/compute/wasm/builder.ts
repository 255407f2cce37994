import { I32, unsigned, V128 } from '../compile/simd/module.ts';
import {
  add,
  lt,
  ltUnsigned,
  mul,
  simd,
  sub,
  valueOf,
  type Code,
  type Operand,
  type Type,
  type Value,
} from './values.ts';

export const TYPE_CODES: Record<Type, number> = { i32: I32, f64: 0x7c, f64x2: V128, i32x4: V128 };

/** The start of the memory is the running kernel's own. */
export const SCRATCH_BYTES = 2 ** 16;

const [BLOCK, LOOP, IF, END, BRANCH, BRANCH_IF, RETURN] = [0x02, 0x03, 0x04, 0x0b, 0x0c, 0x0d, 0x0f];
const [GET, SET, NO_TYPE, IS_ZERO] = [0x20, 0x21, 0x40, 0x45];
const FILL = [0xfc, 0x0b, 0];

const ITEMS = {
  f64: { bytes: 8, type: 'f64', load: 0x2b, store: 0x39, vector: 'f64x2', splat: simd(10) },
  i32: { bytes: 4, type: 'i32', load: 0x28, store: 0x36, vector: 'i32x4', splat: simd(9) },
  u8: { bytes: 1, type: 'i32', load: 0x2d, store: 0x3a, vector: 'i32x4', splat: simd(7) },
} as const;

export type Item = keyof typeof ITEMS;

export interface Local extends Value {
  set(value: Operand): void;
}

/** An array in a kernel's memory. Indices count its items. */
export class Pointer {
  readonly #k: Builder;
  readonly #item: Item;
  readonly address: Local | number;

  constructor(k: Builder, item: Item, address: Local | number) {
    this.#k = k;
    this.#item = item;
    this.address = address;
  }

  #addressOf(index: Operand): Operand {
    return add(this.address, mul(index, ITEMS[this.#item].bytes));
  }

  #access(index: Operand, opcode: Code, value: Code = []): Code {
    const address = this.#addressOf(index);
    const [base, offset] = typeof address === 'number' ? [0, address] : (address.sum ?? [address, 0]);
    // An instruction's offset is added without wrapping, so it cannot be negative.
    const [dynamic, fixed] = offset < 0 ? [address, 0] : [base, offset];
    return [valueOf(dynamic, 'i32').code, value, opcode, 0, unsigned(fixed)];
  }

  at(index: Operand): Value {
    const { type, load } = ITEMS[this.#item];
    return { type, code: this.#access(index, load) };
  }

  /** The items from an index on that fill a vector. */
  vectorAt(index: Operand): Value {
    return { type: ITEMS[this.#item].vector, code: this.#access(index, simd(0)) };
  }

  /** One item, in every lane. */
  splatAt(index: Operand): Value {
    const { vector, splat } = ITEMS[this.#item];
    return { type: vector, code: this.#access(index, splat) };
  }

  /** Stores an item, or a vector of them. */
  set(index: Operand, operand: Operand): void {
    const { type, store } = ITEMS[this.#item];
    const value = valueOf(operand, type);
    this.#k.emit(this.#access(index, value.type === type ? store : simd(11), value.code));
  }

  add(index: Operand, operand: Operand): void {
    const isVector = typeof operand !== 'number' && operand.type !== ITEMS[this.#item].type;
    this.set(index, add(isVector ? this.vectorAt(index) : this.at(index), operand));
  }

  clear(count: Operand): void {
    const { bytes } = ITEMS[this.#item];
    const operands = [this.address, 0, mul(count, bytes)].map((operand) => valueOf(operand, 'i32').code);
    if (typeof count !== 'number' || count > 64) return this.#k.emit([operands, FILL]);
    for (let i = 0; i < count; i++) this.set(i, 0);
  }

  /** A new pointer, to one of this one's items. */
  from(index: Operand): Pointer {
    return new Pointer(this.#k, this.#item, this.#k.let(this.#addressOf(index), 'i32'));
  }

  advance(count: Operand): void {
    (this.address as Local).set(this.#addressOf(count));
  }

  retreat(count: number): void {
    (this.address as Local).set(sub(this.address, count * ITEMS[this.#item].bytes));
  }

  isBefore(other: Pointer): Value {
    return ltUnsigned(this.address, other.address);
  }
}

/** Writes the body of a function, statement by statement. Loops in JavaScript around these calls are unrolled. */
export class Builder {
  readonly parameters: Local[];
  readonly #locals: Type[] = [];
  readonly #statements: Code[] = [];
  #scratchEnd = 0;

  constructor(parameters: readonly Type[]) {
    this.parameters = parameters.map((type, index) => this.#local(type, index));
  }

  #local(type: Type, index: number): Local {
    return {
      type,
      code: [GET, unsigned(index)],
      set: (value) => this.emit([valueOf(value, type).code, SET, unsigned(index)]),
    };
  }

  emit(code: Code): void {
    this.#statements.push(code);
  }

  /** A variable. A plain number is a double, unless its type is given. */
  let(value: Operand, type: Type = typeof value === 'number' ? 'f64' : value.type): Local {
    const local = this.#local(type, this.parameters.length + this.#locals.push(type) - 1);
    local.set(value);
    return local;
  }

  /** A value that is worked out once, here. */
  keep = (value: Operand): Operand => (typeof value === 'number' ? value : this.let(value));

  scratch(item: Item, count: number): Pointer {
    const start = this.#scratchEnd;
    this.#scratchEnd += 16 * Math.ceil((count * ITEMS[item].bytes) / 16);
    if (this.#scratchEnd > SCRATCH_BYTES) throw new RangeError('a kernel has too little scratch memory');
    return new Pointer(this, item, start);
  }

  if(test: Value, body: () => void): void {
    this.emit([test.code, IF, NO_TYPE]);
    body();
    this.emit(END);
  }

  while(test: Value, body: () => void): void {
    this.emit([BLOCK, NO_TYPE, LOOP, NO_TYPE, test.code, IS_ZERO, BRANCH_IF, 1]);
    body();
    this.emit([BRANCH, 0, END, END]);
  }

  for(from: Operand, to: Operand, body: (index: Value) => void, step = 1): void {
    const index = this.let(from, 'i32');
    this.while(lt(index, this.keep(to)), () => {
      body(index);
      index.set(add(index, step));
    });
  }

  return(value: Operand): void {
    this.emit([valueOf(value, 'i32').code, RETURN]);
  }

  /** The finished body, which gives 0 unless it has returned. */
  get bytes(): Uint8Array {
    const bytes: number[] = [];
    const write = (code: Code): void => void (typeof code === 'number' ? bytes.push(code) : code.forEach(write));
    const locals = this.#locals.map((type) => [1, TYPE_CODES[type]]);
    write([unsigned(locals.length), locals, this.#statements, valueOf(0, 'i32').code, END]);
    return Uint8Array.from(bytes);
  }
}
