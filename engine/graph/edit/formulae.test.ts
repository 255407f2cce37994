import fc from 'fast-check';
import { produce } from 'immer';
import { expect, test } from 'vitest';
import { rowKeys } from '../../base/model/types.ts';
import { buildModel, formula, problemsOf, valuesOf, wire } from '../../testing.ts';
import { CATALOGUE } from '../nodes/catalogue.ts';
import { boxOf, overlap } from './boxes.ts';
import { collapseNodes } from './collapse.ts';
import { expandNode } from './expand.ts';
import { graphOf } from './graph.ts';

const POINTS = [
  [0.3, 0.2],
  [0.9, 0.7],
];
const edited = (model, change) => produce(model, (draft) => void change(graphOf(draft)));
const nodeOf = (model, wanted) => model.nodes.find(({ name }) => name === wanted);
const namesIn = (model) => model.nodes.map(({ name }) => name);

test.each(['5 + 8*exp(5*T)', '100 if T < 0.5 and x > 0.2 else y', '(T, -x)[1]**2', '0.1 < T < 0.5'])(
  '%s expands into nodes and collapses back',
  (text) => {
    const model = buildModel({
      T: formula('x*y'),
      f: { ...formula(text, { T: wire('T') }), note: 'why' },
      user: formula('g', { g: wire('f') }),
    });
    const expanded = edited(model, (graph) => expandNode(graph, 'f'));
    expect(nodeOf(expanded, 'f').type).not.toBe('formula');
    expect(valuesOf(expanded, 'user', POINTS)).toEqual(valuesOf(model, 'user', POINTS));

    const made = expanded.nodes.filter(({ name }) => name !== 'T' && name !== 'user');
    const boxes = made.map((node) => boxOf(node, expanded));
    expect(boxes.filter((box) => boxes.some((other) => other !== box && overlap(box, other)))).toEqual([]);

    const collapsed = edited(expanded, (graph) => collapseNodes(graph, namesIn({ nodes: made })));
    expect(namesIn(collapsed)).toEqual(['T', 'f', 'user']);
    expect(nodeOf(collapsed, 'f')).toMatchObject({ settings: { text }, inputs: { T: wire('T') }, note: 'why' });
  },
);

const { sum } = fc.letrec((tie) => {
  const joined = (symbols, part) =>
    fc.tuple(tie(part), fc.constantFrom(...symbols), tie(part)).map((all) => `(${all.join(' ')})`);
  return {
    sum: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom('x', 'y', 'T', 'k', '2', '-0.5', 'pi', '3 km'),
      joined(['+', '-', '*', '/', '**'], 'sum'),
      fc.tuple(fc.constantFrom('-', 'sin', 'floor'), tie('sum')).map(([name, value]) => `${name}(${value})`),
      fc.tuple(tie('sum'), tie('test'), tie('sum')).map(([a, test, b]) => `(${a} if ${test} else ${b})`),
      fc.tuple(tie('sum'), tie('sum')).map(([a, b]) => `(${a}, ${b})[1]`),
    ),
    test: fc.oneof({ maxDepth: 1 }, joined(['<', '>=', '!='], 'sum'), joined(['and', 'or'], 'test')),
  };
});

test('expanding any formula, and collapsing any of its nodes, leaves its numbers as they are', () => {
  fc.assert(
    fc.property(sum, fc.infiniteStream(fc.boolean()), (text, choices) => {
      const model = buildModel({ T: formula('x*y'), f: formula(`T + k*${text}`, { T: wire('T'), k: 3 }) });
      const expanded = edited(model, (graph) => expandNode(graph, 'f'));
      const chosen = namesIn(expanded).filter((name) => name === 'f' || choices.next().value);
      const collapsed = edited(expanded, (graph) => collapseNodes(graph, chosen));
      for (const changed of [expanded, collapsed])
        expect(valuesOf(changed, 'f', POINTS)).toEqual(valuesOf(model, 'f', POINTS));
    }),
    { seed: 4, numRuns: 30 },
  );
});

