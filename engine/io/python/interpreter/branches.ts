// Where a test depends on position, both sides are read, and whatever they leave different becomes a conditional.
import type { Changes, Slots } from '../core/journal.ts';
import { callWith } from '../core/natives.ts';
import { arithmetic, negation } from '../core/numbers.ts';
import { deeper, type Run } from '../core/run.ts';
import { ArrayStore, Num, type Arguments, type Opaque, type Value } from '../core/values.ts';
import type { Frame, Signal } from './frame.ts';
import { Either, merged, mergedSlot } from './merging.ts';

function apply(run: Run, changes: Changes): void {
  for (const [slots, values] of changes) {
    run.spend(values.size);
    for (const [key, value] of values) run.journal.set(slots, key, value);
  }
}

function merge(run: Run, test: Num, yes: Changes, no: Changes): void {
  for (const slots of new Set([...yes.keys(), ...no.keys()])) {
    const sides = [yes, no].map((changes) => changes.get(slots) ?? new Map<unknown, unknown>());
    for (const key of new Set(sides.flatMap((side) => [...side.keys()]))) {
      run.spend(10);
      const [a, b] = sides.map((side) => (side.has(key) ? side.get(key) : slots.get(key)));
      run.journal.set(slots, key, mergedSlot(slots, test, a, b));
    }
  }
}

/** Notes an exit for the construct that it ends, which merges it in once the rest of it has been read. */
function defer(frame: Frame, signal: Signal, test: Num, changes: Changes): void {
  const { run, catchers, tests } = frame;
  const place = catchers.findLastIndex((catcher) => catcher.signal === signal);
  if (place < 0) return;
  const { mark, outerTests, exits } = catchers[place];
  const leftEarlier = catchers.slice(place + 1).flatMap((inner) => inner.exits.map((exit) => negation(exit.test)));
  const before = run.journal.mark;
  run.spend(before - mark);
  apply(run, changes);
  exits.push({
    test: [...tests.slice(outerTests), ...leftEarlier, test].reduce((a, b) => arithmetic(run, '&', a, b)),
    changes: run.journal.since(mark),
  });
  run.journal.undo(before);
}

/** Reads both sides of a test that is not known. */
export function branch(frame: Frame, test: Num, yes: () => Signal, no: () => Signal): Signal {
  const { run, tests } = frame;
  const side = (holds: Num, body: () => Signal): { holds: Num; signal: Signal; changes: Changes } => {
    const { mark } = run.journal;
    tests.push(holds);
    run.tests.push(holds);
    try {
      return { holds, signal: deeper(run, 'maybes', body), changes: run.journal.undo(mark) };
    } finally {
      tests.pop();
      run.tests.pop();
    }
  };
  const [a, b] = [side(test, yes), side(negation(test), no)];
  if (a.signal === b.signal) {
    merge(run, test, a.changes, b.changes);
    return a.signal;
  }
  const [leaving, staying] = a.signal ? [a, b] : [b, a];
  defer(frame, leaving.signal, leaving.holds, leaving.changes);
  apply(run, staying.changes);
  return staying.signal;
}

/** Calls a function, or each of the functions that it may be, where it is that one. */
export function callEither(frame: Frame, callee: Value, args: Arguments): Value {
  if (!(callee instanceof Either)) return callWith(callee, args);
  const results: Value[] = [];
  const [yes, no] = callee.sides.map((side) => (): Signal => void results.push(callEither(frame, side, args)));
  branch(frame, callee.test, yes, no);
  return merged(callee.test, results[0], results[1]) ?? null;
}

/** Runs the construct that `caught` ends. Gives any other signal. */
export function catching(frame: Frame, caught: Signal, body: () => Signal): Signal {
  const { run, catchers, tests } = frame;
  const { mark } = run.journal;
  const { exits } = catchers[catchers.push({ signal: caught, mark, outerTests: tests.length, exits: [] }) - 1];
  let signal: Signal;
  try {
    signal = body();
  } finally {
    catchers.pop();
  }
  if (signal === caught) signal = undefined;
  for (const { test, changes } of exits.toReversed()) {
    const [rest, last] = [run.journal.undo(mark), signal];
    const leave = (state: Changes, after: Signal) => (): Signal => {
      apply(run, state);
      return after;
    };
    signal = branch(frame, test, leave(changes, undefined), leave(rest, last));
  }
  return signal;
}

export function spoilSlot(run: Run, slots: Slots, key: unknown, unknown: Opaque): void {
  const cell =
    slots instanceof ArrayStore && new Num('float', undefined, unknown.placeholder(), { place: slots.place });
  run.journal.set(slots, key, cell || unknown);
}

/** Makes unknown all that has changed since `mark`. */
export function spoilSince(run: Run, mark: number, unknown: Opaque): void {
  for (const [slots, values] of run.journal.undo(mark)) {
    const own = unknown.derived();
    for (const key of values.keys()) spoilSlot(run, slots, key, slots instanceof ArrayStore ? own : unknown.derived());
  }
}
