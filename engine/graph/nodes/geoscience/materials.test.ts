import { expect, test } from 'vitest';
import { buildModel, formula, problemsOf, valuesOf, wire } from '../../../testing.ts';
import { graphOf } from '../../edit/graph.ts';
import { changeSetting } from '../../edit/settings.ts';
import { Lowering } from '../../lowering/lowering.ts';

const POINTS = [
  [0.1, 0.1],
  [0.1, 0.9],
  [0.5, 0.75],
];

const modelOf = (settings = {}, inputs = {}, others = {}) =>
  buildModel({
    mesh: { type: 'mesh', inputs: { resolution: '(8, 8)' } },
    swarm: { type: 'swarm' },
    lid: { type: 'layer' },
    blob: { type: 'circle', inputs: { centre: '(0.5, 0.75)', radius: 0.1 } },
    stiff: formula('100*y'),
    ...others,
    materials: {
      type: 'materials',
      rows: ['m', 'c', 'b'],
      settings: { 'name.m': 'mantle', 'name.b': 'blob', 'colour.b': '#ff0000', ...settings },
      inputs: {
        'shape.c': wire('lid'),
        'shape.b': wire('blob'),
        'viscosity.c': wire('stiff'),
        'density.b': 3,
        ...inputs,
      },
    },
  });

test.each([false, true])('later rows lie on top, and key the properties (stored on a swarm: %s)', (stored) => {
  const model = modelOf({ stored });
  expect(valuesOf(model, 'materials', POINTS).flat()).toEqual([0, 1, 2]);
  expect(valuesOf(model, 'materials.density', POINTS).flat()).toEqual([1, 1, 3]);
  expect(valuesOf(model, 'materials.viscosity', POINTS).flat()).toEqual([1, 90, 1]);
  expect(Boolean(new Lowering(model).fn('materials', { dimension: 2 }, 'density').swarm)).toBe(stored);
  expect(problemsOf(model)).toEqual([]);
});

test('the index has names and colours, which a swarm variable keeps', () => {
  const variable = {
    type: 'swarmVariable',
    inputs: { value: wire('materials') },
    settings: { type: 'int', nearest: true },
  };
  const { type, categories } = new Lowering(modelOf({}, {}, { variable })).fn('variable', { dimension: 2 });
  expect(type).toBe('int');
  expect(categories).toMatchObject([
    { value: 0, label: 'mantle' },
    { label: 'material 1' },
    { value: 2, label: 'blob', colour: '#ff0000' },
  ]);
});

test('users add properties, and may wire the index', () => {
  const model = modelOf(
    { properties: ['cohesion'], keyed: true },
    { key: wire('given'), 'cohesion.c': 7 },
    { given: formula('2*x + 0.5') },
  );
  expect(valuesOf(model, 'materials.cohesion', POINTS).flat()).toEqual([0, 0, 7]);
});

test('a broken property spoils only itself', () => {
  const model = modelOf({}, { 'density.b': '3 parrots' });
  expect(valuesOf(model, 'materials.viscosity', POINTS).flat()).toEqual([1, 90, 1]);
  expect(() => valuesOf(model, 'materials.density', POINTS)).toThrow('parrots');
});

test('a property whose rows differ in dimension warns', () => {
  const model = modelOf(
    { properties: ['viscosity'] },
    { 'viscosity.m': '1e21 Pa s', 'viscosity.b': '1e21 Pa' },
    { used: formula('2*v', { v: wire('materials', 'viscosity') }) },
  );
  expect(problemsOf(model)).toMatchObject([
    { node: 'materials', message: 'this chooses between a viscosity and a stress' },
  ]);
});

test('a point that no shape covers is an error, once the first material has a shape', () => {
  expect(() => valuesOf(modelOf({}, { 'shape.m': wire('lid') }), 'materials', POINTS)).toThrow('no row is true');
});

test('a renamed property keeps its values and its wires', () => {
  const model = modelOf({}, {}, { twice: formula('2*eta', { eta: wire('materials', 'viscosity') }) });
  changeSetting(graphOf(model), 'materials', 'properties', ['density', 'eta']);
  changeSetting(graphOf(model), 'materials', 'properties', ['eta']);
  expect(valuesOf(model, 'twice', POINTS).flat()).toEqual([2, 180, 2]);
});

test('a shape that is a number is blamed by its own socket', () => {
  expect(problemsOf(modelOf({}, { 'shape.c': wire('stiff') }))).toMatchObject([
    { node: 'materials', socket: 'shape.c', message: '"shape 2" must be true or false, but it is a scalar' },
  ]);
});
