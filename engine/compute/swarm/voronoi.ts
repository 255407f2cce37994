import { ModelError } from '../../base/model/problem.ts';
import { hash } from '../../base/util/hash.ts';
import { counted, formatCount } from '../../base/util/wording.ts';
import { ElementMap } from '../mesh/element-map.ts';
import { elementCount, gridKey } from '../mesh/grid.ts';
import { emptyBuckets, locatePoints, pointsByElement } from '../mesh/points-by-element.ts';
import { inSlices, memberOf, need, type Resource } from '../runtime/resource.ts';
import type { Swarm } from './swarm.ts';

/** Pixels along each axis of an element. Underworld rasterises the cells on as many. */
const RASTER = 15;

/** Shares one element's pixels among its particles, a row at a time, by the lower envelope of their distances. */
class Rasteriser {
  /** For each particle: its pixels, and the sums of their coordinates. */
  readonly sums: Float64Array;
  /** Each particle's coordinates, in pixels from the centre of the first. */
  readonly particles: Float64Array;
  readonly #order: Int32Array;
  /** The envelope: its particles, the first pixel of each, and each one's squared distance from the row's first. */
  readonly #owners: Int32Array;
  readonly #firsts: Int32Array;
  readonly #squares: Float64Array;

  constructor(most: number) {
    this.sums = new Float64Array(4 * most);
    this.particles = new Float64Array(3 * most);
    [this.#order, this.#owners, this.#firsts] = [0, 1, 2].map(() => new Int32Array(most + 1));
    this.#squares = new Float64Array(most);
  }

  run(count: number, dimension: number): void {
    const { particles } = this;
    const order = this.#order;
    for (let i = 0; i < count; i++) {
      let place = i;
      for (; place > 0 && particles[3 * order[place - 1]] > particles[3 * i]; place--) order[place] = order[place - 1];
      order[place] = i;
    }
    this.sums.fill(0, 0, 4 * count);
    for (let z = 0; z < (dimension === 3 ? RASTER : 1); z++) {
      for (let y = 0; y < RASTER; y++) this.#row(count, y, z);
    }
  }

  #row(count: number, y: number, z: number): void {
    const { particles, sums } = this;
    const owners = this.#owners;
    const firsts = this.#firsts;
    const squares = this.#squares;
    let top = 0;
    for (let i = 0; i < count; i++) {
      const particle = this.#order[i];
      const x = particles[3 * particle];
      const square = x * x + (y - particles[3 * particle + 1]) ** 2 + (z - particles[3 * particle + 2]) ** 2;
      let first = 0;
      for (; top > 0; top--) {
        const rival = owners[top - 1];
        const gap = 2 * (x - particles[3 * rival]);
        // A pixel that is as near to two goes to the earlier, whatever the rounding.
        const lead = square - squares[top - 1] + (particle < rival ? -1e-9 : 1e-9);
        first = lead >= gap * RASTER ? RASTER : lead <= 0 ? 0 : Math.ceil(lead / gap);
        if (first > firsts[top - 1]) break;
      }
      if (first >= RASTER) continue;
      owners[top] = particle;
      squares[top] = square;
      firsts[top++] = first;
    }
    firsts[top] = RASTER;
    for (let i = 0; i < top; i++) {
      const at = 4 * owners[i];
      const pixels = firsts[i + 1] - firsts[i];
      sums[at] += pixels;
      sums[at + 1] += (pixels * (firsts[i] + firsts[i + 1] - 1)) / 2;
      sums[at + 2] += pixels * y;
      sums[at + 3] += pixels * z;
    }
  }
}

/** A point for each particle, at the centroid of its Voronoi cell within its element, weighted by the cell's size. */
export function voronoiSwarm(swarm: Swarm, node: string): Swarm & Required<Pick<Swarm, 'weights'>> {
  const { dimension } = swarm;
  const { grid } = swarm.mesh;
  const particles = locatePoints(grid, swarm);
  const width = dimension + 1;

  const cells: Resource<Record<'centroids' | 'weights' | 'located', Float64Array>> = {
    key: hash('voronoi', swarm.coordinates.key, gridKey(grid)),
    node,
    *build() {
      const located = (yield* need(particles)).slice();
      const buckets = yield* need(pointsByElement(grid, particles));
      const { starts, items } = buckets;
      const empty = emptyBuckets(buckets);
      if (empty > 0) {
        const share = `${formatCount(empty)} of the mesh's ${counted(elementCount(grid), 'element')}`;
        throw new ModelError(`Voronoi cells need a particle in every element, and there is none in ${share}`, {
          code: 'empty-elements',
        });
      }

      const map = yield* ElementMap.of(grid);
      const raster = new Rasteriser(starts.reduce((most, start, i) => Math.max(most, start - (starts[i - 1] ?? 0))));
      const centroids = new Float64Array(items.length * dimension);
      const weights = new Float64Array(items.length);
      const local = new Float64Array(dimension);
      const pixelsInAll = RASTER ** dimension;
      yield* inSlices(elementCount(grid), (from, to) => {
        for (let element = from; element < to; element++) {
          const first = starts[element];
          const count = starts[element + 1] - first;
          for (let i = 0; i < count; i++) {
            for (let axis = 0; axis < dimension; axis++)
              raster.particles[3 * i + axis] = located[items[first + i] * width + 1 + axis] * RASTER - 0.5;
          }
          raster.run(count, dimension);
          map.select(element);
          for (let i = 0; i < count; i++) {
            const particle = items[first + i];
            const pixels = raster.sums[4 * i];
            // A particle that won no pixel stays where it is, with no weight.
            for (let axis = 0, at = particle * width + 1; axis < dimension; axis++, at++) {
              if (pixels > 0) located[at] = (raster.sums[4 * i + 1 + axis] / pixels + 0.5) / RASTER;
              local[axis] = located[at];
            }
            map.map(local);
            for (let axis = 0; axis < dimension; axis++) centroids[particle * dimension + axis] = map.position[axis];
            weights[particle] = (map.determinant * pixels) / pixelsInAll;
          }
        }
      });
      return { centroids, weights, located };
    },
  };
  return {
    ...swarm,
    coordinates: memberOf(cells, 'centroids'),
    weights: memberOf(cells, 'weights'),
    located: memberOf(cells, 'located'),
  };
}
