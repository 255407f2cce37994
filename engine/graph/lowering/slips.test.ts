import { describe, expect, test } from 'vitest';
import { chosenUnit } from '../../base/units/dimension.ts';
import { buildModel, formula, problemsOf, valuesOf, wire } from '../../testing.ts';
import { applyFix } from '../edit/add.ts';
import { check } from './check.ts';
import { Lowering } from './lowering.ts';

const mesh = { type: 'mesh', inputs: { min: '(0, -100) km', max: '(200, 0) km' } };
const scaling = { length: '100 km', time: '10 Myr', temperature: '1300 K' };
const cooling = (inputs) => ({ type: 'halfSpaceCooling', inputs });
const constant = (value) => ({ type: 'constant', inputs: { value } });
const nodeOf = (model, name) => model.nodes.find((node) => node.name === name);

/** Applies a fix of a model's one problem, which must say some words and leave no other. */
function mended(model, words, fix = 0) {
  const problems = problemsOf(model);
  expect(problems).toMatchObject([{ message: expect.stringContaining(words) }]);
  applyFix(model, problems[0].fixes[fix]);
  expect(problemsOf(model)).toEqual([]);
  return model;
}

describe('quantities among bare defaults', () => {
  test('half-space cooling in an empty model is warned of, and mended to its physical value', () => {
    const T = cooling({ depth: '50 km', age: '80 Myr', surface: '0 °C', mantle: '1300 °C' });
    const model = mended(buildModel({ T }), '"diffusivity" is 1');
    expect(valuesOf(model, 'T')[0][0] - 273.15).toBeCloseTo(673.86, 2);
  });

  test.each([
    { age: formula('2*"40 Myr"'), it: cooling({ age: wire('age') }) },
    { it: { type: 'thermalExpansion', inputs: { temperature: '900 °C' } } },
    { it: { type: 'lithostatic', inputs: { depth: '5 km' } } },
    { it: { type: 'linearGeotherm', inputs: { depth: '5 km', surface: '0 °C', base: '900 °C' } } },
    { it: { type: 'materials', inputs: { 'density.r1': '2700 kg/m³' } } },
    { it: formula('half_space_cooling(50 km, 80 Myr)') },
  ])('so are others: %#', (nodes) => {
    expect(problemsOf(nodes)).toMatchObject([{ node: 'it', message: expect.stringContaining('mixes quantities') }]);
  });

  test('a model with no quantities, or with defaults in SI, is left alone', () => {
    const creep = { type: 'dislocationCreep', inputs: { temperature: '900 °C' } };
    expect(problemsOf({ bare: cooling({ age: 2 }), turned: { type: 'rotate' }, creep })).toEqual([]);
  });
});

describe('a bare number where a quantity belongs', () => {
  test('says what it counts as, and can be made either', () => {
    const typed = (rest) => buildModel({ mesh, T: cooling({ mantle: 1350 }) }, rest);
    expect(nodeOf(mended(typed({}), 'it is 1076.85 °C'), 'T').inputs.mantle).toBe('1350 °C');
    expect(nodeOf(mended(typed({}), 'in SI', 1), 'T').inputs.mantle).toBe('1076.85 °C');
    mended(typed({ scaling }), 'as scaled');
  });

  test.each([
    [{ mesh, it: constant(80), T: cooling({ age: wire('it') }) }, { value: '80 Myr' }],
    [{ it: { type: 'mesh', inputs: { min: '(0, -100) km', max: '(200, 40)' } } }, { max: '(200, 40) km' }],
    [{ mesh, it: { type: 'circle', inputs: { radius: 20 } } }, { radius: '20 km' }],
    [{ it: { type: 'map', inputs: { key: 0, 'value.r1': '5 °C', 'value.r2': 1350 } } }, { 'value.r2': '1350 °C' }],
  ])('is found in Constants, corners and rows: %#', (nodes, inputs) => {
    expect(nodeOf(mended(buildModel(nodes, { scaling }), 'has no unit'), 'it').inputs).toMatchObject(inputs);
  });

  test('is left alone where it is plainly in SI', () => {
    expect(problemsOf({ mesh, T: cooling({ diffusivity: 1e-6, age: 2e15 }) })).toEqual([]);
  });
});

