import { AXES } from '../../../../base/model/names.ts';
import { inRow } from '../../../../base/model/types.ts';
import { OPERATORS, PRECEDENCE, type Operator } from '../../../../base/syntax/operators.ts';
import { atom, bracketed, infix } from '../../../../base/syntax/printed.ts';
import { groupedBy } from '../../../../base/util/lists.ts';
import type { IndexSet } from '../../../../compute/mesh/index-set.ts';
import type { Mesh } from '../../../../compute/mesh/mesh.ts';
import type { Swarm } from '../../../../compute/swarm/swarm.ts';
import type { Fn } from '../../../../graph/declaration/values.ts';
import { combineSetsNode } from '../../../../graph/nodes/index-set.ts';
import { particlesNode, swarmNode, swarmVariableNode } from '../../../../graph/nodes/swarm.ts';
import { advectionDiffusion } from '../../../../graph/nodes/time/heat.ts';
import { changedBy, holderOf, isVariable } from '../../writer/changes.ts';
import { objectCode, tuple, type Code } from '../../writer/code.ts';
import type { NodeWriter } from '../../writer/node-writer.ts';
import type { Spellings } from '../../writer/target.ts';
import { asNumber } from '../expressions.ts';
import { declareVariable, degreeOf, functionOf, labelOf, meshIn, pointsIn } from '../places.ts';

const isInPlace = ({ writer, instance }: NodeWriter): boolean => writer.analysis.meshes.changesInPlace(instance);

/** The mesh that a node reshapes: the one that it is given, or a copy where that one's shape is still needed. */
function reshaped(py: NodeWriter): Code {
  if (isInPlace(py)) return py.code('mesh');
  py.caution("It is a copy, so the other mesh's variables are interpolated in it, and not carried over node for node.");
  return py.declare(`regular_copy(${meshIn(py, 'mesh')})`);
}

/** Taylor and Hood's pair for a flow, and quadratic for a temperature that is interpolated upstream at every step. */
function solvedDegree({ writer, instance: { identity } }: NodeWriter): number | undefined {
  for (const lowered of writer.analysis.written) {
    const { value, instance } = lowered;
    const isFlow = value?.kind === 'system' && value.unknowns.length > 1;
    const place = isFlow ? value.unknowns.findIndex((unknown) => unknown.identity === identity) : -1;
    if (place >= 0) return 2 - place;
    if (instance.definition === advectionDiffusion && changedBy(lowered).has(identity)) return 2;
  }
  return undefined;
}

/** Declares a variable for the node's function on the mesh in its socket. */
export function meshVariable(py: NodeWriter): string {
  const [mesh, size] = [py.node.get('mesh', 'mesh'), (py.value as Fn).parts.length];
  const isLinear = degreeOf(mesh) === 0 && mesh.element !== 'dQ0';
  const degree = solvedDegree(py) ?? (isLinear ? 1 : degreeOf(mesh));
  const shape = [1, mesh.dimension].includes(size) ? size : `(1, ${size}), vtype=uw.VarType.MATRIX`;
  const given = `"${labelOf(py.writer, py.instance)}", ${meshIn(py, 'mesh')}, ${shape}, degree=${degree}`;
  return declareVariable(py, `uw.discretisation.MeshVariable(${given}${degree === 0 ? ', continuous=False' : ''})`);
}

/** A swarm with no particles yet, and with each variable that will be on it. */
function emptySwarm(py: NodeWriter): Code {
  const { family } = py.value as Swarm;
  const carried = py.writer.analysis.written.filter((one) => isVariable(one) && holderOf(one)?.kind === 'swarm');
  const own = carried.filter((one) => (holderOf(one) as Swarm).family === family);
  const sizes = groupedBy(own, ({ instance }) => instance.identity).map(
    ([{ instance, value }]) => `"${labelOf(py.writer, instance)}": ${(value as Fn).parts.length}`,
  );
  const mesh = meshIn(py, 'mesh');
  return { ...py.declare(`new_swarm(${mesh}, {${sizes.join(', ')}})`), mesh };
}

const inverse = (set: Code): Code => ({
  text: `~${bracketed(set, PRECEDENCE.atom)}`,
  precedence: PRECEDENCE.sign,
  form: 'object',
});

const NUMPY_TYPES: Partial<Record<string, string>> = { double: '', float: 'np.float32' };

