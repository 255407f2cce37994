import { expect, test } from 'vitest';
import { call, guard, input, lt } from '../../compute/compile/expression.ts';
import { givenPoints } from '../../compute/runtime/points.ts';
import { quickResource } from '../../compute/runtime/resource.ts';
import { Runtime } from '../../compute/runtime/runtime.ts';
import { timeFunction } from './benchmark.ts';

const points = givenPoints(1, [1e17, 1, -1e17, 2]);

test('every run computes every point, and the sum does not drift', () => {
  let calls = 0;
  const copy = quickResource('copy', () => (args, results) => (calls++, results.set(args)));
  const { firstMs, bestMs, sum } = new Runtime().run(timeFunction(call(copy, [input(0)], 1), points));
  expect(calls).toBeGreaterThanOrEqual(7 * 4);
  expect(bestMs).toBeLessThanOrEqual(firstMs);
  expect(sum).toBe(3);
});

test('a point that fails is an error, and no time', () => {
  const positive = guard(input(0), lt(0, input(0)), { explain: () => ({ message: 'it is negative' }) });
  expect(() => new Runtime().run(timeFunction([positive], points))).toThrow('it is negative: 1 of 4 points failed');
});
