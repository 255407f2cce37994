import { advance, cursorOf, iterate } from '../core/items.ts';
import { passedOver } from '../core/natives.ts';
import { truthOf } from '../core/operators.ts';
import { TimeStep } from '../core/scene.ts';
import { Num, Unknown, PyObject, UnknownValueError, type PyValue } from '../core/values.ts';
import { symbolicItemOf, indicesOf } from '../library/iteration.ts';
import { asReason, routine } from '../reasons.ts';
import type { StatementOf } from '../syntax/tree.ts';
import { assign } from './assign.ts';
import { branch, withJumpTarget, invalidateSince } from './branches.ts';
import type { Frame, Jump } from './frame.ts';
import { counterOf, overPoints, iteration } from './symbolic-loop.ts';

/** The most turns of a `while` that become cases of a conditional. */
const MOST_OPEN_TESTS = 16;

/** Reads once a body that runs an unknown number of times, to find what it changes. */
function invalidateWith(frame: Frame, unknown: Unknown, body: () => Jump): Jump {
  const { ctx } = frame;
  const { mark } = ctx.undoLog;
  ctx.flow.within('branch', () => withJumpTarget(frame, 'break', body));
  invalidateSince(ctx, mark, ctx.diagnostics.failed(new UnknownValueError(unknown)));
  return undefined;
}

function forLoop(frame: Frame, statement: StatementOf<'for'>): Jump {
  const { target, body, otherwise } = statement;
  const source = frame.evaluate(statement.source);
  const withItem = (item: PyValue): Jump => {
    assign(frame, target, item);
    return iteration(frame, body);
  };
  if (source instanceof Unknown) return invalidateWith(frame, source, () => withItem(source.derived()));
  const points = symbolicItemOf(frame.ctx, source);
  function oneByOne(): Jump {
    for (const item of iterate(frame.ctx, source)) {
      const jump = withItem(item);
      if (jump) return jump;
    }
    return undefined;
  }
  const isWalked = points && overPoints(frame, statement, points, oneByOne);
  if (isWalked) advance(frame.ctx, cursorOf(source));
  return (isWalked ? undefined : oneByOne()) ?? frame.execute(otherwise);
}

/** `while i < len(mesh.data)`, with `i += 1` last, is a loop over the nodes. */
function countsPoints(frame: Frame, statement: StatementOf<'while'>): boolean {
  const { test, body } = statement;
  const [target, limit] = test.kind === 'compare' && String(test.operators) === '<' ? test.operands : [];
  if (target?.kind !== 'name' || target.name !== counterOf(frame, body)) return false;
  const count = frame.evaluate(limit);
  const points = count instanceof Num && count.countOf && symbolicItemOf(frame.ctx, indicesOf(count.countOf));
  return Boolean(points && overPoints(frame, { ...statement, kind: 'for', target, source: limit }, points));
}

function whileLoop(frame: Frame, statement: StatementOf<'while'>): Jump {
  if (countsPoints(frame, statement)) return undefined;
  const { test, body, otherwise, at } = statement;
  const leave = (): Jump => frame.execute(otherwise) ?? 'break';
  for (let openTests = 0; ;) {
    const holds = truthOf(frame.ctx, frame.evaluate(test));
    if (holds === false) return frame.execute(otherwise);
    if (holds !== true && holds.place && openTests++ < MOST_OPEN_TESTS) branch(frame, holds, () => undefined, leave);
    else if (holds !== true) {
      if (holds.place) frame.ctx.flow.bailOut();
      const unknown = new Unknown('a "while" whose test is not known is not read');
      frame.ctx.diagnostics.at = frame.placeOf(at);
      return invalidateWith(frame, unknown, () => iteration(frame, body));
    }
    const jump = iteration(frame, body);
    if (jump) return jump;
  }
}

/** Takes back all that a time loop did. Functions that it was the first to define are kept. */
function takeBack({ ctx }: Frame, mark: number): void {
  for (const [slots, values] of ctx.undoLog.undo(mark)) {
    for (const [key, value] of slots instanceof Map ? values : []) {
      const isKept = value instanceof PyObject && !(value instanceof Unknown);
      if (slots.get(key) === undefined) ctx.undoLog.set(slots, key, isKept ? value : passedOver('the time loop'));
    }
  }
}

export function loop(frame: Frame, statement: StatementOf<'for'> | StatementOf<'while'>): Jump {
  const { ctx } = frame;
  const [{ meshes }, { at }, { loopAt }] = [ctx.scene, ctx.diagnostics, ctx.flow];
  const [{ mark }, { mark: linked }, { mark: reported }] = [ctx.undoLog, ctx.links, ctx.diagnostics.skipped];
  frame.loops++;
  ctx.flow.loopAt ??= at;
  try {
    const body = (): Jump =>
      statement.kind === 'for'
        ? forLoop(frame, statement as StatementOf<'for'>)
        : whileLoop(frame, statement as StatementOf<'while'>);
    return ctx.flow.within('loop', () => withJumpTarget(frame, 'break', body));
  } catch (error) {
    if (!(error instanceof TimeStep)) throw error;
    // A loop that makes its own mesh runs one model after another, and the first is kept.
    const isSeries = ctx.scene.meshes > meshes;
    if (!isSeries) takeBack(frame, mark);
    if (!isSeries) ctx.links.undo(linked);
    if (ctx.flow.isIn('loop')) throw error;
    if (!isSeries) {
      ctx.scene.endTimeLoop();
      ctx.diagnostics.skipped.undo(reported);
    }
    ctx.diagnostics.skip(
      isSeries
        ? asReason('this loop is read only as far as its first solver')
        : routine('the time loop', ': the graph is the initial state'),
      at,
    );
    return undefined;
  } finally {
    frame.loops--;
    ctx.flow.loopAt = loopAt;
  }
}
