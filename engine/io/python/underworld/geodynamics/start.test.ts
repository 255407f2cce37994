// The expected numbers are those that Underworld 2.16 gave with a direct solver, in the model's scaling.
import { expect, test } from 'vitest';
import { problemsOf } from '../../../../testing.ts';
import { writeScript } from '../../../export/index.ts';
import { readScript } from '../../index.ts';
import { flatValues, typesIn } from '../../testing.ts';
import { readModel } from './testing.ts';

const LITHOSPHERE = `M.diffusivity = 1e-6*u.m**2/u.s; M.capacity = 1000*u.J/u.kg/u.K
air = M.add_material(shape=S.Layer(top=M.top, bottom=-12*km))
crust = M.add_material(shape=S.Layer(top=air.bottom, bottom=M.bottom))
pluton = M.add_material(shape=S.Disk((12*km,)*sideways + (-28*km,), 9*km))
air.density = 1*u.kg/u.m**3; crust.density = GEO.LinearDensity(2800*u.kg/u.m**3); pluton.density = 2600*u.kg/u.m**3
air.viscosity = crust.viscosity = pluton.viscosity = 1e21*u.Pa*u.s
crust.radiogenicHeatProd = 2*u.microwatt/u.m**3; pluton.diffusivity = 3e-6*u.m**2/u.s
`;
const STEADY = `${LITHOSPHERE}M.set_temperatureBCs(top=273*u.K, bottom=900*u.K, materials=[(air, 280*u.K)]); M.init_model()\n`;

const closeTo = (values: number[]) => values.map((value) => expect.closeTo(value, 8 - Math.log10(value || 1)));

// oxfmt-ignore
test.each([
  ["fixed walls and air", [4, 4], 'M.set_temperatureBCs(top=273*u.K, bottom=900*u.K, materials=[(air, 280*u.K)]); M.init_model()', [0.9, 0.9, 0.7461821859, 0.5085165799], [192.6964779, 132.0501895, 17.0866291]],
  ["a heat flow", [4, 4], 'M.set_temperatureBCs(top=273*u.K, left=300*u.K); M.set_heatFlowBCs(bottom=(0.03*u.W/u.m**2, crust)); M.init_model()', [0.3, 0.5813594579, 0.4007334203, 0.3956196695], [193.9328326, 132.8393173, 17.20061278]],
  ["a set of nodes, in 3D", [3, 3, 4], 'M.set_temperatureBCs(top=273*u.K, nodeSets=[(M.z < -0.7, 900*u.K)]); M.init_model()', [0.9, 0.9, 0.9, 0.9], [214.9919235, 215.925469, 175.4249797]],
  ["a function", [4, 4], 'M.init_model(temperature=0.3 - M.y*GEO.nd(25*u.K/km))', [1.3, 1.3, 0.8, 0.55], [192.2798281, 131.7321537, 17.0577482]],
  ["conditions alone", [4, 4], 'M.set_temperatureBCs(bottom=900*u.K, left=300*u.K); M.init_model(temperature=None)', [0.3, 0.9, 0, 0], [195.0104705, 134.0461946, 17.37570111]],
])('the temperature and the pressure start from %s', (_, resolution, code, temperatures, pressures) => {
  const { model, skipped } = readModel(`${LITHOSPHERE}${code}; P = M.pressureField; cells = M.mesh.subMesh`, resolution);
  const [temperature, pressure] = [flatValues(model, 'temperatureField', 'mesh'), flatValues(model, 'P', 'cells')];
  expect([skipped, problemsOf(model)]).toEqual([[], []]);
  expect([0, 2, 11, 18].map((node) => temperature[node])).toEqual(closeTo(temperatures));
  expect([1, 6, 14].map((cell) => pressure[cell])).toEqual(closeTo(pressures));
});

test('an export reads back as the same nodes, with the same numbers', () => {
  const { model } = readModel(`${STEADY}P = M.pressureField; cells = M.mesh.subMesh`);
  const { model: again, skipped } = readScript({ name: 'model.py', text: writeScript(model).text });
  expect(skipped).toEqual([]);
  expect(typesIn(again)).toEqual(expect.arrayContaining(['steadyTemperature', 'overburden', 'nodesWithin']));
  expect(flatValues(again, 'P', 'cells')).toEqual(closeTo(flatValues(model, 'P', 'cells')));
});

test('a pressure that nothing uses has no nodes', () => {
  expect(typesIn(readModel(STEADY).model)).not.toContain('overburden');
});

test('what follows run_for is passed over', () => {
  const later =
    'M.run_for(nstep=2)\npluton.density = 1.\nM.add_material(shape=M.y < 0.)\nM.init_model(temperature=M.x)';
  const [before, after] = [readModel(STEADY), readModel(STEADY + later)];
  expect(flatValues(after.model, 'densityField', 'M_swarm')).toEqual(
    flatValues(before.model, 'densityField', 'M_swarm'),
  );
  expect(after.skipped.map(({ reason }) => /time loop is passed over/.test(reason))).toEqual([true, true, true]);
});
