// A loop over nodes or particles is walked once, with a position that stands for them all.
import { CARRIED, needsCounting } from '../core/carried.ts';
import { countOf, indexIn } from '../core/columns.ts';
import { Filling, rowsFrom } from '../core/point-lists.ts';
import { deeper, type Run } from '../core/run.ts';
import {
  ArrayStore,
  int,
  NdArray,
  now,
  Num,
  Opaque,
  Seq,
  unlessRefused,
  type Domain,
  type Value,
} from '../core/values.ts';
import type { Points } from '../library/iteration.ts';
import { statementsIn, targetsIn, type Statement, type StatementOf } from '../syntax/tree.ts';
import { IndexSet } from '../underworld/index-set.ts';
import { assign } from './assign.ts';
import { branch, catching, spoilSince, spoilSlot } from './branches.ts';
import type { Frame, Signal } from './frame.ts';
import { carriedSince, confusesTurns, hasGaps, isTotal, needsOrder, totalsOf, type Carried } from './turns.ts';

/** The most points that a loop is taken through one by one. */
const MOST_COUNTED = 100_000;
export const turn = (frame: Frame, body: readonly Statement[]): Signal =>
  catching(frame, 'continue', () => frame.execute(body));

function dependsOnPoint(value: unknown): boolean {
  if (value instanceof Num) return Boolean(value.place);
  if (value instanceof NdArray) return !value.over && value.cells.some(dependsOnPoint);
  return value instanceof Seq && Boolean(value.spelt?.some(dependsOnPoint));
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

const isExtended = (body: readonly Statement[], name: string, held?: Value): boolean =>
  held instanceof Seq &&
  !targetsIn(statementsIn(body).filter(({ kind }) => kind === 'assign')).some(
    (own) => own.kind === 'name' && own.name === name,
  );

/** The lists that a walk has filled, as they are after the loop. Nothing if one of them needs the points one by one. */
function filledLists(run: Run, mark: number, { place }: Domain): Carried[] | undefined {
  const lists: Carried[] = [];
  for (const [slots, values] of run.journal.since(mark)) {
    const filling = values.get(0);
    if (!(filling instanceof Filling)) continue;
    const { test, item } = filling;
    const mask = test.value === 1 ? undefined : test;
    const rows = item === undefined ? [] : unlessRefused(() => rowsFrom(run, item, { place, mask }));
    if (!rows) return undefined;
    lists.push([slots, 0, rows]);
  }
  return lists;
}

/** Walks a loop over nodes or particles once, with a position that stands for them all. Says if that is all it does. */
function walkOnce(
  frame: Frame,
  { target, body: whole }: StatementOf<'for'>,
  { domain, item }: Points,
): { stopsEarly: boolean; isWhole: boolean; carried: Carried[]; lists: Carried[] } {
  const { run, catchers } = frame;
  const { mark } = run.journal;
  const { neededOnePoint } = run;
  const began = now();
  if (run.depth.walks === 0) run.readElsewhere.clear();
  const counter = counterOf(frame, whole);
  const body = counter ? whole.slice(0, -1) : whole;
  for (const own of targetsIn(body)) {
    // `+=` changes a set or a list in place, and the name still holds it.
    const held = own.kind === 'name' ? frame.scope.holderOf(own.name)?.names.get(own.name) : undefined;
    if (own.kind === 'name' && !(held instanceof IndexSet) && !isExtended(body, own.name, held))
      frame.setName(own.name, CARRIED);
  }
  if (counter) frame.setName(counter, indexIn(domain));
  assign(frame, target, item);

  const pending = catchers.map(({ exits }) => exits.length);
  const start = run.journal.mark;
  const once = (): Signal => deeper(run, 'walks', () => turn(frame, body));
  const signal = deeper(run, 'maybes', () =>
    domain.mask ? branch(frame, domain.mask, once, () => undefined) : once(),
  );
  const exits = catchers.flatMap((catcher, i) => catcher.exits.splice(pending[i]));
  const stopsEarly = Boolean(signal) || exits.length > 0;

  const changes = run.journal.since(mark);
  if (confusesTurns(changes, began) || needsOrder(run, changes, domain)) run.neededOnePoint++;
  const written = [...changes].flatMap(([slots, values]) =>
    slots instanceof ArrayStore && slots.place ? [...values.values()] : [],
  );
  const isSound = !stopsEarly && run.neededOnePoint === neededOnePoint;
  const lists = (isSound && filledLists(run, start, domain)) || [];
  const isWhole =
    isSound &&
    written.length + lists.length > 0 &&
    !written.some((cell) => needsCounting(run, cell) || hasGaps(run, cell));
  return { stopsEarly, isWhole, carried: carriedSince(run, start), lists };
}

/** What the walk left in names and lists stood for one point, and means nothing after the loop. */
function spoilLeftOvers(run: Run, mark: number): void {
  const leftOver = new Opaque('a value left over from a loop over points is not read', true);
  for (const [slots, values] of run.journal.since(mark)) {
    if (slots instanceof ArrayStore && slots.place) continue;
    for (const [key, value] of values) {
      const isSum = value instanceof Num && value.value === undefined;
      if (slots instanceof Seq || isSum || dependsOnPoint(value)) spoilSlot(run, slots, key, leftOver.derived());
    }
  }
}

/** Reads a loop over points as a function of position. False if it must count the points off, and they are few. */
export function overPoints(
  frame: Frame,
  statement: StatementOf<'for'>,
  points: Points,
  oneByOne?: () => void,
): boolean {
  const { run } = frame;
  const { mark } = run.journal;
  const { neededOnePoint } = run;
  const reported = run.skipped.mark;
  let walk = walkOnce(frame, statement, points);

  if (walk.carried.length > 0) {
    run.journal.undo(mark);
    for (const [slots, key, value] of walk.carried) run.journal.set(slots, key, value);
    walk = walkOnce(frame, statement, points);
  }
  const { stopsEarly, isWhole, lists } = walk;
  const gathers =
    run.neededOnePoint > neededOnePoint ||
    [...run.journal.since(mark)].some(
      ([slots, values]) =>
        slots instanceof Seq ||
        slots instanceof ArrayStore ||
        [...values.values()].some((value) => needsCounting(run, value)),
    );
  const count =
    isWhole || run.isSolved || !(gathers || stopsEarly)
      ? undefined
      : run.attempt(() => int(countOf(run, points.domain)));
  if (count instanceof Num && (count.value as number) <= MOST_COUNTED) {
    run.journal.undo(mark);
    run.skipped.undo(reported);
    run.countOff(points.domain.place);
    if (run.depth.loops === 1) run.budget.allowFor(count.value as number);
    return false;
  }
  const totals = [...run.journal.before(mark)].flatMap(([slots, values]) =>
    [...values].flatMap(([key, held]): Carried[] =>
      slots instanceof Map && isTotal(run, held, slots.get(key)) ? [[slots, key, held]] : [],
    ),
  );
  if (stopsEarly) spoilSince(run, mark, run.unknown('a loop over many points that stops early is not read'));
  else spoilLeftOvers(run, mark);
  const kept = isWhole && oneByOne ? totalsOf(run, mark, totals, points.domain, oneByOne) : [];
  for (const [slots, key, value] of [...lists, ...kept]) run.journal.set(slots, key, value);
  return true;
}
