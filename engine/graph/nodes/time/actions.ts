import { atPoint, errorOf, ModelError } from '../../../base/model/problem.ts';
import type { Dimension } from '../../../base/units/dimension.ts';
import { parseUnit } from '../../../base/units/unit.ts';
import { rowAt } from '../../../base/util/numbers.ts';
import { constant, load, type Expr } from '../../../compute/compile/expression.ts';
// What actions share.
import { firstOutside } from '../../../compute/fem/vectors.ts';
import { isContinuous } from '../../../compute/mesh/mesh.ts';
import type { Points } from '../../../compute/runtime/points.ts';
import { need, type ArrayResource } from '../../../compute/runtime/resource.ts';
import type { AnyContext } from '../../declaration/checks.ts';
import type { Socket } from '../../declaration/definition.ts';
import { clockIn, type Variable } from '../../declaration/state.ts';
import { fnOf, type Fn } from '../../declaration/values.ts';

export const ACTION: Socket = { name: 'value', label: 'action', kind: 'action' };

export const STABLE_STEP: Socket = {
  name: 'stableStep',
  label: 'stable step',
  help: "The longest time step that is safe, as Underworld's get_max_dt gives it.",
};

export const VELOCITY: Socket = { name: 'velocity', help: 'A mesh variable.' };

/** In the order in which the clock holds them. */
export const READINGS = ['time', 'dt', 'step'] as const;

export const reading = ({ state }: AnyContext, name: (typeof READINGS)[number]): Expr =>
  load(clockIn(state), constant(READINGS.indexOf(name)));

/** A model whose lengths have units has units of time too. */
export const timeUnits = (context: AnyContext): Dimension | undefined =>
  context.coordinateUnits() && parseUnit('s').dimension;

/** One computed number, as a length of time. */
export const duration = (context: AnyContext, values: ArrayResource, index = 0): Fn =>
  fnOf([load(values, constant(index))], { units: timeUnits(context) });

export function velocityOf(context: AnyContext): Variable {
  const velocity = context.variable('velocity');
  const { dimension, element } = velocity.mesh;
  if (isContinuous(element) && velocity.size === dimension) return velocity;
  throw new ModelError(`the velocity must be a mesh variable with ${dimension} numbers at each node`, {
    socket: 'velocity',
  });
}

/** The same rows, which fail where one is NaN, or infinite if that cannot be used. */
export function sound(
  values: ArrayResource,
  points: Points,
  what: string,
  node: string,
  limit = Number.MAX_VALUE,
): ArrayResource {
  return {
    key: `${values.key}/sound`,
    node,
    *build() {
      const rows = yield* need(values);
      const first = firstOutside(rows, -limit, limit);
      if (first < 0) return rows;
      const positions = yield* need(points.coordinates);
      const row = Math.floor((first * (positions.length / points.dimension)) / rows.length);
      const point = rowAt(positions, points.dimension, row);
      const kind = Number.isNaN(rows[first]) ? 'NaN' : 'infinite';
      throw errorOf({ code: 'not-finite', ...atPoint(`${what} became ${kind}`, point) });
    },
  };
}
