import { hash } from '../../base/util/hash.ts';
import { ElementMap, positionsInElements, repeated, type Pattern } from '../mesh/element-map.ts';
import { elementCount, gridKey, stridesOf, type Grid } from '../mesh/grid.ts';
import { gaussPoints } from '../mesh/quadrature.ts';
import { inSlices, type ArrayResource } from '../runtime/resource.ts';

export const LAYOUTS = ['space filler', 'Gauss', 'random', 'global space filler'] as const;
export type ParticleLayout = (typeof LAYOUTS)[number];

/** Direction numbers of Sobol's sequence for three axes, from the polynomials 1, x + 1 and x² + x + 1. */
const DIRECTIONS = [0, 1, 2].map((axis) => {
  const numbers = [2 ** 31, axis === 0 ? 2 ** 30 : 3 * 2 ** 30];
  for (let bit = 2; bit < 32; bit++) {
    const [last, before] = [numbers[bit - 1], numbers[bit - 2]];
    numbers.push([last >>> 1, last ^ (last >>> 1), last ^ before ^ (before >>> 2)][axis] >>> 0);
  }
  return Uint32Array.from(numbers);
});

/** Scrambles a whole number into 32 even bits. */
function scramble(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x7feb352d);
  bits = Math.imul(bits ^ (bits >>> 15), 0x846ca68b);
  return bits ^ (bits >>> 16);
}

const toFraction = (bits: number): number => ((bits >>> 0) + 0.5) / 2 ** 32;

/** Flipping the same bits of every point keeps the sequence even, and keeps its points off the elements' edges. */
function sobol(index: number, into: Float64Array, seed: number): void {
  for (let axis = 0; axis < into.length; axis++) {
    let bits = scramble(3 * seed + axis + 1);
    for (let rest = index; rest !== 0; rest &= rest - 1) bits ^= DIRECTIONS[axis][31 - Math.clz32(rest & -rest)];
    into[axis] = toFraction(bits);
  }
}

function patternOf(layout: ParticleLayout, count: number, dimension: number, seed: number): Pattern {
  if (layout === 'Gauss') return repeated(gaussPoints(count, dimension).map(({ local }) => local));
  const random = (index: number, into: Float64Array): void => {
    for (let axis = 0; axis < dimension; axis++)
      into[axis] = toFraction(scramble(scramble(3 * index + axis + 1) + seed));
  };
  const even = (index: number, into: Float64Array): void =>
    sobol(index % count, into, seed + Math.floor(index / count));
  return { key: hash(layout, count, seed), perElement: count, local: layout === 'random' ? random : even };
}

/** One even sequence over the whole grid, which follows its deformation. */
function overWholeGrid(grid: Grid, total: number, seed: number): ArrayResource {
  return {
    key: hash('global sobol', gridKey(grid), total, seed),
    *build() {
      const element = yield* ElementMap.of(grid);
      const { dimension } = element;
      const strides = stridesOf(grid.resolution);
      const positions = new Float64Array(total * dimension);
      const local = new Float64Array(dimension);
      yield* inSlices(total, (from, to) => {
        for (let particle = from; particle < to; particle++) {
          sobol(particle, local, seed);
          let index = 0;
          for (let axis = 0; axis < dimension; axis++) {
            const along = local[axis] * grid.resolution[axis];
            index += Math.floor(along) * strides[axis];
            local[axis] = along % 1;
          }
          element.select(index);
          element.map(local);
          positions.set(element.position, particle * dimension);
        }
      });
      return positions;
    },
  };
}

/** `count` is particles for each element, or for the Gauss layout, for each axis of an element. */
export const particleCount = (grid: Grid, layout: ParticleLayout, count: number): number =>
  elementCount(grid) * (layout === 'Gauss' ? count ** grid.resolution.length : count);

export function layOutParticles(grid: Grid, layout: ParticleLayout, count: number, seed: number): ArrayResource {
  if (layout === 'global space filler') return overWholeGrid(grid, particleCount(grid, layout, count), seed);
  return positionsInElements(grid, patternOf(layout, count, grid.resolution.length, seed));
}
