// Where a test depends on position, both sides are read, and whatever they leave different becomes a conditional.
import { callWith } from '../core/natives.ts';
import { arithmetic, negation } from '../core/numbers.ts';
import { listChanges, type Changes, type Slots } from '../core/undo-log.ts';
import { ArrayStore, Num, type Arguments, type PyValue, type Unknown } from '../core/values.ts';
import type { Frame, Jump } from './frame.ts';
import { Either, merged, mergedSlot } from './merging.ts';
import type { ReaderState } from './state.ts';

function apply(ctx: ReaderState, changes: Changes): void {
  const values = listChanges(changes);
  ctx.budget.spend(values.length);
  ctx.undoLog.setAll(values);
}

function merge(ctx: ReaderState, test: Num, yes: Changes, no: Changes): void {
  for (const slots of new Set([...yes.keys(), ...no.keys()])) {
    const sides = [yes, no].map((changes) => changes.get(slots) ?? new Map<unknown, unknown>());
    for (const key of new Set(sides.flatMap((side) => [...side.keys()]))) {
      ctx.budget.spend(10);
      const [a, b] = sides.map((side) => (side.has(key) ? side.get(key) : slots.get(key)));
      ctx.undoLog.set(slots, key, mergedSlot(slots, test, a, b));
    }
  }
}

/** Notes an exit for the construct that it ends, which merges it in once the rest of it has been read. */
function defer(frame: Frame, jump: Jump, test: Num, changes: Changes): void {
  const { ctx, jumpTargets, tests } = frame;
  const place = jumpTargets.findLastIndex((target) => target.jump === jump);
  if (place < 0) return;
  const { mark, outerTests, exits } = jumpTargets[place];
  const leftEarlier = jumpTargets.slice(place + 1).flatMap((inner) => inner.exits.map((exit) => negation(exit.test)));
  const before = ctx.undoLog.mark;
  ctx.budget.spend(before - mark);
  apply(ctx, changes);
  exits.push({
    test: [...tests.slice(outerTests), ...leftEarlier, test].reduce((a, b) => arithmetic(ctx, '&', a, b)),
    changes: ctx.undoLog.since(mark),
  });
  ctx.undoLog.undo(before);
}

/** Reads both sides of a test that is not known. */
export function branch(frame: Frame, test: Num, yes: () => Jump, no: () => Jump): Jump {
  const { ctx, tests } = frame;
  const side = (holds: Num, body: () => Jump): { holds: Num; jump: Jump; changes: Changes } => {
    const { mark } = ctx.undoLog;
    tests.push(holds);
    ctx.flow.conditions.push(holds);
    try {
      return { holds, jump: ctx.flow.within('branch', body), changes: ctx.undoLog.undo(mark) };
    } finally {
      tests.pop();
      ctx.flow.conditions.pop();
    }
  };
  const [a, b] = [side(test, yes), side(negation(test), no)];
  if (a.jump === b.jump) {
    merge(ctx, test, a.changes, b.changes);
    return a.jump;
  }
  const [leaving, staying] = a.jump ? [a, b] : [b, a];
  defer(frame, leaving.jump, leaving.holds, leaving.changes);
  apply(ctx, staying.changes);
  return staying.jump;
}

/** Calls a function, or each of the functions that it may be, where it is that one. */
export function callEither(frame: Frame, callee: PyValue, args: Arguments): PyValue {
  if (!(callee instanceof Either)) return callWith(callee, args);
  const results: PyValue[] = [];
  const [yes, no] = callee.sides.map((side) => (): Jump => void results.push(callEither(frame, side, args)));
  branch(frame, callee.test, yes, no);
  return merged(callee.test, results[0], results[1]) ?? null;
}

/** Runs the construct that `caught` ends. Gives any other jump. */
export function withJumpTarget(frame: Frame, caught: Jump, body: () => Jump): Jump {
  const { ctx, jumpTargets, tests } = frame;
  const { mark } = ctx.undoLog;
  const { exits } = jumpTargets[jumpTargets.push({ jump: caught, mark, outerTests: tests.length, exits: [] }) - 1];
  let jump: Jump;
  try {
    jump = body();
  } finally {
    jumpTargets.pop();
  }
  if (jump === caught) jump = undefined;
  for (const { test, changes } of exits.toReversed()) {
    const [rest, last] = [ctx.undoLog.undo(mark), jump];
    const leave = (state: Changes, after: Jump) => (): Jump => {
      apply(ctx, state);
      return after;
    };
    jump = branch(frame, test, leave(changes, undefined), leave(rest, last));
  }
  return jump;
}

export function invalidateSlot(ctx: ReaderState, slots: Slots, key: unknown, unknown: Unknown): void {
  const cell =
    slots instanceof ArrayStore && new Num('float', undefined, unknown.placeholder(), { place: slots.place });
  ctx.undoLog.set(slots, key, cell || unknown);
}

/** Makes unknown all that has changed since `mark`. */
export function invalidateSince(ctx: ReaderState, mark: number, unknown: Unknown): void {
  for (const [slots, values] of ctx.undoLog.undo(mark)) {
    const own = unknown.derived();
    for (const key of values.keys())
      invalidateSlot(ctx, slots, key, slots instanceof ArrayStore ? own : unknown.derived());
  }
}
