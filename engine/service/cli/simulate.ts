import { asModelError, ModelError } from '../../base/model/problem.ts';
import { toDigits } from '../../base/util/numbers.ts';
import { NO_INPUT } from '../../compute/runtime/points.ts';
import { needAll, type Task } from '../../compute/runtime/resource.ts';
import { INITIAL } from '../../graph/declaration/state.ts';
import { demanded, orFailure } from '../../graph/lowering/check.ts';
import type { Simulation } from '../../graph/simulation/simulation.ts';
import { findOutput } from '../api/address.ts';
import { withAdvice } from '../api/results.ts';
import { checkpointsOf, rowsOf, simulationOf, type Row } from '../api/run.ts';
import { openModel, sayIfSkipped } from './inputs.ts';
import { oneOf, type CliOptions } from './options.ts';
import { jsonNumber, readable } from './print.ts';
import { print, progressLine, say, STATUS, type Terminal } from './terminal.ts';

const COLUMN_WIDTH = 16;

const cellsOf = (row: Row): [string, number][] =>
  Object.entries(row).flatMap(([name, value = []]): [string, number][] =>
    typeof value === 'number' ? [[name, value]] : value.map((part, i) => [`${name}_${i}`, part]),
  );

/** A row as a line, after the headings if it is the first. */
function lineOf(row: Row, format: 'table' | 'csv'): string {
  const cells = cellsOf(row);
  const join = (texts: string[]): string =>
    format === 'csv'
      ? texts.join(',')
      : texts.map((text, i) => text.padStart(i === 0 ? 6 : Math.max(COLUMN_WIDTH, cells[i][0].length))).join('  ');
  const line = join(cells.map(([, value]) => (format === 'csv' ? String(value) : readable(value))));
  return row.step === 0 ? `${join(cells.map(([name]) => name))}\n${line}\n` : `${line}\n`;
}

function asJson(row: Row): string {
  const entries = Object.entries(row).flatMap(([name, value]) => {
    if (value === undefined) return [];
    return `${JSON.stringify(name)}: ${typeof value === 'number' ? jsonNumber(value) : `[${value.map(jsonNumber).join(', ')}]`}`;
  });
  return `\n    { ${entries.join(', ')} }`;
}

/** Fills the variables with their initial conditions, which is a part of building the model and not of its run. */
function* setUp(simulation: Simulation): Task<never[]> {
  const variables = demanded(simulation.sessionIn(INITIAL).lowering).filter(
    ({ instance }) => instance.definition?.stores,
  );
  yield* needAll(variables.flatMap(({ audits }) => audits));
  return [];
}

export async function simulate([path]: string[], options: CliOptions, terminal: Terminal): Promise<number> {
  const format = oneOf('--format', options.format ?? 'table', ['table', 'csv', 'json']);
  const { model, skipped } = await openModel(path, options, terminal);
  const nodes = [...new Set(options.node)];
  for (const node of nodes) findOutput(model, node);
  const [steps, every] = [options.steps, options.every].map((text) => (text === undefined ? undefined : Number(text)));
  if (options.every && !options.out) throw new ModelError('--every goes with --out FOLDER');
  const { simulation, notices } = simulationOf(model, { ...options, steps });
  const checkpoints = await checkpointsOf(simulation, { out: options.out, every });
  sayIfSkipped(terminal, path, skipped);
  for (const notice of notices) say(terminal, notice);

  const progress = progressLine(terminal, 'run');
  const perform = <T>(task: Task<T>): T => simulation.runtime.run(task, progress.show);
  perform(orFailure(setUp(simulation), ''));
  const rows: string[] = [];
  const start = performance.now();
  let [status, warned]: number[] = [STATUS.fine, 0];
  const warn = (): void => {
    for (const { node, message, fixes = [] } of simulation.warnings.slice(warned)) {
      progress.clear();
      say(terminal, `warning  ${node}: ${message}${fixes.map(({ label }) => `\n         fix: ${label}`).join('')}`);
    }
    warned = simulation.warnings.length;
  };
  try {
    for await (const row of rowsOf(simulation, nodes, perform, checkpoints)) {
      warn();
      if (format === 'json') {
        rows.push(asJson(row));
        continue;
      }
      progress.clear();
      await print(terminal, [lineOf(row, format)]);
    }
  } catch (error) {
    progress.clear();
    const { fixes = [] } = asModelError(error).details;
    say(terminal, withAdvice(asModelError(error), NO_INPUT, 'an Integral, an extreme or an Evaluate node'));
    for (const { label } of fixes) say(terminal, `fix: ${label}`);
    status = STATUS.modelError;
  }
  progress.clear();
  const seconds = toDigits((performance.now() - start) / 1000, 4);
  if (format === 'json') await print(terminal, [`{\n  "seconds": ${seconds},\n  "rows": [${rows.join(',')}\n  ]\n}\n`]);
  return status;
}
