import { operatorOf, OVERLOADABLE, type Operator } from '../../../../base/syntax/operators.ts';
import { atom, infix } from '../../../../base/syntax/printed.ts';
import { definitionOf } from '../../../../graph/nodes/catalogue.ts';
import { gridNode, lookupNode, shapeOf } from '../../../../graph/nodes/lookup.ts';
import { mathsNodes } from '../../../../graph/nodes/maths.ts';
import { halfToEven } from '../../../../graph/nodes/rounding.ts';
import type { Code } from '../../writer/code.ts';
import type { NodeWriter } from '../../writer/node-writer.ts';
import type { Spelling, Spellings } from '../../writer/target.ts';
import { maths, operator, toDouble } from '../expressions.ts';

const applied: Spelling = (py) => maths(py.node.call.type, py.code('value'));
const extreme: Spelling = (py) => maths(py.node.call.type, py.code('a'), py.code('b'));

/** Python itself rounds a plain number. Anything else goes to one of the script's own functions. */
const rounding =
  (helper: string, compute: (value: number) => number, written: (text: string) => string): Spelling =>
  (py) => {
    const { text, value } = py.code('value');
    if (value === undefined || !Number.isFinite(value)) return `${helper}(${py.object('value')})`;
    return { ...py.literal(compute(value)), ...atom(`float(${written(text)})`) };
  };

/** Between plain numbers it is Python's own operator, and otherwise the script's function of the node's name. */
const dividing: Spelling = (py) => {
  const { type } = py.node.call;
  const [a, entry, b] = [py.code('a'), operatorOf(type) as Operator, py.code('b')];
  if (a.value === undefined || !b.value || !Number.isFinite(a.value + b.value))
    return `${type}(${py.object('a')}, ${py.object('b')})`;
  return { ...py.literal(entry.compute(a.value, b.value)), ...infix(a, entry, b) };
};

function between(py: NodeWriter, symbol: string): Code {
  const [a, b] = [py.code('a'), py.code('b')];
  // In a physical law, a bare 0 is a socket that was left alone, such as the height of the surface.
  const isIdle = ({ text }: Code): boolean => '+-'.includes(symbol) && text === '0.0' && py.instance.scope.isQuiet;
  if (isIdle(b)) return a;
  if (isIdle(a)) return symbol === '+' ? b : maths('neg', b);
  return operator(a, symbol, b);
}

/** Underworld's functions have the operator of each node that is not made of others. */
const operators = OVERLOADABLE.flatMap(({ type = '', symbol }): [string, Spelling][] =>
  definitionOf(type)?.lower ? [[type, (py) => between(py, symbol)]] : [],
);

export const MATHS: Spellings = {
  ...Object.fromEntries(mathsNodes.map(({ type }) => [type, applied])),
  ...Object.fromEntries(operators),
  min: extreme,
  max: extreme,
  // Underworld takes a plain int as an exponent, but not a function of ints.
  power: (py) => operator(py.code('a'), '**', py.code('b').form === 'number' ? py.code('b') : toDouble(py.code('b'))),
  negate: (py) => maths('neg', py.code('value')),
  double: (py) => toDouble(py.code('value')),
  atan2: (py) => `atan2(${py.object('y')}, ${py.object('x')})`,
  floor: rounding('floor', Math.floor, (text) => `math.floor(${text})`),
  round: rounding('nearest_whole', halfToEven, (text) => `round(${text})`),
  quotient: dividing,
  remainder: dividing,
  lookup: (py) => `lookup(${py.object('value')}, ${py.table(py.settings(lookupNode).table).text})`,
  grid(py) {
    const { table } = py.settings(gridNode);
    const [width] = shapeOf(py.node.table(table));
    return `grid_function(${py.table(table).text}, ${width}, ${py.object('x')}, ${py.object('y')})`;
  },
};