export const MESHES: Spellings = {
  mesh(py) {
    const { dimension, grid } = py.value as Mesh;
    const corner = (socket: string, usual: number): string =>
      py.node.has(socket) ? `{${socket}:double}` : tuple(AXES.slice(0, dimension).map(() => py.literal(usual))).text;
    if (grid.periodic?.includes(true)) py.caution("Underworld 3's boxes are not periodic.");
    const order = grid.order === 2 ? ', order=2' : '';
    return py.fill(`box_mesh({resolution:int}, ${corner('min', 0)}, ${corner('max', 1)}${order})`);
  },
  submesh(py) {
    const mesh = meshIn(py, 'mesh');
    if ((py.value as Mesh).element !== 'dQ0')
      py.caution("Its variables are linear and continuous here, and its points are the elements' centres.");
    return { ...objectCode(mesh), mesh };
  },
  deform(py) {
    if ((py.value as Mesh).grid.order === 2)
      py.caution('Only the corners of its elements move, so edges stay straight.');
    const vertices = `evaluate(${py.code('position').text}, ${meshIn(py, 'mesh')}.vertices)`;
    const mesh = reshaped(py);
    py.statement(`move_mesh(${mesh.text}, ${vertices})`);
    return mesh;
  },
  reset(py) {
    if (!py.node.get('mesh', 'mesh').grid.deformed) return py.code('mesh');
    if (isInPlace(py)) py.statement(`reset_mesh(${meshIn(py, 'mesh')})`);
    return reshaped(py);
  },
  meshVariable(py) {
    const value = asNumber(py.code('value'));
    const rows = py.node.rows.map(
      (row) => `${asNumber(py.code(inRow('is', row))).text}, on=${py.code(inRow('on', row)).text}`,
    );
    const variable = meshVariable(py);
    const isZero = /^[0., ()]+$/.test(value.text);
    py.statement(...[...(isZero ? [] : [value.text]), ...rows].map((given) => `store(${variable}, ${given})`));
    return functionOf(py, variable, (py.value as Fn).parts.length);
  },
  wall(py) {
    const mesh = meshIn(py, 'mesh');
    const walls = ((py.value as IndexSet).walls ?? []).map((wall) => `, (${wall >> 1}, ${wall & 1})`);
    return { ...objectCode(`wall_nodes(${mesh}${walls.join('')})`), mesh };
  },
  nodesWhere(py) {
    if (degreeOf(py.node.get('mesh', 'mesh')) === 0) py.refuse('Underworld 3 has no submesh to take nodes from.');
    const text = `evaluate(${py.code('test').text}, ${pointsIn(py, 'mesh')})[:, 0] != 0`;
    return { text, precedence: PRECEDENCE.comparison, form: 'object', mesh: meshIn(py, 'mesh') };
  },
  nodesWithin: (py) => ({ ...objectCode(py.fill('nodes_within({swarm}, {test})')), mesh: meshIn(py, 'swarm') }),
  combineSets(py) {
    const { operation } = py.settings(combineSetsNode);
    const entry = OPERATORS.get(operation === 'union' ? '|' : '&') as Operator;
    const b = operation === 'difference' ? inverse(py.code('b')) : py.code('b');
    return { ...infix(py.code('a'), entry, b), form: 'object', mesh: meshIn(py, 'a') };
  },
  invertSet: (py) => ({ ...inverse(py.code('set')), mesh: meshIn(py, 'set') }),
  inSet(py) {
    const [mesh, set] = [meshIn(py, 'set'), bracketed(py.code('set'), PRECEDENCE.atom)];
    const mask = py.local('mask', `from_rows(${mesh}, ${mesh}.order, 1.0 * ${set}[:, None])`);
    return { ...infix(mask, OPERATORS.get('>') as Operator, atom('0.5')), form: 'object' };
  },
  swarm(py) {
    const count = py.numbers('count', 'int');
    const swarm = emptySwarm(py);
    py.statement(
      py.settings(swarmNode).layout === 'Gauss'
        ? `${swarm.text}.populate(fill_param=${bracketed(count, PRECEDENCE.sum)} - 1)`
        : `scatter_particles(${swarm.text}, ${count.text})`,
    );
    return swarm;
  },
  particles(py) {
    const points = py.table(py.settings(particlesNode).points, (py.value as Swarm).dimension);
    const swarm = emptySwarm(py);
    py.statement(`${swarm.text}.given = ${points.text}`, `set_particles(${swarm.text}, ${swarm.text}.given)`);
    return swarm;
  },
  voronoi(py) {
    py.caution('Underworld 3 has no Voronoi weights. Integrals are at Gauss points, with the nearest particles.');
    return { ...py.code('swarm'), mesh: meshIn(py, 'swarm') };
  },
  swarmVariable(py) {
    const value = asNumber(py.code('value'));
    const variable = declareVariable(py, `${py.object('swarm')}.carried["${labelOf(py.writer, py.instance)}"]`);
    const storage = NUMPY_TYPES[py.settings(swarmVariableNode).type] ?? 'int';
    py.statement(...(storage ? [`${variable}.storage = ${storage}`] : []), `store(${variable}, ${value.text})`);
    return functionOf(py, variable, (py.value as Fn).parts.length);
  },
};