describe('a thousandth where a million was meant', () => {
  test.each([
    [constant('80 myr'), '80 Myr'],
    [constant('3 km/ma'), '3 km/Ma'],
    [constant('20mPa'), '20 MPa'],
    [formula('2*80 myr + 0*ma', { ma: '1 s' }), '160 Myr'],
    [formula('"3 km/myr"'), '3 km/Myr'],
  ])('is warned of: %#', (it, right) => {
    expect(valuesOf(mended(buildModel({ it }), 'a thousandth'), 'it')).toEqual(valuesOf({ it: constant(right) }, 'it'));
  });

  test('but not in a viscosity, a name or a title', () => {
    const figure = { type: 'meshLines', settings: { title: 'after 3 myr of it' } };
    expect(problemsOf({ mesh, water: constant('1 mPa s'), f: formula('2*myr', { myr: 1 }), figure })).toEqual([]);
  });
});

test.each([
  [cooling({ age: '-80 Myr' }), '"age" is negative'],
  [cooling({ age: wire('past') }), '"age" is negative'],
  [{ type: 'lithostatic', inputs: { gravity: '-9.81 m/s²' } }, '"gravity" is negative'],
  [formula('T + 100 °C', { T: wire('T') }), 'adds two temperatures'],
  [{ type: 'contours', inputs: { value: wire('dT') }, settings: { levels: ['50 °C'] } }, 'shows a difference'],
])('a number that cannot be meant is warned of: %#', (it, words) => {
  const nodes = { mesh, past: formula('5 Myr - 8 Myr'), T: cooling({}), dT: formula('T - T', { T: wire('T') }), it };
  expect(problemsOf(nodes)).toMatchObject([{ severity: 'warning', message: expect.stringContaining(words) }]);
});

test.each([
  ['1600 K - 1500 K', 'K'],
  ['T - 1300 °C', 'K'],
  ['T - 100 K', 'K'],
  ['abs(T - T)', 'K'],
  ['-T', 'K'],
  ['300 K', 'K'],
  ['200 K if x > 0 else 0', 'K'],
  ['200 K*exp(-x/5 km)', 'K'],
  ['"25 K/km"*depth()', 'K'],
  ['max(T - 900 °C, 0 K) + 50 K', 'K'],
  ['gaussian(0, 300 K)', 'K'],
  ['gaussian(T, T - 900 °C)', '°C'],
  ['T + 100 K', '°C'],
  ['T - (T - 900 °C)/2', '°C'],
  ['0 °C + "25 K/km"*depth()', '°C'],
  ['0 °C - "25 K/km"*y', '°C'],
  ['min(T, 1500 K)', '°C'],
])('%s is shown in %s, even where temperatures are shown in °C', (text, unit) => {
  const model = buildModel({ mesh, T: cooling({}), it: formula(text, { T: wire('T') }) });
  const { units } = check(new Lowering(model)).nodes.it.outputs.value;
  expect(chosenUnit(units, { K: '°C' })).toBe(unit);
});

describe('a formula as it is written on paper', () => {
  test.each([
    ['5 + 8 exp(5T)', '5 + 8*exp(5*T)'],
    ['T^2', 'T**2'],
    ['T^T', 'T**T'],
    ['3T² + 2(T + 1)(T - 1)', '3*T**2 + 2*(T + 1)*(T - 1)'],
    ['2 pi T(1 - T)', '2*pi*T*(1 - T)'],
    ['64 x 64', '64 * 64'],
    ['T = 1 && !(T > 2)', 'T == 1 and not (T > 2)'],
  ])('%s is mended to %s', (typed, text) => {
    expect(
      nodeOf(mended(buildModel({ it: formula(typed, { T: 2 }) }), typed === 'T^T' ? 'exclusive or' : 'column'), 'it')
        .settings.text,
    ).toBe(text);
  });

  test('~ is not, and binds as tightly as in Python', () => {
    expect(valuesOf({ it: formula('~a & b', { a: false, b: false }) }, 'it')).toEqual([[0]]);
    expect(valuesOf({ it: formula('~a', { a: false }) }, 'it')).toEqual([[1]]);
  });

  test('a resolution that reads as a product is mended to its counts', () => {
    const model = buildModel({ it: { type: 'mesh', inputs: { resolution: '64×32' } } });
    expect(nodeOf(mended(model, 'two numbers'), 'it').inputs.resolution).toBe('(64, 32)');
  });
});

test('the row for a missing key waits for its value', () => {
  const it = { type: 'map', inputs: { key: 1, 'value.r1': 3300 } };
  const model = buildModel({ mesh: { type: 'mesh' }, it, figure: { type: 'surface', inputs: { value: wire('it') } } });
  applyFix(model, problemsOf(model)[0].fixes[0]);
  expect(problemsOf(model)).toMatchObject([
    { socket: 'value.r2', message: expect.stringContaining('"value 2" is empty') },
  ]);
});
