import { BINARY, modulo, wholeQuotient, type BinaryOp } from '../arithmetic/operations.ts';

/** How tightly things bind, as in Python. */
// oxfmt-ignore
export const PRECEDENCE = {
  if: 1, or: 2, and: 3, not: 4, comparison: 5, bitOr: 6, bitXor: 7, bitAnd: 8, shift: 9, sum: 10,
  // In TeX, a minus and one factor, which may start a product without brackets.
  minus: 10.5,
  product: 11, sign: 12, power: 13, atom: 14,
} as const;

/** An operator between two values. Formulae, typed numbers, TeX, the export and the reader all go by this table. */
export interface Operator {
  /** As Python and formulae spell it. */
  symbol: string;
  precedence: number;
  /** The side that needs no brackets at the same precedence. */
  associativity: 'left' | 'right' | 'none';
  /** The type of node that computes it, with sockets `a` and `b`. Formulae have only the operators that have one. */
  type?: string;
  /** It is the negation of that node. */
  isNegated?: boolean;
  /** Python's special method, without its underscores. */
  method?: string;
  /** Typographers' signs that a formula takes for it. Its node shows the first. */
  signs?: string;
  /** Its sign in TeX, unless its node has a layout of its own. */
  tex?: string;
  /** The scalar operation that it is, if it is only one. */
  op?: BinaryOp;
  compute(a: number, b: number): number;
}

type Row = Omit<Operator, 'symbol' | 'precedence' | 'associativity' | 'compute'> & Partial<Operator>;

function row(symbol: string, level: keyof typeof PRECEDENCE, rest: Row): [string, Operator] {
  const compute = BINARY[rest.op as BinaryOp];
  const associativity = level === 'comparison' ? 'none' : 'left';
  return [symbol, { symbol, precedence: PRECEDENCE[level], associativity, compute, ...rest }];
}

/** By symbol. Where two have one node, a formula is printed with the first. */
// oxfmt-ignore
export const OPERATORS: ReadonlyMap<string, Operator> = new Map([
  row('or',  'or',         { type: 'or', tex: '\\lor', op: 'or' }),
  row('and', 'and',        { type: 'and', tex: '\\land', op: 'and' }),
  row('<',   'comparison', { type: 'less', method: 'lt', op: 'lt' }),
  row('<=',  'comparison', { type: 'lessEqual', method: 'le', signs: '≤', tex: '\\le', op: 'le' }),
  row('>',   'comparison', { type: 'greater', method: 'gt', compute: (a, b) => BINARY.lt(b, a) }),
  row('>=',  'comparison', { type: 'greaterEqual', method: 'ge', signs: '≥', tex: '\\ge', compute: (a, b) => BINARY.le(b, a) }),
  row('==',  'comparison', { type: 'equals', method: 'eq', tex: '=', op: 'eq' }),
  row('!=',  'comparison', { type: 'equals', isNegated: true, method: 'ne', signs: '≠', compute: (a, b) => Number(a !== b) }),
  row('|',   'bitOr',      { type: 'or', method: 'or', op: 'or' }),
  row('^',   'bitXor',     { type: 'xor', method: 'xor', op: 'xor' }),
  row('&',   'bitAnd',     { type: 'and', method: 'and', op: 'and' }),
  row('<<',  'shift',      { method: 'lshift', compute: (a, b) => a * 2 ** b }),
  row('>>',  'shift',      { method: 'rshift', compute: (a, b) => Math.floor(a / 2 ** b) }),
  row('+',   'sum',        { type: 'add', method: 'add', op: 'add' }),
  row('-',   'sum',        { type: 'subtract', method: 'sub', signs: '−–', op: 'sub' }),
  row('*',   'product',    { type: 'multiply', method: 'mul', signs: '×·', op: 'mul' }),
  row('/',   'product',    { type: 'divide', method: 'truediv', signs: '÷', op: 'div' }),
  row('//',  'product',    { type: 'quotient', method: 'floordiv', compute: wholeQuotient }),
  row('%',   'product',    { type: 'remainder', method: 'mod', tex: '\\bmod', compute: modulo }),
  row('**',  'power',      { type: 'power', method: 'pow', associativity: 'right', op: 'pow' }),
]);

const ALL = [...OPERATORS.values()];

/** The operators that Python's objects can define, which leaves out `and` and `or`. */
export const OVERLOADABLE = ALL.filter(({ method }) => method);

const byType = (operators: Operator[]): Map<string | undefined, Operator> =>
  new Map(operators.toReversed().map((operator) => [operator.type, operator]));
const [IN_SCRIPTS, IN_FORMULAE] = [OVERLOADABLE, ALL].map(byType);

/** A type of node's operator in a script, and in a formula. */
export const operatorOf = (type: string): Operator | undefined => IN_SCRIPTS.get(type);
export const formulaOperatorOf = (type: string): Operator | undefined => IN_FORMULAE.get(type);

/** Whether it is one of `+ - * / **`, which typed numbers and Underworld's functions both have. */
export const isPlainArithmetic = (operator?: Operator): operator is Operator & { op: BinaryOp } =>
  operator?.op !== undefined && operator.precedence >= PRECEDENCE.sum;

/** The lowest precedence that each operand may have without brackets. An exponent may have a sign. */
export const operandPrecedences = ({ precedence, associativity }: Operator): [left: number, right: number] => [
  associativity === 'left' ? precedence : precedence + 1,
  associativity === 'right' ? PRECEDENCE.sign : precedence + 1,
];
