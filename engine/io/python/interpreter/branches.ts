// Where a test depends on position, both sides are read, and whatever they leave different becomes a conditional.
import { callWith } from '../core/natives.ts';
import { arithmetic, negation } from '../core/numbers.ts';
import { listChanges, type Changes, type Slots } from '../core/undo-log.ts';
import { ArrayStore, Num, PyError, type Arguments, type PyValue, type Unknown } from '../core/values.ts';
import { Names, type Frame, type Jump } from './frame.ts';
import { differing, Either, merged, mergedSlot } from './merging.ts';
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
      const isOneSided =
        !test.place &&
        (a === undefined || b === undefined) &&
        a !== b &&
        slots instanceof Map &&
        !(slots instanceof Names);
      ctx.undoLog.set(
        slots,
        key,
        isOneSided ? Object.assign(differing(test), { mayBeAbsent: true }) : mergedSlot(slots, test, a, b),
      );
    }
  }
}

/** Notes an exit for the construct that it ends, which merges it in once the rest of it has been read. */
function defer(frame: Frame, jump: Jump, test: Num, changes: Changes): void {
  const { ctx, jumpTargets, tests } = frame;
  const place = jumpTargets.findLastIndex((target) => target.jump === jump);
  if (place < 0) return;
  const { mark, outerTests, exits, stop } = jumpTargets[place];
  const leftEarlier = jumpTargets.slice(place + 1).flatMap((inner) => inner.exits.map((exit) => negation(exit.test)));
  const taken = [...tests.slice(outerTests), ...leftEarlier, test].reduce((a, b) => arithmetic(ctx, '&', a, b));
  if (stop) return stop(taken);
  if (!taken.place) ctx.flow.exits.push({ target: exits, stays: negation(taken) });
  const before = ctx.undoLog.mark;
  ctx.budget.spend(before - mark);
  apply(ctx, changes);
  exits.push({ test: taken, changes: ctx.undoLog.since(mark) });
  ctx.undoLog.undo(before);
}

/** Notes an error that is raised only if the branches around it are taken. */
export function doubtBranch({ flow, diagnostics }: ReaderState, type?: string): void {
  // A symbolic iteration cannot take a handler at only some points.
  if (flow.isIn('symbolicLoop')) flow.bailOut();
  else diagnostics.doubt(diagnostics.unanswered('whether this raises an error is not known'), type);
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
    } catch (error) {
      // The script will catch it, but it may never have been raised.
      if (error instanceof PyError && ctx.flow.isIn('try')) doubtBranch(ctx, error.type);
      throw error;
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
    if (ctx.flow.exits.length > 0) ctx.flow.exits = ctx.flow.exits.filter(({ target }) => target !== exits);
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
  unknown.mayBeAbsent = slots.get(key) === undefined;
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

/** A test whose answer is as unknown as something else. */
export const unknownTest = (unknown: Unknown): Num => new Num('bool', undefined, unknown.derived().placeholder());

/** Each reading makes more unknown, and so may take branches that the one before did not. */
const MOST_READINGS = 3;

/** Makes unknown all that some code changes, when it runs an unknown number of times. */
export function invalidateWith(frame: Frame, unknown: Unknown, body: () => Jump): Jump {
  const { ctx } = frame;
  const [{ mark }, made] = [ctx.undoLog, ctx.scene.objects.length];
  for (let reading = 0, count = -1; reading < MOST_READINGS; reading++) {
    const start = ctx.undoLog.mark;
    branch(
      frame,
      unknownTest(unknown),
      () => withJumpTarget(frame, 'break', body),
      () => undefined,
    );
    ctx.scene.objects.length = made;
    invalidateSince(ctx, start, unknown);
    const changed = listChanges(ctx.undoLog.since(mark)).length;
    if (changed === count || changed === 0) break;
    count = changed;
  }
  return undefined;
}
