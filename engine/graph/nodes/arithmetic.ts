import { ModelError } from '../../base/model/problem.ts';
import { isCall, type Call } from '../../base/model/types.ts';
import { splitUnit } from '../../base/syntax/literal.ts';
import { operatorOf, PRECEDENCE, type Operator } from '../../base/syntax/operators.ts';
import {
  asKind,
  isTemperature,
  describeDimension,
  DIMENSIONLESS,
  product,
  quotient,
  raised,
  sameDimension,
  TEMPERATURE_DIFFERENCE,
  type Dimension,
} from '../../base/units/dimension.ts';
import { kindOfDifference, kindOfSum } from '../../base/units/temperature.ts';
import { parseUnit } from '../../base/units/unit.ts';
import { binary, unary, type Expr } from '../../compute/compile/expression.ts';
import { fold } from '../../compute/compile/fold.ts';
import {
  checkSameSize,
  commonUnits,
  doubles,
  makeDouble,
  scalar,
  scalarDouble,
  type AnyContext,
} from '../declaration/checks.ts';
import { defineNode, type NodeDefinition } from '../declaration/definition.ts';
import { prefixed } from '../declaration/layouts.ts';
import { describeFn, fnOf, type Fn } from '../declaration/values.ts';

interface Arithmetic extends Pick<NodeDefinition, 'type' | 'title' | 'help' | 'keywords' | 'inTex'> {
  neutral: number;
  /** Which operands may be a scalar beside a vector. */
  spreads: readonly ('a' | 'b')[];
  phrase(a: string, b: string): string;
  units(context: AnyContext, a: Fn, b: Fn): Dimension | undefined;
}

