import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseModel, serialiseModel } from '../../engine/base/model/file.ts';
import { asModelError } from '../../engine/base/model/problem.ts';
import { addFrame, addNode } from '../../engine/graph/edit/add.ts';
import { boxOf, moveBy, overlap } from '../../engine/graph/edit/boxes.ts';
import { copyNodes, pasteNodes } from '../../engine/graph/edit/clipboard.ts';
import { allGraphs, graphOf, linksInto, namesOf } from '../../engine/graph/edit/graph.ts';
import { makeGroup, ungroup } from '../../engine/graph/edit/groups.ts';
import { layOut } from '../../engine/graph/edit/layout.ts';
import { allOffers } from '../../engine/graph/edit/offers.ts';
import { renameNode } from '../../engine/graph/edit/rename.ts';
import { addRow, moveRow, removeRow } from '../../engine/graph/edit/rows.ts';
import { connect, removeNodes, setInput, splice } from '../../engine/graph/edit/wiring.ts';
import { socketsOf } from '../../engine/graph/lowering/sockets.ts';
import { buildModel, formula, valuesOf, wire } from '../../engine/testing.ts';
import { sameResults } from '../worker/same-results.ts';
import {
  beginGesture,
  currentModel,
  edit,
  endGesture,
  openModel,
  openStep,
  redo,
  undo,
  useDocument,
} from './document.ts';

const start = () =>
  buildModel({
    position: { type: 'input' },
    a: formula('2*x + y', { x: wire('position', 'x'), y: wire('position', 'y') }),
    b: { type: 'sin', inputs: { value: wire('a') } },
    test: { type: 'less', inputs: { a: wire('b'), b: 0.5 } },
    c: { type: 'conditional', inputs: { 'when.r1': wire('test'), 'then.r1': wire('a'), otherwise: wire('b') } },
    d: formula('c*a', { c: wire('c'), a: wire('a') }),
  });

const pick = (items, index) => items[index % items.length];
const inletOf = ({ model }, node, index) => ({
  node: node.name,
  socket: pick(socketsOf(node, model).inputs, index)?.name ?? '',
});

/** Each takes a graph, two of its nodes and a number. */
const EDITS = {
  add: (graph, _a, _b, n) => addNode(graph, pick(allOffers(graph), n).call),
  connect: (graph, a, b, n) => connect(graph, { from: a.name }, inletOf(graph, b, n)),
  type: (graph, a, _b, n) => setInput(graph, inletOf(graph, a, n), n % 3 ? `${n}e-3` : undefined),
  splice: (graph, a, b, n) => splice(graph, a.name, inletOf(graph, b, n)),
  remove: (graph, a, _b, n) => removeNodes(graph, [a.name], { heal: n % 2 === 0 }),
  rename: (graph, a, _b, n) => renameNode(graph, a.name, `name_${n % 5}`),
  move: (_, a, b, n) => moveBy([a, b], n % 100, 10),
  bypass: (_, a) => (a.bypass = !a.bypass),
  addRow: (_, a) => a.rows && addRow(a),
  moveRow: (_, a, _b, n) => a.rows && moveRow(a, pick(a.rows, n), 0),
  removeRow: (_, a, _b, n) => a.rows && removeRow(a, pick(a.rows, n)),
  frame: (graph, a) => addFrame(graph, [boxOf(a, graph.model)]),
  paste: (graph, a, b) => pasteNodes(graph, copyNodes(graph, [a.name, b.name]), { x: 0, y: 0 }),
  group: (graph, a, b) => makeGroup(graph, [a.name, b.name]),
  ungroup: (graph, a) => ungroup(graph, graph.nodes.find(({ type }) => type === 'group')?.name ?? a.name),
};

const editsOf = (kinds) =>
  fc.array(fc.tuple(fc.constantFrom(...kinds), fc.nat(), fc.nat(), fc.nat(), fc.nat()), {
    minLength: 10,
    maxLength: 40,
  });

/** An edit may be refused, but must not crash. */
function apply([kind, where, a, b, n]) {
  try {
    edit((draft) => {
      const graph = pick([graphOf(draft), ...allGraphs(draft)], where);
      if (graph.nodes.length > 0) EDITS[kind](graph, pick(graph.nodes, a), pick(graph.nodes, b), n);
    });
  } catch (error) {
    asModelError(error);
  }
}

