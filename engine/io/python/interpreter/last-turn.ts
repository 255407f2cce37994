// A name that a loop over points sets to one thing or another holds, after it, what its last turn chose.
import { tryOrUndefined } from '../../../base/model/problem.ts';
import { columnOf, rowsOf } from '../core/columns.ts';
import { LOOP_CARRIED } from '../core/loop-carried.ts';
import { conditional, sym, type Operand, type Sym } from '../core/terms.ts';
import { listChanges, type SlotValue } from '../core/undo-log.ts';
import type { Domain, PyValue } from '../core/values.ts';
import { Fn, termOf } from '../underworld/function.ts';
import { Either } from './merging.ts';
import { ReaderState } from './state.ts';

/** What a choice comes to at a point. `LOOP_CARRIED`, where that turn sets nothing. */
function chosenAt(ctx: ReaderState, value: PyValue, { place }: Domain, row: number): PyValue {
  if (!(value instanceof Either)) return value;
  return chosenAt(ctx, value.sides[columnOf(ctx, value.test, place)[row] === 0 ? 1 : 0], { place }, row);
}

/** The function that makes the same choice by position, where there is a function on every side. */
function byPosition(value: PyValue, otherwise: PyValue | undefined): Operand {
  if (value instanceof Either) {
    const [yes, no] = value.sides.map((side) => byPosition(side, otherwise));
    return conditional([[value.test.term, yes]], no);
  }
  return termOf(value === LOOP_CARRIED ? (otherwise ?? null) : value);
}

/** A function that says how it came about, and offers the conditional that the script most likely means. */
function withCaution(
  ctx: ReaderState,
  name: string,
  last: Fn,
  choice: Either,
  before: PyValue | undefined,
  { place }: Domain,
): Fn {
  const meant = tryOrUndefined(() => {
    const term = byPosition(choice, before ?? last);
    ctx.evaluator.typeOf(ctx.scene.binder.bind(term), place.sym());
    return Object.assign(term as Sym, { hint: `${name}_by_position` });
  });
  const reason = `the loop at line ${ctx.flow.loopAt?.line} sets ${name} anew at each point, so the last point's function holds for them all`;
  return new Fn(
    ctx,
    sym(
      'caution',
      { value: last.term, meant },
      { settings: { reason, offer: 'Choose by position, with a conditional' }, hint: name },
    ),
  );
}

/** The names and entries that an iteration since `mark` left as a choice, with what they hold after the loop. */
export function lastChoices(ctx: ReaderState, mark: number, domain: Domain): SlotValue[] {
  return listChanges(ctx.undoLog.before(mark)).flatMap(([slots, key, held]): SlotValue[] => {
    const [choice, before] = [slots.get(key), held as PyValue | undefined];
    if (!(choice instanceof Either) || !(slots instanceof Map)) return [];
    const last = tryOrUndefined(() => {
      const row = rowsOf(ctx, domain).findLast((each) => chosenAt(ctx, choice, domain, each) !== LOOP_CARRIED);
      return row === undefined ? before : chosenAt(ctx, choice, domain, row);
    });
    if (last instanceof Fn && last.typeName !== 'MeshVariable' && last.typeName !== 'SwarmVariable')
      return [[slots, key, withCaution(ctx, String(key), last, choice, before, domain)]];
    // Anything else may hold numbers of the one point that stood for them all.
    return typeof last === 'string' || last instanceof Fn ? [[slots, key, last]] : [];
  });
}
