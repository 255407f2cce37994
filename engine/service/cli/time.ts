import { asModelError, ModelError } from '../../base/model/problem.ts';
import { toDigits } from '../../base/util/numbers.ts';
import { Session, siteAt } from '../../graph/lowering/session.ts';
import { findOutput } from '../api/address.ts';
import { withNodeName } from '../api/results.ts';
import { timeFunction, type Timing } from './benchmark.ts';
import { findWhere, openModel } from './inputs.ts';
import { oneOf, type CliOptions } from './options.ts';
import { jsonNumber, readable } from './print.ts';
import { print, runWithProgress, say, STATUS, type Terminal } from './terminal.ts';

export async function time([path]: string[], options: CliOptions, terminal: Terminal): Promise<number> {
  if (options.node?.length !== 1) throw new ModelError('time needs one --node NAME; see lithograph time --help');
  const [address] = options.node;
  const format = oneOf('--format', options.format ?? 'table', ['table', 'json']);
  const session = new Session((await openModel(path, options, terminal)).model);
  const findPoints = await findWhere(session, options, terminal);

  let timing: Timing;
  try {
    const where = findPoints();
    const { name, output } = findOutput(session.model, address);
    const { parts } = session.lowering.fn(name, siteAt(where), output);
    timing = runWithProgress(terminal, session, address, timeFunction(parts, where));
  } catch (error) {
    say(terminal, withNodeName(asModelError(error)));
    return STATUS.modelError;
  }
  const [first, best] = [timing.firstMs, timing.bestMs].map((ms) => toDigits(ms, 4));
  await print(terminal, [
    format === 'json'
      ? `{ "firstMs": ${first}, "bestMs": ${best}, "sum": ${jsonNumber(timing.sum)} }\n`
      : `first run  ${first} ms\nbest run   ${best} ms\nsum        ${readable(timing.sum)}\n`,
  ]);
  return STATUS.fine;
}