test("a formula's typed sockets become Constants of their names, and the graph closes up again when they go back", () => {
  const at = (x, sketch) => ({ ...sketch, position: { x, y: 0 } });
  const model = buildModel({
    f: at(0, formula('A*exp(x/n)**n', { A: '2 km', n: 3 })),
    user: at(300, formula('g', { g: wire('f') })),
  });
  const expanded = edited(model, (graph) => expandNode(graph, 'f'));
  expect(nodeOf(expanded, 'n')).toMatchObject({ type: 'constant', inputs: { value: 3 } });
  const made = namesIn(expanded).filter((name) => name !== 'user');
  const [f, user] = edited(expanded, (graph) => collapseNodes(graph, made)).nodes;
  expect(f).toMatchObject({ settings: { text: 'A*exp(x/n)**n' }, inputs: { A: '2 km', n: 3 }, position: { x: 0 } });
  expect(user.position.x).toBeLessThan(400);
});

test('every node that is made of others gives the same numbers once expanded', () => {
  let compared = 0;
  for (const { type, initialRows } of CATALOGUE.filter(({ expand, hidden }) => expand && !hidden)) {
    const model = buildModel({ mesh: { type: 'mesh' }, it: { type, rows: rowKeys(initialRows ?? 0) } });
    if (problemsOf(model).length > 0) continue;
    const expanded = edited(model, (graph) => expandNode(graph, 'it'));
    expect(valuesOf(expanded, 'it', POINTS), type).toEqual(valuesOf(model, 'it', POINTS));
    compared++;
  }
  expect(compared).toBeGreaterThan(20);
});

test("wires from a node's other outputs follow its expansion", () => {
  const model = buildModel({
    mesh: { type: 'mesh' },
    slab: { type: 'slab', rows: ['r1'] },
    d: formula('s', { s: wire('slab', 'along') }),
  });
  expect(
    valuesOf(
      edited(model, (graph) => expandNode(graph, 'slab')),
      'd',
      POINTS,
    ),
  ).toEqual(valuesOf(model, 'd', POINTS));
});

test('a formula with a mistake, or with nothing to expand, says so', () => {
  const expanding = (text) => () => expandNode(graphOf(buildModel({ f: formula(text) })), 'f');
  expect(expanding('1 +')).toThrow('column 4');
  expect(expanding('x')).toThrow('as simple as it can be');
});

test('collapsing keeps sliders, variables and what other nodes use', () => {
  const model = buildModel({
    mesh: { type: 'mesh' },
    k: { type: 'constant', inputs: { value: 3 }, settings: { pinned: true } },
    constant: { type: 'constant', inputs: { value: 2 } },
    shared: { type: 'multiply', inputs: { a: wire('k'), b: wire('constant') } },
    T: { type: 'meshVariable', inputs: { value: wire('shared') } },
    sum: { type: 'add', inputs: { a: wire('T'), b: wire('shared') } },
  });
  const collapsed = edited(model, (graph) => collapseNodes(graph, namesIn(model)));
  expect(namesIn(collapsed)).toEqual(['mesh', 'k', 'shared', 'T', 'sum']);
  expect(['shared', 'sum'].map((name) => nodeOf(collapsed, name).settings.text)).toEqual(['k*2', 'T + shared']);
  expect(() => collapseNodes(graphOf(model), ['mesh'])).toThrow('none of the selected');
});

test('a node named like a coordinate or a number is not taken for one', () => {
  const model = buildModel({
    x: formula('7'),
    pi: formula('3'),
    a: formula('x + k', { k: 10 }),
    b: formula('a*p + q', { a: wire('a'), p: wire('x'), q: wire('pi') }),
  });
  const collapsed = edited(model, (graph) => collapseNodes(graph, ['a', 'b']));
  expect(nodeOf(collapsed, 'b').settings.text).toBe('(x + k)*x_2 + pi_2');
  expect(valuesOf(collapsed, 'b', POINTS)).toEqual(valuesOf(model, 'b', POINTS));
});
