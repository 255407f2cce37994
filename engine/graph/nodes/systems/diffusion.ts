import { LIMITS } from '../../../base/model/limits.ts';
import { ModelError, type Fix } from '../../../base/model/problem.ts';
import { inRow, unusedRowKey } from '../../../base/model/types.ts';
import { mul } from '../../../compute/compile/expression.ts';
import { solveDiffusion, type Diffusion } from '../../../compute/fem/diffusion.ts';
import { isContinuous } from '../../../compute/mesh/mesh.ts';
import { need, needAll } from '../../../compute/runtime/resource.ts';
import { upAxis, type Context } from '../../declaration/context.ts';
import { defineNode } from '../../declaration/definition.ts';
import type { System } from '../../declaration/system.ts';
import type { Fn } from '../../declaration/values.ts';
import { Equations, SYSTEM_SETTINGS, SYSTEM_SHAPE, SYSTEM_SOCKETS } from './equations.ts';
import { WALL_NAMES } from './walls.ts';

type SystemContext = Context<typeof SYSTEM_SETTINGS>;

function fixAtTop(context: SystemContext, unknown: string, dimension: number): Fix[] {
  const [variable, row, top] = [
    context.origin(unknown)?.input,
    unusedRowKey(context.rows),
    WALL_NAMES[2 * upAxis(context, dimension) + 1],
  ];
  if (!variable) return [];
  const walls = { type: 'temperatureWalls', settings: { [top]: 'temperature' }, inputs: { variable, [top]: 0 } };
  return context.fix('Fix it at the top', {
    rows: [...context.rows, row],
    inputs: { [inRow('condition', row)]: walls },
  });
}

function diffusionSystem(
  context: SystemContext,
  unknown: string,
  sign: 1 | -1,
  loads: (equations: Equations, diffusivity: Fn) => Pick<Diffusion, 'source' | 'flux'>,
): System {
  const equations = new Equations(context, [unknown]);
  const { mesh } = equations;
  if (!isContinuous(mesh.element) || equations.unknowns[0].size !== 1)
    throw new ModelError(`the ${unknown} must be a scalar variable of a mesh, and not of its submesh`, {
      socket: unknown,
    });
  equations.checkSize(LIMITS.scalarUnknowns, 100_000);
  const diffusivity = equations.fn('diffusivity', 1);
  const problem: Diffusion = {
    mesh,
    quadrature: equations.quadrature,
    diffusivity: equations.coefficient('diffusivity', diffusivity.parts, 'positive'),
    ...loads(equations, diffusivity),
    boundary: equations.boundary({ pointsPerAxis: 2, sign }),
    iteration: equations.iteration,
  };
  return equations.system(() => needAll([problem.boundary.start]), {
    *review() {
      if ((yield* need(problem.boundary.mask)).some(Boolean)) return [];
      const message = `no node has a fixed ${unknown}, so there is no single steady state`;
      return [{ severity: 'error', code: 'free-motion', message }];
    },
    solve: () => solveDiffusion(problem),
    fixesFor: ({ code }) => (code === 'free-motion' ? fixAtTop(context, unknown, mesh.dimension) : []),
    units: [equations.fixedUnits],
  });
}

export const steadyHeat = defineNode({
  ...SYSTEM_SHAPE,
  type: 'steadyHeat',
  title: 'Steady heat',
  help: 'Solves for the temperature at which conduction balances heating. A wall with no condition is insulated.',
  keywords: ['solve', 'conduction', 'diffusion', 'Laplace', 'Poisson', 'steady state'],
  underworld: 'uw.systems.SteadyStateHeat',
  equation: '\\nabla\\cdot(\\kappa\\nabla T) + h = 0',
  inputs: [
    { name: 'temperature', help: 'The mesh variable to solve for.' },
    { name: 'diffusivity', default: 1 },
    { name: 'heating', default: 0 },
    ...SYSTEM_SOCKETS,
  ],
  settings: SYSTEM_SETTINGS,
  lower: (context) =>
    diffusionSystem(context, 'temperature', 1, (equations) => ({
      source: equations.coefficient('heating', equations.fn('heating', 1).parts),
    })),
});

export const darcy = defineNode({
  ...SYSTEM_SHAPE,
  type: 'darcy',
  title: 'Darcy flow',
  help: 'Solves for the steady pressure of a fluid in porous rock. As in Underworld, a positive flux leaves the domain.',
  keywords: ['solve', 'groundwater', 'permeability', 'porous', 'hydraulic head'],
  underworld: 'uw.systems.SteadyStateDarcyFlow',
  equation: '\\nabla\\cdot\\kappa(\\nabla p - \\mathbf{f}) = 0',
  inputs: [
    { name: 'pressure', help: 'The mesh variable to solve for.' },
    { name: 'diffusivity', default: 1, help: "The permeability over the fluid's viscosity." },
    {
      name: 'force',
      label: 'body force',
      optional: true,
      placeholder: 'none',
      help: "The fluid's density times gravity, a vector.",
    },
    ...SYSTEM_SOCKETS,
  ],
  settings: SYSTEM_SETTINGS,
  lower: (context) =>
    diffusionSystem(context, 'pressure', -1, (equations, { parts: [diffusivity] }) => {
      if (!context.has('force')) return {};
      const flux = equations.fn('force', equations.mesh.dimension).parts.map((part) => mul(part, diffusivity));
      return { flux: equations.coefficient('force', flux) };
    }),
});
