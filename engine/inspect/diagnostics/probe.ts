import { asModelError, ModelError } from '../../base/model/problem.ts';
import { wiresInto, type ModelNode } from '../../base/model/types.ts';
import { upstreamOf } from '../../base/model/upstream.ts';
import { dependenciesFirst } from '../../base/util/order.ts';
import { evaluate } from '../../compute/compile/evaluate.ts';
import type { Expr } from '../../compute/compile/expression.ts';
import { givenArray, givenPoints, positionsOf, subsetOf, type Points } from '../../compute/runtime/points.ts';
import { inSlices, need, type Task } from '../../compute/runtime/resource.ts';
import { siteOf, type Fn, type Site } from '../../graph/declaration/values.ts';
import type { Lowering } from '../../graph/lowering/lowering.ts';
import type { Session } from '../../graph/lowering/session.ts';
import { branchesOf, choiceOf, isBranching, liveSources } from './branches.ts';
import { probePointAt, type ProbePoint } from './default-place.ts';

/** One output's value. */
export interface Reading extends Pick<Fn, 'type' | 'units'> {
  label: string;
  /** Absent where the evaluation failed. */
  values?: number[];
  /** The name of the material, or the like, that the value stands for. */
  category?: string;
}

export interface NodeProbe {
  readings: Reading[];
  /** The row that a Conditional or a Map took, or `otherwise`. */
  taken?: string;
  /** Only branches that were not taken read it. */
  isUntaken?: boolean;
}

/** The nodes nearest the figure are read, so that a huge graph still follows the pointer. */
const MOST_NODES = 400;

export function locateSpot(session: Session, { point, particle }: ProbePoint): { site: Site; points: Points } {
  if (!particle) return { site: { dimension: point.length }, points: givenPoints(point.length, point) };
  const swarm = session.place(particle.swarm);
  return { site: siteOf(swarm), points: subsetOf(swarm, givenArray(Float64Array.of(particle.index))) };
}

/** A spot as it is in the current model. An edit may renumber or move particles, so it is the one nearest to the point. */
export function* currentSpot(session: Session, spot: ProbePoint): Task<ProbePoint> {
  const { point, particle } = spot;
  if (!particle) return spot;
  const place = session.place(particle.swarm);
  const positions = yield* need(positionsOf(place));
  const { dimension } = place;
  if (dimension !== point.length) throw new ModelError(`the probe is not a point of ${particle.swarm}`);
  const distanceTo = (row: number): number =>
    point.reduce((sum, x, axis) => sum + (positions[row * dimension + axis] - x) ** 2, 0);
  if (distanceTo(particle.index) === 0) return spot;
  let [nearest, least] = [-1, Infinity];
  yield* inSlices(positions.length / dimension, (from, to) => {
    for (let row = from; row < to; row++) {
      const distance = distanceTo(row);
      if (distance < least) [nearest, least] = [row, distance];
    }
  });
  return nearest < 0 ? { point } : probePointAt({ name: particle.swarm, place }, positions, nearest);
}

/** Each list's values at one point, or its error. They run as one program, which is halved only where it fails. */
export function* evaluateEach(lists: readonly (readonly Expr[])[], point: Points): Task<(number[] | ModelError)[]> {
  if (lists.length === 0) return [];
  try {
    const { values, errors } = yield* evaluate(lists.flat(), point);
    if (errors.length > 0) throw errors[0];
    let end = 0;
    return lists.map(({ length }) => [...values.subarray(end, (end += length))]);
  } catch (error) {
    if (lists.length === 1) return [asModelError(error)];
  }
  const half = lists.length >> 1;
  return [...(yield* evaluateEach(lists.slice(0, half), point)), ...(yield* evaluateEach(lists.slice(half), point))];
}

export function readingOf(label: string, { type, units, categories }: Fn, result: number[] | ModelError): Reading {
  const values = Array.isArray(result) ? result : undefined;
  return { label, type, units, values, category: categories?.find(({ value }) => value === values?.[0])?.label };
}

/** The function outputs of some nodes that they read from one another, or else each one's first. */
function usedOutputs(
  lowering: Lowering,
  nodes: readonly ModelNode[],
  site: Site,
): { node: string; label: string; fn: Fn }[] {
  const wires = nodes.flatMap(wiresInto);
  return nodes.flatMap((node) => {
    const { outputs } = lowering.instanceOf(node, lowering.root);
    const wired = new Set(
      wires.flatMap(({ from, output }) => (from === node.name ? [output ?? outputs[0]?.name] : [])),
    );
    return outputs.flatMap(({ name, label, kind }, i) => {
      if (kind !== 'function' || !(wired.size > 0 ? wired.has(name) : i === 0)) return [];
      const { value } = lowering.lower(node.name, site, name);
      return value?.kind === 'function' ? [{ node: node.name, label: outputs.length > 1 ? label : '', fn: value }] : [];
    });
  });
}

/** What every node upstream of `root` gives at a spot. */
export function* probe(session: Session, root: string, spot: ProbePoint): Task<Record<string, NodeProbe>> {
  const { lowering, model } = session;
  const start = lowering.root.nodes.get(root);
  if (!start) return {};
  const nodes = upstreamOf(model.nodes, [start]).slice(-MOST_NODES);
  const { site, points } = locateSpot(session, yield* currentSpot(session, spot));
  const outputs = usedOutputs(lowering, nodes, site);
  const choices = nodes.map((node) => (isBranching(node) ? choiceOf(lowering, node, site) : []));
  const results = yield* evaluateEach([...choices, ...outputs.map(({ fn }) => fn.parts)], points);
  const rows = results.splice(0, nodes.length);
  const taken = new Map(
    nodes.map((node, i) => [node.name, Array.isArray(rows[i]) ? branchesOf(node)[rows[i][0]] : undefined]),
  );

  const sourcesOf = (node: ModelNode): ModelNode[] =>
    liveSources(node, taken.get(node.name)).flatMap((name) => lowering.root.nodes.get(name) ?? []);
  const live = new Set(dependenciesFirst([start], sourcesOf));
  const probes: Record<string, NodeProbe> = Object.fromEntries(
    nodes.map((node) => [node.name, { readings: [], taken: taken.get(node.name), isUntaken: !live.has(node) }]),
  );
  outputs.forEach(({ node, label, fn }, i) => probes[node].readings.push(readingOf(label, fn, results[i])));
  return probes;
}
