import { countOf, indexIn } from '../core/columns.ts';
import type { Slots } from '../core/journal.ts';
import { passedOver } from '../core/natives.ts';
import { toNum } from '../core/numbers.ts';
import { iterate, truthOf } from '../core/operators.ts';
import { TimeStep, type Run } from '../core/run.ts';
import { Buffer, int, NdArray, Num, Opaque, PyObject, Seq, Spoilt, type Value } from '../core/values.ts';
import { eachPoint, type Points } from '../library/iteration.ts';
import { statementsIn, targetsIn, type Statement, type StatementOf } from '../syntax/tree.ts';
import { IndexSet } from '../underworld/index-set.ts';
import { assign } from './assign.ts';
import { branch, CARRIED, catching, DIFFERING, spoilSince, spoilSlot } from './branches.ts';
import { deeper, type Frame, type Signal } from './frame.ts';

/** The most points that a loop is taken through one by one. */
const MOST_COUNTED = 20_000;

/** The most turns of a `while` that become cases of a conditional. */
const MOST_OPEN_TESTS = 16;

const lastLineOf = (statement: Statement): number => (statementsIn([statement]).at(-1) ?? statement).at.line;

const turn = (frame: Frame, body: readonly Statement[]): Signal =>
  catching(frame, 'continue', () => frame.execute(body));

/** Reads once a body that runs an unknown number of times, to find what it changes. */
function spoilWith(frame: Frame, unknown: Opaque, body: () => Signal): Signal {
  const { run } = frame;
  const { mark } = run.journal;
  deeper(run, 'maybes', () => catching(frame, 'break', body));
  spoilSince(run, mark, run.failed(new Spoilt(unknown)));
  return undefined;
}

function dependsOnPoint(value: unknown): boolean {
  if (value instanceof Num) return Boolean(value.place);
  if (value instanceof NdArray) return !value.over && value.cells.some(dependsOnPoint);
  return value instanceof Seq && !(value.get() instanceof Opaque) && value.items.some(dependsOnPoint);
}

