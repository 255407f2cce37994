// The numbers that one pass of a time loop hands to the next. Most count steps or time, and so follow from the clock.
import { tryOrUndefined } from '../../../../base/model/problem.ts';
import { operatorOf } from '../../../../base/syntax/operators.ts';
import type { SceneContext } from '../../core/context.ts';
import { bare, currentCallsIn, hasResults, isResult, rewritten, unaliased, type Reading } from '../../core/readings.ts';
import { conditional, isSym, outputOf, sameTerm, sym, type Operand, type Sym } from '../../core/terms.ts';
import type { Num } from '../../core/values.ts';

export interface Carried {
  /** Stands for what it holds at the start of a pass. */
  symbol: Reading;
  /** What it holds before the loop, and at the end of a pass. */
  first: Num;
  end: Operand;
  name: string;
}

/** A number that starts at `first`, and goes up by the time step or by a fixed amount. */
export interface Counter {
  first: Operand;
  by: 'dt' | Operand;
}

const plus = (a: Operand, b: Operand): Operand => (a === 0 ? b : sym('add', { a, b }));
export const minus = (a: Operand, b: Operand): Operand => (b === 0 ? a : sym('subtract', { a, b }));

/** What a pass adds to a number, if it does nothing else to it. */
export function incrementOf({ symbol, end }: Carried): Operand | undefined {
  const sum = unaliased(end);
  const sign = isSym(sum) && operatorOf(sum.type)?.symbol;
  if (!isSym(sum) || (sign !== '+' && sign !== '-')) return undefined;
  const { a, b } = sum.inputs;
  if (unaliased(a) === symbol) return sign === '+' ? b : sym('negate', { value: b });
  return sign === '+' && unaliased(b) === symbol ? a : undefined;
}

export const isSameNumber = (a: Operand, b: Operand): boolean => sameTerm(bare(a), bare(b));

/** Whether a term reads a variable or a place in the course of a pass. */
export const readsState = (term: Operand): boolean =>
  currentCallsIn(term).some((call) => isResult(call) && call.follows.size > 0);

export class Counters {
  readonly clock = sym('time', {}, { hint: 'clock' });
  readonly #ctx: SceneContext;
  readonly #dt?: Operand;
  readonly #counters = new Map<Operand, Counter>();
  /** Each counter's symbol, by what it holds at the end of a pass. */
  readonly #ends = new Map<Operand, Reading>();

  constructor(ctx: SceneContext, step: Operand, carried: readonly Carried[], dt?: Operand) {
    this.#ctx = ctx;
    this.#dt = dt;
    this.#counters.set(step, { first: 0, by: 1 });
    for (const each of carried) {
      const added = incrementOf(each);
      if (added === undefined) continue;
      const isTime = dt !== undefined && each.first.type === 'float' && isSameNumber(added, dt);
      if (!isTime && hasResults(added)) continue;
      const first = each.first.value === 0 ? 0 : each.first.term;
      this.#counters.set(each.symbol, { first, by: isTime ? 'dt' : added });
      this.#ends.set(unaliased(each.end), each.symbol);
    }
  }

  of(term: Operand): Counter | undefined {
    return this.#counters.get(unaliased(term));
  }

  /** A counter in terms of the clock. */
  definitionOf({ first, by }: Counter): Operand {
    const count = outputOf(this.clock, by === 'dt' ? 'time' : 'step');
    return plus(first, by === 'dt' || by === 1 ? count : sym('multiply', { a: by, b: count }));
  }

  /** A term of the end of one pass, as the next pass would say it. Nothing if it takes more than counters to say. */
  aPassLater(term: Operand): Operand | undefined {
    let isSaid = true;
    const later = rewritten(term, (call) => {
      const by = this.#counters.get(call)?.by;
      const step = by === 'dt' ? this.#dt : by;
      if (step !== undefined && !hasResults(step)) return minus(call, step);
      isSaid &&= !isResult(call);
      return this.#ends.get(call);
    });
    return isSaid ? later : undefined;
  }

  /** A carried number in terms of the counters, if each pass works it out anew from them. */
  fromCounters({ first, end }: Carried, step: Operand): Operand | undefined {
    const later = this.aPassLater(end);
    if (later === undefined) return undefined;
    const atFirst = rewritten(later, (call: Sym) => this.#counters.get(call)?.first);
    const fits =
      tryOrUndefined(() => this.#ctx.evaluator.values(atFirst)[0]) === first.value && first.value !== undefined;
    return fits ? later : conditional([[sym('equals', { a: step, b: 0 }), first.term]], later);
  }
}
