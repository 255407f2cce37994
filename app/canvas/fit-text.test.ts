import { expect, test } from 'vitest';
import { wordsOf } from '../ui/Breakable.tsx';
import { fitDetails, fitWords } from './fit-text.ts';

test.each([
  ['upperMantleViscosity', ['upper', 'Mantle', 'Viscosity']],
  ['strain_rate__II', ['strain_', 'rate__', 'II']],
  ['η', ['η']],
])('%s breaks only between its words', (name, words) => expect(wordsOf(name)).toEqual(words));

test('a name is as large as its box allows, and takes a second line to be larger', () => {
  expect(fitWords(['T'], { width: 120, height: 48 }, 30).size).toBe(30);
  const words = wordsOf('upperMantleViscosity');
  const [low, tall] = [24, 60].map((height) => fitWords(words, { width: 180, height }, 30));
  expect(tall.size).toBeGreaterThan(1.4 * low.size);
  expect(tall.height).toBeLessThanOrEqual(60);
});

test('details shrink to show more, and are left out rather than cut', () => {
  const details = [
    { text: 'resolution', value: '(128, 64)' },
    { text: 'unbreakablyLongName'.repeat(2) },
    { text: 'min', value: '(0, -660) km' },
  ];
  const fitted = (width, height) => fitDetails(details, { width, height }, 14, 18);
  expect(fitted(600, 100)).toMatchObject({ size: 18, shown: details });
  expect(fitted(164, 40).shown).toEqual([details[0], details[2]]);
  expect(fitted(164, 40).size).toBeLessThan(17);
  expect(fitted(164, 10).shown).toEqual([]);
});
