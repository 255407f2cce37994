import { asModelError, distinctProblems, type Problem } from '../../base/model/problem.ts';
import { upstreamOf } from '../../base/model/upstream.ts';
import { memoizeWeak } from '../../base/util/memoize.ts';
import { dependenciesFirst } from '../../base/util/order.ts';
import { formatCount } from '../../base/util/wording.ts';
import { fold } from '../../compute/compile/fold.ts';
import { need, type Resource, type Task } from '../../compute/runtime/resource.ts';
import { describeFn, KIND_NAMES, siteOf, type Fn, type Kind, type Site, type Value } from '../declaration/values.ts';
import { rheologiesAtRest } from './at-rest.ts';
import type { Lowered } from './instance.ts';
import type { Lowering } from './lowering.ts';
import { placesOf } from './places.ts';
import { orderProblems, systemsAmong } from './solve-order.ts';
import { thinMaterials } from './thin-materials.ts';
import { untakenBranches } from './untaken-branches.ts';

/** What an output carries, as plain data for the page. */
export interface Summary extends Partial<Pick<Fn, 'type' | 'shape' | 'units'>> {
  kind: Kind;
  /** Such as "a 2-vector" or "a mesh of 4,225 nodes". */
  words: string;
  size?: number;
  /** It can be evaluated only on a swarm's particles. */
  onParticles?: boolean;
  /** Its values, when they are plain numbers. */
  constant?: number[];
}

export interface NodeReport {
  outputs: Record<string, Summary>;
  /** The node upstream whose error stops this one. */
  blockedBy?: string;
}

export interface Report {
  problems: Problem[];
  nodes: Record<string, NodeReport>;
}

function summarise(value: Value, isUniform: boolean): Summary {
  const { kind } = value;
  if (kind === 'mesh')
    return {
      kind,
      words: `a ${value.element} mesh of ${formatCount(value.count)} nodes`,
    };
  if (kind === 'swarm' && value.count) return { kind, words: `a swarm of ${formatCount(value.count)} particles` };
  if (kind !== 'function') return { kind, words: KIND_NAMES[kind] };
  const { type, shape, units, parts, swarm } = value;
  const constant = isUniform ? fold(parts) : undefined;
  return {
    kind,
    words: describeFn(value),
    type,
    shape,
    units,
    size: parts.length,
    onParticles: Boolean(swarm),
    constant,
  };
}

/** Where to try a function that nothing uses yet, the likeliest first. */
export function likelySites(lowering: Lowering): Site[] {
  const places = placesOf(lowering).flatMap(({ place }) => (place.kind === 'indexSet' ? [] : place));
  const dimensions = places.length > 0 ? new Set(places.map(({ dimension }) => dimension)) : [2, 3, 1];
  return [...[...dimensions].map((dimension) => ({ dimension })), ...places.map(siteOf)];
}

/** An output lowered at the first of `sites` where it works; failing that, with its most telling error. */
function lowerAnywhere(lowering: Lowering, name: string, sites: readonly Site[], output?: string): Lowered {
  const attempts: Lowered[] = [];
  for (const site of sites) {
    const lowered = lowering.lower(name, site, output);
    if (!lowered.error) return lowered;
    attempts.push(lowered);
  }
  return attempts.find(({ error }) => error?.details.code !== 'misplaced') ?? attempts[0];
}

/**
 * Everything that the model asks to be lowered, sources first. Demand runs upstream from the nodes that nothing uses,
 * so each function is checked where it is really evaluated.
 */
export const demanded = memoizeWeak((lowering: Lowering): Lowered[] => {
  const sites = likelySites(lowering);
  const reached = new Set<Lowered>();
  const checked = new Set<string>();
  for (const node of upstreamOf(lowering.model.nodes).toReversed()) {
    const { definition, outputs } = lowering.instanceOf(node, lowering.root);
    if (checked.has(node.name) || (definition && outputs.length === 0)) continue;
    const root = lowerAnywhere(lowering, node.name, sites);
    for (const lowered of dependenciesFirst([root], (next) => (reached.has(next) ? [] : next.reads))) {
      reached.add(lowered);
      if (lowered.instance.isInModel) checked.add(lowered.instance.owner);
    }
  }
  return [...reached];
});

/** Folding is linear in a function's size, so only shallow ones are folded: a long chain stays linear too. */
function plainNumbers(all: readonly Lowered[]): Set<Lowered> {
  const depths = new Map<Lowered, number>();
  for (const lowered of all) {
    const depth = 1 + lowered.reads.reduce((most, read) => Math.max(most, depths.get(read) ?? Infinity), 0);
    const needsPoint = lowered.value?.kind !== 'function' || lowered.instance.definition?.givesPosition;
    if (depth < 40 && !needsPoint) depths.set(lowered, depth);
  }
  return new Set(depths.keys());
}

/**
 * The outputs that nothing uses yet, lowered where their nodes are. A composite's can hold mistakes of their own, such
 * as a typo in a material's property. A primitive's merely may not apply, like z in 2D.
 */
function unusedOutputs(lowering: Lowering, all: readonly Lowered[]): Lowered[] {
  const sites = new Map(
    all.flatMap(({ instance, site }) => (instance.isInModel && instance.outputs.length > 1 ? [[instance, site]] : [])),
  );
  return [...sites].flatMap(([{ owner, outputs, definition }, site]) =>
    outputs
      .map(({ name }) => lowering.lower(owner, site, name))
      .filter(({ error }) => !error || (definition?.expand && error.details.code !== 'misplaced')),
  );
}

/** The problems that show without evaluating anything, and what each node gives. */
export function check(lowering: Lowering): Report {
  const used = demanded(lowering);
  const all = dependenciesFirst([...used, ...unusedOutputs(lowering, used)], ({ reads }) => reads);
  const uniform = plainNumbers(all);
  const nodes: Report['nodes'] = Object.fromEntries(lowering.model.nodes.map(({ name }) => [name, { outputs: {} }]));
  const problems = orderProblems(used);
  for (const lowered of all) {
    const { instance, output, value, error, warnings } = lowered;
    problems.push(...warnings);
    if (!instance.isInModel) continue;
    const report = nodes[instance.owner];
    if (value) report.outputs[output] ??= summarise(value, uniform.has(lowered));
    if (!error) continue;
    problems.push(error.toProblem(instance.owner));
    if (error.details.node !== instance.owner) report.blockedBy = error.details.node;
  }
  return { problems: distinctProblems(problems), nodes };
}

function* passes(resource: Resource<unknown>): Task<Problem[]> {
  yield* need(resource);
  return [];
}

/** What a search for problems finds, or else the problem that stops it. */
export function* orFailure(search: Task<Problem[]>, node: string): Task<Problem[]> {
  try {
    return yield* search;
  } catch (error) {
    return [asModelError(error).toProblem(node)];
  }
}

/** The problems that show only when variables, integrals and the like are computed. */
export function* audit(lowering: Lowering): Task<Problem[]> {
  const problems: Problem[] = [];
  for (const { instance, audits, reviews } of demanded(lowering)) {
    for (const resource of audits) problems.push(...(yield* orFailure(passes(resource), instance.owner)));
    for (const search of reviews) problems.push(...(yield* orFailure(search(), instance.owner)));
  }
  // What stops these has been reported by its own node.
  for (const search of [
    thinMaterials(lowering, systemsAmong(demanded(lowering))),
    rheologiesAtRest(lowering, demanded(lowering)),
    untakenBranches(lowering, demanded(lowering)),
  ])
    problems.push(...(yield* orFailure(search, '')).filter(({ severity }) => severity === 'warning'));
  return distinctProblems(problems);
}
