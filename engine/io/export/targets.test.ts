import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { CATALOGUE, definitionOf } from '../../graph/nodes/catalogue.ts';
import { buildModel, formula, wire } from '../../testing.ts';
import { TARGETS } from './index.ts';
import { objectCode } from './writer/code.ts';
import { scriptOf } from './writer/documents.ts';
import { Library } from './writer/library.ts';
import type { Target } from './writer/target.ts';

describe.each(Object.entries(TARGETS))('the table of %s', (_, { spellings }) => {
  test('has an entry for every primitive node', () => {
    // A group's ports are its function's parameters and results, which the writer itself provides.
    const primitives = CATALOGUE.filter(({ lower, port }) => lower && !port).map(({ type }) => type);
    expect(primitives.length).toBeGreaterThan(80);
    expect(primitives.filter((type) => !spellings[type])).toEqual([]);
  });

  test('has no entry that names no node', () => {
    expect(Object.keys(spellings).filter((type) => !definitionOf(type))).toEqual([]);
  });
});

test.each([
  ['imports no target', /from '\.\.\/[^.]/],
  ['has no word of Underworld', /Underworld|\bMPI\b|\b(uw|fn|vis)\.[a-zA-Z]|\bnd\(/],
  ['asks no node its type', /(call|node|term)\??\.type [!=]== |\{ type \}\) => type [!=]== /],
])('the writer %s', (_, pattern) => {
  const folder = 'engine/io/export/writer';
  const lines = readdirSync(folder).flatMap((file) => readFileSync(`${folder}/${file}`, 'utf8').split('\n'));
  expect(lines.filter((line) => pattern.test(line))).toEqual([]);
});

describe('another target', () => {
  const sympy: Target = {
    name: 'SymPy',
    spellings: {
      input: () => ({ whole: 'X', outputs: { x: () => 'sp.Symbol("x")' } }),
      constant: (py) => py.numbers('value'),
      multiply: 'sp.Mul({a}, {b})',
      sin: 'sp.sin({value})',
      erf: { unsupported: 'There is no error function here.' },
    },
    library: new Library({ sp: ['sympy'] }, []),
    coordinates: [],
    blank: '...',
    asObject: (code) => (code.form === 'object' ? code : objectCode(`sp.Float(${code.text})`)),
    evaluated: ({ text }) => `[${text}]`,
    changeable: ({ text }) => ({ made: objectCode(`[${text}]`), setting: (name, value) => `${name}[0] = ${value}` }),
    store: (_writer, _user, { text }) => objectCode(text),
    scaled: (quantity) => quantity,
    scaling: () => [],
    cautions: () => [],
  };

  test('gets ordering, names, imports, formulae and groups from the writer', () => {
    const { nodes } = buildModel({
      k: { type: 'groupInput' },
      wave: formula('sin(k*x)', { k: wire('k') }),
      out: { type: 'groupOutput', inputs: { value: wire('wave') } },
    });
    const model = buildModel(
      {
        f: { type: 'group', settings: { group: 'ripple' }, inputs: { k: wire('sp') } },
        sp: { type: 'constant', inputs: { value: 3 } },
      },
      { groups: [{ name: 'ripple', nodes }] },
    );
    const lines = scriptOf(model, sympy, {}).text.split('\n');
    expect(lines.slice(1).filter((line) => line && !line.startsWith('#'))).toEqual([
      'import sympy as sp_',
      'def ripple(k):',
      '    wave = sp_.sin(sp_.Mul(k, sp_.Symbol("x")))',
      '    return wave',
      'sp = 3.0',
      'f = ripple(sp)',
    ]);
  });

  test('says what it does not support, in a caution and in the script, and writes the rest', () => {
    const model = buildModel({ a: formula('erf(x)'), b: formula('sin(a)', { a: wire('a') }), c: formula('sin(x)') });
    const { text, cautions, leftOut } = scriptOf(model, sympy, {});
    expect(cautions).toEqual([{ nodes: ['a'], message: 'There is no error function here.' }]);
    expect(leftOut.map(({ node }) => node)).toEqual(['a', 'b']);
    expect(text).toContain('# a: There is no error function here.');
    expect(text).toContain('# a is left out: it is not supported in SymPy.');
    expect(text).toContain('\nc = sp.sin(sp.Symbol("x"))');
  });
});
