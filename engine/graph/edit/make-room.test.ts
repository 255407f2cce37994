import { expect, test } from 'vitest';
import { buildModel, formula } from '../../testing.ts';
import { boxOf, overlap } from './boxes.ts';
import { makeRoomForGrowth } from './make-room.ts';

test('a node that grows moves its neighbours, and theirs, and no others', () => {
  const places = { grown: [0, 0], right: [200, 0], below: [0, 120], further: [0, 240], far: [0, 900], left: [-200, 0] };
  const before = buildModel(Object.fromEntries(Object.keys(places).map((name) => [name, formula('a')])));
  for (const node of before.nodes) node.position = { x: places[node.name][0], y: places[node.name][1] };
  const grown = { ...before.nodes[0], settings: { text: 'first + second + third + fourth + fifth' } };
  const after = { ...before, nodes: before.nodes.with(0, grown) };
  const model = structuredClone(after);
  makeRoomForGrowth(model, before, after);

  const boxes = model.nodes.map((node) => boxOf(node, model));
  expect(boxes.filter((a) => boxes.some((b) => a !== b && overlap(a, b)))).toEqual([]);
  const moved = model.nodes.filter(({ name, position: { x, y } }) => String([x, y]) !== String(places[name]));
  expect(moved.map(({ name }) => name)).toEqual(['right', 'below', 'further']);
});
