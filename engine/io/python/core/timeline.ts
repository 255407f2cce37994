import { isVariable } from '../../../graph/nodes/catalogue.ts';
import { routine } from '../reasons.ts';
import type { Position } from '../syntax/tree.ts';
import type { Skipped } from '../types.ts';
import type { SceneContext } from './context.ts';
import { because, type Pass } from './pass.ts';
import { followedBy, hasResults, readingOf, rewritten, type Reading } from './readings.ts';
import { TimeStep } from './scene.ts';
import { isPosition, isSym, sym, type Inputs, type Operand, type Sym } from './terms.ts';
// What a script does to its variables after their initial state: its solves, and one pass of its time loop.
import { Unknown, type PyValue } from './values.ts';

const MOST_REPEATS = 12;

/** A variable, a mesh or a swarm, as something that actions change. */
export interface Stateful {
  /** Gives the node that actions name, and makes its arrays a reading of that node as it is now. */
  hold(isChanged?: boolean): Sym;
  /** In a time loop, makes an action of what has been written to its arrays. */
  flush(pass: Pass): void;
}

/** A call of a solver, or a row of the Run. */
export interface Action {
  /** It `solves` a system, `advances` by a time step, `sets` a variable or a mesh from a function, or `repopulates`. */
  role: 'solves' | 'advances' | 'sets' | 'repopulates';
  /** The object of the script's that does it. */
  owner: object;
  node: Sym;
  /** The nodes of the variables and places that it changes. */
  changes: Sym[];
  /** The time step that it advances by. */
  dt?: Operand;
  moment: number;
  at: Position;
  /** The test that it is done under, if it is not done at every step. */
  when?: Operand;
}

/** Something that a script does and the preview does not. `what` follows "the preview leaves out". */
export interface Omission {
  what: string;
  at: Position;
}

/** What is left out of a loop that solves a system until it settles. */
export const OWN_ITERATION = "the script's own iteration, and uses Picard's";

/** A time loop, once it has been read. Its actions are those from the moment `start` on. */
export interface Run {
  start: number;
  /** The moment at the end of a pass. */
  end: number;
  at: Position;
  /** The Run's sockets besides its rows. */
  inputs: Inputs;
  /** The Time node. */
  clock: Sym;
  dt?: Operand;
  /** The time step as a reading of the moment when it is chosen, if it is worked out from the variables. */
  choice?: Reading;
  finalSolve: boolean;
  /** The variables that exist only for the loop's sake, and are dropped if nothing reads them. */
  scratch: Set<Sym>;
  /** Left out only if the model needs the variable or the number that each is about. */
  doubts: Map<Sym, Omission>;
  leftOut: Omission[];
  /** Its statements that are no actions. */
  passedOver: Skipped[];
}

export class Timeline {
  readonly actions: Action[] = [];
  /** It goes up with each action, and at each end of the time loop. */
  moment = 0;
  /** While a pass of the time loop is being read. */
  pass?: Pass;
  run?: Run;
  readonly #ctx: SceneContext;

  constructor(ctx: SceneContext) {
    this.#ctx = ctx;
  }

  /** A term as it is now, at a place's points or with no input. One that can never change is itself. */
  reading(term: Operand, place?: Sym, follows = followedBy(term, place)): Operand {
    const isResult = Boolean(this.pass) || this.actions.some(({ changes }) => changes.some((own) => follows.has(own)));
    const canChange = isResult || !place || [...follows].some(isVariable);
    return isSym(term) && follows.size > 0 && canChange ? readingOf(term, this.moment, follows, isResult, place) : term;
  }

  /** An array's term. Where it mixes results with bare coordinates, those were taken before anything moved. */
  atPoints(term: Operand, place: Sym): Operand {
    if (!this.pass && !hasResults(term)) return term;
    const start = readingOf(sym('input'), 0, followedBy(place), false, place);
    return rewritten(term, (call) => (call.kind === 'reading' ? call : isPosition(call) ? start : undefined));
  }

  /** Adds an action whose node is bound already. */
  record(action: Omit<Action, 'moment' | 'at'>, at = this.#ctx.diagnostics.at): void {
    // An inner loop that would make row after row is read as one turn.
    const isInInnerLoop = this.pass && this.#ctx.flow.isIn('loop');
    if (isInInnerLoop && this.actions.filter(({ owner }) => owner === action.owner).length >= MOST_REPEATS)
      throw new TimeStep();
    this.actions.push({ ...action, at, moment: this.moment++ });
  }

  /**
   * Does an action, whose node `make` binds to what the variables hold now. The first in a loop makes that the time loop.
   * Says whether it is followed.
   */
  perform(
    { role, owner, dt }: Pick<Action, 'role' | 'owner' | 'dt'>,
    changed: readonly Stateful[],
    make: () => Sym,
  ): boolean {
    const { flow, scene, phase } = this.#ctx;
    const { pass } = this;
    const isRepeat = role === 'advances' && this.actions.some((done) => done.owner === owner);
    if (pass && isRepeat && flow.depth.loop > 0) throw new TimeStep();
    if (!pass) scene.startSolving();
    if (!pass && (phase.timeLoops > 0 || role !== 'solves')) return this.#outsideLoop(role, owner);
    pass?.flush();
    const changes = changed.map((each) => each.hold());
    this.record({ role, owner, dt, changes, node: make(), when: pass?.condition });
    for (const each of changed) each.hold(true);
    return true;
  }

  /** After the loop, its own solve can be done once more. Nothing else can be, nor can time pass outside it. */
  #outsideLoop(role: Action['role'], owner: object): boolean {
    const { run } = this;
    const { diagnostics } = this.#ctx;
    const rows = this.actions.filter(({ moment }) => moment >= (run?.start ?? Infinity));
    const leading = rows.slice(0, rows.findIndex(movesOn) >>> 0);
    const isFinal = role === 'solves' && leading.some((action) => action.owner === owner);
    const isLast = role === 'solves' && rows.at(-1)?.owner === owner;
    if (run && isFinal) run.finalSolve = true;
    else if (role === 'repopulates') diagnostics.skip(routine('population control outside the time loop'));
    else if (!isLast)
      this.leaveOut(role === 'solves' ? 'a solve that follows the time loop' : 'a time step outside a loop');
    return false;
  }

  /** Says that the preview differs from the script here: on the Run if there is one, and in the import's report. */
  leaveOut(what: string, at = this.#ctx.diagnostics.at): void {
    const list = this.pass?.leftOut ?? this.run?.leftOut;
    if (list) list.push({ what, at });
    else this.report({ what, at });
  }

  /** Notes what a statement that is there for its effect has come to. In a time loop, only output can fail with no loss. */
  didFor(result: PyValue): void {
    if (this.pass && result instanceof Unknown && !result.isInert)
      this.leaveOut(because('a statement', result.derived().placeholder()));
  }

  report({ what, at }: Omission): void {
    this.#ctx.diagnostics.skipped.add(at, { code: 'left-out', text: `the preview leaves out ${what}` });
  }

  /** Gives a function that takes back every action from now on. */
  checkpoint(): () => void {
    const [{ length }, { moment }] = [this.actions, this];
    return () => {
      this.actions.length = length;
      this.moment = moment;
    };
  }
}

/** Whether an action moves particles, heat or the mesh, so that what follows it belongs to the next step. */
export const movesOn = ({ role, changes }: Action): boolean =>
  role === 'advances' || (role === 'sets' && !isVariable(changes[0]));
