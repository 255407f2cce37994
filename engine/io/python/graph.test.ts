import { expect, test } from 'vitest';
import { applyFix } from '../../graph/edit/add.ts';
import { withValue } from '../../service/api/address.ts';
import { problemsOf } from '../../testing.ts';
import { writeScript } from '../export/index.ts';
import { readScript } from './index.ts';
import { flatValues, MESH, read, typesIn } from './testing.ts';

const byName = (model) => Object.fromEntries(model.nodes.map((node) => [node.name, node]));

test('there is a node for each name, and none for counters or scratch values', () => {
  const { model } = read(`${MESH}
# How fast it grows
rate = 5.
for i, p in enumerate(mesh.data):
    half = p[1] / 2
    T.data[i] = half
viscosity = 5. + 8. * fn.math.exp(rate * T)
same = viscosity`);
  const nodes = byName(model);
  expect(Object.keys(nodes).toSorted()).toEqual([
    'T',
    'T_figure',
    'half',
    'mesh',
    'rate',
    'same',
    'viscosity',
    'viscosity_figure',
  ]);
  expect(nodes.viscosity.settings.text).toBe('5 + 8*exp(rate*T)');
  expect(nodes.rate).toMatchObject({ type: 'constant', note: 'How fast it grows', settings: { pinned: true } });
  expect(nodes.T.inputs).toEqual({ value: { from: 'half' } });
  expect(flatValues(model, 'same', [[0, 0]])).toEqual([13]);
});

test('numbers stay linked, through arithmetic, tuples and attribute dictionaries', () => {
  const { model } = read(`from easydict import EasyDict
res = 2; size = (2., 1.); p = EasyDict({'low': 1.}); p.gain = 3.
mesh = uw.mesh.FeMesh_Cartesian(elementRes=(int(res*1.6), res), maxCoord=size)
other = size[0]
f = p.gain * fn.input()[0] + p.low + other`);
  const changed = Object.entries({ res: 3, size: '(4, 1)', p_gain: 10, p_low: 0 }).reduce(
    (next, [name, value]) => withValue(next, name, value),
    model,
  );
  expect(flatValues(changed, 'f', 'mesh')).toEqual(Array(4).fill([4, 14, 24, 34, 44]).flat());
});

test('an int is a double in Python arithmetic, and still an int to Underworld', () => {
  const { model } = read('n = 2\nx = fn.input()[0]\ngood = x * (n / 4)\nbad = x * n');
  expect(flatValues(model, 'good', [[1]])).toEqual([0.5]);
  expect(problemsOf(model).map(({ node }) => node)).toEqual(['bad']);
});

test('names that a formula gives a meaning to keep their own', () => {
  const { model } = read('x = 10.; pi = 3.\nf = x * fn.input()[0] + pi + math.pi');
  expect(flatValues(model, 'f', [[2]])).toEqual([23 + Math.PI]);
});

test('a set-up inside a function is named by its own names', () => {
  const { model } = read(`def main(gain=2.):\n  ${MESH}\n  T.data[:] = gain\nif __name__ == "__main__":\n  main()`);
  expect(flatValues(model, 'T', [[0.5, 0.5]])).toEqual([2]);
});

test('figures are those that the script drew, with their layers stacked', () => {
  const { model } = read(`import glucifer\n${MESH}; v = mesh.add_variable(2)
fig = glucifer.Figure(title="Heat")
fig.append(glucifer.objects.Surface(mesh, T + 1., logScale=True, valueRange=[1, 10]))
fig.VectorArrows(mesh, v)
fig.show()`);
  const nodes = byName(model);
  expect(nodes.fig).toMatchObject({ type: 'arrows', settings: { title: 'Heat' } });
  expect(nodes[nodes.fig.inputs.over.from]).toMatchObject({
    type: 'surface',
    settings: { log: true, min: '1', max: '10' },
  });
  expect(typesIn(model).filter((type) => type === 'surface')).toHaveLength(1);
});

test('variables start as they are before the time loop', () => {
  const { model, skipped } = read(`${MESH}; v = mesh.add_variable(2); T.data[:] = 1.
heat = uw.systems.AdvectionDiffusion(T, v, 1., method='SLCN')
for step in range(10**9):
    T.data[:] += 1.
    heat.integrate(0.1)
T.data[:] = 0.`);
  expect(flatValues(model, 'T', [[0, 0]])).toEqual([1]);
  expect(skipped.map(({ line }) => line)).toEqual([7]);
});

