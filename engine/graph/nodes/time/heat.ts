import { ModelError, type Problem } from '../../../base/model/problem.ts';
import { hash } from '../../../base/util/hash.ts';
import { toDigits } from '../../../base/util/numbers.ts';
import { valuesAt } from '../../../compute/compile/evaluate.ts';
import type { Expr } from '../../../compute/compile/expression.ts';
import { advectAndDiffuse } from '../../../compute/fem/advection-diffusion.ts';
import { boundaryKeys } from '../../../compute/fem/boundary.ts';
import { coefficientOf, type Coefficient } from '../../../compute/fem/coefficient.ts';
import { longest, maxNorm } from '../../../compute/fem/vectors.ts';
import { gridKey } from '../../../compute/mesh/grid.ts';
import { isContinuous, sameNodes, type Mesh } from '../../../compute/mesh/mesh.ts';
import { leastSpacing } from '../../../compute/mesh/spacing.ts';
import type { Points } from '../../../compute/runtime/points.ts';
import { memberOf, need, type ArrayResource, type Task } from '../../../compute/runtime/resource.ts';
import { gaussPointsOf, scalarDouble } from '../../declaration/checks.ts';
import { defineNode } from '../../declaration/definition.ts';
import { clockIn, withContents } from '../../declaration/state.ts';
import { gaussSite, siteOf } from '../../declaration/values.ts';
import { checked, type Allowed } from '../systems/coefficient-checks.ts';
import { boundaryOf, conditionsOn } from '../systems/conditions.ts';
import { SYSTEM_SHAPE } from '../systems/equations.ts';
import { ACTION, duration, sound, STABLE_STEP, VELOCITY, velocityOf } from './actions.ts';

const METHODS = ['SUPG', 'SLCN'] as const;

/** Past this many short steps in one, the step is more likely a mistake than a choice. */
const MOST_SUBSTEPS = 2000;

const HALF_SPEED = 'each step starts at rest, as in UWGeodynamics 2.16, so heat moves at about half its true speed';

/** Underworld's stable step for each method. */
const stableSteps = (mesh: Mesh, velocity: ArrayResource, diffusivity: Coefficient): ArrayResource => ({
  key: hash('stable heat steps', gridKey(mesh.grid), velocity.key, diffusivity.key),
  *build() {
    const [spacing, speeds] = [yield* need(leastSpacing(mesh.grid)), yield* need(velocity)];
    const diffusive = spacing ** 2 / maxNorm(yield* diffusivity.at([]));
    return Float64Array.of(
      0.5 * Math.min(diffusive, spacing / maxNorm(speeds)),
      Math.min(diffusive, spacing / longest(speeds, mesh.dimension).length),
    );
  },
});

