import { ModelError } from '../../base/model/problem.ts';
import { inRow, isLiteral } from '../../base/model/types.ts';
import { OPERATORS, PRECEDENCE, type Operator } from '../../base/syntax/operators.ts';
import { product, sameDimension } from '../../base/units/dimension.ts';
import { after, dot } from '../../compute/compile/expression.ts';
import { fold } from '../../compute/compile/fold.ts';
import { checkSameSize, doubles, scalar, scalarDouble, wholeNumber } from '../declaration/checks.ts';
import { asFormula } from '../declaration/composite.ts';
import { defineNode, POSITION } from '../declaration/definition.ts';
import { enclosed } from '../declaration/layouts.ts';
import { describeFn, fnOf } from '../declaration/values.ts';

const component = defineNode({
  type: 'component',
  title: 'Component',
  family: 'Vector',
  symbol: '[ ]',
  help: 'One component of a vector or a tensor, counting from 0.',
  keywords: ['index', 'at', 'element', 'split', 'separate', '[]'],
  inputs: [
    { name: 'value', default: POSITION },
    { name: 'index', default: 0 },
  ],
  inFormula: ({ text }) => `${text('value', PRECEDENCE.atom)}[${text('index')}]`,
  inTex: ({ text }) => `{${text('value', PRECEDENCE.atom)}}_{${text('index')}}`,
  lower(context) {
    const fn = context.fn('value');
    // Python picks from plain numbers of any type, but Underworld only from doubles.
    if ((fn.type !== 'double' || fn.storage) && !fold(fn.parts)) doubles(context, 'value');
    const index = wholeNumber(context, 'index', 0);
    if (index >= fn.parts.length) {
      const message = `there is no component ${index} in ${describeFn(fn)}, whose last is ${fn.parts.length - 1}`;
      // The input may be longer elsewhere.
      const code = fn.parts.length === context.site.dimension ? 'misplaced' : 'invalid';
      throw new ModelError(message, { code, socket: 'index' });
    }
    return fnOf([after(fn.parts[index], fn.parts)], { type: fn.type, units: fn.units });
  },
});

const vector = defineNode({
  type: 'vector',
  title: 'Vector',
  family: 'Vector',
  symbol: '( , )',
  help: 'Joins scalar doubles into a vector, as a tuple does in Underworld.',
  keywords: ['tuple', 'combine', 'join', 'list'],
  underworld: 'fn.Function.convert',
  rowInputs: [{ name: 'part', default: 0 }],
  initialRows: 2,
  addRowLabel: 'Add component',
  inFormula: ({ list }) => list(),
  inTex: ({ list }) => list(),
  lower(context) {
    const sockets = context.rows.map((row) => inRow('part', row));
    if (sockets.length === 0) throw new ModelError('it has no parts: add a row');
    const areIntLiterals = sockets.every(
      (socket) => isLiteral(context.call.inputs?.[socket]) && context.fn(socket).type === 'int',
    );
    const parts = sockets.map((socket) => (areIntLiterals ? scalar : scalarDouble)(context, socket));
    const [first, ...rest] = parts.flatMap(({ units }) => (units ? [units] : []));
    const units = rest.every((other) => sameDimension(other, first)) ? first : undefined;
    return fnOf(
      parts.map((part) => part.parts[0]),
      { type: parts[0].type, units },
    );
  },
});

const dotProduct = defineNode({
  type: 'dot',
  title: 'Dot product',
  family: 'Vector',
  symbol: '·',
  help: 'The sum of the products of the components of two doubles of equal size.',
  keywords: ['inner', 'scalar product'],
  underworld: 'fn.math.dot',
  inputs: [
    { name: 'a', default: POSITION },
    { name: 'b', default: POSITION },
  ],
  inTex: ({ infix }) => infix({ ...(OPERATORS.get('*') as Operator), tex: '\\cdot' }),
  lower(context) {
    const [a, b] = [doubles(context, 'a'), doubles(context, 'b')];
    checkSameSize(context, ['a', 'b'], (left, right) => `take the dot product of ${left} and ${right}`);
    return fnOf([dot(a.parts, b.parts)], { units: product(a.units, b.units) });
  },
});

const magnitude = defineNode({
  type: 'magnitude',
  title: 'Magnitude',
  family: 'Vector',
  help: 'The length of a vector.',
  keywords: ['length', 'norm', 'speed', 'distance'],
  equation: '\\sqrt{v \\cdot v}',
  inputs: [{ name: 'value', default: POSITION }],
  inTex: enclosed('\\left\\|', '\\right\\|'),
  expand: asFormula('sqrt(dot(value, value))'),
});

export const vectorNodes = [component, vector, dotProduct, magnitude];
