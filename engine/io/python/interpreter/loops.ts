import { advance, cursorOf, iterate } from '../core/items.ts';
import { passedOver } from '../core/natives.ts';
import { truthOf } from '../core/operators.ts';
import { deeper, TimeStep } from '../core/run.ts';
import { Num, Opaque, PyObject, Spoilt, type Value } from '../core/values.ts';
import { eachPoint, indicesOf } from '../library/iteration.ts';
import type { StatementOf } from '../syntax/tree.ts';
import { assign } from './assign.ts';
import { branch, catching, spoilSince } from './branches.ts';
import type { Frame, Signal } from './frame.ts';
import { counterOf, overPoints, turn } from './walk.ts';

/** The most turns of a `while` that become cases of a conditional. */
const MOST_OPEN_TESTS = 16;

/** Reads once a body that runs an unknown number of times, to find what it changes. */
function spoilWith(frame: Frame, unknown: Opaque, body: () => Signal): Signal {
  const { run } = frame;
  const { mark } = run.journal;
  deeper(run, 'maybes', () => catching(frame, 'break', body));
  spoilSince(run, mark, run.failed(new Spoilt(unknown)));
  return undefined;
}

function forLoop(frame: Frame, statement: StatementOf<'for'>): Signal {
  const { target, body, otherwise } = statement;
  const source = frame.evaluate(statement.source);
  const withItem = (item: Value): Signal => {
    assign(frame, target, item);
    return turn(frame, body);
  };
  if (source instanceof Opaque) return spoilWith(frame, source, () => withItem(source.derived()));
  const points = eachPoint(frame.run, source);
  function oneByOne(): Signal {
    for (const item of iterate(frame.run, source)) {
      const signal = withItem(item);
      if (signal) return signal;
    }
    return undefined;
  }
  const isWalked = points && overPoints(frame, statement, points, oneByOne);
  if (isWalked) advance(frame.run, cursorOf(source));
  return (isWalked ? undefined : oneByOne()) ?? frame.execute(otherwise);
}

/** `while i < len(mesh.data)`, with `i += 1` last, is a loop over the nodes. */
function countsPoints(frame: Frame, statement: StatementOf<'while'>): boolean {
  const { test, body } = statement;
  const [target, limit] = test.kind === 'compare' && String(test.operators) === '<' ? test.operands : [];
  if (target?.kind !== 'name' || target.name !== counterOf(frame, body)) return false;
  const count = frame.evaluate(limit);
  const points = count instanceof Num && count.countOf && eachPoint(frame.run, indicesOf(count.countOf));
  return Boolean(points && overPoints(frame, { ...statement, kind: 'for', target, source: limit }, points));
}

function whileLoop(frame: Frame, statement: StatementOf<'while'>): Signal {
  if (countsPoints(frame, statement)) return undefined;
  const { test, body, otherwise, at } = statement;
  const leave = (): Signal => frame.execute(otherwise) ?? 'break';
  for (let openTests = 0; ;) {
    const holds = truthOf(frame.run, frame.evaluate(test));
    if (holds === false) return frame.execute(otherwise);
    if (holds !== true && holds.place && openTests++ < MOST_OPEN_TESTS) branch(frame, holds, () => undefined, leave);
    else if (holds !== true) {
      if (holds.place) frame.run.neededOnePoint++;
      const unknown = new Opaque('a "while" whose test is not known is not read');
      frame.run.at = frame.placeOf(at);
      return spoilWith(frame, unknown, () => turn(frame, body));
    }
    const signal = turn(frame, body);
    if (signal) return signal;
  }
}

/** Takes back all that a time loop did. Functions that it was the first to define are kept. */
function takeBack({ run }: Frame, mark: number): void {
  for (const [slots, values] of run.journal.undo(mark)) {
    for (const [key, value] of slots instanceof Map ? values : []) {
      const isKept = value instanceof PyObject && !(value instanceof Opaque);
      if (slots.get(key) === undefined) run.journal.set(slots, key, isKept ? value : passedOver('the time loop'));
    }
  }
}

export function loop(frame: Frame, statement: StatementOf<'for'> | StatementOf<'while'>): Signal {
  const { run } = frame;
  const { meshes, at, loopAt } = run;
  const [{ mark }, { mark: linked }, { mark: reported }] = [run.journal, run.links, run.skipped];
  frame.loops++;
  run.loopAt ??= at;
  try {
    const body = (): Signal =>
      statement.kind === 'for'
        ? forLoop(frame, statement as StatementOf<'for'>)
        : whileLoop(frame, statement as StatementOf<'while'>);
    return deeper(run, 'loops', () => catching(frame, 'break', body));
  } catch (error) {
    if (!(error instanceof TimeStep)) throw error;
    // A loop that makes its own mesh runs one model after another, and the first is kept.
    const isSeries = run.meshes > meshes;
    if (!isSeries) takeBack(frame, mark);
    if (!isSeries) run.links.undo(linked);
    if (run.depth.loops > 0) throw error;
    if (!isSeries) {
      run.endTimeLoop();
      run.skipped.undo(reported);
    }
    run.skip(
      isSeries
        ? 'this loop is read only as far as its first solver'
        : 'the time loop is passed over: the graph is the initial state',
      at,
    );
    return undefined;
  } finally {
    frame.loops--;
    run.loopAt = loopAt;
  }
}