test.each([
  ['T.data[:] = 0.1 * np.random.poisson(3., (6, 1))', 'numpy.random.poisson'],
  ['import private\nT.data[:] = private.heat(mesh)', 'the module private is not known'],
  ['import private\nprivate.heat(T)', 'the module private is not known'],
  ['T.load("out/T.h5")', 'the file out/T.h5 is missing'],
  ['T.data[:, 0] = np.loadtxt("T.txt")', 'the file T.txt is missing'],
  ['import private\nif private.flag: T.data[:] = 1.', 'the module private is not known'],
])('%s is a placeholder, which spoils only what uses it', (code, reason) => {
  const { model } = read(`${MESH}\n${code}\nhot = 2. * T\nother = 2. * fn.input()[0]`);
  expect(() => flatValues(model, 'hot', 'mesh')).toThrow(reason);
  expect(flatValues(model, 'other', [[1, 1]])).toEqual([2]);
});

test('filling a placeholder in mends all that uses it', () => {
  const { model } = read('import private\ndepth = private.depth()\nf = fn.input()[0] + 2. * depth');
  expect(flatValues(withValue(model, 'depth', 3), 'f', [[1]])).toEqual([7]);
});

test('quantities keep their units, and stay linked', () => {
  const { model } = read(`import UWGeodynamics as GEO
u = GEO.UnitRegistry
early = GEO.nd(3 * u.km)
GEO.scaling_coefficients["[length]"] = 100 * u.kilometer
depth = 660 * u.km
half = GEO.nd(depth / 2)
warm = GEO.nd(u.Quantity(27, u.degC))
year = GEO.nd(2 * u.year)
metres = depth.to(u.m).magnitude`);
  expect(byName(model).depth.inputs.value).toBe('660 km');
  const changed = withValue(model, 'depth', '400 km');
  const values = ['early', 'half', 'warm', 'year', 'metres'].flatMap((name) => flatValues(changed, name));
  expect(values).toEqual([3000, 2, 300.15, 2, 400_000].map((value) => expect.closeTo(value, 9)));
});

test("one output of a solution, a count and an extreme at given points are each a node's value", () => {
  const { model } = read(`${MESH}
eta = fn.analytic.SolKx(B=1.).fn_viscosity
n = float(mesh.nodesGlobal); flag = 1 < 2
seen = fn.view.min_max(fn.input()[0], fn_auxiliary=fn.input()[1])
seen.evaluate(np.array([[1., 2.], [5., 6.], [3., 4.]]))
high, there = seen.max_global(), seen.max_global_auxiliary()`);
  expect(flatValues(model, 'eta', [[0, 0]])).toEqual([1]);
  expect(['n', 'flag', 'high', 'there'].flatMap((name) => flatValues(model, name))).toEqual([6, 1, 5, 6]);
});

test('material indices stay ints, and name the legend', () => {
  const { model } = read(`${MESH}; AIR, ROCK = 0, 1
swarm = uw.swarm.Swarm(mesh); material = swarm.add_variable("int", 1)
material.data[:] = AIR
material.data[swarm.data[:, 1] < 0.5] = ROCK`);
  expect(byName(model).ROCK.settings.type).toBe('int');
  expect(byName(model).material_figure.settings.names).toEqual(['1: ROCK', '0: AIR']);
  expect(byName(model).material_value.settings.text).toBe('ROCK if y < 0.5 else AIR');
});

test('the vertices of a polygon follow their parameters, in one node under their name', () => {
  const { model, warnings } = read(
    'top = 1.\ncorners = [(0, 0), (1, 0), (0, top)]\nshape = fn.shape.Polygon(np.array(corners))',
  );
  expect(warnings).toEqual([]);
  expect(model.nodes.map(({ name }) => name)).toEqual(['top', 'corners', 'shape']);
  expect(flatValues(model, 'shape', [[0.1, 1.5]])).toEqual([0]);
  expect(flatValues(withValue(model, 'top', 2), 'shape', [[0.1, 1.5]])).toEqual([1]);
});

