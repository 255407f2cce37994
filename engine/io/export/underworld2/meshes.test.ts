// What these tests expect was run in Underworld 2.16, in serial and under mpirun.
import { describe, expect, test } from 'vitest';
import { storeData } from '../../../base/model/data.ts';
import { buildModel, formula, problemsOf, wire } from '../../../testing.ts';
import { readNpy } from '../../formats/npy.ts';
import { writeScript } from '../index.ts';

const node = (type, inputs = {}, settings = {}) => ({ type, inputs, settings });
const script = (sketches, rest = {}) => writeScript(buildModel(sketches, rest)).text;
const group = (name, sketches) => ({ name, nodes: buildModel(sketches).nodes });
const variable = (on, value = 1) => node('meshVariable', { mesh: wire(on), value });
const mesh = node('mesh', { resolution: '(2, 2)' });
const bent = { to: formula('(x, 2*y)'), bent: node('deform', { position: wire('to') }) };
const shared = { mesh, coarse: node('mesh', {}, { element: 'Q2/dPc1' }), T: variable('coarse') };
const tracers = { tracers: node('particles'), m: node('swarmVariable', {}, { nearest: true }) };
const points = [0.25, 0.75].flatMap((y) => [0.25, 0.75].map((x) => [x, y]));
const dense = { ...tracers, tracers: node('particles', {}, { points }) };

