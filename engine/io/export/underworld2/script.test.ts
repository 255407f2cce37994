import { describe, expect, test } from 'vitest';
import { buildModel, formula, wire } from '../../../testing.ts';
import { writeNotebook, writeScript } from '../index.ts';

const node = (type, inputs = {}, settings = {}) => ({ type, inputs, settings });
const mesh = node('mesh', { resolution: '(2, 2)' });
const script = (sketches, rest = {}) => writeScript(buildModel(sketches, rest)).text;
const group = (name, sketches) => ({ name, nodes: buildModel(sketches).nodes });

const conductivity = buildModel(
  {
    picture: node('surface', { value: wire('k') }, { colours: ['white', 'red'] }),
    k: formula('5 + gain*exp(5*T)', { gain: wire('gain'), T: wire('T') }),
    T: node('meshVariable', { value: wire('height'), 'on.r1': wire('top'), 'is.r1': 0 }),
    height: formula('1 - y'),
    top: node('wall'),
    mesh,
    gain: { ...node('constant', { value: 8 }), note: 'Measured in the laboratory' },
  },
  { title: 'Conductivity' },
);

test('a script has its parameters first, then its model, then its figures', () => {
  expect(writeScript(conductivity).text).toMatchInlineSnapshot(`
    """"Conductivity"""

    import underworld as uw
    import underworld.visualisation as vis
    from underworld import function as fn

    # --- Parameters ---

    # Measured in the laboratory
    gain = 8.0

    # --- Model ---

    y = fn.input()[1]

    mesh = uw.mesh.FeMesh_Cartesian(
        elementType="Q1/dQ0",
        elementRes=(2, 2),
        minCoord=(0.0, 0.0),
        maxCoord=(1.0, 1.0),
    )

    height = 1.0 - y
    top = mesh.specialSets["Top_VertexSet"]

    T = mesh.add_variable(1)
    T.data[:] = height.evaluate(mesh)
    T.data[top.data] = 0.0

    k = 5.0 + gain * fn.math.exp(5.0 * T)

    # --- Figures ---

    picture = vis.Figure(name="picture", title="picture")
    picture.append(vis.objects.Surface(mesh, k, name="k", colours="#ffffff #ff0000"))
    picture.show()

    # --- For Lithograph ---

    # What Python does not say of the nodes. The script runs the same without these lines.
    # node picture: surface colours=["white", "red"]
    # not nodes: y
    "
  `);
});

test('each node knows its lines', () => {
  const { text, lines } = writeScript(conductivity);
  const of = (name) => lines[name].flatMap(([first, last]) => text.split('\n').slice(first - 1, last));
  expect(of('gain')).toEqual(['# Measured in the laboratory', 'gain = 8.0']);
  expect(of('T')).toHaveLength(3);
});

test('figures can be left out', () => {
  expect(writeScript(conductivity, { figures: false }).text).not.toMatch(/vis|picture/);
});

test("a notebook has the script's code", () => {
  const { cells, nbformat } = JSON.parse(writeNotebook(conductivity).text);
  const code = cells.flatMap((cell) => (cell.cell_type === 'code' ? cell.source.join('').split('\n') : []));
  const lines = writeScript(conductivity).text.split('\n').slice(1);
  expect(nbformat).toBe(4);
  expect(code.filter(Boolean)).toEqual(lines.filter((line) => line && !line.startsWith('# ---')));
});

test.each([
  ['2**x', 'fn.math.pow(2.0, x)'],
  ['exp(2)*x', 'math.exp(2.0) * x'],
  ['abs(x) - (y - 1e21)', 'fn.math.abs(x) - (y - 1e21)'],
  ['(1, 2) + (3, 4)', '(1.0 + 3.0, 2.0 + 4.0)'],
  ['(x, 1)*2', 'fn.Function.convert((x, 1.0)) * 2.0'],
  ['2*(3 if 1 < 2 else 4)', '2.0 * (3.0 if 1.0 < 2.0 else 4.0)'],
  ['x if 1 < 2 else 4', 'x if 1.0 < 2.0 else fn.misc.constant(4.0)'],
  ['1/0', 'fn.misc.constant(1.0) / 0.0'],
  ['sqrt(-1)', 'fn.math.sqrt(-1.0)'],
  ['(-8)**0.5', 'fn.math.pow(-8.0, 0.5)'],
  ['True and x > 0', '(x > 0.0) & True'],
  ['0 < x < 1', '(0.0 < x) & (x < 1.0)'],
  ['x > 0 and 0 < y < 1', '(x > 0.0) & (0.0 < y) & (y < 1.0)'],
  ['0 - x', '0.0 - x'],
  ['not x == 1', '(x >= 1.0) & (x <= 1.0) ^ True'],
  ['float(x > 0)', 'fn.branching.conditional([(x > 0.0, 1.0), (True, 0.0)])'],
  ['y**(int(2) if x > 0 else int(-3))', 'y**fn.branching.conditional([(x > 0.0, 2.0), (True, -3.0)])'],
])('%s means in Underworld what it does here', (text, python) => {
  expect(script({ f: formula(text) })).toContain(`\nf = ${python}\n`);
});

