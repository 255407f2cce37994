import { tryOrUndefined } from '../../../base/model/problem.ts';
import { sameDomain } from '../core/arrays.ts';
import { advance, cursorOf, iterate } from '../core/items.ts';
import { passedOver } from '../core/natives.ts';
import { truthOf } from '../core/operators.ts';
import { TimeStep } from '../core/scene.ts';
import { listChanges } from '../core/undo-log.ts';
import { Num, PyObject, Unknown, UnknownValueError, type PyValue } from '../core/values.ts';
import { symbolicItemOf } from '../library/iteration.ts';
import { asReason, routine } from '../reasons.ts';
import type { StatementOf } from '../syntax/tree.ts';
import { assign } from './assign.ts';
import { branch, invalidateWith, withJumpTarget } from './branches.ts';
import type { Frame, Jump } from './frame.ts';
import { operateOnEither } from './merging.ts';
import { iteration, readSymbolically } from './symbolic-loop.ts';

/** The most iterations of a `while` that become cases of a conditional. */
const MOST_OPEN_TESTS = 16;

function forLoop(frame: Frame, statement: StatementOf<'for'>): Jump {
  const { target, body, otherwise } = statement;
  const source = frame.evaluate(statement.source);
  const withItem = (item: PyValue): Jump => {
    assign(frame, target, item);
    return iteration(frame, body);
  };
  if (source instanceof Unknown) {
    const unknown = frame.ctx.diagnostics.failed(new UnknownValueError(source));
    return invalidateWith(frame, unknown, () => withItem(source.derived()) ?? frame.execute(otherwise));
  }
  function unrolled(): Jump {
    for (const item of iterate(frame.ctx, source)) {
      const jump = withItem(item);
      if (jump) return jump;
    }
    return undefined;
  }
  const each = symbolicItemOf(frame.ctx, source);
  function enter(): boolean {
    assign(frame, target, each?.item ?? null);
    return true;
  }
  const isSymbolic = each && readSymbolically(frame, { domain: each.domain, body, enter, unrolled });
  if (isSymbolic) advance(frame.ctx, cursorOf(source));
  return (isSymbolic ? undefined : unrolled()) ?? frame.execute(otherwise);
}

/** `first` is the value of its test, if that has been worked out already. */
function unrollWhile(frame: Frame, { test, body, otherwise, at }: StatementOf<'while'>, first?: PyValue): Jump {
  const leave = (): Jump => frame.execute(otherwise) ?? 'break';
  for (let openTests = 0, value = first; ; value = undefined) {
    const holds = truthOf(frame.ctx, value ?? frame.evaluate(test));
    if (holds === false) return frame.execute(otherwise);
    if (holds !== true && holds.place && openTests++ < MOST_OPEN_TESTS) branch(frame, holds, () => undefined, leave);
    else if (holds !== true) {
      if (holds.place) frame.ctx.flow.bailOut();
      frame.ctx.diagnostics.at = frame.placeOf(at);
      const unknown = frame.ctx.diagnostics.unknown('a "while" whose test is not known is not read');
      return invalidateWith(frame, unknown, () => iteration(frame, body) ?? frame.execute(otherwise));
    }
    const jump = iteration(frame, body);
    if (jump) return jump;
  }
}

/** A `while` that runs until an induction variable reaches the number of some points is a loop over them. */
function whileLoop(frame: Frame, statement: StatementOf<'while'>): Jump {
  const { ctx } = frame;
  const { test, body, otherwise } = statement;
  if (test.kind !== 'compare' || test.operators.length > 1 || ctx.flow.isIn('symbolicLoop'))
    return unrollWhile(frame, statement);
  const [operator] = test.operators;
  const sides = (): PyValue[] => test.operands.map((operand) => frame.evaluate(operand));
  const [left, right] = sides();
  const domain = [left, right].find((side): side is Num => side instanceof Num && Boolean(side.countOf))?.countOf;
  function enter(): boolean {
    const [a, b] = tryOrUndefined(sides) ?? [];
    const isBelow = (index?: PyValue, count?: PyValue): boolean =>
      index instanceof Num &&
      count instanceof Num &&
      sameDomain(index.rowOf, domain) &&
      sameDomain(count.countOf, domain);
    return (/^(<|!=)$/.test(operator) && isBelow(a, b)) || (/^(>|!=)$/.test(operator) && isBelow(b, a));
  }
  const unrolled = (): Jump => unrollWhile(frame, { ...statement, otherwise: [] });
  if (domain && readSymbolically(frame, { domain, body, enter, unrolled })) return frame.execute(otherwise);
  return unrollWhile(frame, statement, operateOnEither(ctx, operator, left, right));
}

/** Takes back all that a time loop did. Functions that it was the first to define are kept. */
function takeBack({ ctx }: Frame, mark: number, linked: number): void {
  ctx.links.undo(linked);
  for (const [slots, key, value] of listChanges(ctx.undoLog.undo(mark))) {
    const isKept = value instanceof PyObject && !(value instanceof Unknown);
    if (slots instanceof Map && slots.get(key) === undefined)
      ctx.undoLog.set(slots, key, isKept ? value : passedOver('the time loop'));
  }
}

export function loop(frame: Frame, statement: StatementOf<'for'> | StatementOf<'while'>): Jump {
  const { ctx } = frame;
  const [{ meshes }, { at }, { loopAt }] = [ctx.scene, ctx.diagnostics, ctx.flow];
  const [{ mark }, { mark: linked }, { mark: reported }] = [ctx.undoLog, ctx.links, ctx.diagnostics.skipped];
  frame.loops++;
  ctx.flow.loopAt ??= at;
  try {
    const body = (): Jump => (statement.kind === 'for' ? forLoop(frame, statement) : whileLoop(frame, statement));
    return ctx.flow.within('loop', () => withJumpTarget(frame, 'break', body));
  } catch (error) {
    if (!(error instanceof TimeStep)) throw error;
    // A loop that makes its own mesh runs one model after another, and the first is kept.
    const isSeries = ctx.scene.meshes > meshes;
    if (!isSeries) takeBack(frame, mark, linked);
    if (ctx.flow.isIn('loop')) throw error;
    if (isSeries) return void ctx.diagnostics.skip(asReason('this loop is read only as far as its first solver'), at);
    ctx.scene.endTimeLoop();
    ctx.diagnostics.skipped.undo(reported);
    return void ctx.diagnostics.skip(routine('the time loop', ': the graph is the initial state'), at);
  } finally {
    frame.loops--;
    ctx.flow.loopAt = loopAt;
  }
}
