import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseModel, serialiseModel } from '../../base/model/file.ts';
import { bytesOfSource } from '../open/source.ts';
import { inManner } from './numbers.ts';
import { patchScript } from './patch.ts';
import { changing, IMPORTS, open, patched, setting } from './testing.ts';

const UNITS = 'from underworld.scaling import units as u, non_dimensionalise as nd\n';
const MESH = 'mesh = uw.mesh.FeMesh_Cartesian(elementRes=(4, 4), maxCoord=(4., 1.))\nT = mesh.add_variable(1)\n';

/** `«a|b»` is a before the patch, and b after it. */
async function expectPatch(marked: string, ...edits) {
  const [before, after] = ['$1', '$2'].map((side) => marked.replace(/«([^|]*)\|([^»]*)»/g, side));
  const { code, unplaced } = await patched(before, ...edits);
  expect({ code, unplaced }).toEqual({ code: after, unplaced: [] });
}

const formula = (name, text, inputs = {}) =>
  changing(name, (node) => ({ settings: { text }, inputs: { ...node.inputs, ...inputs } }));
const vertices = (rows) => changing('shape', () => ({ settings: { vertices: rows } }));

it.each([
  [96, '192', '96'],
  [2.5, '2', '2.5'],
  [5, '4.0', '5.0'],
  [5, '4.', '5.'],
  [0.85, '0.900', '0.850'],
  [-3, '+2.5', '-3.0'],
  [4e5, '360e3', '400e3'],
  [2.5e22, '1.0E21', '2.5E22'],
  [1e-7, '0.5', '1e-7'],
  [0, '1e-3', '0.0'],
  [1e7, '1000', '10000000'],
])('writes %d in the manner of %s', (value, like, text) => expect(inManner(value, like)).toBe(text));

describe('a value', () => {
  it.each([
    ['a = 1.0  # 1.0\nb  =  «1.0|-2.5»  # 1.0', 'b', '-2.5'],
    ['a, b = 1.0, «1.0|3.0»', 'b', '3'],
    ['a = 1.0; b = «1.0|3.0»', 'b', '3'],
    ['b = 1.0\nif True:\n    b = «1.0|3.0»', 'b', '3'],
    ['p = {"a": 1.,\n     "b": «1.|3.»}\nc = p["a"] + p["b"]', 'p_b', '3'],
    ['g = (0., «-1.|-9.8»)', 'g', '(0, -9.8)'],
    ['flag = «True|False»', 'flag', 'false'],
    ['c = fn.misc.constant(«2.|4.»)', 'c', '4'],
    ['k = «float(eval("2"))|3.0»', 'k', '3'],
    [`${UNITS}top = «0.|2.0 * u.kilometer»\nh = top + 6. * u.km`, 'top', '2 km'],
    ['n = 8\nm = «2*n|20»', 'm', '20'],
    ['a = 2.\nRa = «a**3|1e6»', 'Ra', '1e6'],
    ['angle = 2*math.pi/«3|5»', 'angle', '2*pi/5'],
    [`${MESH}eta = «3.*fn.math.exp(T)|fn.misc.constant(2.0)»`, 'eta', '2'],
    [MESH.replace('4, 4', '4, «4|8»'), 'mesh.resolution', '(4, 8)'],
    [MESH.replace('(4., ', '(«4.|2.5», '), 'mesh.max', '(2.5, 1)'],
    [`${UNITS}depth = nd(«660.|410.» * u.kilometer)`, 'depth', '4.1e5 m'],
    [`${UNITS}rate = «1.8|0.5» * u.cm / u.year`, 'rate', '5 mm/yr'],
    [`${UNITS}hot = u.Quantity(«1300.|1326.85», u.degC)`, 'hot', '1600 K'],
    [`${UNITS}a = 2 * u.km\nb = «a * 3|5.0 * u.kilometer»`, 'b', '5 km'],
    [`${UNITS}a = nd(2 * u.km)\nb = «a * 3|nd(5.0 * u.kilometer)»`, 'b', '5 km'],
  ])('%s', (marked, address, value) => expectPatch(marked, setting(address, value)));

  it('changes a choice', () =>
    expectPatch(
      "mesh = uw.mesh.FeMesh_Cartesian(elementType='«Q1/dQ0|Q2/dQ1»')",
      changing('mesh', () => ({ settings: { element: 'Q2/dQ1' } })),
    ));

  it('changes what the reader made one node of, wherever it is written', async () => {
    const density = 'GEO.LinearDensity(«3300.|3200.» * u.kg / u.m**3, thermalExpansivity=3e-5 / u.kelvin)';
    const material = (name, bottom) =>
      `${name} = Model.add_material(shape=GEO.shapes.Layer(top=0., bottom=${bottom}))\n${name}.density = ${density}\n`;
    await expectPatch(
      'from underworld import UWGeodynamics as GEO\nu = GEO.UnitRegistry\n' +
        `Model = GEO.Model(elementRes=(4, 4), minCoord=(0., -1.), maxCoord=(1., 0.))\n${material('a', -1)}${material('b', -0.5)}` +
        'Model.set_temperatureBCs(top=0., bottom=1.)\n',
      setting('a_density.density', '3200 kg/m^3'),
    );
  });

  it('says what else the script works out from it', async () => {
    const { code, consequences } = await patched('n = 3\nm = len(range(n))', setting('n', '5'));
    expect([code, consequences]).toEqual(['n = 5\nm = len(range(n))', ['m']]);
  });
});

