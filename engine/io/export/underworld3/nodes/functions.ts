import { AXES } from '../../../../base/model/names.ts';
import { inRow } from '../../../../base/model/types.ts';
import { operatorOf, OVERLOADABLE, PRECEDENCE, type Operator } from '../../../../base/syntax/operators.ts';
import { atom, bracketed, ifElse, infix } from '../../../../base/syntax/printed.ts';
import type { Fn, Place } from '../../../../graph/declaration/values.ts';
import { analyticNodes } from '../../../../graph/nodes/analytic.ts';
import { valueSockets } from '../../../../graph/nodes/branching.ts';
import { definitionOf } from '../../../../graph/nodes/catalogue.ts';
import { dataNode } from '../../../../graph/nodes/data.ts';
import { gridNode, lookupNode, shapeOf } from '../../../../graph/nodes/lookup.ts';
import { mathsNodes } from '../../../../graph/nodes/maths.ts';
import { polygonNode } from '../../../../graph/nodes/polygon.ts';
import { randomNode, SCALE_SOCKETS } from '../../../../graph/nodes/random.ts';
import { halfToEven } from '../../../../graph/nodes/rounding.ts';
import { converted, isPlain, objectCode, plainMaths, tuple, type Code } from '../../writer/code.ts';
import type { NodeWriter } from '../../writer/node-writer.ts';
import type { Spelling, Spellings } from '../../writer/target.ts';
import { applied, asNumber, call, componentOf, negative, operator, receiver, scalar, sized } from '../expressions.ts';

export const COORDINATES = AXES.map((axis) => `axes.${axis}`);

const sizeOf = (py: NodeWriter): number => (py.value as Fn).parts.length;

const CALLEES: Partial<Record<string, string>> = {
  abs: 'absolute',
  exp: 'exp',
  log2: 'log2',
  log10: 'log10',
  min: 'minimum',
  max: 'maximum',
};

const maths =
  (...sockets: string[]): Spelling =>
  (py) => {
    const { type } = py.node.call;
    const args = sockets.map((socket) => sized(py, socket));
    return plainMaths(type, ...args) ?? applied(CALLEES[type] ?? `sympy.${type}`, ...args);
  };

const rounding =
  (helper: string, compute: (value: number) => number, builtIn: string): Spelling =>
  (py) => {
    const code = sized(py, 'value');
    if (code.value === undefined || !Number.isFinite(code.value)) return applied(helper, code);
    return { ...py.literal(compute(code.value)), ...atom(`float(${builtIn}(${code.text}))`) };
  };

const dividing: Spelling = (py) => {
  const { type } = py.node.call;
  const [a, entry, b] = [sized(py, 'a'), operatorOf(type) as Operator, sized(py, 'b')];
  if (a.value === undefined || !b.value || !Number.isFinite(a.value + b.value)) return applied(type, a, b);
  return { ...py.literal(entry.compute(a.value, b.value)), ...infix(a, entry, b) };
};

const operators = OVERLOADABLE.flatMap(({ type = '', symbol }): [string, Spelling][] =>
  definitionOf(type)?.lower ? [[type, (py) => operator(sized(py, 'a'), symbol, sized(py, 'b'))]] : [],
);

function conditional(py: NodeWriter): Code {
  const tests = py.node.rows.map((row) => py.code(inRow('when', row)));
  const values = valueSockets(py.node, 'then').map((socket) => py.code(socket));
  if (tests.length === 0) return values[0];
  const areKnown = values.length > tests.length && tests.every(({ value }) => value !== undefined);
  if (areKnown && values.every(({ form }) => form === 'number')) {
    const { type, value } = values.find((_, i) => tests[i]?.value !== 0) as Code;
    const branches = values.map((branch) => atom(bracketed(branch, PRECEDENCE.or)));
    return { ...ifElse(tests, branches), form: 'number', type, value };
  }
  const clauses = values.map((value, i) => `(${asNumber(value).text}, ${tests[i]?.text ?? 'True'})`);
  const chosen = objectCode(`piecewise(${clauses.join(', ')})`);
  return (py.value as Fn).type === 'bool' ? operator(scalar(chosen), '>', scalar(py.literal(0.5))) : chosen;
}

function random(py: NodeWriter): Code {
  const { distribution, seed, components, once } = py.settings(randomNode);
  const size = sizeOf(py);
  const spreadOut = (code: Code): Code => tuple(Array.from({ length: size }, () => code));
  if (py.node.has('value')) return spreadOut(py.code('value'));
  const coordinates = once ? '[]' : py.fill('parts_of({position})');
  const standard = `random_field("${distribution}", ${Math.round(seed)}, ${Math.floor(components)}, ${coordinates})`;
  const [a, b] = SCALE_SOCKETS[distribution].map((socket) => scalar(py.code(socket)));
  const spread = distribution === 'normal' ? b : scalar(operator(b, '-', a));
  const stretched = operator(spread, '*', { ...objectCode(standard), size });
  return operator({ ...spreadOut(a), size }, '+', { ...stretched, size });
}

