import { describe, expect, test } from 'vitest';
import { OPERATORS } from './base/syntax/operators.ts';
import { NO_MODEL } from './graph/declaration/context.ts';
import { printFormula } from './graph/formula/print.ts';
import { formulaTerm } from './graph/formula/terms.ts';
import { writeScript } from './io/export/index.ts';
import { readScript } from './io/python/index.ts';
import { buildModel, formula, valuesOf } from './testing.ts';

describe.each([...OPERATORS.values()].filter(({ type }) => type))('$symbol', ({ symbol, signs = '', compute }) => {
  const points = [0, 1].flatMap((x) => [0, 1].map((y) => [x, y]));
  if (!/or|and|[&|^]/.test(symbol)) points.splice(0, 4, [7, 2], [-7, 2], [2, 2], [1, 3]);
  const expected = points.map(([x, y]) => [expect.closeTo(compute(x, y), 14)]);

  test('computes what its row says, in each spelling, once printed, and once exported and read', () => {
    const printed = printFormula(formulaTerm(`x ${symbol} y`, NO_MODEL));
    for (const text of [printed, ...[symbol, ...signs].map((sign) => `x ${sign} y`)])
      expect(valuesOf({ f: formula(text) }, 'f', points), text).toEqual(expected);
    const { text } = writeScript(buildModel({ f: formula(printed) }));
    expect(valuesOf(readScript({ name: 'a.py', text }).model, 'f', points)).toEqual(expected);
  });
});
