import { expect, test } from 'vitest';
import { fractionOf, literalAt, literalBeside, sliderOf } from './slider.ts';

const constant = (value, settings = {}) => ({
  name: 'c',
  type: 'constant',
  position: { x: 0, y: 0 },
  inputs: { value },
  settings,
});

test('a slider keeps the unit that was typed, whatever unit its ends have', () => {
  const slider = sliderOf(constant('100 km', { from: '50000 m', to: '250' }));
  expect(fractionOf(slider)).toBeCloseTo(0.25);
  expect(literalAt(slider, 0.5)).toBe('150 km');
});

test('a log slider moves by decades, to round numbers', () => {
  const slider = sliderOf(constant(1e21, { from: '1e18', to: '1e24', log: true }));
  expect(fractionOf(slider)).toBeCloseTo(0.5);
  expect([0, 0.25, 1].map((fraction) => literalAt(slider, fraction))).toEqual(['1e18', '3.16e19', '1e24']);
});

test('with no range of its own, a slider spans its value', () => {
  expect(sliderOf(constant(8))).toMatchObject({ from: 0, to: 20 });
  expect(sliderOf(constant(-0.03))).toMatchObject({ from: -0.05, to: 0 });
  expect(literalAt(sliderOf(constant(3, { type: 'int' })), 0.5)).toBe(3);
});

test('a vector, a bool or a wire has no slider', () => {
  expect(['(1, 2)', true, { from: 'other' }, 'nonsense'].map((value) => sliderOf(constant(value)))).toEqual([
    undefined,
    undefined,
    undefined,
    undefined,
  ]);
});

test('an arrow key moves a slider on from every value, to either end', () => {
  for (const [direction, end] of [
    [-1, '5 Myr'],
    [1, '160 Myr'],
  ] as const) {
    let value: any = '80 Myr';
    for (let presses = 0; presses < 80; presses++)
      value = literalBeside(
        sliderOf({ inputs: { value }, settings: { from: '5 Myr', to: '160 Myr' } } as any),
        direction,
      );
    expect(value).toBe(end);
  }
});