/** `T + 100 °C` adds 373.15 K. */
function warnOfAddedCelsius(context: AnyContext): void {
  const socket = ['b', 'a'].find((each) => /^[^(]*[°℃CF]\s*$/.test(String(context.call.inputs?.[each])));
  if (!socket) return;
  const typed = String(context.call.inputs?.[socket]);
  const { number, unit } = splitUnit(typed);
  const fixes = parseUnit(unit).factor === 1 ? context.wrap(`Make it ${number} K`, socket, () => `${number} K`) : [];
  context.warn(`this adds two temperatures, and ${typed} counts from absolute zero; write a difference in K`, {
    fixes,
  });
}

const ARITHMETIC: Arithmetic[] = [
  {
    type: 'add',
    title: 'Add',
    keywords: ['plus', 'sum'],
    neutral: 0,
    spreads: [],
    help: 'The sum of two doubles of equal size. A scalar is not spread over a vector.',
    phrase: (a, b) => `add ${a} and ${b}`,
    units(context, a, b) {
      if (isTemperature(a.units) && isTemperature(b.units)) warnOfAddedCelsius(context);
      return asKind(kindOfSum(a.units, b.units), commonUnits(context, [a, b], 'adds'));
    },
  },
  {
    type: 'subtract',
    title: 'Subtract',
    keywords: ['minus', 'difference'],
    neutral: 0,
    spreads: [],
    help: 'The difference of two doubles of equal size.',
    phrase: (a, b) => `subtract ${b} from ${a}`,
    units: (context, a, b) =>
      asKind(kindOfDifference(a.units, b.units), commonUnits(context, [a, b], 'takes the difference of')),
  },
  {
    type: 'multiply',
    title: 'Multiply',
    keywords: ['times', 'product', 'scale'],
    neutral: 1,
    spreads: ['a', 'b'],
    help: 'The product of two doubles, component by component. Either may be a scalar.',
    phrase: (a, b) => `multiply ${a} by ${b}`,
    units: (_, a, b) => product(a.units, b.units),
    inTex({ socket, text }) {
      const [a, right] = [socket('a'), text('b', PRECEDENCE.product)];
      // Digits or words side by side would run together.
      const needsDot = /^([\d.]|\\frac|\{+\\text)/.test(right) || /\{\\text\{[^{}]*\}\}$/.test(a.text);
      const precedence = a.precedence === PRECEDENCE.minus ? a.precedence : PRECEDENCE.product;
      return { text: text(a, PRECEDENCE.minus) + (needsDot ? ' \\cdot ' : '\\,') + right, precedence };
    },
  },
  {
    type: 'divide',
    title: 'Divide',
    keywords: ['over', 'quotient', 'ratio'],
    neutral: 1,
    spreads: ['b'],
    help: 'The quotient of two doubles, component by component. The divisor may be a scalar.',
    phrase: (a, b) => `divide ${a} by ${b}`,
    units: (_, a, b) => quotient(a.units, b.units),
    inTex: ({ text, isRaised }) =>
      isRaised
        ? { text: `${text('a', PRECEDENCE.minus)}/${text('b', PRECEDENCE.power)}`, precedence: PRECEDENCE.sum }
        : { text: `\\frac{${text('a')}}{${text('b')}}`, precedence: PRECEDENCE.product },
  },
];

/** Whether a quotient may be 0/0 at some points and not at others. */
export const hasVaryingDivisor = ({ inputs }: Call): boolean => isCall(inputs?.b) && inputs.b.type !== 'constant';

const partAt = ({ parts }: Fn, i: number): Expr => parts[parts.length === 1 ? 0 : i];

function operatorNode({ neutral, spreads, phrase, units, ...about }: Arithmetic): NodeDefinition {
  const { op, symbol } = operatorOf(about.type) as Required<Operator>;
  return defineNode({
    ...about,
    family: 'Maths',
    mayGiveNan: (call) => about.type === 'divide' && hasVaryingDivisor(call),
    keywords: [symbol, ...(about.keywords ?? [])],
    inputs: [
      { name: 'a', default: neutral },
      { name: 'b', default: neutral },
    ],
    lower(context) {
      const operands = { a: context.fn('a'), b: context.fn('b') };
      const { a, b } = operands;
      for (const [socket, fn] of Object.entries(operands)) {
        if (fn.type === 'double') continue;
        const message = `cannot ${phrase(describeFn(a), describeFn(b))}: Underworld's arithmetic takes only doubles`;
        throw new ModelError(message, { socket, fixes: makeDouble(context, socket, fn) });
      }
      for (const socket of ['a', 'b']) doubles(context, socket);
      if (!spreads.some((socket) => operands[socket].parts.length === 1)) checkSameSize(context, ['a', 'b'], phrase);
      const { parts, shape } = a.parts.length > 1 ? a : b;
      return fnOf(
        parts.map((_, i) => binary(op, partAt(a, i), partAt(b, i))),
        { shape, units: units(context, a, b) },
      );
    },
  });
}

/** Warns of a function with a dimension where only a pure number makes sense. */
export function expectPureNumber(context: AnyContext, { units }: Fn, what: string): void {
  if (units && !sameDimension(units, DIMENSIONLESS))
    context.warn(`${what} should be a pure number, but it is ${describeDimension(units)}`);
}

const power = defineNode({
  type: 'power',
  title: 'Power',
  family: 'Maths',
  help: 'Each component of a to the power b. The exponent is a scalar of any type.',
  keywords: ['^', 'pow', 'exponent', 'square'],
  underworld: 'fn.math.pow',
  takesAnyType: ['b'],
  mayGiveNan: ({ inputs }) => !Number.isInteger(inputs?.b),
  inputs: [
    { name: 'a', label: 'base', default: 1 },
    { name: 'b', label: 'exponent', default: 2 },
  ],
  inTex: ({ socket, text }) => ({
    text: `{${text('a', PRECEDENCE.atom)}}^{${socket('b', true).text}}`,
    precedence: PRECEDENCE.power,
  }),
  lower(context) {
    const base = doubles(context, 'a');
    const exponent = scalar(context, 'b');
    expectPureNumber(context, exponent, 'an exponent');
    const known = base.units && fold(exponent.parts);
    return fnOf(
      base.parts.map((part) => binary('pow', part, exponent.parts[0])),
      { shape: base.shape, units: known && raised(base.units, known[0]) },
    );
  },
});

const negate = defineNode({
  type: 'negate',
  title: 'Negate',
  family: 'Maths',
  help: 'Changes the sign of each component.',
  keywords: ['-', 'minus', 'negative'],
  inputs: [{ name: 'value', default: 0 }],
  inFormula: prefixed('-', PRECEDENCE.sign),
  inTex: prefixed('-', PRECEDENCE.minus, PRECEDENCE.product),
  lower(context) {
    const { parts, shape, units } = doubles(context, 'value');
    return fnOf(
      parts.map((part) => unary('neg', part)),
      { shape, units: asKind(TEMPERATURE_DIFFERENCE, units) },
    );
  },
});

const extreme = (type: 'min' | 'max', title: string, which: string): NodeDefinition =>
  defineNode({
    type,
    title,
    family: 'Maths',
    help: `The ${which} of two scalar doubles. A NaN loses to a number.`,
    keywords: ['limit', which],
    underworld: `fn.misc.${type}`,
    isVariadic: true,
    inTex: `\\${type}`,
    inputs: [
      { name: 'a', default: 0 },
      { name: 'b', default: 0 },
    ],
    lower(context) {
      const [a, b] = [scalarDouble(context, 'a'), scalarDouble(context, 'b')];
      return fnOf([binary(type, a.parts[0], b.parts[0])], { units: commonUnits(context, [a, b], 'compares') });
    },
  });

const double = defineNode({
  type: 'double',
  title: 'To double',
  family: 'Maths',
  help: 'An int or a bool as a double, so that arithmetic takes it. True is 1.',
  keywords: ['cast', 'convert', 'float'],
  takesAnyType: true,
  inputs: [{ name: 'value', default: 0 }],
  lower(context) {
    const { parts, shape, units } = context.fn('value');
    return fnOf(parts, { shape, units });
  },
});

export const arithmeticNodes = [
  ...ARITHMETIC.map(operatorNode),
  power,
  negate,
  extreme('min', 'Minimum', 'smaller'),
  extreme('max', 'Maximum', 'larger'),
  double,
];
