import fc from 'fast-check';
import { expect, test } from 'vitest';
import { vectorOf } from '../../base/syntax/parser.ts';
import { numberText } from '../../base/syntax/printed.ts';
import { NO_MODEL } from '../declaration/context.ts';
import { fitsInFormula, printFormula } from './print.ts';
import { formulaTerm } from './terms.ts';

const parse = (text) => formulaTerm(text, NO_MODEL);
const shape = (term) =>
  JSON.parse(JSON.stringify(term, (key, value) => (key === 'column' || key === 'spans' ? undefined : value)));

test.each([
  '5 + 8*exp(5*T)',
  'a - (b - c)',
  'a/(b*c)',
  'a % 2*(b//c)',
  '(a**b)**c',
  'a**b**-c',
  '(-2)**a',
  '-a**2',
  '(a < b) < c',
  '0 < a <= 1',
  'a != b and not (c or d)',
  '1 if a else 2 if b else 3',
  '(1 if a else 2) if b else 3',
  '(a, b + 1)[0]',
  'xor(a, 2)',
  '(5 km)**2 + "5 cm/yr"*int(3)',
  'second_invariant(symmetric(gradient(v)))',
])('%s prints as it was typed', (text) => {
  expect(printFormula(parse(text))).toBe(text);
});

test.each(['a^2', '10^(7*a)', 'a^-b', '(a - 1)^b'])('the ^ of %s is refused as a mistaken power', (text) => {
  expect(() => parse(text)).toThrow('write ** for a power');
});

test('a product too long for one line has spaces to wrap at', () => {
  expect(printFormula(parse('prefactor*strain_rate**(1/n)*"5 cm/yr"*exp(activation_energy/(gas_constant*T))'))).toBe(
    'prefactor * strain_rate**(1 / n) * "5 cm/yr" * exp(activation_energy / (gas_constant * T))',
  );
});

test('brackets that are not needed are dropped', () => {
  expect(printFormula(parse('((a*b) + (c)) - (d**(2))'))).toBe('a*b + c - d**2');
});

test('defaults, coordinates and typed arithmetic are written out', () => {
  const inputs = { a: '2*pi/3', b: { type: 'add', inputs: { a: { type: 'input', output: 'y' } } } };
  expect(printFormula({ type: 'power', inputs })).toBe('(2*pi/3)**(y + 0)');
});

test('a formula cannot say variables, tables or a conditional that may fail', () => {
  const open = { type: 'conditional', rows: ['r1'], inputs: { 'when.r1': true } };
  for (const call of [{ type: 'meshVariable' }, { type: 'lookup' }, { type: 'map', rows: ['r1'] }, open])
    expect(fitsInFormula(call), call.type).toBe(false);
  expect(() => printFormula(open)).toThrow('cannot say');
});

const BINARY = 'add subtract multiply divide power less greaterEqual equals and or xor min'.split(' ');
const { term } = fc.letrec((tie) => ({
  term: fc.oneof(
    { maxDepth: 4 },
    fc.oneof(fc.constantFrom({ from: 'a' }, { from: 'b' }, true, 'pi', '3 km'), fc.integer({ min: -9, max: 9 })),
    fc.record({ type: fc.constantFrom(...BINARY), inputs: fc.record({ a: tie('term'), b: tie('term') }) }),
    fc.record({ type: fc.constantFrom('not', 'sin'), inputs: fc.record({ value: tie('term') }) }),
    tie('term').map((value) => ({
      type: 'negate',
      inputs: { value: typeof value === 'object' ? value : { from: 'c' } },
    })),
    fc.array(tie('term'), { minLength: 2, maxLength: 3 }).map(vectorOf),
    fc.tuple(tie('term'), tie('term')).map(([when, then]) => ({
      type: 'conditional',
      rows: ['r1'],
      inputs: { 'when.r1': when, 'then.r1': then, otherwise: 0 },
    })),
  ),
}));

test('parsing what was printed gives the same term', () => {
  fc.assert(
    fc.property(term, (made) => void expect(shape(parse(printFormula(made)))).toEqual(shape(made))),
    { seed: 4, numRuns: 400 },
  );
});

test('every double prints exactly, and round ones briefly', () => {
  expect([1e21, 1e6, 1300, 0.25, 1e-4, -0].map(numberText)).toEqual(['1e21', '1e6', '1300', '0.25', '1e-4', '-0']);
  fc.assert(
    fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) =>
      Object.is(Number(numberText(value)), value),
    ),
    { seed: 4 },
  );
});
