import type { Program } from '../program.ts';
import { aligned, WORKSPACE_START } from './heap.ts';
import type { StepKind } from './step-kinds.ts';

/** Points in a block. A long block repays the calls, but its buffers should stay in the second-level cache. */
const BLOCK_LENGTHS = [2048, 1024, 256, 64];
const CACHE_BYTES = 2 ** 20;

/** Where a kernel keeps things in the workspace, in bytes. */
export interface MemoryLayout {
  blockLength: number;
  /** Numbers in a row of the points, and of each column. */
  strides: number[];
  /** The block's rows of each of those. */
  sources: number[];
  /** Each stored step's values for the block. */
  buffers: Map<number, number>;
  /** The buffers that each stored step or pass writes: just its own, but for a call one for each result. */
  written: Map<number, number[]>;
  /** The value of each uniform step, in both lanes. */
  uniforms: Map<number, number>;
  /** Where each resident table begins, counted in doubles, in both lanes. */
  tables: number[];
  end: number;
}

export function layOut(
  { steps, columns, tables }: Program,
  dimension: number,
  stepKinds: readonly StepKind[],
  stored: ReadonlyMap<number, unknown>,
): MemoryLayout {
  const strides = [dimension, ...columns.map(({ stride }) => stride)];
  const bytesPerPoint = 8 * strides.reduce((sum, stride) => sum + stride, stored.size);
  const blockLength =
    BLOCK_LENGTHS.find((length) => length * bytesPerPoint <= CACHE_BYTES) ?? Math.min(...BLOCK_LENGTHS);

  let end = WORKSPACE_START;
  const reserve = (bytes: number): number => (end += bytes) - bytes;
  // The gap keeps buffers from lying a multiple of 4 kB apart, where they would compete for the cache.
  const reserveRows = (stride: number): number => reserve(aligned(8 * blockLength * stride + 8));

  const sources = strides.map(reserveRows);
  const buffers = new Map<number, number>();
  const written = new Map<number, number[]>();
  steps.forEach(({ op, args, operand, detail }, index) => {
    if (stepKinds[index] === 'result') {
      buffers.set(index, (written.get(args[0]) as number[])[operand]);
    } else if (stepKinds[index] === 'pass' || stored.has(index)) {
      const own = Array.from({ length: op === 'call' ? detail : 1 }, () => reserveRows(1));
      written.set(index, own);
      buffers.set(index, own[0]);
    }
  });
  const uniforms = new Map(stepKinds.flatMap((role, index) => (role === 'uniform' ? [[index, reserve(16)]] : [])));
  return { blockLength, strides, sources, buffers, written, uniforms, tables: tables.map(() => reserve(16)), end };
}

/** The places of the buffers that some steps write. A place counts doubles from the start of the memory. */
export const placesWritten = ({ written }: MemoryLayout, steps: readonly number[]): number[] =>
  steps.flatMap((index) => written.get(index) ?? []).map((address) => address / 8);
