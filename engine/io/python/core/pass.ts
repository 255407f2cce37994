import { operatorOf } from '../../../base/syntax/operators.ts';
import type { Position } from '../syntax/tree.ts';
import type { SceneContext } from './context.ts';
import { currentCallsIn, hasResults, readingOf, unknownIn, type Reading } from './readings.ts';
import { constant, sym, type Operand, type Sym } from './terms.ts';
import type { Omission, Stateful } from './timeline.ts';
// One pass of a time loop, as it is being read. It stands for every pass, so its step and its time are symbols.
import type { Changes } from './undo-log.ts';
import { Num, type NumType } from './values.ts';

/** A test that ends the loop where it holds. */
export interface Stop {
  test: Operand;
  moment: number;
  at: Position;
}

/** A loop of several steps inside the time loop, of which one turn has been read. */
interface InnerLoop {
  /** Stands for the number of turns before this one. */
  turn: Reading;
  count?: Operand;
  /** The moments at which the turn began and ended, and what it changed. */
  from: number;
  to: number;
  changes: Changes;
  at: Position;
}

/** The interval of a test such as `step % 10 == 0`. */
export function periodIn(test: Operand | undefined): Operand | undefined {
  const isPeriod = ({ type, inputs }: Sym): boolean =>
    operatorOf(type)?.symbol === '%' && hasResults(inputs.a) && !hasResults(inputs.b);
  return currentCallsIn(test ?? 0).find(isPeriod)?.inputs.b;
}

export class Pass {
  readonly start: number;
  /** The number of passes before this one. */
  readonly step: Num & { term: Reading };
  /** How many passes there are, if that is said at the start. */
  steps?: Operand;
  readonly stops: Stop[] = [];
  inner?: InnerLoop;
  /** The steps between checkpoints. */
  every?: Operand;
  readonly leftOut: Omission[] = [];
  readonly doubts = new Map<Sym, Omission>();
  readonly scratch = new Set<Sym>();
  /** What its actions may change. */
  readonly held = new Map<Stateful, Sym>();
  readonly #ctx: SceneContext;
  /** How many of the flow's conditions, and of its exits, lie outside the loop. */
  readonly #outer: number[];

  constructor(ctx: SceneContext) {
    this.#ctx = ctx;
    this.#outer = [ctx.flow.conditions.length, ctx.flow.exits.length];
    this.start = ++ctx.timeline.moment;
    this.step = this.symbol('int');
  }

  /** A number that differs from pass to pass. What it stands for is put in once the pass has been read. */
  symbol(type: NumType): Num & { term: Reading } {
    const term = readingOf(constant(type === 'bool' ? false : 0), this.start, new Set(), true);
    return new Num(type, undefined, term) as Num & { term: Reading };
  }

  get #tests(): Num[] {
    const { conditions, exits } = this.#ctx.flow;
    return [...conditions.slice(this.#outer[0]), ...exits.slice(this.#outer[1]).map(({ stays }) => stays)];
  }

  /** What must hold for the statement that is being read to run, if it does not run in every pass. */
  get condition(): Operand | undefined {
    const tests = this.#tests.map(({ term }) => term);
    return tests.length > 0 ? tests.reduce((a, b) => sym('and', { a, b })) : undefined;
  }

  /** Makes actions of what has been written to variables. What is done point by point waits for its loop to end. */
  flush(): void {
    const { flow } = this.#ctx;
    if (flow.isIn('symbolicLoop') || flow.isIn('trial') || this.#tests.some(({ place }) => place)) return;
    for (const each of this.held.keys()) each.flush(this);
  }

  stopIf({ term }: Num): void {
    this.flush();
    const { timeline, diagnostics } = this.#ctx;
    this.stops.push({ test: term, moment: timeline.moment, at: diagnostics.at });
  }

  /** Notes that a checkpoint is written here. */
  saves(): void {
    const { condition } = this;
    if (this.every === undefined || this.every === 1) this.every = condition ? (periodIn(condition) ?? this.every) : 1;
  }
}

/** Something that is left out, with the reason why a term of it is not known. */
export function because(what: string, term: Operand): string {
  const { reason } = unknownIn(term) ?? {};
  return reason
    ? `${what} that cannot be followed, as ${reason.code === 'passed-over' ? reason.text : (reason.cause ?? reason.text)}`
    : what;
}
