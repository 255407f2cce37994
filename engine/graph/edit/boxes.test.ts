import { expect, test } from 'vitest';
import { buildModel } from '../../testing.ts';
import { boxOf, GAP, nearestSpot } from './boxes.ts';
import { graphOf } from './graph.ts';

test('a new node steps past a tall one that it grazes, and below one that it covers', () => {
  const model = buildModel({ creep: { type: 'dislocationCreep' } });
  const { x, y, width, height } = boxOf(model.nodes[0], model);
  const spotFor = (left, top) => nearestSpot(graphOf(model), { x: left, y: top, width: 160, height: 300 });
  expect(spotFor(x + width - 20, y)).toEqual({ x: x + width + GAP.x, y });
  expect(spotFor(x, y + height - 20)).toEqual({ x, y: y + height + GAP.y });
});
