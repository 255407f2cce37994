// `Model.solve` and `Model.run_for`.
import { itemsOf } from '../../core/items.ts';
import { callValue } from '../../core/natives.ts';
import { arithmetic, doubleTerm, negation, plainTerm, select, toNum } from '../../core/numbers.ts';
import { because, type Pass } from '../../core/pass.ts';
import { unknownIn } from '../../core/readings.ts';
import { Dict, int, Num, numOf, Unknown, type PyValue } from '../../core/values.ts';
import { PintQuantity } from '../../library/quantity.ts';
import { recordRun } from '../run/record.ts';
import { System } from '../systems/system.ts';
import { isUnset } from './builder.ts';
import { observationTime } from './elasticity.ts';
import { solveFlow, startFlow } from './flow.ts';
import type { Parameters } from './parameter-set.ts';
import { moveWalls } from './special-walls.ts';
import type { State } from './state.ts';
import { Stepper } from './step.ts';

// oxfmt-ignore
export const RUN_FOR: Parameters = {
  duration: null, checkpoint_interval: null, nstep: null, checkpoint_times: null, restart_checkpoint: 1, dt: null,
  restartStep: null, restartDir: null, output_units: null,
};

export const HOOKS = ['pre_solve_functions', 'callback_functions', 'post_solve_functions'] as const;

/** The parts of a step that a script may put its own in the place of. */
const INNER_WORKINGS = [
  '_freeSurface',
  '_isostasy',
  '_update',
  '_pre_solve',
  '_post_solve',
  '_callback_post_solve',
  'solve',
];

/** A time that falls short of a checkpoint's by this share has reached it. */
const ROUNDING = 1e-9;

type Given = Record<string, PyValue>;

export class Runner {
  readonly #state: State;
  #stepper?: Stepper;
  /** The variables that only the run has asked for. */
  #spare: ReturnType<State['variable']>[] = [];
  /** What a loop of the script's own was found to call, when it was first tried. */
  #looped?: 'solve' | 'run_for';

  constructor(state: State) {
    this.#state = state;
  }