export const advectionDiffusion = defineNode({
  ...SYSTEM_SHAPE,
  type: 'advectionDiffusion',
  title: 'Advection-diffusion',
  family: 'Time',
  help: 'Carries a temperature with the flow for one time step, while it diffuses and is heated. A wall with no condition is insulated, and a Dirichlet condition can hold any region still.',
  keywords: ['heat', 'temperature', 'energy equation', 'SUPG', 'SLCN', 'conduction', 'transport'],
  underworld: 'uw.systems.AdvectionDiffusion',
  equation: '\\partial T/\\partial t + \\mathbf{v}\\cdot\\nabla T = \\nabla\\cdot(\\kappa\\nabla T) + h',
  inputs: [
    { name: 'temperature', help: 'The mesh variable to advance.' },
    VELOCITY,
    { name: 'diffusivity', default: 1 },
    { name: 'heating', default: 0, help: 'The rate of warming: heat production over density and heat capacity.' },
  ],
  outputs: [ACTION, STABLE_STEP],
  settings: {
    method: {
      kind: 'choice',
      label: 'Method',
      options: METHODS,
      default: 'SUPG',
      help: "Underworld's method, which decides the stable step. The preview always uses SUPG, in as many short steps as it needs.",
    },
    forgetsRate: {
      kind: 'flag',
      label: 'Start each step at rest',
      default: false,
      help: "SUPG then forgets the temperature's rate of change between steps, as it does in UWGeodynamics 2.16.",
    },
  },
  lower(context) {
    const variable = context.variable('temperature');
    const { mesh, identity, units } = variable;
    if (!isContinuous(mesh.element) || variable.size !== 1) {
      const message = 'the temperature must be a scalar variable of a mesh, and not of its submesh';
      throw new ModelError(message, { socket: 'temperature' });
    }
    const flow = velocityOf(context);
    const velocity = sameNodes(flow.mesh, mesh)
      ? flow.values
      : valuesAt(context.fn('velocity', siteOf(mesh)).parts, mesh, context.name);
    const { name: node, state } = context;
    const at = (parts: Expr[], points: Points, socket = '', allowed: Allowed = 'finite'): Coefficient =>
      checked(coefficientOf(parts, points, [], node), socket, socket ? `the ${socket}` : 'a flux', allowed);
    const inside = (socket: string, allowed?: Allowed): Coefficient =>
      at(scalarDouble(context, socket, gaussSite(mesh)).parts, gaussPointsOf(context, mesh), socket, allowed);
    const diffusivity = inside('diffusivity', 'not negative');
    const stable = { ...stableSteps(mesh, velocity, diffusivity), node };
    const { method } = context.settings;
    if (context.output === STABLE_STEP.name) return duration(context, stable, METHODS.indexOf(method));

    const source = inside('heating');
    const conditions = conditionsOn(context, variable, 'temperature');
    const boundary = boundaryOf(variable, conditions, { pointsPerAxis: 2, sign: 1 }, at, node);
    const [clock, rateName] = [clockIn(state), `rate of ${identity}`];
    const isAtRest = method === 'SUPG' && context.settings.forgetsRate;
    if (isAtRest)
      context.warn(HALF_SPEED, {
        fixes: context.fix('Move heat at its true speed', { settings: { forgetsRate: false } }),
      });
    const rate = isAtRest ? undefined : state.get(rateName)?.values;
    /** The time step, in stable steps. */
    function* courant(): Task<number> {
      return (yield* need(clock))[1] / (yield* need(stable))[0];
    }
    const advanced = {
      key: hash('advected', stable.key, source.key, boundaryKeys(boundary), mesh.grid.periodic, clock.key, rate?.key),
      node,
      *build() {
        // Quadratic elements are stable only in steps that are shorter still.
        const steps = Math.max(1, Math.ceil(mesh.grid.order * (yield* courant()) - 1e-9));
        if (steps > MOST_SUBSTEPS)
          throw new ModelError(`the time step is ${steps} times the stable one`, { code: 'time-step' });
        const coefficients = { diffusivity: yield* diffusivity.at([]), source: yield* source.at([]) };
        const problem = { mesh, boundary, velocity: yield* need(velocity), ...coefficients };
        return yield* advectAndDiffuse(problem, rate && (yield* need(rate)), (yield* need(clock))[1] / steps, steps);
      },
    };
    return {
      kind: 'action',
      timing: 'uses',
      velocity: flow,
      conditions,
      after: withContents(state, {
        [identity]: { values: sound(memberOf(advanced, 'temperature'), mesh, 'the temperature', node), units },
        [rateName]: { values: memberOf(advanced, 'rate') },
      }),
      *problems(): Task<Problem[]> {
        const times = yield* courant();
        if (method !== 'SUPG' || times <= 2) return [];
        const message = `the time step is ${toDigits(times, 2)} times the stable one: the preview splits it, but Underworld's SUPG would blow up`;
        const fixes = context.fix('Use SLCN', { settings: { method: 'SLCN' } });
        return [{ ...context.place, severity: 'warning', code: 'time-step', message, fixes }];
      },
    };
  },
});
