import { hash } from '../../base/util/hash.ts';
import { dependenciesFirst } from '../../base/util/order.ts';
import { runProgram, valuesAt } from '../compile/evaluate.ts';
import { column, type Expr } from '../compile/expression.ts';
import { buildProgram } from '../compile/program.ts';
import { givenArray, type Points } from '../runtime/points.ts';
import { need, quickResource, type ArrayResource, type Task } from '../runtime/resource.ts';

/** A function at a system's integration points. It may read the system's own unknowns. */
export interface Coefficient {
  readonly key: string;
  readonly points: Points;
  /** Which of the unknowns it reads. If any, the system is non-linear. */
  readonly reads: readonly boolean[];
  /** Its values with the unknowns as they were given. */
  readonly first: ArrayResource;
  at(unknowns: readonly Float64Array[]): Task<Float64Array>;
}

/** Makes expressions anew from the bottom up. `change` gets each with its arguments already changed. */
function rewrite(parts: readonly Expr[], change: (expr: Expr) => Expr): Expr[] {
  const done = new Map<Expr, Expr>();
  const changed = (expr: Expr): Expr => done.get(expr) as Expr;
  for (const expr of dependenciesFirst(parts, ({ args }) => args)) {
    const isSame = expr.args.every((arg) => changed(arg) === arg);
    done.set(expr, change(isSame ? expr : { ...expr, args: expr.args.map(changed) }));
  }
  return parts.map(changed);
}

const arrayOf = (expr: Expr): string | undefined => ('array' in expr ? expr.array.key : undefined);

/**
 * Searches, for an element or a particle, cost more than all the rest. Those that depend on position alone become arrays
 * of their own, which outlast iterations and most edits.
 */
function withSearchesCached(parts: readonly Expr[], points: Points, unknowns: ReadonlySet<unknown>): Expr[] {
  const unsettled = new Set<Expr>();
  const found = new Map<Expr, ArrayResource>();
  return rewrite(parts, (expr) => {
    if (expr.op === 'guard' || unknowns.has(arrayOf(expr)) || expr.args.some((arg) => unsettled.has(arg)))
      unsettled.add(expr);
    const [call] = expr.args;
    if (expr.op !== 'result' || call.op !== 'call' || unsettled.has(expr)) return expr;
    const all = Array.from({ length: call.results }, (_, index): Expr => ({ op: 'result', index, args: [call] }));
    if (!found.has(call)) found.set(call, valuesAt(all, points));
    return column(found.get(call) as ArrayResource, call.results, expr.index);
  });
}

/** `unknowns` are the arrays in `given` that change from one iteration to the next. */
export function coefficientOf(
  given: readonly Expr[],
  points: Points,
  unknowns: readonly ArrayResource[],
  node: string,
): Coefficient {
  const keys = unknowns.map(({ key }) => key);
  const parts = withSearchesCached(given, points, new Set(keys));
  const arrays = new Set(dependenciesFirst(parts, ({ args }) => args).map(arrayOf));
  const reads = keys.map((key) => arrays.has(key));
  const first = valuesAt(parts, points, node);
  if (!reads.includes(true)) return { key: first.key, first, points, reads, at: () => need(first) };
  const program = buildProgram(parts);

  function* at(values: readonly Float64Array[]): Task<Float64Array> {
    const bound = (array: ArrayResource, wrap: (values: Float64Array) => ArrayResource): ArrayResource =>
      keys.includes(array.key) ? wrap(values[keys.indexOf(array.key)]) : array;
    const passing = (iterate: Float64Array): ArrayResource => ({
      ...quickResource(hash('iterate', iterate), () => iterate),
      transient: true,
    });
    const samples = yield* runProgram(
      {
        ...program,
        tables: program.tables.map((table) => bound(table, passing)),
        columns: program.columns.map(({ array, stride }) => ({ array: bound(array, passing), stride })),
      },
      points,
    );
    if (!samples.codes) return samples.values;
    // Only a failure is worth a place in the cache, from which it is explained.
    const failing = rewrite(parts, (expr) =>
      'array' in expr ? { ...expr, array: bound(expr.array, givenArray) } : expr,
    );
    return yield* need(valuesAt(failing, points, node));
  }
  return { key: first.key, points, reads, first, at };
}
