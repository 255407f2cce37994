import { distinctProblems, ModelError, type Problem } from '../../base/model/problem.ts';
import { nodePositions } from '../../compute/mesh/grid.ts';
import { positionsOf, type Points } from '../../compute/runtime/points.ts';
import { need, type Task } from '../../compute/runtime/resource.ts';
import { fits, type Place } from '../../graph/declaration/values.ts';
import { audit, check } from '../../graph/lowering/check.ts';
import type { Session } from '../../graph/lowering/session.ts';
import { nanProblems } from '../../inspect/diagnostics/nan.ts';
import type { Field, Results } from '../../io/formats/results.ts';
import { findOutput } from './address.ts';
import { coordinateUnits } from './units.ts';

/** An error's message, after the name of the node that it belongs to. */
export const withNodeName = ({ message, details: { node } }: ModelError): string =>
  node ? `${node}: ${message}` : message;

/** Likewise, with the ways to give points if it comes of giving none. */
export const withAdvice = (error: ModelError, where: Points | Place | undefined, ways: string): string =>
  withNodeName(error) + (error.details.code === 'misplaced' && where?.dimension === 0 ? ` (give ${ways})` : '');

/** The values of `NODE` or `NODE.OUTPUT`, and why some points have none. Those of a place are its coordinates. */
export function* partialFieldAt(
  session: Session,
  address: string,
  where: Points | Place,
): Task<Field & { errors: ModelError[] }> {
  const { name, output, kind } = findOutput(session.model, address);
  if (kind && fits(kind, 'place')) {
    const place = session.place(name, output);
    if (positionsOf(place).key !== positionsOf(where).key) {
      throw new ModelError('it is not a function: it gives its own coordinates, and only on itself', { node: name });
    }
    const values = yield* need(positionsOf(place));
    const units = coordinateUnits(session.lowering, place);
    return { name: address, type: 'double', size: place.dimension, values, units, errors: [] };
  }
  const { values, errors, codes: failed, fn } = yield* session.evaluate(name, where, output);
  const { type, shape, parts, units } = fn;
  return { name: address, type, shape, size: parts.length, values, units, failed, errors };
}

/** Likewise, but it fails if any point does. */
export function* fieldAt(session: Session, address: string, where: Points | Place): Task<Field> {
  const { errors, ...field } = yield* partialFieldAt(session, address, where);
  if (errors.length > 0) throw errors[0];
  return field;
}

/** Fields together with the points that they were evaluated at. */
export function* resultsAt(where: Points | Place, fields: Field[]): Task<Results> {
  const { dimension } = where;
  const positions = yield* need(positionsOf(where));
  const place = 'kind' in where ? where : undefined;
  const vertices = place?.kind === 'mesh' ? yield* need(nodePositions(place.grid)) : undefined;
  return { count: dimension === 0 ? 1 : positions.length / dimension, dimension, positions, fields, place, vertices };
}

/** Every problem of a model, those that show only when it is computed included. */
export function* problemsIn({ lowering }: Session): Task<Problem[]> {
  return distinctProblems([
    ...check(lowering).problems,
    ...(yield* audit(lowering)),
    ...(yield* nanProblems(lowering)),
  ]);
}
