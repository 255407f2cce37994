import { AXES } from '../../../../base/model/names.ts';
import { inRow } from '../../../../base/model/types.ts';
import type { Mesh } from '../../../../compute/mesh/mesh.ts';
import type { Fn } from '../../../../graph/declaration/values.ts';
import { combineSetsNode, wallNode } from '../../../../graph/nodes/index-set.ts';
import { meshNode } from '../../../../graph/nodes/mesh.ts';
import { objectCode, tuple } from '../../writer/code.ts';
import type { NodeWriter } from '../../writer/node-writer.ts';
import type { Spellings } from '../../writer/target.ts';
import { keptAlive, meshIn, operator } from '../expressions.ts';
import { isUnpartitioned, valuesOn } from '../mpi.ts';

const isInPlace = ({ writer, instance }: NodeWriter): boolean => writer.analysis.meshes.changesInPlace(instance);

/** A new mesh like the one in the `mesh` socket, as that was first made. */
function regularCopy(py: NodeWriter): string {
  const { element, subElement } = py.value as Mesh;
  const source = meshIn(py, 'mesh');
  const same = ['elementRes', 'minCoord', 'maxCoord', 'periodic'].map((name) => `${name}=${source}.${name}`);
  if (isUnpartitioned(py, py.value as Mesh)) same.push('partitioned=False');
  const type = [element, subElement].filter(Boolean).join('/');
  return keptAlive(py, `uw.mesh.FeMesh_Cartesian(elementType="${type}", ${same.join(', ')})`);
}

export const MESHES: Spellings = {
  mesh(py) {
    const { element, periodic } = py.settings(meshNode);
    const { dimension } = py.value as Mesh;
    const axes = AXES.slice(0, dimension).map((axis) => periodic.toLowerCase().includes(axis));
    const options = [
      `elementType="${element}"`,
      'elementRes={resolution:int}',
      ...['min', 'max'].map(
        (corner, usual) =>
          `${corner}Coord=${py.node.has(corner) ? `{${corner}:double}` : tuple(axes.map(() => py.literal(usual))).text}`,
      ),
      ...(axes.includes(true) ? [`periodic=${tuple(axes.map((is) => py.literal(is))).text}`] : []),
      ...(isUnpartitioned(py, py.value as Mesh) ? ['partitioned=False'] : []),
    ];
    return keptAlive(py, py.fill(`uw.mesh.FeMesh_Cartesian(${options.join(', ')})`));
  },
  submesh(py) {
    const parent = meshIn(py, 'mesh');
    return { ...objectCode(`${parent}.subMesh`), mesh: parent };
  },
  deform(py) {
    const positions = valuesOn(py, 'position', 'mesh');
    const changed = isInPlace(py) ? py.code('mesh') : py.declare(regularCopy(py));
    py.statement(`with ${changed.text}.deform_mesh():`, `    ${changed.text}.data[:] = ${positions}`);
    return changed;
  },
  reset(py) {
    if (!py.node.get('mesh', 'mesh').grid.deformed) return py.code('mesh');
    if (!isInPlace(py)) return regularCopy(py);
    py.statement(`${meshIn(py, 'mesh')}.reset()`);
    return py.code('mesh');
  },
  meshVariable(py) {
    const stores = [
      `[:] = ${valuesOn(py, 'value', 'mesh')}`,
      ...py.node.rows.map(
        (row) => `[${py.object(inRow('on', row))}.data] = ${valuesOn(py, inRow('is', row), inRow('on', row))}`,
      ),
    ];
    const variable = py.declare(`${py.object('mesh')}.add_variable(${(py.value as Fn).parts.length})`);
    py.statement(...stores.map((store) => `${variable.text}.data${store}`));
    return variable;
  },
  gradient: '{value}.fn_gradient',
  wall(py) {
    const { wall: chosen } = py.settings(wallNode);
    const set = py.fill(`{mesh}.specialSets["${chosen === 'Empty' ? chosen : `${chosen}_VertexSet`}"]`);
    return { ...objectCode(set), mesh: py.object('mesh') };
  },
  nodesWhere(py) {
    const mesh = py.object('mesh');
    const flags = py.local('flags', `${mesh}.add_variable(1)`);
    py.statement(`${flags.text}.data[:] = ${valuesOn(py, 'test', 'mesh')}`);
    const set = py.declare(`${mesh}.specialSets["Empty"]`);
    py.statement(`${set.text}.add(np.flatnonzero(${flags.text}.data))`);
    return { ...set, mesh };
  },
  combineSets(py) {
    const symbol = { union: '+', intersection: '&', difference: '-' }[py.settings(combineSetsNode).operation];
    return { ...operator(py.code('a'), symbol, py.code('b')), mesh: meshIn(py, 'a') };
  },
  invertSet(py) {
    const mesh = meshIn(py, 'set');
    // A set is inverted in place, so this starts from a copy.
    const copy = py.declare(operator(objectCode(`${mesh}.specialSets["Empty"]`), '+', py.code('set')));
    py.statement(`${copy.text}.invert()`);
    return { ...copy, mesh };
  },
  inSet(py) {
    const mask = py.local('mask', `${meshIn(py, 'set')}.add_variable(1)`);
    py.statement(`${mask.text}.data[:] = 0.0`, py.fill(`${mask.text}.data[{set}.data] = 1.0`));
    return operator(mask, '>', py.literal(0.5));
  },
};
