import type { Swarm } from '../../../../compute/swarm/swarm.ts';
import type { Fn } from '../../../../graph/declaration/values.ts';
import { particlesNode, swarmNode, swarmVariableNode } from '../../../../graph/nodes/swarm.ts';
import type { Code } from '../../writer/code.ts';
import type { NodeWriter } from '../../writer/node-writer.ts';
import type { Spellings } from '../../writer/target.ts';
import { keptAlive, meshIn } from '../expressions.ts';
import { isIntegratedSparsely, isUnpartitioned, valuesOn } from '../mpi.ts';

const LAYOUTS = { 'space filler': 'SpaceFiller', Gauss: 'Gauss', random: 'Random' };

function globalLayout(py: NodeWriter): string {
  py.statement('# Only old releases have the global layout.');
  return py.local(
    'layout',
    'getattr(uw.swarm.layouts, "GlobalSpaceFillerLayout", uw.swarm.layouts.PerCellSpaceFillerLayout)',
  ).text;
}

function emptySwarm(py: NodeWriter, mesh: string): string {
  const escape = py.writer.analysis.changes.moves(py.value as Swarm) ? ', particleEscape=True' : '';
  return keptAlive(py, `uw.swarm.Swarm(${mesh}${escape})`);
}

export const SWARMS: Spellings = {
  swarm(py) {
    const { layout, seed } = py.settings(swarmNode);
    const [mesh, count] = [meshIn(py, 'mesh'), py.numbers('count', 'int').text];
    const made = py.declare(emptySwarm(py, mesh));
    const className =
      layout === 'global space filler' ? globalLayout(py) : `uw.swarm.layouts.PerCell${LAYOUTS[layout]}Layout`;
    const options = layout === 'Gauss' ? `gaussPointCount=${count}` : `particlesPerCell=${count}`;
    const seeding = layout === 'random' && seed ? `, seed=${Math.round(seed)}` : '';
    py.statement(`${made.text}.populate_using_layout(${className}(${made.text}, ${options}${seeding}))`);
    return { ...made, mesh };
  },
  particles(py) {
    const { points } = py.settings(particlesNode);
    const mesh = meshIn(py, 'mesh');
    const made = py.declare(emptySwarm(py, mesh));
    const call = `${made.text}.add_particles_with_coordinates(${py.table(points, (py.value as Swarm).dimension).text})`;
    py.statement(py.writer.analysis.holdsData(py.value as Swarm) ? `${made.text}.added = ${call}` : call);
    return { ...made, mesh };
  },
  voronoi(py) {
    const made = py.declare(py.fill('uw.swarm.VoronoiIntegrationSwarm({swarm})'));
    py.fills(`${made.text}.repopulate()`);
    return { ...made, mesh: meshIn(py, 'swarm') };
  },
  swarmVariable(py) {
    const { type, nearest } = py.settings(swarmVariableNode);
    const [own, values] = [py.object('swarm'), valuesOn(py, 'value', 'swarm')];
    function adding(storage: string): string {
      const added = `${own}.add_variable("${storage}", ${(py.value as Fn).parts.length})`;
      return isIntegratedSparsely(py) ? `nearest_anywhere(${added})` : added;
    }
    const variable = py.declare(adding(type));
    py.statement(`${variable.text}.data[:] = ${values}`);
    // Another process may be asked for its value at a particle's position.
    if (nearest || isUnpartitioned(py, py.node.get('swarm', 'swarm')))
      py.writer.body.addOnce(`${own}.allow_parallel_nn = True`);
    function asDouble(): Code {
      const copy = py.local('as_double', adding('double'));
      py.statement(`${copy.text}.data[:] = ${variable.text}.evaluate(${own})`);
      return copy;
    }
    return type === 'double' ? variable : { ...variable, asDouble };
  },
};
