import { inRow } from '../../../../base/model/types.ts';
import { COEFFICIENTS, overburdenNode } from '../../../../graph/nodes/geoscience/fields.ts';
import type { Spellings } from '../../writer/spelling.ts';

export const SYSTEMS: Spellings = {
  steadyTemperature(py) {
    const rows = py.node.rows.map(
      (row) =>
        `(${py.object(inRow('on', row))}, ${py.gathers ? py.on(inRow('is', row), 'mesh') : py.code(inRow('is', row)).text})`,
    );
    const given = [
      py.object('mesh'),
      ...COEFFICIENTS.map((socket) => py.integrand(socket, 'mesh')),
      py.floats('flux').text,
    ];
    return `steady_temperature(${given.join(', ')}, [${rows.join(', ')}])`;
  },
  overburden(py) {
    const given = [py.object('mesh'), py.integrand('density', 'mesh'), py.floats('gravity').text];
    return `overburden(${given.join(', ')}${py.settings(overburdenNode).smooth ? ', smooth=True' : ''})`;
  },
  nodesWithin(py) {
    const set = py.declare(`nodes_within(${py.object('swarm')}, ${py.on('test', 'swarm')})`);
    return { ...set, mesh: py.meshOf('swarm') };
  },
};
