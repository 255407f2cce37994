import type { Problem } from '../../../base/model/problem.ts';
import { append } from '../../../base/util/lists.ts';
import { sameNodes, type Mesh } from '../../../compute/mesh/mesh.ts';
// Where Underworld cannot do what the graph does, whatever is written.
import type { Figure } from '../../../graph/declaration/figure.ts';
import { meshOf, type Fn } from '../../../graph/declaration/values.ts';
import { costlyAmong, MANY_OPERATIONS } from './cost.ts';
import { takesNearestParticle, type Evaluation, type Variable } from './evaluations.ts';
import type { Survey } from './survey.ts';

/** A way in which some nodes' lines may fail or differ, in a sentence or two. */
export interface Caution {
  nodes: string[];
  message: string;
}

const nameOf = ({ lowered }: Variable): string => lowered.instance.owner;

const covers = ({ grid: outer }: Mesh, { grid: inner }: Mesh): boolean =>
  inner.min.every((low, axis) => outer.min[axis] <= low && inner.max[axis] <= outer.max[axis]);

function* aboutSharing({ sharing }: Survey, { user, place, variables }: Evaluation): Generator<string> {
  const shared = variables.filter(({ mesh }) => !sharing.canBeWhole(mesh));
  const other = shared.find(({ mesh }) => mesh.family !== shared[0].mesh.family);
  if (other)
    yield `Under MPI it fails or is wrong where no process holds both ${nameOf(shared[0])} and ${nameOf(other)} at a point. Store one in a variable of the other's mesh first.`;
  const isOffNodes = place?.kind === 'indexSet' || (place?.kind === 'swarm' && place.weights);
  if (user.instance.call.type === 'integral' && isOffNodes && sharing.gathers(user.instance.call))
    yield "Under MPI it is approximate: another mesh's variables are interpolated from this mesh's nodes.";
  for (const variable of variables.filter(takesNearestParticle)) {
    if (variable.swarm?.given?.().length === 0)
      yield `It fails, as ${nameOf(variable)} has no particles to take the nearest of.`;
    // A layout's particles are not where they are in the page, or else are as near on either side of an element's edge.
    if (!variable.swarm?.given || sharing.wholeFor(variable.mesh)) continue;
    if (sharing.seeksSparseParticles(variable))
      yield `Under MPI each process seeks the nearest particle of ${nameOf(variable)} among its own, and one that has none fails. A mesh with a dQ0 submesh, or none, would not.`;
    else if (variable.lowered.site.integrates === variable.mesh.family)
      yield `Underworld takes ${nameOf(variable)} from the nearest particle within each element, so the numbers may differ a little.`;
    else if (user.value?.kind !== 'figure')
      yield `Under MPI each process seeks the nearest particle of ${nameOf(variable)} among its own, so the numbers may differ where two meet.`;
  }
}

function* aboutShapes({ shapes }: Survey, { user, place, variables }: Evaluation): Generator<string> {
  if (!place) return;
  const home = meshOf(place);
  const isProfile = user.instance.call.type === 'profile';
  for (const variable of variables.filter(({ swarm }) => !swarm)) {
    const { mesh, lowered } = variable;
    const [name, at] = [nameOf(variable), lowered.site.place];
    const isAtNodes = at?.kind === 'mesh' && sameNodes(at, mesh);
    const isCopiedWhole = user.reads.some(({ value }) => (value as Fn).nodal === (lowered.value as Fn).nodal);
    if (mesh.family !== home.family && place.kind === 'mesh' && !isProfile && !covers(mesh, home))
      yield `Underworld tries every branch at its first point, and fails if that is outside the mesh of ${name}.`;
    if (isAtNodes && !shapes.areOneObject(mesh, home) && !(isCopiedWhole && (user.value as Fn).nodal))
      yield `Its mesh is a copy, so ${name} is interpolated there, and not carried over node for node. Store ${name} in a variable of this mesh first.`;
    if ((!isAtNodes && shapes.isGoneBy(mesh, home)) || (place.kind !== 'swarm' && shapes.isGoneBy(home, mesh)))
      yield `Its mesh and that of ${name} are one object in Underworld, which has only the later shape by then, so the numbers differ.`;
  }
}

function* aboutFaces({ user, place }: Evaluation): Generator<string> {
  if (
    user.instance.call.type === 'integral' &&
    place?.kind === 'indexSet' &&
    place.mesh.grid.order === 2 &&
    !place.isWalls
  )
    yield 'On Q2 elements Underworld also counts a part of each face that is only partly in the set.';
}

function* aboutSampling({ sharing }: Survey, { user: { value }, variables }: Evaluation): Generator<string> {
  const layer = value?.kind === 'figure' && value.form === 'stack' ? value.layers.at(-1) : undefined;
  if (!layer?.mesh.grid.deformed || layer.kind === 'points' || variables.every(({ swarm }) => swarm)) return;
  if (layer.kind !== 'surface' || layer.slice || sharing.wholeFor(layer.mesh))
    yield 'Underworld samples the whole box, and prints an error for each point beyond the deformed mesh. That can stall a notebook.';
}

function* aboutDrawing({ sharing }: Survey, figure: Figure): Generator<string> {
  const layer = figure.form === 'stack' ? figure.layers.at(-1) : undefined;
  if (layer?.kind === 'surface' && layer.relief) yield 'Underworld draws it flat, without relief.';
  const mayLackParticles = layer?.kind === 'points' && sharing.isSparse(layer.swarm) && !sharing.wholeFor(layer.mesh);
  if (mayLackParticles && (layer.colour === undefined || layer.mask || layer.size))
    yield 'Under MPI, if some process has no particles, they are all drawn without their colours, mask or sizes.';
  if (layer?.kind === 'meshLines' && layer.set) yield 'Underworld draws the mesh, and does not mark the set.';
  if (layer?.kind === 'contours' && layer.range.log && !layer.levels)
    yield 'Underworld spaces contours evenly, even on a log scale. Give their levels.';
}

export function cautionsOf(
  survey: Survey,
  problems: readonly Problem[],
  isWritten: (node: string) => boolean,
): Caution[] {
  const byMessage = new Map<string, string[]>();
  function add(node: string, message: string): void {
    if (isWritten(node)) append(byMessage, message, node);
  }
  for (const { node, message, point } of problems)
    if (point) add(node, `The script stops where it evaluates this: ${message}.`);
  for (const { instance, value } of survey.written) {
    const user = value?.kind === 'mesh' && instance.call.type === 'mesh' && survey.sharing.wholeFor(value);
    if (user)
      add(
        instance.owner,
        `Under MPI every process holds the whole mesh, because ${user} needs its variables everywhere.`,
      );
    if (value?.kind === 'figure' && !instance.definition?.expand)
      for (const message of aboutDrawing(survey, value)) add(instance.owner, message);
  }
  for (const { instance } of costlyAmong(survey.written, survey.evaluations))
    add(
      instance.owner,
      `It is very slow in Underworld, which works a function out again for each use: over ${MANY_OPERATIONS.toLocaleString('en')} operations a point. Store what it uses in a variable first.`,
    );
  for (const evaluation of survey.evaluations)
    for (const message of [
      ...aboutSharing(survey, evaluation),
      ...aboutShapes(survey, evaluation),
      ...aboutFaces(evaluation),
      ...aboutSampling(survey, evaluation),
    ])
      add(evaluation.user.instance.owner, message);
  return [...byMessage].map(([message, nodes]) => ({ nodes: [...new Set(nodes)], message }));
}