function unchecked(py: NodeWriter): Code {
  py.caution('Underworld 3 has no such check, so the function is handed on unchecked.');
  return py.code('value');
}

export const FUNCTIONS: Spellings = {
  ...Object.fromEntries(mathsNodes.map(({ type }) => [type, maths('value')])),
  ...Object.fromEntries(operators),
  ...Object.fromEntries(
    analyticNodes.map(({ type }) => [type, { unsupported: "Underworld 3 does not have version 2's exact solutions." }]),
  ),
  min: maths('a', 'b'),
  max: maths('a', 'b'),
  negate: (py) => plainMaths('neg', py.code('value')) ?? negative(py.code('value')),
  double: (py) => (isPlain(py.code('value')) ? converted(py.code('value'), 'double') : asNumber(py.code('value'))),
  atan2: (py) => applied('sympy.atan2', sized(py, 'y'), sized(py, 'x')),
  floor: rounding('floor', Math.floor, 'math.floor'),
  round: rounding('nearest_whole', halfToEven, 'round'),
  quotient: dividing,
  remainder: dividing,
  lookup: (py) => call('lookup', py.code('value'), py.table(py.settings(lookupNode).table)),
  grid(py) {
    const { table } = py.settings(gridNode);
    return `grid_function(${py.table(table).text}, ${shapeOf(py.node.table(table))[0]}, ${py.fill('{x}, {y}')})`;
  },
  input(py) {
    const axes = COORDINATES.map((text): Code => ({ ...objectCode(text), type: 'double' }));
    const { analysis, options } = py.writer;
    const { dimension } = py.node.site;
    const isOfMesh = analysis.written.some(({ value }) => value?.kind === 'mesh' && value.dimension === dimension);
    if (!isOfMesh && dimension !== options.dimension && py.uses('value'))
      py.caution(`A SymPy function has an input of one size, which is taken to be ${dimension}D here.`);
    const outputs = Object.fromEntries(AXES.map((name, axis) => [name, () => axes[axis]]));
    return { whole: tuple(axes.slice(0, Math.max(1, dimension))), outputs };
  },
  constant: (py) => py.numbers('value', (py.value as Fn).type),
  placeholder: (py) => py.code('value'),
  random,
  data(py) {
    const { table } = py.settings(dataNode);
    const { rows, columns } = py.node.table(table);
    return { ...py.table(table), data: { place: py.node.site.place as Place, rows, columns } };
  },
  component(py) {
    const index = py.numbers('index', 'int');
    const [{ instance, output }] = py.readsOf((node) => node.fn('value'));
    const isOfPosition = instance.definition?.givesPosition && output === 'value';
    if (isOfPosition && /^\d$/.test(index.text)) return COORDINATES[Number(index.text)];
    const value = sized(py, 'value');
    const part = componentOf(value, value.size, py.node.number('index'));
    if (value.size === 1 || /^\d+$/.test(index.text)) return part;
    return { ...part, ...atom(`${value.items ? value.text : receiver(value)}[${index.text}]`) };
  },
  vector: (py) => tuple(py.node.rows.map((row) => py.code(inRow('part', row)))),
  dot(py) {
    const [a, b] = [sized(py, 'a'), sized(py, 'b')];
    return a.size === 1 ? operator(a, '*', b) : `${receiver(a)}.dot(${py.object('b')})`;
  },
  conditional,
  map(py) {
    const { node } = py;
    const entries = node.rows.map((row, place) => {
      const key = inRow('key', row);
      return `${node.has(key) ? py.numbers(key, 'int').text : place}: ${py.code(inRow('value', row)).text}`;
    });
    const rest = node.has('otherwise') ? [py.code('otherwise')] : [];
    return call('by_key', asNumber(py.code('key')), objectCode(`{${entries.join(', ')}}`), ...rest);
  },
  polygon(py) {
    const vertices = py.node.has('corners')
      ? objectCode(`np.reshape(${py.numbers('corners').text}, (-1, 2))`)
      : py.table(py.settings(polygonNode).vertices, 2);
    return call('polygon', vertices, ...[0, 1].map((axis) => componentOf(py.code('position'), 2, axis)));
  },
  gradient: (py) => `gradient(${py.code('value').text}, ${sizeOf(py) / py.node.fn('value').parts.length})`,
  symmetric: 'symmetric({value})',
  antisymmetric: 'antisymmetric({value})',
  deviatoric: 'deviatoric({value})',
  secondInvariant: 'second_invariant({value})',
  safeMaths: unchecked,
  customException: unchecked,
};