test('a node keeps its name, and the library takes another', () => {
  const text = script({
    fn: formula('sin(x)'),
    int: node('constant', { value: 4 }),
    size: formula('(n, n)', { n: wire('int') }),
    m: node('mesh', { resolution: wire('size') }),
  });
  for (const part of [
    'function as fn_',
    'fn = fn_.math.sin(x)',
    'from builtins import int as int_',
    'int = 4.0',
    'tuple(int_(n) for n in size)',
  ])
    expect(text).toContain(part);
});

test('units are kept, and all five scales are set', () => {
  const values = { v: '5 cm/yr', T: '20 °C', dip: '30 deg', corner: '(0, -100 km)' };
  const constants = Object.entries(values).map(([name, value]) => [name, node('constant', { value })]);
  const text = script(Object.fromEntries(constants), { scaling: { length: '100 km' } });
  for (const line of [
    'scaling["[length]"] = 100.0 * u.kilometer',
    'scaling["[time]"] = 1.0 * u.second',
    'v = nd(5.0 * u.centimeter / u.year)',
    'T = nd(u.Quantity(20.0, u.degC))',
    'dip = math.radians(30.0)',
    'corner = (0.0, nd(-100.0 * u.kilometer))',
  ])
    expect(text).toContain(`\n${line}\n`);
});

test('a broken node spoils only itself and its users, and a placeholder leaves their code to be uncommented', () => {
  const { text, leftOut } = writeScript(
    buildModel({
      bad: formula('(1, 2) + 1'),
      user: formula('2*b', { b: wire('bad') }),
      k: node('placeholder', {}, { reason: 'k.h5 is missing' }),
      waiting: formula('exp(k)', { k: wire('k') }),
      fine: formula('1 + 1'),
    }),
  );
  expect(leftOut.map((one) => one.node)).toEqual(['bad', 'user', 'k', 'waiting']);
  expect(text).toContain('\nfine = 1.0 + 1.0\n');
  expect(text).toContain('\n# user is left out: it needs bad.\n');
  expect(text).toContain('\n# waiting = fn.math.exp(k)\n');
});

test('a physical law is a call, which names its coefficients', () => {
  const text = script(
    { mesh: node('mesh', { max: '(100, 100) km' }), eta: node('dislocationCreep', { temperature: '1000 K' }) },
    { scaling: { length: '100 km' } },
  );
  expect(text).toContain(
    '\ndef dislocation_creep(temperature, pressure, rate, floor, prefactor, n, energy, volume):\n',
  );
  expect(text).toContain('\neta = dislocation_creep(\n    temperature=nd(1000.0 * u.kelvin),\n');
  expect(text).toContain('minCoord=(0.0, 0.0)');
});

