import { tryOrUndefined } from '../../../base/model/problem.ts';
import { sameDomain } from '../core/arrays.ts';
import { advance, cursorOf, iterate } from '../core/items.ts';
import { truthOf } from '../core/operators.ts';
import { TimeStep } from '../core/scene.ts';
import { Num, Unknown, UnknownValueError, type PyValue } from '../core/values.ts';
import { symbolicItemOf } from '../library/iteration.ts';
import { asReason } from '../reasons.ts';
import type { Position, StatementOf } from '../syntax/tree.ts';
import { assign } from './assign.ts';
import { branch, invalidateWith, withJumpTarget } from './branches.ts';
import type { Frame, Jump } from './frame.ts';
import { operateOnEither } from './merging.ts';
import { iteration, readSymbolically } from './symbolic-loop.ts';
import { isOverThings, readInnerLoop, readTimeLoop, type Loop } from './time-loop.ts';

/** The most iterations of a `while` that become cases of a conditional. */
const MOST_OPEN_TESTS = 16;

/** Ends a loop whose first turn has made a whole model and solved it. */
function endSeries({ ctx }: Frame): void {
  if (ctx.phase.isSolved && ctx.scene.isInSeries && !ctx.timeline.pass) throw new TimeStep();
}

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
      endSeries(frame);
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
    endSeries(frame);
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

/** The first solve in a loop shows what kind of loop it is. What was read of it until then has been taken back. */
function solvingLoop(frame: Frame, statement: Loop, at: Position, body: () => Jump): Jump {
  const { ctx } = frame;
  const { flow, scene, timeline, phase } = ctx;
  if (timeline.pass) return void readInnerLoop(frame, statement, at);
  if (isOverThings(frame, statement)) return flow.within('setUpLoop', body);
  const isNested = flow.depth.loop > flow.depth.setUpLoop;
  if (isNested && !scene.isInSeries) throw new TimeStep();
  if (phase.timeLoops === 0) readTimeLoop(frame, statement, at);
  else timeline.leaveOut('a second time loop', at);
  return undefined;
}

export function loop(frame: Frame, statement: Loop): Jump {
  const { ctx } = frame;
  const { flow, scene, diagnostics } = ctx;
  const [{ meshes, objects }, { at }, { loopAt, meshesBeforeLoop }] = [scene, diagnostics, flow];
  const [rollBack, forget, { mark: linked }, made] = [
    ctx.checkpoint(),
    ctx.timeline.checkpoint(),
    ctx.links,
    objects.length,
  ];
  function body(): Jump {
    const turns = (): Jump => (statement.kind === 'for' ? forLoop(frame, statement) : whileLoop(frame, statement));
    flow.meshesBeforeLoop = meshes;
    try {
      return flow.within('loop', () => withJumpTarget(frame, 'break', turns));
    } finally {
      flow.meshesBeforeLoop = meshesBeforeLoop;
    }
  }
  frame.loops++;
  flow.loopAt ??= at;
  try {
    return body();
  } catch (error) {
    if (!(error instanceof TimeStep)) throw error;
    // A loop that makes its own mesh runs one model after another, and the first is kept.
    if (scene.meshes > meshes && !ctx.timeline.pass) {
      if (flow.depth.loop > flow.depth.setUpLoop) throw error;
      return void diagnostics.skipped.add(
        at,
        asReason('this loop makes one model after another, and only the first is read'),
      );
    }
    rollBack();
    forget();
    ctx.links.undo(linked);
    objects.length = made;
    return solvingLoop(frame, statement, at, body);
  } finally {
    frame.loops--;
    flow.loopAt = loopAt;
  }
}
