import { errorOf, ModelError } from '../../base/model/problem.ts';
import type { Literal, Model } from '../../base/model/types.ts';
import { NO_INPUT } from '../../compute/runtime/points.ts';
import type { Task } from '../../compute/runtime/resource.ts';
import { previewOf } from '../../graph/edit/preview.ts';
import { Simulation } from '../../graph/simulation/simulation.ts';
import { stateOf, type Step } from '../../graph/simulation/step.ts';
import type { SaveStep } from '../../io/checkpoints/save.ts';
import { findOutput, withValue } from './address.ts';
import { fieldAt } from './results.ts';

interface Rules {
  steps?: number;
  until?: Literal;
  preview?: boolean;
}

export interface Row {
  step: number;
  time: number;
  vrms?: number;
  [node: string]: number | number[] | undefined;
}

const RULES = ['steps', 'until', 'while'];

/** A model whose Run stops by other rules than its own. */
function stoppedBy(model: Model, run: string, { steps, until }: Rules): Model {
  const nodes = model.nodes.map((node) => {
    const inputs = Object.entries(node.inputs).filter(([socket]) => !RULES.includes(socket));
    return node.name === run ? { ...node, inputs: Object.fromEntries(inputs) } : node;
  });
  return Object.entries({ steps, until }).reduce(
    (before, [socket, value]) => (value === undefined ? before : withValue(before, `${run}.${socket}`, value)),
    { ...model, nodes },
  );
}

/** A model's run, and what should be said of it. It throws where the call cannot be met. */
export function simulationOf(given: Model, rules: Rules): { simulation: Simulation; notices: string[] } {
  const { steps, until } = rules;
  if (steps !== undefined && !(Number.isInteger(steps) && steps >= 0))
    throw new ModelError('the number of steps must be a whole number, 0 or more');
  const { model, changes, refusal } = rules.preview ? previewOf(given) : { model: given, changes: [] };
  const notices = changes.map(({ words }) => `The preview has ${words}.`);
  if (refusal) notices.push(refusal);
  const own = new Simulation(model);
  const { node, systems } = own.plan;
  if (!node && (steps || until !== undefined || systems.length === 0)) {
    const message =
      systems.length > 0
        ? 'the model has no Run, so it has only step 0'
        : 'the model has no system to solve, and no Run';
    own.failure = { node, severity: 'error', code: 'invalid', message };
  }
  const isOverruled = node && (steps !== undefined || until !== undefined);
  const simulation = isOverruled ? new Simulation(stoppedBy(model, node, rules)) : own;
  simulation.checkEnds();
  return { simulation, notices };
}

function* rowAt(simulation: Simulation, step: Step, nodes: readonly string[]): Task<Row> {
  const row: Row = { step: step.number, time: step.time, vrms: step.vrms };
  const session = simulation.sessionIn(stateOf(step));
  for (const node of nodes) {
    const { size, values } = yield* fieldAt(session, node, NO_INPUT);
    row[node] = size === 1 ? values[0] : [...values];
  }
  return row;
}

export interface Checkpoints {
  every: number;
  save: SaveStep;
}

const USUAL_INTERVAL = 10;

/** How a run is saved, if `out` names a folder. */
export async function checkpointsOf(
  simulation: Simulation,
  { out, every }: { out?: string; every?: number },
): Promise<Checkpoints | undefined> {
  if (every !== undefined && !(Number.isInteger(every) && every >= 1))
    throw new ModelError('the steps between checkpoints must be a whole number, 1 or more');
  if (every !== undefined && !out) throw new ModelError('"every" needs "out", the folder to save checkpoints in');
  if (!out || simulation.failure) return undefined;
  const { checkpointSaver } = await import('../../io/checkpoints/save.ts');
  return { every: every ?? simulation.plan.run?.every ?? USUAL_INTERVAL, save: await checkpointSaver(simulation, out) };
}

/** A row for each step. If the run fails, it throws after the last good one. `perform` runs a task on its runtime. */
export async function* rowsOf(
  simulation: Simulation,
  nodes: readonly string[],
  perform: <T>(task: Task<T>) => T,
  checkpoints?: Checkpoints,
): AsyncGenerator<Row> {
  for (const node of nodes) findOutput(simulation.model, node);
  let unsaved: Step | undefined;
  for (let number = 0; number <= (simulation.last ?? Infinity); number++) {
    const step = perform(simulation.stepAt(number));
    const isSound = step.number === number && !step.problems.some(({ severity }) => severity === 'error');
    if (!isSound) continue;
    const row = perform(rowAt(simulation, step, nodes));
    unsaved = checkpoints && number % checkpoints.every !== 0 ? step : undefined;
    if (!unsaved) await checkpoints?.save(step, perform);
    yield row;
  }
  // The last good step is the one to go on from, or to look for a fault in.
  if (unsaved) await checkpoints?.save(unsaved, perform);
  if (simulation.failure) throw errorOf(simulation.failure);
}
