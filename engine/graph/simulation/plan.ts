import { distinctProblems, type Problem } from '../../base/model/problem.ts';
import { isWire } from '../../base/model/types.ts';
import { hash } from '../../base/util/hash.ts';
import { dependenciesFirst } from '../../base/util/order.ts';
import { valuesAt } from '../../compute/compile/evaluate.ts';
import { NO_INPUT } from '../../compute/runtime/points.ts';
import type { Swarm } from '../../compute/swarm/swarm.ts';
import type { Run } from '../declaration/run.ts';
import type { State, Variable } from '../declaration/state.ts';
import type { Fn } from '../declaration/values.ts';
import { demanded } from '../lowering/check.ts';
import type { Lowered } from '../lowering/instance.ts';
import type { Lowering } from '../lowering/lowering.ts';
import { runAmong, type LoweredSystem } from '../lowering/solve-order.ts';
import { afterSolving, systemsOf } from '../lowering/solved.ts';

/** What a model does when it is played, as far as lowering can tell. Nothing has been computed for it. */
export interface Plan {
  /** The same for two models only if every step of their runs is. */
  key: string;
  /** The Run's name, and the Run if there is a sound one. */
  node: string;
  run?: Run;
  /** Why the Run is not sound. */
  problem?: Problem;
  /** What an imported script does, and the model does not. */
  leftOut: Problem[];
  /** The node that each of its actions comes from, by socket. */
  sources: Map<string, string>;
  /** The systems that are solved once, before any loop, and the state that they leave. */
  systems: LoweredSystem[];
  start: State;
  /** The flow that its actions move things with. */
  velocity?: Variable;
  /** The swarms that it reads, as the set-up leaves them. */
  swarms: Swarm[];
}

const contentKeys = (state: State): string[] =>
  [...state].map(([name, { values, units }]) => `${name} ${values.key} ${JSON.stringify(units)}`);

/** Two variables that start alike have one key, so the wiring counts too. A mistake has no content but its message. */
function keyOf({ instance, output, reads, value, error }: Lowered): string {
  const after = value?.kind === 'action' || value?.kind === 'system' ? contentKeys(value.after) : [];
  const wiring = reads.map((read) => `${read.instance.identity}.${read.output}`);
  return hash(instance.identity, output, wiring, after, error?.message);
}

export function planOf(lowering: Lowering): Plan {
  const lowered = runAmong(demanded(lowering));
  const node = lowered?.instance.owner ?? '';
  const run = lowered?.value?.kind === 'run' ? lowered.value : undefined;
  const listed = new Set(run?.systems.values());
  const systems = systemsOf(lowering).filter(({ instance }) => !listed.has(instance.identity));
  const start = afterSolving(systems);
  const upstream = dependenciesFirst([...systems, ...(lowered ? [lowered] : [])], ({ reads }) => reads);
  const swarms = upstream.flatMap(({ value }) =>
    value?.kind === 'swarm' && !value.weights ? [[value.family, value] as const] : [],
  );
  const test = run?.hasTest ? valuesAt((lowering.input(node, 'while') as Fn).parts, NO_INPUT).key : undefined;
  const rules = run && [run.actions, run.steps, run.until, run.solveFirst, run.finalSolve, test];
  const inputs = Object.entries(lowered?.instance.call.inputs ?? {});
  return {
    key: hash(upstream.map(keyOf), contentKeys(start), rules),
    node,
    run,
    problem: lowered?.error?.toProblem(node),
    leftOut: distinctProblems(upstream.flatMap(({ warnings }) => warnings.filter(({ code }) => code === 'left-out'))),
    sources: new Map(inputs.flatMap(([socket, input]) => (isWire(input) ? [[socket, input.from]] : []))),
    systems,
    start,
    velocity: upstream.flatMap(({ value }) => (value?.kind === 'action' && value.velocity) || [])[0],
    swarms: [...new Map(swarms).values()],
  };
}
