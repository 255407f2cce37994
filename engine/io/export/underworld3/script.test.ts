import { readdirSync, readFileSync } from 'node:fs';
import { parser } from '@lezer/python';
import { describe, expect, test } from 'vitest';
import { parseModel } from '../../../base/model/file.ts';
import { buildModel, formula, wire } from '../../../testing.ts';
import { writeNotebook, writeScript } from '../index.ts';
import { wrapStatement } from '../writer/wrap.ts';
import { HELPERS } from './helpers/index.ts';

const written = (nodes: Parameters<typeof buildModel>[0]) => writeScript(buildModel(nodes), { target: 'underworld3' });
const linesOf = (nodes: Parameters<typeof buildModel>[0]) => written(nodes).text.split('\n');

function syntaxErrorsIn(text: string) {
  const errors: string[] = [];
  parser
    .parse(text)
    .iterate({ enter: ({ type, from }) => void (type.isError && errors.push(text.slice(from, from + 40))) });
  return errors;
}

const flow = (mesh = {}, walls = {}) => ({
  mesh: { type: 'mesh', inputs: { resolution: '(4, 4)' }, ...mesh },
  cells: { type: 'submesh' },
  v: { type: 'meshVariable', inputs: { mesh: wire('mesh'), value: '(0, 0)' } },
  p: { type: 'meshVariable', inputs: { mesh: wire('cells'), value: 0 } },
  walls: { type: 'velocityWalls', inputs: { variable: wire('v') }, ...walls },
  stokes: {
    type: 'stokes',
    rows: ['r1'],
    inputs: { velocity: wire('v'), pressure: wire('p'), 'condition.r1': wire('walls') },
  },
});

describe('functions', () => {
  test.each([
    ['sin(x) * y', 'sympy.sin(x) * y'],
    ['1 if x < y else 2', 'piecewise((1.0, x < y), (2.0, True))'],
    ['(x, y) * (y, x)', 'each(lambda a, b: a * b, (x, y), (y, x))'],
    ['(x, y) + (1, 2)', 'sympy.Matrix([[x, y]]) + sympy.Matrix([[1.0, 2.0]])'],
    ['(x, y) < (1, 2)', 'sympy.And(x < 1.0, y < 2.0)'],
    ['min(x, 1)', 'minimum(x, 1.0)'],
  ])('%s is %s', (text, python) => {
    expect(linesOf({ f: formula(text) })).toContain(`f = ${python}`);
  });

  test('the position has one dimension throughout, even where a node would take another', () => {
    const lines = linesOf({
      position: { type: 'input' },
      wave: { type: 'sin', inputs: { value: wire('position') } },
      first: { type: 'evaluate', rows: ['r1'], inputs: { value: wire('wave'), 'at.r1': 0.5 } },
    });
    expect(lines).toContain('wave = each(sympy.sin, position)');
  });
});

describe('a flow', () => {
  test('has Taylor-Hood elements, and says so', () => {
    const { text, cautions } = written(flow());
    expect(text).toContain('v = uw.discretisation.MeshVariable("v", mesh, 2, degree=2)');
    expect(text).toContain('p = uw.discretisation.MeshVariable("p", mesh, 1, degree=1)');
    expect(text).toContain('stokes.add_dirichlet_bc((0.0, None), "Left")');
    expect(text).toContain('solve(stokes, afterwards=lambda: level(p))');
    expect(cautions).toEqual([{ nodes: ['stokes'], message: expect.stringContaining('quadratic') }]);
  });

  test("in 3D has Underworld 3's names for the walls across y and z", () => {
    const nodes = flow({ inputs: { resolution: '(2, 2, 2)' } });
    const lines = linesOf({ ...nodes, v: { ...nodes.v, inputs: { ...nodes.v.inputs, value: '(0, 0, 0)' } } });
    expect(lines).toContain('stokes.add_dirichlet_bc((None, 0.0, None), "Front")');
    expect(lines).toContain('stokes.add_dirichlet_bc((None, None, 0.0), "Top")');
  });

  test('on a periodic mesh is left out, with a caution on its node', () => {
    const { text, cautions, leftOut } = written(flow({ settings: { periodic: 'x' } }));
    expect(leftOut.map(({ node }) => node)).toEqual(['stokes']);
    expect(cautions).toContainEqual({ nodes: ['stokes'], message: expect.stringContaining('periodic') });
    expect(text).not.toContain('uw.systems.Stokes(');
  });
});

test('variables whose names are alike in ASCII stay apart', () => {
  const { text } = written({ mesh: { type: 'mesh' }, Tα: { type: 'meshVariable' }, Tβ: { type: 'meshVariable' } });
  expect(text.match(/(?<=MeshVariable\(")\w+/g)).toEqual(['T', 'T_2']);
});

test('a long comprehension is broken at its clauses, and not at its commas', () => {
  const line = `factors = [${'long_name * '.repeat(7)}k for axis, k in enumerate(corner)]`;
  expect(wrapStatement(line)).toContain('    for axis, k in enumerate(corner)');
});

test('each definition that a script may have is Python once its lines are broken', () => {
  const text = [...HELPERS.values()].flatMap((one) => one.split('\n').flatMap(wrapStatement)).join('\n');
  expect(syntaxErrorsIn(`${text}\n`)).toEqual([]);
});

test.each(readdirSync('public/examples').filter((file) => /(?<!solcx)\.json$/.test(file)))(
  'the gallery model %s is written whole',
  (file) => {
    const model = parseModel(readFileSync(`public/examples/${file}`, 'utf8'));
    const { text, leftOut } = writeNotebook(model, { target: 'underworld3' });
    const cells = JSON.parse(text).cells.filter((cell) => cell.cell_type === 'code');
    expect(leftOut).toEqual([]);
    expect(cells.flatMap(({ source }) => syntaxErrorsIn(`${source.join('')}\n`))).toEqual([]);
  },
);
