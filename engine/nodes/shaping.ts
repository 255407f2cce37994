import {
  add,
  after,
  constant,
  div,
  le,
  load,
  min,
  mul,
  parameter,
  select,
  sub,
  trusted,
} from '../compile/expression.ts';
import { commonUnits, scalarDouble } from '../declaration/checks.ts';
import { asFormula } from '../declaration/composite.ts';
import { defineNode } from '../declaration/definition.ts';
import { fnOf } from '../declaration/values.ts';
import { atom } from '../formula/printed.ts';
import { ModelError } from '../model/problem.ts';

const clampNode = defineNode({
  type: 'clamp',
  title: 'Clamp',
  family: 'Maths',
  help: 'Keeps a scalar between two limits.',
  keywords: ['clip', 'limit', 'bound', 'cap'],
  equation: '\\max(\\min(v, \\mathit{high}), \\mathit{low})',
  inputs: [
    { name: 'value', default: 0 },
    { name: 'low', default: 0 },
    { name: 'high', default: 1 },
  ],
  expand: asFormula('max(min(value, high), low)'),
});

const blend = defineNode({
  type: 'blend',
  title: 'Blend',
  family: 'Maths',
  help: 'Goes in a straight line from a, where t is 0, to b, where t is 1.',
  keywords: ['mix', 'lerp', 'interpolate'],
  equation: '(1 - t)\\,a + t\\,b',
  inputs: [
    { name: 'a', default: 0 },
    { name: 'b', default: 1 },
    { name: 't', default: 0.5 },
  ],
  expand: asFormula('(1 - t)*a + t*b'),
});

const smoothstep = defineNode({
  type: 'smoothstep',
  title: 'Smooth step',
  family: 'Maths',
  help: 'Rises smoothly from 0 to 1 as a scalar goes from start to end.',
  keywords: ['ramp', 'transition', 'ease'],
  equation: 't^2(3 - 2t), \\quad t = \\operatorname{clamp}\\frac{v - \\mathit{start}}{\\mathit{end} - \\mathit{start}}',
  inputs: [
    { name: 'value', default: 0 },
    { name: 'start', default: 0 },
    { name: 'end', default: 1 },
  ],
  expand(context) {
    const t = context.formula('clamp((value - start)/(end - start), 0, 1)');
    return { outputs: { value: context.formula('t**2*(3 - 2*t)', { t }) } };
  },
});

const ATAN2 = [
  'def atan2(y, x):',
  '    angle = fn.math.atan(y / x)',
  '    half_turn = fn.branching.conditional([(y >= 0.0, math.pi), (True, -math.pi)])',
  '    return fn.branching.conditional([(x > 0.0, angle), (x < 0.0, angle + half_turn), (y > 0.0, math.pi / 2.0), (y < 0.0, -math.pi / 2.0), (True, 0.0)])',
];

const atan2 = defineNode({
  type: 'atan2',
  title: 'atan2',
  family: 'Maths',
  help: 'The angle of the point (x, y) from the x axis, from −π to π.',
  keywords: ['angle', 'arctangent', 'polar'],
  inputs: [
    { name: 'y', default: { type: 'input', output: 'y' } },
    { name: 'x', default: { type: 'input', output: 'x' } },
  ],
  python: (py) => `${py.helper(ATAN2)}(${py.object('y')}, ${py.object('x')})`,
  expand: asFormula(
    'atan(y/x) if x > 0 else atan(y/x) + (pi if y >= 0 else -pi) if x < 0 else pi/2 if y > 0 else -pi/2 if y < 0 else 0',
  ),
});

const FLOOR = [
  'def floor(value):',
  '    """Underworld cannot round, but adding 2**52 to a double does."""',
  '    shift = fn.branching.conditional([(value >= 0.0, 2.0**52), (True, -2.0**52)])',
  '    nearest = value + shift - shift',
  '    return fn.branching.conditional([(fn.math.abs(value) >= 2.0**52, value), (nearest > value, nearest - 1.0), (True, nearest)])',
];

