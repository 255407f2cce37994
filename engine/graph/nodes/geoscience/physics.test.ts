import { describe, expect, test } from 'vitest';
import { scaleOf } from '../../../base/syntax/scaling.ts';
import { parseUnit } from '../../../base/units/unit.ts';
import { buildModel, formula, problemsOf, valuesOf, wire } from '../../../testing.ts';
import { DIFFUSION_LAWS, DISLOCATION_LAWS } from './flow-laws.ts';

const R = 8.314_462_618_153_24;
const MYR = 1e6 * 365.25 * 86_400;
const SCALINGS = [{}, { length: '100 km', time: '10 Myr', mass: '3e40 kg', temperature: '1300 K', substance: '7 mol' }];
const mesh = { type: 'mesh', inputs: { min: '(0, -660) km', max: '(1000, 0) km' } };

/** Expects a node to have a value in SI, with no problem, both unscaled and under an awkward scaling. */
function expectValue(node: any, unit: string, expected: number, { output = '', digits = 10, others = {} } = {}) {
  for (const scaling of SCALINGS) {
    const model = buildModel({ mesh, ...others, node }, { scaling });
    const point = [500e3, -100e3].map((metres) => metres / scaleOf([1, 0, 0, 0, 0], scaling));
    const [[value]] = valuesOf(model, `node${output}`, [point]);
    expect((value * scaleOf(parseUnit(unit).dimension, scaling)) / expected).toBeCloseTo(1, digits);
    expect(problemsOf(model)).toEqual([]);
  }
}

/** Simpson's rule. */
function integrate(f: (x: number) => number, to: number, steps = 2000) {
  let sum = f(0) + f(to);
  for (let i = 1; i < steps; i++) sum += (i % 2 ? 4 : 2) * f((i * to) / steps);
  return (sum * to) / steps / 3;
}

describe('temperature', () => {
  test('a linear geotherm', () => {
    const inputs = { surface: '10 °C', base: '1210 °C', thickness: '120 km' };
    expectValue({ type: 'linearGeotherm', inputs }, 'K', 1283.15);
    expectValue({ type: 'linearGeotherm', inputs: { ...inputs, depth: '300 km' } }, 'K', 1483.15);
    expectValue({ type: 'linearGeotherm', inputs: { ...inputs, depth: '-5 km' } }, 'K', 283.15);
  });

  test('half-space cooling', () => {
    const erf = (2 / Math.sqrt(Math.PI)) * integrate((x) => Math.exp(-x * x), 100e3 / Math.sqrt(4e-6 * 80 * MYR));
    expectValue({ type: 'halfSpaceCooling', inputs: { age: '80 Myr' } }, 'K', 273.15 + 1300 * erf);
  });

  test.each(['halfSpaceCooling', 'plateCooling'])('%s has a temperature at the ridge axis', (type) => {
    expectValue({ type, inputs: { age: '0 Myr', depth: '0 km' } }, 'K', 273.15);
    expectValue({ type, inputs: { age: '0 Myr', depth: '1 km' } }, 'K', 1573.15);
  });

  test.each([0.05, 5, 49, 50, 200])('plate cooling agrees with its long series at %d Myr', (age) => {
    for (const depth of [2e3, 60e3, 120e3]) {
      let sum = depth / 125e3;
      for (let n = 1; n < 2000; n++) {
        const k = (n * Math.PI) / 125e3;
        sum += (2 / (n * Math.PI)) * Math.exp(-1e-6 * k * k * age * MYR) * Math.sin(k * depth);
      }
      const inputs = { age: `${age} Myr`, depth: `${depth} m` };
      expectValue({ type: 'plateCooling', inputs }, 'K', 273.15 + 1300 * sum, { digits: 9 });
    }
  });

  test("a continental geotherm integrates Fourier's law, up to the mantle's temperature", () => {
    const layers = {
      'thickness.a': '20 km',
      'production.a': '1.5 µW/m³',
      'thickness.b': '20 km',
      'production.b': '0.4 µW/m³',
    };
    const flow = (z: number) => 0.06 - 1.5e-6 * Math.min(z, 20e3) - 0.4e-6 * Math.max(0, Math.min(z, 40e3) - 20e3);
    const at = (depth: number) => ({ type: 'continentalGeotherm', inputs: { ...layers, depth: `${depth} m` } });
    for (const depth of [10e3, 25e3, 100e3]) expectValue(at(depth), 'K', 273.15 + integrate(flow, depth) / 2.5);
    expectValue(at(400e3), 'K', 1573.15);
  });

  test('an adiabat', () => {
    expectValue({ type: 'adiabat', inputs: { potential: '1600 K' } }, 'K', 1600 * Math.exp((3e-5 * 9.81 * 1e5) / 1250));
  });

  test('a Gaussian anomaly', () => {
    const inputs = { background: '1000 °C', amplitude: '200 K', centre: '(530, -140) km', width: '25 km' };
    expectValue({ type: 'gaussian', inputs }, 'K', 1273.15 + 200 * Math.exp(-2));
  });
});

