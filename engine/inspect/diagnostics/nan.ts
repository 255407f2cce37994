// Warns where a NaN starts, and where a limit or a comparison then hides it. No number is changed.
import { isBinary, isUnary } from '../../base/arithmetic/operations.ts';
import { asModelError, distinctProblems, tryOrUndefined, type Problem } from '../../base/model/problem.ts';
import { wiresInto } from '../../base/model/types.ts';
import { rowAt } from '../../base/util/numbers.ts';
import { dependenciesFirst } from '../../base/util/order.ts';
import { counted, formatCount, formatPoint } from '../../base/util/wording.ts';
import { all, eq, not, or, type Expr, type SampledArray } from '../../compute/compile/expression.ts';
import { givenArray, NO_INPUT, positionsOf, subsetOf, type Points } from '../../compute/runtime/points.ts';
import { need, type Task } from '../../compute/runtime/resource.ts';
import { NOWHERE, type Place } from '../../graph/declaration/values.ts';
import { demanded } from '../../graph/lowering/check.ts';
import type { Lowering } from '../../graph/lowering/lowering.ts';
import { placesOf } from '../../graph/lowering/places.ts';
import { systemsOf } from '../../graph/lowering/solved.ts';
import { stepValues, traceBack } from './cause.ts';
import { onDefaultPlace } from './default-place.ts';
import { breachesOf, firstBreach, inputsOf, stepsOf, type Breach, type Watch } from './watch.ts';

interface Evaluated {
  parts: readonly Expr[];
  points: Points | Place;
}

/** Functions that nothing uses yet are tried too, as long as that is cheap. */
const UNUSED = { mostNodes: 100, mostPoints: 300_000 };

function unusedFunction(lowering: Lowering, name: string): Evaluated | undefined {
  const { value } = lowering.lower(name, NOWHERE);
  if (value) return value.kind === 'function' ? { parts: value.parts, points: NO_INPUT } : undefined;
  const { fn, place, name: placeName } = onDefaultPlace(lowering, name);
  const isCheap = placeName && place.kind !== 'indexSet' && (place.count ?? 0) <= UNUSED.mostPoints;
  return isCheap ? { parts: fn.parts, points: place } : undefined;
}

/** The keys of the arrays that a solve has yet to replace. */
function unsolvedIn(lowering: Lowering): Set<string> {
  const unknowns = systemsOf(lowering).flatMap(({ value }) => (value?.outcome ? value.unknowns : []));
  const waiting = new Set<unknown>(
    unknowns.map(({ identity }) => identity).filter((name) => !lowering.state.has(name)),
  );
  return new Set(
    demanded(lowering).flatMap(({ value, state }) =>
      state === lowering.state && value?.kind === 'function' && value.nodal && waiting.has(value.nodal.identity)
        ? value.nodal.values.key
        : [],
    ),
  );
}

/** What the model computes: its variables, measures and figures, sources first, and then the ends of its other chains. */
function* evaluatedIn(lowering: Lowering): Generator<Evaluated> {
  const unsolved = unsolvedIn(lowering);
  // The direction of a flow is 0/0 until it is solved for, which is no mistake.
  const isEarly = ({ parts }: Evaluated): boolean =>
    unsolved.size > 0 &&
    dependenciesFirst(parts, ({ args }) => args).some((step) => 'array' in step && unsolved.has(step.array.key));
  // Another state is one that a solve leads to, and nothing is solved for the sake of a warning.
  for (const { audits, instance } of demanded(lowering).filter(({ state }) => state === lowering.state)) {
    for (const { source } of audits as SampledArray[]) {
      if (source && (instance.definition?.stores || !isEarly(source))) yield source;
    }
  }
  const { nodes } = lowering.model;
  const used = new Set(nodes.flatMap(wiresInto).map(({ from }) => from));
  const ends = nodes.filter(
    (node) => !used.has(node.name) && lowering.instanceOf(node, lowering.root).outputs[0]?.kind === 'function',
  );
  for (const { name } of ends.slice(-UNUSED.mostNodes)) {
    const evaluated = tryOrUndefined(() => unusedFunction(lowering, name));
    if (evaluated && !isEarly(evaluated)) yield evaluated;
  }
}

const isNumber = (step: Expr): Expr => eq(step, step);
const areNumbers = (steps: readonly Expr[]): Expr => all(steps.map(isNumber));

const isLimit = ({ op }: Expr): boolean => op === 'min' || op === 'max';
const hidesNan = (step: Expr): boolean =>
  isLimit(step) || (['lt', 'le'].includes(step.op) && inputsOf(step).length > 0);

const NEGATIVE = ['sqrt', 'log', 'log2', 'log10'];
const BEYOND_ONE = ['asin', 'acos', 'atanh'];
const PARTIAL = new Set([...NEGATIVE, ...BEYOND_ONE, 'acosh', 'sin', 'cos', 'tan', 'add', 'sub', 'mul', 'div', 'pow']);

/** A variable's NaN started in what it stores. One that is typed, as to blank a part of a figure, is meant. */
const mayStartNan = (step: Expr): boolean => (step.op === 'column' ? !step.array.source : PARTIAL.has(step.op));

