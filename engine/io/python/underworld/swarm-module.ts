import type { SceneContext } from '../core/context.ts';
import { classOf, moduleOf, Namespace, native, passedOver, type Native } from '../core/natives.ts';
import { numberOf, plainTerm } from '../core/numbers.ts';
import { meshOf } from './mesh.ts';
import { Layout, Swarm, swarmOf, Voronoi } from './swarm.ts';
// `underworld.swarm`.
import { populationControlClass } from './systems/transport.ts';

export function swarmModule(ctx: SceneContext): Namespace {
  const layout = (name: string, count: string): Native =>
    native(
      `swarm ${count} seed`,
      (_, perCell, seed) =>
        new Layout(plainTerm(ctx, perCell), {
          layout: name,
          ...(seed !== null && { seed: Math.abs(numberOf(ctx, seed)) % 1e6 }),
        }),
    );
  return moduleOf('uw.swarm', {
    Swarm: classOf('Swarm', 'mesh|feMesh particleEscape', (mesh) => new Swarm(ctx, meshOf(mesh))),
    SwarmVariable: classOf('SwarmVariable', 'swarm dataType count **', (swarm, type, size) =>
      swarmOf(swarm).addVariable(type, size),
    ),
    GaussIntegrationSwarm: native('mesh **', () => passedOver('a swarm that only integrates')),
    VoronoiIntegrationSwarm: native('swarm particlesPerCell', (swarm) => new Voronoi(ctx, swarmOf(swarm))),
    PopulationControl: populationControlClass(ctx),
    PICIntegrationSwarm: passedOver('a swarm that only integrates'),
    layouts: moduleOf('uw.swarm.layouts', {
      PerCellGaussLayout: layout('Gauss', 'gaussPointCount'),
      PerCellSpaceFillerLayout: layout('space filler', 'particlesPerCell'),
      GlobalSpaceFillerLayout: layout('global space filler', 'particlesPerCell'),
      PerCellRandomLayout: layout('random', 'particlesPerCell'),
    }),
  });
}