test('a table that cannot follow its parameters says so', () => {
  const { warnings } = read(
    `${MESH}; top = 1.\nuw.swarm.Swarm(mesh).add_particles_with_coordinates(np.array([(0, top)]))`,
  );
  expect(warnings).toEqual([{ line: 3, code: 'not-linked', reason: expect.stringContaining('does not follow') }]);
});

test('colours that are samples of a named map are read as that map', () => {
  const settingsFor = (colours) =>
    byName(read(`${MESH}; fig = uw.visualisation.Figure(); fig.Surface(mesh, T, colours="${colours.join(' ')}")`).model)
      .fig.settings;
  const viridis = ['#440154', '#443983', '#31688e', '#21918c', '#35b779', '#90d743', '#fde725'];
  expect(settingsFor(viridis)).toEqual({ title: 'T', colourMap: 'viridis' });
  expect(settingsFor(viridis.toReversed())).toEqual({ title: 'T', colourMap: 'viridis', reverse: true });
  expect(settingsFor(viridis.slice(1))).toEqual({ title: 'T', colours: viridis.slice(1) });
});

test('figures with something to show come first, and a script that drew only blank ones gets the usual ones', () => {
  const figuresIn = (code) =>
    read(`${MESH}; v = mesh.add_variable(2); T.data[:] = 1.\n${code}`)
      .model.nodes.filter(({ type }) => /surface|arrows/.test(type))
      .map(({ name }) => name);
  const draw = (name, layer) => `${name} = uw.visualisation.Figure(); ${name}.${layer}\n`;
  expect(figuresIn(draw('flow', 'VectorArrows(mesh, v)') + draw('heat', 'Surface(mesh, T)'))).toEqual(['heat', 'flow']);
  expect(figuresIn(draw('flow', 'VectorArrows(mesh, v)'))).toEqual(['T_figure', 'flow']);
  expect(figuresIn('')).toEqual(['T_figure']);
});

test('what only looks at the output of the time loop is left out', () => {
  const { model } = read(
    `${MESH}\nwhile True: solver.solve()\nlater = mesh.add_variable(1); later.load('T-9.h5')`.replace(
      'solver',
      'uw.systems.Solver(0)',
    ),
  );
  expect(typesIn(model)).not.toContain('placeholder');
});

test.each([
  [
    'nodes that unknown code places',
    'import private\nwith mesh.deform_mesh(): mesh.data[:, 1] = private.heights()\nT.data[:, 0] = mesh.data[:, 1]',
    'Leave the nodes where they are',
    [1],
  ],
  [
    'a mesh for a cluster',
    'mesh = uw.mesh.FeMesh_Cartesian(elementRes=(8192, 4096)); T = mesh.add_variable(1); T.data[:] = 2.',
    'Use a mesh of 512 × 256 elements',
    [2],
  ],
])('%s: no value is made up, but one click gives one', (_, code, label, wanted) => {
  const { model } = read(`${MESH}\n${code}`);
  const [fix] = problemsOf(model).flatMap(({ fixes }) => fixes ?? []);
  expect(() => flatValues(model, 'T', [[1, 1]])).toThrow(/fill it in|the limit is/);
  expect(fix.label).toBe(label);
  applyFix(model, fix);
  expect(flatValues(model, 'T', [[1, 1]])).toEqual(wanted);
});

test('earlier shapes of a mesh are numbered', () => {
  const { model } = read(`${MESH}\n${'with mesh.deform_mesh(): mesh.data[:, 1] *= 2.\n'.repeat(3)}`);
  const shapes = model.nodes.filter(({ type }) => type === 'deform').map(({ name }) => name);
  expect(shapes.toSorted()).toEqual(['mesh', 'mesh_before', 'mesh_before_2']);
});

test('the size of a function is known though a file behind it is missing', () => {
  const { skipped } = read(`${MESH}; T.load('gone.h5')\nslope = T.fn_gradient.evaluate(mesh)[:, 1]`);
  expect(skipped.map(({ line }) => line)).toEqual([2]);
});

test('an unknown mask leaves a placeholder for itself alone', () => {
  const { model } = read(`${MESH}; import private; T.data[:] = 1.; T.data[private.inside(mesh)] = 5.`);
  const gap = model.nodes.find(({ type }) => type === 'placeholder');
  expect(flatValues(withValue(model, `${gap.name}.value`, false), 'T', [[0, 0]])).toEqual([1]);
});

