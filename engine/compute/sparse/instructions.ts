// WebAssembly instructions as nested expressions, for kernels with loops in loops, which `Assembler` cannot say.
import { joinBytes } from '../../base/util/lists.ts';
import { I32, signed, unsigned, V128 } from '../compile/simd/module.ts';

export type Code = readonly number[];

const [BLOCK, LOOP, END, BRANCH, BRANCH_IF, GET, SET, NO_TYPE] = [0x02, 0x03, 0x0b, 0x0c, 0x0d, 0x20, 0x21, 0x40];

const integer = (value: Code | number): Code => (typeof value === 'number' ? [0x41, ...signed(value)] : value);
const onIntegers =
  (opcode: number) =>
  (a: Code, b: Code | number): Code => [...a, ...integer(b), opcode];

export const i32 = {
  of: integer,
  below: onIntegers(0x49),
  atMost: onIntegers(0x4d),
  add: onIntegers(0x6a),
  sub: onIntegers(0x6b),
  mul: onIntegers(0x6c),
};

const vector = (opcode: number, ...immediates: number[]): Code => [0xfd, ...unsigned(opcode), ...immediates];
const onVectors =
  (instruction: Code) =>
  (a: Code, b: Code): Code => [...a, ...b, ...instruction];
const lane = (start: number): number[] => Array.from({ length: 8 }, (_, i) => start + i);

/** Pairs of doubles. */
export const f64x2 = {
  zero: vector(12, ...new Uint8Array(16)),
  add: onVectors(vector(240)),
  sub: onVectors(vector(241)),
  mul: onVectors(vector(242)),
  /** The first lanes of two pairs, and their second lanes. */
  firsts: onVectors(vector(13, ...lane(0), ...lane(16))),
  seconds: onVectors(vector(13, ...lane(8), ...lane(24))),
  load: (address: Code, offset = 0): Code => [...address, ...vector(0, 3, ...unsigned(offset))],
  /** One double, in both lanes. */
  splat: (address: Code, offset = 0): Code => [...address, ...vector(10, 3, ...unsigned(offset))],
  store: (address: Code, offset: number, value: Code): Code => [
    ...address,
    ...value,
    ...vector(11, 3, ...unsigned(offset)),
  ],
};

/** A local is the code that reads it. */
export const set = (local: Code, value: Code | number): Code => [...integer(value), SET, ...local.slice(1)];
export const advance = (local: Code, by: Code | number): Code => set(local, i32.add(local, by));

const IS_ZERO = 0x45;

export const repeatWhile = (holds: Code, ...body: Code[]): Code =>
  [[BLOCK, NO_TYPE, LOOP, NO_TYPE], holds, [IS_ZERO, BRANCH_IF, 1], ...body, [BRANCH, 0, END, END]].flat();

export const when = (holds: Code, ...body: Code[]): Code =>
  [[BLOCK, NO_TYPE], holds, [IS_ZERO, BRANCH_IF, 0], ...body, [END]].flat();

/** Declares locals. */
export interface Locals {
  integers(count: number): Code[];
  pairs(count: number): Code[];
}

const ARGUMENTS = 4;

/** The body of a function of four integers. */
export function functionBody(write: (args: Code[], locals: Locals) => Code[]): Uint8Array {
  const types: number[] = [];
  const declare = (type: number, count: number): Code[] =>
    Array.from({ length: count }, () => [GET, ...unsigned(ARGUMENTS + types.push(type) - 1)]);
  const args = Array.from({ length: ARGUMENTS }, (_, i) => [GET, i]);
  const body = write(args, { integers: (count) => declare(I32, count), pairs: (count) => declare(V128, count) });
  return joinBytes([unsigned(types.length), ...types.map((type) => [1, type]), ...body, integer(0), [END]]);
}
