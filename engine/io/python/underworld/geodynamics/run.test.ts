// The expected numbers are those that Underworld 2.16 gave with a direct solver, in the model's scaling.
import { expect, test } from 'vitest';
import { Simulation } from '../../../../graph/simulation/simulation.ts';
import { problemsOf } from '../../../../testing.ts';
import { writeScript } from '../../../export/index.ts';
import { readScript } from '../../index.ts';
import { flatValues, typesIn } from '../../testing.ts';
import { readModel } from './testing.ts';

const CRUST = `GEO.rcParams["popcontrol.particles.per.cell.2D"] = 9
Pas = u.Pa*u.s; cm = u.cm/u.year; kyr = 1e3*u.year
M.diffusivity = 1e-6*u.m**2/u.s; M.capacity = 1000*u.J/u.kg/u.K
air = M.add_material(shape=S.Layer(top=M.top, bottom=-10*km))
crust = M.add_material(shape=S.Layer(top=air.bottom, bottom=M.bottom))
pluton = M.add_material(shape=S.Disk((17*km, -27*km), 7*km))
air.density = 1*u.kg/u.m**3; crust.density = 2800*u.kg/u.m**3; pluton.density = 2600*u.kg/u.m**3
air.viscosity = 1e20*Pas; crust.viscosity = 1e22*Pas; pluton.viscosity = 1e21*Pas
`;
const CLOSED = 'M.set_velocityBCs(left=[0, None], right=[0, None], bottom=[0, 0], top=[None, 0])\n';
const PULLED = 'M.set_velocityBCs(left=[-1*cm, None], right=[1*cm, None], bottom=[None, 0])\n';
const RUN = '\nM.run_for(nstep=2, dt=10*kyr)';

const HEATED = `${CLOSED}crust.density = GEO.LinearDensity(2800*u.kg/u.m**3); crust.radiogenicHeatProd = 20*u.microwatt/u.m**3
M.set_temperatureBCs(top=273*u.K); M.set_heatFlowBCs(left=(0.03*u.W/u.m**2, crust)); M.init_model()
M.set_temperatureBCs(top=273*u.K, bottom=2000*u.K); M.run_for(nstep=2)`;

const YIELDING = `${PULLED}crust.plasticity = GEO.DruckerPrager(cohesion=20*u.MPa, cohesionAfterSoftening=2*u.MPa, frictionCoefficient=0.1, epsilon2=0.02)
crust.healingRate = 1e-15/u.s; GEO.rcParams["initial.nonlinear.tolerance"] = 1e-3; GEO.rcParams["nonlinear.tolerance"] = 2e-3
M.init_model(temperature=None)`;

const HOOKED = `${PULLED}def faster(): M.set_velocityBCs(left=[-(1 + M.time/(10*kyr))*cm, None], right=[1*cm, None], bottom=[None, 0])
M.post_solve_functions["faster"] = faster`;

const ERODED = `${CLOSED}M.surfaceProcesses = GEO.surfaceProcesses.ErosionThreshold(air=[air], threshold=-15*km)
pluton.phase_changes = GEO.PhaseChange(M.y < GEO.nd(-30*km), crust.index)`;

const modelOf = (code: string) => readModel(CRUST + code, [8, 8]).model;

function stepsOf(model) {
  const simulation = new Simulation(model);
  const last = simulation.runtime.run(simulation.stepAt(Infinity));
  expect(simulation.failure).toBeUndefined();
  return Array.from({ length: last.number + 1 }, (_, i) => simulation.runtime.run(simulation.stepAt(i)));
}

const within = (share: number, values: number[]) =>
  values.map((value) => expect.closeTo(value, -Math.log10(2 * share * Math.abs(value || 1))));

// oxfmt-ignore
test.each([
  ['heat sources and a heat flow', HEATED, 2e-3, [0.000962392496, 0.00094413646, 0.000913316641], 0.7922021954],
  ['yield, weakening and healing', YIELDING + RUN, 2e-4, [0.324085876, 0.324645398, 0.326116802], 0.02],
  ['elasticity', `${PULLED}crust.elasticity = GEO.Elasticity(1e10*u.Pa, 30*kyr); M.run_for(nstep=2)`, 1e-6, [0.323983694, 0.324146651, 0.324262278], 0.02],
  ['a free surface', `${PULLED}M.freeSurface = True${RUN}`, 2e-5, [0.32454703, 0.323274072, 0.322008923], 0.02],
  ['a mesh that follows its walls', `M.set_velocityBCs(left=[1*cm, None], right=[-2*cm, None], bottom=[None, 0]); M.mesh_advector(axis=0)${RUN}`, 1e-6, [0.504101607, 0.506875105, 0.509697484], 0.02],
  ['erosion and a phase change', ERODED + RUN, 1e-6, [0.000920056667, 0.000915044679, 0.000915044679], 0.02],
  ['a hook that speeds a wall up', HOOKED + RUN, 1e-6, [0.32454703, 0.501408802, 0.693241504], 0.02],
  ['a balanced inflow', `M.set_velocityBCs(left=GEO.Balanced_InflowOutflow(1*cm, -10*km, -20*km, -30*km), right=[0, None], bottom=[0, 0])${RUN}`, 1e-6, [0.116236577, 0.116236577, 0.116236577], 0.02],
  ["a loop of the script's own", `${PULLED}for i in range(2): M.run_for(nstep=1, dt=10*kyr)`, 1e-6, [0.32454703, 0.32454703, 0.32454703], 0.02],
])('run_for has the Vrms and the time of UWGeodynamics, with %s', (_, code, share, speeds, time) => {
  const model = modelOf(code);
  const steps = stepsOf(model);
  expect(steps.map(({ vrms }) => vrms)).toEqual(within(share, speeds));
  expect(steps[2].time).toBeCloseTo(time, 8);
  expect(problemsOf(model).filter(({ code: kind }) => kind === 'left-out')).toEqual([]);
});

