import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parseModel, serialiseModel } from '../../../base/model/file.ts';
import { buildModel, formula, problemsOf, valuesOf, wire } from '../../../testing.ts';

const meshOf = (inputs, settings = {}) => ({ type: 'mesh', inputs, settings });
const cube = (settings) => meshOf({ resolution: '(2, 2, 2)', max: '(1, 2, 3)' }, settings);
const depth = { type: 'depth' };
const asVersion1 = (nodes) => parseModel(serialiseModel(buildModel(nodes)).replace(/"version": \d+/, '"version": 1'));

test('room for air changes nothing below the surface of the slab example', () => {
  const model = parseModel(readFileSync('public/examples/slab.json', 'utf8'));
  const points = [
    [10, -0.01],
    [6, -0.5],
  ];
  const read = () => ['rocks.T', 'P', 'slab.into', 'η'].map((name) => valuesOf(model, name, points));
  const before = read();
  model.nodes.find(({ name }) => name === 'mesh').inputs.max = '(1400, 40) km';
  expect(read()).toEqual(before);
  expect(before[0][0][0] * 1300 - 273.15).toBeCloseTo(16, 0);
});

test.each([
  [{ min: '(0, -4)', max: '(1, 1)' }, 0],
  [{ min: '(0, -4)', max: '(1, -1)' }, 0],
  [{ min: '(0, -1)', max: '(1, 1)' }, 1],
  [{ max: '(1, 5)' }, 5],
  [{ max: '(1, 5)', surface: 4 }, 4],
])('the surface of %j is at %d', (inputs, surface) => {
  expect(valuesOf({ mesh: meshOf(inputs), depth }, 'depth', [[0, 0]])).toEqual([[surface]]);
});

test('with y up, depths, layers, slabs and interfaces are those of the same model with z up', () => {
  const nodes = Object.fromEntries(
    ['depth', 'layer', 'slab', 'sinusoid', 'lithostatic', 'linearGeotherm', 'box'].map((type) => [
      type,
      { type, rows: ['r1'] },
    ]),
  );
  const turned = meshOf({ resolution: '(2, 2, 2)', max: '(1, 3, 2)' }, { up: 'y' });
  const points = [0.2, 1.4, 2.4, 2.8].map((height) => [0.5, 1, height]);
  const swapped = points.map(([x, y, z]) => [x, z, y]);
  for (const name of Object.keys(nodes))
    expect(valuesOf({ mesh: turned, ...nodes }, name, swapped)).toEqual(
      valuesOf({ mesh: cube({}), ...nodes }, name, points),
    );
});

test.each([
  [{ mesh: cube({ up: 'y' }), P: { type: 'overburden' } }, 'y is up'],
  [{ mesh: meshOf({ surface: 0.9 }), P: { type: 'overburden' } }, 'weighs as much as rock'],
  [{ mesh: meshOf({ surface: -1 }) }, 'above the bottom'],
  [{ mesh: meshOf({}), other: meshOf({ surface: 0.5 }) }, 'those of the first mesh'],
])('what cannot follow the surface says so: %#', (nodes, words) => {
  expect(problemsOf(nodes)).toMatchObject([{ message: expect.stringContaining(words) }]);
});

describe('a model of version 1', () => {
  test('keeps its depths, whether its top is typed or computed', () => {
    const typed = { mesh: meshOf({ min: '(0, -4)', max: '(1, 1)' }), depth };
    const computed = { corner: formula('(1, 1)'), mesh: meshOf({ min: '(0, -4)', max: wire('corner') }), depth };
    for (const nodes of [typed, computed]) expect(valuesOf(asVersion1(nodes), 'depth', [[0, 0]])).toEqual([[1]]);
  });

  test('has y up if its figure had, unless that would change its numbers', () => {
    const nodes = { mesh: cube({}), figure: { type: 'meshLines', settings: { vertical: 'y' } } };
    expect(asVersion1(nodes).nodes.map(({ settings }) => settings)).toEqual([{ up: 'y' }, {}]);
    expect(valuesOf(asVersion1({ ...nodes, depth }), 'depth', [[0, 0, 0]])).toEqual([[3]]);
  });
});
