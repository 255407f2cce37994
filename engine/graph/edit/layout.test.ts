import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildModel, formula, wire } from '../../testing.ts';
import { addFrame, addNode } from './add.ts';
import { boxOf, isFramed, overlap } from './boxes.ts';
import { graphOf, linksInto } from './graph.ts';
import { layOut } from './layout.ts';

function laidOut(model) {
  const nodes = layOut(model.nodes, model);
  return new Map(nodes.map((node) => [node.name, { ...boxOf(node, model), type: node.type }]));
}

function expectNoOverlap(boxes) {
  const sorted = [...boxes.values()].filter(({ type }) => type !== 'frame').toSorted((a, b) => a.x - b.x);
  let overlaps = 0;
  sorted.forEach((a, i) => {
    for (let j = i + 1; j < sorted.length && sorted[j].x < a.x + a.width; j++)
      overlaps += Number(overlap(a, sorted[j]));
  });
  expect(overlaps).toBe(0);
  expect(sorted.every(({ x, y }) => Number.isInteger(x + y))).toBe(true);
}

const modelOf = (count, sourcesOf) =>
  buildModel(
    Object.fromEntries(
      Array.from({ length: count }, (_, i) => {
        const names = i === 0 ? [] : sourcesOf(i).map((source) => `n${source}`);
        return [
          `n${i}`,
          formula(names.join(' + ') || '1', Object.fromEntries(names.map((name) => [name, wire(name)]))),
        ];
      }),
    ),
  );

test('wires run left to right and nothing overlaps', () => {
  fc.assert(
    fc.property(fc.array(fc.array(fc.nat(), { maxLength: 3 }), { maxLength: 20 }), (picks) => {
      const model = modelOf(picks.length, (i) => picks[i].map((pick) => pick % i));
      const boxes = laidOut(model);
      expectNoOverlap(boxes);
      for (const { node, wire: link } of linksInto(model.nodes))
        expect(boxes.get(link.from).x + boxes.get(link.from).width).toBeLessThan(boxes.get(node).x);
    }),
    { seed: 7, numRuns: 25 },
  );
});

test.each([
  ['a chain', (i) => [i - 1]],
  ['a fan', () => [0]],
  ['a tangle', (i) => [i >> 1, (i * 7919) % i, Math.floor(i * 0.9)]],
])('%s of 2,500 nodes is laid out', (_, sourcesOf) => expectNoOverlap(laidOut(modelOf(2500, sourcesOf))));

test('sources stand in the order of the sockets that they feed', () => {
  const boxes = laidOut(modelOf(5, (i) => (i === 4 ? [2, 0, 3, 1] : [])));
  expect(['n0', 'n1', 'n2', 'n3'].toSorted((a, b) => boxes.get(a).y - boxes.get(b).y)).toEqual([
    'n2',
    'n0',
    'n3',
    'n1',
  ]);
});

test('a cycle in a damaged model is laid out too', () => {
  expectNoOverlap(
    laidOut(buildModel({ a: formula('b', { b: wire('b') }), b: formula('a + b', { a: wire('a'), b: wire('b') }) })),
  );
});

test('frames keep what they hold, and nothing else', () => {
  const graph = graphOf(modelOf(6, (i) => [i - 1]));
  graph.nodes.forEach((node, i) => (node.position = { x: 0, y: 400 * i }));
  const inner = addFrame(graph, [boxOf(graph.nodes[2], graph.model)]);
  const outer = addFrame(graph, [boxOf(inner, graph.model), boxOf(graph.nodes[3], graph.model)]);
  addNode(graph, { type: 'note', settings: { text: 'A note' } });
  const boxes = laidOut(graph.model);
  const heldBy = ({ name }) => [...boxes.keys()].filter((other) => isFramed(boxes.get(other), boxes.get(name)));
  expect(heldBy(inner)).toEqual(['n2']);
  expect(heldBy(outer)).toEqual(['n2', 'n3', inner.name]);
  expectNoOverlap(boxes);
});
