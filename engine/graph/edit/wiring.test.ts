import { describe, expect, test } from 'vitest';
import { buildModel, formula, problemsOf, valuesOf, wire } from '../../testing.ts';
import { addNode, addNodeAfter, applyFix, placeTerm } from './add.ts';
import { boxOf, overlap } from './boxes.ts';
import { graphOf, nodeIn } from './graph.ts';
import { layOut } from './layout.ts';
import { renameNode } from './rename.ts';
import { addRow, moveRow, removeRow } from './rows.ts';
import { connect, connectRefusal, likeliestInput, removeNodes, splice, splicePlan } from './wiring.ts';

function graphFrom(sketches) {
  const model = buildModel(sketches);
  return graphOf({ ...model, nodes: layOut(model.nodes, model) });
}

function expectNoOverlap({ nodes, model }) {
  const boxes = nodes.map((node) => boxOf(node, model));
  expect(boxes.filter((a) => boxes.some((b) => a !== b && overlap(a, b)))).toEqual([]);
}

const chain = () =>
  graphFrom({
    mesh: { type: 'mesh' },
    two: { type: 'constant', inputs: { value: 2 } },
    sum: { type: 'add', inputs: { a: wire('two'), b: 1 } },
    twice: { type: 'multiply', inputs: { a: wire('sum'), b: 2 } },
  });

describe('wiring', () => {
  test.each([
    ['mesh', 'sum', 'b', '"b" takes a number or a function, not a mesh'],
    ['twice', 'sum', 'b', 'that would make a cycle: twice already depends on sum'],
    ['sum', 'sum', 'b', 'sum cannot feed itself'],
    ['two', 'sum', 'c', 'sum has no socket named c'],
  ])('refuses %s into %s.%s, with the reason', (from, node, socket, reason) => {
    const graph = chain();
    expect(connectRefusal(graph, { from }, { node, socket })).toBe(reason);
    expect(() => connect(graph, { from }, { node, socket })).toThrow(reason);
    expect(graph).toEqual(chain());
  });

  test.each([
    [{ type: 'map', inputs: { key: wire('two') } }, undefined, 'value.r1'],
    [formula('x*T'), undefined, 'T'],
    [formula('a*b'), 'b', 'b'],
    [{ type: 'add', inputs: { a: 3 } }, undefined, 'b'],
  ])('a wire dropped on a node finds its likeliest socket: %#', (call, source, socket) => {
    const graph = chain();
    expect(likeliestInput(graph, addNode(graph, call), 'function', source).name).toBe(socket);
  });

  test('splices a node into a wire, and makes room for it', () => {
    const graph = chain();
    const { name } = addNode(graph, { type: 'negate' }, nodeIn(graph, 'sum').position);
    splice(graph, name, { node: 'twice', socket: 'a' });
    expect(valuesOf(graph.model, 'twice')).toEqual([[-6]]);
    expectNoOverlap(graph);
    expect(splicePlan(graph, addNode(graph, { type: 'submesh' }).name, { node: 'twice', socket: 'a' })).toBeUndefined();
  });

  test('deleting drops wires, and healing joins across a whole chain', () => {
    const [plain, healed] = [chain(), chain()];
    removeNodes(plain, ['sum']);
    expect(nodeIn(plain, 'twice').inputs).toEqual({ a: '', b: 2 });
    splice(healed, addNode(healed, { type: 'negate' }).name, { node: 'twice', socket: 'a' });
    removeNodes(healed, ['sum', 'negate'], { heal: true });
    expect(valuesOf(healed.model, 'twice')).toEqual([[4]]);
  });

  test("healing hands on a Conditional's value, not its test", () => {
    const graph = graphFrom({
      test: formula('1 < 2'),
      seven: formula('7'),
      choice: { type: 'conditional', inputs: { 'when.r1': wire('test'), 'then.r1': wire('seven') } },
      end: { type: 'negate', inputs: { value: wire('choice') } },
    });
    removeNodes(graph, ['choice'], { heal: true });
    expect(valuesOf(graph.model, 'end')).toEqual([[-7]]);
  });

  test('renaming keeps wires, and refuses what Python or the model would not take', () => {
    const graph = chain();
    renameNode(graph, 'sum', 'η');
    expect(valuesOf(graph.model, 'twice')).toEqual([[6]]);
    expect(() => renameNode(graph, 'η', 'two')).toThrow('another node is named two');
    expect(() => renameNode(graph, 'η', 'lambda')).toThrow('a word of Python');
  });
});

describe('rows', () => {
  test("a Map's keys stay with their values when rows move, go and come", () => {
    const graph = graphFrom({
      x: formula('x'),
      map: { type: 'map', inputs: { key: wire('x'), 'value.r1': 10, 'value.r2': 11, 'value.r3': 12 } },
    });
    const map = nodeIn(graph, 'map');
    moveRow(map, 'r3', 0);
    expect(valuesOf(graph.model, 'map', [[0], [1], [2]]).flat()).toEqual([10, 11, 12]);
    removeRow(map, 'r2');
    map.inputs[`value.${addRow(map)}`] = 13;
    expect(valuesOf(graph.model, 'map', [[0], [2], [3]]).flat()).toEqual([10, 12, 13]);
    expect(Object.keys(map.inputs)).not.toContain('value.r2');
  });

  test("a material's name goes with its row", () => {
    const graph = graphFrom({
      rocks: { type: 'materials', rows: ['r1', 'r2'], settings: { 'name.r1': 'a', 'name.r2': 'b' } },
    });
    removeRow(graph.nodes[0], 'r1');
    expect(graph.nodes[0].settings).toEqual({ 'name.r2': 'b' });
  });
});

describe('placing', () => {
  test('fixes mend a vector plus an int, step by step', () => {
    const graph = graphFrom({
      mesh: { type: 'mesh' },
      position: { type: 'input' },
      test: formula('x > 0'),
      sum: { type: 'add', inputs: { a: wire('position'), b: wire('test') } },
    });
    for (const label of ['Make the bool a double', 'Spread the scalar over the vector']) {
      const [fix] = problemsOf(graph.model)[0].fixes;
      expect(fix.label).toBe(label);
      applyFix(graph.model, fix);
    }
    expect(valuesOf(graph.model, 'sum', [[2, 3]])).toEqual([[3, 4]]);
    expectNoOverlap(graph);
  });

  test('a call that is used twice becomes one node', () => {
    const graph = chain();
    const y = { type: 'input', output: 'y' };
    const consumer = addNodeAfter(graph, { type: 'negate' }, 'twice');
    consumer.inputs.value = placeTerm(graph, { type: 'multiply', inputs: { a: y, b: y } }, consumer);
    expect(graph.nodes.filter(({ type }) => type === 'input')).toHaveLength(1);
    expect(valuesOf(graph.model, 'negate', [[0, 3]])).toEqual([[-9]]);
    expectNoOverlap(graph);
  });
});
