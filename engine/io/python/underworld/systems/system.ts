// Underworld's steady systems. Each solve of one is a node.
import type { Json } from '../../../../base/model/types.ts';
import type { SceneContext } from '../../core/context.ts';
import { memberOf, passedOver, type Members } from '../../core/natives.ts';
import { followedBy } from '../../core/readings.ts';
import { sameTerm, withRows, type Inputs, type Operand, type Sym } from '../../core/terms.ts';
import { PyObject, type PyValue } from '../../core/values.ts';
import { Fn, termOf } from '../function.ts';
import { swarmTerm } from '../swarm.ts';
import type { Variable } from '../variable.ts';
import { conditionRows } from './conditions.ts';

/** A function that a solver was given, which is a part of the model whether or not a name holds it. */
export class SolverInput extends PyObject {
  readonly typeName = 'solver input';
  readonly role: string;
  readonly fn: Fn;

  constructor(role: string, fn: Fn) {
    super();
    this.role = role;
    this.fn = fn;
  }
}

/** Takes a function that a script gives by the name of an argument, such as `fn_viscosity`. */
export function solverInput(ctx: SceneContext, name: string, value: PyValue): Fn {
  if (value instanceof Fn) ctx.scene.add(new SolverInput(name.replace(/^fn_/, ''), value));
  return value instanceof Fn ? value : new Fn(ctx, termOf(value));
}

export interface Equations {
  /** Its class in Underworld, and its node's type. */
  className: string;
  type: string;
  /** By their sockets. The first takes the conditions. */
  unknowns: Record<string, Variable>;
  /** By their sockets: each one's name in Underworld, and what is given for it. */
  functions: Record<string, [name: string, given: PyValue]>;
  /** The sockets in which Underworld looks for the unknowns. It iterates only if it finds one. */
  iterates: string[];
  conditions: PyValue;
  swarm: PyValue;
  members?: Members;
  /** What Underworld works out after each solve. */
  afterSolve?(): void;
}

/** What a call of `solve` adds to a system's node. */
export interface Solving {
  tolerance?: Operand;
  iterations?: Operand;
  settings?: Record<string, Json>;
  leftOut?: string[];
}

export class System extends PyObject {
  readonly typeName: string;
  readonly equations: Equations;
  readonly unknowns: Variable[];
  /** The options of its latest solver, as its node keeps them. */
  options = new Map<string, string>();
  readonly #ctx: SceneContext;
  readonly #functions = new Map<string, PyValue>();
  readonly #rows: Record<string, Operand>[];
  readonly #swarm?: Operand;
  readonly #leftOut = new Set<string>();
  #name?: string;
  #unsolved?: Sym;

  constructor(ctx: SceneContext, equations: Equations) {
    super();
    this.#ctx = ctx;
    this.typeName = equations.className;
    this.equations = equations;
    this.unknowns = Object.values(equations.unknowns);
    this.#rows = conditionRows(ctx, equations.conditions, this.unknowns[0], (what) => this.leaveOut(what));
    this.#swarm = swarmTerm(equations.swarm);
    for (const [name, given] of Object.values(equations.functions))
      if (given !== null) this.#functions.set(name, solverInput(ctx, name, given));
    ctx.scene.add(this);
  }

  /** Says that the script's equations have something that its node has not. */
  leaveOut(what: string): void {
    this.#leftOut.add(what);
    this.#ctx.timeline.report({ what, at: this.#ctx.diagnostics.at });
  }

  /** Its functions as they are now, by their sockets. */
  get inputs(): Inputs {
    const bound = Object.entries(this.equations.functions).map(([socket, [name]]) => {
      const fn = this.#functions.get(name);
      return [socket, fn && this.#ctx.scene.binder.bind(termOf(fn))];
    });
    return Object.fromEntries(bound);
  }

  /** Whether its functions, or those in some sockets, read what it solves for. */
  readsUnknowns(sockets = Object.keys(this.equations.functions)): boolean {
    const { inputs } = this;
    const followed = followedBy(...sockets.map((socket) => inputs[socket]));
    return this.unknowns.some((unknown) => followed.has(unknown.sym() as Sym));
  }

  #node({ tolerance, iterations, settings, leftOut = [] }: Solving): Sym {
    const { binder } = this.#ctx.scene;
    const unknowns = Object.entries(this.equations.unknowns).map(([socket, own]) => [
      socket,
      binder.bind(own.identity),
    ]);
    const inputs = {
      ...Object.fromEntries(unknowns),
      ...this.inputs,
      swarm: binder.bind(this.#swarm),
      tolerance,
      iterations,
    };
    const rows = this.#rows.map(({ condition }) => ({ condition: binder.bind(condition) }));
    const lists = {
      options: [...this.options].map((option) => option.join('=')),
      leftOut: [...this.#leftOut, ...leftOut],
    };
    const given = Object.fromEntries(Object.entries(lists).filter(([, list]) => list.length > 0));
    return withRows(this.equations.type, rows, inputs, { settings: { ...given, ...settings }, hint: this.#name });
  }

  /** Says whether the solve is followed. */
  solve(solving: Solving): boolean {
    const isDone = this.#ctx.timeline.perform({ role: 'solves', owner: this }, this.unknowns, () =>
      this.#node(solving),
    );
    if (isDone || this.#ctx.timeline.run?.finalSolve) this.equations.afterSolve?.();
    return isDone;
  }

  /** The node of its last solve. */
  override sym(): Sym {
    const last = this.#ctx.timeline.actions.findLast(({ owner }) => owner === this);
    return last?.node ?? (this.#unsolved ??= this.#node({ settings: { solve: false } }));
  }

  override suggestName(name: string): void {
    this.#name ??= name;
  }

  override attribute(name: string): PyValue | undefined {
    const own = this.#functions.get(name) ?? memberOf(this.equations.members ?? {}, name);
    return own ?? passedOver("a solver's own working").derived(name);
  }

  /** Underworld can replace a function, but cannot add a term that the system was made without. */
  override setAttribute(name: string, value: PyValue): void {
    const { timeline, diagnostics, undoLog } = this.#ctx;
    const held = this.#functions.get(name);
    const isKnown = Object.values(this.equations.functions).some(([own]) => own === name);
    if (held === value || (held instanceof Fn && sameTerm(held.term, termOf(value), 0))) return;
    const isLate =
      timeline.pass &&
      timeline.actions.some(({ owner, moment }) => owner === this && moment >= (timeline.pass?.start ?? 0));
    if (name === 'callback_post_solve') undoLog.set(this.#functions, name, value);
    else if (!isKnown || (!held && name !== 'fn_bodyforce' && name !== 'fn_heating'))
      diagnostics.warn(`Underworld's solver takes no notice of a ${name} that is set here`);
    else if (isLate || timeline.pass?.condition) timeline.leaveOut(`a change of the system's ${name}`);
    else undoLog.set(this.#functions, name, solverInput(this.#ctx, name, value));
  }

  get callback(): PyValue {
    return this.#functions.get('callback_post_solve') ?? null;
  }
}
