// A loop over nodes or particles is read as one symbolic iteration, whose position stands for them all.
import { tryOrUndefined } from '../../../base/model/problem.ts';
import { countNum } from '../core/arrays.ts';
import { countOf, indexIn } from '../core/columns.ts';
import { LOOP_CARRIED, needsUnrolling } from '../core/loop-carried.ts';
import { toNum } from '../core/numbers.ts';
import { PointListBuilder, rowsFrom } from '../core/point-lists.ts';
import { listChanges, type SlotValue } from '../core/undo-log.ts';
import { ArrayStore, int, NdArray, Num, Seq, tick, Unknown, type Domain, type PyValue } from '../core/values.ts';
import { statementsIn, targetsIn, type Statement } from '../syntax/tree.ts';
import { IndexSet } from '../underworld/index-set.ts';
import { branch, invalidateSince, invalidateSlot, withJumpTarget } from './branches.ts';
import { aliasesIterations, carriedSince, hasGaps, needsOrder, totalsOf } from './dependences.ts';
import type { Frame, Jump } from './frame.ts';
import { indexPlus, inductionCandidates, type InductionVariable } from './induction.ts';
import { lastChoices } from './last-turn.ts';
import type { ReaderState } from './state.ts';

/** The most points that a loop is unrolled for. */
const MOST_UNROLLED = 100_000;

export interface PointLoop {
  domain: Domain;
  body: readonly Statement[];
  /** Starts the symbolic iteration. False if the loop turns out not to run once for each point. */
  enter(): boolean;
  /** Runs the loop point by point. */
  unrolled(): Jump;
}

interface Iteration {
  /**
   * `complete`: it wrote functions of position, and needs nothing more. `incomplete`: it wrote none, or one that depends
   * on other iterations. `bailedOut`: something in it needs the points one by one. `stopsEarly`: it may leave the loop.
   * `dependent`: it reads what other iterations write.
   */
  outcome: 'complete' | 'incomplete' | 'bailedOut' | 'dependent' | 'stopsEarly' | 'notOverPoints';
  /** What it changed that the next iteration would see, and what stands for that. */
  carried: SlotValue[];
  lists: SlotValue[];
  /** Those of the variables that it was given which it left greater by 1. */
  stepped: InductionVariable[];
}

export const iteration = (frame: Frame, body: readonly Statement[]): Jump =>
  withJumpTarget(frame, 'continue', () => frame.execute(body));

function dependsOnPoint(value: unknown): boolean {
  if (value instanceof Num) return Boolean(value.place);
  if (value instanceof NdArray) return !value.over && value.cells.some(dependsOnPoint);
  return value instanceof Seq && Boolean(value.concrete?.some(dependsOnPoint));
}

const isExtended = (body: readonly Statement[], name: string, held?: PyValue): boolean =>
  held instanceof Seq &&
  !targetsIn(statementsIn(body).filter(({ kind }) => kind === 'assign')).some(
    (own) => own.kind === 'name' && own.name === name,
  );

/** The lists that an iteration has filled, as they are after the loop. None if one needs the points one by one. */
function filledLists(ctx: ReaderState, mark: number, { place }: Domain): SlotValue[] {
  const lists = listChanges(ctx.undoLog.since(mark)).flatMap(([slots, key, builder]): SlotValue[] => {
    if (!(builder instanceof PointListBuilder)) return [];
    const { test, item } = builder;
    const mask = test.value === 1 ? undefined : test;
    return [[slots, key, item === undefined ? [] : tryOrUndefined(() => rowsFrom(ctx, item, { place, mask }))]];
  });
  return lists.every(([, , rows]) => rows) ? lists : [];
}

/** Reads one iteration. Each of `variables` is its start plus `index`, or with no index a number that is not known. */
function readIteration(
  frame: Frame,
  { domain, body, enter }: PointLoop,
  variables: InductionVariable[] = [],
  index?: Num,
): Iteration {
  const { ctx, jumpTargets } = frame;
  const [{ mark }, { bailouts }, began] = [ctx.undoLog, ctx.flow, tick()];
  ctx.flow.readElsewhere.clear();
  for (const own of targetsIn(body)) {
    // `+=` changes a set or a list in place, and the name still holds it.
    const held = own.kind === 'name' ? frame.scope.holderOf(own.name)?.names.get(own.name) : undefined;
    if (own.kind === 'name' && !(held instanceof IndexSet) && !isExtended(body, own.name, held))
      frame.setName(own.name, LOOP_CARRIED);
  }
  const values = variables.map(({ start }) => indexPlus(start, index));
  variables.forEach(({ slots, key }, i) => ctx.undoLog.set(slots, key, values[i]));
  ctx.flow.points = domain.place;
  const isEntered = enter();

  const pending = jumpTargets.map(({ exits }) => exits.length);
  const start = ctx.undoLog.mark;
  let stepped: InductionVariable[] = [];
  function once(): Jump {
    const jump = ctx.flow.within('symbolicLoop', () => iteration(frame, body));
    stepped = variables.filter(({ slots, key }, i) => slots.get(key) === values[i].shifted?.(1));
    return jump;
  }
  const jump = ctx.flow.within('branch', () =>
    domain.mask ? branch(frame, domain.mask, once, () => undefined) : once(),
  );
  const exits = jumpTargets.flatMap((target, i) => target.exits.splice(pending[i]));

  const changes = ctx.undoLog.since(mark);
  const result = { carried: carriedSince(ctx, start), lists: [], stepped };
  const isDependent = aliasesIterations(changes, began) || needsOrder(ctx, changes);
  if (!isEntered) return { ...result, outcome: 'notOverPoints' };
  if (jump || exits.length > 0) return { ...result, outcome: 'stopsEarly' };
  if (isDependent) return { ...result, outcome: 'dependent' };
  if (ctx.flow.bailouts > bailouts) return { ...result, outcome: 'bailedOut' };
  const written = listChanges(changes).filter(([slots]) => slots instanceof ArrayStore && slots.place);
  const lists = filledLists(ctx, start, domain);
  const isComplete =
    written.length + lists.length > 0 && !written.some(([, , cell]) => needsUnrolling(ctx, cell) || hasGaps(ctx, cell));
  return { ...result, lists, outcome: isComplete ? 'complete' : 'incomplete' };
}

