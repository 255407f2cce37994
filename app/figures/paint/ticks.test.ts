import fc from 'fast-check';
import { expect, test } from 'vitest';
import { axisOf, roundest, textsOf, titleOf } from './ticks.ts';

const AS_IS = { label: '', isIdentity: true, fromScaled: (value) => value, toScaled: (value) => value };
const CELSIUS = {
  label: '°C',
  isIdentity: false,
  fromScaled: (value) => value - 273.15,
  toScaled: (value) => value + 273.15,
};

const textsFor = (min, max, { log = false, unit = AS_IS, ends = false } = {}) =>
  textsOf(axisOf({ label: 'f', min, max, log }, unit, 4, ends)).map((text) => [text].flat().join('^'));

test('ticks are round in the unit that is shown', () => {
  expect(textsFor(-1, 1)).toEqual(['−1.0', '−0.5', '0.0', '0.5', '1.0']);
  expect(textsFor(300, 700, { unit: CELSIUS })).toEqual(['100', '200', '300', '400']);
  expect(textsFor(1e18, 1e25, { log: true })).toEqual(['10^18', '10^20', '10^22', '10^24']);
  expect(textsFor(3.5, 3.5)).toEqual(['3.5']);
});

test('a short log scale still writes whole values', () => {
  expect(textsFor(1.2e22, 3.3e23, { log: true })).toEqual(['2×10^22', '5×10^22', '10^23', '2×10^23']);
  expect(textsFor(2.1e22, 4.5e22, { log: true })).toEqual(['2.1×10^22', '4.5×10^22']);
});

test('a colour bar gives its ends', () => {
  expect(textsFor(13, 1192.3, { ends: true })).toEqual(['13', '200', '400', '600', '800', '1000', '1192']);
});

test('a common power of ten goes in the title, and powers of units are raised', () => {
  expect(axisOf({ label: 'η', min: 0, max: 2e21, log: false }, { ...AS_IS, label: 'Pa s' }, 4).title).toEqual([
    'η (×10',
    '21',
    ' Pa s)',
  ]);
  expect(titleOf('ρ', 'kg/m^3')).toEqual(['ρ (kg/m', '3', ')']);
});

test('any span has ticks that all read differently', () => {
  const spans = fc.tuple(
    fc.integer({ min: -999, max: 999 }),
    fc.integer({ min: -280, max: 280 }),
    fc.integer({ min: -9, max: 20 }),
    fc.boolean(),
  );
  const property = fc.property(spans, ([digits, power, relative, wantsLog]) => {
    const min = digits * 10 ** power;
    const texts = textsFor(min, min + 1.7 * 10 ** (power + relative), { log: wantsLog && min > 0 });
    expect(texts.length).toBeGreaterThan(1);
    expect(new Set(texts).size).toBe(texts.length);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('the roundest number within reach', () => {
  expect([roundest(0.3012, 0.002), roundest(0.3042, 0.002), roundest(-0.001, 0.002), roundest(659_700, 900)]).toEqual([
    0.3, 0.304, 0, 660_000,
  ]);
});