test("a physical law's steps keep their names, its idle zeros go, and the factors of a long term stand further in", () => {
  const age = formula('x + 1');
  const text = script({
    mesh: node('mesh', { min: '(0, -1)', max: '(1, 0)' }),
    age,
    lithosphere: node('plateCooling', { age: wire('age') }),
  });
  expect(text).toContain('fn.misc.min(-y / thickness, 1.0)');
  expect(text).toContain('\n    series = (\n        fn.math.exp(');
  const [a, b] = ['a', 'b'].map((letter) => letter.repeat(40));
  const long = formula(`x + exp(${a})*sin(${b})/2`, { [a]: wire(a), [b]: wire(b) });
  expect(script({ [a]: age, [b]: age, long })).toMatch(
    /\nlong = \(\n {4}x\n {4}\+ fn.math.exp.*\n {8}\* fn.math.sin.*\n {8}\/ 2.0\n/,
  );
});

test('nodes that are left out for one reason share it', () => {
  const missing = node('placeholder', {}, { reason: 'k.h5 is missing' });
  expect(script({ a: missing, b: missing })).toMatch(
    /\n# Each of a, b is left out: k.h5 is missing.*\n# a = .*\n# b = /,
  );
});

test('code that waits for a placeholder has all that it needs once it is uncommented', () => {
  const text = script({ k: node('placeholder'), waiting: formula('floor(k*y)', { k: wire('k') }) });
  expect(text).toMatch(/function as fn\n.*\ndef floor\(.*\ny = fn.input\(\)\[1]\n.*\n# waiting = floor\(k \* y\)/s);
});

describe('groups', () => {
  const decay = group('decay', {
    t: node('groupInput', { value: 1 }),
    value: formula('exp(-t)', { t: wire('t') }),
    out: node('groupOutput', { value: wire('value') }),
  });
  const use = (t) => node('group', { t }, { group: 'decay' });

  test('are one function, whether they are given numbers or functions', () => {
    const text = script({ a: use(2), f: formula('x*y'), b: use(wire('f')) }, { groups: [decay] });
    expect(text.match(/^def /gm)).toHaveLength(1);
    expect(text).toContain('def decay(t):\n    value = fn.math.exp(-t)\n    return value\n');
    expect(text).toContain('a = decay(fn.misc.constant(2.0))');
  });

  test('pass an int with a twin of doubles, only where it is wanted as one', () => {
    const twice = group('twice', {
      n: node('groupInput'),
      value: formula('2*float(n)', { n: wire('n') }),
      out: node('groupOutput', { value: wire('value') }),
      same: node('groupOutput', { value: wire('n') }),
    });
    const nodes = {
      n: formula('int(-300) if x > 0 else int(7000)'),
      a: node('group', { n: wire('n') }, { group: 'twice' }),
    };
    const text = script(nodes, { groups: [twice] });
    expect(text).toContain('n_as_double = fn.branching.conditional([(x > 0.0, -300.0), (True, 7000.0)])');
    expect(text).toContain('def twice(n, n_as_double):\n    value = 2.0 * n_as_double\n    return value, n\n');
    expect(script({ ...nodes, b: node('double', { value: wire('a', 'same') }) }, { groups: [twice] })).toContain(
      'a, a_same, a_same_as_double = twice(n, n_as_double)\nb = a_same_as_double',
    );
  });

  test('keep alive what Underworld holds only weakly', () => {
    const inside = group('inside', {
      swarm: node('swarm'),
      exact: node('solCx'),
      stored: node('swarmVariable', { swarm: wire('swarm'), value: wire('exact') }, { nearest: true }),
      out: node('groupOutput', { value: wire('stored') }),
    });
    const text = script(
      { mesh, swarm: node('swarm'), a: node('group', {}, { group: 'inside' }) },
      { groups: [inside] },
    );
    expect(text).toMatch(
      /swarm\w* = keep_alive\(uw.swarm.Swarm\(mesh\)\).*exact = keep_alive\(fn.analytic.SolCx\(\)\)/s,
    );
  });

  test("do not hide the model's mesh behind a name of their own", () => {
    const store = group('store', {
      mesh: formula('x + 1'),
      T: node('meshVariable', { value: wire('mesh') }),
      out: node('groupOutput', { value: wire('T') }),
    });
    expect(script({ mesh, a: node('group', {}, { group: 'store' }) }, { groups: [store] })).toContain(
      'mesh_2.evaluate(mesh)',
    );
  });
});

test('long chains and long formulae stay within the page and within what Python can parse', () => {
  const chain = Array.from({ length: 2000 }, (_, i) => [
    `n${i}`,
    i === 0 ? formula('x') : node('sin', { value: wire(`n${i - 1}`) }),
  ]);
  const sum = formula(Array.from({ length: 900 }, () => 'y').join(' + '));
  const nest = formula(`${'sin('.repeat(70)}x${')'.repeat(70)}`);
  const { text, leftOut } = writeScript(buildModel({ ...Object.fromEntries(chain.toReversed()), sum, nest }));
  expect(leftOut).toEqual([]);
  expect(text.split('\n').filter((line) => line.length > 100)).toEqual([]);
});

test('a scale that uses pi imports it, though nothing else in the script does', () => {
  const text = script({ mesh }, { scaling: { length: '2*pi km' } });
  expect(text).toContain('scaling["[length]"] = 2.0 * math.pi * u.kilometer');
  expect(text).toContain('\nimport math\n');
});
