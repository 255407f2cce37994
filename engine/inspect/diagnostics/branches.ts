import { asModelError } from '../../base/model/problem.ts';
import { inRow, isWire, type ModelNode } from '../../base/model/types.ts';
import { evaluate } from '../../compute/compile/evaluate.ts';
import type { Expr } from '../../compute/compile/expression.ts';
import { elementCount } from '../../compute/mesh/grid.ts';
import type { Points } from '../../compute/runtime/points.ts';
import { inSlices, type Task } from '../../compute/runtime/resource.ts';
import { layOutParticles } from '../../compute/swarm/layouts.ts';
import { siteOf, type Site } from '../../graph/declaration/values.ts';
import type { Lowering } from '../../graph/lowering/lowering.ts';
import { capabilitiesOf } from '../../graph/nodes/catalogue.ts';
import { onDefaultPlace, usedSites } from './default-place.ts';

const SAMPLE_POINTS = 40_000;

export const isBranching = (node: ModelNode): boolean => capabilitiesOf(node).branches !== undefined && !node.bypass;

/** A node's rows, and `otherwise` after them. */
export const branchesOf = ({ rows = [] }: ModelNode): string[] => [...rows, 'otherwise'];

/** Which of its branches a node takes: the same node, with each value replaced by its row's number. */
export function choiceOf(lowering: Lowering, node: ModelNode, site: Site): Expr[] {
  const { type, rows = [], name } = node;
  const socket = capabilitiesOf(node).branches?.value as string;
  const numbered = Object.fromEntries(rows.map((row, i) => [inRow(socket, row), i]));
  const inputs = { ...node.inputs, ...numbered, otherwise: rows.length };
  const { value } = lowering.lowerCall({ type, rows, inputs }, site, undefined, name);
  return value?.kind === 'function' ? value.parts : [];
}

/** The nodes that a node reads at a point, given the branch that it takes there. */
export function liveSources(node: ModelNode, taken: string | undefined): string[] {
  const branches = branchesOf(node);
  const isLive = (socket: string): boolean => {
    const [name, row = name] = socket.split('.');
    if (taken === undefined || !branches.includes(row)) return true;
    return name === capabilitiesOf(node).branches?.test
      ? branches.indexOf(row) <= branches.indexOf(taken)
      : row === taken;
  };
  return Object.entries(node.inputs).flatMap(([socket, input]) =>
    isWire(input) && isLive(socket) ? [input.from] : [],
  );
}

/** The points that a node is evaluated on; for one that is evaluated anywhere, an even sample of its mesh. */
function pointsFor(lowering: Lowering, name: string): { site: Site; points: Points } {
  const used = usedSites(lowering, name).find(({ place }) => place);
  if (used?.place) return { site: used, points: used.place };
  const { place } = onDefaultPlace(lowering, name);
  const { dimension } = place;
  if (place.kind !== 'mesh') return { site: siteOf(place), points: place };
  const perElement = Math.ceil(SAMPLE_POINTS / elementCount(place.grid));
  return {
    site: { dimension },
    points: { dimension, coordinates: layOutParticles(place.grid, 'space filler', perElement, 0) },
  };
}

/** For each node that branches, the fraction of the points that each of its branches takes. */
export function* rowShares(lowering: Lowering): Task<Record<string, Record<string, number>>> {
  const shares: Record<string, Record<string, number>> = {};
  for (const node of lowering.model.nodes.filter(isBranching)) {
    try {
      const { site, points } = pointsFor(lowering, node.name);
      const choice = choiceOf(lowering, node, site);
      if (choice.length === 0) continue;
      const { values, codes, count } = yield* evaluate(choice, points);
      const branches = branchesOf(node);
      const counts = new Uint32Array(branches.length);
      yield* inSlices(count, (from, to) => {
        for (let i = from; i < to; i++) if (!codes?.[i]) counts[values[i]]++;
      });
      if (count > 0) shares[node.name] = Object.fromEntries(branches.map((branch, i) => [branch, counts[i] / count]));
    } catch (error) {
      // A broken node has no shares, and says so itself.
      asModelError(error);
    }
  }
  return shares;
}