describe("a polygon's vertices", () => {
  const polygon = (rows) => `corners = np.array([${rows}])\nshape = fn.shape.Polygon(corners)`;
  it.each([
    ['(0., 0.), («1.|2.5», 0.), (1., 1.)', '0 0, 2.5 0, 1 1'],
    ['(0., 0.), (1., 0.)«|, (1., 0.5)», (1., 1.)', '0 0, 1 0, 1 0.5, 1 1'],
    ['\n  (0., 0.),  # a\n  (1., 0.),  # b\n  (1., 1.)«|,\n  (0., 1.)»\n', '0 0, 1 0, 1 1, 0 1'],
    ['(0., 0.), «(2., 0.), |»(1., 0.), (1., 1.)', '0 0, 1 0, 1 1'],
    ['\n  (0., 0.),«\n  (2., 0.),|»\n  (1., 0.),\n  (1., 1.)', '0 0, 1 0, 1 1'],
  ])('%s', (marked, rows) =>
    expectPatch(polygon(marked), vertices(rows.split(', ').map((row) => row.split(' ').map(Number)))),
  );
});

describe('a formula', () => {
  const A = `${MESH}a = 2.\nb = 3.\n`;
  it.each([
    ['f = «5.|7.» + a*( T+1.0e-18 )', '7 + a*(T + 1e-18)'],
    ['f = a * fn.math.«exp|tanh»(T)', 'a*tanh(T)'],
    ['f = a*T«| + fn.math.sin(2.0*T)»', 'a*T + sin(2*T)'],
    ['f = a*T« + 1.|»', 'a*T'],
    ['f = «|math.sqrt(»a + b«|)»', 'sqrt(a + b)'],
    ['c = fn.input()\nf = T + c[1]«| + c[1]*fn.coord()[0]»', 'T + y + y*x'],
  ])('%s', (marked, text) => expectPatch(A + marked, formula('f', text)));

  it('takes another node', () => expectPatch(`${A}f = a*T«| + b»`, formula('f', 'a*T + b', { b: { from: 'b' } })));

  it('changes the numbers of a loop over points', () =>
    expectPatch(
      `${MESH}for i, c in enumerate(mesh.data):\n    if c[0] < «0.5|0.25»:\n        T.data[i] = «3.|4.» - c[1]\n`,
      formula('T_value', '4 - y if x < 0.25 else 0'),
    ));

  it('is written afresh where its words cannot be kept', async () => {
    const { code, unplaced } = await patched(`${A}f = a*T  # mine`, formula('f', 'a if T > 0.5 else T'));
    expect(unplaced).toEqual([]);
    expect(code).toMatch(/\nf = fn\.branching\.conditional\(.*\)  # mine$/s);
  });
});

describe('an edit that cannot be put back', () => {
  const added = (model) => ({
    ...model,
    nodes: [...model.nodes, { ...model.nodes.find(({ name }) => name === 'f'), name: 'g' }],
  });
  it.each([
    ['total = 0.\nfor i in range(4):\n    total = total + i', setting('total', '1'), 'a loop works it out'],
    ['a = b = 1.', setting('a', '2'), 'the same value to b (line 5)'],
    [
      'n = 4\nmesh = uw.mesh.FeMesh_Cartesian(elementRes=(n, n))',
      setting('mesh.resolution', '(2, 2)'),
      'takes it from n',
    ],
    ['mesh = uw.mesh.FeMesh_Cartesian()', setting('mesh.max', '(2, 2)'), 'default'],
    ['a = 2.', changing('a', () => ({ settings: { type: 'int' } })), 'does not spell it out'],
    ['a = 2.\nb = 3.', (model) => ({ ...model, nodes: model.nodes.filter(({ name }) => name !== 'b') }), 'deleted'],
    ['a = 2.', (model) => ({ ...model, scaling: { length: '1 km' } }), 'scales'],
  ])('is listed: %s', async (script, edit, reason) => {
    const { code, placed, unplaced } = await patched(script, edit);
    expect({ code, placed, unplaced }).toMatchObject({
      code: script,
      placed: [],
      unplaced: [{ reason: expect.stringContaining(reason) }],
    });
  });

  it('comes with Python, and stops no other', async () => {
    const { code, unplaced } = await patched(`${MESH}a = 2.\nf = a*T`, added, setting('a', '3'));
    expect(code).toBe(`${MESH}a = 3.\nf = a*T`);
    expect(unplaced).toEqual([{ node: 'g', address: 'g', reason: 'it is a new node', python: 'g = a * T' }]);
  });
});

describe('a patch changes nothing else', () => {
  const utf16 = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le');
  const ENCODINGS = [
    (text) => Buffer.from(text),
    (text) => Buffer.from(`\uFEFF${text}`),
    (text) => Buffer.from(text.replace(/[^\0-ÿ]/gu, 'é'), 'latin1'),
    utf16,
    (text) => utf16(text).swap16(),
  ];
  const number = fc.integer({ min: -9999, max: 9999 }).map((n) => n + 0.5);
  const comment = fc.constantFrom('', '  # 1.5', ' # é 𝜂 "\\', '\t');
  const form = fc.constantFrom(
    'N = V',
    'N=( V )',
    'N = \\\n  V',
    'if 1: N = V',
    'N = fn.misc.constant(V)',
    'N, _ = V, V0',
  );
  // Values repeat, so that the right one has to be told from its twins.
  const statement = fc.record({ form, value: fc.constantFrom(1.5, -2.5), wanted: fc.option(number), comment });

  function notebook(cells, { indent, isList, isAscii }) {
    const json = JSON.stringify(
      {
        cells: cells.flatMap((code) => [
          { cell_type: 'markdown', source: ['n0 = 1.5 é\n'] },
          {
            cell_type: 'code',
            outputs: [{ text: [code.replace(/[\d.-]/g, '')], source: 'n0 = 1.5' }],
            source: isList ? code.split(/(?<=\n)/) : code,
          },
        ]),
        nbformat: 4,
      },
      null,
      indent,
    );
    return isAscii ? json.replace(/[^\0-~]/g, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`) : json;
  }

  it('in any encoding, with any line ends, in a script or a notebook, and after the model has been saved', () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(statement, { minLength: 1, maxLength: 5 }),
        fc.constantFrom(...ENCODINGS),
        fc.constantFrom('\n', '\r\n', '\r'),
        fc.option(
          fc.record({
            indent: fc.nat(2),
            isList: fc.boolean(),
            isAscii: fc.boolean(),
            inner: fc.constantFrom('\n', '\r\n'),
          }),
        ),
        async (statements, encode, lineEnd, style) => {
          function file(isPatched) {
            const lines = statements.map(
              ({ form: text, value, wanted, comment: end }, i) =>
                text
                  .replace('N', `n${i}`)
                  .replace('V0', value)
                  .replace('V', (isPatched ? wanted : null) ?? value) + end,
            );
            const cells = [IMPORTS, ...lines.map((line) => `# é\n${line}\n`)];
            const text = style
              ? notebook(
                  cells.map((code) => code.replaceAll('\n', style.inner)),
                  style,
                )
              : cells.join('');
            return new Uint8Array(encode(text.replaceAll('\n', lineEnd)));
          }
          const read = await open(file(false), style ? 'model.ipynb' : 'model.py');
          const model = statements.reduce(
            (before, { wanted }, i) => (wanted === null ? before : setting(`n${i}`, String(wanted))(before)),
            parseModel(serialiseModel(read)),
          );
          const patch = await patchScript(model, () => undefined);
          expect(patch.unplaced).toEqual([]);
          expect(bytesOfSource(patch.patched.model.source)).toEqual(file(true));
        },
      ),
      { seed: 18, numRuns: 40 },
    ));
});
