// Where Underworld cannot do what the graph does, whatever is written.
import { sameNodes, type Mesh } from '../../../compute/mesh/mesh.ts';
import type { Figure } from '../../../graph/declaration/figure.ts';
import { meshOf, type Fn } from '../../../graph/declaration/values.ts';
import type { Analysis } from '../writer/analysis.ts';
import { takesNearestParticle, type Evaluation, type Variable } from '../writer/evaluations.ts';
import { costlyAmong, TOO_SLOW } from './cost.ts';
import { partitioningOf, type Partitioning } from './partitioning.ts';

const nameOf = ({ lowered }: Variable): string => lowered.instance.owner;

const covers = ({ grid: outer }: Mesh, { grid: inner }: Mesh): boolean =>
  inner.min.every((low, axis) => outer.min[axis] <= low && inner.max[axis] <= outer.max[axis]);

function* aboutPartitioning(partitioning: Partitioning, { user, place, variables }: Evaluation): Generator<string> {
  const shared = variables.filter(({ mesh }) => !partitioning.canBeWhole(mesh));
  const other = shared.find(({ mesh }) => mesh.family !== shared[0].mesh.family);
  if (other)
    yield `Under MPI it fails or is wrong where no process holds both ${nameOf(shared[0])} and ${nameOf(other)} at a point. Store one in a variable of the other's mesh first.`;
  const isOffNodes = place?.kind === 'indexSet' || (place?.kind === 'swarm' && place.weights);
  if (user.instance.definition?.integrates && isOffNodes && partitioning.gathers(user.instance.call))
    yield "Under MPI it is approximate: another mesh's variables are interpolated from this mesh's nodes.";
  for (const variable of variables.filter(takesNearestParticle)) {
    if (variable.swarm?.given?.().length === 0)
      yield `It fails, as ${nameOf(variable)} has no particles to take the nearest of.`;
    // A layout's particles are not where they are in the page, or else are as near on either side of an element's edge.
    if (!variable.swarm?.given || partitioning.wholeFor(variable.mesh)) continue;
    if (partitioning.seeksSparseParticles(variable))
      yield `Under MPI each process seeks the nearest particle of ${nameOf(variable)} among its own, and one that has none fails. A mesh with a dQ0 submesh, or none, would not.`;
    else if (user.value?.kind !== 'figure' && variable.lowered.site.integrates !== variable.mesh.family)
      yield `Under MPI each process seeks the nearest particle of ${nameOf(variable)} among its own, so the numbers may differ where two meet.`;
  }
}

function* aboutShapes({ meshes }: Analysis, { user, place, variables }: Evaluation): Generator<string> {
  if (!place) return;
  const home = meshOf(place);
  const isProfile = user.value?.kind === 'figure' && user.value.form === 'profile';
  for (const variable of variables.filter(({ swarm }) => !swarm)) {
    const { mesh, lowered } = variable;
    const [name, at] = [nameOf(variable), lowered.site.place];
    const isAtNodes = at?.kind === 'mesh' && sameNodes(at, mesh);
    const isCopiedWhole = user.reads.some(({ value }) => (value as Fn).nodal === (lowered.value as Fn).nodal);
    if (mesh.family !== home.family && place.kind === 'mesh' && !isProfile && !covers(mesh, home))
      yield `Underworld tries every branch at its first point, and fails if that is outside the mesh of ${name}.`;
    if (isAtNodes && !meshes.areOneObject(mesh, home) && !(isCopiedWhole && (user.value as Fn).nodal))
      yield `Its mesh is a copy, so ${name} is interpolated there, and not carried over node for node. Store ${name} in a variable of this mesh first.`;
    if ((!isAtNodes && meshes.isGoneBy(mesh, home)) || (place.kind !== 'swarm' && meshes.isGoneBy(home, mesh)))
      yield `Its mesh and that of ${name} are one object in Underworld, which has only the later shape by then, so the numbers differ.`;
  }
}

function* aboutFaces({ user, place }: Evaluation): Generator<string> {
  if (user.instance.definition?.integrates && place?.kind === 'indexSet' && place.mesh.grid.order === 2 && !place.walls)
    yield 'On Q2 elements Underworld also counts a part of each face that is only partly in the set.';
}

function* aboutSampling(partitioning: Partitioning, { user: { value }, variables }: Evaluation): Generator<string> {
  const layer = value?.kind === 'figure' && value.form === 'stack' ? value.layers.at(-1) : undefined;
  if (!layer?.mesh.grid.deformed || layer.kind === 'points' || variables.every(({ swarm }) => swarm)) return;
  if (layer.kind !== 'surface' || layer.slice || partitioning.wholeFor(layer.mesh))
    yield 'Underworld samples the whole box, and prints an error for each point beyond the deformed mesh. That can stall a notebook.';
}

function* aboutDrawing(partitioning: Partitioning, figure: Figure): Generator<string> {
  const layer = figure.form === 'stack' ? figure.layers.at(-1) : undefined;
  if (layer?.kind === 'surface' && layer.relief) yield 'Underworld draws it flat, without relief.';
  const mayLackParticles =
    layer?.kind === 'points' && partitioning.isSparse(layer.swarm) && !partitioning.wholeFor(layer.mesh);
  if (mayLackParticles && (layer.colour === undefined || layer.mask || layer.size))
    yield 'Under MPI, if some process has no particles, they are all drawn without their colours, mask or sizes.';
  if (layer?.kind === 'meshLines' && layer.set) yield 'Underworld draws the mesh, and does not mark the set.';
  if (layer?.kind === 'contours' && layer.range.log && !layer.levels)
    yield 'Underworld spaces contours evenly, even on a log scale. Give their levels.';
}

export function* cautions(analysis: Analysis): Generator<[node: string, message: string]> {
  const partitioning = partitioningOf(analysis);
  for (const {
    instance: { owner, definition },
    value,
    reads,
  } of analysis.written) {
    const isNewMesh = value?.kind === 'mesh' && !reads.some((read) => read.value?.kind === 'mesh');
    const user = isNewMesh && partitioning.wholeFor(value);
    if (user)
      yield [owner, `Under MPI every process holds the whole mesh, because ${user} needs its variables everywhere.`];
    if (value?.kind === 'figure' && !definition?.expand)
      for (const message of aboutDrawing(partitioning, value)) yield [owner, message];
  }
  for (const { instance } of costlyAmong(analysis)) yield [instance.owner, TOO_SLOW];
  for (const evaluation of analysis.evaluations)
    for (const message of [
      ...aboutPartitioning(partitioning, evaluation),
      ...aboutShapes(analysis, evaluation),
      ...aboutFaces(evaluation),
      ...aboutSampling(partitioning, evaluation),
    ])
      yield [evaluation.user.instance.owner, message];
}
