import { ModelError } from '../../base/model/problem.ts';
import { hash } from '../../base/util/hash.ts';
import { counted, formatCount } from '../../base/util/wording.ts';
import { GEOMETRY, geometryArguments, geometryIn, kindOf, type ElementKind } from '../mesh/element-geometry.ts';
import { elementCount, gridKey, type Grid } from '../mesh/grid.ts';
import { emptyBuckets, locatePoints, pointsByElement, type PointsByElement } from '../mesh/points-by-element.ts';
import { memberOf, need, type Resource, type Task } from '../runtime/resource.ts';
import type { Builder, Pointer } from '../wasm/builder.ts';
import { defineKernel, runKernel, type Arguments } from '../wasm/kernel.ts';
import {
  add,
  and,
  div,
  lt,
  min,
  mul,
  or,
  pairOf,
  quadOf,
  shiftLanesLeft,
  shuffle,
  sub,
  toDouble,
  toPair,
  toQuad,
  type Operand,
  type Value,
} from '../wasm/values.ts';
import type { Swarm } from './swarm.ts';

/** Pixels along each axis of an element. Underworld rasterises the cells on as many. A row of them fills four vectors. */
const RASTER = 15;
const VECTORS = [0, 1, 2, 3];

/**
 * A pixel's squared distance from a particle is a whole number of `1 / scale²`, with the particle's place in its element in
 * the lowest `bits`. So the least of them names the nearest, and of two that are as near, the earlier.
 */
const RASTERISING = {
  ...GEOMETRY,
  starts: 'i32',
  items: 'i32',
  bits: 'int',
  mask: 'int',
  scale: 'double',
  /** Room for each of an element's particles: its distances along each axis, and its pixels' count and coordinates' sums. */
  distances: 'i32',
  sums: 'i32',
  located: 'sum',
  centroids: 'result',
  weights: 'result',
} as const;

type Rasterising = Arguments<typeof RASTERISING>;

/** Adding this to a double leaves the nearest whole number in its low word. */
const ROUNDER = 2 ** 52;

function measure(k: Builder, { bits, scale }: Rasterising, into: Pointer, local: Value, place?: Operand): void {
  const [centre, unit] = [k.let(toPair(sub(mul(local, RASTER), 0.5))), k.let(toPair(scale))];
  for (const vector of VECTORS) {
    const [a, b] = [0, 2].map((lane) => {
      const gap = k.keep(mul(sub(pairOf(4 * vector + lane, 4 * vector + lane + 1), centre), unit));
      return add(mul(gap, gap), ROUNDER);
    });
    const squares = shiftLanesLeft(shuffle(a, b, [0, 2, 4, 6], 'i32x4'), bits);
    into.set(4 * vector, place === undefined ? squares : or(squares, toQuad(place)));
  }
}

/** Gives each pixel of a row to the nearest of an element's particles. */
function shareRow(k: Builder, args: Rasterising, end: Pointer, across: readonly Operand[], pixel: Value): void {
  const least = VECTORS.map(() => k.let(-1, 'i32x4'));
  const own = args.distances.from(0);
  k.while(own.isBefore(end), () => {
    const toRow = k.keep(add(...across.map((step, axis) => own.splatAt(add(step, 16 * (axis + 1))))));
    least.forEach((nearest, vector) => nearest.set(min(nearest, add(own.vectorAt(4 * vector), toRow))));
    own.advance(16 * (across.length + 1));
  });
  const winners = k.scratch('i32', 16);
  least.forEach((nearest, vector) => winners.set(4 * vector, nearest));
  for (let x = 0; x < RASTER; x++)
    args.sums.from(mul(and(winners.at(x), args.mask), 4)).add(0, add(pixel, quadOf(0, x, 0, 0)));
}

