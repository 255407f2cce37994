import { hash } from '../../base/util/hash.ts';
import { gridKey } from '../mesh/grid.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { need, type Task } from '../runtime/resource.ts';
import { massMatrices, subtractProduct } from './assembly.ts';
import { connectivityOf } from './connectivity.ts';
import { integrationOf } from './integration.ts';
import { dot } from './vectors.ts';

function copyComponent(values: Float64Array, k: number, into: Float64Array): void {
  for (let node = 0, size = values.length / into.length; node < into.length; node++)
    into[node] = values[node * size + k];
}

/** √(∫ v·v ÷ ∫ 1) of a mesh variable. */
export function* rootMeanSquare({ grid, element, count }: Mesh, values: Float64Array): Task<number> {
  const connectivity = yield* need(connectivityOf(grid, element));
  const { mass, volume } = yield* need({
    key: hash('mass', gridKey(grid), element),
    *build() {
      const matrices = yield* massMatrices(yield* integrationOf(grid, element));
      const lumped = new Float64Array(count);
      yield* subtractProduct(lumped, matrices, connectivity, new Float64Array(count).fill(-1));
      return { mass: matrices, volume: lumped.reduce((sum, share) => sum + share) };
    },
  });
  const size = values.length / count;
  const [component, product] = [new Float64Array(count), new Float64Array(count)];
  let sum = 0;
  for (let k = 0; k < size; k++) {
    copyComponent(values, k, component);
    yield* subtractProduct(product.fill(0), mass, connectivity, component);
    sum -= dot(component, product);
  }
  return Math.sqrt(sum / volume);
}
