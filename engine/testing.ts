import { buildModel, type NodeSketch } from './base/model/build.ts';
import type { Problem } from './base/model/problem.ts';
import type { Input, Model } from './base/model/types.ts';
import { rowAt } from './base/util/numbers.ts';
import { givenPoints, NO_INPUT, type Points } from './compute/runtime/points.ts';
// Shorthand for tests.
import type { Place } from './graph/declaration/values.ts';
import { audit, check } from './graph/lowering/check.ts';
import { Session } from './graph/lowering/session.ts';

export { buildModel, wire } from './base/model/build.ts';

export const formula = (text: string, inputs: Record<string, Input> = {}): NodeSketch => ({
  type: 'formula',
  settings: { text },
  inputs,
});

type Subject = Model | Record<string, NodeSketch>;

const sessionOf = (subject: Subject): Session =>
  new Session(Array.isArray(subject.nodes) ? (subject as Model) : buildModel(subject as Record<string, NodeSketch>));

/** A node's rows of values at some points, on the place of some name, or with no input. `a.b` is output b of node a. */
export function valuesOf(subject: Subject, address: string, where?: number[][] | string): number[][] {
  const session = sessionOf(subject);
  const [name, output] = address.split('.');
  let points: Points | Place = NO_INPUT;
  if (where) points = typeof where === 'string' ? session.place(where) : givenPoints(where[0].length, where.flat());
  const { values, count, errors, fn } = session.runtime.run(session.evaluate(name, points, output));
  if (errors.length > 0) throw errors[0];
  const size = fn.parts.length;
  return Array.from({ length: count }, (_, row) => rowAt(values, size, row));
}

/** What a full check finds. */
export function problemsOf(subject: Subject): Problem[] {
  const { lowering, runtime } = sessionOf(subject);
  return [...check(lowering).problems, ...runtime.run(audit(lowering))];
}
