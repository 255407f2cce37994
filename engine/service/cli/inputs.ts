import { ModelError } from '../../base/model/problem.ts';
import { unknownFieldsNotice } from '../../base/model/saved/schema.ts';
import type { Model } from '../../base/model/types.ts';
import { scalerFor } from '../../base/syntax/scaling.ts';
import { givenPoints, NO_INPUT, type Points } from '../../compute/runtime/points.ts';
import type { OnProgress } from '../../compute/runtime/resource.ts';
import type { Place } from '../../graph/declaration/values.ts';
import { scaledLiteral } from '../../graph/lowering/literals.ts';
import type { Session } from '../../graph/lowering/session.ts';
import { inFile, readProgress } from '../../io/formats/naming.ts';
import { hasUnits } from '../../io/formats/units.ts';
import { openPath, readBytes } from '../../io/open/disk.ts';
import type { Imported } from '../../io/python/types.ts';
import { findPlace, isPlaceAddress, withValue } from '../api/address.ts';
import { pointsFrom } from '../api/points.ts';
import { oneOf, type CliOptions } from './options.ts';
import { readWithProgress, say, type Terminal } from './terminal.ts';

export const withAssignments = (model: Model, set: readonly string[]): Model =>
  set.reduce((before, assignment) => {
    const [, address, value] = /^\s*([^=]+?)\s*=\s*(.*)$/s.exec(assignment) ?? [];
    if (!address) throw new ModelError(`--set needs NAME=VALUE, such as --set depth=660km, and not ${assignment}`);
    return withValue(before, address, value);
  }, model);

/** The model that a call names, with each `--set` made. */
export async function openModel(
  path: string,
  { set = [] }: CliOptions,
  terminal: Terminal,
  read = (onProgress: OnProgress): Promise<Imported> => openPath(path, onProgress),
): Promise<Imported> {
  const imported = await readWithProgress(terminal, read);
  const unknown = unknownFieldsNotice(imported.model);
  if (unknown) say(terminal, `${path}: ${unknown}`);
  return { ...imported, model: withAssignments(imported.model, set) };
}

export function sayIfSkipped(terminal: Terminal, path: string, skipped: Imported['skipped']): void {
  if (skipped.length > 0) say(terminal, `Part of ${path} was skipped: lithograph check lists it.`);
}

function coordinate(text: string, model: Model): number {
  if (/^\s*(?:nan|[-+]?infinity)\s*$/i.test(text))
    return /nan/i.test(text) ? NaN : text.includes('-') ? -Infinity : Infinity;
  return scaledLiteral(text, model).values[0];
}

function typedPoints(texts: string[], model: Model): Points {
  const points = texts.map((text) =>
    inFile(`--at ${text}`, () =>
      text
        .replace(/^[([](.*,.*)[)\]]$/, '$1')
        .split(',')
        .map((part) => coordinate(part, model)),
    ),
  );
  return pointsFrom(points);
}

async function tabledPoints(
  { lowering }: Session,
  path: string,
  { columns, decimal }: CliOptions,
  terminal: Terminal,
): Promise<Points> {
  const [{ readTable }, { columnNamed, coordinateColumns, pickColumns }] = await Promise.all([
    import('../../io/formats/table/read.ts'),
    import('../../io/formats/table/columns.ts'),
  ]);
  const mark =
    decimal === undefined
      ? undefined
      : ({ point: '.', comma: ',' } as const)[oneOf('--decimal', decimal, ['point', 'comma'])];
  const bytes = readBytes(path);
  const table = await readWithProgress(terminal, (onProgress) =>
    inFile(path, () => readTable(bytes, path, { decimal: mark, onRead: readProgress(path, onProgress) })),
  );
  for (const omission of table.omissions) say(terminal, `${path}: ${omission}`);
  const advice = table.needsMark ? ' (give --decimal point or --decimal comma)' : '';
  const advised = { ...table, cellErrors: table.cellErrors.map((error) => error && error + advice) };
  const {
    values,
    columns: dimension,
    columnUnits: units = [],
  } = inFile(path, () =>
    pickColumns(
      advised,
      columns?.split(',').map((name) => columnNamed(table, name.trim())) ?? coordinateColumns(table),
    ),
  );
  if (dimension > 3) throw new ModelError(`--columns takes one to three columns, and not ${dimension}`);
  if (!units.some(Boolean) || !hasUnits(lowering)) return givenPoints(dimension, values);
  say(terminal, `${path}: the units in its headings are applied: ${units.map((unit) => unit || 'none').join(', ')}`);
  const scalers = units.map((unit) => scalerFor(unit, lowering.model));
  return givenPoints(
    dimension,
    values.map((value, i) => scalers[i % dimension](value)),
  );
}

/** Throws for a wrong call. What it returns throws if the mesh or the swarm has an error, which is the model's. */
export async function findWhere(
  session: Session,
  options: CliOptions,
  terminal: Terminal,
): Promise<() => Points | Place> {
  const { at, points, on, node = [], columns, decimal } = options;
  if ([at, points, on].filter(Boolean).length > 1) throw new ModelError('give only one of --at, --points and --on');
  if (!points && (columns ?? decimal)) throw new ModelError(`--${columns ? 'columns' : 'decimal'} goes with --points`);
  if (at ?? points) {
    const given = at
      ? typedPoints(at, session.model)
      : await tabledPoints(session, points as string, options, terminal);
    return () => given;
  }
  const place = on ?? node.find((address) => isPlaceAddress(session.model, address));
  return place === undefined ? () => NO_INPUT : findPlace(session, place);
}