describe('creep', () => {
  const state = { temperature: '1500 K', pressure: '3 GPa' };

  test('dislocation creep gives the stress at which the law has that strain rate', () => {
    const megapascals = (1e-14 / (1.1e5 * Math.exp(-(530e3 + 3e9 * 14e-6) / (R * 1500)))) ** (1 / 3.5);
    expectValue(
      { type: 'dislocationCreep', inputs: { ...state, rate: '1e-14/s' } },
      'Pa s',
      (megapascals * 1e6) / 2e-14,
    );
  });

  test('diffusion creep does too', () => {
    const rateAtOneMegapascal = (1.5e9 / 2000 ** 3) * Math.exp(-(375e3 + 3e9 * 6e-6) / (R * 1500));
    const inputs = { ...state, grain: '2 mm' };
    expectValue({ type: 'diffusionCreep', inputs }, 'Pa s', 1e6 / (2 * rateAtOneMegapascal));
    expectValue(
      { type: 'diffusionCreep', inputs, settings: { convention: 'axial values' } },
      'Pa s',
      1e6 / (3 * rateAtOneMegapascal),
    );
  });

  test('an axial law gives back its experiment', () => {
    const axialRate = 1.1e-28 * 1e8 ** 4 * Math.exp(-223e3 / (R * 800));
    const settings = { law: 'Wet quartzite (Gleason & Tullis 1995)', convention: 'axial values' };
    const inputs = { temperature: '800 K', rate: `${(Math.sqrt(3) / 2) * axialRate}/s` };
    expectValue({ type: 'dislocationCreep', settings, inputs }, 'Pa s', 1e8 / (3 * axialRate));
  });

  test.each([
    ['dislocationCreep', DISLOCATION_LAWS],
    ['diffusionCreep', DIFFUSION_LAWS],
  ])('every law of %s has the right units, and the same value in a bare model', (type, laws) => {
    for (const law of Object.keys(laws)) {
      const [[bare]] = valuesOf({ node: { type, settings: { law }, inputs: { temperature: 1400 } } }, 'node');
      expectValue({ type, settings: { law }, inputs: { temperature: '1400 K' } }, 'Pa s', bare);
    }
  });

  test.each(['dislocationCreep', 'vonMises', 'druckerPrager'])('%s is finite at rest', (type) => {
    const [[floored]] = valuesOf({ mesh, node: { type, inputs: { rate: '1e-20/s' } } }, 'node', [[0, -100e3]]);
    expect(floored).toBeLessThan(Infinity);
    expectValue({ type, inputs: { rate: 0 } }, 'Pa s', floored);
  });
});

