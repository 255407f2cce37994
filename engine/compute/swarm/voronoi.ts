import { ModelError } from '../../base/model/problem.ts';
import { hash } from '../../base/util/hash.ts';
import { counted, formatCount } from '../../base/util/wording.ts';
import { valuesAt } from '../compile/evaluate.ts';
import { position } from '../compile/expression.ts';
import { sortIntoBuckets } from '../mesh/buckets.ts';
import { ElementMap } from '../mesh/element-map.ts';
import { elementCount, lattice, gridKey, stridesOf } from '../mesh/grid.ts';
import { locate } from '../mesh/locate.ts';
import { flatIndex } from '../mesh/location.ts';
import { inSlices, memberOf, need, type Resource } from '../runtime/resource.ts';
import type { Swarm } from './swarm.ts';

/** Pixels along each axis of an element, in 2D and in 3D. Like Underworld, this rasterises the cells. */
const RASTER: Record<number, number> = { 2: 24, 3: 10 };

/** A point for each particle, at the centroid of its Voronoi cell within its element, weighted by the cell's size. */
export function voronoiSwarm(swarm: Swarm, node: string): Swarm {
  const { dimension } = swarm;
  const { grid } = swarm.mesh;
  const { cell, local } = locate(grid, position(dimension));
  const located = valuesAt([flatIndex(grid, 'element stride', cell, stridesOf(grid.resolution)), ...local], swarm);
  const width = dimension + 1;

  const cells: Resource<{ centroids: Float64Array; weights: Float64Array }> = {
    key: hash('voronoi', swarm.coordinates.key, gridKey(grid)),
    node,
    *build() {
      const rows = yield* need(located);
      const element = yield* ElementMap.of(grid);
      const count = rows.length / width;
      const elements = elementCount(grid);
      const { starts, items } = yield* sortIntoBuckets(
        { low: [0], high: [elements] },
        [elements],
        count,
        (particle, box) => {
          box.low[0] = box.high[0] = rows[particle * width] + 0.5;
        },
      );
      const empty = starts.reduce((total, start, i) => total + Number(start === starts[i + 1]), 0);
      if (empty > 0) {
        const share = `${formatCount(empty)} of the mesh's ${counted(elements, 'element')}`;
        throw new ModelError(`Voronoi cells need a particle in every element, and there is none in ${share}`);
      }

      const side = RASTER[dimension];
      const pixels = lattice(grid.resolution.map(() => side)).map((pixel) => pixel.map((i) => (i + 0.5) / side));
      const sums = new Float64Array(count * dimension);
      const weights = new Float64Array(count);

      function nearestIn(index: number, pixel: number[]): number {
        let [nearest, nearestSquare] = [0, Infinity];
        for (let item = starts[index]; item < starts[index + 1]; item++) {
          let square = 0;
          for (let axis = 0; axis < dimension; axis++)
            square += (rows[items[item] * width + 1 + axis] - pixel[axis]) ** 2;
          if (square < nearestSquare) [nearest, nearestSquare] = [items[item], square];
        }
        return nearest;
      }

      yield* inSlices(elements * pixels.length, (from, to) => {
        for (let i = from; i < to; i++) {
          const [index, pixel] = [Math.floor(i / pixels.length), pixels[i % pixels.length]];
          if (i % pixels.length === 0) element.select(index);
          element.map(pixel);
          const particle = nearestIn(index, pixel);
          const weight = element.determinant / pixels.length;
          weights[particle] += weight;
          for (let axis = 0; axis < dimension; axis++)
            sums[particle * dimension + axis] += weight * element.position[axis];
        }
      });
      // A particle that won no pixel stays where it is, with no weight.
      const positions = yield* need(swarm.coordinates);
      const weightAt = (i: number): number => weights[Math.floor(i / dimension)];
      return { centroids: sums.map((sum, i) => (weightAt(i) === 0 ? positions[i] : sum / weightAt(i))), weights };
    },
  };
  return { ...swarm, coordinates: memberOf(cells, 'centroids'), weights: memberOf(cells, 'weights') };
}