/** Why a step gives NaN, given its first argument. */
function reasonFor({ op }: Expr, a: number): string {
  if (NEGATIVE.includes(op)) return `the input of ${op} is negative`;
  if (BEYOND_ONE.includes(op)) return `the input of ${op} is not between −1 and 1`;
  if (op === 'acosh') return 'the input of acosh is below 1';
  if (isUnary(op)) return `the input of ${op} is infinite`;
  if (!isBinary(op)) return 'its data have no number';
  if (op === 'pow') return 'a negative number is raised to a power that is not whole';
  if (op === 'div') return a === 0 ? '0 is divided by 0' : 'one infinity is divided by another';
  return op === 'mul' ? '0 is multiplied by an infinity' : 'one infinity is taken from another';
}

/** A watch for each node's steps of each kind. */
function watchesOn(steps: readonly Expr[], kindOf: (step: Expr) => unknown, holds: (step: Expr) => Expr): Watch[] {
  const watches = new Map<string, Map<Expr, Expr>>();
  for (const step of steps.filter(({ node }) => node)) {
    const key = `${step.node} ${kindOf(step)}`;
    watches.set(key, (watches.get(key) ?? new Map<Expr, Expr>()).set(step, holds(step)));
  }
  return [...watches.values()];
}

interface Finding {
  /** The step that breached its watch at the first point, and the values there. */
  step: Expr;
  valueOf(step: Expr): number;
  /** Such as " at 8 of 16 particles". */
  extent: string;
  warning(words: string, gist: string): Problem;
}

function* examine(lowering: Lowering, points: Evaluated['points'], breach: Breach): Task<Finding> {
  const { watch, count, total, first } = breach;
  const there = points.dimension === 0 ? points : subsetOf(points, givenArray(Float64Array.of(first)));
  const point = rowAt(yield* need(positionsOf(there)), points.dimension, 0);
  const valueOf = yield* stepValues([...watch].flat(), there);
  const [[step]] = [...watch].toSorted(([, a], [, b]) => valueOf(a) - valueOf(b));
  const kind = 'kind' in points ? points.kind : undefined;
  const swarm = kind === 'swarm' ? placesOf(lowering).find(({ place }) => place === points)?.name : undefined;
  const things = counted(total, swarm ? 'particle' : kind === 'mesh' || kind === 'indexSet' ? 'node' : 'point');
  const path = step.node as string;
  const [node] = path.split('/');
  return {
    step,
    valueOf,
    extent: point.length > 0 ? ` at ${formatCount(count)} of ${things}` : '',
    warning: (words, gist) => ({
      severity: 'warning',
      code: 'not-a-number',
      node,
      path: path === node ? undefined : path,
      gist,
      message: words,
      ...(point.length > 0 && {
        message: `${words}; the first is at ${formatPoint(point)}`,
        withoutPoint: words,
        point,
        particle: swarm ? { swarm, index: first } : undefined,
      }),
    }),
  };
}

function* nansIn(lowering: Lowering, { parts, points }: Evaluated): Task<Problem[]> {
  const steps = stepsOf(parts);
  const [starting, hiding] = [steps.filter(mayStartNan), steps.filter(hidesNan)];
  if (starting.length + hiding.length === 0) return [];
  // Watching every step is slow, so that waits until a NaN is known to arrive somewhere.
  const isSound = areNumbers(parts);
  const searches = steps.filter((step) => step.op === 'trusted' && inputsOf(step).length > 0);
  const arrivals = new Map([...hiding, ...searches].map((step) => [step, areNumbers(inputsOf(step))]));
  if (!(yield* firstBreach([isSound, ...parts], points, [arrivals.set(isSound, isSound)]))) return [];

  const problems: Problem[] = [];
  const starts = watchesOn(
    starting,
    ({ op }) => op,
    (step) => (step.args.length > 0 ? or(isNumber(step), not(areNumbers(step.args))) : isNumber(step)),
  );
  for (const breach of yield* breachesOf(parts, points, starts)) {
    const { step, valueOf, extent, warning } = yield* examine(lowering, points, breach);
    const reason = reasonFor(step, valueOf(step.args[0]));
    problems.push(warning(`it gives NaN${extent}: ${reason}${extent && ' there'}`, reason));
  }
  // A result that is NaN all the same hides nothing.
  const hides = watchesOn(hiding, isLimit, (step) => or(areNumbers(step.args), not(isSound)));
  for (const breach of yield* breachesOf(parts, points, hides)) {
    const { step, valueOf, extent, warning } = yield* examine(lowering, points, breach);
    const nan = step.args.find((arg) => Number.isNaN(valueOf(arg)));
    const { node } = yield* traceBack(lowering, nan, valueOf, { point: [] }, breach.first);
    const effect = isLimit(step) ? 'a min or a max gives its other value instead' : 'a comparison with it is false';
    const from = node && node !== step.node ? ` from ${node}` : '';
    problems.push(warning(`it hides a NaN${from}${extent}: ${effect}, as in Underworld`, effect));
  }
  return problems;
}

/** Warnings of the NaNs that count towards anything that a model computes. */
export function* nanProblems(lowering: Lowering): Task<Problem[]> {
  const problems: Problem[] = [];
  for (const evaluated of evaluatedIn(lowering)) {
    yield { fraction: 0 };
    try {
      problems.push(...(yield* nansIn(lowering, evaluated)));
    } catch (error) {
      // What cannot be computed says so itself.
      asModelError(error);
    }
  }
  return distinctProblems(problems);
}