  #hooks(name: (typeof HOOKS)[number]): PyValue[] {
    const hooks = this.#state.model.get(name);
    return hooks instanceof Dict ? [...hooks.values.values()] : [hooks];
  }

  #call(name: (typeof HOOKS)[number]): void {
    const { ctx } = this.#state;
    const { at } = ctx.diagnostics;
    for (const hook of this.#hooks(name)) {
      const result = ctx.diagnostics.attempt(() => callValue(ctx, hook) ?? false);
      ctx.diagnostics.at = at;
      if (hook instanceof Unknown) ctx.timeline.leaveOut(because(`one of the ${name}`, hook.placeholder()));
      else ctx.timeline.didFor(result);
      ctx.timeline.pass?.flush();
    }
  }

  /** In a loop of the script's, this does not return: that loop is then read as the time loop. */
  #begin(method: 'solve' | 'run_for'): void {
    this.#looped = method;
    this.#state.ctx.scene.startSolving();
    this.#looped = undefined;
  }

  /** Makes all that a pass needs, and does the solves that only the first step has. */
  #prepare(isSteered: boolean, advances = true): void {
    const state = this.#state;
    if (state.anyHas('plasticity')) state.variable('plasticStrain');
    this.#spare = advances ? state.makeIfMissing('plasticStrain', 'timeField') : [];
    state.variable('materialField');
    if (state.anyHas('melt')) state.variable('meltField');
    startFlow(state, { isSteered: isSteered && state.library.setting('rebuild.solver') !== true, isForRun: true });
    state.startSolving();
    if (advances) this.#stepper = new Stepper(state);
  }

  beforeRun(): void {
    if (this.#looped) this.#prepare(true, this.#looped === 'run_for');
    this.#looped = undefined;
  }

  solve(): void {
    const state = this.#state;
    const { timeline, phase } = state.ctx;
    const isFirst = !timeline.pass && phase.timeLoops === 0;
    if (isFirst) this.#begin('solve');
    const system = isFirst ? startFlow(state) : state.model.get('stokes_SLE');
    if (system instanceof System) solveFlow(state, system, toNum(state.model.get('step')).value === 0);
    else if (state.anyHas('viscosity')) timeline.leaveOut('a solve of the model');
    if (this.#hooks('callback_functions').length === 0) return;
    timeline.leaveOut('what the callback_functions do between iterations');
    this.#call('callback_functions');
  }

  /** How long it is until the next checkpoint, by each rule that puts them at times. */
  #toCheckpoints({ checkpoint_interval: interval, checkpoint_times: times }: Given, time: Num): Num[] {
    const state = this.#state;
    const { ctx, build } = state;
    const until = (text: string, given: PyValue): Num =>
      new Num('float', undefined, build.formula(text, { time: doubleTerm(time), mark: build.term(given) }));
    const regular =
      interval instanceof PintQuantity ? [until(`mark*(floor(time/mark + ${ROUNDING}) + 1) - time`, interval)] : [];
    const listed = (times === null ? [] : itemsOf(ctx, times)).map((mark) => {
      const left = until('mark - time', mark);
      return select(arithmetic(ctx, '>', left, until(`${ROUNDING}*mark`, mark)), left, numOf(Number.MAX_VALUE));
    });
    return [...regular, ...listed];
  }

  #timeStep({ advector, heat }: Stepper, given: Given, time: Num, end?: Num): Num {
    const state = this.#state;
    const { ctx, build, library } = state;
    const least = (limits: Num[]): Num => limits.reduce((a, b) => arithmetic(ctx, 'min', a, b));
    const share = arithmetic(ctx, '*', numOf(2), toNum(library.setting('CFL')));
    const stable = least([advector, ...(heat?.isExplicit ? [heat.transport] : [])].map((each) => each.stableStep()));
    const elastic = observationTime(state);
    return least([
      share.term === 1 ? stable : arithmetic(ctx, '*', share, stable),
      ...(end ? [arithmetic(ctx, '-', end, time)] : []),
      ...(isUnset(given.dt) ? [] : [state.number(given.dt)]),
      ...this.#toCheckpoints(given, time),
      ...(elastic === undefined ? [] : [new Num('float', undefined, build.formula('elastic/3', { elastic }))]),
    ]);
  }

  #step(pass: Pass, stepper: Stepper, given: Given, end?: Num): void {
    const state = this.#state;
    const { ctx, model } = state;
    for (const variable of this.#spare) pass.scratch.add(variable.hold());
    const { checkpoint_interval: interval, restartStep } = given;
    if (interval instanceof Num && !isUnset(interval)) pass.every = plainTerm(ctx, interval);
    if (!isUnset(restartStep)) ctx.timeline.leaveOut('the restart from a checkpoint');
    for (const name of INNER_WORKINGS) if (!isUnset(model.get(name))) ctx.timeline.leaveOut(`the script's own ${name}`);
    for (const name of ['preSolveHook', 'postSolveHook'])
      if (model.get(name) !== null) ctx.timeline.leaveOut(`the ${name}, which only older releases call`);

    const [time, step] = ['_ndtime', 'step'].map((name) => toNum(model.get(name)));
    this.#call('pre_solve_functions');
    this.solve();
    const dt = this.#timeStep(stepper, given, time, end);
    model.set('dt', dt);
    stepper.advance(dt);
    const later = arithmetic(ctx, '+', time, dt);
    model.set('step', arithmetic(ctx, '+', step, int(1)));
    model.set('_ndtime', later);
    moveWalls(state, doubleTerm(later));
    this.#call('post_solve_functions');
  }

  runFor(given: Given): void {
    const state = this.#state;
    const { ctx, model } = state;
    const { timeline } = ctx;
    const { duration, nstep } = given;
    const endOf = (): Num | undefined =>
      isUnset(duration) ? undefined : arithmetic(ctx, '+', toNum(model.get('_ndtime')), state.number(duration));
    if (timeline.pass && this.#stepper) {
      const isOneStep = isUnset(duration) && nstep instanceof Num && nstep.value === 1;
      if (!isOneStep) timeline.leaveOut('all but the first step of each run_for in the loop');
      return this.#step(timeline.pass, this.#stepper, given, endOf());
    }
    if (timeline.pass || ctx.phase.timeLoops > 0) return timeline.leaveOut('a later run_for');
    if (isUnset(duration) && isUnset(nstep)) return;
    this.#begin('run_for');
    this.#prepare(HOOKS.some((name) => this.#hooks(name).length > 0));
    if (!isUnset(given.dt)) model.set('dt', state.number(given.dt));
    const isFromZero = toNum(model.get('_ndtime')).value === 0;
    const wanted = isFromZero && !isUnset(duration) ? state.number(duration) : endOf();
    const limit = wanted ? wanted.term : plainTerm(ctx, nstep);
    const end = unknownIn(limit) ? undefined : wanted;
    recordRun(ctx, ctx.diagnostics.at, (pass) => {
      if (unknownIn(limit)) timeline.leaveOut(because('a rule for stopping', limit));
      else if (end) pass.stopIf(negation(arithmetic(ctx, '<', toNum(model.get('_ndtime')), end)));
      else pass.steps = limit;
      this.#step(pass, this.#stepper as Stepper, given, end);
    });
  }
}
