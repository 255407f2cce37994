import { asModelError, type Fix, type Problem } from '../../base/model/problem.ts';
import { hash } from '../../base/util/hash.ts';
import { valuesAt } from '../../compute/compile/evaluate.ts';
import { NO_INPUT } from '../../compute/runtime/points.ts';
import { need, type Task } from '../../compute/runtime/resource.ts';
import { withoutEscaped } from '../../compute/swarm/rearrangement.ts';
import type { Action } from '../declaration/run.ts';
import { CLOCK, movedIn, nodesOf, withParticles, type State, type Variable } from '../declaration/state.ts';
import type { System } from '../declaration/system.ts';
import type { Fn, Value } from '../declaration/values.ts';
import type { Lowering } from '../lowering/lowering.ts';
import type { Plan } from './plan.ts';
import { stateOf, type Step, type StepArray } from './step.ts';

/** The work between one step and the next. Each action starts from arrays that are computed, so no chain of resources grows. */
export class Pass {
  state: State;
  readonly arrays: Step['arrays'];
  readonly problems: Problem[] = [];
  iterations = 0;
  /** The flow that was last solved for or used, and the node that did so. */
  flow?: { velocity: Variable; node: string };
  /** The node that chose the time step, and how to make that shorter. */
  chooser?: { node: string; shorter: Fix[] };
  readonly #lowering: Lowering;
  readonly #plan: Plan;

  constructor(lowering: Lowering, plan: Plan, arrays: Step['arrays']) {
    this.#lowering = lowering;
    this.#plan = plan;
    this.arrays = { ...arrays };
    this.state = stateOf(this);
  }

  /** The time, the time step and the step's number. */
  get clock(): number[] {
    const clock = this.arrays[CLOCK];
    return clock && 'values' in clock ? [...clock.values] : [0, 0, 0];
  }

  set clock(readings: number[]) {
    this.arrays[CLOCK] = { key: hash(CLOCK, readings), values: Float64Array.from(readings) };
    this.state = new Map([...this.state, ...stateOf({ arrays: { [CLOCK]: this.arrays[CLOCK] } })]);
  }

  /** Computes what another state has that this has not. With `isLenient`, what fails is kept as its problem. */
  *enter(state: State, isLenient = false): Task<void> {
    const made: Record<string, StepArray> = {};
    for (const [name, contents] of state) {
      if (contents === this.state.get(name)) continue;
      // A key of its own, or the cache would keep all that the array was made from.
      const about = { key: hash('step', contents.values.key), units: contents.units, swarm: contents.swarm };
      try {
        const [values, old] = [yield* need(contents.values), this.arrays[name]];
        if (!old || !('values' in old) || old.values !== values || old.units !== about.units)
          made[name] = { ...about, values };
      } catch (error) {
        if (!isLenient) throw error;
        const problem = asModelError(error).toProblem(name);
        made[name] = { ...about, problem };
        this.problems.push(problem);
      }
    }
    Object.assign(this.arrays, made);
    this.state = new Map([...this.state, ...stateOf({ arrays: made })]);
  }

  /** Notes how a system's solve went. */
  *review(system: System, node: string): Task<void> {
    if (system.unknowns[0].size > 1) this.flow = { velocity: system.unknowns[0], node };
    if (!system.outcome) return;
    this.problems.push(...(yield* system.problems()));
    this.iterations = Math.max(this.iterations, (yield* need(system.outcome)).iterations);
  }

  #input(socket: string): Value {
    return this.#lowering.in(this.state).input(this.#plan.node, socket);
  }

  /** Does the actions in some of the Run's sockets. */
  *perform(sockets: readonly string[], isLenient = false): Task<void> {
    for (const socket of sockets) {
      const action = this.#input(socket) as Action | System;
      const node = this.#plan.sources.get(socket) ?? this.#plan.node;
      const before = this.state;
      yield* this.enter(action.after, isLenient);
      if (this.problems.some(isError)) return;
      if (action.kind === 'system') {
        yield* this.review(action, node);
        continue;
      }
      if (action.problems) this.problems.push(...(yield* action.problems()));
      if (action.velocity) this.flow ??= { velocity: action.velocity, node };
      if (action.timing === 'chooses') this.chooser = { node, shorter: action.shorter ?? [] };
      for (const initial of this.#plan.swarms) {
        if (this.state.get(nodesOf(initial.mesh)) === before.get(nodesOf(initial.mesh))) continue;
        const swarm = movedIn(initial, this.state);
        yield* this.enter(withParticles(this.state, swarm, withoutEscaped(swarm.mesh.grid, swarm.coordinates)));
      }
    }
  }

  /** Whether one of the Run's rules stops it before another pass. */
  *isOver(): Task<boolean> {
    const { run } = this.#plan;
    const [time, , step] = this.clock;
    // A last step that is cut to land on the end can fall short of it by rounding.
    if (!run || step >= (run.steps ?? Infinity) || time >= (run.until ?? Infinity) * (1 - 1e-13)) return true;
    if (!run.hasTest) return false;
    const [holds] = yield* need(valuesAt((this.#input('while') as Fn).parts, NO_INPUT, this.#plan.node));
    return holds === 0;
  }
}

export const isError = ({ severity }: Problem): boolean => severity === 'error';
