// A loop that solves or advects is the time loop, and becomes the model's Run.
import { LimitExceeded } from '../core/budget.ts';
import { iterate } from '../core/items.ts';
import { arithmetic, chooseItem, MOST_CHOICES, negation, toNum } from '../core/numbers.ts';
import { truthOf } from '../core/operators.ts';
import { because, type Pass } from '../core/pass.ts';
import { hasResults, unknownIn } from '../core/readings.ts';
import { int, NdArray, Num, numOf, Seq, tuple, Unknown, type PyValue } from '../core/values.ts';
import { LazyIterable } from '../library/iteration.ts';
import type { Position, StatementOf } from '../syntax/tree.ts';
import { recordRun } from '../underworld/run/record.ts';
import { assign } from './assign.ts';
import { withJumpTarget } from './branches.ts';
import type { Frame } from './frame.ts';
import type { ReaderState } from './state.ts';
import { iteration } from './symbolic-loop.ts';

export type Loop = StatementOf<'for'> | StatementOf<'while'>;

/** A loop over more items than this, such as `itertools.count()`, is taken to have no end. */
const MOST_LISTED = 20_000;

/** However much the set-up has cost, the time loop gets as many steps of work as this many points would. */
const ALLOWANCE = 10_000;

/** What a loop goes through: its item at a step, and how many there are. */
interface Series {
  item(step: Num): PyValue;
  count?: Num;
}

function ofRange(ctx: ReaderState, [start, stop, by]: readonly Num[], length: number): Series {
  const span = arithmetic(ctx, '-', stop, start);
  return {
    item: (step) => arithmetic(ctx, '+', start, arithmetic(ctx, '*', by, step)),
    count: by.value === 1 && span.value === length ? span : int(length),
  };
}

/** The item that a step comes to. After the last step it is still the last. */
function itemAmong(ctx: ReaderState, items: readonly PyValue[], step: Num): PyValue {
  const [first] = items;
  if (first instanceof Seq && items.every((item) => item instanceof Seq && item.items.length === first.items.length))
    return tuple(
      first.items.map((_, i) =>
        itemAmong(
          ctx,
          items.map((item) => (item as Seq).items[i]),
          step,
        ),
      ),
    );
  const values = items.map((item) => (item instanceof Num ? item.value : undefined) ?? NaN);
  const by = (values[values.length - 1] - values[0]) / (values.length - 1 || 1);
  const place = items.length > MOST_LISTED ? step : arithmetic(ctx, 'min', step, int(items.length - 1));
  if (values.every((value, i) => Math.abs(value - values[0] - i * by) <= 1e-9 * Math.abs(by)))
    return arithmetic(ctx, '+', toNum(first), arithmetic(ctx, '*', numOf(by, toNum(first).type), place));
  const isTable = items.length <= MOST_CHOICES && items.every((item) => item instanceof Num);
  return isTable
    ? chooseItem(ctx, place, items)
    : new Unknown('the items of a time loop must be evenly spaced numbers, or a few');
}

function seriesOf(ctx: ReaderState, source: PyValue): Series {
  if (source instanceof Unknown) return { item: () => source.derived(), count: toNum(source) };
  if (source instanceof LazyIterable && source.range) return ofRange(ctx, source.range.bounds, source.range.length);
  const items: PyValue[] = [];
  for (const item of iterate(ctx, source)) if (items.push(item) > MOST_LISTED) break;
  return {
    item: (step) => itemAmong(ctx, items, step),
    count: items.length > MOST_LISTED ? undefined : int(items.length),
  };
}

/** Whether a loop goes through things, such as solvers or names, and so is a part of the set-up however much it solves. */
export function isOverThings(frame: Frame, statement: Loop): boolean {
  const source =
    statement.kind === 'for' && frame.ctx.diagnostics.attempt(() => frame.evaluate(statement.source) ?? {});
  const isNumeric = (item: PyValue): boolean =>
    item instanceof Num || item instanceof NdArray || (item instanceof Seq && item.items.every(isNumeric));
  return source instanceof Seq && Boolean(source.concrete?.some((item) => !isNumeric(item)));
}

/** Reads a loop's body once. Whatever leaves it from inside a branch is a rule for stopping. */
function once(frame: Frame, { body }: Loop, pass: Pass): void {
  withJumpTarget(frame, 'break', () => {
    const before = frame.jumpTargets.map(({ stop }) => stop);
    for (const target of frame.jumpTargets) target.stop = (test) => pass.stopIf(test);
    try {
      if (iteration(frame, body)) pass.stopIf(toNum(true));
    } finally {
      frame.jumpTargets.forEach((target, i) => (target.stop = before[i]));
    }
    return undefined;
  });
}

function readPass(frame: Frame, statement: Loop, at: Position, series: Series | undefined, pass: Pass): void {
  const { ctx } = frame;
  ctx.diagnostics.at = at;
  if (statement.kind === 'while') {
    const test = ctx.diagnostics.attempt(() => toNum(truthOf(ctx, frame.evaluate(statement.test))));
    if (test instanceof Unknown || test.value !== 1) pass.stopIf(negation(toNum(test)));
  } else if (series) {
    const { term } = series.count ?? {};
    if (term !== undefined && unknownIn(term)) ctx.timeline.leaveOut(because('a number of steps', term));
    else pass.steps = term;
    assign(frame, statement.target, series.item(pass.step));
  }
  once(frame, statement, pass);
}

/** Reads one turn of an inner loop that takes several steps. If it takes them all, each of its turns is a pass. */
export function readInnerLoop(frame: Frame, statement: Loop, at: Position): void {
  const { ctx } = frame;
  const { timeline } = ctx;
  const pass = timeline.pass as Pass;
  for (const each of pass.held.keys()) each.hold();
  const series = statement.kind === 'for' ? seriesOf(ctx, frame.evaluate(statement.source)) : undefined;
  const [turn, from, isFirst] = [pass.symbol('int'), timeline.moment, !pass.inner];
  const count = series?.count?.value === undefined ? undefined : series.count.term;
  if (statement.kind === 'for') assign(frame, statement.target, (series as Series).item(turn));
  const { mark } = ctx.undoLog;
  withJumpTarget(frame, 'break', () => iteration(frame, statement.body));
  pass.inner = {
    turn: turn.term,
    count: isFirst ? count : undefined,
    from,
    to: timeline.moment,
    changes: ctx.undoLog.since(mark),
    at,
  };
}

export function readTimeLoop(frame: Frame, statement: Loop, at: Position): void {
  const { ctx, scope } = frame;
  const series =
    statement.kind === 'for'
      ? seriesOf(
          ctx,
          ctx.diagnostics.attempt(() => frame.evaluate(statement.source) ?? tuple([])),
        )
      : undefined;
  const before = new Set(scope.names.keys());
  ctx.budget.allowFor(ALLOWANCE);
  try {
    recordRun(ctx, at, (pass) => {
      ctx.renew();
      readPass(frame, statement, at, series, pass);
    });
  } catch (error) {
    if (!(error instanceof LimitExceeded)) throw error;
    ctx.renew();
    ctx.diagnostics.skip({ code: 'too-large', text: `the time loop is not read: ${error.message}` }, at);
    return ctx.scene.endTimeLoop();
  }
  // What it measures at each step, such as the Nusselt number, is worth a node.
  for (const [name, value] of scope.names)
    if (!before.has(name) && value instanceof Num && hasResults(value.term) && !isTarget(statement, name))
      scope.settled.set(name, undefined);
}

const isTarget = (statement: Loop, name: string): boolean =>
  statement.kind === 'for' && statement.target.kind === 'name' && statement.target.name === name;