const rasterising = defineKernel(RASTERISING, (k, args, kind: ElementKind) => {
  const n = kind.dimension;
  const axes = Array.from({ length: n }, (_, axis) => axis);
  const geometryOf = geometryIn(k, args, kind);
  k.for(args.from, args.to, (element) => {
    const items = args.items.from(args.starts.at(element));
    const count = k.keep(sub(args.starts.at(add(element, 1)), args.starts.at(element)));
    const localOf = (place: Value): Pointer => args.located.from(add(mul(items.at(place), n + 1), 1));
    k.for(0, count, (place) => {
      const local = localOf(place);
      for (const axis of axes)
        measure(
          k,
          args,
          args.distances.from(mul(add(mul(place, n), axis), 16)),
          local.at(axis),
          axis === 0 ? place : undefined,
        );
      args.sums.set(mul(place, 4), quadOf(0, 0, 0, 0));
    });

    const end = args.distances.from(mul(count, 16 * n));
    const pixel = k.let(quadOf(1, 0, 0, 0));
    k.for(0, n === 3 ? RASTER : 1, (z) => {
      k.for(0, RASTER, (y) => {
        shareRow(k, args, end, [y, z].slice(0, n - 1), pixel);
        pixel.set(add(pixel, quadOf(0, 0, 1, 0)));
      });
      pixel.set(add(pixel, quadOf(0, 0, -RASTER, 1)));
    });

    const { map } = geometryOf(element);
    k.for(0, count, (place) => {
      const [sums, local, particle] = [args.sums.from(mul(place, 4)), localOf(place), k.let(items.at(place))];
      const pixels = k.let(toDouble(sums.at(0)));
      // A particle that won no pixel stays where it is, with no weight.
      k.if(lt(0, pixels), () => {
        const share = k.let(div(1 / RASTER, pixels));
        for (const axis of axes) local.set(axis, add(mul(toDouble(sums.at(1 + axis)), share), 0.5 / RASTER));
      });
      const { position, determinant } = map(axes.map((axis) => k.let(local.at(axis))));
      position.forEach((coordinate, axis) => args.centroids.set(add(mul(particle, n), axis), coordinate));
      args.weights.set(particle, mul(determinant, pixels, RASTER ** -n));
    });
  });
});

type Cells = Record<'centroids' | 'weights' | 'located', Float64Array>;

function* voronoiCells(grid: Grid, located: Float64Array, { starts, items }: PointsByElement): Task<Cells> {
  const dimension = grid.resolution.length;
  let most = 2;
  for (let i = 1; i < starts.length; i++) most = Math.max(most, starts[i] - starts[i - 1]);
  const bits = Math.ceil(Math.log2(most));
  const results = {
    located: located.slice(),
    centroids: new Float64Array(items.length * dimension),
    weights: new Float64Array(items.length),
  };
  yield* runKernel(rasterising(kindOf(grid)), elementCount(grid), {
    ...(yield* geometryArguments(grid)),
    ...results,
    starts,
    items,
    bits,
    mask: 2 ** bits - 1,
    // Squared distances are below 2¹⁰.
    scale: Math.sqrt(2 ** (22 - bits)),
    distances: new Int32Array(16 * dimension * most),
    sums: new Int32Array(4 * most),
  });
  return results;
}

/** A point for each particle, at the centroid of its Voronoi cell within its element, weighted by the cell's size. */
export function voronoiSwarm(swarm: Swarm, node: string): Swarm & Required<Pick<Swarm, 'weights'>> {
  const { grid } = swarm.mesh;
  const particles = locatePoints(grid, swarm);
  const byElement = pointsByElement(grid, particles);

  const cells: Resource<Cells> = {
    key: hash('voronoi', swarm.coordinates.key, gridKey(grid)),
    node,
    *build() {
      const buckets = yield* need(byElement);
      const empty = emptyBuckets(buckets);
      if (empty > 0) {
        const share = `${formatCount(empty)} of the mesh's ${counted(elementCount(grid), 'element')}`;
        throw new ModelError(`Voronoi cells need a particle in every element, and there is none in ${share}`, {
          code: 'empty-elements',
        });
      }
      return yield* voronoiCells(grid, yield* need(particles), buckets);
    },
  };
  return {
    ...swarm,
    coordinates: memberOf(cells, 'centroids'),
    weights: memberOf(cells, 'weights'),
    located: memberOf(cells, 'located'),
    byElement,
  };
}
