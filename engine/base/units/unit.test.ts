import fc from 'fast-check';
import { expect, test } from 'vitest';
import { describeDimension, sameDimension, siUnit } from './dimension.ts';
import { pintQuantity, pintUnit } from './pint.ts';
import { QUANTITIES } from './quantities.ts';
import { parseUnit } from './unit.ts';

const YEAR = 31_557_600;
const VISCOSITY = [-1, -1, 1, 0, 0];

test.each([
  [['km', 'kilometer', 'kilometres'], 1e3, [1, 0, 0, 0, 0]],
  [['µm', 'μm', 'um', 'micron'], 1e-6, [1, 0, 0, 0, 0]],
  [['Myr', 'Ma', 'megayears', 'Myrs'], 1e6 * YEAR, [0, 1, 0, 0, 0]],
  [['ms'], 1e-3, [0, 1, 0, 0, 0]],
  [['min'], 60, [0, 1, 0, 0, 0]],
  [['cm/yr', 'cm/a', 'cm a-1', 'centimeter per year', 'cm·yr⁻¹'], 0.01 / YEAR, [1, -1, 0, 0, 0]],
  [['Pa s', 'Pa*s', 'Pa.s', 'Pa·s', 'pascal * second', 'kg/(m s)', 'N s/m**2'], 1, VISCOSITY],
  [['poise', 'P'], 0.1, VISCOSITY],
  [['g/cm^3', 'g/cm3', 'g cm⁻³', 'g/cc', 't/m³'], 1e3, [-3, 0, 1, 0, 0]],
  [['kbar'], 1e8, [-1, -2, 1, 0, 0]],
  [['kJ/mol/K', 'kJ/(mol K)', 'kJ mol^-1 °C^-1'], 1e3, [2, -2, 1, -1, -1]],
  [['MPa^-3.5/s', 'MPa**(-7/2) s-1', 'MPa⁻³·⁵ s⁻¹', '1/s MPa^{−3.5}'], 1e-21, [3.5, 6, -3.5, 0, 0]],
  [['°C/km', 'degC/km', 'K/km'], 1e-3, [-1, 0, 0, 1, 0]],
  [['°', 'deg', 'degrees'], Math.PI / 180, [0, 0, 0, 0, 0]],
])('%j', (spellings, factor, dimension) => {
  for (const text of spellings) {
    const unit = parseUnit(text);
    expect([unit.factor / factor, unit.offset, unit.dimension], text).toEqual([expect.closeTo(1, 14), 0, dimension]);
  }
});

test('a temperature scale has its offset when it stands alone', () => {
  for (const text of ['°C', 'degC', 'celsius', 'deg C', 'ºC', '℃']) expect(parseUnit(text).offset).toBe(273.15);
  const { factor, offset } = parseUnit('°F');
  expect(212 * factor + offset).toBeCloseTo(373.15, 12);
  expect(parseUnit('delta_degC').offset).toBe(0);
});

test.each([
  ['Mpa', 'did you mean MPa?'],
  ['KM', 'did you mean km?'],
  ['Pas', 'did you mean Pa s?'],
  ['C', 'did you mean °C?'],
  ['cm/y', 'did you mean yr?'],
  ['kilomter', 'did you mean kilometer?'],
  ['rads', 'did you mean rad?'],
  ['hbar', 'did you mean hectobar?'],
  ['a0', 'not a known unit'],
  ['parrots', 'units look like'],
  ['constructor', 'not a known unit'],
  ['J/mol K', 'write it like J/(mol K)'],
  ['Pa^n', 'a power must be a number'],
  ['m/', 'missing at the end'],
  ['kg/(m s', 'not closed'],
  ['m/2', 'expected a unit at "2"'],
])('%s is refused', (text, message) => {
  expect(() => parseUnit(text)).toThrow(message);
});

test.each([
  ['cm/yr', 'u.centimeter / u.year'],
  ['Pa^-3.5/s', 'u.pascal**-3.5 / u.second'],
  ['1/s', 'u.second**-1'],
  ['J/(mol K)', 'u.joule / u.mole / u.kelvin'],
  ['°C/km', 'u.delta_degC / u.kilometer'],
  ['Ma', 'u.megayear'],
  ['%', '(0.01 * u.dimensionless)'],
])('%s is spelt for pint', (text, code) => {
  expect(pintUnit(text)).toBe(code);
});

test('a quantity in °C is built rather than multiplied', () => {
  expect(pintQuantity('1300.', '°C')).toBe('u.Quantity(1300., u.degC)');
  expect(pintQuantity('660.', 'km')).toBe('660. * u.kilometer');
});

test('each display unit has the dimension that it is offered for', () => {
  for (const { dimension, units } of QUANTITIES)
    for (const unit of units) expect(parseUnit(unit).dimension, unit).toEqual(dimension);
});

test('any dimension has an SI unit that can be typed', () => {
  const power = fc.integer({ min: -8, max: 8 }).map((halves) => halves / 2);
  fc.assert(
    fc.property(fc.array(power, { minLength: 5, maxLength: 5 }), (dimension) => {
      const unit = parseUnit(siUnit(dimension) || 'dimensionless');
      return sameDimension(unit.dimension, dimension) && Math.abs(unit.factor - 1) < 1e-12;
    }),
    { seed: 1 },
  );
});

test('a dimension is described by its name, or else by its unit', () => {
  expect(describeDimension(VISCOSITY)).toBe('a viscosity');
  expect(describeDimension([2, -2, 1, 0, 0])).toBe('an energy');
  expect(describeDimension([3.5, 6, -3.5, 0, 0])).toBe('a quantity in Pa^-3.5/s');
});
