import { tryOrUndefined } from '../../../base/model/problem.ts';
import { countOf, indexIn } from '../core/columns.ts';
// A loop over nodes or particles is walked once, with a position that stands for them all.
import { LOOP_CARRIED, needsUnrolling } from '../core/loop-carried.ts';
import { PointListBuilder, rowsFrom } from '../core/point-lists.ts';
import { ArrayStore, int, NdArray, tick, Num, Unknown, Seq, type Domain, type PyValue } from '../core/values.ts';
import type { SymbolicItem } from '../library/iteration.ts';
import { statementsIn, targetsIn, type Statement, type StatementOf } from '../syntax/tree.ts';
import { IndexSet } from '../underworld/index-set.ts';
import { assign } from './assign.ts';
import { branch, withJumpTarget, invalidateSince, invalidateSlot } from './branches.ts';
import { carriedSince, confusesTurns, hasGaps, isTotal, needsOrder, totalsOf, type SlotValue } from './dependences.ts';
import type { Frame, Jump } from './frame.ts';
import type { ReaderState } from './state.ts';

/** The most points that a loop is taken through one by one. */
const MOST_COUNTED = 100_000;
export const iteration = (frame: Frame, body: readonly Statement[]): Jump =>
  withJumpTarget(frame, 'continue', () => frame.execute(body));

function dependsOnPoint(value: unknown): boolean {
  if (value instanceof Num) return Boolean(value.place);
  if (value instanceof NdArray) return !value.over && value.cells.some(dependsOnPoint);
  return value instanceof Seq && Boolean(value.concrete?.some(dependsOnPoint));
}

/** The name that a body's last statement counts its turns with, from 0. */
export function counterOf({ scope }: Frame, body: readonly Statement[]): string | undefined {
  const last = body.at(-1);
  if (last?.kind !== 'update' && last?.kind !== 'assign') return undefined;
  const [target] = targetsIn([last]);
  const { value } = last;
  const sum =
    last.kind === 'update'
      ? { operator: last.operator, left: target, right: value }
      : value.kind === 'binary'
        ? value
        : undefined;
  if (target.kind !== 'name' || sum?.operator !== '+' || sum.left.kind !== 'name' || sum.left.name !== target.name)
    return undefined;
  const start = scope.names.get(target.name);
  const isSkipped = statementsIn(body).some(({ kind }) => kind === 'continue');
  return sum.right.kind === 'number' && sum.right.value === 1 && start instanceof Num && start.value === 0 && !isSkipped
    ? target.name
    : undefined;
}

const isExtended = (body: readonly Statement[], name: string, held?: PyValue): boolean =>
  held instanceof Seq &&
  !targetsIn(statementsIn(body).filter(({ kind }) => kind === 'assign')).some(
    (own) => own.kind === 'name' && own.name === name,
  );

/** The lists that a walk has filled, as they are after the loop. Nothing if one of them needs the points one by one. */
function filledLists(ctx: ReaderState, mark: number, { place }: Domain): SlotValue[] | undefined {
  const lists: SlotValue[] = [];
  for (const [slots, values] of ctx.undoLog.since(mark)) {
    const filling = values.get(0);
    if (!(filling instanceof PointListBuilder)) continue;
    const { test, item } = filling;
    const mask = test.value === 1 ? undefined : test;
    const rows = item === undefined ? [] : tryOrUndefined(() => rowsFrom(ctx, item, { place, mask }));
    if (!rows) return undefined;
    lists.push([slots, 0, rows]);
  }
  return lists;
}

