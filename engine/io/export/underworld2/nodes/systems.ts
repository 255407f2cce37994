import { inRow } from '../../../../base/model/types.ts';
import { COEFFICIENTS, overburdenNode } from '../../../../graph/nodes/geoscience/fields.ts';
import { systemNodes } from '../../../../graph/nodes/systems/index.ts';
import { timeNodes } from '../../../../graph/nodes/time/index.ts';
import type { Spellings } from '../../writer/target.ts';
import { meshIn } from '../expressions.ts';
import { functionOn, gathers, integrand } from '../mpi.ts';

const UNSUPPORTED = { unsupported: 'Systems and their conditions are not written.' };

export const SYSTEMS: Spellings = {
  ...Object.fromEntries([...systemNodes, ...timeNodes].map(({ type }) => [type, UNSUPPORTED])),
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
    return `steady_temperature(${given.join(', ')}, [${rows.join(', ')}])`;
  },
  overburden(py) {
    const given = [py.object('mesh'), integrand(py, 'density', 'mesh'), py.numbers('gravity').text];
    return `overburden(${given.join(', ')}${py.settings(overburdenNode).smooth ? ', smooth=True' : ''})`;
  },
  nodesWithin(py) {
    const set = py.declare(`nodes_within(${py.object('swarm')}, ${functionOn(py, 'test', py.object('swarm'))})`);
    return { ...set, mesh: meshIn(py, 'swarm') };
  },
};
