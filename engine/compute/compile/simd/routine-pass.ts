import type { Routine } from '../expression.ts';
import { MOST_LANES } from './assembler.ts';
import type { StageFunction } from './block-runner.ts';
import type { Machine } from './compile.ts';

/** Where a routine is not the same over a block, it is asked about runs of these lengths in turn. */
const LONG_RUN = 128;
const SHORT_RUN = 16;

/** The box around a block's values of some arguments. Routines with the same arguments share one. */
export interface ArgumentBounds {
  low: Float64Array;
  high: Float64Array;
  isValid: boolean;
  block: number;
}

export const emptyBounds = (size: number): ArgumentBounds => ({
  low: new Float64Array(size),
  high: new Float64Array(size),
  isValid: false,
  block: -1,
});

/** Calls a routine for each lane, or just once for each run of lanes over which it says that it is the same. */
export function routinePass(
  { heap, scans }: Machine,
  routine: Routine,
  places: readonly number[],
  targets: readonly number[],
  shared: ArgumentBounds,
): StageFunction {
  const { doubles } = heap;
  const { measure, spreadFirst } = scans;
  const args = new Float64Array(places.length);
  const results = new Float64Array(targets.length);
  const own = emptyBounds(places.length);

  function callEach(from: number, to: number): void {
    for (let lane = from; lane < to; lane++) {
      for (let i = 0; i < places.length; i++) args[i] = doubles[places[i] + lane];
      routine(args, results);
      for (let i = 0; i < targets.length; i++) doubles[targets[i] + lane] = results[i];
    }
  }

  function callOnce(from: number, to: number): void {
    callEach(from, from + 1);
    for (let i = 0; i < targets.length; i++) {
      doubles[targets[i] + from + 1] = results[i];
      spreadFirst(targets[i] + from, to - from);
    }
  }

  const { isSameOver } = routine;
  if (!isSameOver) {
    return (lanes) => {
      callEach(0, lanes);
      return false;
    };
  }

  function fit(box: ArgumentBounds, from: number, to: number): void {
    box.isValid = true;
    for (let i = 0; i < places.length; i++) box.isValid &&= measure(places[i] + from, to - from, box.low, box.high, i);
  }

  const callRuns = (from: number, to: number, length: number): void => {
    for (let start = from; start < to; start += length) {
      const end = Math.min(start + length, to);
      fit(own, start, end);
      if (own.isValid && isSameOver(own.low, own.high)) callOnce(start, end);
      else if (length === LONG_RUN) callRuns(start, end, SHORT_RUN);
      else callEach(start, end);
    }
  };

  return (lanes, block) => {
    if (shared.block !== block.number) fit(shared, 0, lanes);
    shared.block = block.number;
    const isFlat = shared.isValid && isSameOver(shared.low, shared.high);
    if (isFlat) callOnce(0, MOST_LANES);
    else callRuns(0, lanes, LONG_RUN);
    return isFlat;
  };
}