test('steps land on the checkpoints and on the end, under a traction', () => {
  const steps = stepsOf(
    modelOf(`M.set_velocityBCs(left=[0, None], right=[0, None], top=[None, 0]); M.set_stressBCs(bottom=[None, 800*u.MPa])
M.run_for(25*kyr, checkpoint_interval=10*kyr)`),
  );
  expect(steps.map(({ time }) => time)).toEqual(within(1e-9, [0, 0.01, 0.02, 0.025]));
  expect(steps[0].vrms).toBeCloseTo(0.00259655611, 9);
});

test('solve alone is a system, with no Run', () => {
  const model = modelOf(`${PULLED}M.solve()`);
  expect(typesIn(model)).not.toContain('run');
  expect(stepsOf(model).map(({ vrms }) => vrms)).toEqual(within(1e-6, [0.32454703]));
});

test('before its first solve, a model that runs has the viscosity of one that does not', () => {
  const [still, running] = [YIELDING, YIELDING + RUN].map((code) =>
    flatValues(modelOf(code), 'viscosityField', 'M_swarm'),
  );
  expect(running).toEqual(still);
});

test('a mesh takes its shape from a solve on its twin, under conditions on its own walls', () => {
  const { model } = readModel(`twin = uw.mesh.FeMesh_Cartesian(elementRes=(4, 4), minCoord=(0., -1.), maxCoord=(1., 0.))
height = twin.add_variable(1); height.data[:, 0] = 0.5*twin.data[:, 1]
ends = uw.conditions.DirichletCondition(height, (M.top_wall + M.bottom_wall,))
uw.systems.Solver(uw.systems.SteadyStateHeat(height, 1., conditions=ends)).solve()
with M.mesh.deform_mesh(): M.mesh.data[:, 1] = height.data[:, 0]
shaped = M.mesh; y = M.y`);
  expect(flatValues(model, 'y', 'shaped').filter((_, node) => node % 5 === 0)).toEqual(
    within(
      1e-9,
      [0.5, 0.375, 0.25, 0.125, 0].map((depth) => -depth),
    ),
  );
});

test('heat that moves at half its speed says so', () => {
  expect(problemsOf(modelOf(HEATED)).map(({ message }) => message)).toContainEqual(
    expect.stringMatching(/half its true speed/),
  );
});

// oxfmt-ignore
test.each([
  ['M.set_velocityBCs(left=[-1*cm, None], right=[1*cm, None], bottom=GEO.LecodeIsostasy(reference_mat=crust))', /isostasy/],
  ['M.maxViscosity = 1e23*Pas; M.set_velocityBCs(left=GEO.MovingWall(1*cm), right=[0, None], bottom=[0, 0])', /moving wall/],
  [`${PULLED}M.surfaceProcesses = GEO.surfaceProcesses.Badlands(airIndex=[1])`, /Badlands/],
  [`${PULLED}M._freeSurface = object()`, /own _freeSurface/],
  [`${PULLED}M.fssa_factor = 0.5`, /stabilisation/],
  [`${PULLED}import tools; M.post_solve_functions["a"] = tools.update`, /post_solve_functions/],
  [`${PULLED}M.run_for(nstep=2, dt=10*kyr)`, /a later run_for/],
])('what the preview leaves out is named, and the rest plays: %#', (code, named) => {
  const model = modelOf(code + RUN);
  const leftOut = problemsOf(model).filter(({ code: kind }) => kind === 'left-out');
  expect(leftOut.map(({ message }) => message)).toEqual([expect.stringMatching(named)]);
  expect(stepsOf(model)).toHaveLength(3);
});

test.each([HEATED, YIELDING + RUN])('an exported run reads back with the same history: %#', (code) => {
  const model = modelOf(code);
  const { model: again } = readScript({ name: 'model.py', text: writeScript(model).text });
  const [before, after] = [model, again].map((each) => stepsOf(each).map(({ vrms }) => vrms));
  expect(after).toEqual(within(1e-6, before));
});