test.each([
  [
    'a tuple with arithmetic',
    'L = 2.; centre = (L/2, 0.25); f = fn.input()[0] + centre[1]',
    'centre',
    { settings: { text: '(L/2, 3)' } },
  ],
  [
    'nested dictionaries',
    "rocks = {'crust': {'k': 0.25}}; f = fn.input()[0] + rocks['crust']['k']",
    'rocks_crust_k',
    { inputs: { value: 3 } },
  ],
  [
    'a list of unlike quantities',
    'u = uw.scaling.units; nd = uw.scaling.non_dimensionalise; air = [nd(5*u.Pa), nd(0.25*u.m)]; f = fn.input()[0] + air[1]',
    'air_1',
    { inputs: { value: '3 m' } },
  ],
])('what is taken from %s follows it', (_, code, name, change) => {
  const { model } = read(code);
  expect(flatValues(model, 'f', [[0]])).toEqual([0.25]);
  Object.assign(byName(model)[name], change);
  expect(flatValues(model, 'f', [[0]])).toEqual([3]);
});

test('a 3D model is drawn with its gravity downwards', () => {
  const upFor = (gravity) =>
    read(`mesh = uw.mesh.FeMesh_Cartesian(elementRes=(2, 2, 2)); T = mesh.add_variable(1); T.data[:] = 1.
uw.systems.Stokes(mesh.add_variable(3), mesh.subMesh.add_variable(1), 1., fn_bodyforce=T*${gravity})`).model.nodes.find(
      ({ type }) => type === 'mesh',
    ).settings.up;
  expect([upFor('(0., -9.8, 0.)'), upFor('(0., 0., -9.8)')]).toEqual(['y', undefined]);
});

test('an exported polygon that follows its parameters reads back with the same nodes', () => {
  const ring = Array.from({ length: 16 }, (_, i) => `(${i}, r*${i * i})`);
  const { model } = read(`r = 2.\nring = np.array([${ring}])\nshape = fn.shape.Polygon(ring)`);
  const again = readScript({ name: 'again.py', text: writeScript(model).text }).model;
  expect(again.nodes.map(({ name }) => name)).toEqual(['r', 'ring', 'shape']);
});

test('the viscosity is shown in the stead of a figure that waits for a solver', () => {
  const { model } = read(`${MESH}; T.data[:, 0] = mesh.data[:, 0]; P = mesh.add_variable(1)
import underworld.visualisation as vis
viscosity = fn.math.exp(-T); density = 1. - T
heat = vis.Figure(); heat.Surface(mesh, T)
pressure = vis.Figure(); pressure.Surface(mesh, P)`);
  const figures = model.nodes.filter(({ type }) => type === 'surface');
  expect(figures.map(({ name }) => name)).toEqual(['heat', 'viscosity_figure', 'pressure']);
});

test.each([
  ['(top, 2.)', 'fn.math.dot(held, (1., 1.))', 5],
  ['np.array([top, 2.])', 'fn.math.dot(held, (1., 1.))', 5],
  ['int(top / 2)', 'fn.branching.map(fn_key=held, mapping={1: 7.})', 7],
  ['top > 1', 'fn.branching.conditional([(held, 7.), (True, 0.)])', 7],
])('a constant may hold %s, where top is measured', (given, used, expected) => {
  const { model } = read(`${MESH}; T.data[:, 0] = 3. * mesh.data[:, 0]; top = T.data.max()
given = ${given}
held = fn.misc.constant(given)
used = ${used}`);
  expect(flatValues(model, 'used', [[0, 0]])).toEqual([expected]);
});

test('a figure is titled for what it shows and keeps its name, and air gets no slider', () => {
  const { model } = read(`${MESH}
import underworld.visualisation as vis
air_viscosity = 1e-3
cohesion = 2.
plasticStrainField = air_viscosity + cohesion * T
Fig_6 = vis.Figure()
Fig_6.append(vis.objects.Surface(mesh, plasticStrainField))`);
  const nodes = byName(model);
  expect(nodes.Fig_6.settings.title).toBe('Plastic strain');
  expect([nodes.air_viscosity.settings.pinned, nodes.cohesion.settings.pinned]).toEqual([undefined, true]);
});
