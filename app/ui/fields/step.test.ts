import { expect, test } from 'vitest';
import { stepText } from './step.ts';

test.each([
  ['5', { count: 1 }, '6'],
  ['0.25', { count: -1 }, '0.24'],
  ['0.2', { count: 1 }, '0.3'],
  ['0.1', { count: -1 }, '0.0'],
  ['0', { count: -1 }, '-1'],
  ['−1', { count: 1 }, '0'],
  ['1,5', { count: 1 }, '1.6'],
  ['.5', { count: 1 }, '0.6'],
  ['5', { count: 1, fine: true }, '5.1'],
  ['9e21', { count: 1 }, '1e22'],
  ['1e21', { count: -1 }, '9e20'],
  ['-1.0e-15', { count: 1 }, '-9.9e-16'],
  ['660 km', { count: 10 }, '670 km'],
  ['3300 kg/m**3', { count: 1, at: 12 }, '3301 kg/m**3'],
  ['1 s^-1', { count: 1, at: 6 }, '2 s^-1'],
  ['(0, -1)', { count: 2, at: 5 }, '(0, 1)'],
  ['2*pi/3', { count: 1, at: 6 }, '2*pi/4'],
  ['int(2)', { count: 1 }, 'int(3)'],
  ['pi', { count: 1 }, 'pi'],
  ['0.5', { count: 3, proportional: true }, '0.53'],
  ['8', { count: 3, proportional: true }, '11'],
  ['1300 K', { count: -2, proportional: true }, '1100 K'],
  ['1e21', { count: 5, proportional: true }, '1.5e21'],
])('%s stepped by %o is %s', (text, step, expected) => expect(stepText(text, step)).toBe(expected));
