import { isCall, isWire } from '../../base/model/types.ts';
import { operatorOf, OPERATORS, PRECEDENCE, type Operator } from '../../base/syntax/operators.ts';
import { isArithmetic } from '../../base/syntax/parser.ts';
import { all, binary, eq, le, lt, not, type Expr } from '../../compute/compile/expression.ts';
import { checkSameSize, commonUnits, scalar } from '../declaration/checks.ts';
import { asFormula } from '../declaration/composite.ts';
import { defineNode, type NodeDefinition } from '../declaration/definition.ts';
import { prefixed, type Layouts } from '../declaration/layouts.ts';
import { boolOf, type Fn } from '../declaration/values.ts';

const PAIR = [
  { name: 'a', default: 0 },
  { name: 'b', default: 0 },
];

function comparison(type: string, title: string, holds: (a: Expr, b: Expr) => Expr): NodeDefinition {
  const { symbol, signs = symbol } = operatorOf(type) as Operator;
  return defineNode({
    type,
    title,
    family: 'Logic',
    help: `True where a ${signs[0]} b holds for every component. The two have one size, and any types.`,
    keywords: ['compare', symbol],
    takesAnyType: true,
    inputs: PAIR,
    lower(context) {
      checkSameSize(context, ['a', 'b'], (left, right) => `compare ${left} with ${right}`);
      const [a, b] = [context.fn('a'), context.fn('b')];
      commonUnits(context, [a, b], 'compares');
      return boolOf(all(a.parts.map((part, i) => holds(part, b.parts[i]))));
    },
  });
}

const truths = ({ type, parts }: Fn): Expr[] => (type === 'bool' ? parts : parts.map((part) => not(eq(part, 0))));

const CONNECTIVES: Record<string, Layouts> = {
  and: {
    // `0 < x < 1`, where that is what it says.
    inFormula({ call: { inputs = {} }, text }) {
      const [low, high] = [inputs.a, inputs.b].map((arg) =>
        isCall(arg) && arg.type.startsWith('less') ? arg : undefined,
      );
      const [middle, again] = [low?.inputs?.b, high?.inputs?.a];
      if (!isWire(middle) || !isWire(again) || middle.from !== again.from) return undefined;
      return { text: text('a') + text('b').slice(middle.from.length), precedence: PRECEDENCE.comparison };
    },
  },
  xor: {
    // The parser takes `a ^ 2` for a mistaken power.
    inFormula: ({ call, list }) => (Object.values(call.inputs ?? {}).some(isArithmetic) ? `xor${list()}` : undefined),
    inTex: ({ infix }) => infix({ ...(OPERATORS.get('or') as Operator), tex: '\\veebar' }),
  },
};

function connective(type: 'and' | 'or' | 'xor', title: string, when: string, keyword: string): NodeDefinition {
  return defineNode({
    type,
    title,
    family: 'Logic',
    help: `True where ${when}. Any number but 0 counts as true.`,
    keywords: [keyword],
    ...CONNECTIVES[type],
    inputs: [
      { name: 'a', default: type === 'and' },
      { name: 'b', default: type === 'and' },
    ],
    lower(context) {
      checkSameSize(context, ['a', 'b'], (left, right) => `combine ${left} with ${right}`);
      const [a, b] = [truths(context.fn('a')), truths(context.fn('b'))];
      return boolOf(all(a.map((part, i) => binary(type, part, b[i]))));
    },
  });
}

const equals = defineNode({
  type: 'equals',
  title: 'Equals',
  family: 'Logic',
  symbol: '=',
  help: 'True where a and b are exactly equal, as in "the material is 2". Underworld has no ==, so it is two comparisons there.',
  keywords: ['==', 'is', 'same', 'compare'],
  takesAnyType: true,
  inputs: PAIR,
  expand: asFormula('(a >= b) & (a <= b)'),
});

const notNode = defineNode({
  type: 'not',
  title: 'Not',
  family: 'Logic',
  symbol: '¬',
  help: 'True where a scalar is false or 0.',
  keywords: ['~', '!', 'invert', 'outside'],
  inputs: [{ name: 'value', default: false }],
  inFormula(context) {
    const value = context.call.inputs?.value;
    const isUnequal = isCall(value) && value.type === equals.type;
    return isUnequal
      ? context.infix(OPERATORS.get('!=') as Operator, value)
      : prefixed('not ', PRECEDENCE.not)(context);
  },
  inTex: prefixed('\\lnot ', PRECEDENCE.not, PRECEDENCE.atom),
  expand(context) {
    scalar(context, 'value');
    return { outputs: { value: context.formula('value ^ True') } };
  },
});

const between = defineNode({
  type: 'between',
  title: 'Between',
  family: 'Logic',
  help: 'True where a value is from low to high, both included.',
  keywords: ['range', 'within', 'interval', 'band'],
  equation: '\\mathit{low} \\le v \\le \\mathit{high}',
  inputs: [
    { name: 'value', default: 0 },
    { name: 'low', default: 0 },
    { name: 'high', default: 1 },
  ],
  expand: asFormula('(value >= low) & (value <= high)'),
});

export const logicNodes = [
  comparison('less', 'Less than', lt),
  comparison('lessEqual', 'Less or equal', le),
  comparison('greater', 'Greater than', (a, b) => lt(b, a)),
  comparison('greaterEqual', 'Greater or equal', (a, b) => le(b, a)),
  equals,
  between,
  connective('and', 'And', 'both are true', 'intersection'),
  connective('or', 'Or', 'either is true', 'union'),
  connective('xor', 'Xor', 'exactly one is true', 'exclusive or'),
  notNode,
];
