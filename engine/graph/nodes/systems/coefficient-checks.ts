import { atPoint, errorOf, ModelError, tryOrUndefined, type Fix } from '../../../base/model/problem.ts';
import { inRow, unusedRowKey, type Literal } from '../../../base/model/types.ts';
import { rowAt } from '../../../base/util/numbers.ts';
import { counted, formatCount, formatPoint } from '../../../base/util/wording.ts';
import type { Coefficient } from '../../../compute/fem/coefficient.ts';
import { firstOutside } from '../../../compute/fem/vectors.ts';
import { centreOf } from '../../../compute/mesh/element-map.ts';
import { elementCount } from '../../../compute/mesh/grid.ts';
import type { Mesh } from '../../../compute/mesh/mesh.ts';
import { emptyBuckets, locatePoints, pointsByElement } from '../../../compute/mesh/points-by-element.ts';
import { positionsOf } from '../../../compute/runtime/points.ts';
import { need, type Task } from '../../../compute/runtime/resource.ts';
import type { Swarm } from '../../../compute/swarm/swarm.ts';
import type { AnyContext } from '../../declaration/checks.ts';
import { particlesOf } from '../../declaration/state.ts';
import type { Finding } from '../../declaration/system.ts';
import { gaussSite } from '../../declaration/values.ts';
import { coarserMesh } from '../coarser.ts';

export type Allowed = 'finite' | 'positive' | 'not negative';

const LEAST = { finite: -Number.MAX_VALUE, positive: Number.MIN_VALUE, 'not negative': 0 };

const WANTED = { finite: 'finite', positive: 'above zero and finite', 'not negative': 'finite and not negative' };

const describe = (value: number): string =>
  Number.isNaN(value) ? 'NaN' : Math.abs(value) === Infinity ? 'infinite' : value === 0 ? 'zero' : 'negative';

/** The same coefficient, which fails where it has a value that no solver can use. */
export function checked(coefficient: Coefficient, socket: string, label: string, allowed: Allowed): Coefficient {
  const least = LEAST[allowed];
  const isBad = (value: number): boolean => !(value >= least && value < Infinity);
  function* at(unknowns: readonly Float64Array[]): Task<Float64Array> {
    const values = yield* coefficient.at(unknowns);
    const first = firstOutside(values, least, Number.MAX_VALUE);
    if (first < 0) return values;

    const { dimension } = coefficient.points;
    const positions = yield* need(positionsOf(coefficient.points));
    const total = positions.length / dimension;
    const size = values.length / total;
    const what = describe(values[first]);
    let [count, low, high] = [0, Infinity, 0];
    for (let point = 0; point < total; point++) {
      const row = values.subarray(point * size, (point + 1) * size);
      if (row.some((value) => isBad(value) && describe(value) === what)) count++;
      else if (!isBad(row[0])) [low, high] = [Math.min(low, row[0]), Math.max(high, row[0])];
    }
    const point = rowAt(positions, dimension, Math.floor(first / size));
    const extent =
      count === total ? 'everywhere' : `at ${formatCount(count)} of ${counted(total, 'integration point')}`;
    const place = count === total ? '' : `, the first at ${formatPoint(point)}`;
    const isAtRest = coefficient.reads[0] && unknowns[0].length > 0 && unknowns[0].every((value) => value === 0);
    const cause = isAtRest ? ' as the solve starts, with everything at rest' : '';
    const words = `${label} must be ${WANTED[allowed]}, but it is ${what} ${extent}`;
    throw new ModelError(words + place + cause, {
      code: 'bad-coefficient',
      withoutPoint: words + cause,
      socket: socket || undefined,
      point,
      numbers: allowed === 'positive' ? [low, high] : undefined,
    });
  }
  return { ...coefficient, at };
}

/** Limits around the sound values that were found, or else usual ones. */
function limitsFor([low, high]: readonly number[], isViscosityWithUnits: boolean): Literal[] {
  if (isViscosityWithUnits) return ['1e18 Pa s', '1e25 Pa s'];
  if (!(high > 0)) return [1e-3, 1e3];
  const first = Math.floor(Math.log10(low));
  return [first, Math.min(Math.max(Math.ceil(Math.log10(high)), first + 1), first + 8)].map((power) =>
    Number(`1e${power}`),
  );
}

export function fixesForCoefficient(context: AnyContext, { socket, numbers }: Finding, mesh: Mesh): Fix[] {
  if (!socket || !numbers) return [];
  const hasUnits =
    socket === 'viscosity' && tryOrUndefined(() => context.fn(socket, gaussSite(mesh)).units) !== undefined;
  const [low, high] = limitsFor(numbers, hasUnits);
  return context.wrap(`Keep it between ${low} and ${high}`, socket, (value) => ({
    type: 'clamp',
    inputs: { value, low, high },
  }));
}

/** Underworld stops at an integration point whose element has no particle to take a value from. */
export function* emptyElements(swarm: Swarm, { grid }: Mesh): Task<void> {
  const buckets = yield* need(pointsByElement(grid, locatePoints(grid, swarm)));
  const empty = emptyBuckets(buckets);
  if (empty === 0) return;
  const point = yield* centreOf(
    grid,
    buckets.starts.findIndex((start, i, starts) => start === starts[i + 1]),
  );
  const share = `${formatCount(empty)} of the mesh's ${counted(elementCount(grid), 'element')}`;
  throw errorOf({
    code: 'empty-elements',
    ...atPoint(`${swarm.name} has no particle in ${share}`, point, ', the first at'),
  });
}

/** A fix that ends the Run's pass by refilling a swarm's elements. */
function addPopulationControl({ model }: AnyContext, swarm: string): Fix[] {
  const run = model.nodes.find(({ type, bypass }) => type === 'run' && !bypass);
  if (!run?.rows) return [];
  const row = unusedRowKey(run.rows);
  const inputs = { [inRow('action', row)]: { type: 'populationControl', inputs: { swarm: { from: swarm } } } };
  return [{ label: 'Add population control', node: run.name, rows: [...run.rows, row], inputs }];
}

export function fixesForParticles(context: AnyContext, swarm: Swarm): Fix[] {
  const { name, count, mesh } = swarm;
  if (context.state.has(particlesOf(swarm))) return addPopulationControl(context, name);
  if (count === undefined) return coarserMesh(context, mesh, 2, 1);
  const perCell = Math.max(20, 2 * Math.ceil(count / elementCount(mesh.grid)));
  return [
    {
      label: `Use ${perCell} particles in each cell`,
      node: name,
      inputs: { count: perCell },
      settings: { layout: 'space filler' },
    },
  ];
}