describe('rheology and density', () => {
  test('Frank-Kamenetskii', () => {
    const inputs = { temperature: '1000 °C', viscosity: '1e20 Pa s', reference: '1300 °C', theta: '0.01/K' };
    expectValue({ type: 'frankKamenetskii', inputs }, 'Pa s', 1e20 * Math.exp(3));
  });

  test('von Mises takes the strain rate of a velocity gradient, without its spin', () => {
    const others = {
      shear: formula('("2e-15/s"*y, 0)'),
      velocity: { type: 'meshVariable', inputs: { value: wire('shear') } },
      gradient: { type: 'gradient', inputs: { value: wire('velocity') } },
    };
    expectValue({ type: 'vonMises', inputs: { cohesion: '100 MPa', rate: wire('gradient') } }, 'Pa s', 5e22, {
      others,
    });
  });

  test('Drucker-Prager', () => {
    const node = { type: 'druckerPrager', inputs: { pressure: '300 MPa', cohesion: '10 MPa', friction: '30°' } };
    const stress = 5e6 * Math.sqrt(3) + 150e6;
    expectValue(node, 'Pa', stress, { output: '.stress' });
    expectValue(node, 'Pa s', stress / 2e-15);
    expectValue({ ...node, inputs: { pressure: '-1 GPa', friction: '60°' } }, 'Pa', 10e6, { output: '.stress' });
  });

  test.each([
    [0, 20e6],
    [0.75, 16e6],
    [9, 4e6],
  ])('strain weakening at a strain of %d', (strain, cohesion) => {
    expectValue({ type: 'strainWeakening', inputs: { strain } }, 'Pa', cohesion);
  });

  test('viscosities combine, within limits', () => {
    const [type, inputs] = ['combineViscosities', { 'viscosity.a': '3e21 Pa s', 'viscosity.b': '6e21 Pa s' }];
    expectValue({ type, inputs }, 'Pa s', 2e21);
    expectValue({ type, inputs, settings: { rule: 'minimum' } }, 'Pa s', 3e21);
    expectValue({ type, inputs: { ...inputs, least: '1e22 Pa s' } }, 'Pa s', 1e22);
    expectValue({ type, inputs: { ...inputs, least: '1e19 Pa s', most: '1e20 Pa s' } }, 'Pa s', 1e20);
  });

  test('thermal expansion', () => {
    expectValue({ type: 'thermalExpansion', inputs: { temperature: '1000 °C' } }, 'kg/m³', 3201);
  });

  test('lithostatic pressure', () => {
    const layers = { 'thickness.a': '4 km', 'density.a': '1 g/cm³', 'thickness.b': '30 km', 'density.b': '2800 kg/m³' };
    expectValue({ type: 'lithostatic', inputs: layers }, 'Pa', 9.81 * (4e6 + 84e6 + 66e3 * 3300));
    expectValue({ type: 'lithostatic', inputs: { ...layers, depth: '14 km' } }, 'Pa', 9.81 * (4e6 + 28e6));
  });
});

describe('strength', () => {
  const rate = '1e-14/s';
  const brittle = { type: 'vonMises', inputs: { cohesion: '200 MPa', rate } };
  const strength = (viscosity: string, others = { rate }) => ({
    type: 'strength',
    inputs: { viscosity, plastic: wire('brittle'), ...others },
  });

  test('is the stress of whichever is weaker', () => {
    expectValue(strength('1e21 Pa s'), 'Pa', 20e6, { others: { brittle } });
    expectValue(strength('1e23 Pa s'), 'Pa', 400e6, { others: { brittle }, output: '.differential' });
  });

  test('offers a yield law where there is only creep', () => {
    const node = { type: 'strength', inputs: { viscosity: wire('creep') } };
    expect(problemsOf({ mesh, creep: { type: 'dislocationCreep' }, node })).toMatchObject([
      { socket: 'plastic', fixes: [{ inputs: { plastic: { type: 'druckerPrager' } } }] },
    ]);
  });

  test('warns of a law that has another strain rate, and offers it', () => {
    expect(problemsOf({ mesh, brittle, node: strength('1e21 Pa s', {}) })).toMatchObject([
      { message: 'brittle is given another strain rate', fixes: [{ node: 'node', inputs: { rate } }] },
    ]);
  });
});
