import { expect, test } from 'vitest';
import { buildModel, formula, valuesOf, wire } from '../../testing.ts';

test('a node on an interface falls on the side that it does in Underworld', () => {
  const model = buildModel(
    {
      mesh: { type: 'mesh', inputs: { resolution: '(1, 24)', min: '(-120, -120) km', max: '(120, 0) km' } },
      moho: { type: 'constant', inputs: { value: '35 km' } },
      crust: formula('-y < moho', { moho: wire('moho') }),
    },
    { scaling: { length: '100 km' } },
  );
  // Both are from Underworld 2.16. The 18th row of nodes is 35 km deep.
  expect(valuesOf(model, 'moho')).toEqual([[0.35000000000000003]]);
  expect(valuesOf(model, 'crust', 'mesh').findIndex(([isCrust]) => isCrust)).toBe(2 * 17);
});
