// The sparse factorisation alone, on the matrix of a viscous flow, which it also writes out for CHOLMOD.
import { writeFileSync } from 'node:fs';
import { stiffnessMatrices } from '../engine/compute/fem/assembly.ts';
import { connectivityOf } from '../engine/compute/fem/connectivity.ts';
import { integrationOf } from '../engine/compute/fem/integration.ts';
import { triangleIndex, triangleLength } from '../engine/compute/fem/small-matrix.ts';
import { need } from '../engine/compute/runtime/resource.ts';
import { Runtime } from '../engine/compute/runtime/runtime.ts';
import { analyse, Cholesky } from '../engine/compute/sparse/cholesky.ts';

const WIDTH = 8;

export function timeFactorisation(
  side: number,
  tripletsPath: string,
  orderPath: string,
): { seconds: number; operations: number } {
  const runtime = new Runtime();
  const grid = { resolution: [side, side], min: [0, 0], max: [1, 1], order: 1 } as const;
  const connectivity = runtime.run(need(connectivityOf(grid, 'Q1')));
  const viscosity = new Float64Array(9 * side * side).fill(1);
  const { entries } = runtime.run(stiffnessMatrices(runtime.run(integrationOf(grid, 'Q1')), viscosity, 2));
  const triplets = new Float64Array(3 * entries.length);
  const unknownOf = (element: number, i: number): number =>
    2 * connectivity.elementNodes[4 * element + (i >> 1)] + (i & 1);
  for (let element = 0; element < side * side; element++) {
    for (let i = 0; i < WIDTH; i++) {
      for (let j = 0; j <= i; j++) {
        const at = element * triangleLength(WIDTH) + triangleIndex(i, j);
        // This stands in for boundary conditions, in making the matrix definite.
        if (i === j) entries[at] += 1e-3;
        triplets.set([unknownOf(element, i), unknownOf(element, j), entries[at]], 3 * at);
      }
    }
  }
  const analysis = runtime.run(analyse(connectivity, 2));
  const { nodes, nodeStarts, pivots } = analysis.tables;
  const order = [...pivots].flatMap((count, front) => [
    ...nodes.subarray(nodeStarts[front], nodeStarts[front] + count),
  ]);
  writeFileSync(tripletsPath, triplets);
  writeFileSync(orderPath, Float64Array.from(order.flatMap((node) => [2 * node, 2 * node + 1])));

  const cholesky = new Cholesky(analysis);
  const times = [0, 1, 2].map(() => {
    const start = performance.now();
    runtime.run(cholesky.factorise(entries, new Uint8Array(analysis.unknowns)));
    return (performance.now() - start) / 1000;
  });
  return { seconds: Math.min(...times), operations: analysis.operations };
}
