// `underworld.systems.Solver`: how a system is solved, and what is called afterwards.
import type { SceneContext } from '../../core/context.ts';
import {
  callValue,
  mapMembers,
  memberOf,
  native,
  type Members,
  type Native,
  NO_OP,
  passedOver,
} from '../../core/natives.ts';
import { plainTerm } from '../../core/numbers.ts';
import { isTrue } from '../../core/operators.ts';
import { show } from '../../core/text.ts';
import { PyObject, type PyValue } from '../../core/values.ts';
import { effectOf } from './callback.ts';
import type { Solving, System } from './system.ts';

/** The methods that set an option, each with that option's name. */
const SETTERS = {
  set_inner_method: 'inner_method',
  set_inner_rtol: 'inner_rtol',
  set_outer_rtol: 'outer_rtol',
  set_mg_levels: 'mg_levels',
  set_penalty: 'penalty',
  configure: 'inner_method',
};

const SOLVE = {
  Stokes:
    'nonLinearIterate nonLinearTolerance nonLinearKillNonConvergent nonLinearMinIterations nonLinearMaxIterations callback_post_solve **',
  others: 'nonLinearIterate nonLinearTolerance nonLinearMaxIterations callback_post_solve **',
};

type Keep = (name: string, value: PyValue) => void;

/** `solver.options`, or a group inside it. */
class Options extends PyObject {
  readonly typeName = 'Options';
  readonly #path: string;
  readonly #keep: Keep;

  constructor(path: string, keep: Keep) {
    super();
    this.#path = path;
    this.#keep = keep;
  }

  override attribute(name: string): PyValue {
    const isGroup = this.#path === 'options';
    return isGroup ? new Options(`${this.#path}.${name}`, this.#keep) : passedOver("a solver's option");
  }

  override setAttribute(name: string, value: PyValue): void {
    this.#keep(`${this.#path}.${name}`, value);
  }
}

/** A solver as far as its options go, which its system's node keeps for the export. */
export class SolverOptions extends PyObject {
  readonly typeName = 'Solver';
  readonly options = new Map<string, string>();
  protected readonly ctx: SceneContext;
  readonly #members: Members;

  constructor(ctx: SceneContext, members: Members = {}) {
    super();
    this.ctx = ctx;
    this.#members = members;
  }

  protected readonly keep: Keep = (name, value) => {
    const text = show(this.ctx, value);
    if (typeof text === 'string') this.options.set(name, text);
  };

  override attribute(name: string): PyValue {
    const setter = (option: string): Native =>
      native('value|solve_type|rtol|levels|penalty', (value) => this.keep(option, value));
    const members = {
      ...mapMembers(SETTERS, setter),
      ...this.#members,
      options: new Options('options', this.keep),
      print_stats: NO_OP,
      print_petsc_options: NO_OP,
    };
    return memberOf(members, name) ?? passedOver("a solver's own working");
  }
}

export class Solver extends SolverOptions {
  readonly #system: System;

  constructor(ctx: SceneContext, system: System) {
    super(ctx);
    this.#system = system;
    system.options = this.options;
  }

  /** Underworld iterates only when it is asked to, and sees that it must. Where it is not told which, it stops. */
  #iteration(wanted: PyValue, tolerance: PyValue, most: PyValue): Solving {
    const [ctx, system] = [this.ctx, this.#system];
    const isNonLinear = system.readsUnknowns(system.equations.iterates);
    if (isNonLinear && wanted === null)
      ctx.diagnostics.warn('this system is non-linear, so Underworld stops here unless nonLinearIterate is given');
    if (!isNonLinear || (wanted !== null && !isTrue(ctx, wanted)))
      return system.readsUnknowns() ? { iterations: 1 } : {};
    const [limit, iterations] = [tolerance, most].map((given) => (given === null ? undefined : plainTerm(ctx, given)));
    return { tolerance: limit, iterations };
  }

  #solve(wanted: PyValue, tolerance: PyValue, most: PyValue, given: PyValue): void {
    const [ctx, system] = [this.ctx, this.#system];
    if (!ctx.timeline.pass) ctx.scene.startSolving();
    const callback = given ?? system.callback;
    const iteration = this.#iteration(wanted, tolerance, most);
    const { settings, isRead } = callback === null ? {} : effectOf(ctx, system, callback);
    const iterates = iteration.iterations !== 1 && (system.readsUnknowns() || wanted === true);
    const leftOut = isRead && iterates ? ['what callback_post_solve does between its iterations'] : [];
    for (const what of leftOut) ctx.timeline.report({ what, at: ctx.diagnostics.at });
    system.options = this.options;
    system.solve({ ...iteration, leftOut, settings });
    if (callback !== null && !settings) callValue(ctx, callback);
  }

  override attribute(name: string): PyValue {
    const solve =
      this.#system.typeName === 'Stokes'
        ? native(SOLVE.Stokes, (wanted, tolerance, kill, least, most, after) => {
            if (kill !== null) this.keep('nonLinearKillNonConvergent', kill);
            if (least !== null) this.keep('nonLinearMinIterations', least);
            this.#solve(wanted, tolerance, most, after);
          })
        : native(SOLVE.others, (...given) => this.#solve(given[0], given[1], given[2], given[3]));
    return name === 'solve' ? solve : super.attribute(name);
  }
}
