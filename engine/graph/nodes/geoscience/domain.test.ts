import { expect, test } from 'vitest';
import { read } from '../../../io/python/testing.ts';
import { buildModel, formula, problemsOf, valuesOf, wire } from '../../../testing.ts';
import { addNode } from '../../edit/add.ts';
import { graphOf } from '../../edit/graph.ts';
import { makeGroup } from '../../edit/groups.ts';
import { socketsOf } from '../../lowering/sockets.ts';

const boxOf = (height, corner = '(2*H, H)', rest = {}) =>
  buildModel(
    {
      H: { type: 'constant', inputs: { value: height } },
      corner: formula(corner, { H: wire('H') }),
      mesh: { type: 'mesh', inputs: { max: wire('corner') } },
      depth: { type: 'depth' },
      inFormula: formula('depth()'),
    },
    rest,
  );

const nodeOf = (model, name) => model.nodes.find((node) => node.name === name);
const shown = (model, name = 'depth') => socketsOf(nodeOf(model, name), model).inputs[0].default;

test('the top of a mesh whose corner is computed is at depth 0, and the card says so', () => {
  const model = boxOf(3);
  expect(valuesOf(model, 'depth', [[0, 3]])).toEqual([[0]]);
  expect(valuesOf(model, 'inFormula', [[0, 1]])).toEqual([[2]]);
  expect(shown(model)).toBe(3);
});

test('so is the top of an imported mesh', () => {
  const { model } = read('H = 3.\nmesh = uw.mesh.FeMesh_Cartesian(maxCoord=(2*H, H))');
  addNode(graphOf(model), { type: 'depth' });
  expect(valuesOf(model, 'depth', [[0, 3]])).toEqual([[0]]);
});

test('defaults follow an edit upstream of the mesh, and into a group', () => {
  const model = boxOf(3);
  expect(shown(model)).toBe(3);
  nodeOf(model, 'H').inputs.value = 5;
  expect(shown(model)).toBe(5);
  makeGroup(graphOf(model), ['corner']);
  model.groups[0].nodes[0].settings.text = '(2*H, H + 1)';
  expect(shown(model)).toBe(6);
});

test.each([{}, { length: '70 km' }])('a computed corner keeps its units, with the scaling %o', (scaling) => {
  const model = boxOf('330 km', '(4*H, 2*H)', { scaling });
  expect(shown(model)).toBe('660 km');
  expect(valuesOf(model, 'depth', 'mesh').at(-1)).toEqual([0]);
});

test('a computed corner can make the model 3D', () => {
  const model = boxOf(3, '(H, H, 2*H)');
  nodeOf(model, 'mesh').inputs.resolution = '(2, 2, 2)';
  expect(valuesOf(model, 'depth', [[0, 0, 6]])).toEqual([[0]]);
});

test('the corners hold while the resolution is wrong, or too fine to compute', () => {
  for (const resolution of ['(64, ', '(1e5, 1e5)']) {
    const model = boxOf(3);
    nodeOf(model, 'mesh').inputs.resolution = resolution;
    expect(shown(model)).toBe(3);
  }
});

test('a node that feeds the mesh has the defaults of a model without one', () => {
  const model = buildModel({
    mesh: { type: 'mesh', inputs: { max: wire('corner') } },
    feeder: { type: 'depth', inputs: { position: '(0, -2)' } },
    corner: formula('(1, H)', { H: wire('feeder') }),
    depth: { type: 'depth' },
  });
  expect(problemsOf(model)).toEqual([]);
  expect([shown(model, 'feeder'), shown(model)]).toEqual([1, 3]);
  expect(valuesOf(model, 'depth', 'mesh').at(-1)).toEqual([0]);
});

test('a corner may be at the end of a long chain', () => {
  const links = Array.from({ length: 500 }, (_, i) => [`n${i + 1}`, formula('n + (0, 1)', { n: wire(`n${i}`) })]);
  const model = buildModel({
    n0: formula('(1, 0)'),
    ...Object.fromEntries(links),
    mesh: { type: 'mesh', inputs: { max: wire('n500') } },
    depth: { type: 'depth' },
  });
  expect(valuesOf(model, 'depth', [[0, 500]])).toEqual([[0]]);
});
