import { describe, expect, test } from 'vitest';
import { parseModel, serialiseModel } from '../../base/model/file.ts';
import { emptyModel } from '../../base/model/types.ts';
import { buildModel, formula, problemsOf, valuesOf, wire } from '../../testing.ts';
import { addNode } from './add.ts';
import { copyNodes, pasteNodes } from './clipboard.ts';
import { graphOf, nodeIn } from './graph.ts';
import { makeGroup, removeUnusedGroups, ungroup } from './groups.ts';
import { renameGroup, renameNode } from './rename.ts';
import { removeNodes } from './wiring.ts';

const AT = [[0.5, 0.25]];
const ORIGIN = { x: 0, y: 0 };

const sample = () =>
  graphOf(
    buildModel({
      mesh: { type: 'mesh' },
      position: { type: 'input' },
      stored: { type: 'meshVariable', inputs: { mesh: wire('mesh'), value: wire('position', 'y') } },
      scaled: formula('4*T + x', { T: wire('stored'), x: wire('position', 'x') }),
      shifted: { type: 'add', inputs: { a: wire('scaled'), b: 1 } },
      total: { type: 'add', inputs: { a: wire('shifted'), b: wire('scaled') } },
      picture: { type: 'surface', inputs: { value: wire('total') } },
    }),
  );

describe('groups', () => {
  test('one result keeps its name, and wires from outside become inputs', () => {
    const graph = sample();
    expect(makeGroup(graph, ['stored', 'scaled'])).toBe('scaled');
    expect(nodeIn(graph, 'scaled').inputs).toEqual({
      mesh: wire('mesh'),
      x: wire('position', 'x'),
      y: wire('position', 'y'),
    });
    expect(valuesOf(graph.model, 'total', AT)).toEqual([[4]]);
  });

  test('the figure and the first mesh stay outside', () => {
    const graph = sample();
    makeGroup(
      graph,
      graph.nodes.map(({ name }) => name),
    );
    expect(graph.nodes.map(({ name }) => name)).toEqual(['mesh', 'picture', 'total']);
    expect(problemsOf(graph.model)).toEqual([]);
  });

  test('a group outlives its uses until it is removed', () => {
    const graph = sample();
    removeNodes(graph, [makeGroup(graph, ['shifted'])]);
    makeGroup(graph, [makeGroup(graph, ['scaled'])]);
    expect(graph.model.groups).toHaveLength(3);
    removeUnusedGroups(graph.model);
    expect(graph.model.groups.map(({ name }) => name)).toEqual(['make_scaled', 'make_scaled_2']);
  });

  test('a selection that would feed itself is refused', () => {
    expect(() => makeGroup(sample(), ['scaled', 'total'])).toThrow('shifted lies between the selected nodes');
  });

  test('renaming a group or its ports keeps every use wired', () => {
    const graph = sample();
    makeGroup(graph, ['scaled']);
    renameGroup(graph.model, 'make_scaled', 'ramp');
    const inside = graphOf(graph.model, 'ramp');
    renameNode(inside, 'stored', 'T');
    renameNode(inside, 'result', 'out');
    expect(valuesOf(graph.model, 'total', AT)).toEqual([[4]]);
  });

  test('ungrouping one use leaves the other, and gives typed numbers to the sockets inside', () => {
    const graph = sample();
    makeGroup(graph, ['scaled']);
    const again = addNode(graph, { type: 'group', settings: { group: 'make_scaled' }, inputs: { stored: 2, x: 1 } });
    const [name] = ungroup(graph, again.name);
    expect(valuesOf(graph.model, name)).toEqual([[9]]);
    expect(graph.model.groups).toHaveLength(1);
    ungroup(graph, 'scaled');
    expect(graph.model.groups).toEqual([]);
    expect(valuesOf(graph.model, 'total', AT)).toEqual([[4]]);
  });
});

describe('pasting', () => {
  const asText = (graph, names) => parseModel(serialiseModel(copyNodes(graph, names)));

  test('copies are wired to each other, and to the same sources', () => {
    const graph = sample();
    expect(pasteNodes(graph, asText(graph, ['shifted', 'total']), ORIGIN)).toEqual(['shifted_2', 'total_2']);
    expect(nodeIn(graph, 'total_2').inputs).toEqual({ a: wire('shifted_2'), b: wire('scaled') });
  });

  test('into another model it brings its data, and drops wires from what is not there', () => {
    const graph = sample();
    const block = { source: 'a.csv', columns: 2, values: Float64Array.of(0, 0, 1, 0, 0, 1) };
    graph.model.data = { outline: block, unrelated: block };
    addNode(graph, { type: 'polygon', settings: { vertices: { data: 'outline' } } });
    const other = graphOf(emptyModel());
    pasteNodes(other, asText(graph, ['shifted', 'polygon']), ORIGIN);
    expect(nodeIn(other, 'shifted').inputs).toEqual({ a: '', b: 1 });
    expect(Object.values(other.model.data)).toEqual([block]);
  });

  test('an equal group is shared, and a different one of the same name is renamed', () => {
    const graph = sample();
    makeGroup(graph, ['shifted']);
    const clip = asText(graph, ['shifted']);
    pasteNodes(graph, clip, ORIGIN);
    expect(graph.model.groups).toHaveLength(1);
    nodeIn(graphOf(graph.model, 'make_shifted'), 'shifted').inputs.b = 10;
    const [name] = pasteNodes(graph, clip, ORIGIN);
    pasteNodes(graph, clip, ORIGIN);
    expect(graph.model.groups.map((group) => group.name)).toEqual(['make_shifted', 'make_shifted_2']);
    expect([name, 'shifted'].map((each) => valuesOf(graph.model, each, AT)[0][0])).toEqual([2.5, 11.5]);
  });
});
