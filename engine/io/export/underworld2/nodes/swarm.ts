import type { Swarm } from '../../../../compute/swarm/swarm.ts';
import type { Fn } from '../../../../graph/declaration/values.ts';
import { particlesNode, swarmNode, swarmVariableNode } from '../../../../graph/nodes/swarm.ts';
import type { Code, PythonContext, Spellings } from '../../writer/spelling.ts';

function globalLayout(py: Pick<PythonContext, 'comment' | 'local'>): string {
  py.comment('Only old releases have the global layout.');
  return py.local(
    'layout',
    'getattr(uw.swarm.layouts, "GlobalSpaceFillerLayout", uw.swarm.layouts.PerCellSpaceFillerLayout)',
  ).text;
}

export const SWARMS: Spellings = {
  swarm(py) {
    const { layout, seed } = py.settings(swarmNode);
    const [mesh, count] = [py.meshOf('mesh'), py.ints('count').text];
    const made = py.declare(py.lasting(`uw.swarm.Swarm(${mesh})`));
    const className =
      {
        'space filler': 'uw.swarm.layouts.PerCellSpaceFillerLayout',
        Gauss: 'uw.swarm.layouts.PerCellGaussLayout',
        random: 'uw.swarm.layouts.PerCellRandomLayout',
        'global space filler': undefined,
      }[layout] ?? globalLayout(py);
    const options = layout === 'Gauss' ? `gaussPointCount=${count}` : `particlesPerCell=${count}`;
    const seeding = layout === 'random' && seed ? `, seed=${Math.round(seed)}` : '';
    py.statement(`${made.text}.populate_using_layout(${className}(${made.text}, ${options}${seeding}))`);
    return { ...made, mesh };
  },
  particles(py) {
    const { points } = py.settings(particlesNode);
    const mesh = py.meshOf('mesh');
    const made = py.declare(py.lasting(`uw.swarm.Swarm(${mesh})`));
    const call = `${made.text}.add_particles_with_coordinates(${py.table(points, (py.value as Swarm).dimension).text})`;
    py.statement(py.holdsData ? `${made.text}.added = ${call}` : call);
    return { ...made, mesh };
  },
  voronoi(py) {
    const made = py.declare(py.fill('uw.swarm.VoronoiIntegrationSwarm({swarm})'));
    py.statement(`${made.text}.repopulate()`);
    return { ...made, mesh: py.meshOf('swarm') };
  },
  swarmVariable(py) {
    const { type, nearest } = py.settings(swarmVariableNode);
    const [own, values] = [py.object('swarm'), py.valuesOn('value', 'swarm')];
    function adding(storage: string): string {
      const added = `${own}.add_variable("${storage}", ${(py.value as Fn).parts.length})`;
      return py.isIntegratedSparsely ? `nearest_anywhere(${added})` : added;
    }
    const variable = py.declare(adding(type));
    py.statement(`${variable.text}.data[:] = ${values}`);
    // Another process may be asked for its value at a particle's position.
    if (nearest || py.isUnpartitioned(py.node.get('swarm', 'swarm'))) py.once(`${own}.allow_parallel_nn = True`);
    function asDouble(): Code {
      const copy = py.local('as_double', adding('double'));
      py.statement(`${copy.text}.data[:] = ${variable.text}.evaluate(${own})`);
      return copy;
    }
    return type === 'double' ? variable : { ...variable, asDouble };
  },
};
