import { asModelError, ModelError } from '../../base/model/problem.ts';
import type { Points } from '../../compute/runtime/points.ts';
import type { Place } from '../../graph/declaration/values.ts';
import { Session } from '../../graph/lowering/session.ts';
import { suffixOf } from '../../io/formats/naming.ts';
import type { Chunk, Field, Results } from '../../io/formats/results.ts';
import { loadWriter } from '../../io/formats/write.ts';
import { isPlaceAddress } from '../api/address.ts';
import { partialFieldAt, resultsAt, withAdvice, withNodeName } from '../api/results.ts';
import { fieldInUnits, resultsInUnits, type UnitRequest } from '../api/units.ts';
import { findWhere, openModel, sayIfSkipped } from './inputs.ts';
import { oneOf, type CliOptions } from './options.ts';
import { asJson, asTable, type Failure } from './print.ts';
import { fillFrom, runTo } from './stepping.ts';
import { print, runWithProgress, say, STATUS, type Terminal } from './terminal.ts';
import { refuseToOverwrite, writeWhole } from './write-file.ts';

const FORMATS = ['table', 'json', 'csv', 'npy', 'vtu', 'h5'] as const;
type Format = (typeof FORMATS)[number];

const OTHER_SUFFIXES = new Map<string, Format>([
  ['hdf5', 'h5'],
  ['txt', 'table'],
]);

/** These hold one array of bytes, whose columns have no names. */
const isOneArray = (format: Format): boolean => format === 'npy' || format === 'h5';

/** These can leave a gap where a point fails. */
const allowsGaps = (format: Format): boolean => format === 'table' || format === 'csv';

function chooseFormat({ format, out }: CliOptions, terminal: Terminal): Format {
  const suffix = suffixOf(out ?? '');
  const implied = FORMATS.find((known) => known === suffix) ?? OTHER_SUFFIXES.get(suffix);
  const chosen = format === undefined ? implied : oneOf('--format', format, FORMATS);
  if (out && !chosen)
    throw new ModelError(
      `the suffix of ${out} is none of .${FORMATS.slice(1).join(', .')}: change it, or give --format`,
    );
  if (implied && implied !== 'table' && implied !== chosen)
    throw new ModelError(`--format ${format} does not agree with ${out}`);
  if (chosen && isOneArray(chosen) && !out && terminal.out.isTTY)
    throw new ModelError(`${chosen} is not text: give --out FILE`);
  return chosen ?? 'table';
}

/** A NumPy array has nowhere to name its units. */
function sayUnits(terminal: Terminal, { fields, lengthUnit }: Results): void {
  for (const { name, unit } of fields.length > 0 ? fields : [{ name: 'The coordinates', unit: lengthUnit }]) {
    if (unit) say(terminal, `${name}: ${unit.label}`);
  }
}

export async function evaluate([path]: string[], options: CliOptions, terminal: Terminal): Promise<number> {
  const { node: addresses = [], out } = options;
  if (addresses.length === 0) throw new ModelError('eval needs --node NAME; see lithograph eval --help');
  const format = chooseFormat(options, terminal);
  const numbers = options.units && oneOf('--units', options.units, ['shown', 'scaled']);
  const units: UnitRequest | undefined = numbers ? { numbers, isForUnderworld: format === 'h5' } : undefined;
  if (out) refuseToOverwrite(out, [path, options.points]);
  const { model, skipped } = await openModel(path, options, terminal);
  const { results: folder, step } = options;
  const solved = (): Session | undefined => (step === undefined ? new Session(model) : runTo(model, step, terminal));
  const session = folder ? await fillFrom(model, folder, step, terminal) : solved();
  if (!session) return STATUS.modelError;
  const findPoints = await findWhere(session, options, terminal);

  let where: Points | Place | undefined;
  const errors = new Set<string>();
  const entries = [...new Set(addresses)].map((name): Field | Failure => {
    try {
      where ??= findPoints();
      const { errors: found, ...field } = runWithProgress(
        terminal,
        session,
        name,
        partialFieldAt(session, name, where),
      );
      if (found.length > 0 && !(allowsGaps(format) && field.failed?.includes(0))) throw found[0];
      for (const error of found) errors.add(withNodeName(error));
      return field;
    } catch (error) {
      const words = withAdvice(asModelError(error), where, '--at, --points or --on');
      errors.add(words);
      return { name, error: words };
    }
  });
  const fields = entries.filter((entry) => 'values' in entry);
  sayIfSkipped(terminal, path, skipped);
  for (const error of errors) say(terminal, error);
  const status = errors.size > 0 ? STATUS.modelError : STATUS.fine;

  let chunks: Iterable<Chunk>;
  if (format === 'json') {
    chunks = asJson(entries.map((entry) => (units && 'values' in entry ? fieldInUnits(entry, model, units) : entry)));
  } else {
    // A column left out of one array would shift the others unnoticed.
    if (!where || fields.length === 0 || (errors.size > 0 && isOneArray(format))) return status;
    const functions = fields.filter(({ name }) => !isPlaceAddress(model, name));
    const scaled = runWithProgress(terminal, session, 'points', resultsAt(where, functions));
    const results = units ? resultsInUnits(scaled, session.lowering, units) : scaled;
    if (format === 'npy') sayUnits(terminal, results);
    chunks = format === 'table' ? asTable(results, !out && terminal.out.isTTY) : (await loadWriter(format))(results);
  }
  await (out ? writeWhole(out, chunks) : print(terminal, chunks));
  return status;
}
