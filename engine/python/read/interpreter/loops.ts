import { indexIn } from '../core/columns.ts';
import { passedOver } from '../core/natives.ts';
import { iterate, truthOf } from '../core/operators.ts';
import { TimeStep } from '../core/run.ts';
import { Buffer, NdArray, Num, Opaque, PyObject, Seq, Spoilt, type Value } from '../core/values.ts';
import { eachPoint, type Points } from '../library/iteration.ts';
import { statementsIn, targetsIn, type Statement, type StatementOf } from '../syntax/tree.ts';
import { assign } from './assign.ts';
import { branch, CARRIED, catching, spoilSince, spoilSlot } from './branches.ts';
import { deeper, type Frame, type Signal } from './frame.ts';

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

/** A loop over nodes or particles is walked once, with a position that stands for them all. */
function overPoints(frame: Frame, { target, body: whole }: StatementOf<'for'>, { domain, item }: Points): Signal {
  const { run } = frame;
  const { mark } = run.journal;
  const counter = counterOf(frame, whole);
  const body = counter ? whole.slice(0, -1) : whole;
  for (const own of targetsIn(body)) if (own.kind === 'name') frame.setName(own.name, CARRIED);
  if (counter) frame.setName(counter, indexIn(domain));
  assign(frame, target, item);

  const { catchers } = frame;
  const pending = (): number => catchers.reduce((count, { exits }) => count + exits.length, 0);
  const before = pending();
  const once = (): Signal => turn(frame, body);
  const signal = deeper(run, 'maybes', () =>
    domain.mask ? branch(frame, domain.mask, once, () => undefined) : once(),
  );
  if (signal || pending() > before) {
    for (const catcher of catchers) catcher.exits.length = 0;
    spoilSince(run, mark, run.unknown('a loop over points that stops early is not read'));
    return undefined;
  }
  const leftOver = new Opaque('a value left over from a loop over points is not read', true);
  for (const [slots, values] of run.journal.since(mark)) {
    if (slots instanceof Buffer && slots.place) continue;
    for (const [key, value] of values) {
      const isSum = value instanceof Num && value.value === undefined;
      if (slots instanceof Seq || isSum || dependsOnPoint(value)) spoilSlot(run, slots, key, leftOver.derived());
    }
  }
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
  if (points) return overPoints(frame, statement, points);
  for (const item of iterate(frame.run, source)) {
    const signal = withItem(item);
    if (signal) return signal;
  }
  return frame.execute(otherwise);
}

function whileLoop(frame: Frame, { test, body, otherwise, at }: StatementOf<'while'>): Signal {
  for (;;) {
    const holds = truthOf(frame.run, frame.evaluate(test));
    if (holds === false) return frame.execute(otherwise);
    if (holds !== true) {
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
    if (!isSeries) run.unskip(at, statementsIn([statement]).at(-1)?.at.line ?? at.line);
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