/** Reads an iteration again with what each reading has shown: what iterations hand on, and which of that only counts them. */
function analyse(frame: Frame, loop: PointLoop): Iteration {
  const { ctx } = frame;
  const [{ mark }, rollBack] = [ctx.undoLog, ctx.checkpoint()];
  const [{ mark: warned }, { mark: linked }] = [ctx.diagnostics.warnings, ctx.links];
  const first = readIteration(frame, loop);
  function again(variables?: InductionVariable[], index?: Num): Iteration {
    rollBack();
    ctx.diagnostics.warnings.undo(warned);
    ctx.links.undo(linked);
    ctx.undoLog.setAll(first.carried);
    return readIteration(frame, loop, variables, index);
  }
  const plain = first.carried.length > 0 ? again() : first;
  const candidates = plain.outcome === 'complete' ? [] : inductionCandidates(ctx, mark);
  if (candidates.length === 0) return plain;
  const { stepped } = again(candidates);
  const counted = again(stepped, indexIn(loop.domain));
  return counted.stepped.length === stepped.length ? counted : again();
}

/** What an iteration left in names and lists stood for one point, and means nothing after the loop. */
function leftOvers(ctx: ReaderState, mark: number): SlotValue[] {
  return listChanges(ctx.undoLog.since(mark)).filter(
    ([slots, , value]) =>
      !(slots instanceof ArrayStore && slots.place) &&
      (slots instanceof Seq || (value instanceof Num && value.value === undefined) || dependsOnPoint(value)),
  );
}

/** Reads a loop over points as a function of position. False, with nothing changed, if it has to be unrolled and can be. */
export function readSymbolically(frame: Frame, loop: PointLoop): boolean {
  const { ctx, scope } = frame;
  const [{ domain }, { mark }, rollBack] = [loop, ctx.undoLog, ctx.checkpoint()];
  const { outcome, lists, stepped } = analyse(frame, loop);
  if (outcome === 'notOverPoints') {
    rollBack();
    return false;
  }
  for (const { slots, key, start } of stepped)
    ctx.undoLog.set(slots, key, start === 0 ? countNum(domain) : toNum(LOOP_CARRIED));
  const accumulates = ([slots, key, value]: SlotValue): boolean =>
    slots instanceof Seq ||
    slots instanceof ArrayStore ||
    (needsUnrolling(ctx, value) && !stepped.some((own) => own.slots === slots && own.key === key));
  const isSettled =
    outcome === 'complete' ||
    (ctx.phase.isSolved && outcome !== 'dependent') ||
    (outcome === 'incomplete' && !listChanges(ctx.undoLog.since(mark)).some(accumulates));
  const count = isSettled ? undefined : ctx.diagnostics.attempt(() => int(countOf(ctx, domain)));
  if (count instanceof Num && (count.value as number) <= MOST_UNROLLED) {
    rollBack();
    ctx.flow.unroll(domain.place);
    if (ctx.flow.depth.loop === 1) ctx.budget.allowFor(count.value as number);
    return false;
  }
  if (outcome === 'stopsEarly' || outcome === 'dependent') {
    const which = outcome === 'dependent' ? 'whose turns depend on one another' : 'that stops early';
    invalidateSince(ctx, mark, ctx.diagnostics.unknown(`a loop over many points ${which} is not read`));
    return true;
  }
  const counts = stepped
    .filter(({ start }) => start === 0)
    .map(({ slots, key }): SlotValue => [slots, key, slots.get(key)]);
  const totals = outcome === 'complete' ? totalsOf(ctx, mark, domain, loop.unrolled) : [];
  const leftOver = new Unknown('a value left over from a loop over points is not read', true);
  for (const [slots, key] of leftOvers(ctx, mark)) invalidateSlot(ctx, slots, key, leftOver.derived());
  ctx.undoLog.setAll([...lastChoices(ctx, mark, domain), ...lists, ...totals, ...counts]);
  // A loop's counter gets no node.
  for (const { slots, key } of stepped) if (slots === scope.names) scope.settled.delete(key as string);
  return true;
}
