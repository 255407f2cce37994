// Under MPI each process holds only a part of a mesh or a swarm. These spell what must work there as it does in serial.
import { PRECEDENCE } from '../../../base/syntax/operators.ts';
import { bracketed } from '../../../base/syntax/printed.ts';
import { isContinuous, sameNodes } from '../../../compute/mesh/mesh.ts';
import { meshOf, siteOf, type Place } from '../../../graph/declaration/values.ts';
import { isPlain, toCode, type Code } from '../writer/code.ts';
import type { NodeWriter } from '../writer/node-writer.ts';
import type { Target } from '../writer/target.ts';
import { asObject, meshIn, toDouble } from './expressions.ts';
import { partitioningOf } from './partitioning.ts';

/** Whether a node reads a variable of another mesh that stays shared out, so that the processes must ask each other. */
export const gathers = (py: NodeWriter): boolean => partitioningOf(py.writer.analysis).gathers(py.node.call);

/** Whether every process holds the whole of a place's mesh. */
export const isUnpartitioned = (py: NodeWriter, place: Place): boolean =>
  partitioningOf(py.writer.analysis).wholeFor(place) !== undefined;

/** Whether an integral needs the swarm variable that a node makes in elements that have no particle. */
export function isIntegratedSparsely({ writer: { analysis }, node }: NodeWriter): boolean {
  return analysis.evaluations
    .flatMap(({ variables }) => variables)
    .filter(({ lowered }) => lowered.instance.call === node.call && lowered.site.integrates)
    .some((variable) => partitioningOf(analysis).seeksSparseParticles(variable));
}

/** Whether a node reads a submesh at the nodes of a place, some of which a process only borrows. */
export function lacksBorrowedNodes(py: NodeWriter, place: Place): boolean {
  const variables = py.writer.analysis.variablesReadBy(py.instance);
  const readsSubmesh = variables.some(({ mesh, swarm }) => !swarm && !isContinuous(mesh.element));
  return place.kind !== 'swarm' && isContinuous(meshOf(place).element) && readsSubmesh;
}

/** A socket as an object that every process can evaluate on its part of `place`. */
export function functionOn(py: NodeWriter, socket: string, place: string): string {
  return gathers(py) && !isPlain(py.code(socket)) ? `brought_to(${place}, ${py.object(socket)})` : py.object(socket);
}

/** A socket as an argument that every process can integrate over its part of the place in another. */
export function integrand(py: NodeWriter, socket: string, placeSocket: string): string {
  const { kind } = py.node.get(placeSocket, 'place');
  // On a wall Underworld multiplies it by a mask, which takes doubles.
  const code = kind === 'indexSet' ? toDouble(py.code(socket)) : py.code(socket);
  if (!gathers(py) || isPlain(code)) return code.text;
  return `${kind === 'mesh' ? 'at_gauss_points' : 'brought_to'}(${meshIn(py, placeSocket)}, ${asObject(code).text})`;
}

/** Whether a socket is a variable of another copy of a place's mesh, whose rows are for the same nodes. */
function isVariableOfCopy(py: NodeWriter, socket: string, place: Place): boolean {
  const [own, mesh] = [py.node.fn(socket, siteOf(place)).nodal?.mesh, meshOf(place)];
  return own !== undefined && sameNodes(own, mesh) && !py.writer.analysis.meshes.areOneObject(own, mesh);
}

/** The rows of an array that belong to this process's part of a place. */
function localRows(array: string, rows: number, place: Place, name: string): string {
  if (place.kind !== 'swarm') return `${array}[${name}.data_nodegId.ravel()]`;
  if (!place.given) return `own_rows(${array}, ${name})`;
  const isOwn = `${name}.added >= 0`;
  if (place.given().length === rows * place.dimension) return `${array}[${isOwn}]`;
  // Points outside the mesh were added by no process, and have no row.
  return `${array}[(${isOwn})[uw.mpi.comm.allreduce(1 * (${isOwn})) > 0]]`;
}

/** A socket's values at this process's part of the place in another, to be stored in `.data`. */
export const valuesOn = (py: NodeWriter, socket: string, placeSocket: string): string =>
  valuesAt(py, socket, py.node.get(placeSocket, 'place'), py.code(placeSocket));

/** Likewise at a place that no socket has. */
export function valuesAt(py: NodeWriter, socket: string, place: Place, code: Code): string {
  const name = code.text;
  const given = py.writer.socket(py.instance, socket);
  if (given.data && place.kind !== 'indexSet') return localRows(given.text, given.data.rows, place, name);
  if (isPlain(given)) return given.text;
  const receiver = (of: string): string => bracketed(asObject(py.code(of)), PRECEDENCE.atom);
  if (place.kind !== 'swarm' && isVariableOfCopy(py, socket, place))
    return `${receiver(socket)}.data${place.kind === 'indexSet' ? `[${bracketed(code, PRECEDENCE.atom)}.data]` : ''}`;
  if (gathers(py)) return `from_other_mesh(${py.object(socket)}, ${name})`;
  if (lacksBorrowedNodes(py, place))
    return `at_nodes(${py.object(socket)}, ${name}, ${py.node.fn(socket, siteOf(place)).parts.length})`;
  return `${receiver(socket)}.evaluate(${name})`;
}

export const store: Target['store'] = (writer, user, { text, data: { place, rows, columns } }, { text: name }) => {
  const type = place.kind === 'swarm' ? '"double", ' : '';
  const variable = writer.local(user, 'data', toCode(`${name}.add_variable(${type}${columns})`));
  writer.body.add(`${variable.text}.data[:] = ${localRows(text, rows, place, name)}`);
  return variable;
};
