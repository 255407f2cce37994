import { hash } from '../../base/util/hash.ts';
import { inSlices, type Resource } from '../runtime/resource.ts';
import { ElementMap } from './element-map.ts';
import { elementCount, gridKey, type Grid } from './grid.ts';

/** The least distance between two nodes of one element, which limits a stable time step. */
export const leastSpacing = (grid: Grid): Resource<number> => ({
  key: hash('least spacing', gridKey(grid)),
  *build() {
    const element = yield* ElementMap.of(grid);
    const { dimension, nodes } = element;
    let least = Infinity;
    yield* inSlices(grid.deformed ? elementCount(grid) : 1, (from, to) => {
      for (let index = from; index < to; index++) {
        element.select(index);
        for (let a = dimension; a < nodes.length; a += dimension) {
          for (let b = 0; b < a; b += dimension) {
            let square = 0;
            for (let axis = 0; axis < dimension; axis++) square += (nodes[a + axis] - nodes[b + axis]) ** 2;
            least = Math.min(least, square);
          }
        }
      }
    });
    return Math.sqrt(least);
  },
});
