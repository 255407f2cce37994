import { AXES } from '../../../../base/model/names.ts';
import { inRow } from '../../../../base/model/types.ts';
import { atom } from '../../../../base/syntax/printed.ts';
import type { Fn, Place } from '../../../../graph/declaration/values.ts';
import { valueSockets } from '../../../../graph/nodes/branching.ts';
import { dataNode } from '../../../../graph/nodes/data.ts';
import { polygonNode } from '../../../../graph/nodes/polygon.ts';
import { randomNode, SCALE_SOCKETS } from '../../../../graph/nodes/random.ts';
import { toCode, tuple, type Code } from '../../writer/code.ts';
import type { Spellings } from '../../writer/target.ts';
import { choice, operator, passThrough, toDouble } from '../expressions.ts';

export const FUNCTIONS: Spellings = {
  input: () => ({
    whole: 'fn.input()',
    outputs: Object.fromEntries(AXES.map((name, axis) => [name, (whole) => `${whole}[${axis}]`])),
  }),
  constant: (py) => py.numbers('value', (py.value as Fn).type),
  placeholder: (py) => py.code('value'),
  random(py) {
    const { distribution, seed, components, once } = py.settings(randomNode);
    const spreadOut = (code: Code): Code =>
      components < 2 ? code : tuple(Array.from({ length: components }, () => code));
    if (py.node.has('value')) return spreadOut(py.code('value'));
    const size = once ? 0 : py.node.fn('position').parts.length;
    const axes = Array.from({ length: size }, (_, axis) => py.fill(size === 1 ? '{position}' : `{position}[${axis}]`));
    const standard = toCode(
      `random_field("${distribution}", ${Math.round(seed)}, ${Math.floor(components)}, [${axes.join(', ')}])`,
    );
    const [a, b] = SCALE_SOCKETS[distribution].map((socket) => py.code(socket));
    const spread = distribution === 'normal' || a.text === '0.0' ? b : operator(b, '-', a);
    const stretched = spread.text === '1.0' ? standard : operator(spread, '*', standard);
    return a.text === '0.0' ? stretched : operator(spreadOut(a), '+', stretched);
  },
  data(py) {
    const { table } = py.settings(dataNode);
    const { rows, columns } = py.node.table(table);
    return { ...py.table(table), data: { place: py.node.site.place as Place, rows, columns } };
  },
  component(py) {
    const value = py.code('value');
    if (value.form === 'number') return value;
    const index = py.numbers('index', 'int');
    const known = /^\d+$/.test(index.text) || value.items?.some(({ form }) => form !== 'number');
    const item = value.items?.[py.node.number('index')];
    if (item) return known ? item : { ...item, ...atom(`${value.text}[${index.text}]`) };
    return py.fill('{value}[{index:int}]');
  },
  vector: (py) => tuple(py.node.rows.map((row) => py.code(inRow('part', row)))),
  dot: 'fn.math.dot({a}, {b})',
  conditional(py) {
    const tests = py.node.rows.map((row) => py.code(inRow('when', row)));
    const values = valueSockets(py.node, 'then').map((socket) => py.code(socket));
    const areDoubles = values.every(({ type, asDouble }) => type === 'double' && !asDouble);
    return {
      ...choice(tests, values),
      asDouble: areDoubles ? undefined : () => choice(tests, values.map(toDouble)),
    };
  },
  map(py) {
    const { node } = py;
    const otherwise = node.has('otherwise') ? py.code('otherwise') : undefined;
    if (otherwise && node.rows.length === 0) return otherwise;
    const entries = node.rows.map((row, place) => {
      const key = inRow('key', row);
      return `${node.has(key) ? py.numbers(key, 'int').text : place}: ${py.code(inRow('value', row)).text}`;
    });
    const rest = otherwise ? `, fn_default=${otherwise.text}` : '';
    // Underworld takes a plain 0 for no key at all.
    return `fn.branching.map(fn_key=${py.object('key')}, mapping={${entries.join(', ')}}${rest})`;
  },
  polygon(py) {
    const position = py.node.has('position') ? `, fn=${py.object('position')}` : '';
    const vertices = py.node.has('corners')
      ? `np.array(${py.numbers('corners').text}).reshape(-1, 2)`
      : py.table(py.settings(polygonNode).vertices, 2).text;
    return `fn.shape.Polygon(${vertices}${position})`;
  },
  symmetric: 'fn.tensor.symmetric({value})',
  antisymmetric: 'fn.tensor.antisymmetric({value})',
  deviatoric: 'fn.tensor.deviatoric({value})',
  secondInvariant: 'fn.tensor.second_invariant({value})',
  stressLimit: 'fn.rheology.stress_limiting_viscosity({stress}, {limit}, {viscosity})',
  safeMaths: (py) => passThrough(py, 'fn.exception.SafeMaths'),
  customException: (py) =>
    passThrough(
      py,
      'fn.exception.CustomException',
      py.code('holds').text,
      ...(py.node.has('report') ? [py.object('report')] : []),
    ),
};
