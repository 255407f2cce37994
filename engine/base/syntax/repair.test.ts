import { expect, test } from 'vitest';
import { literalMeant } from './repair.ts';

test.each([
  ['64 x 64', '(64, 64)'],
  ['16x16X8', '(16, 16, 8)'],
  ['(200 -100) km', '(200, -100) km'],
  ['1000 by 660 km', '(1000, 660) km'],
  ['2^3', '2**3'],
  ['2 pi', '2*pi'],
  ['5 kilomters', undefined],
])('%s was meant as %s', (typed, meant) => {
  expect(literalMeant(typed)).toBe(meant);
});
