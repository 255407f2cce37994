import { expect, test } from 'vitest';
import { buildModel, formula, valuesOf, wire } from '../../testing.ts';
import { CATALOGUE } from '../nodes/catalogue.ts';
import { addNode } from './add.ts';
import { graphOf } from './graph.ts';
import { makeGroup } from './groups.ts';
import { allOffers, offersFor, offersThatFit, suitedFirst } from './offers.ts';

const graph = graphOf(buildModel({ T: formula('y'), mesh: { type: 'mesh' } }));
const first = (text) => offersFor(graph, text)[0];

test.each([
  ['*', 'multiply'],
  ['×', 'multiply'],
  ['-', 'subtract'],
  ['**', 'power'],
  ['<=', 'lessEqual'],
  ['==', 'equals'],
  ['fn.math.exp', 'exp'],
  ['uw.function.math.sin()', 'sin'],
  ['fn.branching.map', 'map'],
  ['FeMesh_Cartesian', 'mesh'],
  ['if', 'conditional'],

  ['mesh var', 'meshVariable'],
  ['mshvar', 'meshVariable'],
  ['SURF', 'surface'],
  ['half-space', 'halfSpace'],
])('%s finds %s first', (text, type) => expect(first(text).call).toEqual({ type }));

test('an axis finds that output of Coordinate', () => expect(first('y').call).toEqual({ type: 'input', output: 'y' }));

test('"strain rate" makes the invariant of a velocity in one step', () => {
  const velocity = { type: 'meshVariable', inputs: { value: wire('shear') } };
  const model = buildModel({ mesh: { type: 'mesh' }, shear: formula('(6*y, 0)'), velocity });
  addNode(graphOf(model), offersFor(graphOf(model), 'strain rate')[0].call, undefined, 'rate');
  expect(valuesOf(model, 'rate', [[0.3, 0.4]])).toEqual([[expect.closeTo(3, 10)]]);
});

test('every node is found first by its own title', () => {
  const listed = CATALOGUE.filter(({ hidden }) => !hidden);
  expect(listed.map(({ title }) => first(title).title)).toEqual(listed.map(({ title }) => title));
});

test.each([[2], [-0.5], ['1e21'], ['2*pi/3'], ['pi'], ['660 km'], ['(0, -1)'], ['1,5'], ['−3']])(
  '%s makes a Constant',
  (value) => {
    expect(first(String(value)).call).toEqual({ type: 'constant', inputs: { value } });
  },
);

test('a formula is wired from the functions that it names, and may be named', () => {
  const { call, name } = first('k = 5 + 8*exp(5*T) + mesh + a');
  expect([name, call.type, call.inputs]).toEqual(['k', 'formula', { T: wire('T') }]);
  expect(first('x == 1')).toMatchObject({ call: { settings: { text: 'x == 1' } } });
  expect(first('grid = mesh')).toMatchObject({ name: 'grid', call: { type: 'mesh' } });
});

test('a wire is offered only the nodes that fit it', () => {
  const types = (side, kind) => offersThatFit(graph, allOffers(graph), side, kind).map(({ call }) => call.type);
  expect(types('inputs', 'mesh')).toEqual(expect.arrayContaining(['meshVariable', 'swarm', 'histogram']));
  expect(types('inputs', 'mesh')).not.toContain('add');
  expect(types('outputs', 'swarm')).toContain('swarm');
  expect(types('outputs', 'swarm')).not.toContain('mesh');
});

test.each([
  ['shape', 'Geometry'],
  ['viscosity', 'Rheology'],
])('a socket labelled %s is first offered %s', (label, family) => {
  const fitting = offersThatFit(graph, suitedFirst(allOffers(graph), label), 'outputs', 'function');
  expect(fitting.slice(0, 6).filter((offer) => offer.family === family).length).toBeGreaterThanOrEqual(4);
});

test('a group is on offer everywhere but inside itself', () => {
  const outer = graphOf(buildModel({ T: formula('y') }));
  makeGroup(outer, ['T']);
  const groupsIn = (each) => allOffers(each).flatMap(({ family, title }) => (family === 'Groups' ? [title] : []));
  expect(groupsIn(outer)).toEqual(['make_T']);
  expect(groupsIn(graphOf(outer.model, 'make_T'))).toEqual(['Group input', 'Group output']);
});

test.each([
  ['free slip', 'velocityWalls'],
  ['no slip', 'velocityWalls'],
  ['gravity', 'gravity'],
  ['heat flux', 'temperatureWalls'],
  ['vrms', 'rootMeanSquare'],
])('"%s" finds %s', (text, type) => expect(first(text).call.type).toBe(type));

test('a flow law is found by its name, and makes a node that has it', () => {
  const model = buildModel({});
  const [{ call, name }] = offersFor({ model, nodes: model.nodes }, 'quartzite');
  expect([call.type, call.settings.law, name]).toEqual([
    'dislocationCreep',
    'Wet quartzite (Gleason & Tullis 1995)',
    'wet_quartzite',
  ]);
});
