import { expect, test } from 'vitest';
import { usualValues, valuesIn } from './values.ts';

test.each([
  ['20, 40,80', '50 Myr', ['20 Myr', '40 Myr', '80 Myr']],
  ['500, 900 kyr', '50 Myr', ['500 kyr', '900 kyr']],
  ['500 kyr; 2 Myr,', '50 Myr', ['500 kyr', '2 Myr']],
  ['1e-15, 1e-14', '1e-15/s', ['1e-15/s', '1e-14/s']],
  ['30, 60', '55°', ['30°', '60°']],
  ['(0, 1), (2, 3)', '(1, 1) km', ['(0, 1) km', '(2, 3) km']],
  ['1, pi/2', 3, ['1', 'pi/2']],
  ['false, true', true, ['false', 'true']],
])('%s, for a Constant of %s', (text, own, values) => {
  expect(valuesIn(text, own)).toEqual(values);
});

test.each([
  ['20', 'from 2 to 6'],
  ['1, 2, 3, 4, 5, 6, 7', 'from 2 to 6'],
  ['20, 30 km', 'must be a time'],
  ['20, old', 'old: '],
  ['20, (1, 2)', 'as many numbers'],
  ['20, 20.0 Myr', 'twice'],
])('%s is refused', (text, words) => {
  expect(() => valuesIn(text, '50 Myr')).toThrow(words);
});

test.each([
  ['80 Myr', {}, '40, 80, 120 Myr'],
  ['1e21 Pa s', {}, '1e20, 1e21, 1e22 Pa s'],
  ['80°', { from: '10°', to: '90°' }, '40, 80, 90°'],
  [0, {}, '0, 0.5, 1'],
  ['int(3)', {}, 'int(2), int(3), int(5)'],
])('the values offered for %s lie about it', (value, settings, text) => {
  expect(usualValues({ inputs: { value }, settings } as any)).toBe(text);
});
