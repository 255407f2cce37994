import type { Model } from '../../engine/base/model/types.ts';
// Compares an exported run with the preview, and a run that is killed and restarted with one that is not.
import { Simulation } from '../../engine/graph/simulation/simulation.ts';
import { stateOf } from '../../engine/graph/simulation/step.ts';
import { answerOf } from '../answers.ts';
import type { Reply } from './python.ts';

/** Columns of numbers, by name. */
type Table = Record<string, number[]>;

export interface Comparison {
  /** The largest difference, as a share of the largest number in its column. */
  difference: number;
  column: string;
}

/** The lines of a script's log. A step that was done again after a restart counts as it was then. */
export function logOf({ printed }: Pick<Reply, 'printed'>): Table {
  const table: Table = {};
  for (const line of printed.split('\n').filter((each) => each.startsWith('step = '))) {
    const entries = line.split(', ').map((entry) => entry.split(' = '));
    for (const [name, value] of entries) (table[name] ??= [])[Number(entries[0][1])] = Number(value);
  }
  return table;
}

/** What the preview gives for the columns of a log, at each step that the script solves. */
export function previewOf(model: Model, columns: readonly string[]): Table {
  const simulation = new Simulation(model);
  const table: Table = Object.fromEntries(columns.map((name) => [name, []]));
  for (let number = 0; number <= (simulation.last ?? Infinity); number++) {
    const step = simulation.runtime.run(simulation.stepAt(number));
    if (simulation.failure) throw new Error(`the preview fails: ${simulation.failure.message}`);
    if (step.isLast && !simulation.plan.run?.finalSolve && simulation.plan.run?.leading) break;
    const own: Partial<Record<string, number>> = { step: number, time: step.time, vrms: step.vrms };
    for (const name of columns) {
      const answer = name in own ? undefined : answerOf(simulation.sessionIn(stateOf(step)), name, { answers: {} });
      table[name].push(Number(typeof answer === 'object' ? answer.values[0][0] : own[name]));
    }
  }
  return table;
}

export function compare(got: Table, wanted: Table): Comparison {
  let worst = { difference: Object.keys(wanted).length > 0 ? 0 : Infinity, column: 'every column' };
  for (const [column, values] of Object.entries(wanted)) {
    const size = values.reduce((most, value) => Math.max(most, Math.abs(value)), Number.MIN_VALUE);
    const gap = values.reduce((most, value, i) => Math.max(most, Math.abs(value - got[column]?.[i])), 0);
    const difference = got[column]?.length === values.length && !Number.isNaN(gap) ? gap / size : Infinity;
    if (difference > worst.difference) worst = { difference, column };
  }
  return worst;
}
