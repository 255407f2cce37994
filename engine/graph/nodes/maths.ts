import type { UnaryOp } from '../../base/arithmetic/operations.ts';
import { DIMENSIONLESS, raised } from '../../base/units/dimension.ts';
import { unary } from '../../compute/compile/expression.ts';
import { doubles } from '../declaration/checks.ts';
import { defineNode, POSITION } from '../declaration/definition.ts';
import { enclosed, type Layout } from '../declaration/layouts.ts';
import { fnOf } from '../declaration/values.ts';
import { expectPureNumber } from './arithmetic.ts';

/** Each function, what it is called, and the power of its argument's units that it has, if it takes units. */
const FUNCTIONS: [op: UnaryOp, name: string, unitPower?: number][] = [
  ['abs', 'absolute value', 1],
  ['sqrt', 'square root', 0.5],
  ['exp', 'exponential'],
  ['log', 'natural logarithm'],
  ['log2', 'base-2 logarithm'],
  ['log10', 'base-10 logarithm'],
  ['sin', 'sine'],
  ['cos', 'cosine'],
  ['tan', 'tangent'],
  ['asin', 'inverse sine'],
  ['acos', 'inverse cosine'],
  ['atan', 'inverse tangent'],
  ['sinh', 'hyperbolic sine'],
  ['cosh', 'hyperbolic cosine'],
  ['tanh', 'hyperbolic tangent'],
  ['asinh', 'inverse hyperbolic sine'],
  ['acosh', 'inverse hyperbolic cosine'],
  ['atanh', 'inverse hyperbolic tangent'],
  ['erf', 'error function'],
  ['erfc', 'complementary error function'],
];

const IN_TEX: Partial<Record<UnaryOp, Layout | string>> = {
  abs: enclosed('\\left|', '\\right|'),
  sqrt: enclosed('\\sqrt{', '}'),
  log: '\\ln',
  log2: '\\log_2',
  log10: '\\log_{10}',
};

/** Those that are undefined for some numbers. */
const PARTIAL = new Set<UnaryOp>(['sqrt', 'log', 'log2', 'log10', 'asin', 'acos', 'acosh', 'atanh']);

export const mathsNodes = FUNCTIONS.map(([op, name, unitPower]) =>
  defineNode({
    type: op,
    title: op,
    family: 'Maths',
    help: `The ${name} of each component. Left unwired, it acts on the input.`,
    keywords: [name],
    underworld: `fn.math.${op}`,
    mayGiveNan: () => PARTIAL.has(op),
    inputs: [{ name: 'value', default: POSITION }],
    inTex: IN_TEX[op],
    lower(context) {
      const fn = doubles(context, 'value');
      if (unitPower === undefined) expectPureNumber(context, fn, `the argument of ${op}`);
      const units = unitPower === undefined ? fn.units && DIMENSIONLESS : raised(fn.units, unitPower);
      return fnOf(
        fn.parts.map((part) => unary(op, part)),
        { units },
      );
    },
  }),
);
