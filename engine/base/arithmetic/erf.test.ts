import { expect, test } from 'vitest';
import { ulpsApart } from '../../compute/compile/testing.ts';
import { erf, erfc } from './erf.ts';

// x, erf x and erfc x, from the series 2/√π exp(−x²) Σ 2ⁿx²ⁿ⁺¹/(2n + 1)!! in 800-digit decimal arithmetic.
const EXACT = [
  [1e-300, 1.1283791670955126e-300, 1],
  [1e-9, 1.1283791670955127e-9, 0.9999999988716208],
  [0.0137, 0.015457827489944797, 0.9845421725100552],
  [0.0157, 0.01771409746214815, 0.9822859025378519],
  [0.1, 0.1124629160182849, 0.887537083981715],
  [0.49, 0.511668261188523, 0.4883317388114769],
  [0.5, 0.5204998778130465, 0.4795001221869535],
  [0.523, 0.5404777083847803, 0.4595222916152198],
  [0.84, 0.7651427114549945, 0.23485728854500548],
  [1, 0.8427007929497149, 0.15729920705028513],
  [1.5, 0.9661051464753108, 0.033894853524689274],
  [2.3, 0.9988568234026434, 0.0011431765973566525],
  [3.7, 0.9999998328489421, 1.6715105790914599e-7],
  [5, 0.9999999999984626, 1.537459794428035e-12],
  [5.9, 0.9999999999999999, 7.190409783550478e-17],
  [8.1, 1, 2.216308572065754e-30],
  [12.34, 1, 3.359252131039292e-68],
  [19.9, 1, 2.9313494281519416e-174],
  [26.5, 1, 2.2109076642637343e-307],
  [27.2, 1, 1e-323],
];

test.each(EXACT)('erf and erfc of ±%d are within 2 ulp', (x, value, complement) => {
  expect(ulpsApart(erf(x), value)).toBeLessThanOrEqual(2);
  expect(ulpsApart(erfc(x), complement)).toBeLessThanOrEqual(2);
  expect(erf(-x)).toBe(-erf(x));
  expect(ulpsApart(erfc(-x), 1 + value)).toBeLessThanOrEqual(2);
});

test('zeros, infinities and NaN are as in C', () => {
  const special = [0, -0, Infinity, -Infinity, NaN];
  expect(special.map((x) => erf(x))).toEqual([0, -0, 1, -1, NaN]);
  expect(special.map((x) => erfc(x))).toEqual([1, 1, 0, 2, NaN]);
});
