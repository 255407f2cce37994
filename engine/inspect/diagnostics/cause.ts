import { ModelError } from '../../base/model/problem.ts';
import { isWire, type ModelNode } from '../../base/model/types.ts';
import { positionsOf } from '../../compute/runtime/points.ts';
import { inSlices, need, type Task } from '../../compute/runtime/resource.ts';
import type { Session } from '../../graph/lowering/session.ts';
import { isVariable } from '../../graph/nodes/catalogue.ts';
import { liveSources } from './branches.ts';
import { onDefaultPlace, probePointAt, type ProbePoint } from './default-place.ts';
import { sessionFor } from './inside.ts';
import { evaluateEach, locateSpot, takenAt } from './probe.ts';

export interface Cause {
  node: string;
  spot: ProbePoint;
  /** Such as "gives NaN". */
  what: string;
}

const describeBad = (values: readonly number[]): string | undefined =>
  values.some(Number.isNaN) ? 'gives NaN' : values.every(Number.isFinite) ? undefined : 'gives an infinity';

/** The first of a node's live inputs that fails or is not finite at a spot. Stacked figures are looked through. */
function* badSource(session: Session, node: ModelNode, spot: ProbePoint): Task<Cause | undefined> {
  const { site, points } = locateSpot(session, spot);
  const live = liveSources(node, (yield* takenAt(session, [node], spot)).get(node.name));
  const found: Cause[] = [];
  for (const wire of Object.values(node.inputs)
    .filter(isWire)
    .filter(({ from }) => live.includes(from))) {
    const { value } = session.lowering.lower(wire.from, site, wire.output);
    const source = session.lowering.root.nodes.get(wire.from) as ModelNode;
    const below = value?.kind === 'figure' ? yield* badSource(session, source, spot) : undefined;
    if (below) found.push(below);
    if (value?.kind !== 'function') continue;
    const [result] = yield* evaluateEach([value.parts], points);
    const what = result instanceof ModelError ? 'fails' : describeBad(result);
    if (what) found.push({ node: wire.from, spot, what });
  }
  // An infinity can be meant, as a limit; a NaN never is.
  return found.find(({ what }) => what !== 'gives an infinity') ?? found[0];
}

/** The nearest of a variable's own nodes or particles that holds a bad value. */
function* nearestBadEntry(session: Session, name: string, { point }: ProbePoint): Task<ProbePoint | undefined> {
  const home = onDefaultPlace(session.lowering, name);
  const { place } = home;
  const { values, count, fn } = yield* session.evaluate(name, place);
  const positions = yield* need(positionsOf(place));
  const { dimension } = place;
  let [nearest, nearestSquare] = [-1, Infinity];
  yield* inSlices(count * fn.parts.length, (from, to) => {
    for (let i = from; i < to; i++) {
      if (Number.isFinite(values[i])) continue;
      const index = Math.floor(i / fn.parts.length);
      const square = point.reduce(
        (sum, coordinate, axis) => sum + (coordinate - positions[index * dimension + axis]) ** 2,
        0,
      );
      if (square < nearestSquare) [nearest, nearestSquare] = [index, square];
    }
  });
  return nearest < 0 ? undefined : probePointAt(home, positions, nearest);
}

/** Walks upstream from `root`, and into groups, to the node where a NaN, an infinity or a failure first appears. */
export function* findCause(outermost: Session, root: string, start: ProbePoint): Task<Cause> {
  let cause: Cause = { node: root, spot: start, what: 'goes wrong' };
  for (;;) {
    const session = sessionFor(outermost, `${cause.node}/`);
    const node = session.lowering.root.nodes.get(cause.node);
    if (!node) return cause;
    // Interpolation spreads a bad value over its elements, so the search moves to where it was stored.
    if (isVariable(node) && cause.what !== 'fails') {
      cause = { ...cause, spot: (yield* nearestBadEntry(session, node.name, cause.spot)) ?? cause.spot };
    }
    const source = yield* badSource(session, node, cause.spot);
    if (!source) return cause;
    cause = source;
  }
}