/** Walks a loop over nodes or particles once, with a position that stands for them all. Says if that is all it does. */
function walkOnce(
  frame: Frame,
  { target, body: whole }: StatementOf<'for'>,
  { domain, item }: SymbolicItem,
): { stopsEarly: boolean; isWhole: boolean; carried: SlotValue[]; lists: SlotValue[] } {
  const { ctx, jumpTargets } = frame;
  const { mark } = ctx.undoLog;
  const { bailouts } = ctx.flow;
  const began = tick();
  if (!ctx.flow.isIn('symbolicLoop')) ctx.flow.readElsewhere.clear();
  const counter = counterOf(frame, whole);
  const body = counter ? whole.slice(0, -1) : whole;
  for (const own of targetsIn(body)) {
    // `+=` changes a set or a list in place, and the name still holds it.
    const held = own.kind === 'name' ? frame.scope.holderOf(own.name)?.names.get(own.name) : undefined;
    if (own.kind === 'name' && !(held instanceof IndexSet) && !isExtended(body, own.name, held))
      frame.setName(own.name, LOOP_CARRIED);
  }
  if (counter) frame.setName(counter, indexIn(domain));
  assign(frame, target, item);

  const pending = jumpTargets.map(({ exits }) => exits.length);
  const start = ctx.undoLog.mark;
  const once = (): Jump => ctx.flow.within('symbolicLoop', () => iteration(frame, body));
  const jump = ctx.flow.within('branch', () =>
    domain.mask ? branch(frame, domain.mask, once, () => undefined) : once(),
  );
  const exits = jumpTargets.flatMap((target, i) => target.exits.splice(pending[i]));
  const stopsEarly = Boolean(jump) || exits.length > 0;

  const changes = ctx.undoLog.since(mark);
  if (confusesTurns(changes, began) || needsOrder(ctx, changes, domain)) ctx.flow.bailOut();
  const written = [...changes].flatMap(([slots, values]) =>
    slots instanceof ArrayStore && slots.place ? [...values.values()] : [],
  );
  const isSound = !stopsEarly && ctx.flow.bailouts === bailouts;
  const lists = (isSound && filledLists(ctx, start, domain)) || [];
  const isWhole =
    isSound &&
    written.length + lists.length > 0 &&
    !written.some((cell) => needsUnrolling(ctx, cell) || hasGaps(ctx, cell));
  return { stopsEarly, isWhole, carried: carriedSince(ctx, start), lists };
}

/** What the walk left in names and lists stood for one point, and means nothing after the loop. */
function invalidateLeftOvers(ctx: ReaderState, mark: number): void {
  const leftOver = new Unknown('a value left over from a loop over points is not read', true);
  for (const [slots, values] of ctx.undoLog.since(mark)) {
    if (slots instanceof ArrayStore && slots.place) continue;
    for (const [key, value] of values) {
      const isSum = value instanceof Num && value.value === undefined;
      if (slots instanceof Seq || isSum || dependsOnPoint(value)) invalidateSlot(ctx, slots, key, leftOver.derived());
    }
  }
}

/** Reads a loop over points as a function of position. False if it must count the points off, and they are few. */
export function overPoints(
  frame: Frame,
  statement: StatementOf<'for'>,
  points: SymbolicItem,
  oneByOne?: () => void,
): boolean {
  const { ctx } = frame;
  const { mark } = ctx.undoLog;
  const { bailouts } = ctx.flow;
  const reported = ctx.diagnostics.skipped.mark;
  let walk = walkOnce(frame, statement, points);

  if (walk.carried.length > 0) {
    ctx.undoLog.undo(mark);
    for (const [slots, key, value] of walk.carried) ctx.undoLog.set(slots, key, value);
    walk = walkOnce(frame, statement, points);
  }
  const { stopsEarly, isWhole, lists } = walk;
  const gathers =
    ctx.flow.bailouts > bailouts ||
    [...ctx.undoLog.since(mark)].some(
      ([slots, values]) =>
        slots instanceof Seq ||
        slots instanceof ArrayStore ||
        [...values.values()].some((value) => needsUnrolling(ctx, value)),
    );
  const count =
    isWhole || ctx.phase.isSolved || !(gathers || stopsEarly)
      ? undefined
      : ctx.diagnostics.attempt(() => int(countOf(ctx, points.domain)));
  if (count instanceof Num && (count.value as number) <= MOST_COUNTED) {
    ctx.undoLog.undo(mark);
    ctx.diagnostics.skipped.undo(reported);
    ctx.flow.unroll(points.domain.place);
    if (ctx.flow.depth.loop === 1) ctx.budget.allowFor(count.value as number);
    return false;
  }
  const totals = [...ctx.undoLog.before(mark)].flatMap(([slots, values]) =>
    [...values].flatMap(([key, held]): SlotValue[] =>
      slots instanceof Map && isTotal(ctx, held, slots.get(key)) ? [[slots, key, held]] : [],
    ),
  );
  if (stopsEarly)
    invalidateSince(ctx, mark, ctx.diagnostics.unknown('a loop over many points that stops early is not read'));
  else invalidateLeftOvers(ctx, mark);
  const kept = isWhole && oneByOne ? totalsOf(ctx, mark, totals, points.domain, oneByOne) : [];
  for (const [slots, key, value] of [...lists, ...kept]) ctx.undoLog.set(slots, key, value);
  return true;
}
