import { describe, expect, test } from 'vitest';
import { rowKeys } from '../../../base/model/types.ts';
import { describeDimension } from '../../../base/units/dimension.ts';
import { buildModel, formula, problemsOf, valuesOf, wire } from '../../../testing.ts';
import { check } from '../../lowering/check.ts';
import { Lowering } from '../../lowering/lowering.ts';
import { geoscienceNodes } from './index.ts';

const mesh = { type: 'mesh', inputs: { resolution: '(24, 12)', min: '(0, -400) km', max: '(1000, 0) km' } };
const scaling = { length: '100 km', time: '10 Myr', mass: '3e40 kg', temperature: '1300 K' };
const messages = (node: any, others = {}) => problemsOf({ mesh, ...others, node }).map(({ message }) => message);

function dimensionOf(nodes: any) {
  const { units } = check(new Lowering(buildModel(nodes))).nodes.node.outputs.value;
  return units && describeDimension(units);
}

describe('a new node has no problem, and a picture', () => {
  // These wait for their inputs.
  const UNIFORM = ['materials', 'legend', 'vonMises', 'combineViscosities'];

  test.each([
    ['bare', { type: 'mesh', inputs: { resolution: '(12, 12)' } }, {}],
    ['bare, in 3D', { type: 'mesh', inputs: { resolution: '(8, 8, 8)', min: '(-1, -1, -2)', max: '(1, 1, 0)' } }, {}],
    ['in kilometres', mesh, {}],
    ['in kilometres, scaled', mesh, scaling],
    ['in kilometres, in 3D', { type: 'mesh', inputs: { resolution: '(8, 8, 8)', max: '(900, 600, 660) km' } }, scaling],
  ])('%s', (kind, domain, scales) => {
    for (const { type, rowInputs, initialRows } of geoscienceNodes) {
      // It gives no function.
      if (type === 'nodesWithin') continue;
      const node = { type, rows: rowInputs && rowKeys(initialRows ?? 1) };
      const model = buildModel({ domain, node }, { scaling: scales });
      const values = valuesOf(model, 'node', 'domain').flat();
      expect(problemsOf(model), type).toEqual([]);
      expect(values.every(Number.isFinite), type).toBe(true);
      expect(new Set(values).size > 1, type).toBe(!UNIFORM.includes(type));
      expect(kind.startsWith('bare') ? dimensionOf({ domain, node }) : undefined, type).toBeUndefined();
    }
  });
});

describe('dimensions flow', () => {
  test.each([
    ['x/"1 Myr"', 'a velocity'],
    ['"3300 kg/m³"*"9.81 m/s²"*-y', 'a stress'],
    ['sqrt("1e-6 m²/s"*"1 Myr")', 'a length'],
    ['"1e-16 Pa^-3.5/s"**(-1/3.5)*"1e-15/s"**(1/3.5 - 1)', 'a viscosity'],
    ['2*x + 1', 'a length'],
    ['exp(y/"10 km")', 'a pure number'],
    ['magnitude((x, y))', 'a length'],
    ['"1 MPa" if x > "5 km" else 0', 'a stress'],
    ['gradient(mesh_variable_of_t)[0]', 'a temperature gradient'],
  ])('%s is %s', (text, expected) => {
    const others = { mesh_variable_of_t: { type: 'meshVariable', inputs: { value: '5 K' } } };
    const node = formula(text, text.includes('mesh_') ? { mesh_variable_of_t: wire('mesh_variable_of_t') } : {});
    expect([dimensionOf({ mesh, ...others, node }), messages(node, others)]).toEqual([expected, []]);
  });

  test.each([
    [formula('x + "5 K"'), 'this adds a length and a temperature (column 3)'],
    [formula('exp(y)'), 'the argument of exp should be a pure number, but it is a length (column 1)'],
    [formula('x < "1 Myr"'), 'this compares a length and a time (column 3)'],
    [{ type: 'halfSpaceCooling', inputs: { age: '50 km' } }, '"age" should be a time, but it is a length'],
    [{ type: 'dislocationCreep', inputs: { energy: '530 kJ' } }, '"E" should be a molar energy, but it is an energy'],
    [
      { type: 'dislocationCreep', inputs: { n: 3 } },
      '"A" should be a quantity in Pa^-3/s, but it is a quantity in Pa^-3.5/s',
    ],
    [{ type: 'strainWeakening', inputs: { weakened: '15°' } }, 'this combines a stress and a pure number'],
    [
      { type: 'gaussian', inputs: { amplitude: '200 °C' } },
      '"amplitude" is a difference, but 200 °C counts from absolute zero; write it in K',
    ],
  ])('%j warns once', (node, message) => {
    expect(messages(node)).toEqual([message]);
  });

  test('a bare number fits any socket', () => {
    const node = { type: 'dislocationCreep', inputs: { energy: 5e5, n: 3, prefactor: 1e-15 } };
    expect([dimensionOf({ mesh, node }), messages(node)]).toEqual(['a viscosity', []]);
    expect(messages({ type: 'gaussian', inputs: { width: 5e4 } })).toEqual([]);
  });

  test('a model with no units never hears of them', () => {
    const nodes = { mesh: { type: 'mesh' }, node: formula('exp(x) + y**2') };
    expect([dimensionOf(nodes), problemsOf(nodes)]).toEqual([undefined, []]);
  });
});
