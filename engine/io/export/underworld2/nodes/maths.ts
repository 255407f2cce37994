import { PRECEDENCE } from '../../../../base/syntax/parser.ts';
import { atom, bracketed } from '../../../../base/syntax/printed.ts';
import { gridNode, lookupNode, shapeOf } from '../../../../graph/nodes/lookup.ts';
import { mathsNodes } from '../../../../graph/nodes/maths.ts';
import { halfToEven, modulo, wholeQuotient } from '../../../../graph/nodes/rounding.ts';
import type { Spelling, Spellings } from '../../writer/spelling.ts';

const infix =
  (symbol: string): Spelling =>
  (py) =>
    py.operator(py.code('a'), symbol, py.code('b'));

const applied: Spelling = (py) => py.maths(py.node.call.type, py.code('value'));
const extreme: Spelling = (py) => py.maths(py.node.call.type, py.code('a'), py.code('b'));

/** Python itself rounds a plain number. Anything else goes to one of the script's own functions. */
const rounding =
  (helper: string, compute: (value: number) => number, written: (text: string) => string): Spelling =>
  (py) => {
    const { text, value } = py.code('value');
    if (value === undefined || !Number.isFinite(value)) return `${helper}(${py.object('value')})`;
    return { ...py.literal(compute(value)), ...atom(`float(${written(text)})`) };
  };

const dividing =
  (helper: string, symbol: string, compute: (a: number, b: number) => number): Spelling =>
  (py) => {
    const [a, b] = [py.code('a'), py.code('b')];
    if (a.value === undefined || !b.value || !Number.isFinite(a.value + b.value))
      return `${helper}(${py.object('a')}, ${py.object('b')})`;
    const text = `${bracketed(a, PRECEDENCE.product)} ${symbol} ${bracketed(b, PRECEDENCE.sign)}`;
    return { ...py.literal(compute(a.value, b.value)), text, precedence: PRECEDENCE.product };
  };

export const MATHS: Spellings = {
  ...Object.fromEntries(mathsNodes.map(({ type }) => [type, applied])),
  add: infix('+'),
  subtract: infix('-'),
  multiply: infix('*'),
  divide: infix('/'),
  less: infix('<'),
  lessEqual: infix('<='),
  greater: infix('>'),
  greaterEqual: infix('>='),
  and: infix('&'),
  or: infix('|'),
  xor: infix('^'),
  min: extreme,
  max: extreme,
  // Underworld takes a plain int as an exponent, but not a function of ints.
  power: (py) =>
    py.operator(py.code('a'), '**', py.code('b').form === 'number' ? py.code('b') : py.toDouble(py.code('b'))),
  negate: (py) => py.maths('-', py.code('value')),
  double: (py) => py.toDouble(py.code('value')),
  atan2: (py) => `atan2(${py.object('y')}, ${py.object('x')})`,
  floor: rounding('floor', Math.floor, (text) => `math.floor(${text})`),
  round: rounding('nearest_whole', halfToEven, (text) => `round(${text})`),
  quotient: dividing('quotient', '//', wholeQuotient),
  remainder: dividing('remainder', '%', modulo),
  lookup: (py) => `lookup(${py.object('value')}, ${py.table(py.settings(lookupNode).table).text})`,
  grid(py) {
    const { table } = py.settings(gridNode);
    const [width] = shapeOf(py.node.table(table));
    return `grid_function(${py.table(table).text}, ${width}, ${py.object('x')}, ${py.object('y')})`;
  },
};
