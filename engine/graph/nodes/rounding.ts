import type { Term } from '../../base/model/types.ts';
import { scalarDouble, type AnyContext } from '../declaration/checks.ts';
import { defineNode, type Expansion } from '../declaration/definition.ts';
// Underworld cannot round. These get whole numbers out of its arithmetic, and give Python's answers exactly.
import { enclosed } from '../declaration/layouts.ts';
import { hasVaryingDivisor } from './arithmetic.ts';

/** A double from 2**52 up has no fraction, so adding that much rounds. */
function nearestTo(context: AnyContext): Term {
  scalarDouble(context, 'value');
  const shift = context.formula('2**52 if value >= 0 else -2**52');
  return context.formula('value if abs(value) >= 2**52 else value + shift - shift', { shift });
}

const floor = defineNode({
  type: 'floor',
  title: 'Floor',
  family: 'Maths',
  help: 'The largest whole number that is not above a scalar.',
  keywords: ['round down', 'integer part', 'steps'],
  equation: '\\lfloor v \\rfloor',
  inputs: [{ name: 'value', default: 0 }],
  inTex: enclosed('\\left\\lfloor ', '\\right\\rfloor'),
  expand: (context) => ({
    outputs: { value: context.formula('nearest - 1 if nearest > value else nearest', { nearest: nearestTo(context) }) },
  }),
});

export const halfToEven = (value: number): number =>
  Math.abs(value % 1) === 0.5 ? 2 * Math.round(value / 2) : Math.round(value);

const round = defineNode({
  type: 'round',
  title: 'Round',
  family: 'Maths',
  help: 'The whole number that is nearest to a scalar. A half goes to the even one, as in Python.',
  keywords: ['rint', 'nearest', 'integer'],
  inputs: [{ name: 'value', default: 0 }],
  expand: (context) => ({ outputs: { value: nearestTo(context) } }),
});

/** `a/b` can round up to a whole number, as 1/0.1 does. With `b` in two halves, what is left over is exact, and tells. */
function division(context: AnyContext, result: string): Expansion {
  for (const socket of ['a', 'b']) scalarDouble(context, socket);
  const whole = context.formula('floor(a/b)');
  const high = context.formula('wide - (wide - b)', { wide: context.formula('134217729*b') });
  const rest = context.formula('a - whole*high - whole*(b - high)', { whole, high });
  return { outputs: { value: context.formula(result, { whole, rest }) } };
}

const OPERANDS = [
  { name: 'a', default: 0 },
  { name: 'b', default: 1 },
];

const quotient = defineNode({
  type: 'quotient',
  title: 'Quotient',
  family: 'Maths',
  help: 'How many whole times b goes into a, rounded down.',
  keywords: ['floor division', 'layers', 'bands'],
  mayGiveNan: hasVaryingDivisor,
  inputs: OPERANDS,
  inTex: ({ text }) => `\\left\\lfloor \\frac{${text('a')}}{${text('b')}} \\right\\rfloor`,
  expand: (context) => division(context, 'whole - 1 if rest/b < 0 else whole'),
});

const remainder = defineNode({
  type: 'remainder',
  title: 'Remainder',
  family: 'Maths',
  help: 'What is left of a once b has gone into it a whole number of times. It has the sign of b.',
  keywords: ['modulo', 'mod', 'repeat', 'periodic', 'stripes'],
  mayGiveNan: hasVaryingDivisor,
  inputs: OPERANDS,
  expand: (context) => division(context, 'rest + b if rest/b < 0 else rest'),
});

export const roundingNodes = [floor, round, quotient, remainder];
