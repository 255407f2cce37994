// Once a pass has been read: its time step, its rules for stopping, and what its symbols stand for.
import { tryOrUndefined } from '../../../../base/model/problem.ts';
import type { SceneContext } from '../../core/context.ts';
import { because, type Pass, type Stop } from '../../core/pass.ts';
import {
  become,
  currentCallsIn,
  isResult,
  readingOf,
  unaliased,
  unknownIn,
  type Reading,
} from '../../core/readings.ts';
import { sym, type Operand, type Sym } from '../../core/terms.ts';
import { movesOn, type Action, type Run } from '../../core/timeline.ts';
import type { Position } from '../../syntax/tree.ts';
import { Counters, incrementOf, isSameNumber, readsState, type Carried } from './counters.ts';
import { registerFor } from './registers.ts';
import { stoppingRules } from './stops.ts';

/** What the first action to advance takes. A loop with none, such as one that only moves its mesh, may still count time. */
function timeStepOf(
  ctx: SceneContext,
  pass: Pass,
  rows: readonly Action[],
  carried: readonly Carried[],
): Operand | undefined {
  const [first, ...others] = rows.filter(({ role }) => role === 'advances');
  for (const { dt, at } of others)
    if (!isSameNumber(dt as Operand, first.dt as Operand))
      pass.leftOut.push({ what: 'a second time step, and takes the first', at });
  const times = carried.filter((each) => each.first.type === 'float' && /time|^t$/i.test(each.name));
  const passes = (added?: Operand): boolean =>
    added !== undefined && !unknownIn(added) && tryOrUndefined(() => ctx.evaluator.values(added)[0]) !== 0;
  return first?.dt ?? times.map(incrementOf).find(passes);
}

/** A time step that is worked out from the variables is a reading of the moment when the last of them was read. */
function choiceOf(dt: Operand): Reading {
  const core = unaliased(dt) as Sym;
  const moments = currentCallsIn(core).flatMap((call) => (isResult(call) && call.follows.size > 0 ? call.moment : []));
  become(core, readingOf({ ...core, hint: undefined }, Math.max(...moments), new Set(), true));
  return core as Reading;
}

export function concluded(
  ctx: SceneContext,
  pass: Pass,
  carried: readonly Carried[],
  at: Position,
  turns?: Operand,
): { run: Run; counters: Counters; registers: Set<Sym> } {
  const { timeline } = ctx;
  const { start, scratch, doubts, leftOut } = pass;
  const rows = timeline.actions.filter(({ moment }) => moment >= start);
  const dt = timeStepOf(ctx, pass, rows, carried);
  const step = turns === undefined ? pass.step.term : pass.symbol('int').term;
  const counters = new Counters(ctx, step, carried, dt);
  const last = timeline.moment;
  const registers = new Set<Sym>();

  /** Keeps a number from the end of each pass for the next. */
  function kept(symbol: Reading, first: Operand, end: Operand, isBool: boolean, name: string): Operand {
    const { variable, contents, update } = registerFor(ctx, first, { size: 1, isBool }, `last_${name}`);
    timeline.record({ role: 'sets', owner: symbol, node: update(end), changes: [variable] }, at);
    scratch.add(variable);
    registers.add(symbol);
    return readingOf(contents, start, new Set([variable]), true);
  }

  let finalSolve = false;
  /** A test as it would be made before a pass. */
  function beforePass({ test, moment, at: place }: Stop, isOnly: boolean): Operand | undefined {
    const unknown = unknownIn(test);
    // A limit on the time by the wall clock is no part of the model.
    if (unknown && unknown.reason.code !== 'passed-over')
      leftOut.push({ what: because('a rule for stopping', test), at: place });
    if (unknown || moment === start) return unknown ? undefined : test;
    const done = rows.filter((row) => row.moment < moment);
    const isAfterSolves = done.every((row) => !movesOn(row)) && done.at(-1)?.role === 'solves' && moment < last;
    if (isAfterSolves && !readsState(test)) finalSolve = true;
    if (isAfterSolves && !readsState(test)) return test;
    if (moment < last) leftOut.push({ what: 'a stop in the middle of a step', at: place });
    if (moment < last && !isOnly) return undefined;
    return counters.aPassLater(test) ?? kept(pass.symbol('bool').term, false, test, true, 'stop');
  }
  const tests = pass.stops.flatMap(
    (stop) => beforePass(stop, pass.steps === undefined && pass.stops.length === 1) ?? [],
  );
  const inputs = { ...stoppingRules(ctx, counters, tests, pass.steps), every: pass.every };

  function definitionOf(number: Carried): Operand {
    const { symbol, first, end, name } = number;
    const counter = counters.of(symbol);
    if (counter) return counters.definitionOf(counter);
    if (unknownIn(end)) doubts.set(symbol, { what: because(`a change of ${name}`, end), at });
    if (unknownIn(end) || unaliased(end) === symbol) return first.term;
    return counters.fromCounters(number, step) ?? kept(symbol, first.term, end, first.type === 'bool', name);
  }
  const definitions = carried.map(definitionOf);
  const choice = readsState(dt ?? 0) ? choiceOf(dt as Operand) : undefined;
  carried.forEach(({ symbol }, i) => (symbol.inputs.value = definitions[i]));
  step.inputs.value = counters.definitionOf({ first: 0, by: 1 });
  if (pass.inner && turns !== undefined) {
    pass.step.term.inputs.value = sym('quotient', { a: step, b: turns });
    pass.inner.turn.inputs.value = sym('remainder', { a: step, b: turns });
  }
  const run = {
    start,
    end: timeline.moment,
    at,
    inputs,
    clock: counters.clock,
    dt,
    choice,
    finalSolve,
    scratch,
    doubts,
    leftOut,
  };
  return { run: { ...run, passedOver: [] }, counters, registers };
}