const floor = defineNode({
  type: 'floor',
  title: 'Floor',
  family: 'Maths',
  help: 'The largest whole number that is not above a scalar.',
  keywords: ['round down', 'integer part', 'steps'],
  equation: '\\lfloor v \\rfloor',
  inputs: [{ name: 'value', default: 0 }],
  python(py) {
    const { text, value } = py.code('value');
    if (value === undefined || !Number.isFinite(value)) return `${py.helper(FLOOR)}(${py.object('value')})`;
    return { ...py.literal(Math.floor(value)), ...atom(`float(math.floor(${text}))`) };
  },
  expand(context) {
    scalarDouble(context, 'value');
    // Underworld cannot round, but a double from 2**52 up has no fraction, so adding that much does.
    const shift = context.formula('2**52 if value >= 0 else -2**52');
    const nearest = context.formula('value + shift - shift', { shift });
    const text = 'value if abs(value) >= 2**52 else nearest - 1 if nearest > value else nearest';
    return { outputs: { value: context.formula(text, { nearest }) } };
  },
});

const LOOKUP = [
  'def lookup(value, table):',
  '    """Straight lines between rows of x and y, and level beyond them, as with np.interp."""',
  '    rows = table.tolist()',
  '    clauses = [(value <= rows[0][0], rows[0][1])]',
  '    for (x0, y0), (x1, y1) in zip(rows, rows[1:]):',
  '        clauses.append((value < x1, y0 + (y1 - y0) / (x1 - x0) * (value - x0)))',
  '    return fn.branching.conditional(clauses + [(value >= rows[-1][0], rows[-1][1]), (True, value)])',
];

const lookup = defineNode({
  type: 'lookup',
  title: 'Lookup table',
  family: 'Maths',
  help: 'Interpolates in a straight line between rows of x and y. Beyond the table it keeps the first or the last y.',
  keywords: ['interp', 'profile', 'curve', 'piecewise', 'np.interp'],
  inputs: [{ name: 'value', label: 'x', default: { type: 'input', output: 'x' } }],
  settings: {
    table: {
      kind: 'table',
      label: 'Rows',
      columns: ['x', 'y'],
      default: [
        [0, 0],
        [1, 1],
      ],
    },
  },
  python: (py) => `${py.helper(LOOKUP)}(${py.object('value')}, ${py.table(py.node.settings.table).text})`,
  lower(context) {
    const { rows, columns, values, resource, units } = context.table(context.settings.table);
    if (columns !== 2 || rows < 2) throw new ModelError('the table needs two columns, x and y, and at least two rows');
    for (let row = 1; row < rows; row++) {
      if (!(values[2 * row] > values[2 * row - 2]))
        throw new ModelError(`x must rise from row to row, but row ${row + 1} does not`);
    }
    const argument = scalarDouble(context, 'value');
    commonUnits(context, [argument, fnOf([], { units: units[0] })], 'compares');
    const [x] = argument.parts;

    // A binary search, unrolled, for where the row to the left starts.
    const lastStart = parameter(2 * (rows - 2));
    let start = constant(0);
    for (let step = 2 ** Math.ceil(Math.log2(rows)); step >= 2; step /= 2) {
      const further = min(add(start, step), lastStart);
      start = select(le(load(resource, further), x), further, start);
    }
    const [x0, y0, x1, y1] = [0, 1, 2, 3].map((offset) => load(resource, add(start, offset)));
    const between = add(y0, mul(div(sub(y1, y0), sub(x1, x0)), sub(x, x0)));
    return fnOf([after(trusted(select(le(x, x0), y0, select(le(x1, x), y1, between))), [x])], { units: units[1] });
  },
});

export const shapingNodes = [clampNode, blend, smoothstep, atan2, floor, lookup];
