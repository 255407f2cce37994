import { expect, test } from 'vitest';
import { rowKeys } from '../../base/model/types.ts';
import { buildModel, formula, wire } from '../../testing.ts';
import { cardLayoutOf, withoutRoundOff } from './card-layout.ts';
import { linksInto } from './graph.ts';
import { estimateSize } from './size.ts';
import { taggedLinks } from './wire-tags.ts';

function foldedIn(sketch) {
  const model = buildModel({ node: sketch });
  return cardLayoutOf(model.nodes[0], model).folded;
}

test("a preset's numbers fold away, but for those that are typed", () => {
  const type = 'dislocationCreep';
  expect(foldedIn({ type })).toEqual(['floor', 'prefactor', 'n', 'energy', 'volume']);
  expect(foldedIn({ type, inputs: { n: 3 } })).not.toContain('n');
  expect(foldedIn({ type, settings: { law: 'Your own numbers' } })).toEqual([]);
});

test('six materials with five properties take less than half the height of a laptop screen', () => {
  const properties = ['density', 'viscosity', 'cohesion', 'friction', 'heating'];
  const model = buildModel({ rocks: { type: 'materials', rows: rowKeys(6), settings: { properties } } });
  const { width, height } = estimateSize(model.nodes[0], model);
  expect(height).toBeLessThan(330);
  expect(width).toBeLessThan(600);
});

test("long wires from a much used node are tags, and so are those into a table's cells", () => {
  const user = formula('T', { T: wire('T') });
  const model = buildModel({
    T: formula('y'),
    near: user,
    far: user,
    rocks: { type: 'materials', inputs: { 'shape.r1': wire('near'), 'density.r1': wire('near') } },
    end: formula('a', { a: wire('T') }),
  });
  const places = { T: 0, near: 200, far: 900, rocks: 1200, end: -300 };
  for (const node of model.nodes) node.position = { x: places[node.name], y: 0 };
  const tagged = taggedLinks({ model, nodes: model.nodes }, linksInto(model.nodes));
  expect([...tagged].map(({ node, socket }) => `${node}.${socket}`)).toEqual(['far.T', 'rocks.density.r1', 'end.a']);
});

test.each([
  ['30.000000000000004', '30'],
  ['(0.30000000000000004, -2.9999999999999996e21) Pa s', '(0.3, -3e21) Pa s'],
  ['1.0000000001', '1.0000000001'],
  ['0.6617862432866722', '0.6617862432866722'],
])('%s shows as %s', (text, shown) => expect(withoutRoundOff(text)).toBe(shown));
