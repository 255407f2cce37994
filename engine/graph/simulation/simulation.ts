import {
  asModelError,
  distinctProblems,
  errorOf,
  ModelError,
  prefixed,
  type Problem,
} from '../../base/model/problem.ts';
import type { Model } from '../../base/model/types.ts';
import { rootMeanSquare } from '../../compute/fem/norms.ts';
import { Cache } from '../../compute/runtime/cache.ts';
import { need, type Task } from '../../compute/runtime/resource.ts';
import { Runtime } from '../../compute/runtime/runtime.ts';
import { movedIn, type State } from '../declaration/state.ts';
import { Lowering } from '../lowering/lowering.ts';
import { Session } from '../lowering/session.ts';
import { KeptSteps } from './kept-steps.ts';
import { isError, Pass } from './pass.ts';
import { planOf, type Plan } from './plan.ts';
import { judgeStability } from './stability.ts';
import { stateOf, type Step } from './step.ts';

/** A step seldom needs anything older than the step before, so little else is cached. One can serve many runs in turn. */
export const simulationRuntime = (): Runtime => new Runtime(new Cache({ soft: 32 * 2 ** 20, hard: 2048 * 2 ** 20 }));

/**
 * A model's run. Its steps depend on the model alone, so one that was dropped is made again exactly. A model with systems
 * and no Run has only step 0. Its tasks must be run on its `runtime`, one at a time, and any may be abandoned.
 */
export class Simulation {
  readonly runtime: Runtime;
  readonly plan: Plan;
  readonly kept: KeptSteps;
  /** The step at which the run stops, once it has got there. */
  last?: number;
  /** What stopped it early, after the step `last`. */
  failure?: Problem;
  /** What it leaves out of a script, and those of its steps so far. One tends to come back at every step, so this has only the first of each kind on a node. */
  readonly warnings: Problem[];
  readonly #lowering: Lowering;

  constructor(model: Model, runtime = simulationRuntime(), keptBytes?: number) {
    this.runtime = runtime;
    this.#lowering = new Lowering(model);
    this.plan = planOf(this.#lowering);
    this.kept = new KeptSteps(keptBytes);
    this.warnings = [...this.plan.leftOut];
  }

  get model(): Model {
    return this.#lowering.model;
  }

  /** It changes only with an edit that could change the run. */
  get key(): string {
    return this.plan.key;
  }

  /** Evaluates any of the model's functions in a state. */
  sessionIn(state: State): Session {
    return new Session(this.model, this.runtime).in(state);
  }

  /** A step, or the last that there is if the run stops sooner. The mistakes of step 0 are among its `problems`. */
  *stepAt(number: number): Task<Step> {
    let step = this.kept.before(number) ?? this.#keep(yield* this.#first());
    while (step.number < number && step.number !== this.last) {
      try {
        step = this.#keep(yield* this.#finish(yield* this.#advance(step), step));
        yield { fraction: this.#shareDone(step, number), doing: `Step ${step.number}` };
      } catch (error) {
        this.#fail(step, asModelError(error).toProblem(this.plan.node), `after step ${step.number}, `);
      }
    }
    return step;
  }

  /** Throws if the run would never stop. */
  checkEnds(): void {
    const { run, node } = this.plan;
    if (run && run.steps === undefined && run.until === undefined && !run.hasTest)
      throw new ModelError(`${node} has no rule for stopping, so the model has no end: give a number of steps`);
  }

  /** The state in which the model ends. It throws if the run fails. */
  *end(): Task<State> {
    const { run } = this.plan;
    this.checkEnds();
    const last = yield* this.stepAt(Infinity);
    if (this.failure && (run || this.plan.problem)) throw errorOf(this.failure);
    if (!run || run.finalSolve || run.leading === 0) return stateOf(last);
    // The last step has had its solve, which the script's end has not.
    const pass = last.number === 0 ? yield* this.#setUp() : yield* this.#advance(yield* this.stepAt(last.number - 1));
    return pass.state;
  }

  #shareDone({ number, time }: Step, wanted: number): number {
    const { steps = Infinity, until = Infinity } = this.plan.run ?? {};
    return Math.min(1, Math.max(number / Math.min(wanted, steps), time / until));
  }

  #keep(step: Step): Step {
    this.kept.add(step);
    for (const problem of step.problems) {
      if (isError(problem) || this.warnings.some(({ node, code }) => node === problem.node && code === problem.code))
        continue;
      const prefix = step.number > 0 ? `at step ${step.number}, ` : '';
      this.warnings.push(prefixed(prefix, problem));
    }
    if (step.isLast) this.last = step.number;
    this.runtime.nextGeneration();
    return step;
  }

  #fail({ number }: Step, problem: Problem, prefix = ''): void {
    this.last = number;
    this.failure = prefixed(prefix, problem);
  }

  /** What comes before the loop. */
  *#setUp(): Task<Pass> {
    const { run, systems, start } = this.plan;
    const pass = new Pass(this.#lowering, this.plan, {});
    yield* pass.enter(start, true);
    for (const { value, instance, error: mistake } of systems) {
      try {
        if (value) yield* pass.review(value, instance.owner);
        else if (instance.call.settings?.solve !== false) throw mistake;
      } catch (error) {
        pass.problems.push(asModelError(error).toProblem(instance.owner));
      }
    }
    if (!run || pass.problems.some(isError)) return pass;
    pass.clock = [0, 0, 0];
    if (run.solveFirst) yield* pass.perform([...run.systems.keys()], true);
    return pass;
  }

  *#first(): Task<Step> {
    const step = yield* this.#finish(yield* this.#setUp());
    const problem = step.problems.find(isError) ?? this.plan.problem;
    if (problem) this.#fail(step, problem);
    return problem ? { ...step, isLast: true } : step;
  }

  /** From a step to the top of the loop's next pass. */
  *#advance({ arrays }: Step): Task<Pass> {
    const { actions = [], leading } = this.plan.run ?? {};
    const pass = new Pass(this.#lowering, this.plan, arrays);
    yield* pass.perform(actions.slice(leading));
    const [time, dt, number] = pass.clock;
    pass.clock = [time + dt, dt, number + 1];
    return pass;
  }

  /** From the top of a pass to its step. */
  *#finish(pass: Pass, before?: Step): Task<Step> {
    const { actions = [], leading } = this.plan.run ?? {};
    let isLast = true;
    try {
      if (!pass.problems.some(isError)) {
        isLast = yield* pass.isOver();
        yield* pass.perform(actions.slice(0, leading), !before);
      }
    } catch (error) {
      if (before) throw error;
      pass.problems.push(asModelError(error).toProblem(this.plan.node));
    }
    const streaks = before ? yield* judgeStability(before, pass) : { reversed: 0, stalled: 0 };
    const { arrays, iterations, problems, clock } = pass;
    const [time, dt, number] = clock;
    return {
      number,
      time,
      dt,
      isLast,
      vrms: yield* this.#vrms(pass),
      iterations,
      streaks,
      arrays,
      problems: distinctProblems(problems),
    };
  }

  *#vrms({ flow, arrays, state }: Pass): Task<number | undefined> {
    const velocity = flow?.velocity ?? this.plan.velocity;
    const array = velocity && arrays[velocity.identity];
    if (!velocity || (array && !('values' in array))) return undefined;
    return yield* rootMeanSquare(movedIn(velocity.mesh, state), array?.values ?? (yield* need(velocity.values)));
  }
}
