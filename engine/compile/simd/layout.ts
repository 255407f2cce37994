import type { Program } from '../program.ts';
import { aligned, WORKSPACE_START } from './memory.ts';
import type { Role } from './roles.ts';

/** Points in a block: few enough for its buffers to stay in the first-level cache, and enough to repay the calls. */
export const BLOCK = 512;
/** A little more than a block, since addresses a multiple of 4 kB apart compete for the cache. */
export const BUFFER_BYTES = 8 * BLOCK + 64;

/** Where a kernel keeps things in the workspace, in bytes. */
export interface Layout {
  /** Numbers in a row of the points, and of each column. */
  strides: number[];
  /** The block's rows of each of those. */
  sources: number[];
  /** Each stored step's values for the block. A call has a buffer for each result, one after another. */
  buffers: Map<number, number>;
  /** The value of each uniform step, in both lanes. */
  uniforms: Map<number, number>;
  /** Where each resident table begins, counted in doubles, in both lanes. */
  tables: number[];
  end: number;
}

export function layOut(program: Program, dimension: number, roles: readonly Role[], stored: Set<number>): Layout {
  let end = WORKSPACE_START;
  const reserve = (bytes: number): number => (end += bytes) - bytes;

  const strides = [dimension, ...program.columns.map(({ stride }) => stride)];
  const sources = strides.map((stride) => reserve(aligned(8 * BLOCK * stride + 8)));
  const buffers = new Map<number, number>();
  program.steps.forEach(({ op, args, operand, detail }, index) => {
    if (roles[index] === 'result') buffers.set(index, (buffers.get(args[0]) as number) + operand * BUFFER_BYTES);
    else if (roles[index] === 'pass') buffers.set(index, reserve(BUFFER_BYTES * (op === 'call' ? detail : 1)));
    else if (stored.has(index)) buffers.set(index, reserve(BUFFER_BYTES));
  });
  const uniforms = new Map(roles.flatMap((role, index) => (role === 'uniform' ? [[index, reserve(16)]] : [])));
  const tables = program.tables.map(() => reserve(16));
  return { strides, sources, buffers, uniforms, tables, end };
}