describe('meshes', () => {
  test('are deformed in place, after all that uses their first shape', () => {
    const text = script({ mesh, ...bent, area: node('integral') });
    expect(text).toMatch(/area = .*with mesh.deform_mesh\(\):\n {4}mesh.data\[:] = to.evaluate\(mesh\)\nbent = mesh/s);
  });

  test.each([
    ['a reset that changes nothing', node('reset')],
    ['a bypassed node', { ...node('deform'), bypass: true }],
  ])('keep their first shape for its users, though deformed through %s', (_, same) => {
    const nodes = { mesh, same, ...bent, bent: node('deform', { mesh: wire('same'), position: wire('to') }) };
    expect(script({ ...nodes, area: node('integral') })).toMatch(/area = .*with same.deform_mesh/s);
    expect(script({ ...nodes, T: variable('mesh') })).toContain('with bent.deform_mesh()');
  });

  test('are copied where a variable keeps the first shape, unless it is carried over', () => {
    expect(script({ mesh, ...bent, T: variable('mesh') })).toContain('with bent.deform_mesh()');
    expect(script({ mesh, ...bent, T: variable('mesh'), U: variable('bent', wire('T')) })).toContain(
      'with mesh.deform_mesh()',
    );
  });

  test('are whole on every process where another mesh reads their variables', () => {
    const text = script({ mesh, coarse: mesh, T: variable('coarse'), U: variable('mesh', wire('T')) });
    expect(text.match(/partitioned=False/g)).toHaveLength(1);
    expect(text).toMatch(/coarse = [^#]*partitioned=False/);
  });

  test('stay shared out where Underworld cannot make them whole, and are read through all the processes', () => {
    const coarse = node('mesh', {}, { element: 'Q2/dPc1' });
    const text = script({ mesh, coarse, T: variable('coarse'), U: variable('mesh', wire('T')) });
    expect(text).not.toContain('partitioned');
    expect(text).toContain('U.data[:] = from_other_mesh(T, mesh)');
  });

  test('are whole where only a figure, or a swarm of another mesh, needs that', () => {
    const fine = { mesh, coarse: mesh, T: variable('coarse'), picture: node('surface', { value: wire('T') }) };
    expect(script(fine)).toContain('partitioned=False');
    expect(writeScript(buildModel(fine), { figures: false }).text).not.toContain('partitioned');
    const swarm = node('swarm', { mesh: wire('coarse') });
    const carried = { swarm, m: node('swarmVariable', {}, { nearest: true }), M: variable('mesh', wire('m')) };
    expect(script({ mesh, coarse: mesh, ...carried })).toMatch(/coarse = [^#]*partitioned=False/);
  });

  test("read a submesh's variables only at the nodes that a process owns", () => {
    const text = script({ mesh, cells: node('submesh'), p: variable('cells'), q: variable('mesh', wire('p')) });
    expect(text).toContain('q.data[:] = at_nodes(p, mesh, 1)');
    expect(script({ mesh, T: node('steadyTemperature', { 'is.r1': 1 }) })).toMatch(
      /own = own_nodes\(nodes\).*\.evaluate\(own\)/s,
    );
  });

  test('take only their own rows of data, which is saved beside the script when it is large', () => {
    const data = {};
    const values = Float64Array.from({ length: 31 * 31 }, (_, i) => i / 7);
    const rows = node('data', {}, { table: storeData(data, { source: 'T.h5', columns: 1, values }) });
    const model = buildModel(
      { mesh: node('mesh', { resolution: '(30, 30)' }), rows, T: variable('mesh', wire('rows')) },
      { data },
    );
    const { text, files } = writeScript(model, { stem: '../run 1' });
    expect(text).toContain('rows = np.load("_run_1_rows.npy")');
    expect(text).toContain('T.data[:] = rows[mesh.data_nodegId.ravel()]');
    expect(readNpy(files[0].bytes, files[0].name).values).toEqual(values);
  });

  test('are deformed in place inside a group too, after all there that uses their first shape', () => {
    const inside = group('inside', {
      ...bent,
      T: node('meshVariable', { value: 1 }),
      U: variable('bent', wire('T')),
      area: node('integral'),
      after: node('groupOutput', { value: wire('U') }),
      before: node('groupOutput', { value: wire('area') }),
    });
    const text = script({ mesh, a: node('group', {}, { group: 'inside' }) }, { groups: [inside] });
    expect(text).toMatch(/area = .*with mesh.deform_mesh\(\).*U.data\[:] = T.evaluate\(bent\)/s);
  });

  test('hand their variables on, row for row, to a copy that is deformed another way', () => {
    const carried = { U: variable('bent', wire('T')), V: variable('again', wire('T')) };
    const { text, cautions } = writeScript(
      buildModel({ mesh, ...bent, again: bent.bent, T: variable('mesh'), ...carried }),
    );
    expect(text).toMatch(/\n[UV].data\[:] = T.data\n/);
    expect(cautions).toEqual([]);
  });

  test('are integrated over only the wall nodes of a set, as Underworld refuses others', () => {
    const sets = { top: node('wall'), rest: node('invertSet', { set: wire('top') }) };
    const integrals = { a: node('integral', { over: wire('top') }), b: node('integral', { over: wire('rest') }) };
    expect(script({ mesh, ...sets, ...integrals })).toMatch(
      /IndexSet=top\).*IndexSet=rest & mesh.specialSets\["AllWalls_VertexSet"]/s,
    );
  });

  test('have only doubles integrated over their walls', () => {
    const onTop = (value) =>
      script({ mesh, top: node('wall'), f: value, I: node('integral', { value: wire('f'), over: wire('top') }) });
    expect(onTop(formula('x > 0.5'))).toContain('fn.branching.conditional([(f, 1.0), (True, 0.0)])');
    expect(onTop(node('constant', { value: 2 }, { type: 'int' }))).toContain('Integral(float(f), mesh');
  });

  test('have their nodes counted a fixed number of times without evaluating', () => {
    const twice = node('count', { value: 1, times: 2 });
    expect(script({ mesh, twice, n: formula('a', { a: wire('twice', 'count') }) })).toContain(
      'n = int(mesh.nodesGlobal * 2.0)',
    );
  });

  test("may be a cluster's, and too large to compute here", () => {
    const huge = { mesh: node('mesh', { resolution: '(1024, 1024, 512)' }), swarm: node('swarm'), m: tracers.m };
    const users = {
      T: variable('mesh', wire('m')),
      I: node('integral', { value: wire('T') }),
      F: node('points', { value: wire('m') }),
    };
    expect(problemsOf({ ...huge, ...users })[0].message).toMatch(/the limit is/);
    expect(writeScript(buildModel({ ...huge, ...users })).leftOut).toEqual([]);
  });

  test('bring the variables of one that stays shared out to where they are measured or drawn', () => {
    const value = wire('T');
    const text = script({
      ...shared,
      I: node('integral', { value }),
      M: node('minMax', { value }),
      F: node('surface', { value }),
    });
    for (const part of [
      'mesh.integrate(at_gauss_points(mesh, T))',
      'M_extremes = fn.view.min_max(brought_to(mesh, T))',
      'Surface(mesh, brought_to(mesh, T)',
    ])
      expect(text).toContain(part);
  });
});

describe('particles', () => {
  test('that leave elements empty are all on every process, where the nearest is sought', () => {
    const sparse = {
      mesh,
      ...tracers,
      F: node('surface', { value: wire('m') }),
      I: node('integral', { value: wire('m') }),
    };
    expect(script(sparse)).toMatch(/partitioned=False.*nearest_anywhere\(tracers.add_variable.*onMesh=False/s);
    expect(script({ ...sparse, ...dense })).not.toContain('partitioned');
  });

  test('take their own rows of data, though they come out of a group', () => {
    const make = group('make', {
      made: node('particles'),
      out: node('groupOutput', { value: wire('made') }, { kind: 'swarm' }),
    });
    const stored = {
      rows: node('data', {}, { table: [[5], [6]] }),
      v: node('swarmVariable', { swarm: wire('a'), value: wire('rows') }),
    };
    const text = script({ mesh, a: node('group', {}, { group: 'make' }), ...stored }, { groups: [make] });
    expect(text).toMatch(/made.added = made.add_particles.*v.data\[:] = rows\[a.added >= 0]/s);
  });

  test('and their data can come out of one group', () => {
    const load = group('load', {
      made: node('particles'),
      rows: node('data', {}, { table: [[5], [6]] }),
      on: node('groupOutput', { value: wire('made') }, { kind: 'swarm' }),
      strain: node('groupOutput', { value: wire('rows') }),
    });
    const v = node('swarmVariable', { swarm: wire('a', 'on'), value: wire('a', 'strain') });
    expect(script({ mesh, a: node('group', {}, { group: 'load' }), v }, { groups: [load] })).toContain(
      'v.data[:] = a_strain[a.added >= 0]',
    );
  });

  test('inside a group take data from outside it', () => {
    const store = group('store', {
      given: node('groupInput'),
      made: node('particles'),
      v: node('swarmVariable', { swarm: wire('made'), value: wire('given') }, { nearest: true }),
      out: node('groupOutput', { value: wire('v') }),
    });
    const nodes = {
      mesh,
      rows: node('data', {}, { table: [[5], [6]] }),
      a: node('group', { given: wire('rows') }, { group: 'store' }),
    };
    expect(script(nodes, { groups: [store] })).toMatch(/v.data\[:] = given\[made.added >= 0].*a = store\(rows\)/s);
  });

  test('are no auxiliary of a function that is handed on to a mesh', () => {
    const range = node('minMax', { value: 1, over: wire('swarm'), auxiliary: wire('m') });
    const users = { T: variable('mesh', wire('range')), at: node('negate', { value: wire('range', 'atMax') }) };
    const text = script({ mesh, swarm: node('swarm'), m: node('swarmVariable'), range, ...users });
    expect(text).toMatch(
      /\nrange = fn.view.min_max\(1.0\)\nrange_extremes = .*fn_auxiliary=m\)\nrange_extremes.evaluate\(swarm\)/,
    );
  });
});

test('a failure that evaluating has found earns a caution', () => {
  const f = formula('1/x');
  const model = buildModel({
    mesh,
    f,
    safe: node('safeMaths', { value: wire('f') }),
    T: variable('mesh', wire('safe')),
  });
  expect(writeScript(model, { problems: problemsOf(model) }).cautions).toEqual([
    { nodes: ['safe'], message: expect.stringMatching(/^The script stops.*divides by zero/) },
  ]);
});

const sum = formula('T + B', { T: wire('T'), B: wire('B') });
const patch = { mesh, coarse: node('mesh', { min: '(0.5, 0.5)' }), T: variable('coarse') };
const carried = { mesh, ...bent, T: variable('mesh'), U: variable('bent', wire('T')) };

test.each([
  ['holds the whole mesh', { mesh, it: mesh, T: variable('it'), U: variable('mesh', wire('T')) }],
  [
    'holds both T and B',
    { ...shared, mesh: shared.coarse, B: variable('mesh'), sum, it: variable('mesh', wire('sum')) },
  ],
  ['approximate', { ...shared, top: node('wall'), it: node('integral', { value: wire('T'), over: wire('top') }) }],
  ['one that has none fails', { mesh: shared.coarse, ...tracers, it: variable('mesh', wire('m')) }],
  ['where two meet', { mesh, ...dense, it: variable('mesh', wire('m')) }],
  [
    'every branch',
    { ...patch, f: formula('T if x > 0.6 and y > 0.6 else 0', { T: wire('T') }), it: variable('mesh', wire('f')) },
  ],
  ['only the later shape', { ...carried, it: node('integral', { value: wire('T'), over: wire('bent') }) }],
  [
    'is a copy',
    { it: variable('again', wire('f')), f: formula('2*T', { T: wire('T') }), again: bent.bent, ...carried },
  ],
  [
    'partly in the set',
    { mesh: shared.coarse, set: node('nodesWhere', { test: true }), it: node('integral', { over: wire('set') }) },
  ],
  [
    'has no particles to take',
    { mesh, ...tracers, tracers: node('particles', {}, { points: [] }), it: variable('mesh', wire('m')) },
  ],
  ['without their colours', { mesh, ...tracers, it: node('points', { value: wire('m') }) }],
  [
    'stall a notebook',
    { mesh, ...bent, U: variable('bent'), it: node('contours', { value: wire('U'), mesh: wire('bent') }) },
  ],
  ['without relief', { mesh, it: node('surface', { value: 1 }, { relief: true }) }],
])('a caution, in the script too, says: %s', (words, sketches) => {
  const { text, cautions } = writeScript(buildModel(sketches));
  expect(cautions.filter(({ nodes }) => nodes.includes('it'))).toEqual([
    { nodes: ['it'], message: expect.stringContaining(words) },
  ]);
  expect(text).toMatch(/# --- Cautions ---.*\n# it: /s);
});

test('a chain that doubles the work in Underworld earns one caution, unless it is stored or is plain numbers', () => {
  const chain = (start, storedAt?) => {
    const sketches = { mesh, f0: start };
    for (let i = 1; i <= 20; i++)
      sketches[`f${i}`] =
        i === storedAt ? variable('mesh', wire(`f${i - 1}`)) : formula('sin(f) + f', { f: wire(`f${i - 1}`) });
    return writeScript(buildModel(sketches)).cautions;
  };
  // f0 is two operations, and each link doubles them and adds two: f12 is the first past 10,000.
  expect(chain(formula('2*x'))).toEqual([{ nodes: ['f12'], message: expect.stringContaining('very slow') }]);
  expect(chain(formula('2*x'), 10)).toEqual([]);
  expect(chain(formula('2*3'))).toEqual([]);
});

test('an integral of given particles needs no caution, since both take the nearest in its element', () => {
  expect(writeScript(buildModel({ mesh, ...dense, it: node('integral', { value: wire('m') }) })).cautions).toEqual([]);
});
