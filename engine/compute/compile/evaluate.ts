import { ModelError, type ProblemDetails } from '../../base/model/problem.ts';
import { hash } from '../../base/util/hash.ts';
import { rowAt } from '../../base/util/numbers.ts';
import { counted, formatCount, formatPoint } from '../../base/util/wording.ts';
import { pickRows, positionsOf, type Points } from '../runtime/points.ts';
import { inSlices, need, needAll, type Resource, type Task } from '../runtime/resource.ts';
import { backEnd } from './back-end.ts';
import type { Expr, SampledArray } from './expression.ts';
import type { NodeFault } from './faults.ts';
import { buildProgram, pointCount, type Bindings, type Program } from './program.ts';

export interface Samples {
  count: number;
  /** A row for each point. Rows of points that failed hold no meaning. */
  values: Float64Array;
  /** Not 0 for the points that failed. Absent when none did. */
  codes?: Uint32Array;
}

export interface Evaluation extends Samples {
  /** One for each way in which points failed, in the order of their first points. */
  errors: ModelError[];
}

const MOST_DETAILS = 12;
const MOST_ERRORS = 8;

const samplesKey = (program: Program, points: Points): string =>
  hash(program.key, points.dimension, points.coordinates.key, points.rows?.key);

/** Builds what a program reads at some points. */
export function* bindProgram(program: Program, points: Points): Task<Bindings> {
  const { dimension, rows } = points;
  return {
    dimension,
    points: yield* need(positionsOf(points)),
    columns: yield* needAll(program.columns.map(({ array, stride }) => pickRows(array, stride, rows))),
    tables: yield* needAll(program.tables),
    routines: yield* needAll(program.routines),
  };
}

/** Runs a program at points, with no look in the cache for the result. It overwrites `into`, if that is given. */
export function* runProgram(program: Program, points: Points, into?: Float64Array): Task<Samples> {
  const bindings = yield* bindProgram(program, points);
  const count = pointCount(bindings);
  const values = into ?? new Float64Array(count * program.outputs.length);
  const kernel = backEnd(program, bindings);
  // Few evaluations fail, so the codes get room only when one does, and that slice is done again.
  let codes = new Uint32Array(0);
  yield* inSlices(count, (from, to) => {
    if (kernel(from, to, values, codes) === 0 || codes.length > 0) return;
    codes = new Uint32Array(count);
    kernel(from, to, values, codes);
  });
  return codes.length > 0 ? { count, values, codes } : { count, values };
}

const samplesOf = (program: Program, points: Points): Resource<Samples> => ({
  key: samplesKey(program, points),
  build: () => runProgram(program, points),
});

function* explain({ node, fault }: NodeFault, code: number, codes: Uint32Array, points: Points): Task<ModelError> {
  const width = fault.details?.length ?? 0;
  const details = fault.details && (yield* need(samplesOf(buildProgram(fault.details), points))).values;
  const distinct = new Map<string, number[]>();
  let count = 0;
  let previous = -1;
  yield* inSlices(codes.length, (from, to) => {
    for (let i = from; i < to; i++) {
      if (codes[i] !== code) continue;
      count++;
      if (!details || distinct.size >= MOST_DETAILS) continue;
      // Neighbours mostly fail alike, and this spares making a key for each.
      if (width === 1 && previous >= 0 && Object.is(details[i], details[previous])) continue;
      const row = rowAt(details, width, i);
      distinct.set(String(row), row);
      previous = i;
    }
  });

  const { message, ...own } = fault.explain([...distinct.values()]);
  // A problem inside a group belongs to the model's node that uses the group.
  const where: ProblemDetails = { code: 'evaluation', node: node?.split('/')[0], ...own };
  if (node?.includes('/')) where.path = node;
  if (points.dimension === 0) return new ModelError(message, where);
  const point = rowAt(yield* need(positionsOf(points)), points.dimension, codes.indexOf(code));
  const withoutPoint = `${message}: ${formatCount(count)} of ${counted(codes.length, 'point')} failed`;
  return new ModelError(`${withoutPoint}, the first at ${formatPoint(point)}`, { ...where, point, withoutPoint });
}

function* evaluateProgram(program: Program, points: Points): Task<Evaluation> {
  const samples = yield* need(samplesOf(program, points));
  const { codes } = samples;
  const errors: ModelError[] = [];
  if (codes) {
    const found = new Set<number>();
    yield* inSlices(codes.length, (from, to) => {
      for (let i = from; i < to; i++) if (codes[i] !== 0 && codes[i] !== codes[i - 1]) found.add(codes[i]);
    });
    for (const code of [...found].slice(0, MOST_ERRORS)) {
      errors.push(yield* explain(program.faults[code - 1], code, codes, points));
    }
  }
  return { ...samples, errors };
}

/** Evaluates expressions at points. Points that fail are reported, and the rest still have their values. */
export const evaluate = (parts: readonly Expr[], points: Points): Task<Evaluation> =>
  evaluateProgram(buildProgram(parts), points);

/** The values of expressions at points, as a resource that fails if any point does. */
export function valuesAt(parts: readonly Expr[], points: Points, node?: string): SampledArray {
  const program = buildProgram(parts);
  return {
    key: `${samplesKey(program, points)}/whole`,
    node,
    source: { parts, points },
    *build() {
      const { values, errors } = yield* evaluateProgram(program, points);
      if (errors.length > 0) throw errors[0];
      return values;
    },
  };
}