test('random edits leave a sound model, undo to the first and redo to the last', () => {
  fc.assert(
    fc.property(editsOf(Object.keys(EDITS)), (edits) => {
      openModel(start());
      edits.forEach(apply);
      const last = serialiseModel(currentModel());
      expect(serialiseModel(parseModel(last))).toBe(last);
      for (const { nodes } of allGraphs(currentModel())) {
        expect(namesOf(nodes).size).toBe(nodes.length);
        expect(linksInto(nodes).filter((link) => !namesOf(nodes).has(link.wire.from))).toEqual([]);
      }
      edits.forEach(undo);
      expect(currentModel()).toEqual(start());
      edits.forEach(redo);
      expect(serialiseModel(currentModel())).toBe(last);
    }),
    { seed: 2, numRuns: 60 },
  );
});

test('grouping, ungrouping and renaming in any order never change a value', () => {
  const at = [
    [0.1, 0.2],
    [0.4, 0.5],
  ];
  const expected = valuesOf(start(), 'd', at);
  fc.assert(
    fc.property(editsOf(['group', 'ungroup', 'rename']), (edits) => {
      const model = start();
      // Evaluate is never grouped, so it marks the result.
      addNode(graphOf(model), { type: 'evaluate', inputs: { value: wire('d') } });
      openModel(model);
      edits.forEach(apply);
      const { from, output } = currentModel().nodes.find(({ type }) => type === 'evaluate').inputs.value;
      expect(valuesOf(currentModel(), output ? `${from}.${output}` : from, at)).toEqual(expected);
    }),
    { seed: 3, numRuns: 40 },
  );
});

const LONG = 'initial_temperature_of_the_upper_mantle';

test.each([
  ['a longer name, which its consumers show too', (graph) => renameNode(graph, 'a', LONG)],
  ['a wire from a long name', (graph) => connect(graph, { from: `${LONG}_2` }, { node: 'b', socket: 'value' })],
  ['a longer number', (graph) => setInput(graph, { node: 'test', socket: 'b' }, '(0.123456789 + 0.987654321)/3.14159')],
])('a node that grows by %s covers no other', (_, change) => {
  const model = start();
  addNode(graphOf(model), { type: 'constant' }, undefined, `${LONG}_2`);
  openModel({ ...model, nodes: layOut(model.nodes, model) });
  const places = () => currentModel().nodes.map(({ position }) => position);
  const before = places();
  edit((draft) => change(graphOf(draft)));
  const boxes = currentModel().nodes.map((node) => boxOf(node, currentModel()));
  expect(boxes.filter((a) => boxes.some((b) => a !== b && overlap(a, b)))).toEqual([]);
  expect(places()).not.toEqual(before);
});

const retitle = (title) => edit((draft) => (draft.title = title));

test('a gesture is one step', () => {
  openModel(start());
  beginGesture();
  ['a', 'b'].forEach(retitle);
  endGesture();
  retitle('c');
  expect(useDocument.getState().past.map(({ title }) => title)).toEqual(['Untitled', 'b']);
});

test('an open step grows until something else happens, and cancels without trace', () => {
  openModel(start());
  const step = openStep();
  for (const title of ['a', 'ab']) step.extend(() => retitle(title));
  retitle('other');
  step.extend(() => retitle('abc'));
  expect(useDocument.getState().past.map(({ title }) => title)).toEqual(['Untitled', 'ab', 'other']);

  undo();
  const before = useDocument.getState();
  const mistaken = openStep();
  mistaken.extend(() => retitle('mistake'));
  expect(mistaken.cancel()).toBe(true);
  expect(useDocument.getState()).toEqual(before);
});

test('moving a node cannot change a result, and typing can', () => {
  openModel(start());
  const before = currentModel();
  edit((draft) => moveBy(draft.nodes, 5, 5));
  expect(sameResults(before, currentModel())).toBe(true);
  edit((draft) => (draft.nodes[3].inputs.b = 1));
  expect(sameResults(before, currentModel())).toBe(false);
});
