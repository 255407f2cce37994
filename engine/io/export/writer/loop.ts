// A Run, as a loop that can be restarted.
import { PRECEDENCE } from '../../../base/syntax/operators.ts';
import { bracketed } from '../../../base/syntax/printed.ts';
import type { Run } from '../../../graph/declaration/run.ts';
import { isPlace, meshOf, type Place } from '../../../graph/declaration/values.ts';
import type { Lowered } from '../../../graph/lowering/instance.ts';
import { changedBy, holderOf, isAct, overlap, partsOf, TIME, type Parts } from './changes.ts';
import type { Act, Code } from './code.ts';
import type { NodeWriter } from './node-writer.ts';
import type { Schedule } from './schedule.ts';
import { comment } from './text.ts';
import type { Writer } from './writer.ts';

/** How a target logs, saves and restarts. */
export interface Output {
  /** The statements that name a run's state, and take it and the clock from the latest checkpoint if there is one. */
  restart(state: readonly string[]): string[];
  /** A test of whether the present step came from a checkpoint, with its leading actions done. */
  isRestored: string;
  /** `histories` are the names of the model's History figures, and `labels` those of their numbers. */
  log(histories: readonly string[], labels: readonly string[]): string;
  save(areLeadingDone: boolean): string;
}

export interface Loop {
  node: string;
  run: Run;
  /** One for each of its actions, but for a system that is switched off. */
  acts: (Act | undefined)[];
  /** Its rules for stopping, and the steps between checkpoints. */
  tests: string[];
  every: string;
  leftOut: readonly string[];
  output: Output;
}

const USUAL_INTERVAL = '10';

/** The system or the action itself, through whatever group or bypassed node hands it on. */
function actOf({ acts }: Writer, given: Lowered): Act | undefined {
  let lowered = given;
  while (lowered.reads.some(({ value }) => value === given.value)) lowered = lowered.reads.findLast(isAct) as Lowered;
  return acts.get(lowered.instance.identity);
}

/** The loop of the Run that is being written. */
export function loopOf(py: NodeWriter, leftOut: readonly string[], output: Output): Loop {
  const { writer, node } = py;
  const run = py.value as Run;
  const { time, step } = writer.clock;
  for (const socket of run.actions) py.code(socket);
  const rules = {
    steps: () => `${step.text} < ${py.numbers('steps', 'int').text}`,
    // A last step that is cut to land on the end can fall short of it by rounding.
    until: () => `${time.text} < ${bracketed(py.numbers('until'), PRECEDENCE.product)} * (1 - 1e-13)`,
    // A checkpoint is saved in a pass that has begun, whatever its solve has made of the test since.
    while: () => {
      const test = `${output.isRestored} or ${py.now('while').text}`;
      return node.has('steps') || node.has('until') ? `(${test})` : test;
    },
  };
  return {
    node: py.instance.owner,
    run,
    acts: run.actions.map((socket) => actOf(writer, py.readsOf((own) => own.get(socket, 'action'))[0])),
    tests: Object.entries(rules).flatMap(([socket, test]) => (node.has(socket) ? py.atEachUse(test) : [])),
    every: node.has('every') ? py.numbers('every', 'int').text : USUAL_INTERVAL,
    leftOut,
    output,
  };
}

/** The names of all that a checkpoint must hold: the variables that change, and the meshes and swarms that they are on. */
function stateOf({ variables, places, analysis }: Writer, acts: readonly Act[], changed: Parts): string[] {
  const saved = [...variables.values()].filter(({ lowered }) => overlap(new Set(partsOf(lowered)), changed));
  const holders = saved.map(({ lowered }) => holderOf(lowered));
  const moved = [...places.keys()].filter(isPlace).filter((place) => overlap(new Set(partsOf(place)), changed));
  const all = [...holders, ...moved].filter(
    (place) => place.kind === 'mesh' || (place.kind === 'swarm' && !place.weights),
  );
  const codeOf = (place: Place): Code[] => [places.get(place) ?? []].flat();
  const shapes = all.map(meshOf);
  // A mesh that was deformed in place has a name for each shape.
  const objects = shapes.filter((mesh) => mesh === shapes.find((other) => analysis.meshes.areOneObject(mesh, other)));
  const meshes = objects.flatMap(codeOf).map(({ mesh, text }) => mesh ?? text);
  const swarms = all.flatMap((place) => (place.kind === 'swarm' ? codeOf(place) : [])).map(({ text }) => text);
  const own = acts.flatMap((act) => act.variables);
  return [...new Set([...meshes, ...swarms, ...saved.map(({ code }) => code.text), ...own])];
}

const historiesOf = ({ analysis, blocks, names }: Writer): { owner: string; name: string; labels: string[] }[] =>
  analysis.written.flatMap(({ value, instance }) => {
    const { isInModel, owner } = instance;
    if (!isInModel || value?.kind !== 'figure' || value.form !== 'history' || !blocks.has(owner)) return [];
    return { owner, name: names.get(instance) as string, labels: value.series.map(({ label }) => label) };
  });

/** Adds a loop, with all that must come just before and after it. */
export function addLoop(writer: Writer, schedule: Schedule, loop: Loop): void {
  const { node, run, tests, output } = loop;
  const { time, dt, step } = writer.clock;
  const among = (from: number, to?: number): Act[] => loop.acts.slice(from, to).flatMap((act) => act ?? []);
  const [all, leading, rest] = [among(0), among(0, run.leading), among(run.leading)];
  const changed: Parts = new Set([TIME, ...all.flatMap(({ lowered }) => [...changedBy(lowered)])]);
  const histories = historiesOf(writer);
  const [names, labels] = [histories.map(({ name }) => name), histories.flatMap((history) => history.labels)];
  const log = (): void => {
    for (const { owner } of histories) schedule.need(owner);
    schedule.add(node, [output.log(names, labels)]);
  };
  const unlessRestored = (write: () => void): void => schedule.nest(node, `if not ${output.isRestored}:`, write);
  const perform = (acts: readonly Act[]): void => acts.forEach((act) => schedule.perform(act));
  const isSystem = ({ lowered }: Act): boolean => lowered.value?.kind === 'system';

  for (const user of [node, ...histories.map(({ owner }) => owner)]) schedule.define(user);
  schedule.startClock();
  if (run.solveFirst) perform(all.filter(isSystem));
  schedule.add(node, output.restart(stateOf(writer, all, changed)));
  schedule.outdate(changed);
  schedule.need(node);
  schedule.outdate(changed);

  const omissions = loop.leftOut.flatMap((thing) =>
    comment(`The original script also has ${thing}, which is left out here.`),
  );
  schedule.add(node, omissions);
  schedule.nest(node, `while ${tests.join(' and ') || 'True'}:`, () => {
    unlessRestored(() => {
      perform(leading);
      log();
      schedule.nest(node, `if ${step.text} % ${loop.every} == 0:`, () => schedule.add(node, [output.save(true)]));
    });
    perform(rest);
    schedule.add(node, [`${time.text} += ${dt.text}`, `${step.text} += 1`]);
    schedule.outdate(new Set([TIME]));
    schedule.need(node);
  });

  // To solve twice does no harm, but to update twice would.
  if (run.finalSolve && leading.every(isSystem)) perform(leading);
  else if (run.finalSolve) unlessRestored(() => perform(leading));
  const isWhole = run.finalSolve || leading.length === 0;
  if (isWhole) log();
  schedule.add(node, [output.save(isWhole && !run.hasTest)], isWhole);
}
