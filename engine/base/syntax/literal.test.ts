import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ModelError } from '../model/problem.ts';
import { numberLiteral, parseLiteral, splitUnit } from './literal.ts';
import { scaleOf } from './scaling.ts';

const YEAR = 365.25 * 86_400;

describe('a typed value', () => {
  test.each([
    ['1e-15', [1e-15]],
    ['0,5', [0.5]],
    ['0,125', [0.125]],
    ['-2,5e3', [-2500]],
    ['−1e−3', [-0.001]],
    ['2*pi/3', [(2 * Math.PI) / 3]],
    ['sqrt(2)/2', [Math.SQRT2 / 2]],
    ['1.5d-3', [0.0015]],
    ['1.D21', [1e21]],
    ['1_000', [1000]],
    ['10^21', [1e21]],
    ['1.1×10⁻¹⁶', [1.1e-16]],
    ['3 x 10^-5', [3e-5]],
    ['(1,2)', [1, 2]],
    ['1, 2', [1, 2]],
    ['[0, -1]', [0, -1]],
  ])('%s is bare', (text, values) => {
    expect(parseLiteral(text)).toEqual({ type: 'double', values });
  });

  test.each([
    ['660 km', [660e3], [1, 0, 0, 0, 0]],
    ['660km', [660e3], [1, 0, 0, 0, 0]],
    ['2,5 cm/yr', [0.025 / YEAR], [1, -1, 0, 0, 0]],
    ['1e21 Pa s', [1e21], [-1, -1, 1, 0, 0]],
    ['10²¹ Pa·s', [1e21], [-1, -1, 1, 0, 0]],
    ['1300 °C', [1573.15], [0, 0, 0, 1, 0]],
    ['-10°C', [263.15], [0, 0, 0, 1, 0]],
    ['25 °C/km', [0.025], [-1, 0, 0, 1, 0]],
    ['1.1e-16 Pa^-3.5/s', [1.1e-16], [3.5, 6, -3.5, 0, 0]],
    ['1e-15/s', [1e-15], [0, -1, 0, 0, 0]],
    ['1e-15 1/s', [1e-15], [0, -1, 0, 0, 0]],
    ['1/s', [1], [0, -1, 0, 0, 0]],
    ['1e-21/(Pa s)', [1e-21], [1, 1, -1, 0, 0]],
    ['3e-5 K⁻¹', [3e-5], [0, 0, 0, -1, 0]],
    ['2 d', [172_800], [0, 1, 0, 0, 0]],
    ['30°', [Math.PI / 6], [0, 0, 0, 0, 0]],
    ['pi/6 rad', [Math.PI / 6], [0, 0, 0, 0, 0]],
    ['5 %', [0.05], [0, 0, 0, 0, 0]],
    ['(200 km, 0)', [200e3, 0], [1, 0, 0, 0, 0]],
    ['(200, −100) km', [200e3, -100e3], [1, 0, 0, 0, 0]],
    ['(1 km, 500 m)', [1000, 500], [1, 0, 0, 0, 0]],
  ])('%s has a unit', (text, values, units) => {
    const quantity = parseLiteral(text);
    expect(quantity.units).toEqual(units);
    expect(quantity.values.map((value, i) => (value === values[i] ? 1 : value / values[i]))).toEqual(
      values.map(() => expect.closeTo(1, 14)),
    );
  });

  test.each([
    ['', 'type a number'],
    ['km', '"km" is not a number'],
    ['1,300 °C', 'write 1300 or 1.300'],
    ['1,000,000', 'write 1000000'],
    ['(1 km, 2 s)', 'mixes a length and a time'],
    ['(200, 100 km)', 'give each part its unit'],
    ['5 Mpa', 'did you mean MPa?'],
    ['1 km + 2 km', 'cannot read the unit'],
  ])('%s is refused', (text, message) => {
    expect(() => parseLiteral(text)).toThrow(message);
  });

  test('keeps its number and its unit apart', () => {
    expect(splitUnit('2*pi km/Myr')).toEqual({ number: '2*pi', unit: 'km/Myr' });
  });

  test('gives back any double exactly', () => {
    fc.assert(
      fc.property(fc.double(), (value) => Object.is(parseLiteral(String(numberLiteral(value))).values[0], value)),
      { seed: 1 },
    );
  });

  test('is read, or refused with a reason', () => {
    const pieces = fc.constantFrom(...'1 0 . , e - ( ) [ ] / * ^ ² ° km Pa s pi int %'.split(' '), ' ');
    const isHandled = (text: string) => {
      try {
        return parseLiteral(text).values.length > 0;
      } catch (error) {
        return error instanceof ModelError;
      }
    };
    fc.assert(
      fc.property(fc.array(pieces), (parts) => isHandled(parts.join(''))),
      { seed: 1, numRuns: 2000 },
    );
  });
});

describe('a scaling', () => {
  test('multiplies the powers of its scales, and leaves the rest in SI', () => {
    expect(scaleOf([2, -1, 1, 0, 0], { length: '100 km', time: 50 })).toBeCloseTo(1e10 / 50, 3);
    expect(scaleOf(undefined, { length: '100 km' })).toBe(1);
  });

  test.each(['5 s', '-1 km', '0', 'inf', '(1, 2) km', '100 kmm'])('refuses a length of %s by name', (length) => {
    expect(() => scaleOf([1, 0, 0, 0, 0], { length })).toThrow(/the model's length scale/);
  });
});
