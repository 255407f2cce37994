import { ModelError } from '../../../../base/model/problem.ts';
// Functions that are worked out all at once, and kept in a variable.
import { inRow } from '../../../../base/model/types.ts';
import { dependenciesFirst } from '../../../../base/util/order.ts';
import type { Fn } from '../../../../graph/declaration/values.ts';
import { COEFFICIENTS, overburdenNode } from '../../../../graph/nodes/geoscience/fields.ts';
import { projection } from '../../../../graph/nodes/systems/projection.ts';
import { isAct, isSetUp } from '../../writer/changes.ts';
import { isPlain, type Code } from '../../writer/code.ts';
import type { NodeWriter } from '../../writer/node-writer.ts';
import type { Spellings } from '../../writer/target.ts';
import { keptAlive, meshIn, voronoiSwarmOf } from '../expressions.ts';
import { callWith } from '../figures/options.ts';
import { functionOn, gathers, integrand } from '../mpi.ts';

/** A helper's field, which is worked out again when what it reads has changed. */
function recomputed(py: NodeWriter, call: string): Code | string {
  if (!py.changes()) return call;
  const field = py.declare(call);
  py.fills(`recompute(${field.text})`);
  return field;
}

/** Whether something that is done after a snapshot changes what its function reads. */
export function isOverwritten({ lowered, writer: { analysis } }: NodeWriter): boolean {
  const before = dependenciesFirst([lowered], ({ reads }) => reads.filter(isAct));
  const done = new Set(before.map(({ instance }) => instance.identity));
  const read = analysis.changes.dependencies(...lowered.reads.filter((one) => !isAct(one)));
  return [...read].some((part) => [...analysis.changes.changersOf(part)].some((changer) => !done.has(changer)));
}

/** Whether all that uses a node ends in a variable or a place. */
export function isOnlyForSetUp({ instance, writer: { analysis } }: NodeWriter): boolean {
  const own = analysis.loweredIn(instance.owner).filter((one) => one.instance === instance);
  const users = dependenciesFirst(own, (one) => (isSetUp(one) && !own.includes(one) ? [] : analysis.readersOf(one)));
  return users.every((one) => (isSetUp(one) && !own.includes(one)) || analysis.readersOf(one).length > 0);
}

export const FIELDS: Spellings = {
  steadyTemperature(py) {
    const rows = py.node.rows.map(
      (row) =>
        `(${py.object(inRow('on', row))}, ${gathers(py) ? functionOn(py, inRow('is', row), py.object('mesh')) : py.code(inRow('is', row)).text})`,
    );
    const given = [
      py.object('mesh'),
      ...COEFFICIENTS.map((socket) => integrand(py, socket, 'mesh')),
      py.numbers('flux').text,
    ];
    return recomputed(py, `steady_temperature(${given.join(', ')}, [${rows.join(', ')}])`);
  },
  overburden(py) {
    const given = [py.object('mesh'), integrand(py, 'density', 'mesh'), py.numbers('gravity').text];
    const smoothing = py.settings(overburdenNode).smooth ? ', smooth=True' : '';
    return recomputed(py, `overburden(${given.join(', ')}${smoothing})`);
  },
  nodesWithin(py) {
    const set = py.declare(`nodes_within(${py.object('swarm')}, ${functionOn(py, 'test', py.object('swarm'))})`);
    return { ...set, mesh: meshIn(py, 'swarm') };
  },
  projection(py) {
    const value = isPlain(py.code('value')) ? py.object('value') : integrand(py, 'value', 'mesh');
    const variable = py.declare(`${py.object('mesh')}.add_variable(${(py.value as Fn).parts.length})`);
    const options = { voronoi_swarm: voronoiSwarmOf(py), type: py.settings(projection).method !== 'average' && '1' };
    const made = callWith('uw.utils.MeshVariable_Projection', [variable.text, value], options);
    py.fills(`${py.local('projector', keptAlive(py, made)).text}.solve()`);
    return variable;
  },
  snapshot(py) {
    if (py.node.has('after')) py.code('after');
    const value = py.code('value');
    if (isPlain(value) || !isOverwritten(py)) return value;
    if ((py.value as Fn).nodal) return py.declare(`${value.text}.copy(deepcopy=True)`);
    if (isOnlyForSetUp(py)) return value;
    throw new ModelError('its variables change after it is taken, so store it in a mesh or swarm variable');
  },
};
