import { expect, test } from 'vitest';
import { problemsOf } from '../../../../testing.ts';
import { flatValues, read, typesIn } from '../../testing.ts';
import { readModel } from './testing.ts';

const nodeNamed = ({ nodes }, name: string) => nodes.find((node) => node.name === name);

// In kilometres: (10, -10), (30, -10), (10, -30) and (30, -30).
const POINTS = [0.25, 0.75].flatMap((depth) => [0.25, 0.75].map((x) => [x, -depth]));

test.each([
  ['S.Layer2D(top=M.top, bottom=-20*km)', [1, 1, 0, 0]],
  ['S.Box(top=0., bottom=-20*km, minX=20*km, maxX=40*km)', [0, 1, 0, 0]],
  ['S.Disk(center=(0., 0.), radius=20*km)', [1, 0, 0, 0]],
  ['S.Annulus((0., 0.), 20*km, 35*km)', [0, 1, 1, 0]],
  ['S.HalfSpace(normal=(1., 1.), origin=(0., -10*km))', [0, 0, 1, 0]],
  ['S.HalfSpace((1., 0.), (20*km, 0.), reverse=True)', [0, 1, 0, 1]],
  ['S.Polygon([(0., -20*km), (25*km, -20*km), (0., -50*km)])', [0, 0, 1, 0]],
  ['S.Disk((0., 0.), 20*km) | (S.Layer(-20*km, M.bottom) & (M.x > 0.5))', [1, 0, 0, 1]],
])('%s is a shape', (shape, inside) => {
  const { model } = readModel(`M.add_material(shape=${shape})`);
  expect([flatValues(model, 'materialField', POINTS), problemsOf(model)]).toEqual([inside, []]);
});

test('in 3D a layer lies level, and a box with no minY is a prism along z', () => {
  const code = 'M.add_material(shape=S.Layer(0., -20*km)); M.add_material(shape=S.Box(40*km, 20*km, 0., 40*km))';
  const points = [0.25, 0.75].flatMap((y) => [-0.25, -0.75].map((z) => [0.5, y, z]));
  expect(flatValues(readModel(code, [2, 2, 2]).model, 'materialField', points)).toEqual([1, 0, 2, 2]);
});

const LAYERS = `crust = M.add_material(name="Upper crust", shape=S.Layer(top=M.top, bottom=-20*km))
mantle = M.add_material(shape=S.Layer(top=crust.bottom, bottom=M.bottom))\n`;

test('materials are the rows of one node, and a shared interface is one Constant', () => {
  const { model } = readModel(LAYERS);
  expect(nodeNamed(model, 'materials').settings).toMatchObject({ 'name.r2': 'Upper crust', 'name.r3': 'mantle' });
  nodeNamed(model, 'crust_bottom').inputs.value = '-35 km';
  expect(flatValues(model, 'materialField', POINTS)).toEqual([1, 1, 1, 1]);
});

test('materials are numbered as they are made, and lie in the order in which they are added', () => {
  const { model } = readModel(`salt = GEO.Material(name="Salt", shape=M.x < 0.5); unused = GEO.Material()
${LAYERS}M.add_material(salt); M.add_material(shape=M.y < 0., fill=False)
M.materialField.data[M.swarm.data[:, 1] < -0.5] = M.index`);
  expect(flatValues(model, 'materialField', POINTS)).toEqual([1, 3, 0, 0]);
  expect(model.nodes.find(({ type }) => type === 'points').settings.names).toContain('1: Salt');
});

test('each field has one figure, in its own units, and sparse tracers lie on top', () => {
  const { model, skipped } = readModel(`${LAYERS}crust.viscosity = mantle.viscosity = 1e21*u.Pa*u.s; crust.density = 1.
M.add_passive_tracers("Moho", vertices=np.array([[0.2, -0.5], [0.4, -0.5]]))
fig = uw.visualisation.Figure()
fig.Points(M.Moho_tracers); fig.Points(M.swarm, GEO.dimensionalise(M.viscosityField, u.Pa*u.s))`);
  const layers = model.nodes.filter(({ type }) => type === 'points');
  expect(skipped).toEqual([]);
  expect(layers.map(({ inputs }) => (inputs.value ?? inputs.swarm).from)).toEqual([
    'materialField',
    'viscosityField',
    'Moho_tracers',
    'densityField',
  ]);
});

