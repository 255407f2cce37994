import { hash } from '../../base/util/hash.ts';
import { dependenciesFirst } from '../../base/util/order.ts';
import { runProgram } from '../../compute/compile/evaluate.ts';
import { after, constant, guard, select, type Expr, type Fault } from '../../compute/compile/expression.ts';
import { buildProgram } from '../../compute/compile/program.ts';
import type { Points } from '../../compute/runtime/points.ts';
import { inSlices, need, type Task } from '../../compute/runtime/resource.ts';

/** Steps of some expressions, each with a condition that should hold wherever the step counts towards the result. */
export type Watch = ReadonlyMap<Expr, Expr>;

/** The points at which a watch's conditions did not hold. */
export interface Breach {
  watch: Watch;
  count: number;
  total: number;
  /** The index of the first. */
  first: number;
}

/** The arguments that count. SafeMaths does its own checking, and `a != a` is how a NaN is tested for on purpose. */
function usedBy({ op, args }: Expr): readonly Expr[] {
  if (op === 'safe' || op === 'eq' || (op === 'le' && args[0] === args[1])) return [];
  return op === 'after' ? args.slice(0, 1) : args;
}

/** A step's inputs as a user sees them. The arithmetic inside an interpolation is the engine's own business. */
export function inputsOf(step: Expr): readonly Expr[] {
  if (step.op !== 'trusted') return usedBy(step);
  const isOwn = ({ node }: Expr): boolean => node === step.node;
  return dependenciesFirst<Expr>([step], (inner) => (isOwn(inner) ? usedBy(inner) : [])).filter(
    (inner) => !isOwn(inner),
  );
}

/** Every step that can be watched. */
export const stepsOf = (parts: readonly Expr[]): Expr[] => dependenciesFirst(parts, inputsOf);

/** One expression that fails wherever a condition does. As with any failure, only the branch that is taken counts. */
function guarded(parts: readonly Expr[], faults: ReadonlyMap<Fault, Watch>): Expr {
  const guards = new Map(
    [...faults].flatMap(([fault, watch]) => [...watch].map(([step, holds]) => [step, { fault, holds }])),
  );
  const copies = new Map<Expr, Expr>();
  const copyOf = (step: Expr): Expr => copies.get(step) as Expr;
  for (const step of dependenciesFirst(parts, usedBy)) {
    const args = usedBy(step).map(copyOf);
    let copy = args.length > 0 ? { ...step, args } : step;
    // In `x > 0 and log(x) < 1`, the first test protects the second.
    if (step.op === 'and') copy = select(args[0], args[1], 0);
    if (step.op === 'or') copy = select(args[0], 1, args[1]);
    const own = guards.get(step);
    copies.set(step, own ? guard(copy, own.holds, own.fault) : copy);
  }
  return after(constant(0), parts.map(copyOf));
}

/** The breach at the earliest point. Its count leaves out the points at which another of `watches` is met first. */
export function* firstBreach(
  parts: readonly Expr[],
  points: Points,
  watches: readonly Watch[],
): Task<Breach | undefined> {
  const faults = new Map(watches.map((watch): [Fault, Watch] => [{ explain: () => ({ message: '' }) }, watch]));
  const program = buildProgram([guarded(parts, faults)]);
  const isWatched = [false, ...program.faults.map(({ fault }) => faults.has(fault))];
  const { code, ...found } = yield* need({
    key: hash('breach', program.key, isWatched, points.dimension, points.coordinates.key, points.rows?.key),
    *build() {
      const { count: total, codes = new Uint32Array(0) } = yield* runProgram(program, points);
      let [first, count] = [-1, 0];
      yield* inSlices(codes.length, (from, to) => {
        for (let i = from; i < to; i++) {
          if (first < 0 && isWatched[codes[i]]) first = i;
          if (codes[i] === codes[first]) count++;
        }
      });
      return { code: codes[first], count, total, first };
    },
  });
  return found.count > 0 ? { ...found, watch: faults.get(program.faults[code - 1].fault) as Watch } : undefined;
}

const MOST_BREACHES = 6;

/** A breach, with its whole count, for each of the first few watches that have one. */
export function* breachesOf(parts: readonly Expr[], points: Points, watches: readonly Watch[]): Task<Breach[]> {
  const breaches: Breach[] = [];
  for (let left = watches; left.length > 0 && breaches.length < MOST_BREACHES;) {
    const met = yield* firstBreach(parts, points, left);
    if (!met) break;
    breaches.push((yield* firstBreach(parts, points, [met.watch])) ?? met);
    left = left.filter((watch) => watch !== met.watch);
  }
  return breaches;
}
