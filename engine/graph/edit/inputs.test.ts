import { describe, expect, test } from 'vitest';
import { parseModel, serialiseModel } from '../../base/model/file.ts';
import { buildModel, formula, problemsOf, valuesOf, wire } from '../../testing.ts';
import { followedBy, socketsOf } from '../lowering/sockets.ts';
import { addNode } from './add.ts';
import { copyNodes, pasteNodes } from './clipboard.ts';
import { expandNode } from './expand.ts';
import { graphOf, nodeIn } from './graph.ts';
import { makeGroup, ungroup } from './groups.ts';
import { offersFor } from './offers.ts';
import { connect, removeNodes, setInput } from './wiring.ts';

const ORIGIN = { x: 0, y: 0 };
const B = { node: 'product', socket: 'b' };
const EMPTY_B = [{ message: expect.stringContaining('"b" is empty') }];

const product = (b) =>
  graphOf(
    buildModel({
      five: { type: 'constant', inputs: { value: 5 } },
      product: { type: 'multiply', inputs: { a: 2, b } },
    }),
  );

function grouped() {
  const graph = product(wire('five'));
  makeGroup(graph, ['product']);
  return { graph, inner: graphOf(graph.model, 'make_product') };
}

describe('a socket whose wire has gone', () => {
  test.each([(graph) => removeNodes(graph, ['five']), (graph) => setInput(graph, B)])(
    'gets back the number that it had, even after saving: %#',
    (unwire) => {
      const wired = product(3);
      connect(wired, wire('five'), B);
      const graph = graphOf(parseModel(serialiseModel(wired.model)));
      unwire(graph);
      expect(valuesOf(graph.model, 'product')).toEqual([[6]]);
      expect(serialiseModel(graph.model)).not.toContain('typed');
    },
  );

  test('is empty if it had none, and its source is deleted or left behind', () => {
    const [graph, other] = [product(wire('five')), graphOf(buildModel({}))];
    pasteNodes(other, copyNodes(graph, ['product']), ORIGIN);
    removeNodes(graph, ['five']);
    for (const { model } of [graph, other]) expect(problemsOf(model)).toMatchObject(EMPTY_B);
  });

  test("is empty when a group's input is deleted, or was never filled and is ungrouped", () => {
    const [deleted, unfilled] = [grouped(), grouped()];
    removeNodes(deleted.inner, ['five']);
    setInput(unfilled.graph, { node: 'product', socket: 'five' });
    ungroup(unfilled.graph, 'product');
    for (const { graph } of [deleted, unfilled]) expect(problemsOf(graph.model)).toMatchObject(EMPTY_B);
  });

  test('stays empty when its formula is expanded', () => {
    const graph = graphOf(buildModel({ sum: formula('1 + c') }));
    expandNode(graph, 'sum');
    expect(problemsOf(graph.model)).toMatchObject(EMPTY_B);
  });
});

describe('a group', () => {
  test('is not ungrouped while it is bypassed, and hands on its note', () => {
    const { graph } = grouped();
    Object.assign(nodeIn(graph, 'product'), { bypass: true, note: 'Twice.' });
    expect(() => ungroup(graph, 'product')).toThrow('bypassed');
    delete nodeIn(graph, 'product').bypass;
    ungroup(graph, 'product');
    expect(nodeIn(graph, 'product').note).toBe('Twice.');
  });

  test('that has been edited since it was copied is pasted as it is now', () => {
    const { graph, inner } = grouped();
    const clip = copyNodes(graph, ['product']);
    setInput(inner, { node: 'product', socket: 'a' }, 3);
    const [pasted] = pasteNodes(graph, clip, ORIGIN, { isOwn: true });
    expect(graph.model.groups).toHaveLength(1);
    expect(valuesOf(graph.model, pasted)).toEqual([[15]]);
  });

  test('cannot be pasted inside itself, however deep', () => {
    const { graph, inner } = grouped();
    makeGroup(graph, ['product']);
    expect(() => pasteNodes(inner, copyNodes(graph, ['product']), ORIGIN)).toThrow('inside itself');
  });
});

const inKilometres = () =>
  graphOf(buildModel({ mesh: { type: 'mesh', inputs: { min: '(0, -100) km', max: '(200, 0) km' } } }));

test('a new polygon lies in the mesh, in its units', () => {
  expect(addNode(inKilometres(), { type: 'polygon' }).settings.vertices).toEqual([
    ['40 km', '-80 km'],
    ['160 km', '-80 km'],
    ['100 km', '-20 km'],
  ]);
});

test.each([
  ['circle', 'radius', 'the mesh'],
  ['slab', 'surface', 'the surface'],
  ['diffusionCreep', 'energy', 'the flow law'],
  ['plateCooling', 'thickness', undefined],
])('the default of %s.%s follows %s', (type, name, followed) => {
  const graph = inKilometres();
  const node = addNode(graph, { type });
  const socket = socketsOf(node, graph.model).inputs.find((each) => each.name === name);
  expect(followedBy(node, socket, graph.model)).toBe(followed);
});

test.each([
  ['~five', '~five'],
  ['five^2', 'five**2'],
])('typing %s offers the formula %s, wired', (typed, text) => {
  expect(offersFor(product(1), typed)[0].call).toMatchObject({ settings: { text }, inputs: { five: wire('five') } });
});
