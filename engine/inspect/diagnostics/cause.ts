import { ModelError } from '../../base/model/problem.ts';
import { wiresInto, type Wire } from '../../base/model/types.ts';
import { rowAt } from '../../base/util/numbers.ts';
import { dependenciesFirst } from '../../base/util/order.ts';
import { evaluate } from '../../compute/compile/evaluate.ts';
import type { Expr, SampledArray } from '../../compute/compile/expression.ts';
import { lowerFaults } from '../../compute/compile/faults.ts';
import { givenArray, positionsOf, subsetOf, type Points } from '../../compute/runtime/points.ts';
import { need, type Task } from '../../compute/runtime/resource.ts';
import type { Site } from '../../graph/declaration/values.ts';
import type { Lowering } from '../../graph/lowering/lowering.ts';
import { placesOf } from '../../graph/lowering/places.ts';
import type { Session } from '../../graph/lowering/session.ts';
import type { ProbePoint } from './default-place.ts';
import { sessionFor } from './inside.ts';
import { evaluateEach, locateSpot } from './probe.ts';

export interface Cause {
  node: string;
  spot: ProbePoint;
  /** Such as "gives NaN". */
  what: string;
}

type ValueOf = (expr: Expr) => number;

/** The expressions of a node's output, or those of all that a figure draws. */
function partsOf(lowering: Lowering, { from, output }: Wire, site: Site): Expr[] {
  const node = lowering.root.nodes.get(from);
  const value = node && lowering.lower(from, site, output).value;
  if (node && value?.kind === 'figure') return wiresInto(node).flatMap((wire) => partsOf(lowering, wire, site));
  return value?.kind === 'function' ? value.parts : [];
}

/** Evaluates every step of some expressions at one point. */
export function* stepValues(roots: readonly Expr[], point: Points): Task<ValueOf> {
  const steps = dependenciesFirst(roots, ({ args }) => args).filter(({ op }) => op !== 'call');
  const { values } = yield* evaluate(lowerFaults(steps).values, point);
  const known = new Map(steps.map((step, i) => [step, values[i]]));
  return (expr) => known.get(expr) ?? 0;
}

/** The argument that brings a step its NaN or infinity, unless that starts in the step itself. */
function culprit(step: Expr, valueOf: ValueOf): Expr | undefined {
  const { op, args } = step;
  if (op === 'select') return args[valueOf(args[0]) ? 1 : 2];
  const reaching = op === 'result' ? args[0].args : args;
  const hasSameValue = (arg: Expr): boolean => Object.is(valueOf(arg), valueOf(step));
  return reaching.find(hasSameValue) ?? reaching.find((arg) => Math.abs(valueOf(arg)) === Infinity);
}

/** Follows a step's NaN or infinity upstream. `index` is that of the spot among its place's points. */
export function* traceBack(
  lowering: Lowering,
  step: Expr | undefined,
  valueOf: ValueOf,
  spot: ProbePoint,
  index: number,
): Task<Partial<Cause>> {
  let cause: Cause | undefined;
  while (step) {
    if (step.node && step.node !== cause?.node)
      cause = { node: step.node, spot, what: Number.isNaN(valueOf(step)) ? 'gives NaN' : 'gives an infinity' };
    if (!('array' in step && step.array.source)) {
      step = culprit(step, valueOf);
      continue;
    }
    // A variable's value was computed at one of its own nodes or particles, so the search moves there.
    const stored: NonNullable<SampledArray['source']> = step.array.source;
    const { length } = stored.parts;
    const start = step.op === 'load' ? valueOf(step.args[0]) + valueOf(step.args[1]) : index * length;
    const entry: number = start + step.offset;
    [index, step] = [Math.floor(entry / length), stored.parts[entry % length]];
    const there = subsetOf(stored.points, givenArray(Float64Array.of(index)));
    const swarm = placesOf(lowering).find(({ place }) => place === stored.points && place.kind === 'swarm');
    spot = {
      point: rowAt(yield* need(positionsOf(there)), there.dimension, 0),
      particle: swarm && { swarm: swarm.name, index },
    };
    valueOf = yield* stepValues([step], there);
  }
  return { ...cause, spot };
}

/** Follows a NaN or an infinity upstream, through only what reaches the result, to the node where it starts. */
export function* findCause(outermost: Session, root: string, spot: ProbePoint): Task<Cause> {
  const session = sessionFor(outermost, `${root}/`);
  const { lowering } = session;
  const { site, points } = locateSpot(session, spot);
  const node = lowering.root.nodes.get(root);
  const outputs = node ? lowering.instanceOf(node, lowering.root).outputs : [];
  const parts = outputs.flatMap(({ name }) => partsOf(lowering, { from: root, output: name }, site));
  const results = yield* evaluateEach(
    parts.map((part) => [part]),
    points,
  );
  const failure = results.find((result) => result instanceof ModelError)?.details;
  if (failure) return { node: failure.path ?? failure.node ?? root, spot, what: 'fails' };

  const valueOf = yield* stepValues(parts, points);
  // An infinity can be meant, as a limit; a NaN never is.
  const step =
    parts.find((part) => Number.isNaN(valueOf(part))) ?? parts.find((part) => !Number.isFinite(valueOf(part)));
  const cause = yield* traceBack(lowering, step, valueOf, spot, spot.particle?.index ?? 0);
  return { node: root, what: 'goes wrong', spot, ...cause };
}
