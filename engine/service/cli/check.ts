import { distinctProblems } from '../../base/model/problem.ts';
import { counted } from '../../base/util/wording.ts';
import { Session } from '../../graph/lowering/session.ts';
import { Simulation } from '../../graph/simulation/simulation.ts';
import { lineOf } from '../../io/python/types.ts';
import { problemsIn } from '../api/results.ts';
import { problemsUpTo, stepNamed } from '../api/step.ts';
import { openModel } from './inputs.ts';
import { oneOf, type CliOptions } from './options.ts';
import { print, printable, runWithProgress, STATUS, type Terminal } from './terminal.ts';

export async function checkModel([path]: string[], options: CliOptions, terminal: Terminal): Promise<number> {
  const format = oneOf('--format', options.format ?? 'table', ['table', 'json']);
  const { model, skipped, warnings } = await openModel(path, options, terminal);
  const session = new Session(model);
  let problems = runWithProgress(terminal, session, 'check', problemsIn(session));
  if (options.step !== undefined) {
    const simulation = new Simulation(model);
    const later = runWithProgress(terminal, simulation, 'run', problemsUpTo(simulation, stepNamed(options.step)));
    problems = distinctProblems([...problems, ...later]);
  }
  const errors = problems.filter(({ severity }) => severity === 'error').length;

  if (format === 'json') {
    const listed = problems.map(({ node, severity, code, message, fixes = [] }) => ({
      node,
      severity,
      code,
      message,
      fixes: fixes.length > 0 ? fixes.map(({ label }) => label) : undefined,
    }));
    await print(terminal, [
      `${JSON.stringify({ nodes: model.nodes.length, problems: listed, skipped, warnings }, null, 2)}\n`,
    ]);
  } else {
    const counts = [
      counted(model.nodes.length, 'node'),
      counted(errors, 'error'),
      counted(problems.length - errors + warnings.length, 'warning'),
      ...(skipped.length > 0 ? [`${counted(skipped.length, 'statement')} skipped`] : []),
    ];
    const lines = [
      ...skipped.map((statement) => `skipped  ${lineOf(statement)}: ${statement.reason}`),
      ...warnings.map((statement) => `warning  ${lineOf(statement)}: ${statement.reason}`),
      ...problems.flatMap(({ node, severity, message, fixes = [] }) => [
        `${severity.padEnd(7)}  ${node}: ${message}`,
        ...fixes.map(({ label }) => `         fix: ${label}`),
      ]),
      `${path}: ${counts.join(', ')}`,
    ];
    await print(terminal, [`${printable(lines.join('\n'))}\n`]);
  }
  return errors > 0 ? STATUS.modelError : STATUS.fine;
}