/** The name that a body's last statement counts its turns with, from 0. */
function counterOf({ scope }: Frame, body: readonly Statement[]): string | undefined {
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

/** Whether a number comes from something that is known only when the points are taken one by one. */
const needsCounting = (run: Run, cell: unknown): boolean =>
  cell instanceof Num &&
  run.callsIn(cell.term).some(({ settings }) => settings?.reason === CARRIED.reason || settings?.reason === DIFFERING);

/** What stands for a slot's numbers once an earlier turn may have changed them. Nothing, if it holds none. */
function carriedIn(slots: Slots, held: unknown): unknown {
  if (slots instanceof Buffer) return slots.place ? undefined : toNum(CARRIED);
  const isNumber = (value: unknown): boolean => value instanceof Num || typeof value === 'boolean';
  if (!Array.isArray(held)) return isNumber(held) ? toNum(CARRIED) : undefined;
  const now = slots.get(0);
  const isSameLength = Array.isArray(now) && now.length === held.length;
  return isSameLength ? held.map((item, i) => (isNumber(item) && item !== now[i] ? toNum(CARRIED) : item)) : undefined;
}

type Carried = [slots: Slots, key: unknown, value: unknown];

/** The numbers from before a walk that it changed, such as an attribute, an entry or a global. */
const carriedSince = (run: Run, mark: number): Carried[] =>
  [...run.journal.before(mark)]
    .flatMap(([slots, values]) => [...values].map(([key, held]): Carried => [slots, key, carriedIn(slots, held)]))
    .filter(([, , value]) => value !== undefined);

/** Walks a loop over nodes or particles once, with a position that stands for them all. Says if that is all it does. */
function walkOnce(
  frame: Frame,
  { target, body: whole }: StatementOf<'for'>,
  { domain, item }: Points,
): { stopsEarly: boolean; isWhole: boolean; carried: Carried[] } {
  const { run, catchers } = frame;
  const { mark } = run.journal;
  const { neededOnePoint } = run;
  const counter = counterOf(frame, whole);
  const body = counter ? whole.slice(0, -1) : whole;
  for (const own of targetsIn(body)) {
    // `+=` changes a set in place, and the name still holds it.
    const held = own.kind === 'name' ? frame.scope.holderOf(own.name)?.names.get(own.name) : undefined;
    if (own.kind === 'name' && !(held instanceof IndexSet)) frame.setName(own.name, CARRIED);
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

  const changes = [...run.journal.since(mark)];
  const written = changes.flatMap(([slots, values]) =>
    slots instanceof Buffer && slots.place ? [...values.values()] : [],
  );
  const isWhole =
    !stopsEarly &&
    written.length > 0 &&
    run.neededOnePoint === neededOnePoint &&
    !written.some((cell) => needsCounting(run, cell));
  return { stopsEarly, isWhole, carried: carriedSince(run, start) };
}

/** What the walk left in names and lists stood for one point, and means nothing after the loop. */
function spoilLeftOvers(run: Run, mark: number): void {
  const leftOver = new Opaque('a value left over from a loop over points is not read', true);
  for (const [slots, values] of run.journal.since(mark)) {
    if (slots instanceof Buffer && slots.place) continue;
    for (const [key, value] of values) {
      const isSum = value instanceof Num && value.value === undefined;
      if (slots instanceof Seq || isSum || dependsOnPoint(value)) spoilSlot(run, slots, key, leftOver.derived());
    }
  }
}

/** Reads a loop over points as a function of position. False if it must count the points off, and they are few. */
function overPoints(frame: Frame, statement: StatementOf<'for'>, points: Points): boolean {
  const { run } = frame;
  const { mark } = run.journal;
  const { neededOnePoint } = run;
  let walk = walkOnce(frame, statement, points);
  if (walk.carried.length > 0) {
    run.journal.undo(mark);
    for (const [slots, key, value] of walk.carried) run.journal.set(slots, key, value);
    walk = walkOnce(frame, statement, points);
  }
  const { stopsEarly, isWhole } = walk;
  const gathers =
    run.neededOnePoint > neededOnePoint ||
    [...run.journal.since(mark)].some(
      ([slots, values]) =>
        slots instanceof Seq ||
        slots instanceof Buffer ||
        [...values.values()].some((value) => needsCounting(run, value)),
    );
  const count =
    isWhole || run.isSolved || !(gathers || stopsEarly)
      ? undefined
      : run.attempt(() => int(countOf(run, points.domain)));
  if (count instanceof Num && (count.value as number) <= MOST_COUNTED) {
    run.journal.undo(mark);
    run.unskip(statement.at, lastLineOf(statement));
    return false;
  }
  if (stopsEarly) spoilSince(run, mark, run.unknown('a loop over many points that stops early is not read'));
  else spoilLeftOvers(run, mark);
  return true;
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
  if (points && overPoints(frame, statement, points)) return undefined;
  for (const item of iterate(frame.run, source)) {
    const signal = withItem(item);
    if (signal) return signal;
  }
  return frame.execute(otherwise);
}

function whileLoop(frame: Frame, { test, body, otherwise, at }: StatementOf<'while'>): Signal {
  const leave = (): Signal => frame.execute(otherwise) ?? 'break';
  for (let openTests = 0; ;) {
    const holds = truthOf(frame.run, frame.evaluate(test));
    if (holds === false) return frame.execute(otherwise);
    if (holds !== true && holds.place && openTests++ < MOST_OPEN_TESTS) branch(frame, holds, () => undefined, leave);
    else if (holds !== true) {
      if (holds.place) frame.run.neededOnePoint++;
      const unknown = new Opaque('a "while" whose test is not known is not read');
      frame.run.at = frame.isImported ? frame.run.at : at;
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
  const { meshes, at } = run;
  const { mark } = run.journal;
  frame.loops++;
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
    if (run.depth.loops > 0) throw error;
    if (!isSeries) run.timeLoops++;
    if (!isSeries) run.unskip(at, lastLineOf(statement));
    run.skip(
      isSeries
        ? 'this loop is read only as far as its first solver'
        : 'the time loop is passed over: the graph is the initial state',
      at,
    );
    return undefined;
  } finally {
    frame.loops--;
  }
}
