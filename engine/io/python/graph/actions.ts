// The nodes for what a script does after its initial state: its solves, one after another, and its Run.
import { isVariable } from '../../../graph/nodes/catalogue.ts';
import type { SceneContext } from '../core/context.ts';
import { become } from '../core/readings.ts';
import { outputOf, withRows, type Operand, type Sym } from '../core/terms.ts';
import { movesOn, type Action, type Run } from '../core/timeline.ts';
import { routine } from '../reasons.ts';
import { lineOf } from '../types.ts';
import { allCallsOf, keep, staleReadings, withoutReadings } from './readings.ts';
import type { Root } from './roots.ts';
import { rowsOf, timeStepOf } from './rows.ts';

type Row = Pick<Action, 'node' | 'moment'>;

const isSameSolve = ({ node: a, owner }: Action, { node: b, owner: other }: Action): boolean =>
  owner === other && Object.keys({ ...a.inputs, ...b.inputs }).every((socket) => a.inputs[socket] === b.inputs[socket]);

/** The last solves before the loop, if they are the loop's own, so that the Run can do them first. */
function solvedFirst(setUp: readonly Action[], rows: readonly Action[]): Action[] {
  const solves = rows.filter(({ role }) => role === 'solves');
  const last = solves.length > 0 ? setUp.slice(-solves.length) : [];
  return last.length === solves.length && last.every((action, i) => isSameSolve(action, solves[i])) ? last : [];
}

/** The row that chooses dt: when that was worked out, or else after the solves that come before anything moves. */
function timeStepRow({ dt, choice, clock, start }: Run, rows: readonly Action[]): Row | undefined {
  if (dt === undefined) return undefined;
  const solved = rows.slice(0, rows.findIndex(movesOn) >>> 0).findLast(({ role }) => role === 'solves');
  if (!choice) return { node: timeStepOf(dt), moment: solved ? solved.moment + 1 : start };
  const row = { node: timeStepOf(choice.inputs.value), moment: choice.moment };
  become(choice, outputOf(clock, 'dt'));
  return row;
}

function report({ timeline, diagnostics }: SceneContext, { leftOut, passedOver }: Run): string[] {
  for (const omission of leftOut) timeline.report(omission);
  for (const { code, reason, ...at } of passedOver) {
    if (leftOut.some((omission) => omission.at.line === at.line && omission.at.cell === at.cell)) continue;
    diagnostics.skipped.add(
      at,
      code === 'passed-over' || code === 'left-out' ? { code, text: reason } : routine('what only output needs'),
    );
  }
  return [...new Set(leftOut.map(({ what, at }) => `${what} (${lineOf(at)})`))];
}

/** Some roots, with the script's solves and its Run, and with no reading left in any. */
export function withActions(ctx: SceneContext, given: readonly Root[]): Root[] {
  const { actions, run } = ctx.timeline;
  const setUp = actions.filter(({ moment }) => moment < (run?.start ?? Infinity));
  const own = new Set(actions.map(({ node }) => node));
  const readers = given.flatMap(({ term }) => (isVariable(term) || own.has(term) ? [] : term));
  const rows = run ? rowsOf(actions.slice(setUp.length), run, readers) : [];
  const [done, filled] = [[...setUp, ...rows], new Set(rows.flatMap(({ changes }) => changes))];
  // A name for a system is for the solve of it that is kept.
  const kept = new Map(actions.map(({ node, owner }) => [node, done.findLast((each) => each.owner === owner)?.node]));
  const roots = given
    .filter(({ term }) => filled.has(term) || !run?.scratch.has(term))
    .map((root) => ({ ...root, term: kept.get(root.term) ?? root.term }));

  const first = solvedFirst(setUp, rows);
  const systems = setUp.map((action) => {
    const again = first.includes(action) ? rows.find(({ owner }) => owner === action.owner) : undefined;
    return again && again.node.settings?.datum === action.node.settings?.datum ? again.node : action.node;
  });
  const stops = Object.values(run?.inputs ?? {}).map((term): [Operand, number] => [term ?? 0, run?.start ?? 0]);
  const uses = roots.map(({ term }): [Operand, number] => [term, Infinity]);
  const stale = staleReadings(ctx, done, [...uses, ...stops, [run?.dt ?? 0, rows.find(movesOn)?.moment ?? 0]]);
  const order = new Map(allCallsOf([...rows.map(({ node }) => node), run?.dt]).map((call, i) => [call, i]));
  const added = [...stale].flatMap(([reading, use]) => {
    const { moment } = reading;
    const node = keep(ctx, reading, use, done, systems[setUp.findLastIndex((action) => action.moment < moment)]);
    return node ? [{ node, moment, rank: order.get(reading) ?? 0 }] : [];
  });
  systems.forEach((system, i) => Object.assign(system.inputs, i > 0 && { after: systems[i - 1] }));
  const solves = systems.filter((_, i) => !first.includes(setUp[i])).map((term) => ({ term }));
  if (!run) return withoutReadings([...roots, ...solves]);

  if (rows.length === 0)
    run.leftOut.push({ what: 'the time loop, since none of its actions can be followed', at: run.at });
  const leftOut = report(ctx, run);
  const timeStep = timeStepRow(run, rows);
  const ranked = [
    ...added,
    ...(timeStep ? [{ ...timeStep, rank: order.get(run.choice ?? (run.dt as Sym)) ?? 0 }] : []),
    ...rows.map((row) => ({ ...row, rank: order.size })),
  ];
  const listed = ranked
    .toSorted((a, b) => a.moment - b.moment || a.rank - b.rank)
    .map(({ node }) => ({ action: node }));
  const settings = {
    finalSolve: run.finalSolve,
    ...(first.length > 0 && { solveFirst: true }),
    ...(leftOut.length > 0 && { leftOut }),
  };
  const term = withRows('run', listed, run.inputs, { settings, hint: 'run' });
  return withoutReadings([...roots, ...solves, ...(rows.length > 0 ? [{ term }] : [])]);
}
