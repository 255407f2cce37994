// `underworld.swarm`.
import { moduleOf, Namespace, native, nativeClass, passedOver, spellings, type Native } from '../core/natives.ts';
import { numberOf, plainTerm } from '../core/numbers.ts';
import type { Run } from '../core/run.ts';
import { meshOf } from './mesh.ts';
import { Layout, Swarm, swarmOf, Voronoi } from './swarm.ts';

export function swarmModule(run: Run): Namespace {
  const layout = (name: string, count: string): Native =>
    native(
      `swarm ${count} seed`,
      (_, perCell, seed) =>
        new Layout(plainTerm(run, perCell), {
          layout: name,
          ...(seed !== null && { seed: Math.abs(numberOf(run, seed)) % 1e6 }),
        }),
    );
  return moduleOf('uw.swarm', {
    Swarm: nativeClass(
      'Swarm',
      native('mesh|feMesh particleEscape', (mesh) => new Swarm(run, meshOf(mesh))),
    ),
    SwarmVariable: nativeClass(
      'SwarmVariable',
      native('swarm dataType count **', (swarm, type, size) => swarmOf(swarm).addVariable(type, size)),
    ),
    GaussIntegrationSwarm: native('mesh **', () => passedOver('a swarm that only integrates')),
    VoronoiIntegrationSwarm: native('swarm particlesPerCell', (swarm) => new Voronoi(run, swarmOf(swarm))),
    ...spellings([['PopulationControl PICIntegrationSwarm', passedOver('population control')]]),
    layouts: moduleOf('uw.swarm.layouts', {
      PerCellGaussLayout: layout('Gauss', 'gaussPointCount'),
      PerCellSpaceFillerLayout: layout('space filler', 'particlesPerCell'),
      GlobalSpaceFillerLayout: layout('global space filler', 'particlesPerCell'),
      PerCellRandomLayout: layout('random', 'particlesPerCell'),
    }),
  });
}
