import fc from 'fast-check';
import { expect, test } from 'vitest';
import { connectivityOf } from '../fem/connectivity.ts';
import { Runtime } from '../runtime/runtime.ts';
import { analyse, Cholesky } from './cholesky.ts';

const run = (task) => new Runtime().run(task);

/** Numbers from −1 to 1 that look random. */
const noise = (i: number) => Math.sin(i * i * 12.9898 + 1);

const lattices = fc.record({
  resolution: fc.oneof(
    fc.array(fc.integer({ min: 1, max: 13 }), { minLength: 2, maxLength: 2 }),
    fc.array(fc.integer({ min: 1, max: 3 }), { minLength: 3, maxLength: 3 }),
  ),
  order: fc.constantFrom(1, 2),
  periodic: fc.array(fc.boolean(), { minLength: 3, maxLength: 3 }),
  size: fc.integer({ min: 1, max: 3 }),
});

test('it solves on any lattice, with any unknowns fixed', () => {
  const property = fc.property(lattices, ({ size, ...grid }) => {
    const connectivity = run(connectivityOf(grid, `Q${grid.order}`).build());
    const { nodeCount, nodesPerElement, elementNodes } = connectivity;
    const width = nodesPerElement * size;
    const entry = (element, i, j) => (i === j ? width : 0) + noise(element + i * j + 3 * (i + j));
    const isFixed = Uint8Array.from({ length: nodeCount * size }, (_, i) => Number(noise(i) > 0.9));
    const expected = new Float64Array(isFixed.length);
    const unknownsOf = (element) =>
      Array.from(
        { length: width },
        (_, i) => elementNodes[element * nodesPerElement + Math.floor(i / size)] * size + (i % size),
      );
    const elements = Array.from({ length: elementNodes.length / nodesPerElement }, (_, element) => unknownsOf(element));
    for (const unknown of elements.flat()) expected[unknown] = isFixed[unknown] ? 0 : noise(unknown + 7);
    const vector = new Float64Array(isFixed.length);
    elements.forEach((unknowns, element) =>
      unknowns.forEach((row, i) => {
        if (!isFixed[row]) unknowns.forEach((column, j) => (vector[row] += entry(element, i, j) * expected[column]));
      }),
    );

    const cholesky = new Cholesky(run(analyse(connectivity, size)));
    const triangles = elements.flatMap((unknowns, element) =>
      unknowns.flatMap((_, i) => Array.from({ length: i + 1 }, (_, j) => entry(element, i, j))),
    );
    run(cholesky.factorise(Float64Array.from(triangles), isFixed));
    run(cholesky.solve(vector));
    cholesky.release();
    expect(Math.max(...vector.map((value, i) => Math.abs(value - expected[i])))).toBeLessThan(1e-12);
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test('a matrix that is not positive definite is refused', () => {
  const connectivity = run(connectivityOf({ resolution: [3, 3], order: 1 }, 'Q1').build());
  const cholesky = new Cholesky(run(analyse(connectivity, 1)));
  const matrices = new Float64Array(90).map((_, i) => -[1, 2, 1, 0, 0, 1, 0, 0, 0, 1][i % 10]);
  expect(() => run(cholesky.factorise(matrices, new Uint8Array(16)))).toThrow('no single solution');
});
