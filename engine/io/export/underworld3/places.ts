// A set of nodes is a mask, a submesh is its mesh, and a variable is an object with a function of its own, `sym`.
import { isContinuous, type Mesh } from '../../../compute/mesh/mesh.ts';
import { meshOf } from '../../../graph/declaration/values.ts';
import type { Instance } from '../../../graph/lowering/instance.ts';
import { placeCode } from '../underworld2/expressions.ts';
import { objectCode, type Code } from '../writer/code.ts';
import type { NodeWriter } from '../writer/node-writer.ts';
import type { Parts, Target } from '../writer/target.ts';
import type { Writer } from '../writer/writer.ts';

export function meshCode(py: NodeWriter, mesh: Mesh): string {
  const code = placeCode(py, mesh);
  return code.mesh ?? code.text;
}

/** The mesh behind the mesh, submesh, index set or swarm in a socket. */
export function meshIn(py: NodeWriter, socket: string): string {
  const [place, { text, mesh }] = [py.node.get(socket, 'place'), py.code(socket)];
  if (mesh) return mesh;
  return place.kind === 'indexSet' ? meshCode(py, place.mesh) : place.kind === 'swarm' ? `${text}.mesh` : text;
}

export const degreeOf = ({ element, grid }: Mesh): number => (isContinuous(element) ? grid.order : 0);

/** The positions of a place's points, on all processes together. */
export function pointsIn(py: NodeWriter, socket: string): string {
  const place = py.node.get(socket, 'place');
  if (place.kind === 'swarm') return py.fill(`all_particles({${socket}})`);
  const nodes = `nodes_of(${meshIn(py, socket)}${degreeOf(meshOf(place)) === 0 ? ', 0' : ''})`;
  return place.kind === 'mesh' ? nodes : `${nodes}[${py.code(socket).text}]`;
}

const LABELS = new WeakMap<Writer, Map<string, string>>();

/** What Underworld calls a variable. It keeps only ASCII, and takes two of one name for the same. */
export function labelOf(writer: Writer, { identity, owner }: Instance): string {
  const labels = LABELS.get(writer) ?? new Map<string, string>();
  LABELS.set(writer, labels);
  const stem = owner.replace(/\W/g, '').replace(/^(?=[\d_]|$|work_|proxy_|DMSwarm|mesh$)/, 'v');
  const taken = new Set(labels.values());
  for (let count = 1; !labels.has(identity); count++) {
    const label = count === 1 ? stem : `${stem}_${count}`;
    if (!taken.has(label)) labels.set(identity, label);
  }
  return labels.get(identity) as string;
}

/** Names a variable. Inside another node, that node's own name may be wanted for the function. */
export const declareVariable = (py: NodeWriter, made: string): string =>
  (py.instance.isInModel ? py.declare(made) : py.local('variable', made)).text;

/** A variable's node, as the function that it gives. */
export function functionOf(py: NodeWriter, variable: string, size: number): Parts | Code {
  const code = { ...objectCode(`${variable}.sym${size === 1 ? '[0]' : ''}`), variable };
  return py.instance.isInModel ? { whole: variable, outputs: { value: () => code } } : code;
}

export const variableIn = (py: NodeWriter, socket: string): string =>
  py.code(socket).variable ?? py.refuse('Its variable comes through a group. Wire it from the variable itself.');

export const store: Target['store'] = (writer, user, { text, data: { place } }, { text: name, mesh }) => {
  const rows = place.kind === 'swarm' ? place.given && `for_particles(${name}, ${text})` : undefined;
  const isOfNodes = place.kind === 'mesh' && (isContinuous(place.element) || place.element === 'dQ0');
  const made = isOfNodes ? `from_rows(${mesh ?? name}, ${degreeOf(place)}, ${text})` : rows;
  if (made) return writer.local(user, 'data', objectCode(made));
  return writer.refuse(user, "Its data has a row for each of Underworld 2's points, which version 3 does not have.");
};
