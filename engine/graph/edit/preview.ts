import type { Literal, Model, ModelNode } from '../../base/model/types.ts';
import { distinctBy } from '../../base/util/lists.ts';
import { productOf } from '../../compute/mesh/grid.ts';
import type { Mesh } from '../../compute/mesh/mesh.ts';
import type { Swarm } from '../../compute/swarm/swarm.ts';
import { OWN_NODES } from '../declaration/values.ts';
import { demanded } from '../lowering/check.ts';
import { Lowering } from '../lowering/lowering.ts';
import { systemsAmong } from '../lowering/solve-order.ts';
import { capabilitiesOf, isSimulated } from '../nodes/catalogue.ts';
import { nodesAlong } from './graph.ts';

/** The most unknowns that are solved in some tenths of a second, by dimension. */
const LIVE_UNKNOWNS: Record<number, { linear: number; nonLinear: number }> = {
  2: { linear: 34_000, nonLinear: 20_000 },
  3: { linear: 7_000, nonLinear: 4_000 },
};
/** No axis is left with fewer spaces between its nodes, so that a long, thin box keeps its layers. */
const FEWEST_SPACES: Record<number, number> = { 2: 32, 3: 8 };
const LIVE_PARTICLES = 500_000;
const FEWEST_PER_CELL = 20;

interface Change {
  /** The path of a mesh or a swarm. */
  node: string;
  socket: string;
  value: Literal;
  /** Such as "128 × 64 elements instead of 512 × 256". */
  words: string;
}

export interface Preview {
  /** The model that was given, where nothing is changed. */
  model: Model;
  changes: Change[];
  /** Why a model that is too large to stay live is left at its full size. */
  refusal?: string;
}

/** A mesh, with the most unknowns that a system has at each of its nodes. */
interface Load {
  mesh: Mesh;
  size: number;
  isNonLinear: boolean;
}

/** A system that has a mistake counts too, so that the size does not jump while it is being mended. */
function loadsOf(lowering: Lowering): Load[] {
  return systemsAmong(demanded(lowering)).flatMap(({ value: system, reads, instance }) => {
    const named = reads.find(({ site }) => site === OWN_NODES)?.value;
    if (instance.call.settings?.solve === false || named?.kind !== 'function' || !named.nodal) return [];
    return { mesh: named.nodal.mesh, size: named.parts.length, isNonLinear: system?.isNonLinear ?? false };
  });
}

const greatestDivisor = (a: number, b: number): number => (b === 0 ? a : greatestDivisor(b, a % b));

/**
 * A resolution in the same proportions that stays live. Of those that are nearly the finest, it is the one that keeps
 * most of the mesh's own lines, since the edges of layers are often placed on them.
 */
function liveResolution({ mesh: { grid, dimension }, size, isNonLinear }: Load): readonly number[] {
  const { resolution, order } = grid;
  const limit = LIVE_UNKNOWNS[dimension][isNonLinear ? 'nonLinear' : 'linear'];
  const unknownsOf = (counts: readonly number[]): number => size * productOf(counts.map((n) => n * order + 1));
  if (unknownsOf(resolution) <= limit) return resolution;

  const longest = Math.max(...resolution);
  const fewest = FEWEST_SPACES[dimension] / order;
  const scaled = (to: number): number[] =>
    resolution.map((count) => Math.max(Math.min(count, fewest), Math.round((count * to) / longest)));
  const live: number[][] = [];
  for (let to = 1; unknownsOf(scaled(to)) <= limit; to++) live.unshift(scaled(to));
  const shared = (counts: number[]): number =>
    productOf(counts.map((count, axis) => greatestDivisor(resolution[axis], count) / count));
  return live
    .filter((counts) => unknownsOf(counts) >= 0.6 * unknownsOf(live[0]))
    .reduce((best, counts) => (shared(counts) > shared(best) ? counts : best));
}

const nodeAtPath = (model: Model, path: string): ModelNode | undefined => nodesAlong(model, path).at(-1);

function change(model: Model, node: string, value: Literal, words: string): Change[] {
  const socket = capabilitiesOf(nodeAtPath(model, node)).resolution;
  return socket ? [{ node, socket, value, words }] : [];
}

function fewerParticles(model: Model, { family, count = 0, mesh }: Swarm, elements: number): Change[] {
  const perCell = count / productOf(mesh.grid.resolution);
  const wanted = Math.max(FEWEST_PER_CELL, Math.floor(LIVE_PARTICLES / elements));
  // The Gauss layout counts along each axis, and has few particles at most.
  if (perCell <= wanted || nodeAtPath(model, family)?.settings.layout === 'Gauss') return [];
  return change(model, family, wanted, `${wanted} particles a cell instead of ${perCell}`);
}

function changesFor(lowering: Lowering): Change[] {
  const { model } = lowering;
  const coarsestFirst = loadsOf(lowering)
    .map((load) => ({ mesh: load.mesh, live: liveResolution(load) }))
    .toSorted((a, b) => productOf(a.live) - productOf(b.live));
  const swarms = distinctBy(
    demanded(lowering).flatMap(({ value }) => (value?.kind === 'swarm' ? [value] : [])),
    ({ family }) => family,
  );
  return distinctBy(coarsestFirst, ({ mesh }) => mesh.family).flatMap(({ mesh: { family, grid }, live }) => {
    const words = `${live.join(' × ')} elements instead of ${grid.resolution.join(' × ')}`;
    return [
      ...(live === grid.resolution ? [] : change(model, family, `(${live.join(', ')})`, words)),
      ...swarms.flatMap((swarm) => (swarm.mesh.family === family ? fewerParticles(model, swarm, productOf(live)) : [])),
    ];
  });
}

function changed(model: Model, changes: readonly Change[]): Model {
  const byNode = new Map(changes.map((each) => [nodeAtPath(model, each.node), each]));
  const within = (nodes: ModelNode[]): ModelNode[] =>
    nodes.map((node) => {
      const own = byNode.get(node);
      return own ? { ...node, inputs: { ...node.inputs, [own.socket]: own.value } } : node;
    });
  const groups = model.groups.map((group) => ({ ...group, nodes: within(group.nodes) }));
  return { ...model, nodes: within(model.nodes), groups };
}

/** What works only at the full size, if anything does. */
function obstacleTo(coarse: Model, full: Lowering): string | undefined {
  const broken = new Set(demanded(full).flatMap(({ error, instance }) => (error ? [instance.identity] : [])));
  const spoiled = demanded(new Lowering(coarse, { isAnySize: true })).find(
    ({ error, instance }) => error && !broken.has(instance.identity),
  );
  if (!spoiled) return undefined;
  const { instance, site, error } = spoiled;
  return instance.definition?.isData
    ? `${instance.path} has a row for each ${site.place?.kind === 'swarm' ? 'particle' : 'node'} of the full size`
    : `${instance.path} would fail on a coarser mesh: ${error?.message}`;
}

/** A model at a size that stays live. Only the meshes that its systems solve on, and their swarms, are coarsened. */
export function previewOf(model: Model): Preview {
  if (!isSimulated(model)) return { model, changes: [] };
  const full = new Lowering(model, { isAnySize: true });
  const changes = changesFor(full);
  if (changes.length === 0) return { model, changes };
  const coarse = changed(model, changes);
  const refusal = obstacleTo(coarse, full);
  return refusal ? { model, changes: [], refusal } : { model: coarse, changes };
}