test.each([
  ['vertices=np.array([[0., 0.], [0.1, 0.]]), centroids=np.array([[0.5, -0.5]])', [0.5, -0.5, 0.6, -0.5]],
  ['vertices=[np.array([0.1, 0.2]), -20*km]', [0.1, -0.5, 0.2, -0.5]],
  ['vertices=GEO.circle_points_tracers(4*km, (20*km, -20*km), 3)', [0.6, -0.5, 0.4, -0.5, 0.6, -0.5]],
  ['vertices=GEO.circles_grid(4*km, [0., M.bottom], [4*km, -28*km], 1)', [0.2, -0.9, 0.1, -0.9 + 0.1 * Math.sqrt(3)]],
])('tracers lie at %s', (given, coordinates) => {
  const { model } = readModel(`M.add_passive_tracers("T", ${given}); at = fn.input()`);
  expect(flatValues(model, 'at', 'T_tracers')).toEqual(coordinates.map((x) => expect.closeTo(x, 12)));
});

test('a model follows rcParams, has its usual size, and has no nodes for what only a run needs', () => {
  const { model, skipped } = read(`import UWGeodynamics as GEO
GEO.rcParams["swarm.particles.per.cell.2D"] = 12; GEO.rcParams["CFL"] = 0.1
M = GEO.Model(); air = M.add_material()
M.set_velocityBCs(left=[0., None], bottom=GEO.LecodeIsostasy(reference_mat=air))
M.surfaceProcesses = GEO.surfaceProcesses.ErosionThreshold(air=[air], threshold=0.)
M.solver.set_penalty(1e6)`);
  expect(nodeNamed(model, 'swarm').inputs.count).toBe(12);
  expect(nodeNamed(model, 'mesh').inputs).toEqual({ resolution: '(64, 64)', max: '(64 km, 64 km)' });
  expect(skipped).toEqual([]);
  expect(typesIn(model)).not.toContain('dirichlet');
  expect(problemsOf(model)).toEqual([]);
});

test.each([
  'M.swarm = private.swarm',
  'M.materialField = private.index',
  'M.materials = None; fig = uw.visualisation.Figure(); fig.Points(M.swarm, M.densityField)',
  'crust.density = 2.*M.densityField',
])('%s leaves a placeholder, and the rest is read', (code) => {
  const { model } = readModel(`import private\n${LAYERS}mantle.density = 1.\n${code}\nafter = 7.`);
  expect(typesIn(model)).toContain('placeholder');
  expect(flatValues(model, 'after')).toEqual([7]);
});

test('phase changes wait until the script forces them, and then take turns', () => {
  const code = `wet, dry, deep = [M.add_material(name=name) for name in "abc"]
M.materialField.data[:] = dry.index
dry.phase_changes = GEO.PhaseChange(M.x > 0.5, deep.index)
dry.phase_changes = GEO.WaterFill(-20*km, wet)
`;
  expect(flatValues(readModel(code).model, 'materialField', POINTS)).toEqual([2, 2, 2, 2]);
  expect(flatValues(readModel(`${code}M._phaseChangeFn()`).model, 'materialField', POINTS)).toEqual([2, 3, 1, 3]);
});

test('a Tukey window tapers at each end, between its top and its bottom', () => {
  const { model } = readModel('w = GEO.fn_Tukey_window(0.5, 20*km, 32*km, -5*km, -20*km)');
  const points = [...[0.05, 0.2, 0.5, 0.8, 0.95].map((x) => [x, -0.25]), [0.5, -0.1], [0.5, -0.6]];
  expect(flatValues(model, 'w', points)).toEqual([0, 0.5, 1, 0.5, 0, 0, 0].map((w) => expect.closeTo(w, 12)));
  expect(problemsOf(model)).toEqual([]);
});

test('the first releases set scales in GEO.scaling, and scripts find fn among the shapes', () => {
  const code = `import UWGeodynamics as GEO
GEO.scaling["[length]"] = 10*GEO.u.km
f = GEO.shapes.fn.input()*GEO.nd(30*GEO.u.km)`;
  const { model, skipped } = read(code);
  expect([flatValues(model, 'f', [[2]]), skipped]).toEqual([[6], []]);
});
