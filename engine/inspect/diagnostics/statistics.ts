import { product, raised, type Dimension } from '../../base/units/dimension.ts';
import { evaluate, valuesAt } from '../../compute/compile/evaluate.ts';
import { constant, dot, unary, type Expr } from '../../compute/compile/expression.ts';
import { elementCount } from '../../compute/mesh/grid.ts';
import { integralOf, volumeQuadrature } from '../../compute/mesh/quadrature.ts';
import { positionsOf } from '../../compute/runtime/points.ts';
import { inSlices, need, type Task } from '../../compute/runtime/resource.ts';
import { voronoiSwarm } from '../../compute/swarm/voronoi.ts';
import { gaussSite, meshOf, siteOf, type Fn } from '../../graph/declaration/values.ts';
import type { Lowering } from '../../graph/lowering/lowering.ts';
import { onDefaultPlace, probePointAt, type ProbePoint } from './default-place.ts';

export interface Extreme {
  value: number;
  spot: ProbePoint;
}

export interface Statistics extends Pick<Fn, 'type' | 'units'> {
  /** Such as "4,225 nodes of mesh". */
  over: { count: number; things: string; name?: string };
  lengthUnits?: Dimension;
  /** They are of a vector's magnitude. */
  isMagnitude: boolean;
  /** Of the finite values; absent if there are none. */
  min?: Extreme;
  max?: Extreme;
  mean?: number;
  /** Points that fail or are not finite, and the first of them. */
  bad?: { count: number; spot: ProbePoint };
}

/** Beyond this, an integral is not worth computing unasked. An Integral node has no such limit. */
const MOST_ELEMENTS = { mesh: 300_000, swarm: 10_000 };

const sizeOf = ({ parts }: Fn): Expr => (parts.length === 1 ? parts[0] : unary('sqrt', dot(parts, parts)));

export function* statistics(lowering: Lowering, node: string): Task<Statistics> {
  const { fn, place, name } = onDefaultPlace(lowering, node);
  const { values, codes, count } = yield* evaluate([sizeOf(fn)], place);
  const positions = yield* need(positionsOf(place));
  let [lowest, highest, firstBad, bad, total] = [-1, -1, -1, 0, 0];
  yield* inSlices(count, (from, to) => {
    for (let i = from; i < to; i++) {
      if (codes?.[i] || !Number.isFinite(values[i])) {
        if (bad++ === 0) firstBad = i;
        continue;
      }
      total += values[i];
      if (lowest < 0 || values[i] < values[lowest]) lowest = i;
      if (highest < 0 || values[i] > values[highest]) highest = i;
    }
  });

  const spotOf = (index: number): ProbePoint => probePointAt({ name, place }, positions, index);
  const extreme = (index: number): Extreme | undefined =>
    index < 0 ? undefined : { value: values[index], spot: spotOf(index) };
  return {
    type: fn.type,
    units: fn.units,
    over: { count, things: place.kind === 'swarm' ? 'particles' : 'nodes', name },
    lengthUnits: meshOf(place).units,
    isMagnitude: fn.parts.length > 1,
    min: extreme(lowest),
    max: extreme(highest),
    mean: bad < count ? total / (count - bad) : undefined,
    bad: bad > 0 ? { count: bad, spot: spotOf(firstBad) } : undefined,
  };
}

/** A function's integral over its mesh, by Voronoi cells if it lives on particles, and its mean by volume. */
export function* volumeIntegral(
  lowering: Lowering,
  node: string,
): Task<{ value: number; mean: number; units?: Dimension } | undefined> {
  const { place, fn: atPoints } = onDefaultPlace(lowering, node);
  const { grid, dimension, units } = meshOf(place);
  const cells = place.kind === 'swarm' && atPoints.swarm ? voronoiSwarm(place, node) : undefined;
  if (elementCount(grid) > MOST_ELEMENTS[cells ? 'swarm' : 'mesh']) return undefined;
  const quadrature = cells?.weights ? { ...cells, weights: cells.weights } : volumeQuadrature(grid);
  const fn = lowering.fn(node, cells ? siteOf(cells) : gaussSite(meshOf(place)));
  const [value, volume] = yield* need(integralOf(valuesAt([sizeOf(fn), constant(1)], quadrature), 2, quadrature, node));
  return {
    value,
    mean: value / volume,
    units: fn.units || units ? product(fn.units, raised(units, dimension)) : undefined,
  };
}
