import { LIMITS } from '../../../base/model/limits.ts';
import { ModelError } from '../../../base/model/problem.ts';
import { hash } from '../../../base/util/hash.ts';
import { valuesAt } from '../../../compute/compile/evaluate.ts';
import { longest } from '../../../compute/fem/vectors.ts';
import { elementCount, gridKey } from '../../../compute/mesh/grid.ts';
import { leastSpacing } from '../../../compute/mesh/spacing.ts';
import { need } from '../../../compute/runtime/resource.ts';
import { carried, type Order } from '../../../compute/swarm/advection.ts';
import { repopulated } from '../../../compute/swarm/population.ts';
import { withoutEscaped } from '../../../compute/swarm/rearrangement.ts';
import type { Swarm } from '../../../compute/swarm/swarm.ts';
import { wholeNumber, type AnyContext } from '../../declaration/checks.ts';
import { defineNode } from '../../declaration/definition.ts';
import { INITIAL, withParticles } from '../../declaration/state.ts';
import { ACTION, duration, reading, STABLE_STEP, VELOCITY, velocityOf } from './actions.ts';

function particlesIn(context: AnyContext): Swarm {
  const swarm = context.get('swarm', 'swarm');
  if (!swarm.weights) return swarm;
  throw new ModelError('a Voronoi swarm follows its particles: wire the swarm that it is made from', {
    socket: 'swarm',
  });
}

export const advect = defineNode({
  type: 'advect',
  title: 'Advect swarm',
  family: 'Time',
  help: 'Moves particles with the flow for one time step. One that crosses a periodic wall enters by the other, and one that crosses any other wall is gone.',
  keywords: ['particles', 'tracers', 'move', 'Runge-Kutta', 'transport'],
  underworld: 'uw.systems.SwarmAdvector',
  inputs: [{ name: 'swarm', kind: 'swarm' }, VELOCITY],
  outputs: [ACTION, STABLE_STEP],
  settings: {
    order: {
      kind: 'choice',
      label: 'Order',
      options: ['1', '2', '4'],
      default: '2',
      help: 'Of the Runge-Kutta method. 2 is the midpoint rule.',
    },
  },
  lower(context) {
    const velocity = velocityOf(context);
    const { mesh, values, size } = velocity;
    if (context.output === STABLE_STEP.name) {
      return duration(context, {
        key: hash('stable advection step', gridKey(mesh.grid), values.key),
        *build() {
          const spacing = yield* need(leastSpacing(mesh.grid));
          return Float64Array.of((0.5 * spacing) / longest(yield* need(values), size).length);
        },
      });
    }
    const swarm = particlesIn(context);
    if (swarm.dimension !== size)
      throw new ModelError(`the swarm is ${swarm.dimension}D, but the velocity is ${size}D`, { socket: 'swarm' });
    const field = { grid: mesh.grid, element: mesh.element, values, size };
    const moved = valuesAt(
      carried(field, Number(context.settings.order) as Order, reading(context, 'dt')),
      swarm,
      context.name,
    );
    const after = withParticles(context.state, swarm, withoutEscaped(swarm.mesh.grid, moved));
    return { kind: 'action', timing: 'uses', velocity, after };
  },
});

export const populationControl = defineNode({
  type: 'populationControl',
  title: 'Population control',
  family: 'Time',
  help: 'Adds particles to elements that have too few, each a copy of the nearest, and thins out those that have far too many. A model with inflow needs it.',
  keywords: ['repopulate', 'reseed', 'particles', 'split', 'inflow'],
  underworld: 'uw.swarm.PopulationControl',
  inputs: [
    { name: 'swarm', kind: 'swarm' },
    { name: 'count', label: 'per cell', optional: true, placeholder: 'as at the start' },
  ],
  outputs: [ACTION],
  takesAnyType: true,
  settings: {
    options: {
      kind: 'texts',
      label: "Underworld's options",
      default: [] as string[],
      help: 'Only for the exported script, each as name=value: splitThreshold=0.15, maxSplits=10.',
    },
  },
  lower(context) {
    const swarm = particlesIn(context);
    const { count } = context.in(INITIAL).get('swarm', 'swarm');
    const elements = elementCount(swarm.mesh.grid);
    if (count === undefined && !context.has('count'))
      throw new ModelError('this swarm has no layout to follow: say how many particles a cell should have', {
        socket: 'count',
        fixes: context.fix('Keep 20 in each cell', { inputs: { count: 20 } }),
      });
    const wanted = context.has('count') ? wholeNumber(context, 'count', 1, 1000) : Math.ceil((count ?? 0) / elements);
    context.checkSize(wanted * elements, LIMITS.particles, 'particles');
    const change = { ...repopulated(swarm, wanted), node: context.name };
    return { kind: 'action', after: withParticles(context.state, swarm, change) };
  },
});
